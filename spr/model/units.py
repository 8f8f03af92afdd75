"""Amounts as people read and write them."""

import math
import re

from spr.model.errors import SprError

MINUTES_IN = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 60.0),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 1.0),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1 / 60),
}

# 1,500 could be one and a half or fifteen hundred, so three digits after a comma are no amount.
_AMOUNT = r"(\d{1,12}(?:\.\d+|,\d\d?)?|\.\d+)"
_WITH_UNITS = re.compile(
    rf"(?:{_AMOUNT} ?h(?:ours?|rs?)? ?)?(?:{_AMOUNT} ?m(?:inutes?|ins?)?\.? ?)?"
    rf"(?:{_AMOUNT} ?s(?:econds?|ecs?)?)?"
)
_WITH_COLONS = re.compile(r"(\d{1,6}) ?[:h] ?([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?")


def number(value: float) -> str:
    """Return a number with thousands marked, and at most two decimals.

    Parameters
    ----------
    value
        Any number.
    """
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def span(time: float, unit: str) -> str:
    """Return a length of time: `3 h 10 min` where the unit is minutes.

    Parameters
    ----------
    time
        The length.
    unit
        The instance's unit of time: "min", or "" for plain numbers.
    """
    if unit != "min" or not math.isfinite(time):
        return number(time)
    if time < 9.95:
        return f"{round(time, 1):g} min"
    hours, minutes = divmod(round(time), 60)
    return " ".join(f"{amount} {name}" for amount, name in ((hours, "h"), (minutes, "min")) if amount)


def clock(time: float, unit: str) -> str:
    """Return a time of day: `08:30` where the unit is minutes, and `25:30` after the next midnight.

    Parameters
    ----------
    time
        The time since the first midnight.
    unit
        The instance's unit of time: "min", or "" for plain numbers.
    """
    if unit != "min" or not math.isfinite(time):
        return number(time)
    return "{:02d}:{:02d}".format(*divmod(round(time), 60))


def parse_span(text: str) -> float:
    """Return the minutes in `8h`, `30min`, `1h30`, `1 h 30 min` or `1:30`.

    Parameters
    ----------
    text
        A length of time. A bare number is taken as it is.
    """
    written = " ".join(text.lower().split())
    if re.fullmatch(_AMOUNT, written):
        return float(written.replace(",", "."))
    match = _WITH_COLONS.fullmatch(written) or _WITH_UNITS.fullmatch(written)
    if not written or not match:
        raise SprError(f"{text!r} is not a length of time. Write it like 8h, 30min, 1h30 or 1:30.")
    hours, minutes, seconds = (float(part.replace(",", ".")) for part in match.groups("0"))
    return hours * 60 + minutes + seconds / 60


def has_time_unit(text: str) -> bool:
    """Return whether a time is written as `8h` or `1:30` is, and not as a bare number.

    Parameters
    ----------
    text
        A time as typed.
    """
    return re.search(r"\d\s*[:hms]", text, re.IGNORECASE) is not None
