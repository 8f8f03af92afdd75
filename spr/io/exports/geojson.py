"""A plan as GeoJSON: a line for each route and a point for each stop."""

import json
from typing import Any

from spr.front.front import Front
from spr.front.route_sheet import Clock, RouteSheet
from spr.model.errors import SprError
from spr.model.plan import Plan
from spr.model.schedule import schedule


def geojson(front: Front, plan: Plan) -> str:
    instance, sheet = front.instance, RouteSheet(front.instance)
    if instance.coordinates is None:
        raise SprError("GeoJSON needs coordinates, and these stops have none.\nWrite .csv, .xlsx or .sol.")
    # GeoJSON puts the longitude first.
    positions = (instance.coordinates[:, ::-1] if instance.geographic else instance.coordinates).tolist()
    features = []
    for number, route in enumerate(plan.routes, 1):
        driven = schedule(instance, route)
        line = [positions[node] for node, _, _ in sheet.visits(driven)]
        totals = {"Distance": driven.distance, "Duration": driven.duration, "Load": driven.load}
        features.append(_feature("LineString", line, {"Route": number, "Customers": route, **totals}))
    features.append(
        _feature("Point", positions[0], dict(zip(("Customer", "Name"), sheet.identity(0), strict=False)))
    )
    for row in sheet.rows(plan):
        cells: list[Any] = [str(cell) if isinstance(cell, Clock) else cell for cell in row]
        properties = dict(zip(sheet.header, cells, strict=True))
        if properties["Customer"]:
            features.append(_feature("Point", positions[properties["Customer"]], properties))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _feature(kind: str, coordinates: Any, properties: dict[str, Any]) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    feature = {"type": "Feature", "geometry": geometry, "properties": properties}
    return json.dumps(feature, ensure_ascii=False, allow_nan=False)
