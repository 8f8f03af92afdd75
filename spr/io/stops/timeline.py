"""Lays the ends of the windows on one line of minutes, across midnight and across dates."""

import math
import re

import numpy as np

from spr.io.cells.dates import days_of
from spr.io.cells.moments import DAY, NOON, Moment
from spr.io.cells.windows import Window
from spr.io.columns.sheet import Sheet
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


class Timeline:
    """Turns times of day and dates into minutes from the first midnight.

    Parameters
    ----------
    sheet
        The stop list, which takes the faults.
    roles
        The roles that hold the starts and the ends.
    written
        Each row's window as it was written.
    depot
        The depot's place among the rows, if it is one of them.
    may_be_one_night
        Whether early windows may lie on the morning after the late ones.

    Attributes
    ----------
    warnings
        The guesses that were made.
    """

    def __init__(
        self,
        sheet: Sheet,
        roles: tuple[str, ...],
        written: list[Window],
        depot: int | None,
        may_be_one_night: bool,
    ) -> None:
        self._may_be_one_night = may_be_one_night
        self._sheet, self._roles, self._written, self._depot = sheet, roles, written, depot
        titles = [quoted(sheet.title(role)) for role in dict.fromkeys(roles) if role in sheet.roles]
        self._titles = " and ".join(titles)
        self._is_customer = np.arange(len(written)) != (-1 if depot is None else depot)
        self.warnings: list[str] = []

    def lay_out(self, starts: list[Moment | None], ends: list[Moment | None], *, counted: bool) -> Floats:
        """Return (earliest, latest) for each row.

        Parameters
        ----------
        starts, ends
            Each row's ends, none of them bare.
        counted
            Whether the times are counts from 0, which do not start again at midnight.
        """
        windows = np.column_stack([_minutes(starts, 0.0), _minutes(ends, math.inf)])
        is_dated = any(moment and moment.date for moment in (*starts, *ends))
        if is_dated:
            self._add_dates(windows, starts, ends)
        elif not counted:
            self._read_afternoons(windows)
            self._cross_midnight(windows)
        for stop in np.flatnonzero(windows[:, 1] < windows[:, 0]).tolist():
            opens, closes = self._as_written(stop)
            self._sheet.fault(stop, f"its time window ends at {closes}, before it starts at {opens}")
        if self._may_be_one_night and not is_dated and not counted:
            self._join_night(windows)
        return windows

    def _as_written(self, stop: int) -> list[str]:
        if self._roles[0] == "window":
            return [
                moment.bare or clock(moment.minutes or 0, "min") for moment in self._written[stop] if moment
            ]
        cells = self._sheet.rows[stop].cells
        return [cells[self._sheet.roles[role]] for role in self._roles]

    def _warn(self, stops: list[int], text: str) -> None:
        if stops:
            more = f" and {len(stops) - 1:,} more" if stops[1:] else ""
            self.warnings.append(f"{self._sheet.source}, {self._sheet.place(stops[0])}{more}: {text}")

    def _read_afternoons(self, windows: Floats) -> None:
        """In one cell, 9-5 ends at 17:00, and 1-5 starts at 13:00 unless the list counts to 24."""
        columns = [
            self._sheet.cells(role) for role in dict.fromkeys(self._roles) if role in self._sheet.roles
        ]
        texts = [" ".join(cells) for cells in zip(*columns, strict=True)]
        counts_to_24 = any(map(_LATE_HOUR.search, set(texts)))
        is_one_cell = self._roles[0] == "window"
        moved, left = [], []
        for stop in np.flatnonzero((windows[:, 1] >= _HOUR) & (windows[:, 1] < NOON)).tolist():
            opens, closes = windows[stop]
            if _SURE_HOUR.search(texts[stop]):
                continue
            has_colon = ":" in texts[stop]
            if is_one_cell and closes < opens < min(closes + NOON, NOON + _HOUR):
                windows[stop, 1] += NOON
                if has_colon or counts_to_24:
                    moved.append(stop)
            elif closes <= _LATEST_AFTERNOON and (opens == 0 or _HOUR <= opens < closes) and not counts_to_24:
                if is_one_cell and opens > 0 and not has_colon:
                    windows[stop] += NOON
                    moved.append(stop)
                else:
                    left.append(stop)
            elif closes <= _LATEST_AFTERNOON and opens == 0 and is_one_cell and not has_colon:  # "by 3"
                left.append(stop)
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
        depot_opens, depot_closes = (0.0, math.inf) if self._depot is None else windows[self._depot]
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
        stops = np.flatnonzero(early).tolist()
        way_out = "Give the depot its hours, such as 21:00-06:00 or 04:00-23:00, to say which is meant."
        is_close = (
            opens[early].min() + DAY - last_close <= _SHORT_GAP and closes[early].max() <= _LATEST_MORNING
        )
        if is_close and (bounded == (early | late)).all() and depot_closes == math.inf:
            windows[early] += DAY
            start = clock(opens[late].min(), "min")
            self._warn(stops, f"{self._titles}: read as after midnight, in one night from {start}. {way_out}")
        else:
            self._warn(
                stops, f"{self._titles}: read as the morning before the late windows, not after. {way_out}"
            )

    def _add_dates(self, windows: Floats, starts: list[Moment | None], ends: list[Moment | None]) -> None:
        moments = [moment for moment in (*starts, *ends) if moment]
        day_of = days_of({moment.date for moment in moments if moment.date})
        zone = next((moment.zone for moment in moments if moment.zone is not None), 0)
        days = np.full(windows.shape, np.nan)
        for side, column in enumerate((starts, ends)):
            for stop, moment in enumerate(column):
                if moment and moment.date:
                    days[stop, side] = day_of[moment.date]
                    windows[stop, side] += 0 if moment.zone is None else zone - moment.zone
        # A date alone ends with its day, unless it is the midnight that closes the evening before.
        for stop, end in enumerate(ends):
            if end and end.minutes is None:
                windows[stop, 1] = (
                    0 if days[stop, 1] == days[stop, 0] + 1 and windows[stop, 0] >= NOON else DAY
                )
        undated_end = np.isnan(days[:, 1])
        days = np.where(np.isnan(days), days[:, ::-1], days)
        # The day to plan is the one on which the first window ends, or the evening before it.
        first = max(np.nanmin(days), np.nanmin(days[:, 1]) - 1)
        windows += (np.nan_to_num(days, nan=first) - first) * DAY
        windows[[start is None for start in starts], 0] = 0
        windows[undated_end & (windows[:, 1] < windows[:, 0]) & (windows[:, 0] % DAY > NOON), 1] += DAY
        np.maximum(windows, 0, out=windows)
        self._check_one_day(windows, len(set(day_of.values())) > 1)

    def _check_one_day(self, windows: Floats, has_several_dates: bool) -> None:
        times = windows[self._is_customer]
        if not has_several_dates or not len(times):
            return
        too_late = self._is_customer & (windows[:, 0] >= times[:, 1].min() + DAY - _SHORT_GAP)
        for stop in np.flatnonzero(too_late).tolist():
            self._sheet.fault(
                stop, f"under {self._titles}, it is a day after other stops; plan one day at a time"
            )
        limits = windows[np.isfinite(windows) & (windows > 0)]
        if limits.size and np.ptp(limits) > _LONGEST_DAY:
            self.warnings.append(
                f"{self._sheet.source}: the times under {self._titles} lie on several days. They are obeyed, but "
                "a route may then run through the night. Plan one day at a time, or give --max-duration."
            )


def _minutes(moments: list[Moment | None], no_limit: float) -> list[float]:
    return [no_limit if moment is None else moment.minutes or 0.0 for moment in moments]
