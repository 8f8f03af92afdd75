"""What a place for an order would add to a route's price on a day, from the notes along the route.

An estimate is exact where each stop has one window and no setup, and vehicles take no breaks. Whatever it says,
a route that has changed is worked out in full. `data` is that of the route's vehicle.
"""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.breaks import copy_ways, drive_on, forbidden_by, lateness_between, serve_on
from spr.kernel.data import Data, distance, travel_time
from spr.kernel.day_notes import charge_scratch, note_clock
from spr.kernel.loads import excess
from spr.kernel.routes import Routes, leg_row, legs_of, visits_of
from spr.kernel.scratch import ways_at
from spr.kernel.segments import Segment, join_over, setting_out, timed_visit
from spr.kernel.setups import added_setup, setup_time
from spr.kernel.shipments import delivery_of
from spr.kernel.trips import is_reload, release_of
from spr.kernel.whole_route import whole_route
from spr.moves.place import Place, visits_with
from spr.problems.balance import DISTANCE, DURATION, LOAD, STOPS
from spr.problems.band import strain
from spr.problems.pricing import Aim, price
from spr.problems.verdicts import judge, judging_ticks


@jit
def rise_with_visits(data: Data, routes: Routes, aim: Aim, route: int, visits: Ints) -> float:
    """In the route's price, were it these visits."""
    totals = whole_route(data, routes.scratch, visits)
    routes.effort += 20 + judging_ticks(data, len(visits))
    charge_scratch(routes)
    before = price(data, aim, routes.totals[route], routes.verdicts[route])
    return price(data, aim, totals, judge(data, totals, visits)) - before


@inline
def exact_rise(data: Data, routes: Routes, aim: Aim, place: Place, order: int) -> float:
    return rise_with_visits(data, routes, aim, place.route, visits_with(data, routes, place, order))


@inline
def new_visit(data: Data, before: int, customer: int, after: int) -> Segment:
    return timed_visit(
        data, customer, 0.0, data.service[customer] + added_setup(data.setups, before, customer, after)
    )


@inline
def old_visit(data: Data, routes: Routes, route: int, position: int) -> Segment:
    """The route's visit with this index, as it is now."""
    visits = visits_of(routes, route)
    node = visits[position]
    release = (
        routes.notes.releases[leg_row(data, routes, route, position)] if is_reload(data.trips, node) else 0.0
    )
    return timed_visit(
        data, node, release, setup_time(data.setups, visits[position - 1], node) + data.service[node]
    )


@inline
def head_for(data: Data, routes: Routes, route: int, gap: int, order: int) -> Segment:
    """The route up to this gap. The order may hold up the start of its trip."""
    row = leg_row(data, routes, route, gap)
    release = release_of(data.trips, order)
    if release <= routes.notes.releases[row]:
        return routes.heads[row]
    return _head_held_up(data, routes, route, gap, release)


@jit
def _head_held_up(data: Data, routes: Routes, route: int, gap: int, release: float) -> Segment:
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    start = gap
    while start and not is_reload(data.trips, visits[start]):
        start -= 1
    head = setting_out(data, release)
    if start:
        reload = timed_visit(data, visits[start], release, data.service[visits[start]])
        head = join_over(data, routes.heads[leg_row(data, routes, route, start - 1)], legs[start - 1], reload)
    for position in range(start + 1, gap + 1):
        head = join_over(data, head, legs[position - 1], old_visit(data, routes, route, position))
    routes.effort += 10 + 7 * (gap - start)
    return head


@inline
def carry_over(data: Data, routes: Routes, row: int, is_first: bool) -> None:
    """Keep in the scratch the greatest load on the legs that a shipment rides along."""
    peaks = routes.scratch.peaks
    for quantity in range(len(peaks)):
        load = routes.notes.on_legs[row * len(peaks) + quantity]
        peaks[quantity] = load if is_first else max(peaks[quantity], load)


@inline
def overload_by_shipment(data: Data, routes: Routes, row: int, pickup: int) -> float:
    """What it adds, after `carry_over`. `row` is that of the leg that has the pickup."""
    loads = data.loads
    added = 0.0
    for quantity in range(loads.quantities):
        cell = row * loads.quantities + quantity
        peak = max(routes.peaks.up_to[cell], routes.peaks.onward[cell])
        with_it = (
            routes.scratch.peaks[quantity] + data.shipments.changes[pickup * loads.quantities + quantity]
        )
        added += excess(loads, quantity, max(with_it, peak)) - excess(loads, quantity, peak)
    return added


