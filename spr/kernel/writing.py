"""Writes to the plan in hand, and undoes that.

This file only stores. What a route is worth is decided in `spr.problems`, and edits go through there.
"""

from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.backhauls import disorder_of
from spr.kernel.data import Data, data_in_slot, distance
from spr.kernel.day_notes import note_day
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.left_out import flip_left_out
from spr.kernel.loads import note_peaks
from spr.kernel.packing import LEFT_OUT, entry_after_reload, first_entry
from spr.kernel.routes import Routes, Verdict, append, customers_of, leg_row, legs_of, size_of
from spr.kernel.segments import join_over, join_untimed, visit, widened, with_overload
from spr.kernel.trips import copy_tidily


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


class _Part(NamedTuple):
    first: int
    stop: int


@inline
def _new_part(data: Data, old: Ints, new: Ints) -> _Part:
    """Where the new customers of a route differ from the old. It pays to know only if routes are timed."""
    if not data.timed:
        return _Part(0, len(new))
    shared = min(len(old), len(new))
    first = 0
    while first < shared and old[first] == new[first]:
        first += 1
    n_last = 0
    while first + n_last < shared and old[len(old) - 1 - n_last] == new[len(new) - 1 - n_last]:
        n_last += 1
    return _Part(first, len(new) - n_last)


@jit
def write_route(data: Data, routes: Routes, route: int, customers: Ints) -> None:
    touch(routes, route)
    data = data_in_slot(data, route)
    base = route * routes.width
    if WITH_DAY:
        size = copy_tidily(data.trips, customers, routes.visits[base + 1 : base + routes.width])
        routes.visits[base + size + 1] = 0
        for cell in range(base + 1, base + size + 1):
            routes.route_of[routes.visits[cell]] = route
            routes.positions[routes.visits[cell]] = cell - base
        note_day(data, routes, route, size)
        return
    new = _new_part(data, customers_of(routes, route), customers)
    total = visit(data, 0)
    for position in range(len(customers) + 1):
        node = customers[position] if position < len(customers) else 0
        leg = routes.legs[base + position] if position < new.first else distance(data, total.last, node)
        total = join_untimed(data, total, leg, visit(data, node))
        routes.visits[base + position + 1] = node
        routes.legs[base + position] = leg
        routes.route_of[node] = route
        routes.positions[node] = position + 1
    routes.totals[route] = total
    routes.effort += 30 + 3 * len(customers)
    _refresh(data, routes, route, new.first, new.stop)


@inline
def write_visit(data: Data, routes: Routes, route: int, gap: int, customer: int) -> None:
    """Put the customer after visit number `gap`."""
    touch(routes, route)
    data = data_in_slot(data, route)
    size = size_of(routes, route)
    at = route * routes.width + gap
    inward = distance(data, routes.visits[at], customer)
    onward = distance(data, customer, routes.visits[at + 1])
    added = inward + onward - routes.legs[at]
    carried_visit = customer
    carried_leg = onward
    for cell in range(at + 1, at + size - gap + 3):
        routes.positions[carried_visit] = cell - at + gap
        routes.visits[cell], carried_visit = carried_visit, routes.visits[cell]
        routes.legs[cell], carried_leg = carried_leg, routes.legs[cell]
    routes.legs[at] = inward
    routes.route_of[customer] = route
    routes.totals[route] = widened(data, routes.totals[route], customer, added)
    routes.effort += 30 + size // 2
    _refresh(data, routes, route, gap, gap + 1)


@inline
def _refresh(data: Data, routes: Routes, route: int, first: int, stop: int) -> None:
    """Work out again what is kept along a route whose customers `first` to `stop - 1` are new."""
    if data.timed:
        _retime(data, routes, route, first, stop)
    if WITH_FLEET and data.loading_matters:
        _reload(data, routes, route)


@jit
def _reload(data: Data, routes: Routes, route: int) -> None:
    customers = customers_of(routes, route)
    overload = note_peaks(data.loads, routes.peaks, leg_row(data, routes, route, 0), customers)
    routes.disorders[route] = disorder_of(data.backhauls, customers)
    routes.totals[route] = with_overload(routes.totals[route], overload + routes.disorders[route])
    routes.effort += 15 + (2 + 4 * data.loads.quantities) * len(customers)


@jit
def _retime(data: Data, routes: Routes, route: int, first: int, stop: int) -> None:
    customers = customers_of(routes, route)
    legs = legs_of(routes, route)
    head = routes.heads[customers[first - 1]] if first else visit(data, 0)
    for position in range(first, len(customers)):
        head = join_over(data, head, legs[position], visit(data, customers[position]))
        routes.heads[customers[position]] = head
    tail = routes.tails[customers[stop]] if stop < len(customers) else visit(data, 0)
    for position in range(stop - 1, -1, -1):
        tail = join_over(data, visit(data, customers[position]), legs[position + 1], tail)
        routes.tails[customers[position]] = tail
    routes.totals[route] = join_over(data, head, legs[len(customers)], visit(data, 0))
    routes.effort += 5 * (len(customers) - first + stop)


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
    if WITH_FLEET:
        routes.n_flipped = 0
        routes.prize_change = 0.0
        routes.old_shortfall = routes.shortfall


@jit
def undo(data: Data, routes: Routes) -> None:
    if WITH_FLEET:
        for entry in range(routes.n_flipped):
            flip_left_out(data, routes, routes.flipped[entry])
    start = 0
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        length = routes.old_totals[entry].stops + 2
        base = route * routes.width
        new = _new_part(data, customers_of(routes, route), routes.old_visits[start + 1 : start + length - 1])
        for position in range(length):
            node = routes.old_visits[start + position]
            routes.visits[base + position] = node
            routes.legs[base + position] = routes.old_legs[start + position]
            routes.route_of[node] = route
            routes.positions[node] = position
        start += length
        routes.totals[route] = routes.old_totals[entry]
        if WITH_DAY:
            note_day(data_in_slot(data, route), routes, route, length - 2)
        else:
            _refresh(data_in_slot(data, route), routes, route, new.first, new.stop)
        record(routes, route, routes.old_verdicts[entry])
    routes.effort += 2 * start
    routes.cost = routes.old_cost
    commit(routes)


@inline
def pack_visits(nodes: int, plan: Ints, size: int, visits: Ints) -> int:
    """Write a route's entries to `plan[size:]`, but for the mark on its first. Return the new size."""
    if not WITH_DAY:
        return append(plan, size, visits)
    for position in range(len(visits)):
        customer = visits[position]
        if customer < nodes:
            after_reload = position > 0 and visits[position - 1] >= nodes
            plan[size] = (
                entry_after_reload(nodes, customer, visits[position - 1]) if after_reload else customer
            )
            size += 1
    return size


@jit
def store_plan(routes: Routes, plan: Ints) -> None:
    """Pack the routes into `plan`."""
    nodes = len(routes.left_out)
    size = 0
    for place in range(routes.count):
        start = size
        size = pack_visits(nodes, plan, start, customers_of(routes, routes.order[place]))
        plan[start] = first_entry(nodes, plan[start], routes.order[place]) if WITH_FLEET else -plan[start]
    if WITH_FLEET and routes.n_left_out:
        start = size
        for customer in range(1, nodes):
            if routes.left_out[customer]:
                plan[size] = customer
                size += 1
        plan[start] = first_entry(nodes, plan[start], LEFT_OUT)
    routes.effort += size // 2 + 8 * routes.count
