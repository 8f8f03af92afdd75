"""Where a customer fits best. The local searches and the recreate step share this."""

import math

from spr.jit.callbacks import call_with_ints
from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, data_in_slot, distance, neighbours_of
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.routes import (
    UNROUTED,
    InsertionBound,
    Routes,
    append,
    legs_of,
    size_of,
    visits_of,
)
from spr.kernel.segments import widened
from spr.moves.day_estimates import exact_rise
from spr.moves.day_insertion import better_place_in
from spr.moves.place import NOWHERE, Place, at_price, in_gap, nowhere
from spr.moves.shortest_gap import LONG_ROUTE, shortest_gap, shortest_gap_beside_neighbours
from spr.problems.balance import DURATION
from spr.problems.previews import (
    NewLegs,
    customers_with,
    least_totals_with,
    new_legs,
    timely_gaps,
    totals_with,
)
from spr.problems.pricing import Aim, price, price_floor, quick_price
from spr.problems.verdicts import judge, judging_ticks

# Only the routes of so many neighbours are tried, so that a step's cost does not grow with the instance.
NEIGHBOURS_TRIED = 12
ESTIMATE_TOLERANCE = 0.5  # in small changes of cost


@jit
def _best_of_promising_gaps(
    data: Data, routes: Routes, aim: Aim, customer: int, skip: int, bound: InsertionBound, best: Place
) -> Place:
    """With time windows, pickups or a user's rule, the shortest gap need not be the best."""
    route = bound.route
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    lateness_affordable = (best.price - bound.least_rise) / aim.penalties.time + data.lateness_allowed
    gaps = timely_gaps(data, routes, route, customer, routes.totals[route].lateness + lateness_affordable)
    onward = 0.0
    for gap in range(gaps.first, gaps.stop):
        inward = onward if data.symmetric and gap > gaps.first else distance(data, visits[gap], customer)
        onward = distance(data, customer, visits[gap + 1])
        added = inward + onward - legs[gap]
        if bound.least_rise + data.distance_rate * added >= best.price or gap == skip:
            continue
        totals = totals_with(data, routes, route, gap, customer, NewLegs(inward, onward, added))
        rise = quick_price(data, aim, totals) - bound.price_now
        routes.effort += 16
        if data.own_rule.address and rise < best.price:
            routes.effort += 20 + judging_ticks(data, len(legs))
            if (
                not call_with_ints(data.own_rule, customers_with(routes, route, gap, customer), data.vehicle)
                > 0
            ):
                rise += aim.penalties.rule
        if rise < best.price:
            best = in_gap(route, gap, rise)
    routes.effort += 25 + len(legs) + 2 * (gaps.stop - gaps.first)
    return best


@jit
def _best_of_all_gaps(
    data: Data, routes: Routes, aim: Aim, customer: int, skip: int, bound: InsertionBound, best: Place
) -> Place:
    """Under a user's own cost, workload or excess, nothing is known of a gap until it is tried."""
    route = bound.route
    customers = customers_with(routes, route, 0, customer)
    for gap in range(len(customers)):
        if gap:
            customers[gap - 1] = customers[gap]
            customers[gap] = customer
        totals = totals_with(data, routes, route, gap, customer, new_legs(data, routes, route, gap, customer))
        rise = price(data, aim, totals, judge(data, totals, customers)) - bound.price_now
        if rise < best.price and gap != skip:
            best = in_gap(route, gap, rise)
    routes.effort += 25 + len(customers) * (10 + judging_ticks(data, len(customers)))
    return best


@inline
def _bound(data: Data, routes: Routes, aim: Aim, route: int, customer: int) -> InsertionBound:
    data = data_in_slot(data, route)
    totals = routes.totals[route]
    price_now = price(data, aim, totals, routes.verdicts[route])
    least_rise = -math.inf
    if data.monotone:
        least_rise = price_floor(data, aim, least_totals_with(data, routes, route, customer)) - price_now
    routes.effort += 20 if WITH_FLEET else 10
    return InsertionBound(route, price_now, least_rise if 0 < totals.stops < data.most_stops else math.inf)


@inline
def _better_gap(
    data: Data, routes: Routes, aim: Aim, customer: int, skip: Place, bound: InsertionBound, best: Place
) -> Place:
    if not bound.least_rise < best.price:
        return best
    route = bound.route
    data = data_in_slot(data, route)
    skipped_gap = skip.gap if route == skip.route else NOWHERE
    if data.timed or data.n_route_functions or (WITH_FLEET and data.loading_matters):
        if data.monotone:
            return _best_of_promising_gaps(data, routes, aim, customer, skipped_gap, bound, best)
        return _best_of_all_gaps(data, routes, aim, customer, skipped_gap, bound, best)
    shortest = nowhere()
    if size_of(routes, route) > LONG_ROUTE and skipped_gap == NOWHERE and not aim.tries_all_gaps:
        shortest = shortest_gap_beside_neighbours(data, routes, route, customer, best.price)
    if shortest.route == NOWHERE:
        shortest = shortest_gap(data, routes, route, customer, skipped_gap)
    totals = widened(data, routes.totals[route], customer, shortest.price)
    rise = quick_price(data, aim, totals) - bound.price_now
    return in_gap(route, shortest.gap, rise) if rise < best.price else best


