"""Pieces of a route, summed up so that two can be joined in constant time (Vidal and others, 2013)."""

from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, distance


class Segment(NamedTuple):
    first: int
    last: int
    stops: int
    distance: float
    load: float
    duration: float  # travel, service and waiting, at the best time to start
    lateness: float  # how far the clock must be turned back to keep every window
    earliest: float  # the best times to start lie between these two
    latest: float


@inline
def visit(data: Data, node: int) -> Segment:
    stops, service = 1 if node else 0, data.service[node]
    return Segment(
        node, node, stops, 0.0, data.demand[node], service, 0.0, data.opens[node], data.closes[node]
    )


@inline
def join(data: Data, head: Segment, tail: Segment) -> Segment:
    leg = distance(data, head.last, tail.first)
    time = data.times[head.last * data.nodes + tail.first] if len(data.times) else leg * data.pace
    lateness, earliest, latest = 0.0, head.earliest, head.latest
    if data.timed:
        reach = head.duration - head.lateness + time
        wait = max(tail.earliest - reach - head.latest, 0.0)
        late = max(head.earliest + reach - tail.latest, 0.0)
        time += wait
        lateness = head.lateness + tail.lateness + late
        earliest = max(tail.earliest - reach, head.earliest) - wait
        latest = min(tail.latest - reach, head.latest) + late
    return Segment(
        head.first,
        tail.last,
        head.stops + tail.stops,
        head.distance + leg + tail.distance,
        head.load + tail.load,
        head.duration + time + tail.duration,
        lateness,
        earliest,
        latest,
    )


@inline
def widened(data: Data, route: Segment, customer: int, added: float) -> Segment:
    """A whole route with one more customer and `added` distance. If `data.timed`, its time stays as it was."""
    time = 0.0 if data.timed else added * data.pace + data.service[customer]
    return Segment(
        0,
        0,
        route.stops + 1,
        route.distance + added,
        route.load + data.demand[customer],
        route.duration + time,
        route.lateness,
        route.earliest,
        route.latest,
    )


@jit
def whole_route(data: Data, customers: Ints) -> Segment:
    route = visit(data, 0)
    for position in range(len(customers)):
        route = join(data, route, visit(data, customers[position]))
    return join(data, route, visit(data, 0))