@inline
def _added_workload(data: Data, before: Segment, after: Segment, stops: int, service: float) -> float:
    if data.workload == DURATION:
        return after.duration - before.duration
    if data.workload == STOPS:
        return float(stops)
    if data.workload == LOAD:
        return after.load - before.load
    added = after.distance - before.distance
    return added * data.mileage.per_distance if data.workload == DISTANCE else added * data.pace + service


@inline
def _added_excess(amount: float, added: float, limit: float) -> float:
    return max(amount + added - limit, 0.0) - max(amount - limit, 0.0)


@jit
def estimated_rise(data: Data, routes: Routes, aim: Aim, route: int, order: int, outline: Segment) -> float:
    """For the route's outline with the order in it. Its overload is not part of this."""
    now = routes.totals[route]
    before = routes.notes.outlines[route]
    delivery = delivery_of(data.shipments, order)
    distance_added = outline.distance - before.distance
    duration_added = outline.duration - before.duration
    service = data.service[order] + (data.service[delivery] if delivery else 0.0)
    overtime = outline.lateness - before.lateness
    overtime += _added_excess(now.duration, duration_added, data.max_duration)
    overtime += data.pace * _added_excess(now.distance, distance_added, data.max_distance)
    overtime += data.pace * _added_excess(0.0, distance_added, routes.notes.spare_distances[route])
    workload_added = data.per_share * _added_workload(data, before, outline, 2 if delivery else 1, service)
    workload = routes.verdicts[route].workload
    rise = data.distance_rate * distance_added + data.time_rate * duration_added + data.service_rate * service
    rise += strain(aim.band, workload + workload_added) - strain(aim.band, workload)
    if abs(overtime) > data.lateness_allowed:  # a hard penalty would make much of a rounding error
        rise += aim.penalties.time * overtime
    routes.effort += 25
    return rise


@inline
def _drive_to(data: Data, routes: Routes, origin: int, destination: int, row: int) -> None:
    scratch = routes.scratch
    width = data.loads.quantities
    forbidden = forbidden_by(data.breaks, routes.notes.on_legs[row * width : (row + 1) * width])
    driving = travel_time(data, origin, destination, distance(data, origin, destination))
    drive_on(data.breaks, ways_at(data, scratch, scratch.ways, 0), driving, forbidden)


@jit
def _go_and_serve(data: Data, routes: Routes, origin: int, stop: Segment, row: int) -> None:
    _drive_to(data, routes, origin, stop.first, row)
    ways = ways_at(data, routes.scratch, routes.scratch.ways, 0)
    serve_on(data.windows, ways, stop.first, stop.earliest, stop.duration)
    routes.effort += 12 * len(ways)


@jit
def lateness_by_clock(data: Data, routes: Routes, place: Place, order: int) -> float:
    """Of the whole route, with its breaks and all windows. The place has no reload."""
    route = place.route
    if not routes.notes.clock_is_noted[route]:
        note_clock(data, routes, route)
    scratch = routes.scratch
    visits = visits_of(routes, route)
    row = leg_row(data, routes, route, place.gap)
    ways = ways_at(data, scratch, scratch.ways, 0)
    copy_ways(ways, ways_at(data, scratch, routes.notes.leaving, row))
    last = order
    _go_and_serve(
        data, routes, visits[place.gap], new_visit(data, visits[place.gap], order, visits[place.gap + 1]), row
    )
    for position in range(place.gap + 1, place.second_gap + 1):
        _go_and_serve(data, routes, last, old_visit(data, routes, route, position), row)
        last = visits[position]
        row = leg_row(data, routes, route, position)
    after = visits[place.second_gap + 1]
    delivery = delivery_of(data.shipments, order)
    if delivery:
        _go_and_serve(data, routes, last, new_visit(data, last, delivery, after), row)
        last = delivery
    _drive_to(data, routes, last, after, row)
    return lateness_between(ways, ways_at(data, scratch, routes.notes.due, row))
