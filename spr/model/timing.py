"""When a route with breaks, several windows or release times reaches each visit.

It ends as early as it can, and sets out as late as that allows. The breaks keep their order, and every way to
place them is tried: for each number of breaks taken so far, only the earliest way matters.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spr.model.breaks import Rest
from spr.model.tolerance import exceeds
from spr.model.windows import Windows, earliest_start, lateness, latest_start


class Leg(NamedTuple):
    """A drive, and the visit that it leads to."""

    driving: float
    windows: Windows
    length: float  # of the visit
    too_loaded: frozenset[int]  # the breaks that the load aboard forbids


class TakenBreak(NamedTuple):
    number: int  # among the driver's breaks
    leg: int  # it comes before the visit with this index
    arrival: float  # when the vehicle stops for it
    start: float
    end: float
    driven: float  # the time that it has driven of that leg by then


class Timing(NamedTuple):
    departure: float
    arrivals: tuple[float, ...]  # at each visit, then at the end of the route
    starts: tuple[float, ...]
    breaks: tuple[TakenBreak, ...]


class _Way(NamedTuple):
    """One way to get this far. The lesser is the better."""

    late: float
    time: float
    departure: float
    arrivals: tuple[float, ...]
    starts: tuple[float, ...]
    breaks: tuple[TakenBreak, ...]


def timing(legs: Sequence[Leg], rests: Sequence[Rest], earliest: float, put_off: bool) -> Timing:
    """`legs` ends with the one to the end of the route. Unless `put_off`, it sets out at `earliest`."""
    departures = _skipping_first(rests, earliest)
    if not put_off:
        departures = {taken: time for taken, time in departures.items() if time == earliest}
    way = _earliest_way(legs, rests, departures)
    if put_off and not way.late:
        latest = _latest_departure(legs, rests, way.time)
        if latest > way.departure:
            skipping = _skipping_first(rests, latest)
            departures = {taken: latest for taken, time in skipping.items() if not exceeds(time, latest)}
            way = min(_earliest_way(legs, rests, departures), way, key=lambda each: each.late)
    return Timing(way.departure, way.arrivals, way.starts[:-1], way.breaks)


def _skipping_first(rests: Sequence[Rest], time: float) -> dict[int, float]:
    """For each number of the first breaks that a route can do without, the earliest that it may then set out."""
    departures = {0: time}
    for number, rest in enumerate(rests, 1):
        time = max(time, rest.windows[-1][1])
        if rest.always or time == math.inf:
            break
        departures[number] = time
    return departures


def _may_end(rests: Sequence[Rest], taken: int, end: float) -> bool:
    return not any(rest.always or exceeds(end, rest.windows[0][0]) for rest in rests[taken:])


def _earliest_way(legs: Sequence[Leg], rests: Sequence[Rest], departures: dict[int, float]) -> _Way:
    ways = {taken: _Way(0.0, time, time, (), (), ()) for taken, time in departures.items()}
    for index, leg in enumerate(legs):
        onward: dict[int, _Way] = {}
        for before, way in ways.items():
            for taken, late, arrival, breaks in _drives(way, before, index, leg, rests):
                start = earliest_start(leg.windows, arrival)
                merit = (late + lateness(leg.windows, start), start + leg.length)
                if taken not in onward or merit < onward[taken][:2]:
                    times = (*way.arrivals, arrival), (*way.starts, start)
                    onward[taken] = _Way(*merit, way.departure, *times, breaks)
        ways = onward
    ending = [way for taken, way in ways.items() if _may_end(rests, taken, way.time)]
    return min(ending, key=lambda way: (way.late, way.time, len(way.breaks)))


def _drives(
    way: _Way, taken: int, index: int, leg: Leg, rests: Sequence[Rest]
) -> Iterator[tuple[int, float, float, tuple[TakenBreak, ...]]]:
    """With no break on the leg, with the next, with the next two and so on: how many are taken, and the arrival."""
    late = way.late
    time = way.time
    breaks = way.breaks
    to_drive = leg.driving
    yield taken, late, time + to_drive, breaks
    for number in range(taken, len(rests)):
        rest = rests[number]
        start = earliest_start(rest.windows, time)
        late += lateness(rest.windows, start) + (1.0 if number in leg.too_loaded else 0.0)
        driven = min(to_drive, start - time)
        to_drive -= driven
        end = start + rest.length
        breaks += (TakenBreak(number, index, time + driven, start, end, leg.driving - to_drive),)
        time = end
        yield number + 1, late, time + to_drive, breaks


def _latest_departure(legs: Sequence[Leg], rests: Sequence[Rest], end: float) -> float:
    """The same search backwards from the route's end."""
    counts = range(len(rests) + 1)
    leaving = [end if _may_end(rests, taken, end) else -math.inf for taken in counts]
    for leg in reversed(legs):
        arrivals = [latest_start(leg.windows, time - leg.length) for time in leaving]
        leaving = [time - leg.driving for time in arrivals]
        for taken in counts:
            time = arrivals[taken]
            to_drive = leg.driving
            for number in reversed(range(taken)):
                rest = rests[number]
                start = latest_start(rest.windows, time - rest.length)
                if start == -math.inf or number in leg.too_loaded:
                    break
                to_drive -= min(to_drive, time - rest.length - start)
                time = start
                leaving[number] = max(leaving[number], time - to_drive)
    skipping = _skipping_first(rests, 0.0).items()
    possible = [(leaving[taken], time) for taken, time in skipping if leaving[taken] >= 0]
    return max((latest for latest, earliest in possible if not exceeds(earliest, latest)), default=0.0)
