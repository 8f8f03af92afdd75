"""Whether a route may take another order: it must be no further from feasible, and a shorter one no dearer."""

import math

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.day_notes import charge_scratch
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.routes import Routes
from spr.kernel.shipments import stray_ends
from spr.kernel.trial import Standing
from spr.kernel.whole_route import completed, outline_of, whole_route
from spr.model.tolerance import DETOUR_TOLERANCE
from spr.problems.rules import violation
from spr.problems.verdicts import judge, judging_ticks

# Half the plain evaluator's tolerance, so that it finds no detour where the kernel has left none.
LEAST_SAVING = DETOUR_TOLERANCE / 2


@inline
def order_matters(data: Data) -> bool:
    """Whether a shorter order can break a rule."""
    return data.timed or data.n_route_functions > 0 or data.loading_matters


@inline
def standing_now(data: Data, routes: Routes, route: int) -> Standing:
    total = routes.totals[route]
    verdict = routes.verdicts[route]
    return Standing(verdict.cost, violation(data, total, verdict), total.misfits)


@jit
def standing_of(data: Data, routes: Routes, customers: Ints, now: Standing) -> Standing:
    """It may give up on an order that is worse than `now`."""
    routes.effort += 20 + 6 * len(customers) + judging_ticks(data, len(customers))
    if WITH_DAY:  # most orders fail one of two quick tests
        hopeless = Standing(math.inf, math.inf, math.inf)
        is_feasible = now.violation == 0
        if (
            is_feasible
            and data.shipments.count
            and stray_ends(data.shipments, customers, routes.scratch.aboard)
        ):
            return hopeless
        outline = outline_of(data, routes.scratch, customers)
        charge_scratch(routes)
        if is_feasible and outline.lateness > 2 * data.lateness_allowed:
            return hopeless
        total = completed(data, routes.scratch, customers, outline)
        charge_scratch(routes)
    else:
        total = whole_route(data, routes.scratch, customers)
    verdict = judge(data, total, customers)
    return Standing(verdict.cost, violation(data, total, verdict), total.misfits)


@inline
def is_no_worse(new: Standing, now: Standing, is_shorter: bool) -> bool:
    if WITH_DAY and new.misfits > now.misfits:  # no other rule's gain is worth a stray end
        return False
    # It may wait longer, and time may be paid for.
    if WITH_FLEET and is_shorter and new.cost > now.cost + LEAST_SAVING * abs(now.cost):
        return False
    return new.violation <= now.violation
