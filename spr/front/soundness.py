"""Holds a saved front against its own instance, to catch a file that was changed or damaged."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, compress

import numpy as np

from spr.model.instance import Instance
from spr.model.plan import Plan, Route
from spr.model.schedule import schedule, schedule_faults


def unsound(plans: Sequence[Plan], instance: Instance, own_cost: bool) -> Iterator[str]:
    """Yield what is untrue or forbidden in the plans.

    Detours are taken as stated: looking for them would take too long on a large front.

    Parameters
    ----------
    plans
        The plans as the file states them.
    instance
        The instance that was saved with them.
    own_cost
        Whether the cost is a user's function, which is not saved.
    """
    # Plans share most of their routes, so each is driven once.
    distances, faults = _drive(list({route for plan in plans for route in plan.routes}), instance)
    if not all(map(math.isfinite, distances.values())):
        yield "a leg that its plans use is missing"
    for number, plan in enumerate(plans, 1):
        if not sum(map(len, plan.routes)) == len(set().union(*plan.routes)) == instance.n_customers:
            yield f"plan {number} does not serve each customer once"
        figures = (plan.cost, plan.balance, plan.detour, *plan.workloads, *plan.costs)
        if plan.faults or not all(map(math.isfinite, figures)):
            yield f"plan {number} has faults, or lacks a figure"
        costs = (plan.costs or [plan.cost]) if own_cost else [distances[route] for route in plan.routes]
        if not math.isclose(math.fsum(costs), plan.cost, rel_tol=1e-6, abs_tol=1e-6):
            yield f"plan {number} states the cost {plan.cost:g}, but its routes cost {math.fsum(costs):g}"
        for fault in _plan_faults(plan, instance):
            yield f"plan {number} breaks its own rules: {fault}"
        for k, route in enumerate(plan.routes, 1):
            for fault in faults.get(route, ()):
                yield f"route {k} of plan {number} breaks its own rules: {fault}"


def _drive(routes: list[Route], instance: Instance) -> tuple[dict[Route, float], dict[Route, list[str]]]:
    """Return each route's distance, and the faults of those that might have some."""
    nodes = np.array([*chain.from_iterable((0, *route) for route in routes), 0])
    origins, destinations = nodes[:-1], nodes[1:]
    firsts = np.flatnonzero(origins == 0)
    at_customer = destinations > 0
    distances = np.add.reduceat(instance.distance(origins, destinations), firsts)
    loads = np.add.reduceat(instance.demands[destinations] * at_customer, firsts)
    times = instance.travel_time(origins, destinations) + instance.service_times[destinations] * at_customer
    durations = np.add.reduceat(times, firsts)
    distances[~np.isfinite(durations)] = math.inf

    # Sums settle most routes at once. The others are driven stop by stop, which is slow.
    doubtful = (loads > instance.capacity) | (durations > instance.max_duration)
    if instance.time_windows is not None:
        doubtful[:] = True
    faults = {
        route: schedule_faults(instance, schedule(instance, route)) for route in compress(routes, doubtful)
    }
    return dict(zip(routes, distances.tolist(), strict=True)), faults


def _plan_faults(plan: Plan, instance: Instance) -> Iterator[str]:
    used = len(plan.routes)
    if instance.vehicles is not None and used > instance.vehicles:
        yield f"it has {used} routes, but the fleet has only {instance.vehicles} vehicles"
    if instance.use_all_vehicles and used != instance.vehicles:
        yield f"it has {used} routes, but all {instance.vehicles} vehicles must be used"
    if plan.detour and not instance.detours:
        yield "it has detours, which are forbidden"
