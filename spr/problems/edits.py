"""The changes that operators make to a plan. Each keeps the routes' verdicts up to date."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.routes import UNROUTED, Routes, append, commit, customers_of, record, write_route, write_visit
from spr.problems.balance import OWN_MEASURE, balance_of
from spr.problems.rules import violation
from spr.problems.verdicts import judge, judging_ticks

OWN_MEASURE_TICKS = 60


class Score(NamedTuple):
    cost: float
    balance: float
    violation: float  # 0 for a feasible plan


@inline
def _judge_again(data: Data, routes: Routes, route: int) -> None:
    total = routes.totals[route]
    record(routes, route, judge(data, total, customers_of(routes, route)))
    routes.effort += judging_ticks(data, total.stops)


@jit
def rewrite(data: Data, routes: Routes, route: int, customers: Ints) -> None:
    write_route(data, routes, route, customers)
    _judge_again(data, routes, route)


@jit
def insert(data: Data, routes: Routes, route: int, gap: int, customer: int) -> None:
    write_visit(data, routes, route, gap, customer)
    _judge_again(data, routes, route)


@inline
def take_out(routes: Routes, n_loose: int, customers: Ints) -> int:
    """Add the customers to `routes.loose` and return its new size. Their route must then be rewritten."""
    for index in range(len(customers)):
        routes.route_of[customers[index]] = UNROUTED
    return append(routes.loose, n_loose, customers)


@jit
def keep_those_in(routes: Routes, route: int, customers: Ints, kept: Ints) -> int:
    """Copy to `kept` the customers that count as in this route, and return how many."""
    size = 0
    for index in range(len(customers)):
        if routes.route_of[customers[index]] == route:
            kept[size] = customers[index]
            size += 1
    return size


@jit
def close_gaps(data: Data, routes: Routes, route: int) -> None:
    """Rewrite a route without the customers that were taken out of it."""
    size = keep_those_in(routes, route, customers_of(routes, route), routes.draft)
    rewrite(data, routes, route, routes.draft[0:size])


@jit
def remove_string(data: Data, routes: Routes, route: int, first: int, stop: int) -> int:
    """Make the route's customers `first` to `stop - 1`, counted from 0, the loose ones. Return how many."""
    n_loose = take_out(routes, 0, customers_of(routes, route)[first:stop])
    close_gaps(data, routes, route)
    return n_loose


@jit
def load_plan(data: Data, routes: Routes, plan: Ints) -> None:
    """Start on a packed plan. Nothing of the plan before it is left, so equal plans give equal searches."""
    effort = routes.effort
    while routes.count:
        rewrite(data, routes, routes.order[routes.count - 1], plan[0:0])
    for route in range(len(routes.order)):
        routes.order[route] = route
        routes.rank[route] = route
    routes.cost = 0.0
    routes.effort = effort
    size = 0
    for position in range(len(plan)):
        routes.draft[size] = abs(plan[position])
        size += 1
        if position + 1 == len(plan) or plan[position + 1] < 0:
            rewrite(data, routes, routes.count, routes.draft[0:size])
            size = 0
    commit(routes)


@jit
def plan_balance(data: Data, routes: Routes) -> float:
    workloads = routes.workloads[0 : routes.count]
    balance = balance_of(data, workloads)
    routes.effort += routes.count
    if data.measure == OWN_MEASURE:
        routes.effort += OWN_MEASURE_TICKS
        if balance == math.inf:
            for place in range(routes.count):
                data.own_measure.failed_on[place] = workloads[place]
            data.own_measure.n_failed_on = routes.count
    return balance


@inline
def is_feasible(data: Data, routes: Routes) -> bool:
    return routes.faults == 0 and routes.count >= data.fewest_routes


@jit
def score(data: Data, routes: Routes) -> Score:
    """Sum the plan afresh, free of the drift in its running totals."""
    cost = 0.0
    broken = float(max(data.fewest_routes - routes.count, 0))
    for place in range(routes.count):
        route = routes.order[place]
        cost += routes.verdicts[route].cost
        broken += violation(data, routes.totals[route], routes.verdicts[route])
    balance = plan_balance(data, routes)
    return Score(cost, balance, broken if balance < math.inf else broken + 1)
