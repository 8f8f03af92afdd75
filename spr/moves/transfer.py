"""Moves a customer to the place that evens out the workloads most, whatever the distance."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data
from spr.kernel.routes import Routes, size_of
from spr.moves.insertion import Place, added_distance, customers_with, nowhere, totals_with
from spr.problems.verdicts import judge, judging_ticks


class Evenness(NamedTuple):
    mean: float
    spread: float  # the sum of the squared deviations: unlike the range, it sees every route


@jit
def evenness_of(routes: Routes) -> Evenness:
    total = 0.0
    for rank in range(routes.count):
        total += routes.workloads[rank]
    mean = total / routes.count
    spread = 0.0
    for rank in range(routes.count):
        spread += (routes.workloads[rank] - mean) ** 2
    routes.effort += 10 + 2 * routes.count
    return Evenness(mean, spread)


@inline
def _spread_after(routes: Routes, now: Evenness, old_workload: float, new_workload: float) -> float:
    change = new_workload - old_workload
    return now.spread + change * (old_workload + new_workload - 2 * now.mean - change / routes.count)


@jit
def most_even_place(
    data: Data, routes: Routes, customer: int, most_workload: float, most_cost: float
) -> Place:
    """Among the allowed places that keep the route's workload and the plan's cost within these limits.

    Its `price` is the spread that it leaves.
    """
    now = evenness_of(routes)
    best = nowhere()
    for rank in range(routes.count):
        route = routes.order[rank]
        old = routes.verdicts[route]
        stops = size_of(routes, route)
        routes.effort += 10
        if stops == data.most_stops or routes.totals[route].load + data.demand[customer] > data.capacity:
            continue
        routes.effort += (stops + 1) * (6 + judging_ticks(data, stops))
        for gap in range(stops + 1):
            added = added_distance(data, routes, route, gap, customer)
            customers = routes.draft[0:0]
            if data.n_route_functions:
                customers = customers_with(routes, route, gap, customer)
            new = judge(data, totals_with(data, routes, route, gap, customer, added), customers)
            spread = math.inf
            if (
                not new.faults
                and new.workload < most_workload
                and routes.cost + new.cost - old.cost <= most_cost
            ):
                spread = _spread_after(routes, now, old.workload, new.workload)
            if spread < best.price:
                best = Place(route, gap, spread)
    return best
