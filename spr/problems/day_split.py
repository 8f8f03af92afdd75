"""What the split adds on a day: it cuts only where no shipment is aboard, and it chooses each route's reloads."""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.backhauls import disorder_of
from spr.kernel.data import Data, data_of_kind, n_kinds
from spr.kernel.loads import overload_before
from spr.kernel.routes import Verdict, append
from spr.kernel.segments import Segment, join, setting_out, timed_visit, visit
from spr.kernel.trips import release_of
from spr.kernel.whole_route import whole_route
from spr.problems.labels import Labels, LastTrip
from spr.problems.rules import is_hopeless, overtime
from spr.problems.verdicts import judge, judging_ticks


@inline
def _is_better(data: Data, one: Segment, other: Segment) -> bool:
    return (overtime(data, one), one.distance) < (overtime(data, other), other.distance)


@jit
def _add_last_trip(data: Data, split: Labels, tour: Ints, start: int, end: int) -> bool:
    """Find the best trip to end at `end`, after the best way to get to its start. Return whether there is one."""
    trips = data.trips
    for index in range(len(split.running_loads)):
        split.running_loads[index] = 0.0
    split.last_trips[end] = LastTrip(-1, 0, 0)
    trip = visit(data, tour[end - 1])
    release = 0.0
    for first in range(end - 1, start - 1, -1):
        if overload_before(data.loads, split.running_loads, tour[first]) > 0:
            break
        if first < end - 1:
            trip = join(data, visit(data, tour[first]), trip)
        release = max(release, release_of(trips, tour[first]))
        split.effort += 40
        if first > start and not 0 <= split.last_trips[first].reloads < trips.most_reloads:
            continue
        if len(data.backhauls.is_pickup) and disorder_of(data.backhauls, tour[first:end]):
            continue
        for depot in range(len(trips.reload_at) if first > start else 1):
            head = setting_out(data, release)
            last_trip = LastTrip(0, first, 0)
            if first > start:
                reload = trips.reload_at[depot]
                head = join(
                    data, split.heads[first], timed_visit(data, reload, release, data.service[reload])
                )
                last_trip = LastTrip(split.last_trips[first].reloads + 1, first, reload)
            head = join(data, head, trip)
            if split.last_trips[end].reloads < 0 or _is_better(data, head, split.heads[end]):
                split.heads[end] = head
                split.last_trips[end] = last_trip
    return split.last_trips[end].reloads >= 0


@jit
def grow_route(data: Data, split: Labels, tour: Ints, start: int, end: int) -> bool:
    """Add the customer before `end` to the route from `start`. Return False if no longer one is worth trying.

    `data` is that of its vehicle.
    """
    if data.trips.most_reloads:
        if split.skipped[end]:
            split.last_trips[end] = LastTrip(-1, 0, 0)
            return end - start < data.most_stops
        if not _add_last_trip(data, split, tour, start, end):
            return len(data.backhauls.is_pickup) > 0 and end - start < data.most_stops
    else:
        head = split.heads[end - 1] if end - 1 > start else setting_out(data, 0.0)
        split.heads[end] = join(data, head, visit(data, tour[end - 1]))
        split.effort += 20
    return not is_hopeless(data, split.heads[end])


@jit
def visits_between(data: Data, split: Labels, tour: Ints, start: int, end: int) -> Ints:
    """Those of the route that has just been grown to `end`."""
    if data.trips.most_reloads == 0 or split.last_trips[end].reloads < 0:
        return tour[start:end]
    size = end - start + split.last_trips[end].reloads
    written_from = size
    while end > start:
        trip = split.last_trips[end]
        written_from -= end - trip.first
        append(split.visits, written_from, tour[trip.first : end])
        if trip.reload:
            written_from -= 1
            split.visits[written_from] = trip.reload
        end = trip.first
    return split.visits[0:size]


@jit
def judge_between(data: Data, split: Labels, tour: Ints, start: int, end: int) -> Verdict:
    visits = visits_between(data, split, tour, start, end)
    totals = whole_route(data, split.scratch, visits)
    split.effort += split.scratch.effort + judging_ticks(data, len(visits))
    split.scratch.effort = 0
    return judge(data, totals, visits)


@jit
def grow_whole_route(data: Data, split: Labels, tour: Ints, start: int, end: int) -> bool:
    for stop in range(start + 1, end + 1):  # noqa: SIM110  # compiled code has no `all`
        if not grow_route(data, split, tour, start, stop):
            return False
    return True


@jit
def _fits_a_vehicle(data: Data, split: Labels, tour: Ints, start: int, end: int) -> bool:
    # Even a tour with no feasible split is cut only between such blocks, and its pieces must fit a row.
    if data.most_stops < len(tour) and end - start > data.most_stops // 2:
        return False
    for kind in range(n_kinds(data)):
        own = data_of_kind(data, kind)
        if (
            grow_whole_route(own, split, tour, start, end)
            and not judge_between(own, split, tour, start, end).faults
        ):
            return True
    return False


@inline
def _put_pickups_first(data: Data, split: Labels, tour: Ints) -> None:
    for position in range(len(tour)):
        split.positions[tour[position]] = position
    for position in range(len(tour)):
        delivery = tour[position]
        pickup = data.shipments.pickup_of[delivery]
        if pickup and split.positions[pickup] > position:
            tour[position] = pickup
            tour[split.positions[pickup]] = delivery
            split.positions[delivery] = split.positions[pickup]
            split.positions[pickup] = position


@inline
def _span_of(data: Data, split: Labels, customer: int) -> int:
    """For a pickup, how far ahead its delivery is. Otherwise 0."""
    delivery = data.shipments.delivery_of[customer]
    return split.positions[delivery] - split.positions[customer] if delivery else 0


@jit
def _tighten(data: Data, split: Labels, tour: Ints, start: int, end: int, longest_span: int) -> None:
    """Bring each delivery that is farther ahead than this right behind its pickup."""
    size = 0
    for position in range(start, end):
        customer = tour[position]
        pickup = data.shipments.pickup_of[customer]
        if not pickup or _span_of(data, split, pickup) <= longest_span:
            split.visits[size] = customer
            size += 1
        if _span_of(data, split, customer) > longest_span:
            split.visits[size] = data.shipments.delivery_of[customer]
            size += 1
    append(tour, start, split.visits[0:size])
    for position in range(start, end):
        split.positions[tour[position]] = position
    split.effort += 8 * size


@jit
def paired_tour(data: Data, split: Labels, given: Ints) -> Ints:
    """The tour as blocks of whole shipments, each of which a vehicle can serve. It notes where they end.

    A tour made of feasible routes stays as it is. In any other, deliveries move up until the blocks fit.
    """
    tour = split.tour[0 : append(split.tour, 0, given)]
    _put_pickups_first(data, split, tour)
    start = 0
    while start < len(tour):
        end = start + 1
        longest_span = 0
        position = start
        while position < end:
            span = _span_of(data, split, tour[position])
            longest_span = max(longest_span, span)
            end = max(end, position + span + 1)
            position += 1
            split.may_cut[position] = 0
        if longest_span > 1 and not _fits_a_vehicle(data, split, tour, start, end):
            _tighten(data, split, tour, start, end, longest_span // 2)
            continue
        split.may_cut[end] = 1
        start = end
    return tour
