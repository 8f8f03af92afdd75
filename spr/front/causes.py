"""Why a front's plans leave stops out."""

import dataclasses
from collections.abc import Mapping, Sequence

from spr.model.instance import Instance
from spr.model.left_out import LeftOut
from spr.model.metrics import KnownLegs
from spr.model.plan import Plan

_UNKNOWN = "the cause is not known, since a saved front does not hold the whole matrix"


def likely_causes(plans: Sequence[Plan], instance: Instance, known: Mapping[int, str]) -> dict[int, str]:
    """The likely cause for each customer that any of the plans leaves out.

    A stop is tried only in the first plan that leaves it out: trying it in each would take minutes on a large front.

    Parameters
    ----------
    plans
        The plans, the most important first.
    instance
        The instance that they serve.
    known
        The causes that were worked out before.
    """
    unserved = sorted(set().union(*(plan.unserved for plan in plans)))
    causes = dict(known)
    if causes.keys() >= set(unserved) or _lacks_legs(instance):
        return {customer: causes.get(customer, _UNKNOWN) for customer in unserved}
    left_out = LeftOut(instance)
    for plan in plans:
        if new := tuple(customer for customer in plan.unserved if customer not in causes):
            causes |= left_out.causes(dataclasses.replace(plan, unserved=new))
    return {customer: causes[customer] for customer in unserved}


def _lacks_legs(instance: Instance) -> bool:
    metrics = (metric for driver in instance.drivers for metric in (driver.distances, driver.durations))
    return any(isinstance(metric, KnownLegs) for metric in metrics)
