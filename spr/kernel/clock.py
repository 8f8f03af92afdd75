"""Times a route that has breaks or several windows. It ends as early as it can, and sets out as late as that allows.

The route's stages and loads must be in the scratch.
"""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.breaks import (
    Way,
    copy_ways,
    drive_back,
    drive_on,
    forbidden_by,
    is_earlier,
    no_way,
    serve_back,
    serve_on,
)
from spr.kernel.data import Data
from spr.kernel.scratch import Scratch, load_on, ways_at

NEVER = 1e15  # a time that can be subtracted from, as infinity cannot
TICKS_PER_WAY = 7


class Finish(NamedTuple):
    lateness: float
    time: float
    resting: float  # the length of the breaks taken


@inline
def _earliest_departure(data: Data, scratch: Scratch) -> float:
    return max(data.shift_opens, scratch.first_release)


@jit
def earliest_finish(data: Data, scratch: Scratch, visits: Ints) -> Finish:
    """It notes the clock at the start of each leg."""
    breaks = data.breaks
    ways = ways_at(data, scratch, scratch.ways, 0)
    earliest = _earliest_departure(data, scratch)
    for skipped in range(len(ways)):
        departure = max(earliest, breaks.skipped_from[skipped])
        possible = departure == earliest or (departure < math.inf and not data.fixed_start)
        ways[skipped] = Way(0.0, departure) if possible else no_way()
    for leg in range(len(visits) + 1):
        stage = scratch.stages[leg]
        copy_ways(ways_at(data, scratch, scratch.noted_ways, leg), ways)
        drive_on(breaks, ways, stage.driving, forbidden_by(breaks, load_on(scratch, leg)))
        if leg < len(visits):
            serve_on(data.windows, ways, visits[leg], stage.release, stage.length)
    best = no_way()
    resting = 0.0
    rested = 0.0
    for taken in range(len(ways)):
        way = ways[taken]
        if way.time <= breaks.enough_until[taken] + data.windows.tolerance and is_earlier(way, best):
            best = way
            resting = rested
        rested += breaks.lengths[taken] if taken < len(breaks.lengths) else 0.0
    scratch.effort += TICKS_PER_WAY * len(ways) * (len(visits) + 1)
    return Finish(best.lateness + max(best.time - data.shift_closes, 0.0), best.time, resting)


@jit
def latest_departure(data: Data, scratch: Scratch, visits: Ints, end: float) -> float:
    """For a route that is to be over by `end`. It notes the clock at the end of each leg."""
    breaks = data.breaks
    ways = ways_at(data, scratch, scratch.ways, 0)
    for taken in range(len(ways)):
        due = min(min(end, NEVER), breaks.enough_until[taken])
        ways[taken] = Way(0.0, due) if due > -math.inf else no_way()
    for leg in range(len(visits), -1, -1):
        stage = scratch.stages[leg]
        if leg < len(visits):
            serve_back(data.windows, ways, visits[leg], stage.release, stage.length)
        copy_ways(ways_at(data, scratch, scratch.noted_ways, leg), ways)
        drive_back(breaks, ways, stage.driving, forbidden_by(breaks, load_on(scratch, leg)))
    departure = _earliest_departure(data, scratch)
    for skipped in range(len(ways)):
        way = ways[skipped]
        is_late_enough = way.time + data.windows.tolerance >= breaks.skipped_from[skipped]
        if way.lateness == 0 and is_late_enough and not data.fixed_start:
            departure = max(departure, way.time)
    scratch.effort += TICKS_PER_WAY * len(ways) * (len(visits) + 1)
    return departure
