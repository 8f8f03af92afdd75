"""The changes that operators make to a plan. Each keeps the verdicts of both seams up to date."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.routes import (
    UNROUTED,
    Routes,
    Verdict,
    append,
    commit,
    customers_of,
    record,
    write_route,
    write_visit,
)
from spr.problems.balance import balance_of, workload_of
from spr.problems.rules import faults_of, violation

USER_CALL_EFFORT = 60


class Score(NamedTuple):
    cost: float
    balance: float
    violation: float  # 0 for a feasible plan


@inline
def _judge(data: Data, routes: Routes, route: int) -> None:
    total = routes.totals[route]
    faults = faults_of(data, total, customers_of(routes, route))
    record(routes, route, Verdict(workload_of(data, total), faults, 0))
    if data.rule:
        routes.effort += USER_CALL_EFFORT


@jit
def rewrite(data: Data, routes: Routes, route: int, customers: Ints) -> None:
    write_route(data, routes, route, customers)
    _judge(data, routes, route)


@jit
def insert(data: Data, routes: Routes, route: int, gap: int, customer: int) -> None:
    write_visit(data, routes, route, gap, customer)
    _judge(data, routes, route)


@inline
def take_out(routes: Routes, n_loose: int, customers: Ints) -> int:
    """Add the customers to `routes.loose` and return its new size. Their route must then be rewritten."""
    for index in range(len(customers)):
        routes.route_of[customers[index]] = UNROUTED
    return append(routes.loose, n_loose, customers)


@jit
def remove_string(data: Data, routes: Routes, route: int, first: int, stop: int, n_loose: int) -> int:
    """Take out the route's customers `first` to `stop - 1`, counted from 0."""
    customers = customers_of(routes, route)
    n_loose = take_out(routes, n_loose, customers[first:stop])
    size = append(routes.draft, append(routes.draft, 0, customers[0:first]), customers[stop : len(customers)])
    rewrite(data, routes, route, routes.draft[0:size])
    return n_loose


@jit
def load_plan(data: Data, routes: Routes, plan: Ints) -> None:
    """Start on a packed plan. Nothing of the plan before it is left, so equal plans give equal searches."""
    effort = routes.effort
    while routes.count:
        rewrite(data, routes, routes.order[routes.count - 1], plan[0:0])
    for route in range(len(routes.order)):
        routes.order[route] = routes.rank[route] = route
    routes.cost, routes.effort, size = 0.0, effort, 0
    for position in range(len(plan)):
        routes.draft[size] = abs(plan[position])
        size += 1
        if position + 1 == len(plan) or plan[position + 1] < 0:
            rewrite(data, routes, routes.count, routes.draft[0:size])
            size = 0
    commit(routes)


@inline
def plan_balance(data: Data, routes: Routes) -> float:
    routes.effort += routes.count + (USER_CALL_EFFORT if data.custom_measure else 0)
    return balance_of(data, routes.workloads[0 : routes.count])


@inline
def is_feasible(data: Data, routes: Routes) -> bool:
    return routes.faults == 0 and routes.count >= data.fewest_routes


@jit
def score(data: Data, routes: Routes) -> Score:
    """Sum the plan afresh, free of the drift in its running totals."""
    cost, broken = 0.0, float(max(data.fewest_routes - routes.count, 0))
    for place in range(routes.count):
        route = routes.order[place]
        cost += routes.totals[route].distance
        if routes.verdicts[route].faults:
            broken += violation(data, routes.totals[route], routes.verdicts[route].faults)
    balance = plan_balance(data, routes)
    return Score(cost, balance, broken if balance < math.inf else broken + 1)
