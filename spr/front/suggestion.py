"""Which plan of a front to suggest. Each function that names a plan gives its place, counted from 0."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from spr.front.objectives import Objectives
from spr.front.wording import extra_cost, in_percent
from spr.model.fairness import fair_workloads
from spr.model.instance import Instance
from spr.model.plan import Plan
from spr.model.tolerance import exceeds

# To close a gap as large as the mean workload is worth this much extra cost.
WORTH_OF_BALANCE = 0.25
# Few planners would pay more than this for balance, and the far end of a front would bend the knee.
USEFUL_EXTRA_COST = 0.25
# A gap up to this share of the mean workload is fair enough.
FAIR_ENOUGH = 0.1

# Between two routes, the gap closes by this much as the measure falls by 1.
_GAP_PER_UNIT = {"range": 1.0, "max": 2.0, "std": 2.0, "mad": 2.0}


class Choices(Protocol):
    """What a `Front` offers to choose from."""

    @property
    def plans(self) -> Sequence[Plan]:
        """Cheapest first."""

    @property
    def instance(self) -> Instance:
        """The instance that they serve."""

    @property
    def settings(self) -> Mapping[str, Any]:
        """They name the objectives."""


def suggested(front: Choices) -> int:
    """The plan with the least extra cost plus a quarter of its gap, both as shares. Without a scale, the knee.

    Parameters
    ----------
    front
        The front.
    """
    plans = front.plans
    scale = _scale(front)
    if scale is None:
        return knee(plans)
    worth = WORTH_OF_BALANCE * _GAP_PER_UNIT[Objectives.of(front.settings).balance] / scale

    def price(place: int) -> float:
        # Rounded, so that the cheaper plan wins a tie.
        return round(extra_cost(plans[place], plans[0]) + worth * plans[place].balance, 12)

    places = range(len(plans))
    direct = [place for place in places if not plans[place].detour]
    has_useful_direct = bool(direct) and direct[0] <= within_cost(plans, USEFUL_EXTRA_COST)
    return min(direct if has_useful_direct else places, key=price)


def _scale(front: Choices) -> float | None:
    """The cheapest plan's mean workload, where the balance can be held against that.

    Every plan has the same scale, or one could gain by making all its routes longer.
    """
    objectives = Objectives.of(front.settings)
    cheapest = front.plans[0]
    if objectives.own_workload or objectives.balance not in _GAP_PER_UNIT or not in_percent(cheapest):
        return None
    mean = mean_workload(front.instance, cheapest)
    return mean if 0 < mean < math.inf else None


def mean_workload(instance: Instance, plan: Plan) -> float:
    """A plan's work for each full share. Carried work is left out, or a gap would matter less with each day.

    Parameters
    ----------
    instance
        The instance.
    plan
        One of its plans.
    """
    counting = fair_workloads(instance, plan.vehicles, plan.workloads)
    shares = sum(instance.driver(vehicle).share for vehicle in counting)
    return sum(plan.workloads) / shares if shares else 0.0


def cheapest_is_fair_enough(front: Choices) -> bool:
    """Whether the cheapest plan shares its work among several vehicles, with a gap that is small beside it.

    Parameters
    ----------
    front
        The front.
    """
    cheapest = front.plans[0]
    scale = _scale(front)
    fair = fair_workloads(front.instance, cheapest.vehicles, cheapest.workloads).values()
    return scale is not None and len(fair) > 1 and max(fair) - min(fair) <= FAIR_ENOUGH * scale


def knee(plans: Sequence[Plan]) -> int:
    """The knee of the useful part of the front, free of detours where such a plan is in it.

    Parameters
    ----------
    plans
        A front's plans, cheapest first.
    """
    useful = plans[: _last_affordable(plans) + 1]
    first, last = useful[0], useful[-1]
    if first is last:
        return 0
    has_factors = first.cost > 0 and last.balance >= 0

    def merit(place: int) -> tuple[float, float]:
        plan = useful[place]
        gained = (first.balance - plan.balance) / (first.balance - last.balance)
        paid = (plan.cost - first.cost) / (last.cost - first.cost)
        # The two ends always tie; the far one wins if balance falls by a larger factor than cost rises.
        return gained - paid, -plan.cost * plan.balance if has_factors else 0.0

    direct = [place for place, plan in enumerate(useful) if not plan.detour]
    return max(direct or range(len(useful)), key=merit)


def last_useful(front: Choices) -> int:
    """The dearest plan that is worth a first look. It is never before the suggested one.

    Parameters
    ----------
    front
        The front.
    """
    return max(_last_affordable(front.plans), suggested(front))


def _last_affordable(plans: Sequence[Plan]) -> int:
    return within_cost(plans, USEFUL_EXTRA_COST) if in_percent(plans[0]) else len(plans) - 1


def within_cost(plans: Sequence[Plan], share: float) -> int:
    """The best balanced plan that costs at most this share more than the cheapest.

    Parameters
    ----------
    plans
        A front's plans, cheapest first.
    share
        A fraction, such as 0.02.
    """
    return sum(not exceeds(extra_cost(plan, plans[0]), share) for plan in plans[1:])
