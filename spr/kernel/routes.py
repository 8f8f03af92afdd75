"""The plan being worked on: its routes, their running totals, and a journal to undo changes.

This file only stores. What a route is worth is decided in `spr.problems`, and edits go through there.
"""

from typing import Annotated, NamedTuple

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints, Rows, ints, rows
from spr.jit.structs import Struct
from spr.kernel.data import Data, distance
from spr.kernel.segments import Segment, join, visit, widened

UNROUTED = -1


class Verdict(NamedTuple):
    """What a route is worth, and what is wrong with it."""

    cost: float
    workload: float
    excess: float  # by a user's function
    faults: int  # one bit for each kind of broken rule
    has_no_detour: int  # 1 if that is known


class InsertionBound(NamedTuple):
    """What can be said of a customer's price in a route before any gap is tried."""

    route: int
    price_now: float  # of the route without the customer
    least_rise: float


class Routes(Struct):
    width: int
    visits: Ints  # a row of `width` for each route: the depot, its customers, the depot
    legs: Floats  # the distance from each of those visits to the next
    route_of: Ints
    totals: Annotated[Rows, Segment]
    verdicts: Annotated[Rows, Verdict]
    heads: Annotated[Rows, Segment]  # from the depot up to each customer; kept only if `data.timed`
    tails: Annotated[Rows, Segment]
    order: Ints  # the `count` routes in use, then the empty ones
    rank: Ints  # each route's place in `order`
    workloads: Floats  # in that order too
    count: int = 0
    cost: float = 0.0
    faults: int = 0  # the sum of the verdicts'
    # The journal: how the touched routes were at the last commit.
    touched: Ints
    n_touched: int = 0
    is_touched: Ints
    old_totals: Annotated[Rows, Segment]
    old_verdicts: Annotated[Rows, Verdict]
    old_visits: Ints
    old_legs: Floats
    n_old_visits: int = 0
    old_cost: float = 0.0
    # For the operators
    draft: Ints  # a route being tried out
    loose: Ints  # customers taken out
    candidates: Ints  # routes, with repeats
    first_listed: Ints  # where among them each first stands
    bounds: Annotated[Rows, InsertionBound]
    marks: Ints  # a route is marked if its entry is `stamp`
    stamp: int = 0
    effort: int = 0  # work done, in ticks of about a nanosecond; unlike time, the same in every run


def new_routes(data: Data) -> Routes:
    slots = data.most_routes
    width = data.most_stops + 2
    nodes = data.nodes
    return Routes(
        width=width,
        visits=ints(slots * width),
        legs=np.zeros(slots * width),
        route_of=ints(nodes),
        totals=rows(Segment, slots),
        verdicts=rows(Verdict, slots),
        heads=rows(Segment, nodes),
        tails=rows(Segment, nodes),
        order=np.arange(slots, dtype=np.int32),
        rank=np.arange(slots, dtype=np.int32),
        workloads=np.zeros(slots),
        touched=ints(slots),
        is_touched=ints(slots),
        old_totals=rows(Segment, slots),
        old_verdicts=rows(Verdict, slots),
        old_visits=ints(nodes + 2 * slots),
        old_legs=np.zeros(nodes + 2 * slots),
        draft=ints(nodes + 1),
        loose=ints(nodes),
        candidates=ints(data.n_neighbours + slots + 1),
        first_listed=ints(slots + 1),
        bounds=rows(InsertionBound, slots),
        marks=ints(slots + 1),
    )


@inline
def size_of(routes: Routes, route: int) -> int:
    return routes.totals[route].stops


@inline
def visits_of(routes: Routes, route: int) -> Ints:
    """The route's customers, with the depot at both ends."""
    return routes.visits[route * routes.width : route * routes.width + size_of(routes, route) + 2]


@inline
def legs_of(routes: Routes, route: int) -> Floats:
    return routes.legs[route * routes.width : route * routes.width + size_of(routes, route) + 1]


@inline
def customers_of(routes: Routes, route: int) -> Ints:
    return visits_of(routes, route)[1 : size_of(routes, route) + 1]


@inline
def position_of(routes: Routes, customer: int) -> int:
    """Its index in `visits_of` its route."""
    visits = visits_of(routes, routes.route_of[customer])
    position = 1
    while visits[position] != customer:
        position += 1
    return position


@inline
def _extreme_route(routes: Routes, sign: float) -> int:
    best = 0
    for rank in range(routes.count):
        if sign * routes.workloads[rank] > sign * routes.workloads[best]:
            best = rank
    return routes.order[best]


@inline
def heaviest_route(routes: Routes) -> int:
    """The route in use with the greatest workload."""
    return _extreme_route(routes, 1.0)


@inline
def lightest_route(routes: Routes) -> int:
    return _extreme_route(routes, -1.0)


@inline
def append(target: Ints, size: int, items: Ints) -> int:
    """Copy the items to `target[size:]`, and return the new size."""
    for index in range(len(items)):
        target[size + index] = items[index]
    return size + len(items)


