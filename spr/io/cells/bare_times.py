"""What bare numbers mean in a column of times: 480, 0800, 8.30, 1700035200."""

import datetime
import re
from collections.abc import Mapping
from typing import Literal

from spr.io.cells.dates import Date
from spr.io.cells.looks import SERIAL_DAYS
from spr.io.cells.moments import DAY, UNIX_SECONDS, Moment, clock_without_colon
from spr.io.rows import Numeral
from spr.io.vocabulary import minutes_in

Style = Literal["unix", "unix ms", "serial", "hhmm", "hours", "count"]

_UNIX_DAY_ZERO = datetime.date(1970, 1, 1).toordinal()
_SERIAL_DAY_ZERO = datetime.date(1899, 12, 30).toordinal()
_TICKS_A_DAY = {"unix": 86_400, "unix ms": 86_400_000, "serial": 1}
_A_YEAR = 366  # days; an end further off than that stands for "never"


def style_of(numbers: Mapping[str, float], unit: str, in_ranges: bool) -> Style:
    """Return how the bare numbers of a window's columns are meant. "count" is minutes, or the title's unit.

    Parameters
    ----------
    numbers
        Each bare cell, with its value.
    unit
        The plain unit in the title, if any.
    in_ranges
        Whether the numbers come from cells such as 8-12.
    """
    scale = minutes_in(unit)
    positive = [value for value in numbers.values() if value > 0]
    if not positive:
        return "count"
    if UNIX_SECONDS[0] < min(positive) < UNIX_SECONDS[1]:
        return "unix"
    if UNIX_SECONDS[0] < min(positive) / 1000 < UNIX_SECONDS[1]:
        return "unix ms"
    within_days = SERIAL_DAYS[0] < min(positive) and max(positive) < min(min(positive) + 7, SERIAL_DAYS[1])
    if within_days and scale is None and any(value % 1 for value in positive):
        return "serial"
    if any(clock_without_colon(cell) is None for cell in numbers):
        return "count"
    if unit == "hhmm" or (scale in (None, 60) and any(re.fullmatch(r"0\d{3}", cell) for cell in numbers)):
        return "hhmm"
    if (scale is not None and not (scale == 60 and in_ranges)) or max(positive) > 25:
        return "count"
    # A stored 8.3 has lost its zero, and 8.25 and 8.50 are more likely hours with decimals.
    minutes = {cell[-2:] for cell in numbers if not cell.isdecimal() and not isinstance(cell, Numeral)}
    if (
        "25" in minutes
        or minutes - {"00"} == {"50"}
        or any(int(part) % 5 and part != "59" for part in minutes)
    ):
        return "count"
    return "hours" if in_ranges or minutes else "count"


def as_moment(cell: str, value: float, style: Style, least: float) -> Moment | None:
    """Return a bare number as a time of day, with its date if it has one. None is no limit.

    Parameters
    ----------
    cell, value
        The number as written, and as read.
    style
        Any but "count".
    least
        The least number above 0 in its columns.
    """
    if style not in _TICKS_A_DAY:
        return Moment(clock_without_colon(cell))
    ticks = _TICKS_A_DAY[style]
    if not least <= value <= least + _A_YEAR * ticks:
        return None
    days, rest = divmod(value, ticks)
    day = int(days) + (_SERIAL_DAY_ZERO if style == "serial" else _UNIX_DAY_ZERO)
    return Moment(round(rest / ticks * 86_400) / 60, date=Date(day, day))


def surely_minutes(values: list[float]) -> bool:
    """Return whether numbers are not hours (8, 17.5), parts of a day (0.354), or times such as 830.

    Parameters
    ----------
    values
        The numbers above 0 in a window's columns.
    """
    past_midnight = max(values) > DAY and all(value % 100 < 60 for value in values)
    return max(values) > 24 and not on_quarter_hours(values) and not past_midnight


def on_quarter_hours(values: list[float]) -> bool:
    """Return whether all numbers look like 830 and 1715.

    Parameters
    ----------
    values
        The numbers above 0 in a window's columns.
    """
    return all(value >= 500 and value % 100 in (0, 15, 30, 45, 59) for value in values)
