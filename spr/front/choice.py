"""Chooses among a front's plans. Each function gives a place in the front, counted from 0."""

import math
from collections.abc import Sequence
from numbers import Integral, Real

from spr.front.amounts import counted
from spr.front.suggestion import (
    Choices,
    cheapest_is_fair_enough,
    last_useful,
    mean_workload,
    suggested,
    within_cost,
)
from spr.front.wording import Wording
from spr.model.errors import SprError
from spr.model.plan import Plan


def beating(plans: Sequence[Plan], rival: Plan) -> list[int]:
    """The plans that are better than the rival on one count, and no worse on the other.

    Parameters
    ----------
    plans
        A front's plans, cheapest first.
    rival
        The plan to beat.
    """
    return [
        place
        for place, plan in enumerate(plans)
        if not (_above(plan.cost, rival.cost) or _above(plan.balance, rival.balance))
        and (_above(rival.cost, plan.cost) or _above(rival.balance, plan.balance))
    ]


def wished(
    front: Choices,
    words: Wording,
    plan: int | None,
    max_extra_cost: float | None,
    max_balance: float | None,
) -> int:
    """The plan that meets the one wish given, or else the suggested one.

    Parameters
    ----------
    front
        The front.
    words
        The front's wording.
    plan, max_extra_cost, max_balance
        The wishes, as `Front.pick` takes them.
    """
    plans = front.plans
    if sum(wish is not None for wish in (plan, max_extra_cost, max_balance)) > 1:
        raise SprError("Give only one wish: a plan's number, the most extra cost, or the largest balance.")
    if plan is not None:
        if not isinstance(plan, Integral) or not 1 <= plan <= len(plans):
            raise SprError(f"There is no plan {plan!r}. Give a number from 1 (the cheapest) to {len(plans)}.")
        return plan - 1
    if max_extra_cost is not None:
        if _wish(max_extra_cost, "max_extra_cost") < 0:
            raise SprError(f"No plan costs less than the cheapest. Nearest is {describe(plans, words, 0)}.")
        return within_cost(plans, max_extra_cost)
    if max_balance is not None:
        return _within_balance(plans, words, _wish(max_balance, "max_balance"))
    return suggested(front)


def describe(plans: Sequence[Plan], words: Wording, place: int) -> str:
    """A plan's number, price and figures, as a phrase.

    Parameters
    ----------
    plans
        A front's plans, cheapest first.
    words
        The front's wording.
    place
        The plan's place, from 0.
    """
    price = f"{words.extra(plans[place], plans[0])} above the cheapest" if place else "the cheapest"
    return f"plan {place + 1} ({price}): {words.figures(plans[place])}"


def answer(front: Choices, words: Wording) -> str:
    """What the suggested plan buys, and at what price.

    Parameters
    ----------
    front
        The front.
    words
        The front's wording.
    """
    plans = front.plans
    place = suggested(front)
    sentence = words.trade(plans[place], plans[0])
    if place:
        return sentence
    if cheapest_is_fair_enough(front):
        mean = words.workload(mean_workload(front.instance, plans[0]))
        sentence += f" That is fair enough, beside a mean workload of {mean}."
    if len(plans) == 1:
        return f"{sentence} No plan with a {words.better_balance} was found."
    useful = last_useful(front)
    # If the cheapest plan has a detour too, detours are not what sets the others apart.
    if useful and not plans[0].detour and all(plan.detour for plan in plans[1 : useful + 1]):
        return f"{sentence} A {words.better_balance} takes detours."
    price = words.extra(plans[1], plans[0])
    return f"{sentence} A {words.better_balance} takes at least {price} more {words.cost_name}."


def standing(plans: Sequence[Plan], start: Plan, *, serve_most: bool = False) -> str:
    """Where today's plan stands among the front's, in a sentence.

    Parameters
    ----------
    plans
        A front's plans, cheapest first.
    start
        Today's plan.
    serve_most
        Whether stops may be left out at no price. A plan that serves fewer then looks cheaper than it is.
    """
    verdict = "No plan beats it on both counts."
    better = beating(plans, start)
    if better:
        first, last = better[0] + 1, better[-1] + 1
        which = f"Plan {first} beats" if first == last else f"Plans {first} to {last} beat"
        verdict = f"{which} it on both counts."
    more_left_out = len(start.unserved) - len(plans[0].unserved)
    if serve_most and more_left_out > 0 and not better:
        return f"{verdict} But it leaves out {counted(more_left_out, 'stop')} more."
    if serve_most and more_left_out < 0 and better:
        return f"{verdict} But it serves {counted(-more_left_out, 'stop')} more."
    return verdict


def _within_balance(plans: Sequence[Plan], words: Wording, limit: float) -> int:
    for place, plan in enumerate(plans):
        if not _above(plan.balance, limit):
            return place
    nearest = describe(plans, words, len(plans) - 1)
    raise SprError(
        f"No plan has a {words.balance_name} of {words.balance(limit)} or less. Nearest is {nearest}.\n"
        f"Take it with --plan {len(plans)}, or search for longer."
    )


def _wish(value: float, what: str) -> float:
    if not isinstance(value, Real) or math.isnan(value):
        raise SprError(f"{what} must be a number, not {value!r}.")
    return float(value)


def _above(value: float, limit: float) -> bool:
    # Unlike `exceeds`, this holds for the negative values that a user's own measure may take.
    return value > limit and not math.isclose(value, limit, rel_tol=1e-9, abs_tol=1e-9)