@jit
def touch(routes: Routes, route: int) -> None:
    """Note the route in the journal, before its first change."""
    if routes.is_touched[route]:
        return
    entry = routes.n_touched
    start = routes.n_old_visits
    base = route * routes.width
    routes.is_touched[route] = 1
    routes.touched[entry] = route
    routes.old_totals[entry] = routes.totals[route]
    routes.old_verdicts[entry] = routes.verdicts[route]
    length = size_of(routes, route) + 2
    for position in range(length):
        routes.old_visits[start + position] = routes.visits[base + position]
        routes.old_legs[start + position] = routes.legs[base + position]
    routes.n_touched = entry + 1
    routes.n_old_visits = start + length


@jit
def write_route(data: Data, routes: Routes, route: int, customers: Ints) -> None:
    touch(routes, route)
    base = route * routes.width
    total = visit(data, 0)
    for position in range(len(customers) + 1):
        node = customers[position] if position < len(customers) else 0
        leg = distance(data, total.last, node)
        total = join(data, total, visit(data, node))
        routes.visits[base + position + 1] = node
        routes.legs[base + position] = leg
        routes.route_of[node] = route
    routes.totals[route] = total
    routes.effort += 30 + 3 * len(customers)
    if data.timed:
        _retime(data, routes, route)


@inline
def write_visit(data: Data, routes: Routes, route: int, gap: int, customer: int) -> None:
    """Put the customer after visit number `gap`."""
    touch(routes, route)
    size = size_of(routes, route)
    at = route * routes.width + gap
    inward = distance(data, routes.visits[at], customer)
    onward = distance(data, customer, routes.visits[at + 1])
    added = inward + onward - routes.legs[at]
    carried_visit = customer
    carried_leg = onward
    for cell in range(at + 1, at + size - gap + 3):
        routes.visits[cell], carried_visit = carried_visit, routes.visits[cell]
        routes.legs[cell], carried_leg = carried_leg, routes.legs[cell]
    routes.legs[at] = inward
    routes.route_of[customer] = route
    routes.totals[route] = widened(data, routes.totals[route], customer, added)
    routes.effort += 30 + size // 2
    if data.timed:
        _retime(data, routes, route)


@jit
def _retime(data: Data, routes: Routes, route: int) -> None:
    customers = customers_of(routes, route)
    head = tail = visit(data, 0)
    for position in range(len(customers)):
        ahead = customers[position]
        behind = customers[len(customers) - 1 - position]
        head = join(data, head, visit(data, ahead))
        tail = join(data, visit(data, behind), tail)
        routes.heads[ahead] = head
        routes.tails[behind] = tail
    routes.heads[0] = routes.tails[0] = visit(data, 0)
    routes.totals[route] = join(data, head, visit(data, 0))
    routes.effort += 10 * len(customers)


@inline
def record(routes: Routes, route: int, verdict: Verdict) -> None:
    """File the verdict on a route that has changed."""
    routes.cost += verdict.cost - routes.verdicts[route].cost
    routes.faults += verdict.faults - routes.verdicts[route].faults
    routes.verdicts[route] = verdict
    in_use = size_of(routes, route) > 0
    if in_use != (routes.rank[route] < routes.count):
        # It changes places with the route at the edge of those in use, and the edge moves past it.
        edge = routes.count if in_use else routes.count - 1
        other = routes.order[edge]
        place = routes.rank[route]
        routes.order[place], routes.order[edge] = other, route
        routes.rank[other], routes.rank[route] = place, edge
        routes.workloads[place] = routes.workloads[edge]
        routes.count += 1 if in_use else -1
    routes.workloads[routes.rank[route]] = verdict.workload


@inline
def commit(routes: Routes) -> None:
    for entry in range(routes.n_touched):
        routes.is_touched[routes.touched[entry]] = 0
    routes.n_touched = routes.n_old_visits = 0
    routes.old_cost = routes.cost


@jit
def undo(data: Data, routes: Routes) -> None:
    start = 0
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        length = routes.old_totals[entry].stops + 2
        base = route * routes.width
        for position in range(length):
            node = routes.old_visits[start + position]
            routes.visits[base + position] = node
            routes.legs[base + position] = routes.old_legs[start + position]
            routes.route_of[node] = route
        start += length
        routes.totals[route] = routes.old_totals[entry]
        if data.timed:
            _retime(data, routes, route)
        record(routes, route, routes.old_verdicts[entry])
    routes.effort += 2 * start
    routes.cost = routes.old_cost
    commit(routes)


@jit
def store_plan(routes: Routes, plan: Ints) -> None:
    """Pack the routes into `plan`."""
    size = 0
    for place in range(routes.count):
        start = size
        size = append(plan, start, customers_of(routes, routes.order[place]))
        plan[start] = -plan[start]
    routes.effort += size // 2 + 8 * routes.count
