"""A route's cost, workload and faults: from its totals, and from a user's functions of its customers."""

import math

from spr.jit.callbacks import Callback, call_with_ints
from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.routes import Verdict
from spr.kernel.segments import Segment
from spr.kernel.whole_route import service_of
from spr.problems.balance import fair, idle_workload, workload_of, workload_on_a_day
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
def _cost_of_service(data: Data, visits: Ints) -> float:
    if WITH_DAY and data.service_rate:
        return data.service_rate * service_of(data, visits)
    return 0.0


@inline
def _rename(visits: Ints, old: int, new: int) -> None:
    for position in range(len(visits)):
        if visits[position] == old:
            visits[position] = new


@inline
def ask(data: Data, function: Callback, visits: Ints) -> float:
    """Call a user's function of a route. It sees a reload at the first depot as node 0."""
    if WITH_DAY and data.trips.most_reloads:
        _rename(visits, data.places, 0)
        value = call_with_ints(function, visits, data.vehicle)
        _rename(visits, 0, data.places)
        return value
    return call_with_ints(function, visits, data.vehicle)


@inline
def judge(data: Data, route: Segment, customers: Ints) -> Verdict:
    """`data` is that of the route's vehicle. `customers` is read only on a day, or by a user's function."""
    if WITH_FLEET and route.stops == 0:  # it does not even drive from its start to its end
        return Verdict(0.0, idle_workload(data), 0.0, 0, 0)
    cost = cost_at_rates(data, route.distance, route) + _cost_of_service(data, customers)
    workload = workload_on_a_day(data, route, customers) if WITH_DAY else workload_of(data, route)
    verdict = Verdict(cost, workload, 0.0, built_in_faults(data, route), 0)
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
        cost = ask(data, data.own_cost, customers)
        if not math.isfinite(cost):
            cost = stand_in_for_own_cost(data, route)
            faults |= FORBIDDEN
        cost = cost_at_rates(data, cost, route) + _cost_of_service(data, customers)
    if data.own_workload.address:
        workload = fair(data, ask(data, data.own_workload, customers))
        if not math.isfinite(workload):
            workload = 0.0
            faults |= FORBIDDEN
    if data.own_excess.address:
        reported = ask(data, data.own_excess, customers)
        if not reported < math.inf:
            faults |= FORBIDDEN
        elif reported > 0:
            excess = reported
            faults |= IN_EXCESS
    if data.own_rule.address and not ask(data, data.own_rule, customers) > 0:
        faults |= FORBIDDEN
    return Verdict(cost, workload, excess, faults, 0)
