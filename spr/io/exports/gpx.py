"""A plan as GPX 1.1, for navigation devices: a waypoint for each stop, a route for each vehicle, and its track."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from spr.front.cells import Cell, cell_text
from spr.front.front import Front
from spr.front.itinerary import itinerary, tightest_stop, time_split
from spr.front.roads import along_roads
from spr.front.roster import path_of, roster, schedules, stop_title
from spr.front.route_sheet import RouteSheet
from spr.front.wording import Wording
from spr.model.errors import SprError
from spr.model.plan import Plan
from spr.model.schedule import Schedule

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SAID_ELSEWHERE = ("Name", "Latitude", "Longitude")


def gpx(front: Front, plan: Plan) -> str:
    """The text of the GPX file.

    Parameters
    ----------
    front
        The front.
    plan
        One of the front's plans.
    """
    instance = front.instance
    if instance.coordinates is None or not instance.geographic:
        raise SprError("GPX needs latitudes and longitudes, and these stops have none.\nWrite .csv or .xlsx.")
    sheet = RouteSheet(instance, with_faults=not plan.feasible)
    words = Wording(instance, front.settings)
    causes = front.left_out(plan)
    pages = list(sheet.pages(plan, causes))
    routes = []
    tracks = []
    for duty, driven, rows in zip(roster(instance, plan), schedules(instance, plan), pages, strict=False):
        route = _named(Element("rte"), duty.title, _totals(driven, words))
        _add_steps(route, sheet, driven, rows)
        routes.append(route)
        if front.roads:
            line = along_roads(instance, front.roads, path_of(duty.driver, driven.route))
            tracks.append(_track(duty.title, line))

    root = Element("gpx", creator="spr", version="1.1", xmlns="http://www.topografix.com/GPX/1/1")
    _named(SubElement(root, "metadata"), instance.name, "\n".join([words.figures(plan), *plan.faults]))
    # Many phone applications show a pin only for a waypoint.
    for route in routes:
        for point in route.findall("rtept"):
            if point.findtext("type") not in ("start", "reload", "end"):
                SubElement(root, "wpt", point.attrib).extend(point)
    for customer, row in zip(causes, pages[-1] if causes else (), strict=True):
        root.append(_point("wpt", sheet, customer, "left out", _described(sheet, row)))
    root.extend([*routes, *tracks])
    indent(root)
    # A reader of XML takes a bare carriage return for a line feed.
    document = tostring(root, encoding="unicode").replace("\r", "&#13;")
    return f"{_DECLARATION}{document}\n"


def _add_steps(route: Element, sheet: RouteSheet, driven: Schedule, rows: list[list[Cell]]) -> None:
    """A break has no place, so it is told at the point before it, or else at the first."""
    points: list[tuple[int, str, list[str]]] = []
    early_breaks: list[str] = []
    for step, row in zip(itinerary(sheet.instance, driven), rows, strict=True):
        text = _described(sheet, row)
        if step.node is not None:
            points.append((step.node, step.activity, [*early_breaks, text]))
            early_breaks = []
        else:
            name = sheet.instance.driver(driven.vehicle).breaks[step.rest or 0].name
            (points[-1][2] if points else early_breaks).append(f"{name or 'Break'}\n{text}")
    route.extend(_point("rtept", sheet, node, kind, "\n\n".join(texts)) for node, kind, texts in points)


def _described(sheet: RouteSheet, row: list[Cell]) -> str:
    cells = zip(sheet.header, row, strict=True)
    shown = [(title, cell_text(cell)) for title, cell in cells if title not in _SAID_ELSEWHERE]
    return "\n".join(f"{title}: {text}" for title, text in shown if text)


def _totals(driven: Schedule, words: Wording) -> str:
    totals = {"Distance": words.distance(driven.distance), "Duration": words.duration(driven.duration)}
    totals |= {title: words.duration(time) for title, time in time_split(words.instance, driven).items()}
    totals["Tightest stop"] = words.tightest(tightest_stop(words.instance, driven))
    return "\n".join(f"{title}: {text}" for title, text in totals.items() if text)


def _point(tag: str, sheet: RouteSheet, node: int, kind: str, description: str) -> Element:
    assert sheet.instance.coordinates is not None
    point = Element(tag, _position(sheet.instance.coordinates[node].tolist()))
    _named(point, stop_title(sheet.instance, node), description)
    SubElement(point, "type").text = kind
    return point


def _track(title: str, line: Sequence[Sequence[float]]) -> Element:
    track = _named(Element("trk"), title, "")
    SubElement(track, "trkseg").extend(Element("trkpt", _position(point)) for point in line)
    return track


def _position(point: Sequence[float]) -> dict[str, str]:
    latitude, longitude = point
    # GPX has no longitude of 180.
    return {"lat": cell_text(latitude), "lon": cell_text(longitude - 360 if longitude >= 180 else longitude)}


def _named(element: Element, name: str, description: str) -> Element:
    for tag, text in (("name", name), ("desc", description)):
        if text:
            SubElement(element, tag).text = _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text)
    return element
