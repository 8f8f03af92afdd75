"""A plan as GeoJSON: a line for each route and a point for each stop, depot and home."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from spr.front.cells import Clock
from spr.front.front import Front
from spr.front.roads import Roads, along_roads
from spr.front.roster import path_of, roster, schedules
from spr.front.route_sheet import RouteSheet
from spr.front.wording import Wording
from spr.model.errors import SprError
from spr.model.plan import Plan


def geojson(front: Front, plan: Plan) -> str:
    """The text of the GeoJSON file.

    Parameters
    ----------
    front
        The front.
    plan
        One of the front's plans.
    """
    instance, sheet = front.instance, RouteSheet(front.instance)
    if instance.coordinates is None:
        raise SprError("GeoJSON needs coordinates, and these stops have none.\nWrite .csv, .xlsx or .sol.")
    # GeoJSON puts the longitude first.
    positions = (instance.coordinates[:, ::-1] if instance.geographic else instance.coordinates).tolist()
    features = list(_route_features(sheet, Wording(instance, front.settings), plan, front.roads))
    for depot in instance.depots:
        identity = dict(zip(("Customer", "Name"), sheet.identity(depot), strict=False))
        features.append(_feature("Point", positions[depot], identity))
    for row in chain(*sheet.pages(plan, front.left_out(plan))):
        cells = [str(cell) if isinstance(cell, Clock) else cell for cell in row]
        properties = dict(zip(sheet.header, cells, strict=True))
        customer = properties["Customer"]
        if isinstance(customer, int) and customer:
            features.append(_feature("Point", positions[customer], properties))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _route_features(sheet: RouteSheet, words: Wording, plan: Plan, roads: Roads) -> Iterator[str]:
    """A line for each route. An idle vehicle that counts in the balance is a feature without a geometry."""
    own_figures = words.own_figures(plan)
    driven_routes = schedules(sheet.instance, plan)
    for duty in roster(sheet.instance, plan):
        driver = duty.driver
        shares = {"Share": driver.share, "Carried": driver.carried, "Fair workload": duty.fair}
        if not words.has_shares:
            shares = {}
        if duty.place is None:
            yield _feature("LineString", [], {"Route": duty.title, "Customers": [], **shares})
            continue
        driven = driven_routes[duty.place]
        line = along_roads(sheet.instance, roads, path_of(driver, driven.route))
        if sheet.instance.geographic:
            line = [(longitude, latitude) for latitude, longitude in line]
        if len(line) == 1:  # one stop, with no start and no end; but a line needs two positions
            line *= 2
        totals = {"Distance": driven.distance, "Duration": driven.duration, **sheet.load_totals(driven)}
        totals |= {title: values[duty.place] for title, values in own_figures.items()}
        named = {"Route": driver.name or duty.place + 1, "Customers": driven.route}
        yield _feature("LineString", line, {**named, **totals, **shares})


def _feature(kind: str, coordinates: Sequence[object], properties: Mapping[str, object]) -> str:
    geometry = {"type": kind, "coordinates": coordinates} if coordinates else None
    feature = {"type": "Feature", "geometry": geometry, "properties": properties}
    return json.dumps(feature, ensure_ascii=False, allow_nan=False)
