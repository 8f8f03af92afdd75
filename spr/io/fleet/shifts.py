"""The shifts of a fleet table. They are written as a stop's window is."""

import math

from spr.io.cells.moments import DAY
from spr.io.columns.roles import viewed_as
from spr.io.columns.sheet import Sheet
from spr.io.draft import Draft
from spr.io.stops.windows import read_windows
from spr.model.errors import SprError

_AS_WINDOW = {"window": "shift", "earliest": "shift_start", "latest": "shift_end"}


def read_shifts(sheet: Sheet, draft: Draft) -> list[tuple[float, float] | None]:
    """Return each row's shift in the instance's unit of time, or None where it has none.

    Parameters
    ----------
    sheet
        The fleet table, with its roles given. It takes the faults and the warnings.
    draft
        The stops, with their units settled.
    """
    windows = read_windows(viewed_as(sheet, _AS_WINDOW), None, may_be_one_night=False)
    times, doubts = windows.minutes, windows.doubts
    if times is None:
        return [None] * len(sheet.rows)
    for row, more in enumerate(windows.more or ()):
        if more:
            sheet.fault(
                row, "its shift has several parts; give its whole span, and the time between as a break"
            )
    if draft.time_unit:
        if doubts.error_in_minutes:
            raise SprError(doubts.error_in_minutes)
        sheet.warnings += doubts.warnings_in_minutes
    elif windows.has_clock_times:
        raise SprError(
            f"{sheet.source}: its shifts are times of day, but travel is in plain numbers.\n"
            "Give --distance-unit m, km or mi, or --duration-unit s, min or h with --durations."
        )
    elif doubts.plain_windows is not None:
        times = doubts.plain_windows
        sheet.warnings += filter(None, [doubts.warning_in_plain_numbers])
    shifts: list[tuple[float, float] | None] = []
    for row, (begins, ends) in enumerate(times.tolist()):
        if begins == ends:
            sheet.fault(row, "its shift ends when it starts; leave it blank for no limit")
        if draft.time_unit and _is_after_midnight(begins, ends, draft):
            begins, ends = begins + DAY, ends + DAY
        shifts.append(None if (begins, ends) == (0, math.inf) else (begins, ends))
    return shifts


def _is_after_midnight(begins: float, ends: float, draft: Draft) -> bool:
    """Where the depot is open from 21:00 to 06:00, a shift from 01:00 to 05:00 lies on the next day."""
    if draft.time_windows is None:
        return False
    opens, closes = draft.time_windows[0].tolist()
    return ends <= opens and begins + DAY < closes < math.inf
