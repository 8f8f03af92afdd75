"""How much a small change to a plan alters each figure. Temperatures and penalties are set in these units.

A user's functions may have any size, so they are tried on pairs of routes before and after one stop moves.
"""

import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from spr.jit.spans import Floats
from spr.kernel.data import Data
from spr.model.instance import Instance
from spr.model.user_functions import OfRoute, RouteFunction, takes_vehicle
from spr.problems.balance import DISTANCE, DURATION, STOPS, WORK
from spr.problems.objectives import COST, EXCESS, RULE, WORKLOAD, Objectives

TRIALS = 60
NEAREST_FEW = 3  # a stop moves next to one of these
ROUNDING_ERROR = 1e-9
SHORTFALL_IN_SMALL_CHANGES = 1e5


class Scales(NamedTuple):
    cost: float
    workload: float
    excess: float


class _Trial(NamedTuple):
    before: list[list[int]]  # two routes
    after: list[list[int]]


def scales_of(instance: Instance, data: Data, objectives: Objectives) -> Scales:
    cost, workload, excess = _scales_at_plain_rates(instance, data, objectives)
    at_rates = data.distance_rate * cost + data.time_rate * data.pace * data.short_edge
    return Scales(at_rates or data.fixed_cost / data.nodes or cost, workload * data.per_share, excess)


def shortfall_price(instance: Instance, scales: Scales) -> float:
    """For each stop left out, where the most are to be served: far more than serving it costs, in either objective."""
    if not instance.serve_most:
        return 0.0
    fixed_costs = max(driver.fixed_cost for driver in instance.drivers)
    return SHORTFALL_IN_SMALL_CHANGES * max(scales.cost, scales.workload) + 2 * fixed_costs


def _scales_at_plain_rates(instance: Instance, data: Data, objectives: Objectives) -> Scales:
    cost = data.short_edge
    workload = _built_in_workload_scale(data)
    excess = 1.0
    if not data.n_route_functions:
        return Scales(cost, workload, excess)
    generator = np.random.default_rng(0)
    trials = [_trial(instance, data, generator) for _ in range(TRIALS)]
    for role in (COST, WORKLOAD, EXCESS, RULE):
        _warn_if_vehicles_differ(instance, objectives.compiled(role), role, trials)

    def changes(role: str) -> Floats:
        function = objectives.compiled(role)
        return _changes(OfRoute(function, role).number_for, trials) if function else np.zeros((0, 2))

    # A stop's own part of the cost moves with it, so only the change to both routes together counts.
    own_cost = _typical(changes(COST).sum(axis=1))
    distance = _typical(_changes(lambda route: _length(instance, route), trials).sum(axis=1))
    if own_cost:
        cost = own_cost * data.short_edge / distance if distance else own_cost
    if objectives.compiled(WORKLOAD):
        workload = _typical(changes(WORKLOAD)) or 1.0
    return Scales(cost, workload, _typical(changes(EXCESS)) or excess)


def _built_in_workload_scale(data: Data) -> float:
    if data.workload in (DURATION, WORK):
        return data.short_edge * data.pace
    if data.workload == DISTANCE:
        return data.short_edge
    if data.workload == STOPS:
        return 1.0
    return float(data.demand[1 : data.nodes].mean()) or 1.0


def _trial(instance: Instance, data: Data, generator: np.random.Generator) -> _Trial:
    """Two routes of a likely size side by side, and the same after one stop has moved next to a near one."""
    customers = instance.n_customers
    fewest_routes = max(data.demand.sum() / data.capacity, min(data.most_routes, customers**0.5 / 2), 1)
    size = max(int(2 * customers / fewest_routes), 2)
    centre = int(generator.integers(1, customers + 1))
    nodes = np.append(centre, data.nearest[centre])[:size]
    legs = np.nan_to_num(instance.distance(nodes[:, None], nodes), posinf=np.finfo(float).max)
    order = [int(np.argmin(instance.distance(0, nodes)))]
    while len(order) < len(nodes):
        onward = legs[order[-1]].copy()
        onward[order] = np.inf
        order.append(int(np.argmin(onward)))
    tour = nodes[order].tolist()
    half = (len(tour) + 1) // 2
    before = [tour[:half], tour[half:][::-1]]
    if len(tour) < 2:
        return _Trial(before, before)
    moved = int(generator.integers(len(nodes)))
    near = [index for index in np.argsort(legs[moved], kind="stable") if index != moved][:NEAREST_FEW]
    neighbour = nodes[generator.choice(near)]
    after = [[customer for customer in route if customer != nodes[moved]] for route in before]
    host = after[0] if neighbour in after[0] else after[1]
    host.insert(host.index(neighbour) + int(generator.integers(2)), int(nodes[moved]))
    return _Trial(before, after)


def _length(instance: Instance, route: Sequence[int]) -> float:
    return float(instance.distance([0, *route], [*route, 0]).sum())


def _changes(value_of: Callable[[Sequence[int]], float], trials: list[_Trial]) -> Floats:
    """A row for each trial: the change to each of its routes, or 0 if that is not finite."""

    def values(routes: list[list[int]]) -> list[float]:
        return [value_of(route) if route else 0.0 for route in routes]

    before = np.array([values(trial.before) for trial in trials])
    after = np.array([values(trial.after) for trial in trials])
    usable = np.isfinite(before).all(axis=1) & np.isfinite(after).all(axis=1)
    return after[usable] - before[usable]


def _typical(changes: Floats) -> float:
    """The mean size of those that are changes at all, with outliers cut down; 0 if there are none."""
    sizes = np.abs(changes).ravel()
    sizes = sizes[sizes > ROUNDING_ERROR * sizes.max(initial=0)]
    return float(np.minimum(sizes, 10 * np.median(sizes)).mean()) if len(sizes) else 0.0


def _warn_if_vehicles_differ(
    instance: Instance, function: RouteFunction | None, role: str, trials: list[_Trial]
) -> None:
    if function is None or not takes_vehicle(function) or instance.vehicles == 1 or instance.fleet:
        return
    routes = [np.array(trial.before[0], dtype=np.int32) for trial in trials]
    last_vehicle = (instance.vehicles or 2) - 1
    differ = False
    with suppress(Exception):  # it may know of one vehicle only
        differ = any(
            function(route.copy(), 0) != function(route.copy(), vehicle)
            for route in routes
            for vehicle in (1, last_vehicle)
        )
    if differ:
        warnings.warn(
            f"{OfRoute(function, role).label} tells vehicles apart, but without a fleet they are all alike: "
            f"every route is judged as vehicle 0's.",
            stacklevel=1,
        )
