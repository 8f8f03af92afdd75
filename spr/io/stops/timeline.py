"""Lays the ends of the windows on one line of minutes, across midnight and across dates."""

import math
import re
from typing import NamedTuple

import numpy as np

from spr.io.cells.moments import DAY, NOON, Moment
from spr.io.cells.windows import Window
from spr.io.columns.sheet import Sheet
from spr.io.stops.dated import Calendar, add_dates
from spr.io.text import quoted
from spr.model.metrics import Floats
from spr.model.units import clock

_HOUR = 60
_LONGEST_NIGHT = 16 * _HOUR  # a longer window that ends before it starts is more likely a slip
_LONGEST_DAY = 16 * _HOUR
_SMALL_HOURS = 4 * _HOUR
_EVENING = 16 * _HOUR
_LATEST_AFTERNOON = 6 * _HOUR  # on a clock of twelve hours
_LATEST_MORNING = 10 * _HOUR  # for the end of a night's work
_SHORT_GAP = 4 * _HOUR  # windows that come this close across midnight belong to one night
_LATE_HOUR = re.compile(r"(?<![\d:.,])(?:1[3-9]|2[0-4])(?:\d\d)?(?!\d)")
_SURE_HOUR = re.compile(r"(?<![\d:.,])0\d|\d ?[ap](?:\.?m|\b(?! ?\d))", re.IGNORECASE)  # 05:00, 5 AM


class Slot(NamedTuple):
    """One window of a row.

    Parameters
    ----------
    row
        The row's place among the rows.
    keys
        The keys in `sheet.roles` of its start and its end. They are the same if one cell holds both.
    window
        As it was written.
    """

    row: int
    keys: tuple[str, str]
    window: Window


