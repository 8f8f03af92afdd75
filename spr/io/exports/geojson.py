"""A plan as GeoJSON: a line for each route and a point for each stop, depot and home."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from spr.front.cells import Clock
from spr.front.fault_marks import fault_marks
from spr.front.front import Front
from spr.front.itinerary import tightest_stop, time_split
from spr.front.roads import Roads, along_roads
from spr.front.roster import path_of, roster, route_label, schedules, stop_title
from spr.front.route_sheet import ACTIVITY_TITLE, RouteSheet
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
    instance = front.instance
    sheet = RouteSheet(instance, with_faults=not plan.feasible)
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
        if not isinstance(customer, int):  # a break, which may be taken on the way
            features.append(_feature("Point", [], properties))
        elif customer or (sheet.has_activities and properties[ACTIVITY_TITLE] == "reload"):
            features.append(_feature("Point", positions[customer], properties))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _route_features(sheet: RouteSheet, words: Wording, plan: Plan, roads: Roads) -> Iterator[str]:
    """A line for each route. An idle vehicle that counts in the balance is a feature without a geometry."""
    own_figures = words.own_figures(plan)
    driven_routes = schedules(sheet.instance, plan)
    marks = fault_marks(sheet.instance, plan) if plan.faults else []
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
        totals |= time_split(sheet.instance, driven)
        named = {"Route": route_label(sheet.instance, plan, duty.place), "Customers": plan.routes[duty.place]}
        properties: dict[str, object] = {**named, **totals, **shares}
        if tightest := tightest_stop(sheet.instance, driven):
            properties["Tightest stop"] = stop_title(sheet.instance, tightest.customer)
            properties["Slack"] = tightest.slack
        if marks:
            properties["Faults"] = list(filter(None, marks[duty.place]))
        yield _feature("LineString", line, properties)


def _feature(kind: str, coordinates: Sequence[object], properties: Mapping[str, object]) -> str:
    geometry = {"type": kind, "coordinates": coordinates} if coordinates else None
    # A faulty plan may use a leg that has no length.
    known = {
        title: None if isinstance(value, float) and not math.isfinite(value) else value
        for title, value in properties.items()
    }
    feature = {"type": "Feature", "geometry": geometry, "properties": known}
    return json.dumps(feature, ensure_ascii=False, allow_nan=False)
