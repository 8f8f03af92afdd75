"""A plan as GeoJSON: a line for each route and a point for each stop."""

import json
from collections.abc import Mapping, Sequence

from spr.front.front import Front
from spr.front.route_sheet import Clock, RouteSheet
from spr.front.wording import Wording
from spr.model.errors import SprError
from spr.model.plan import Plan
from spr.model.schedule import schedule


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
    own_figures = Wording(instance, front.settings).own_figures(plan)
    features = []
    for number, route in enumerate(plan.routes, 1):
        driven = schedule(instance, route)
        line = [positions[node] for node, _, _ in sheet.visits(driven)]
        totals = {"Distance": driven.distance, "Duration": driven.duration, "Load": driven.load}
        totals |= {title: values[number - 1] for title, values in own_figures.items()}
        features.append(_feature("LineString", line, {"Route": number, "Customers": route, **totals}))
    features.append(
        _feature("Point", positions[0], dict(zip(("Customer", "Name"), sheet.identity(0), strict=False)))
    )
    for row in sheet.rows(plan):
        cells = [str(cell) if isinstance(cell, Clock) else cell for cell in row]
        properties = dict(zip(sheet.header, cells, strict=True))
        customer = properties["Customer"]
        if isinstance(customer, int) and customer:
            features.append(_feature("Point", positions[customer], properties))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _feature(kind: str, coordinates: Sequence[object], properties: Mapping[str, object]) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    feature = {"type": "Feature", "geometry": geometry, "properties": properties}
    return json.dumps(feature, ensure_ascii=False, allow_nan=False)