class Timeline:
    """Turns times of day and dates into minutes from the first midnight.

    Parameters
    ----------
    sheet
        The stop list, which takes the faults.
    slots
        The windows, row by row.
    depot
        The depot's place among the rows, if it is one of them.
    may_be_one_night
        Whether early windows may lie on the morning after the late ones.
    calendar
        The day to plan, if other columns have settled it.

    Attributes
    ----------
    warnings
        The guesses that were made.
    calendar
        The day to plan, if some time has a date.
    """

    def __init__(
        self,
        sheet: Sheet,
        slots: list[Slot],
        depot: int | None,
        may_be_one_night: bool,
        calendar: Calendar | None,
    ) -> None:
        self._may_be_one_night = may_be_one_night
        self._sheet = sheet
        self._slots = slots
        keys = dict.fromkeys(key for slot in slots for key in slot.keys if key in sheet.roles)
        self._cells = {key: sheet.cells(key) for key in keys}
        self._titles = " and ".join(quoted(sheet.title(key)) for key in keys)
        self._is_customer = np.array([slot.row != depot for slot in slots])
        self.warnings: list[str] = []
        self.calendar = calendar

    def lay_out(self, starts: list[Moment | None], ends: list[Moment | None], *, counted: bool) -> Floats:
        """Return (earliest, latest) for each slot.

        Parameters
        ----------
        starts, ends
            Each slot's ends, none of them bare.
        counted
            Whether the times are counts from 0, which do not start again at midnight.
        """
        windows = np.column_stack([_minutes(starts, 0.0), _minutes(ends, math.inf)])
        is_dated = any(moment and moment.date for moment in (*starts, *ends))
        if is_dated:
            self.calendar = add_dates(windows, starts, ends, self.calendar)
            self._check_one_day(windows, self.calendar.has_several_days)
        elif not counted:
            self._read_afternoons(windows)
            self._cross_midnight(windows)
        for slot in np.flatnonzero(windows[:, 1] < windows[:, 0]).tolist():
            opens, closes = self._as_written(self._slots[slot])
            self._fault(slot, f"its time window ends at {closes}, before it starts at {opens}")
        if self._may_be_one_night and not is_dated and not counted:
            self._join_night(windows)
        return windows

    def _as_written(self, slot: Slot) -> list[str]:
        if slot.keys[0] == slot.keys[1]:
            return [moment.bare or clock(moment.minutes or 0, "min") for moment in slot.window if moment]
        return [self._cells[key][slot.row] for key in slot.keys]

    def _text(self, slot: Slot) -> str:
        return " ".join(self._cells[key][slot.row] for key in dict.fromkeys(slot.keys) if key in self._cells)

    def _fault(self, slot: int, cause: str) -> None:
        self._sheet.fault(self._slots[slot].row, cause)

    def _warn(self, slots: list[int], text: str) -> None:
        if rows := sorted({self._slots[slot].row for slot in slots}):
            more = f" and {len(rows) - 1:,} more" if rows[1:] else ""
            self.warnings.append(f"{self._sheet.source}, {self._sheet.place(rows[0])}{more}: {text}")

    def _read_afternoons(self, windows: Floats) -> None:
        """In one cell, 9-5 ends at 17:00, and 1-5 starts at 13:00 unless the list counts to 24."""
        texts = list(map(self._text, self._slots))
        counts_to_24 = any(map(_LATE_HOUR.search, set(texts)))
        moved, left = [], []
        for slot in np.flatnonzero((windows[:, 1] >= _HOUR) & (windows[:, 1] < NOON)).tolist():
            opens, closes = windows[slot]
            row, keys, _ = self._slots[slot]
            is_one_cell = keys[0] == keys[1]
            is_further = slot > 0 and self._slots[slot - 1].row == row
            # As in "9-12, 2-5": it would come before the window that it follows.
            steps_back = is_further and opens < closes <= windows[slot - 1, 0] < opens + NOON
            if _SURE_HOUR.search(texts[slot]):
                if steps_back and is_one_cell and closes <= _LATEST_AFTERNOON:
                    left.append(slot)  # the AM or PM may be another window's
                continue
            has_colon = ":" in texts[slot]
            if steps_back and not counts_to_24 and opens >= _HOUR:
                windows[slot] += NOON
                moved.append(slot)
            elif is_one_cell and closes < opens < min(closes + NOON, NOON + _HOUR):
                windows[slot, 1] += NOON
                if has_colon or counts_to_24:
                    moved.append(slot)
            elif closes <= _LATEST_AFTERNOON and (opens == 0 or _HOUR <= opens < closes) and not counts_to_24:
                if is_one_cell and opens > 0 and not has_colon:
                    windows[slot] += NOON
                    moved.append(slot)
                else:
                    left.append(slot)
            elif closes <= _LATEST_AFTERNOON and opens == 0 and is_one_cell and not has_colon:  # "by 3"
                left.append(slot)
        self._warn(moved, f"{self._titles}: read as ending in the afternoon. Write AM or PM to be sure.")
        self._warn(left, f"{self._titles}: read as ending before dawn. Write AM or PM to be sure.")

    def _cross_midnight(self, windows: Floats) -> None:
        opens, closes = windows.T
        closes[closes == 0] = DAY
        length = closes + DAY - opens
        overnight = (closes < opens) & (opens > NOON) & (length <= _LONGEST_NIGHT)
        overnight |= (closes < opens) & (closes <= _SMALL_HOURS)
        closes[overnight] += DAY
        self._warn(
            np.flatnonzero(overnight & (length > NOON) & self._is_customer).tolist(),
            f"its window under {self._titles} is read as ending on the next day. Check that it is not reversed.",
        )

    def _join_night(self, windows: Floats) -> None:
        """Move the windows of the small hours to the next day, where the work is one night."""
        opens, closes = windows.T
        hours = windows[~self._is_customer]
        depot_opens, depot_closes = (hours[0, 0], hours[:, 1].max()) if len(hours) else (0.0, math.inf)
        if depot_opens > 0:
            is_night = DAY < depot_closes < math.inf or (depot_closes == math.inf and depot_opens >= _EVENING)
            early = self._is_customer & (closes < depot_opens) & (opens + DAY <= depot_closes)
            if is_night and early.any():
                windows[early] += DAY
            return

        bounded = self._is_customer & ((opens > 0) | np.isfinite(closes))
        early, late = bounded & (closes <= NOON), bounded & (opens >= NOON)
        if not early.any() or not late.any():
            return
        last_close = np.where(np.isfinite(closes), closes, opens)[late].max()
        as_night = closes[early].max() + DAY - opens[late].min()
        if as_night >= last_close - opens[early].min():
            return
        slots = np.flatnonzero(early).tolist()
        way_out = "Give the depot its hours, such as 21:00-06:00 or 04:00-23:00, to say which is meant."
        is_close = (
            opens[early].min() + DAY - last_close <= _SHORT_GAP and closes[early].max() <= _LATEST_MORNING
        )
        if is_close and (bounded == (early | late)).all() and depot_closes == math.inf:
            windows[early] += DAY
            start = clock(opens[late].min(), "min")
            self._warn(slots, f"{self._titles}: read as after midnight, in one night from {start}. {way_out}")
        else:
            self._warn(
                slots, f"{self._titles}: read as the morning before the late windows, not after. {way_out}"
            )

    def _check_one_day(self, windows: Floats, has_several_dates: bool) -> None:
        times = windows[self._is_customer]
        if not has_several_dates or not len(times):
            return
        too_late = self._is_customer & (windows[:, 0] >= times[:, 1].min() + DAY - _SHORT_GAP)
        for slot in np.flatnonzero(too_late).tolist():
            self._fault(slot, f"under {self._titles}, it is a day after other stops; plan one day at a time")
        limits = windows[np.isfinite(windows) & (windows > 0)]
        if limits.size and np.ptp(limits) > _LONGEST_DAY:
            self.warnings.append(
                f"{self._sheet.source}: the times under {self._titles} lie on several days. They are obeyed, but "
                "a route may then run through the night. Plan one day at a time, or give --max-duration."
            )


def _minutes(moments: list[Moment | None], no_limit: float) -> list[float]:
    return [no_limit if moment is None else moment.minutes or 0.0 for moment in moments]