@inline
def _routes_to_try(data: Data, routes: Routes, customer: int, extra: int) -> Ints:
    """Each route once, the nearest first. No branch depends on a route, since none could be predicted."""
    neighbours = neighbours_of(data, customer)
    listed = routes.candidates
    first_listed = routes.first_listed
    near = min(NEIGHBOURS_TRIED, len(neighbours))
    for index in range(near):
        listed[index] = routes.route_of[neighbours[index]]
    if WITH_DAY and data.shipments.delivery_of[customer]:
        for index in range(near):
            listed[near + index] = routes.route_of[
                neighbours_of(data, data.shipments.delivery_of[customer])[index]
            ]
        near *= 2
    last = append(listed, near, routes.touched[0 : routes.n_touched])
    listed[last] = extra
    for index in range(last, -1, -1):
        first_listed[listed[index] - UNROUTED] = index
    first_listed[0] = -1  # so that UNROUTED is never kept
    kept = 0
    for index in range(last + 1):
        route = listed[index]
        listed[kept] = route
        kept += 1 if first_listed[route - UNROUTED] == index else 0
    return listed[0:kept]


@inline
def _may_mislead(data: Data, aim: Aim) -> bool:
    """Whether an estimate on a day can be far out. `data` is that of the route's vehicle."""
    minds_duration = (
        data.max_duration < math.inf or data.time_rate or (data.workload == DURATION and aim.band.pull)
    )
    limited = min(data.mileage.max_distance, data.mileage.max_driving) < math.inf
    has_rarer_rules = len(data.setups.times) + len(data.breaks.max_loads) + data.own_rule.address > 0
    mixed = data.trips.most_reloads and (data.shipments.count or data.needs_clock)
    return data.monotone and bool(
        (data.needs_clock and minds_duration) or limited or has_rarer_rules or mixed
    )


@jit
def _cheapest_on_a_day(
    data: Data, routes: Routes, aim: Aim, order: int, skip: Place, among: Ints, price_to_beat: float
) -> Place:
    """Estimates choose the place. Only if it then proves dearer is each promising one worked out in full."""
    best = in_gap(NOWHERE, 0, price_to_beat)
    for index in range(len(among)):
        best = better_place_in(data, routes, aim, among[index], order, skip, False, best)
    if best.route == NOWHERE or not _may_mislead(data_in_slot(data, best.route), aim):
        return best
    rise = exact_rise(data_in_slot(data, best.route), routes, aim, best, order)
    estimate = best.price
    best = at_price(best, rise) if rise < price_to_beat else in_gap(NOWHERE, 0, price_to_beat)
    if rise > estimate + ESTIMATE_TOLERANCE * data.cost_scale:
        for index in range(len(among)):
            best = better_place_in(data, routes, aim, among[index], order, skip, True, best)
    return best


@jit
def cheapest_place(
    data: Data, routes: Routes, aim: Aim, customer: int, skip: Place, extra: int, price_to_beat: float
) -> Place:
    """The best place but `skip` in the routes near the customer, those changed lately, and any `extra`."""
    near = _routes_to_try(data, routes, customer, extra)
    if WITH_DAY:
        return _cheapest_on_a_day(data, routes, aim, customer, skip, near, price_to_beat)
    for index in range(len(near)):  # all before the first branch, so that the processor overlaps them
        routes.bounds[index] = _bound(data, routes, aim, near[index], customer)
    best = in_gap(NOWHERE, 0, price_to_beat)
    for index in range(len(near)):
        best = _better_gap(data, routes, aim, customer, skip, routes.bounds[index], best)
    routes.effort += 40
    return best


@jit
def cheapest_place_anywhere(data: Data, routes: Routes, aim: Aim, customer: int, avoiding: int) -> Place:
    if WITH_DAY:
        size = 0
        for rank in range(routes.count):
            routes.candidates[size] = routes.order[rank]
            size += 1 if routes.order[rank] != avoiding else 0
        return _cheapest_on_a_day(data, routes, aim, customer, nowhere(), routes.candidates[0:size], math.inf)
    best = nowhere()
    for rank in range(routes.count):
        route = routes.order[rank]
        if route != avoiding:
            bound = _bound(data, routes, aim, route, customer)
            best = _better_gap(data, routes, aim, customer, nowhere(), bound, best)
    return best
