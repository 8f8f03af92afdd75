"""Counts times that have dates from the midnight of the day to plan."""

from typing import NamedTuple

import numpy as np

from spr.io.cells.dates import Date, days_of
from spr.io.cells.moments import DAY, NOON, Moment
from spr.model.metrics import Floats


class Calendar(NamedTuple):
    """The day to plan. It is given by a date as written, since further dates may settle what 03/04 means.

    Parameters
    ----------
    dates
        All that were read.
    earliest, days_later
        The day is that long after the earliest of them.
    zone
        The minutes by which its clock is ahead of UTC, if some time says.
    has_several_days
        Whether the dates differ.
    """

    dates: frozenset[Date]
    earliest: Date
    days_later: float
    zone: int | None
    has_several_days: bool


def add_dates(
    windows: Floats, starts: list[Moment | None], ends: list[Moment | None], known: Calendar | None
) -> Calendar:
    """Add to each time the days since the day to plan, and return that day. What lies before it becomes 0.

    Parameters
    ----------
    windows
        (earliest, latest) as times of day. They change.
    starts, ends
        The same as written. Some have a date.
    known
        The day to plan, if other columns have settled it.
    """
    moments = [moment for moment in (*starts, *ends) if moment]
    dates = frozenset(moment.date for moment in moments if moment.date).union(known.dates if known else ())
    day_of = days_of(dates)
    zones = [known and known.zone, *(moment.zone for moment in moments)]
    zone = next((zone for zone in zones if zone is not None), None)
    days = np.full(windows.shape, np.nan)
    for side, column in enumerate((starts, ends)):
        for slot, moment in enumerate(column):
            if moment and moment.date:
                days[slot, side] = day_of[moment.date]
                windows[slot, side] += 0 if moment.zone is None else (zone or 0) - moment.zone
    # A date alone ends with its day, unless it is the midnight that closes the evening before.
    for slot, end in enumerate(ends):
        if end and end.minutes is None:
            windows[slot, 1] = 0 if days[slot, 1] == days[slot, 0] + 1 and windows[slot, 0] >= NOON else DAY
    undated_end = np.isnan(days[:, 1])
    days = np.where(np.isnan(days), days[:, ::-1], days)
    # The day to plan is the one on which the first window ends, or the evening before it.
    first = max(np.nanmin(days), np.nanmin(days[:, 1]) - 1)
    if known:
        first = day_of[known.earliest] + known.days_later
    windows += (np.nan_to_num(days, nan=first) - first) * DAY
    windows[[start is None for start in starts], 0] = 0
    windows[undated_end & (windows[:, 1] < windows[:, 0]) & (windows[:, 0] % DAY > NOON), 1] += DAY
    np.maximum(windows, 0, out=windows)
    earliest = min(dates, key=day_of.__getitem__)
    return Calendar(dates, earliest, first - day_of[earliest], zone, len(set(day_of.values())) > 1)
