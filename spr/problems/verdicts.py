"""A route's cost, workload and faults: from its totals, and from a user's functions of its customers."""

import math

from spr.jit.callbacks import call_with_ints
from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.routes import Verdict
from spr.kernel.segments import Segment
from spr.problems.balance import workload_of
from spr.problems.rules import FORBIDDEN, IN_EXCESS, built_in_faults

# A guess at the work of a user's function.
TICKS_PER_CALL = 25
TICKS_PER_STOP = 2


@inline
def judge(data: Data, route: Segment, customers: Ints) -> Verdict:
    """`customers` is read only if the user has given a function of a route."""
    verdict = Verdict(route.distance, workload_of(data, route), 0.0, built_in_faults(data, route), 0)
    if data.n_route_functions and len(customers):
        return _ask_user(data, verdict, customers)
    return verdict


@inline
def judging_ticks(data: Data, stops: int) -> int:
    return data.n_route_functions * (TICKS_PER_CALL + TICKS_PER_STOP * stops)


@jit
def _ask_user(data: Data, built_in: Verdict, customers: Ints) -> Verdict:
    """A route for which a function gives no finite number is forbidden, and gets finite figures instead."""
    cost = built_in.cost
    workload = built_in.workload
    excess = 0.0
    faults = built_in.faults
    if data.own_cost.address:
        cost = call_with_ints(data.own_cost, customers)
        if not math.isfinite(cost):
            cost = built_in.cost * data.cost_scale / data.short_edge
            faults |= FORBIDDEN
    if data.own_workload.address:
        workload = call_with_ints(data.own_workload, customers)
        if not math.isfinite(workload):
            workload = 0.0
            faults |= FORBIDDEN
    if data.own_excess.address:
        reported = call_with_ints(data.own_excess, customers)
        if not reported < math.inf:
            faults |= FORBIDDEN
        elif reported > 0:
            excess = reported
            faults |= IN_EXCESS
    if data.own_rule.address and not call_with_ints(data.own_rule, customers) > 0:
        faults |= FORBIDDEN
    return Verdict(cost, workload, excess, faults, 0)
