"""Moves a customer to the place that evens out the workloads most, whatever the distance."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, data_in_slot
from spr.kernel.day_notes import charge_scratch
from spr.kernel.editions import WITH_DAY
from spr.kernel.routes import Routes, Verdict, counted_workloads, n_counted, size_of
from spr.kernel.whole_route import whole_route
from spr.moves.place import Place, in_gap, nowhere, spare_visits, visits_with
from spr.problems.previews import customers_with, new_legs, totals_with
from spr.problems.verdicts import judge, judging_ticks


class Evenness(NamedTuple):
    routes: int
    mean: float
    spread: float  # the sum of the squared deviations: unlike the range, it sees every route


@jit
def evenness_of(data: Data, routes: Routes) -> Evenness:
    workloads = counted_workloads(data, routes)
    total = 0.0
    for rank in range(len(workloads)):
        total += workloads[rank]
    mean = total / len(workloads)
    spread = 0.0
    for rank in range(len(workloads)):
        spread += (workloads[rank] - mean) ** 2
    routes.effort += 10 + 2 * len(workloads)
    return Evenness(len(workloads), mean, spread)


@inline
def _spread_after(now: Evenness, old_workload: float, new_workload: float) -> float:
    change = new_workload - old_workload
    return now.spread + change * (old_workload + new_workload - 2 * now.mean - change / now.routes)


@inline
def _verdict_with(data: Data, routes: Routes, route: int, gap: int, customer: int) -> Verdict:
    if WITH_DAY:
        visits = visits_with(data, routes, in_gap(route, gap, 0.0), customer)
        totals = whole_route(data, routes.scratch, visits)
        charge_scratch(routes)
        return judge(data, totals, visits)
    legs = new_legs(data, routes, route, gap, customer)
    customers = routes.draft[0:0]
    if data.n_route_functions:
        customers = customers_with(routes, route, gap, customer)
    return judge(data, totals_with(data, routes, route, gap, customer, legs), customers)


@jit
def most_even_place(
    data: Data, routes: Routes, customer: int, most_workload: float, most_cost: float
) -> Place:
    """Among the allowed places that keep the route's workload and the plan's cost within these limits.

    Its `price` is the spread that it leaves.
    """
    now = evenness_of(data, routes)
    best = nowhere()
    for rank in range(n_counted(data, routes)):
        route = routes.order[rank]
        own = data_in_slot(data, route)
        old = routes.verdicts[route]
        stops = size_of(routes, route)
        routes.effort += 10
        if spare_visits(data, routes, route, customer) < 0:
            continue
        if routes.totals[route].load + data.demand[customer] > own.capacity:
            continue
        routes.effort += (stops + 1) * (6 + judging_ticks(data, stops))
        for gap in range(stops + 1):
            new = _verdict_with(own, routes, route, gap, customer)
            spread = math.inf
            if (
                not new.faults
                and new.workload < most_workload
                and routes.cost + new.cost - old.cost <= most_cost
            ):
                spread = _spread_after(now, old.workload, new.workload)
            if spread < best.price:
                best = in_gap(route, gap, spread)
    return best
