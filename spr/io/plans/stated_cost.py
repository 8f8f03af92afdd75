"""Holds the cost that a .sol file states against the true one."""

import math
from decimal import Decimal

from spr.front.roster import schedules
from spr.model.instance import Instance
from spr.model.left_out import missed_prizes
from spr.model.metrics import Euclidean, Rounding
from spr.model.plan import Plan
from spr.model.schedule import cost_of

FEWEST_DIGITS = 3  # a shorter figure could fit another scale by chance
# Solvers that count in whole numbers scale their data first, and some published sets scale their costs.
_SCALES = {
    10: "times 10",
    100: "times 100",
    1000: "times 1,000",
    0.1: "divided by 10",
    0.01: "divided by 100",
    0.001: "divided by 1,000",
}
ROUNDED_SCALE = 1000  # PyVRP's "exact" distances are rounded on this scale
_ROUNDINGS: tuple[tuple[Rounding, int, str], ...] = (
    ("nearest", 1, "with each leg rounded to a whole number"),
    ("truncate1", 1, "with each leg cut off at one decimal"),
    ("truncate1", 10, "times 10, with each leg then cut off to a whole number"),
)


def is_true(stated: Decimal, true: float, slack: float = 0.0) -> bool:
    """Whether a figure is right to its last digit, which may have been rounded or cut off.

    Parameters
    ----------
    stated
        As the file has it.
    true
        As it was worked out.
    slack
        A further difference to allow.
    """
    step = 10.0 ** min(int(stated.as_tuple().exponent), 0)
    return math.isclose(stated, true, rel_tol=1e-9, abs_tol=0.999 * step + slack)


def explanation(stated: Decimal, plan: Plan, instance: Instance) -> str | None:
    """A sentence that explains a stated cost as the true one on another scale or rounding, if it is that.

    Parameters
    ----------
    stated
        As the file has it.
    plan
        The plan, with its true cost.
    instance
        Its instance.
    """
    if len(stated.as_tuple().digits) < FEWEST_DIGITS:
        return None
    opening = f"The file states {stated}, which is this cost"
    for scale, how in _SCALES.items():
        if is_true(stated, plan.cost * scale):
            return f"{opening} {how}."
    if is_true(stated, plan.cost * ROUNDED_SCALE, _most_rounding(plan, instance)):
        return f"{opening} {_SCALES[ROUNDED_SCALE]}, with each leg then rounded to a whole number."
    if not isinstance(instance.distances, Euclidean) or instance.rounding != "none":
        return None
    for rounding, scale, how in _ROUNDINGS:
        rounded = instance.replace(distances=Euclidean(instance.distances.points, rounding))
        if is_true(stated, _cost_on(rounded, plan) * scale):
            return f"{opening} {how}. To check the plan on such distances, give --round {rounding}."
    return None


def _cost_on(instance: Instance, plan: Plan) -> float:
    costs = (cost_of(instance, driven) for driven in schedules(instance, plan))
    return math.fsum(costs) + missed_prizes(instance, plan.unserved)


def _most_rounding(plan: Plan, instance: Instance) -> float:
    drivers = map(instance.driver, plan.vehicles)
    rates = (driver.cost_per_distance + driver.cost_per_time for driver in drivers)
    return 0.5 * sum(rate * (len(route) + 1) for rate, route in zip(rates, plan.visits, strict=True))
