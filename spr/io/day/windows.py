"""What the rest of the day means for the windows and release times: its depots, its start, its margin."""

import math
from collections.abc import Sequence

import numpy as np

from spr.io.cells.moments import DAY
from spr.io.day.clock import EVENING, Clock
from spr.io.draft import Draft
from spr.io.request import Notes
from spr.model.instance import Instance
from spr.model.units import clock as clock_text
from spr.model.units import span
from spr.model.vehicle import Vehicle
from spr.model.windows import Window, checked_windows

_LATEST_MORNING = 10 * 60  # for the end of a night's work
_DAWN = 6 * 60


def join_hours_of_depots(draft: Draft, notes: Notes) -> None:
    """Give each depot one window, from its first opening to its last closing.

    Parameters
    ----------
    draft
        The stops, with their units settled; its windows change.
    notes
        Takes a warning for each depot that closes in between.
    """
    if not draft.stop_list or not draft.more_windows:
        return
    for depot in draft.depots:
        windows = checked_windows(_windows_of(draft, depot), draft.place(depot))
        opens, closes = windows[0][0], windows[-1][1]
        _set_windows(draft, depot, [(opens, closes)])
        if windows[1:]:
            hours = " to ".join(clock_text(time, draft.time_unit) for time in (opens, closes))
            notes.warnings.append(
                f"{draft.place(depot)}: it is a depot, which has one window, so it counts as open from {hours}."
            )


def follow_the_night(draft: Draft, clock: Clock, notes: Notes) -> None:
    """Move past midnight the windows after an evening's start time, and the release times of a night's work.

    Parameters
    ----------
    draft
        The stops, with their units settled; its windows and release times change.
    clock
        The instance's times.
    notes
        Takes a warning of the guess.
    """
    if not draft.stop_list or not draft.time_unit:
        return
    customers = range(1, draft.n_customers + 1)
    if draft.time_windows is not None and EVENING <= (clock.start_time or 0) < DAY:
        early = [
            node for node in customers if min(end for _, end in _windows_of(draft, node)) <= _LATEST_MORNING
        ]
        if early and clock.hours(None)[1] > DAY:
            for node in early:
                _set_windows(draft, node, list(map(_next_morning, _windows_of(draft, node))))
            more = f" and {len(early) - 1:,} more" if early[1:] else ""
            notes.warnings.append(
                f"{draft.place(early[0])}{more}: its window is read as on the morning after the start time."
            )
    if draft.undated_releases and draft.release_times is not None:
        _move_release_times(draft, clock)


def _move_release_times(draft: Draft, clock: Clock) -> None:
    """Goods that are ready at 1:00 come in the night, and those at 14:00 were there before it."""
    assert draft.release_times is not None
    vehicles: Sequence[Vehicle | None] = draft.fleet or [None]
    shifts = {vehicle and vehicle.shift: vehicle for vehicle in vehicles}.values()
    for node in np.flatnonzero((draft.release_times > 0) & (draft.release_times <= _DAWN)).tolist():
        time = draft.release_times[node]
        later = min(clock.days_later((time, time), vehicle) for vehicle in shifts)
        closes = math.inf if draft.time_windows is None else max(end for _, end in _windows_of(draft, node))
        if time + later < closes:
            draft.release_times[node] += later


def warn_of_narrow_windows(instance: Instance, draft: Draft, notes: Notes) -> None:
    """Name the windows of which the margin leaves only the moment at which they open.

    Parameters
    ----------
    instance
        The instance as read.
    draft
        What its file says.
    notes
        Takes the warnings.
    """
    if not instance.margin:
        return
    unit = instance.time_unit
    windows = [
        (node, each) for node in range(1, instance.n_customers + 1) for each in instance.windows_of(node)
    ]
    if all(closes == math.inf for _, (_, closes) in windows):
        notes.warnings.append("--margin is not used: no stop has a latest time.")
    notes.warn_of(
        [
            f"{draft.place(node)}: its window from {clock_text(opens, unit)} to {clock_text(closes, unit)} is narrower "
            f"than the margin of {span(instance.margin, unit)}, so service may start only as it opens."
            for node, (opens, closes) in windows
            if closes - opens < instance.margin
        ]
    )


def _next_morning(window: Window) -> Window:
    opens, closes = window
    if closes > _LATEST_MORNING:
        return window
    return opens + DAY if opens else 0.0, closes + DAY


def _windows_of(draft: Draft, node: int) -> list[Window]:
    assert draft.time_windows is not None
    opens, closes = draft.time_windows[node].tolist()
    return [(opens, closes), *(draft.more_windows[node] if draft.more_windows else ())]


def _set_windows(draft: Draft, node: int, windows: list[Window]) -> None:
    assert draft.time_windows is not None
    draft.time_windows[node] = windows[0]
    if draft.more_windows:
        draft.more_windows[node] = tuple(windows[1:])
