"""Holds a saved front against its own instance, to catch a file that was changed or damaged."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from spr.front.known_schedules import known_schedule
from spr.front.roster import distinct_routes
from spr.model.faults import schedule_faults
from spr.model.instance import Instance
from spr.model.left_out import missed_prizes
from spr.model.plan import Plan, Route
from spr.model.schedule import cost_of


class _Driven(NamedTuple):
    cost: float
    faults: list[str]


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
    driven = _drive(list({pair for plan in plans for pair in distinct_routes(instance, plan)}), instance)
    if not all(math.isfinite(route.cost) for route in driven.values()):
        yield "a leg that its plans use is missing"
    for number, plan in enumerate(plans, 1):
        visits = sum(map(len, plan.routes)) + len(plan.unserved)
        if visits != instance.n_customers or not instance.optional[list(plan.unserved)].all():
            yield f"plan {number} does not serve each customer once"
        figures = (plan.cost, plan.balance, plan.detour, *plan.workloads, *plan.costs)
        if plan.faults or not all(map(math.isfinite, figures)) or _lacks_costs(plan, instance):
            yield f"plan {number} has faults, or lacks a figure"
        routes = [driven[pair] for pair in distinct_routes(instance, plan)]
        totals = [] if own_cost else [math.fsum(route.cost for route in routes)]
        if plan.costs or not routes:
            totals.append(math.fsum(plan.costs))
        for total in totals:
            total += missed_prizes(instance, plan.unserved)
            if not math.isclose(total, plan.cost, rel_tol=1e-6, abs_tol=1e-6):
                yield f"plan {number} states the cost {plan.cost:g}, but its routes cost {total:g}"
        for fault in _plan_faults(plan, instance):
            yield f"plan {number} breaks its own rules: {fault}"
        for k, route in enumerate(routes, 1):
            for fault in route.faults:
                yield f"route {k} of plan {number} breaks its own rules: {fault}"


def _lacks_costs(plan: Plan, instance: Instance) -> bool:
    return not instance.cost_is_distance and len(plan.costs) != len(plan.routes)


def _drive(pairs: list[tuple[Route, int]], instance: Instance) -> dict[tuple[Route, int], _Driven]:
    # Sums settle most routes of a plain instance at once. The others are driven stop by stop, which is slow.
    settled: dict[Route, float] = {}
    if instance.is_plain and instance.time_windows is None:
        settled = _distances_within_limits([route for route, _ in pairs], instance)
    driven = {}
    for route, vehicle in pairs:
        if route in settled:
            driven[route, vehicle] = _Driven(settled[route], [])
            continue
        timed = known_schedule(instance, route, vehicle)
        cost = cost_of(instance, timed)
        if not math.isfinite(timed.duration):
            cost = math.inf
        driven[route, vehicle] = _Driven(cost, schedule_faults(instance, timed))
    return driven


def _distances_within_limits(routes: list[Route], instance: Instance) -> dict[Route, float]:
    """The distance of each route that keeps to the capacity and the duration limit."""
    nodes = np.array([*chain.from_iterable((0, *route) for route in routes), 0])
    origins, destinations = nodes[:-1], nodes[1:]
    firsts = np.flatnonzero(origins == 0)
    at_customer = destinations > 0
    distances = np.add.reduceat(instance.distance(origins, destinations), firsts)
    loads = np.add.reduceat(instance.demands[destinations] * at_customer, firsts)
    times = instance.travel_time(origins, destinations) + instance.service_times[destinations] * at_customer
    durations = np.add.reduceat(times, firsts)
    within = np.isfinite(durations) & (loads <= instance.capacity) & (durations <= instance.max_duration)
    return {routes[place]: float(distances[place]) for place in np.flatnonzero(within)}


def _plan_faults(plan: Plan, instance: Instance) -> Iterator[str]:
    used = len(plan.routes)
    size = instance.n_vehicles
    if len(set(plan.vehicles)) < used:
        yield "a vehicle has more than one route"
    if size is not None and used > size:
        yield f"it has {used} routes, but the fleet has only {size} vehicles"
    if instance.use_all_vehicles and used != size:
        yield f"it has {used} routes, but all {size} vehicles must be used"
    if plan.detour and not instance.detours:
        yield "it has detours, which are forbidden"
