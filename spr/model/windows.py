"""Times at which something may start: one window or several."""

import math
from collections.abc import Iterable
from typing import Any, TypeAlias

from spr.model.errors import SprError
from spr.model.tolerance import exceeds

Window: TypeAlias = tuple[float, float]
Windows: TypeAlias = tuple[Window, ...]  # in order, and apart from each other

ANY_TIME: Windows = ((0.0, math.inf),)
MOST_WINDOWS = 100


def checked_windows(given: Any, what: str) -> Windows:
    """Return one (earliest, latest), or a list of them, in order. Those that overlap become one."""
    try:
        pairs = list(given)
        if len(pairs) == 2 and not isinstance(pairs[0], Iterable):
            pairs = [pairs]
        windows = sorted((float(opens), float(closes)) for opens, closes in pairs)
    except (TypeError, ValueError):
        raise SprError(f"{what} must be (earliest, latest) or a list of those, not {given!r}.") from None
    if len(windows) > MOST_WINDOWS:
        raise SprError(f"{what}: there are {len(windows)}, and spr takes {MOST_WINDOWS} at most.")
    merged: list[Window] = []
    for opens, closes in windows:
        if not (0 <= opens < math.inf and opens <= closes):
            raise SprError(
                f"{what}: {opens:g} to {closes:g} is no window.\n"
                "A window starts at 0 or later, and does not end before it starts."
            )
        if merged and opens <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(closes, merged[-1][1]))
        else:
            merged.append((opens, closes))
    return tuple(merged)


def with_margin(windows: Windows, margin: float) -> Windows:
    """Each closes that much earlier, but not before it opens."""
    return tuple((opens, max(closes - margin, opens)) for opens, closes in windows)


def earliest_start(windows: Windows, time: float) -> float:
    """At this time or later. Once all have closed, it is the time itself."""
    for opens, closes in windows:
        if not exceeds(time, closes):
            return max(time, opens)
    return time


def latest_start(windows: Windows, time: float) -> float:
    """At this time or earlier. Before any has opened, it is minus infinity."""
    if time == -math.inf:
        return time
    for opens, closes in reversed(windows):
        if not exceeds(opens, time):
            return min(time, closes)
    return -math.inf


def lateness(windows: Windows, start: float) -> float:
    closes = windows[-1][1]
    return start - closes if exceeds(start, closes) else 0.0
