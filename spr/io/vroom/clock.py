"""From the file's seconds to an instance's minutes, which count from a midnight."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from spr.io.vroom.tasks import Task
from spr.io.vroom.values import LARGEST, Window
from spr.io.vroom.vehicles import GivenVehicle
from spr.model.windows import ANY_TIME, Windows

DAY = 86_400
EARLIEST_TIMESTAMP = 365 * DAY  # lesser times count from the start of the planning horizon
HEAD_START = 6 * 3600


class Clock(NamedTuple):
    """Timestamps are too large for the relative tolerance of the rules, and no times of day for the sheets."""

    origin: int  # the file's second that is minute 0

    def minutes(self, windows: Sequence[Window]) -> Windows:
        """Return windows without what lies before the origin, which may be all of them."""
        if not windows:
            return ANY_TIME
        return tuple(
            (max(opens - self.origin, 0) / 60, math.inf if closes == LARGEST else (closes - self.origin) / 60)
            for opens, closes in windows
            if closes >= self.origin
        )


def clock_of(vehicles: Sequence[GivenVehicle], tasks: Sequence[Task], longest_leg: float) -> Clock:
    """Return a clock that starts at the last midnight, in UTC, before any vehicle sets out.

    Parameters
    ----------
    vehicles, tasks
        Those of the problem.
    longest_leg
        In seconds, for the slowest vehicle.
    """
    first: float = min(vehicle.window[0] for vehicle in vehicles)
    if first == 0:
        windows = [vehicle.window for vehicle in vehicles]
        windows += [window for task in tasks for window in task.windows]
        windows += [window for vehicle in vehicles for each in vehicle.breaks for window in each.windows]
        if not any(opens for opens, _ in windows):
            return Clock(0)
        first = min(time for window in windows for time in window if time)
        first -= _head_start(vehicles, tasks, longest_leg)
    return Clock(int(first // DAY) * DAY if first >= EARLIEST_TIMESTAMP else 0)


def _head_start(vehicles: Sequence[GivenVehicle], tasks: Sequence[Task], longest_leg: float) -> float:
    """How long before the file's first timestamp a vehicle with no opening time may set out."""
    lengths = [
        longest_leg + max(task.setup.values()) + max(task.service.values())
        for task in tasks
        if not task.windows or task.windows[0][0] == 0
    ]
    resting = max(sum(each.length for each in vehicle.breaks) for vehicle in vehicles)
    # Time for all that could come first may be weeks, and the sheets would then show hours such as 320:00.
    # So it is only given where a deadline might need it.
    has_deadline = any(vehicle.window[0] == 0 and vehicle.window[1] < LARGEST for vehicle in vehicles)
    has_deadline |= any(task.windows[0][0] == 0 for task in tasks if task.windows)
    work = sum(lengths) if has_deadline else min(sum(lengths), max([HEAD_START, *lengths]))
    return longest_leg + resting + work
