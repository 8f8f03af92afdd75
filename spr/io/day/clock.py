"""Reads the times that options and breaks give, and says on which day a time of day lies."""

import math
import re
from numbers import Real

import numpy as np

from spr.io.cells.moments import DAY, NOON, Moment, clock_without_colon, is_bare, parse_length, parse_moment
from spr.io.cells.windows import Window as WrittenWindow
from spr.io.draft import Draft
from spr.io.text import quoted
from spr.model.errors import SprError
from spr.model.units import parse_span
from spr.model.vehicle import Vehicle
from spr.model.windows import Window

EVENING = 16 * 60
_LONGEST_DAY = 16 * 60
_HOUR = 60
_SURELY_A_CLOCK = re.compile(r"\d\d?(?:[.,][0-5][05])?|0\d{3}")  # 730 may be minutes, and 7.25 hours


class Clock:
    """The times of one instance.

    Parameters
    ----------
    draft
        The stops, with their units settled.
    start_time
        What the caller gives as the start time.

    Attributes
    ----------
    start_time
        That in the instance's unit, or None.
    """

    def __init__(self, draft: Draft, start_time: float | str | None) -> None:
        self._draft = draft
        self.unit = draft.time_unit
        self.start_time: float | None = None
        if isinstance(start_time, str):
            try:
                time = self.time(_one_moment(start_time))
            except SprError as fault:
                raise SprError(f"--start-time: {fault}.") from None
            self.start_time = time + self.days_later((time, time), None)
        elif start_time is not None:
            self.start_time = require_time(start_time, "--start-time")

    def length(self, text: str) -> float:
        """Return a length of time. A bare number is in the instance's unit.

        Parameters
        ----------
        text
            As typed.
        """
        if is_bare(text):
            return _number(text)
        minutes = parse_length(text)
        self._require_unit(quoted(text))
        return minutes

    def time(self, moment: Moment) -> float:
        """Return a point in time: the minutes from midnight, or a plain number where the instance has those.

        Parameters
        ----------
        moment
            As typed.
        """
        if moment.date:
            raise SprError("it has a date; give only the time of day, such as 7:30")
        if moment.minutes is not None:
            self._require_unit("it")
            return moment.minutes
        if not self.unit:
            return _number(moment.bare)
        minutes = clock_without_colon(moment.bare)
        if (
            minutes is None
            or not _SURELY_A_CLOCK.fullmatch(moment.bare)
            or moment.bare[-3:] in (".25", ".50")
        ):
            raise SprError(f"{moment.bare} is not plainly a time of day; write it like 7:30")
        return minutes

    def window(self, written: WrittenWindow) -> Window:
        """Return (earliest, latest). 11:30-1:30 ends in the afternoon, and 23:30-0:30 on the next day.

        Parameters
        ----------
        written
            As typed, with both ends.
        """
        assert written.start and written.end
        opens = self.time(written.start)
        closes = self.time(written.end)
        if self.unit and closes < opens < min(closes + NOON, NOON + _HOUR):
            closes += NOON
        elif self.unit and closes < opens and closes + DAY - opens < NOON:
            closes += DAY
        if closes < opens:
            raise SprError("its window ends before it starts")
        return opens, closes

    def hours(self, vehicle: Vehicle | None) -> Window:
        """Return the times between which a route lies.

        Parameters
        ----------
        vehicle
            Its vehicle, or None where they are all alike.
        """
        draft = self._draft
        opens, closes = (vehicle and vehicle.shift) or (0.0, math.inf)
        if draft.time_windows is not None:
            start = vehicle.start if vehicle else 0
            if isinstance(start, int) and start in draft.depots:
                opens = max(opens, float(draft.time_windows[start, 0]))
                closes = min(closes, float(draft.time_windows[start, 1]))
        return max(opens, self.start_time or 0.0), closes

    def days_later(self, window: Window, vehicle: Vehicle | None) -> float:
        """Return a day's minutes if times of day are meant as after midnight, in a night's work, and else 0.

        Parameters
        ----------
        window
            The times.
        vehicle
            As for `hours`.
        """
        opens, closes = self.hours(vehicle)
        if not opens:
            opens = self._night_begins()
        if closes == math.inf:
            closes = opens + _LONGEST_DAY
        return DAY if self.unit and window[1] < opens and window[0] + DAY < closes else 0

    def _night_begins(self) -> float:
        """When the first stop opens, if that is in the evening."""
        if self._draft.time_windows is None:
            return 0.0
        opens, closes = self._draft.time_windows[1 : self._draft.n_customers + 1].T
        first = np.where(opens > 0, opens, closes).min()
        return float(first) if EVENING <= first < math.inf else 0.0

    def _require_unit(self, what: str) -> None:
        if not self.unit:
            way_out = "--distance-unit or --duration-unit, or " if self._draft.stop_list else ""
            raise SprError(
                f"{what} is in hours or minutes, but the times of {self._draft.source} are plain numbers; "
                f"give {way_out}plain numbers"
            )


def require_time(value: object, flag: str) -> float:
    """Return a number that a program gives as a time.

    Parameters
    ----------
    value
        What it gives.
    flag
        The option, for the message.
    """
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise SprError(f"{flag} must be 0 or more, not {value!r}.")
    return float(value)


def _one_moment(text: str) -> Moment:
    moment = parse_moment(text.strip()) if text.strip() else None
    if moment is None:
        raise SprError(f"{quoted(text)} is not a time of day, such as 7:30")
    return moment


def _number(text: str) -> float:
    try:
        return parse_span(text)
    except SprError:
        raise SprError(f"{quoted(text)} is not a plain number, 0 or more") from None
