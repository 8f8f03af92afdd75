"""Where a customer fits best. The local searches and the recreate step share this."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, distance, is_plane, neighbours_of, plane_distance
from spr.kernel.routes import UNROUTED, Quote, Routes, append, customers_of, legs_of, size_of, visits_of
from spr.kernel.segments import join, visit, widened
from spr.problems.pricing import Aim, full_price, price, price_floor
from spr.problems.rules import breaks_rule

NOWHERE = UNROUTED
# Only the routes of so many neighbours are tried, so that a step's cost does not grow with the instance.
NEIGHBOURS_TRIED = 12


class Place(NamedTuple):
    route: int
    gap: int
    price: float  # what the plan's price rises by


@inline
def nowhere() -> Place:
    return Place(NOWHERE, 0, math.inf)


@inline
def _shortest_gap(data: Data, routes: Routes, route: int, customer: int, skip: int) -> Place:
    visits, legs = visits_of(routes, route), legs_of(routes, route)
    inward, best, least = distance(data, 0, customer), NOWHERE, math.inf
    # Most of a run is spent here, so the usual cases have loops of their own, free of branches.
    if skip == NOWHERE and data.symmetric and len(data.distances):
        row = data.distances[customer * data.nodes : (customer + 1) * data.nodes]
        for gap in range(len(legs)):
            onward = row[visits[gap + 1]]
            added, inward = inward + onward - legs[gap], onward
            best, least = gap if added < least else best, min(added, least)
    elif skip == NOWHERE and is_plane(data):
        for gap in range(len(legs)):
            onward = plane_distance(data, customer, visits[gap + 1])
            added, inward = inward + onward - legs[gap], onward
            best, least = gap if added < least else best, min(added, least)
    else:
        for gap in range(len(legs)):
            added = (
                distance(data, visits[gap], customer) + distance(data, customer, visits[gap + 1]) - legs[gap]
            )
            if added < least and gap != skip:
                best, least = gap, added
    routes.effort += 25 + len(legs)
    return Place(route, best, least)


@jit
def _best_gap_in_full(
    data: Data, routes: Routes, aim: Aim, customer: int, skip: Place, quote: Quote, best: Place
) -> Place:
    """Price each gap by itself: with time windows or a user's rule, the shortest need not be the best."""
    route = quote.route
    visits, legs = visits_of(routes, route), legs_of(routes, route)
    for gap in range(len(legs)):
        before, after = visits[gap], visits[gap + 1]
        added = distance(data, before, customer) + distance(data, customer, after) - legs[gap]
        if quote.floor + added >= best.price or (route == skip.route and gap == skip.gap):
            continue
        if data.timed:
            grown = join(data, join(data, routes.heads[before], visit(data, customer)), routes.tails[after])
        else:
            grown = widened(data, routes.totals[route], customer, added)
        rise = price(data, aim, grown) - quote.price
        routes.effort += 12
        if data.rule and rise < best.price:
            customers = customers_of(routes, route)
            routes.draft[append(routes.draft, 0, customers[0:gap])] = customer
            size = append(routes.draft, gap + 1, customers[gap : len(customers)])
            rise += aim.penalties.rule if breaks_rule(data, routes.draft[0:size]) else 0.0
            routes.effort += 80
        if rise < best.price:
            best = Place(route, gap, rise)
    routes.effort += 25 + 3 * len(legs)
    return best


@inline
def _quote(data: Data, routes: Routes, aim: Aim, route: int, customer: int) -> Quote:
    total = routes.totals[route]
    now = full_price(data, aim, total, routes.verdicts[route].faults)
    floor = price_floor(data, aim, widened(data, total, customer, 0.0)) - now
    routes.effort += 10
    return Quote(route, now, floor if 0 < total.stops < data.most_stops else math.inf)


@inline
def _better_gap(
    data: Data, routes: Routes, aim: Aim, customer: int, skip: Place, quote: Quote, best: Place
) -> Place:
    route = quote.route
    if not quote.floor < best.price:
        return best
    if data.timed or data.rule:
        return _best_gap_in_full(data, routes, aim, customer, skip, quote, best)
    shortest = _shortest_gap(data, routes, route, customer, skip.gap if route == skip.route else NOWHERE)
    rise = price(data, aim, widened(data, routes.totals[route], customer, shortest.price)) - quote.price
    return Place(route, shortest.gap, rise) if rise < best.price else best


@jit
def better_place_in(
    data: Data, routes: Routes, aim: Aim, route: int, customer: int, skip: Place, best: Place
) -> Place:
    """The route's best place for the customer other than `skip`, if that beats `best`; else `best`."""
    if size_of(routes, route):
        return _better_gap(
            data, routes, aim, customer, skip, _quote(data, routes, aim, route, customer), best
        )
    alone = join(data, join(data, visit(data, 0), visit(data, customer)), visit(data, 0))
    routes.draft[0] = customer
    routes.effort += 10
    rise = price(data, aim, alone) + (aim.penalties.rule if breaks_rule(data, routes.draft[0:1]) else 0.0)
    return Place(route, 0, rise) if rise < best.price and route != skip.route else best


@inline
def _routes_to_try(data: Data, routes: Routes, customer: int, extra: int) -> Ints:
    """Each route once, the nearest first. No branch depends on a route, since none could be predicted."""
    neighbours, listed, first_listed = neighbours_of(data, customer), routes.candidates, routes.first_listed
    near = min(NEIGHBOURS_TRIED, len(neighbours))
    last = append(listed, near, routes.touched[0 : routes.n_touched])
    listed[last], found = extra, 0
    for index in range(near):
        listed[index] = routes.route_of[neighbours[index]]
    for index in range(last, -1, -1):
        first_listed[listed[index] - UNROUTED] = index
    first_listed[0] = -1
    for index in range(last + 1):
        route = listed[found] = listed[index]
        found += first_listed[route - UNROUTED] == index
    return listed[0:found]


@jit
def cheapest_place(data: Data, routes: Routes, aim: Aim, customer: int, skip: Place, extra: int) -> Place:
    """The best place in the routes near the customer, those changed since the last commit, and any `extra`."""
    best, near = nowhere(), _routes_to_try(data, routes, customer, extra)
    for index in range(len(near)):  # all before the first branch, so that the processor overlaps them
        routes.quotes[index] = _quote(data, routes, aim, near[index], customer)
    for index in range(len(near)):
        best = _better_gap(data, routes, aim, customer, skip, routes.quotes[index], best)
    routes.effort += 40
    return best


@jit
def cheapest_place_anywhere(data: Data, routes: Routes, aim: Aim, customer: int, avoiding: int) -> Place:
    best = nowhere()
    for rank in range(routes.count):
        if routes.order[rank] != avoiding:
            best = better_place_in(data, routes, aim, routes.order[rank], customer, nowhere(), best)
    return best


@inline
def extreme_route(routes: Routes, sign: float) -> int:
    """The route in use with the greatest workload, or with `sign` -1 the least."""
    best = 0
    for rank in range(routes.count):
        if sign * routes.workloads[rank] > sign * routes.workloads[best]:
            best = rank
    return routes.order[best]
