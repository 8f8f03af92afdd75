"""Pieces of a route, summed up so that two can be joined in constant time (Vidal and others, 2013)."""

from typing import NamedTuple

from spr.jit.decorators import inline
from spr.kernel.data import Data, distance, travel_time
from spr.kernel.editions import WITH_FLEET


class Segment(NamedTuple):
    first: int
    last: int
    stops: int  # with any reloads
    distance: float
    load: float
    duration: float  # travel, service and waiting, at the best time to start
    lateness: float  # how far the clock must be turned back to keep every window
    earliest: float  # the best times to start lie between these two
    latest: float
    # Only with a fleet
    misfits: float  # stops that the vehicle may not serve, or that lack the other end of their shipment
    overload: float  # where `data.loading_matters`. It takes the whole route, so `join` leaves it at 0.


@inline
def visit(data: Data, node: int) -> Segment:
    earliest = data.opens[node]
    latest = data.closes[node]
    if WITH_FLEET and node == 0:
        earliest = data.shift_opens
        latest = data.shift_closes
    return Segment(
        first=node,
        last=node,
        stops=1 if node else 0,
        distance=0.0,
        load=data.demand[node],
        duration=data.service[node],
        lateness=0.0,
        earliest=earliest,
        latest=latest,
        misfits=float(data.misfits[node]) if WITH_FLEET else 0.0,
        overload=0.0,
    )


@inline
def timed_visit(data: Data, node: int, release: float, length: float) -> Segment:
    """A visit of this length that starts no earlier than `release`."""
    usual = visit(data, node)
    return _with_times(usual, length, max(usual.earliest, release), usual.latest)


@inline
def setting_out(data: Data, release: float) -> Segment:
    """The start of a route whose first trip's orders are ready at `release`."""
    earliest = max(data.shift_opens, release)
    latest = earliest if data.fixed_start else max(data.shift_closes, earliest)
    return _with_times(visit(data, 0), 0.0, earliest, latest)


@inline
def _with_times(one: Segment, length: float, earliest: float, latest: float) -> Segment:
    return Segment(
        first=one.first,
        last=one.last,
        stops=one.stops,
        distance=0.0,
        load=one.load,
        duration=length,
        lateness=max(earliest - latest, 0.0),
        earliest=min(earliest, latest),
        latest=latest,
        misfits=one.misfits,
        overload=0.0,
    )


@inline
def earliest_end(head: Segment) -> float:
    return head.earliest + head.duration - head.lateness


@inline
def join(data: Data, head: Segment, tail: Segment) -> Segment:
    return join_over(data, head, distance(data, head.last, tail.first), tail)


@inline
def join_over(data: Data, head: Segment, leg: float, tail: Segment) -> Segment:
    """Where the distance between the two is known."""
    return _joined(data, head, leg, tail, data.timed)


@inline
def join_untimed(data: Data, head: Segment, leg: float, tail: Segment) -> Segment:
    """As if there were no windows."""
    return _joined(data, head, leg, tail, False)


@inline
def _joined(data: Data, head: Segment, leg: float, tail: Segment, timed: bool) -> Segment:
    time = travel_time(data, head.last, tail.first, leg)
    lateness = 0.0
    earliest, latest = head.earliest, head.latest
    if timed:
        reach = head.duration - head.lateness + time
        wait = max(tail.earliest - reach - head.latest, 0.0)
        late = max(head.earliest + reach - tail.latest, 0.0)
        time += wait
        lateness = head.lateness + tail.lateness + late
        earliest = max(tail.earliest - reach, head.earliest) - wait
        latest = min(tail.latest - reach, head.latest) + late
    return Segment(
        first=head.first,
        last=tail.last,
        stops=head.stops + tail.stops,
        distance=head.distance + leg + tail.distance,
        load=head.load + tail.load,
        duration=head.duration + time + tail.duration,
        lateness=lateness,
        earliest=earliest,
        latest=latest,
        misfits=head.misfits + tail.misfits if WITH_FLEET else 0.0,
        overload=0.0,
    )


@inline
def widened(data: Data, route: Segment, customer: int, added: float) -> Segment:
    """A whole route with one more customer and `added` distance. If `data.timed`, its time stays as it was."""
    time = 0.0 if data.timed else added * data.pace + data.service[customer]
    return Segment(
        first=0,
        last=0,
        stops=route.stops + 1,
        distance=route.distance + added,
        load=route.load + data.demand[customer],
        duration=route.duration + time,
        lateness=route.lateness,
        earliest=route.earliest,
        latest=route.latest,
        misfits=route.misfits + data.misfits[customer] if WITH_FLEET else 0.0,
        overload=0.0,
    )


@inline
def with_overload(route: Segment, overload: float) -> Segment:
    return Segment(
        first=route.first,
        last=route.last,
        stops=route.stops,
        distance=route.distance,
        load=route.load,
        duration=route.duration,
        lateness=route.lateness,
        earliest=route.earliest,
        latest=route.latest,
        misfits=route.misfits,
        overload=overload,
    )
