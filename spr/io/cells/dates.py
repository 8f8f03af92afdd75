"""Dates in cells, with or without a time after them."""

import datetime
import re
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from spr.io.vocabulary import cell_words, section, spellings

_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?![\d:])")
_MONTH_SECOND = re.compile(r"(\d\d?)(?:st|nd|rd|th|\.)?[- ]([a-z]{3,10})\.?[-, ]+(\d{4}|\d\d)(?![\d:])")
_MONTH_FIRST = re.compile(r"([a-z]{3,10})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?!\d)")
_WEEKDAY = re.compile(r"([a-z]{2,10})[.,]* ")


class Date(NamedTuple):
    """A date as written. 03/04/2026 has two readings, and other forms have one, given twice.

    Parameters
    ----------
    day_first, month_first
        The day's number in the calendar under each reading, or None where there is no such day.
    """

    day_first: int | None
    month_first: int | None


def split_date(text: str) -> tuple[Date | None, str]:
    """Return the date that a text starts with, if any, and the rest of the text.

    Parameters
    ----------
    text
        A cell in lower case, without accents.
    """
    weekday = _WEEKDAY.match(text)
    start = weekday.end() if weekday and weekday[1] in cell_words("weekday") else 0
    for position in dict.fromkeys((0, start)):
        date, end = _date_at(text, position)
        if date is not None and any(date):
            return date, text[end:].removeprefix("t").lstrip(", ")
    return None, text


def _date_at(text: str, start: int) -> tuple[Date | None, int]:
    if match := _YEAR_LAST.match(text, start):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        return Date(_ordinal(year, second, first), _ordinal(year, first, second)), match.end()
    if match := _YEAR_FIRST.match(text, start):
        day = _ordinal(int(match[1]), int(match[2]), int(match[3]))
    elif match := _MONTH_SECOND.match(text, start):
        day = _ordinal(int(match[3]), _months().get(match[2], 0), int(match[1]))
    elif match := _MONTH_FIRST.match(text, start):
        day = _ordinal(int(match[3]), _months().get(match[1], 0), int(match[2]))
    else:
        return None, start
    return Date(day, day), match.end()


def _ordinal(year: int, month: int, day: int) -> int | None:
    try:
        return datetime.date(year + 2000 if year < 100 else year, month, day).toordinal()
    except ValueError:
        return None


@cache
def _months() -> dict[str, int]:
    return {word: int(month) for month, words in section("months").items() for word in spellings(words)}


def days_of(dates: Collection[Date]) -> dict[Date, int]:
    """Return each date's day, under the reading that suits all of them and puts them closest together.

    Parameters
    ----------
    dates
        The dates of one table.
    """
    readings = []
    for days in zip(*dates, strict=True):
        if None not in days:
            readings.append(days)
    if not readings:
        return {date: date.day_first or date.month_first or 0 for date in dates}
    return dict(zip(dates, min(readings, key=lambda days: max(days) - min(days)), strict=True))
