"""Brings the orders at one place into one visit, unless a rule prevents it or it would cost more.

A visit is a run of consecutive orders at one place. It is named by its first order.
"""

import math

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, data_in_slot
from spr.kernel.day_notes import charge_scratch
from spr.kernel.routes import UNROUTED, Routes, append, customers_of, position_of, size_of, visits_of
from spr.kernel.whole_route import whole_route
from spr.problems.edits import rewrite
from spr.problems.verdicts import judge, judging_ticks

# Of a route's cost: far less than a detour saves, so that the two cannot undo each other for ever.
ROUNDING_ERROR = 1e-13


@jit
def _visit_from(data: Data, routes: Routes, order: int) -> Ints:
    """The visit that starts with this order; empty if none does."""
    if routes.route_of[order] == UNROUTED:
        return routes.draft[0:0]
    visits = visits_of(routes, routes.route_of[order])
    first = position_of(routes, order)
    routes.effort += 10 + first
    stop = first
    if data.place_of[visits[first - 1]] != data.place_of[order]:
        while data.place_of[visits[stop]] == data.place_of[order]:
            stop += 1
    return visits[first:stop]


@jit
def _draft_route(routes: Routes, route: int, moved: Ints, host: Ints, ahead: bool, size: int) -> int:
    """Write the route to `routes.draft[size:]`, with `moved` ahead of or behind `host`. Return the new size."""
    customers = customers_of(routes, route)
    position = 0
    while position < len(customers):
        if customers[position] == moved[0]:
            position += len(moved)
        elif customers[position] == host[0]:
            size = append(routes.draft, size, moved if ahead else host)
            size = append(routes.draft, size, host if ahead else moved)
            position += len(host)
        else:
            routes.draft[size] = customers[position]
            size += 1
            position += 1
    return size


@jit
def _cost_rise(data: Data, routes: Routes, route: int, customers: Ints) -> float:
    """If the route were these customers; infinite if that is not allowed."""
    if len(customers) > data.most_stops:
        return math.inf
    own = data_in_slot(data, route)
    totals = whole_route(own, routes.scratch, customers)
    verdict = judge(own, totals, customers)
    charge_scratch(routes)
    routes.effort += 20 + 6 * len(customers) + judging_ticks(data, len(customers))
    cost = routes.verdicts[route].cost
    if own.distance_rate == 0:  # else taking out detours, which goes by length, could undo this for ever
        cost -= totals.distance - routes.totals[route].distance
    return math.inf if verdict.faults else verdict.cost - cost - ROUNDING_ERROR * abs(cost)


@inline
def _may_lose_a_route(data: Data, routes: Routes) -> bool:
    """With a place for each vehicle, having to use them all is no reason to visit one twice."""
    return routes.count > data.fewest_routes or data.n_places >= data.fewest_routes


@jit
def _move_visit(data: Data, routes: Routes, moved: Ints, host: Ints) -> bool:
    source = routes.route_of[moved[0]]
    target = routes.route_of[host[0]]
    if len(moved) == size_of(routes, source) and not _may_lose_a_route(data, routes):
        return False
    for side in range(2):
        target_end = _draft_route(routes, target, moved, host, side == 0, 0)
        rise = _cost_rise(data, routes, target, routes.draft[0:target_end])
        source_end = target_end
        if source != target:
            source_end = _draft_route(routes, source, moved, host, side == 0, target_end)
            rise += _cost_rise(data, routes, source, routes.draft[target_end:source_end])
        if rise <= 0:
            rewrite(data, routes, target, routes.draft[0:target_end])
            if source != target:
                rewrite(data, routes, source, routes.draft[target_end:source_end])
            return True
    return False


@jit
def _join_another_visit(data: Data, routes: Routes, order: int) -> bool:
    visit = _visit_from(data, routes, order)
    other = data.next_at_place[order]
    while len(visit) and other != order:
        rival = _visit_from(data, routes, other)
        if len(rival):
            # The smaller visit goes to the larger, if it can.
            small, large = (visit, rival) if len(visit) <= len(rival) else (rival, visit)
            if _move_visit(data, routes, small, large) or _move_visit(data, routes, large, small):
                return True
        other = data.next_at_place[other]
    return False


@inline
def _has_other_orders(data: Data, customers: Ints, first: int, stop: int) -> bool:
    """Whether the place of this run of orders has others besides."""
    orders = 1
    other = data.next_at_place[customers[first]]
    while other != customers[first]:
        orders += 1
        other = data.next_at_place[other]
    return orders > stop - first


@jit
def gather_orders(data: Data, routes: Routes, route: int) -> bool:
    """Join each visit of the route with the others at its place. Return whether the plan changed."""
    if len(data.place_of) == 0:
        return False
    changed = False
    position = 0
    while position < size_of(routes, route):
        customers = customers_of(routes, route)
        first = position
        order = customers[first]
        while position < len(customers) and data.place_of[customers[position]] == data.place_of[order]:
            position += 1
        if _has_other_orders(data, customers, first, position) and _join_another_visit(data, routes, order):
            changed = True
            position = 0
    return changed
