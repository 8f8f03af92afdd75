"""A route's cost, workload and faults: from its totals, and from a user's functions of its customers."""

import math

from spr.jit.callbacks import call_with_ints
from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import WITH_FLEET, Data
from spr.kernel.routes import Verdict
from spr.kernel.segments import Segment
from spr.problems.balance import fair, idle_workload, workload_of
from spr.problems.rules import FORBIDDEN, IN_EXCESS, built_in_faults

# A guess at the work of a user's function.
TICKS_PER_CALL = 25
TICKS_PER_STOP = 2


@inline
def cost_at_rates(data: Data, distance: float, route: Segment) -> float:
    """Of a route in use. A user's own cost takes the place of its `distance`."""
    if WITH_FLEET:
        return data.fixed_cost + data.distance_rate * distance + data.time_rate * route.duration
    return distance


@inline
def judge(data: Data, route: Segment, customers: Ints) -> Verdict:
    """`data` is that of the route's vehicle. `customers` is read only if a user has given a function of a route."""
    if WITH_FLEET and route.stops == 0:  # it does not even drive from its start to its end
        return Verdict(0.0, idle_workload(data), 0.0, 0, 0)
    cost = cost_at_rates(data, route.distance, route)
    verdict = Verdict(cost, workload_of(data, route), 0.0, built_in_faults(data, route), 0)
    if data.n_route_functions and len(customers):
        return _ask_user(data, verdict, route, customers)
    return verdict


@inline
def judging_ticks(data: Data, stops: int) -> int:
    return data.n_route_functions * (TICKS_PER_CALL + TICKS_PER_STOP * stops)


@inline
def stand_in_for_own_cost(data: Data, route: Segment) -> float:
    return route.distance * data.cost_scale / data.short_edge


@jit
def _ask_user(data: Data, built_in: Verdict, route: Segment, customers: Ints) -> Verdict:
    """A route for which a function gives no finite number is forbidden, and gets finite figures instead."""
    cost = built_in.cost
    workload = built_in.workload
    excess = 0.0
    faults = built_in.faults
    if data.own_cost.address:
        cost = call_with_ints(data.own_cost, customers, data.vehicle)
        if not math.isfinite(cost):
            cost = stand_in_for_own_cost(data, route)
            faults |= FORBIDDEN
        cost = cost_at_rates(data, cost, route)
    if data.own_workload.address:
        workload = fair(data, call_with_ints(data.own_workload, customers, data.vehicle))
        if not math.isfinite(workload):
            workload = 0.0
            faults |= FORBIDDEN
    if data.own_excess.address:
        reported = call_with_ints(data.own_excess, customers, data.vehicle)
        if not reported < math.inf:
            faults |= FORBIDDEN
        elif reported > 0:
            excess = reported
            faults |= IN_EXCESS
    if data.own_rule.address and not call_with_ints(data.own_rule, customers, data.vehicle) > 0:
        faults |= FORBIDDEN
    return Verdict(cost, workload, excess, faults, 0)
