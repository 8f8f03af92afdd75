"""Holds the cost that a .sol file states against the true one."""

import math
from decimal import Decimal

from spr.model.instance import Instance
from spr.model.plan import Plan

# Solvers that count in whole numbers scale their data first, and some published sets scale their costs.
POWERS_OF_TEN = (1, 2, 3, -1, -2, -3)
ROUNDED_AT = 3  # at this power, PyVRP rounds each leg to a whole number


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


def other_scale(stated: Decimal, plan: Plan, instance: Instance) -> str | None:
    """A sentence that explains a stated cost as the true one on another scale, if it is that.

    Parameters
    ----------
    stated
        As the file has it.
    plan
        The plan, with its true cost.
    instance
        Its instance.
    """
    for power in POWERS_OF_TEN:
        scaled = plan.cost * 10.0**power
        how = f"{'times' if power > 0 else 'divided by'} {10 ** abs(power):,}"
        # A figure of a digit or two would fit by chance.
        if len(stated.as_tuple().digits) > 2 and is_true(stated, scaled):
            return f"The file states {stated}, which is this cost {how}."
        if power == ROUNDED_AT and is_true(stated, scaled, _most_rounding(plan, instance)):
            return f"The file states {stated}, which is this cost {how}, with each leg rounded to a whole number."
    return None


def _most_rounding(plan: Plan, instance: Instance) -> float:
    drivers = map(instance.driver, plan.vehicles)
    rates = (driver.cost_per_distance + driver.cost_per_time for driver in drivers)
    return 0.5 * sum(rate * (len(route) + 1) for rate, route in zip(rates, plan.routes, strict=True))
