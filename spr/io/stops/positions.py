"""A stop list's coordinates."""

import math
import re
from typing import NamedTuple

import numpy as np

from spr.io.cells.angles import Angle, Point, parse_angle, parse_point
from spr.io.columns.choices import option
from spr.io.columns.header import listed
from spr.io.columns.sheet import Sheet
from spr.io.stops.columns import POSITION_ROLES
from spr.io.text import quoted
from spr.model.errors import SprError
from spr.model.metrics import Floats

_SIDES_IN_TITLES = {"s": "S", "south": "S", "w": "W", "west": "W"}


class Positions(NamedTuple):
    """Where the rows are.

    Parameters
    ----------
    points
        A row of two numbers for each, or None if the list has no coordinates.
    geographic
        Whether they are (latitude, longitude), and not (x, y).
    """

    points: Floats | None
    geographic: bool = False


def read_positions(sheet: Sheet, *, required: bool, may_be_blank: bool = False) -> Positions:
    """Read the coordinates from two columns, or from one.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    required
        Whether it is an error to have none.
    may_be_blank
        Whether a row may have none. It then has NaN.
    """
    group = next((group for group in POSITION_ROLES if all(role in sheet.roles for role in group)), ())
    if not group and required:
        raise _no_coordinates(sheet)
    for role in {role for roles in POSITION_ROLES for role in roles}.difference(group):
        sheet.roles.pop(role, None)
    for stop, cells in enumerate(zip(*map(sheet.cells, group), strict=True)):
        if not all(cells) and (any(cells) or not may_be_blank):
            for role, cell in zip(group, cells, strict=True):
                if not cell:
                    sheet.fault(stop, f"{sheet.title(role)} is blank")
    if group == ("x", "y"):
        number = sheet.number_reader([*sheet.cells("x"), *sheet.cells("y")])
        return Positions(np.column_stack([sheet.values(role, number) for role in group]))
    if group == ("lat", "lon"):
        latitudes = _degrees(sheet, "lat", _angles(sheet, "lat", "NS"), "NS")
        longitudes = _degrees(sheet, "lon", _angles(sheet, "lon", "EW"), "EW")
        return Positions(np.column_stack([latitudes, longitudes]), True)
    return _from_one_column(sheet) if group else Positions(None)


def _angles(sheet: Sheet, role: str, sides: str) -> list[Angle | None]:
    """A side that the cells lack may stand in the title, as in "Longitude (W)", or in a column of its own."""
    angles = sheet.parsed(role, parse_angle)
    if any(angle and (angle.side or angle.degrees < 0) for angle in angles):
        return angles
    beside = {name: [cell.upper() for cell in sheet.column(sheet.roles[name] + 1)] for name in ("lat", "lon")}
    # One such column alone may be a zone.
    if set(beside["lat"]) <= set("NS") and set(beside["lon"]) <= set("EW"):
        given = beside[role]
    elif sheet.unit(role) in _SIDES_IN_TITLES and _SIDES_IN_TITLES[sheet.unit(role)] in sides:
        given = [_SIDES_IN_TITLES[sheet.unit(role)]] * len(angles)
    else:
        return angles
    return [angle and angle._replace(side=side) for angle, side in zip(angles, given, strict=True)]


def _from_one_column(sheet: Sheet) -> Positions:
    points = sheet.parsed("coordinates", parse_point)
    read = [point for point in points if point]
    title = sheet.meanings[sheet.roles["coordinates"]]
    axes = [idea for word in title.words for idea in sorted(word & {"lat", "lon", "x", "y"})]
    angles = [angle for point in read for angle in (point.first, point.second)]
    beyond_degrees = 2 * sum(abs(angle.degrees) > 180 for angle in angles) >= len(angles)
    is_bare = not any(point.x_first is not None for point in read)
    whole_numbers = is_bare and not any(angle.degrees % 1 for angle in angles)
    has_sides = any(angle.side for angle in angles)
    if "lat" not in axes and not has_sides and (axes[:1] == ["x"] or beyond_degrees or whole_numbers):
        pairs = [
            (point.first.degrees, point.second.degrees) if point else (math.nan,) * 2 for point in points
        ]
        return Positions(np.array(pairs))

    if not axes and any(cell.startswith("[") for cell in sheet.cells("coordinates")):
        sheet.warnings.append(
            f"{sheet.source}: {quoted(sheet.title('coordinates'))} is read as latitude, then longitude, though "
            "pairs in square brackets often come the other way round. Head the column 'lat, lon' or 'lon, lat'."
        )
    ordered = [_latitude_first(point, axes[:1] == ["lon"]) if point else (None, None) for point in points]
    latitudes = _degrees(sheet, "coordinates", [pair[0] for pair in ordered], "NS")
    longitudes = _degrees(sheet, "coordinates", [pair[1] for pair in ordered], "EW")
    return Positions(np.column_stack([latitudes, longitudes]), True)


