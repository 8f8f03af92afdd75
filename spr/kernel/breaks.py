"""The rule that a driver takes each break in turn, between visits or on the way.

A route's clock is a `Way` for each number of breaks taken so far. Going forwards, it holds the earliest time at
which the vehicle can be this far. Going backwards, it holds the latest at which it must be.
"""

import math
from typing import Annotated, NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Rows
from spr.jit.structs import Struct
from spr.kernel.windows import Windows, earliest_start, latest_start


class Breaks(Struct, frozen=True):
    lengths: Floats
    windows: Windows
    # For each number of breaks: from when a route may set out without so many of the first, and until when it
    # may end with only so many. They are infinite, and minus infinite, where it never may.
    skipped_from: Floats
    enough_until: Floats
    max_loads: Floats  # a row for each break; empty if none has a limit


class Way(NamedTuple):
    lateness: float  # infinite where there is no way
    time: float


Ways = Annotated[Rows, Way]


@inline
def no_way() -> Way:
    return Way(math.inf, 0.0)


@inline
def is_earlier(one: Way, other: Way) -> bool:
    return one.lateness < other.lateness or (one.lateness == other.lateness and one.time < other.time)


@inline
def _is_later(one: Way, other: Way) -> bool:
    return one.lateness < other.lateness or (one.lateness == other.lateness and one.time > other.time)


@inline
def forbidden_by(breaks: Breaks, load: Floats) -> int:
    """A bit for each break that this load forbids."""
    forbidden = 0
    for cell in range(len(breaks.max_loads)):
        if load[cell % len(load)] > breaks.max_loads[cell]:
            forbidden |= 1 << (cell // len(load))
    return forbidden


@inline
def _if_forbidden(breaks: Breaks, number: int, forbidden: int) -> float:
    """What taking the break counts for as lateness."""
    return 1.0 + breaks.lengths[number] if forbidden >> number & 1 else 0.0


@jit
def drive_on(breaks: Breaks, ways: Ways, driving: float, forbidden: int) -> None:
    """From leaving a visit to reaching the next, with any of the breaks on the way."""
    for taken in range(len(ways) - 1, -1, -1):
        lateness = ways[taken].lateness
        time = ways[taken].time
        if lateness == math.inf:
            continue
        to_drive = driving
        ways[taken] = Way(lateness, time + to_drive)
        for number in range(taken, len(ways) - 1):
            start = earliest_start(breaks.windows, number, time)
            lateness += max(time - start, 0.0) + _if_forbidden(breaks, number, forbidden)
            to_drive -= min(to_drive, max(start - time, 0.0))
            time = start + breaks.lengths[number]
            rested = Way(lateness, time + to_drive)
            if is_earlier(rested, ways[number + 1]):
                ways[number + 1] = rested


@jit
def drive_back(breaks: Breaks, ways: Ways, driving: float, forbidden: int) -> None:
    """From reaching a visit back to leaving the one before."""
    for taken in range(len(ways)):
        lateness = ways[taken].lateness
        time = ways[taken].time
        if lateness == math.inf:
            continue
        to_drive = driving
        ways[taken] = Way(lateness, time - to_drive)
        for number in range(taken - 1, -1, -1):
            time -= breaks.lengths[number]
            start = latest_start(breaks.windows, number, time)
            lateness += max(start - time, 0.0) + _if_forbidden(breaks, number, forbidden)
            to_drive -= min(to_drive, max(time - start, 0.0))
            time = start
            unrested = Way(lateness, time - to_drive)
            if _is_later(unrested, ways[number]):
                ways[number] = unrested


@inline
def serve_on(windows: Windows, ways: Ways, node: int, release: float, length: float) -> None:
    """From reaching a visit to leaving it. It starts no earlier than `release`."""
    for taken in range(len(ways)):
        way = ways[taken]
        ready = max(way.time, release)
        start = earliest_start(windows, node, ready)
        ways[taken] = Way(way.lateness + max(ready - start, 0.0), start + length)


@inline
def serve_back(windows: Windows, ways: Ways, node: int, release: float, length: float) -> None:
    for taken in range(len(ways)):
        way = ways[taken]
        due = way.time - length
        start = latest_start(windows, node, due)
        if start < release - windows.tolerance:
            start = release
        ways[taken] = Way(way.lateness + max(start - due, 0.0), start)


@inline
def copy_ways(target: Ways, source: Ways) -> None:
    for taken in range(len(source)):
        target[taken] = source[taken]


@inline
def lateness_between(arriving: Ways, due: Ways) -> float:
    """Of a route made of a first part that arrives like this, and a last part that is due like that."""
    least = math.inf
    for taken in range(len(arriving)):
        gap = max(arriving[taken].time - due[taken].time, 0.0)
        least = min(least, arriving[taken].lateness + gap + due[taken].lateness)
    return least
