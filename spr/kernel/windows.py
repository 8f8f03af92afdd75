"""The rule that a visit or a break starts in one of its windows."""

from spr.jit.decorators import inline
from spr.jit.spans import Floats, Ints
from spr.jit.structs import Struct


class Windows(Struct, frozen=True):
    firsts: Ints  # where the windows of each item begin, and the end of the last
    opens: Floats
    closes: Floats
    tolerance: float


@inline
def first_opening(windows: Windows, item: int) -> float:
    return windows.opens[windows.firsts[item]]


@inline
def last_closing(windows: Windows, item: int) -> float:
    return windows.closes[windows.firsts[item + 1] - 1]


@inline
def earliest_start(windows: Windows, item: int, time: float) -> float:
    """At this time or later. Once all have closed, the clock is turned back to the last closing."""
    for window in range(windows.firsts[item], windows.firsts[item + 1]):
        if time <= windows.closes[window] + windows.tolerance:
            return max(time, windows.opens[window])
    return last_closing(windows, item)


@inline
def latest_start(windows: Windows, item: int, time: float) -> float:
    """At this time or earlier. Before any has opened, it is the first opening."""
    for window in range(windows.firsts[item + 1] - 1, windows.firsts[item] - 1, -1):
        if time >= windows.opens[window] - windows.tolerance:
            return min(time, windows.closes[window])
    return first_opening(windows, item)