def _latitude_first(point: Point, title_puts_x_first: bool) -> tuple[Angle, Angle]:
    x_first = title_puts_x_first if point.x_first is None else point.x_first
    return (point.second, point.first) if x_first else (point.first, point.second)


def _degrees(sheet: Sheet, role: str, angles: list[Angle | None], sides: str) -> Floats:
    # Beside a W, an O can only be Ost; beside an E, only ouest.
    others = {angle.side for angle in angles if angle} & {"E", "W"}
    side_of_o = ({"E", "W"} - others).pop() if len(others) == 1 else "O"
    values, cells = np.full(len(angles), np.nan), sheet.cells(role)
    for stop, angle in enumerate(angles):
        if angle is not None:
            try:
                values[stop] = _signed(angle, cells[stop], sides, side_of_o)
            except SprError as fault:
                sheet.fault(stop, f"{sheet.title(role)} {fault}")
    return values


def _signed(angle: Angle, cell: str, sides: str, side_of_o: str = "O") -> float:
    side = side_of_o if angle.side == "O" else angle.side
    most = 90 if sides == "NS" else 180
    if side == "O" and sides == "EW":
        raise SprError(
            f"{quoted(cell)} could be east or west: O is east in German and Dutch, and west in French, "
            "Spanish, Portuguese and Italian; replace O by E or W"
        )
    if side not in ("", *sides):
        raise SprError(f"{quoted(cell)} is not {' or '.join(sides)}; check whether lat and lon are swapped")
    if not abs(angle.degrees) <= most:
        raise SprError(f"{cell[:60]} is out of range: it must lie between -{most} and {most}")
    return -abs(angle.degrees) if side == sides[1] else angle.degrees


def given_position(
    point: Point, written: str, geographic: bool, where: str = "--depot"
) -> tuple[float, float]:
    """Return the coordinates that `--depot` or a fleet table gives, in the list's own order.

    Parameters
    ----------
    point
        The coordinates as read.
    written
        As typed, for a message.
    geographic
        Whether the list has latitudes and longitudes.
    where
        What gave them, for a message.
    """
    if not geographic:
        return point.first.degrees, point.second.degrees
    latitude, longitude = _latitude_first(point, False)
    try:
        return _signed(latitude, written, "NS"), _signed(longitude, written, "EW")
    except SprError as fault:
        raise SprError(f"{where} {fault}.\nGive the latitude, then the longitude.") from None


def _no_coordinates(sheet: Sheet) -> SprError:
    columns = range(len(sheet.titles))
    start = (
        f"{sheet.source}: it has no lat and lon columns, nor x and y. Its columns are {listed(sheet.titles)}."
    )
    degrees = [k for k in columns if sheet.looks(k).mostly(lambda cell: re.search(r"\d[.,]\d|°", cell))]
    degrees = [k for k in degrees if sheet.looks(k).fit("angles", beyond_doubt=True)]
    degrees = [
        k for k in degrees if sheet.meanings[k].ideas.isdisjoint(("money", "quantity", "mass", "volume"))
    ]
    if len(degrees) >= 2:
        first, second = (sheet.titles[k] for k in degrees[:2])
        return SprError(
            f"{start}\nName them, as in {option('lat', first)} {option('lon', second)}, or give --distances."
        )
    if any(not sheet.meanings[k].ideas.isdisjoint(("address", "detail")) for k in columns):
        return SprError(
            f"{start}\nEach stop needs coordinates, and spr does not look up addresses. Get the latitudes and "
            "longitudes from a geocoder, such as OpenStreetMap's Nominatim, and put them in columns headed lat "
            "and lon. Or give --distances, a matrix of the distances between the stops."
        )
    return SprError(
        f"{start}\nEach stop needs coordinates. Add them, or name their columns with --column lat=HEADER and "
        "--column lon=HEADER, or give --distances."
    )
