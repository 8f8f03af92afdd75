"""The totals of a whole route, from its visits.

On a day, a route is worked out in two steps. Its outline joins segments, so it knows only the span of each
stop's windows, and no breaks. Completing it adds what no segment can hold.
"""

import math

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.backhauls import disorder_of
from spr.kernel.clock import earliest_finish, latest_departure
from spr.kernel.data import Data, distance, travel_time, true_distance
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.loads import overload_of
from spr.kernel.scratch import Scratch, Stage
from spr.kernel.segments import Segment, join, join_over, setting_out, timed_visit, visit, with_overload
from spr.kernel.setups import setup_time
from spr.kernel.shipments import stray_ends
from spr.kernel.trips import count_reloads, has_empty_trip, is_reload, note_loads, release_of_trip


@jit
def whole_route(data: Data, scratch: Scratch, visits: Ints) -> Segment:
    if WITH_DAY:
        return completed(data, scratch, visits, outline_of(data, scratch, visits))
    route = visit(data, 0)
    for position in range(len(visits)):
        route = join(data, route, visit(data, visits[position]))
    route = join(data, route, visit(data, 0))
    if WITH_FLEET and data.loading_matters:
        return with_overload(route, overload_of(data.loads, visits) + disorder_of(data.backhauls, visits))
    return route


@jit
def note_stages(data: Data, scratch: Scratch, visits: Ints) -> None:
    trips = data.trips
    scratch.first_release = release_of_trip(trips, visits, 0)
    previous = 0
    for position in range(len(visits) + 1):
        node = visits[position] if position < len(visits) else 0
        leg = distance(data, previous, node)
        scratch.stages[position] = Stage(
            leg=leg,
            driving=travel_time(data, previous, node, leg),
            length=setup_time(data.setups, previous, node) + data.service[node],
            release=release_of_trip(trips, visits, position + 1) if is_reload(trips, node) else 0.0,
        )
        previous = node
    scratch.effort += 20 + 4 * len(visits)


@inline
def staged_visit(data: Data, scratch: Scratch, visits: Ints, position: int) -> Segment:
    """After the last customer, it is the route's end."""
    stage = scratch.stages[position]
    return timed_visit(data, visits[position] if position < len(visits) else 0, stage.release, stage.length)


@jit
def outline_of(data: Data, scratch: Scratch, visits: Ints) -> Segment:
    """It leaves the route's stages in the scratch."""
    note_stages(data, scratch, visits)
    route = setting_out(data, scratch.first_release)
    for position in range(len(visits) + 1):
        route = join_over(
            data, route, scratch.stages[position].leg, staged_visit(data, scratch, visits, position)
        )
    scratch.effort += 5 * len(visits)
    return route


@jit
def completed(data: Data, scratch: Scratch, visits: Ints, outline: Segment) -> Segment:
    """The route's stages must be in the scratch, and its loads are left there."""
    overload = note_loads(data.trips, data.loads, data.shipments.changes, visits, scratch.on_legs)
    if len(data.backhauls.is_pickup):
        overload += disorder_of(data.backhauls, visits)
    if data.mileage.max_stops < len(visits):
        stops = len(visits) - count_reloads(data.trips, visits)
        overload += max(stops - data.mileage.max_stops, 0.0) * data.mean_load
    misfits = outline.misfits + (1.0 if has_empty_trip(data.trips, visits) else 0.0)
    if data.shipments.count:
        misfits += stray_ends(data.shipments, visits, scratch.aboard)
    duration = outline.duration
    lateness = outline.lateness
    if data.needs_clock and len(visits):
        finish = earliest_finish(data, scratch, visits)
        lateness = finish.lateness
        duration += finish.resting
        if lateness <= data.lateness_allowed:
            duration = finish.time - latest_departure(data, scratch, visits, finish.time)
    scratch.effort += 20 + (2 + 3 * data.loads.quantities) * len(visits)
    return Segment(
        first=0,
        last=0,
        stops=len(visits),
        distance=outline.distance,
        load=outline.load,
        duration=duration,
        lateness=lateness + _excess_mileage(data, scratch, visits),
        earliest=outline.earliest,
        latest=outline.latest,
        misfits=misfits,
        overload=overload,
    )


@inline
def _excess_mileage(data: Data, scratch: Scratch, visits: Ints) -> float:
    """As time. It also notes how much the route has to spare."""
    limits = data.mileage
    spare_driving = limits.max_driving
    spare_distance = limits.max_distance
    if spare_driving < math.inf:
        for position in range(len(visits) + 1):
            spare_driving -= scratch.stages[position].driving
    if spare_distance < math.inf:
        spare_distance = (spare_distance - true_distance_of(data, visits)) / limits.per_distance
    scratch.spare_distance = min(spare_driving / data.pace, spare_distance)
    excess = max(-spare_driving, 0.0) + max(-spare_distance, 0.0) * data.pace
    return excess + data.lateness_allowed if excess else 0.0  # the limits have their own tolerance


@jit
def true_distance_of(data: Data, visits: Ints) -> float:
    total = 0.0
    previous = 0
    for position in range(len(visits)):
        total += true_distance(data, previous, visits[position])
        previous = visits[position]
    return total + true_distance(data, previous, 0)


@jit
def driving_of(data: Data, visits: Ints) -> float:
    total = 0.0
    previous = 0
    for position in range(len(visits) + 1):
        node = visits[position] if position < len(visits) else 0
        total += travel_time(data, previous, node, distance(data, previous, node))
        previous = node
    return total


@jit
def service_of(data: Data, visits: Ints) -> float:
    """With setup and loading."""
    total = 0.0
    previous = 0
    for position in range(len(visits)):
        total += setup_time(data.setups, previous, visits[position]) + data.service[visits[position]]
        previous = visits[position]
    return total
