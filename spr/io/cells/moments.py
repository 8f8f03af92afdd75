"""A point in time, or a length of time, in one cell."""

import re
from functools import lru_cache
from typing import NamedTuple

from spr.io.cells.dates import Date, split_date
from spr.io.text import quoted
from spr.io.vocabulary import cell_words, minutes_in, plain, unaccented
from spr.model.errors import SprError
from spr.model.units import has_time_unit, parse_span

NOON, DAY = 720, 1440  # minutes
# The seconds since 1970 from 2008 to 2036. Stand-ins for "never", such as 1e9 and 2³¹ - 1, lie outside.
UNIX_SECONDS = (1.2e9, 2.1e9)

_BARE = re.compile(r"[-+\u2212']?[.,]?\d(?:[\d.,' ]*[\d.,])?(?:e[-+]?\d+)?")
_TWELVE_HOURS = re.compile(r"(0?\d|1[0-2])(?:[:.]?([0-5]\d)(?::([0-5]\d))?)? ?([ap])\.?(?: ?m\.?)?")
_HOURS_AND_MINUTES = re.compile(r"([01]?\d|2[0-4])(?:[.,u]?([0-5]\d))?")
_ZONE = re.compile(r"(.*\d:\d\d(?:\.\d+)?) ?(?:z|utc|gmt|(?:utc|gmt)?([-+])(\d\d):?(\d\d)?)")
_LAST_WORD = re.compile(r"(.*\d) ?([a-z'\u2019]+)\.?")
_NO_DAYS = re.compile(r"^0 days? (?=\d+:)")  # as pandas writes a time
_DAY_ZERO = re.compile(r"^(?:0 days?|1899-12-3[01]|1900-01-01)[ t](?=\d+:)")  # and as databases do
_ISO_LENGTH = re.compile(r"pt((?:[\d.]+[hms])+)")


class Moment(NamedTuple):
    """One end of a time window, as written.

    Parameters
    ----------
    minutes
        The minutes from midnight. None for a bare number, and for a date without a time.
    bare
        The text of a bare number, whose meaning its column settles.
    date
        The date, if there is one.
    zone
        The minutes ahead of UTC, if the cell says.
    """

    minutes: float | None = None
    bare: str = ""
    date: Date | None = None
    zone: int | None = None


def tidied(cell: str) -> str:
    """Return a cell in lower case, without accents, and with single spaces.

    Parameters
    ----------
    cell
        Any cell.
    """
    return " ".join(unaccented(cell).split())


@lru_cache(maxsize=4096, typed=True)  # many windows share an end
def parse_moment(cell: str) -> Moment | None:
    """Read 8:30, 8.30 Uhr, 8:30 AM, noon, a date with a time, or a bare number. Return None for no limit.

    Parameters
    ----------
    cell
        A cell, or one side of a window. It is not blank.
    """
    if plain(cell) in cell_words("no_limit") and not cell[0].isdigit():
        return None
    date, text = split_date(_NO_DAYS.sub("", tidied(cell)))
    if date is None and _BARE.fullmatch(text):
        return Moment(bare=cell)
    if date is not None and not text:
        return Moment(date=date)
    zone = None
    if zoned := _ZONE.fullmatch(text):
        text, sign, hours, minutes = zoned.groups("0")
        zone = (int(hours) * 60 + int(minutes)) * (-1 if sign == "-" else 1)
        # Without a date, 8:00-12:00 is a window.
        if sign != "0" and date is None:
            text = cell
    time = _time_of_day(text)
    if time is None:
        raise SprError(f"{quoted(cell)} is not a time of day, such as 8:30")
    return Moment(time, date=date, zone=zone)


def _time_of_day(text: str) -> float | None:
    if twelve := _TWELVE_HOURS.fullmatch(text):
        hours, minutes, seconds, half = twelve.groups("0")
        after_noon = 12 if half == "p" else 0
        return (int(hours) % 12 + after_noon) * 60 + int(minutes) + int(seconds) / 60
    if plain(text) in cell_words("noon"):
        return NOON
    if plain(text) in cell_words("midnight"):
        return 0
    worded = _LAST_WORD.fullmatch(text)
    clock = worded[1] if worded and plain(worded[2]) in cell_words("oclock") else text
    # 8.30 h is half past eight, but 8.25 h and 8.50 h are hours with decimals.
    decimal_hours = worded and worded[2].startswith("h") and re.fullmatch(r"\d+[.,](25|50)", clock)
    if not decimal_hours and (minutes_of_day := clock_without_colon(clock)) is not None:
        return minutes_of_day
    for form in (text, clock):
        if has_time_unit(form):
            try:
                return parse_span(form)
            except SprError:
                continue
    return None


def clock_without_colon(text: str) -> float | None:
    """Return the minutes from midnight if 8, 830, 0830 or 8.30 is taken as a time of day, or else None.

    Parameters
    ----------
    text
        A bare number.
    """
    match = _HOURS_AND_MINUTES.fullmatch(text)
    if match is None:
        return None
    minutes = int(match[1]) * 60 + int(match[2] or 0)
    return float(minutes) if minutes <= DAY else None


def is_bare(cell: str) -> bool:
    """Return whether a cell is a number with no unit.

    Parameters
    ----------
    cell
        Any cell.
    """
    return _BARE.fullmatch(tidied(cell)) is not None


def parse_length(cell: str) -> float:
    """Return the minutes in 5min, 0:05, 1 Std 30 Min, 5' or PT5M.

    Parameters
    ----------
    cell
        A cell that is neither blank nor a bare number.
    """
    text = tidied(cell)
    text = _DAY_ZERO.sub("", text)
    if iso := _ISO_LENGTH.fullmatch(text):
        text = iso[1]
    text = re.sub(r"(?<=\d)['\u2019\u2032]$", "min", text)
    text = re.sub(r"([a-z]+)\.?(?!\d{3})", _in_english, text)
    try:
        return parse_span(text)
    except SprError:
        raise SprError(f"{quoted(cell)} is not a length of time, such as 5min") from None


def _in_english(unit: re.Match[str]) -> str:
    minutes = minutes_in(unit[1])
    return unit[0] if minutes is None else {60.0: "h", 1.0: "min"}.get(minutes, "s")
