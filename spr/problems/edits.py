"""The changes that operators make to a plan. Each keeps the routes' verdicts up to date."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, data_in_slot
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.left_out import flip_left_out, missed_prizes
from spr.kernel.packing import LEFT_OUT, slot_in, unpack_entry
from spr.kernel.routes import UNROUTED, Routes, append, counted_workloads, customers_of
from spr.kernel.trips import is_reload
from spr.kernel.writing import commit, record, write_route, write_visit
from spr.problems.balance import OWN_MEASURE, balance_of
from spr.problems.previews import customers_with
from spr.problems.rules import violation
from spr.problems.verdicts import judge, judging_ticks

OWN_MEASURE_TICKS = 60


class Score(NamedTuple):
    cost: float
    balance: float
    violation: float  # 0 for a feasible plan
    shortfall: float  # where the most stops are to be served: what those left out count for


@inline
def _judge_again(data: Data, routes: Routes, route: int) -> None:
    total = routes.totals[route]
    record(routes, route, judge(data_in_slot(data, route), total, customers_of(routes, route)))
    routes.effort += judging_ticks(data, total.stops)


@jit
def rewrite(data: Data, routes: Routes, route: int, customers: Ints) -> None:
    write_route(data, routes, route, customers)
    _judge_again(data, routes, route)


@jit
def insert(data: Data, routes: Routes, route: int, gap: int, customer: int) -> None:
    if WITH_DAY:
        write_route(data, routes, route, customers_with(routes, route, gap, customer))
    else:
        write_visit(data, routes, route, gap, customer)
    _judge_again(data, routes, route)


@inline
def take_out(data: Data, routes: Routes, n_loose: int, customers: Ints) -> int:
    """Add the customers to `routes.loose` and return its new size. Their route must then be rewritten."""
    if WITH_DAY:
        for index in range(len(customers)):
            if not is_reload(data.trips, customers[index]):  # a reload is never loose
                routes.route_of[customers[index]] = UNROUTED
                routes.loose[n_loose] = customers[index]
                n_loose += 1
        return n_loose
    for index in range(len(customers)):
        routes.route_of[customers[index]] = UNROUTED
    return append(routes.loose, n_loose, customers)


@jit
def keep_those_in(data: Data, routes: Routes, route: int, customers: Ints, kept: Ints) -> int:
    """Copy to `kept` the customers that count as in this route, with any reloads, and return how many."""
    size = 0
    for index in range(len(customers)):
        if routes.route_of[customers[index]] == route or is_reload(data.trips, customers[index]):
            kept[size] = customers[index]
            size += 1
    return size


@jit
def close_gaps(data: Data, routes: Routes, route: int) -> None:
    """Rewrite a route without the customers that were taken out of it."""
    size = keep_those_in(data, routes, route, customers_of(routes, route), routes.draft)
    rewrite(data, routes, route, routes.draft[0:size])


@jit
def remove_string(data: Data, routes: Routes, route: int, first: int, stop: int) -> int:
    """Make the route's customers `first` to `stop - 1`, counted from 0, the loose ones. Return how many."""
    n_loose = take_out(data, routes, 0, customers_of(routes, route)[first:stop])
    close_gaps(data, routes, route)
    return n_loose


@jit
def take_back(data: Data, routes: Routes, customer: int) -> None:
    """Take one customer out of its route, and leave `routes.loose` as it is."""
    route = routes.route_of[customer]
    routes.route_of[customer] = UNROUTED
    close_gaps(data, routes, route)


@inline
def _empty_plan(data: Data, routes: Routes) -> None:
    while routes.count:
        rewrite(data, routes, routes.order[routes.count - 1], routes.draft[0:0])
    for route in range(data.slots):
        routes.order[route] = route
        routes.rank[route] = route
    if WITH_FLEET:
        for route in range(data.slots):  # an idle vehicle has a first leg and a workload too
            rewrite(data, routes, route, routes.draft[0:0])
        for customer in range(data.nodes):
            routes.left_out[customer] = 0
        routes.n_left_out = 0
        routes.shortfall = 0.0
    routes.cost = 0.0


@jit
def load_plan(data: Data, routes: Routes, plan: Ints) -> None:
    """Start on a packed plan. Nothing of the plan before it is left, so equal plans give equal searches."""
    routes.order_memory.plan += 1
    effort = routes.effort
    _empty_plan(data, routes)
    routes.effort = effort + (40 * data.slots if WITH_FLEET else 0)
    size = 0
    slot = 0
    for position in range(len(plan)):
        if size == 0:
            slot = slot_in(data.nodes, plan[position]) if WITH_FLEET else routes.count
        size = unpack_entry(data.nodes, plan[position], routes.draft, size)
        if position + 1 < len(plan) and plan[position + 1] > 0:
            continue
        if WITH_FLEET and slot == LEFT_OUT:
            for index in range(size):
                flip_left_out(data, routes, routes.draft[index])
        else:
            rewrite(data, routes, slot, routes.draft[0:size])
        size = 0
    commit(routes)


@jit
def plan_balance(data: Data, routes: Routes) -> float:
    workloads = counted_workloads(data, routes)
    balance = balance_of(data, workloads)
    routes.effort += len(workloads)
    if data.measure == OWN_MEASURE:
        routes.effort += OWN_MEASURE_TICKS
        if balance == math.inf:
            for place in range(len(workloads)):
                data.own_measure.failed_on[place] = workloads[place]
            data.own_measure.n_failed_on = len(workloads)
    return balance


@inline
def is_feasible(data: Data, routes: Routes) -> bool:
    return routes.faults == 0 and routes.count >= data.fewest_routes


@jit
def score(data: Data, routes: Routes) -> Score:
    """Sum the plan afresh, free of the drift in its running totals."""
    cost = missed_prizes(data, routes) if WITH_FLEET else 0.0
    broken = float(max(data.fewest_routes - routes.count, 0))
    for place in range(routes.count):
        route = routes.order[place]
        cost += routes.verdicts[route].cost
        broken += violation(data_in_slot(data, route), routes.totals[route], routes.verdicts[route])
    balance = plan_balance(data, routes)
    return Score(cost, balance, broken if balance < math.inf else broken + 1, routes.shortfall)
