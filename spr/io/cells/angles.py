"""Latitudes, longitudes, and points that hold both."""

import math
import re
from functools import cache
from typing import NamedTuple

from spr.io.numerals import parse_number
from spr.io.text import quoted
from spr.model.errors import SprError

_NUMBER = r"\d[\d.,]*"
_ANGLE = re.compile(
    rf"([NSEWOLZ]?) ?([-+\u2212]?[.,]?{_NUMBER})"
    rf"(?:(?: ?[°º\u02dad:] ?| )(?:({_NUMBER})"
    rf"(?:(?: ?['\u2032\u2019\u00b4m:] ?| )(?:({_NUMBER}) ?(?:[\"\u2033\u201ds]|['\u2032\u2019\u00b4]{{2}})?)?)?)?)?"
    r" ?([NSEWOLZnsewolz]?)"
)
_PLAIN_DEGREES = re.compile(r"-?[0-9]{1,3}(?:[.,][0-9]+)?")
_SIDES = {"L": "E", "Z": "S"}  # Portuguese leste, Dutch zuid
_DECIMAL = r"([-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
_X_FIRST = (
    re.compile(
        rf"(?:srid=\d+;)?(?:multi)?point ?z?m? ?\(+ ?{_DECIMAL},? {_DECIMAL}(?: [^ ,]+){{0,2}}? ?\)+",
        re.IGNORECASE,
    ),
    re.compile(rf"\{{.*coordinates[\"']: ?[\[(] ?{_DECIMAL}, ?{_DECIMAL}.*\}}"),
)
_MAP_LINK = re.compile(
    rf"(?:geo:|https?://\S*?(?:[?&](?:q|query|ll)=|/@)){_DECIMAL}(?:,|%2C)\+?{_DECIMAL}\S*"
)
_LABELLED = [
    re.compile(rf"\b(?:{names})[\"']? ?[:=] ?[\"']?{_DECIMAL}(?![\d.°]|,\d| ?[NSEWO]\b)", re.IGNORECASE)
    for names in ("lat|latitude", "lon|lng|long|longitude")
]
# In this order, so that the commas of 52,1; 5,08 are not taken for the cut.
_CUTS = [re.compile(cut) for cut in (r" ?[;/|] ?", r", ", r"(?<=[NSEWO]),? ?| (?=[NSEWO])", r" ", r",")]
_LONGEST_CELL = 300


class Angle(NamedTuple):
    """An angle as written.

    Parameters
    ----------
    degrees
        Its size, with the sign that was written.
    side
        N, S, E, W, O or nothing. O is east in some languages and west in others.
    """

    degrees: float
    side: str = ""


class Point(NamedTuple):
    """Two coordinates from one cell.

    Parameters
    ----------
    first, second
        In the order written.
    x_first
        Whether the form itself puts the longitude or x first. None where it does not tell.
    """

    first: Angle
    second: Angle
    x_first: bool | None = None


def parse_angle(cell: str) -> Angle:
    """Read 52.1, 52,1° N, N 52° 6.000, 52°06'00"N or 52 06 00 N.

    Parameters
    ----------
    cell
        A cell that is not blank.
    """
    if _PLAIN_DEGREES.fullmatch(cell):
        return Angle(_number(cell))
    match = _ANGLE.fullmatch(" ".join(cell.split())) if len(cell) <= _LONGEST_CELL else None
    if match is None:
        return Angle(_number(cell))
    before, *parts, after = match.groups("")
    if before and after:
        raise SprError(f"{quoted(cell)} has two sides")
    whole, *rest = [_number(part) for part in parts if part]
    if rest and (max(rest) > 60 or any(part % 1 for part in (whole, *rest[:-1]))):
        raise SprError(f"{quoted(cell)} is not an angle, such as 52.1 or 52°06'00\"N")
    side = (before + after).upper()
    degrees = math.copysign(abs(whole) + sum(part / 60**k for k, part in enumerate(rest, 1)), whole)
    return Angle(degrees, _SIDES.get(side, side))


def _number(text: str) -> float:
    # No angle reaches a thousand, so the comma of 52,520 is a decimal mark.
    if _PLAIN_DEGREES.fullmatch(text):
        return float(text.replace(",", "."))
    return parse_number(text, "," if "," in text else ".")


def parse_point(cell: str) -> Point:
    """Read two coordinates: as numbers or angles, as WKT or JSON, or in a link to a map.

    Parameters
    ----------
    cell
        A cell that is not blank.
    """
    text = " ".join(cell.split())
    if len(text) <= _LONGEST_CELL:
        for form in (*_X_FIRST, _MAP_LINK):
            if match := form.fullmatch(text):
                return Point(Angle(float(match[1])), Angle(float(match[2])), form is not _MAP_LINK)
        if "lat" in text.lower():
            latitudes, longitudes = (label.findall(text) for label in _LABELLED)
            if len(latitudes) == len(longitudes) == 1:
                return Point(Angle(float(latitudes[0])), Angle(float(longitudes[0])), False)
        for cut in _CUTS:
            if cut.search(text) and (point := _cut_in_two(text.strip("()[] "), cut)):
                return point
    raise SprError(f"{quoted(cell)} is not a position, such as 52.1, 5.08")


@cache
def _from_the_middle(count: int) -> list[int]:
    """The order in which to try the marks: 52,1,5,08 and 52 06 5 04 have three."""
    return sorted(range(count), key=lambda k: abs(2 * k + 1 - count))


def _cut_in_two(text: str, cut: re.Pattern[str]) -> Point | None:
    marks = [mark for mark in cut.finditer(text) if mark.start() < len(text)]  # a last side is no cut
    if len(marks) > 6:
        return None
    for mark in (marks[k] for k in _from_the_middle(len(marks))):
        try:
            first = parse_angle(text[: mark.start()].strip(", "))
            second = parse_angle(text[mark.end() :].strip(", "))
        except SprError:
            continue
        if bool(first.side) == bool(second.side):
            return Point(first, second, first.side in "EWO" if first.side else None)
    return None
