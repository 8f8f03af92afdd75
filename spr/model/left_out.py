"""Stops that a plan leaves out: how much that counts against it, and the likely cause of each."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from spr.model.driver import waypoints
from spr.model.faults import Kind, broken_rules
from spr.model.instance_data import InstanceData
from spr.model.metrics import Floats
from spr.model.plan import Plan, Route
from spr.model.reach import Mask, may_serve, obstacles
from spr.model.schedule import schedule

# Only the nearest few routes are tried for each stop, at their few shortest gaps.
ROUTES_TRIED = 4
GAPS_TRIED = 3
MOST_STOPS_TRIED = 300  # past that, a stop gets the commonest cause of those before it

_CAUSES: dict[Kind, str] = {
    "capacity": "the vehicles that could serve it are full",
    "duration": "the routes that could serve it would take too long",
    "shift": "the shifts that could serve it have no time left",
    "window": "no route has time for it within the time windows",
    "distance": "the vehicles that could serve it are at their limit of distance",
    "driving": "the vehicles that could serve it are at their limit of driving time",
    "break": "no route has time for it beside the breaks",
    "shipment": "no route can take both ends of its shipment",
    "reloads": "the vehicles that could serve it have no reloads left",
    "stops": "the vehicles that could serve it are at their limit of stops",
    "backhauls": "no route can take it with all deliveries first",
    "roads": "no allowed legs lead there from the routes",
    "skills": "no vehicle may serve it",
}
_FITS = "it fits the built-in rules, so a longer search may serve it, unless a rule of your own forbids that"


def shortfall_weights(instance: InstanceData) -> Floats:
    """For each node, what leaving it out counts under `serve_most`. One point of priority outweighs all stops."""
    weights = np.full(len(instance.demands), 1.0 if instance.serve_most else 0.0)
    if instance.priorities is not None:
        weights *= 1 + instance.priorities * (instance.n_customers + 1)
    if instance.prizes is not None:
        weights[np.isfinite(instance.prizes)] = 0.0  # those are left out at their price
    return weights


def missed_prizes(instance: InstanceData, unserved: Sequence[int]) -> float:
    """The part of a plan's cost that belongs to no route."""
    if instance.prizes is None:
        return 0.0
    return math.fsum(filter(math.isfinite, instance.prizes[list(unserved)].tolist()))


def serving_most(instance: InstanceData, plans: Sequence[Plan]) -> Sequence[Plan]:
    """The plans that serve the highest total priority, and then the most stops."""
    if not instance.serve_most:
        return plans
    weights = shortfall_weights(instance)
    shortfalls = [weights[list(plan.unserved)].sum() for plan in plans]
    least = min(shortfalls, default=0.0)
    return [plan for plan, shortfall in zip(plans, shortfalls, strict=True) if shortfall == least]


class LeftOut:
    """Explains the stops that plans leave out. It needs the whole instance: a saved front may lack the legs."""

    def __init__(self, instance: InstanceData) -> None:
        self._instance = instance
        self._obstacles = obstacles(instance, instance.optional)
        self._may_serve: dict[int, Mask] = {}
        self._trials: dict[tuple[int, Route, int], list[Kind]] = {}  # plans share most of their routes

    def causes(self, plan: Plan) -> dict[int, str]:
        """The likely cause for each of the plan's `unserved`, in words that follow the stop's name."""
        instance = self._instance
        causes: dict[int, str] = {}
        tried: Counter[str] = Counter()
        candidates = _Candidates(instance, plan)
        for customer in plan.unserved:
            prize = math.inf if instance.prizes is None else instance.prizes[customer]
            if customer in self._obstacles:
                causes[customer] = self._obstacles[customer].cause
            elif prize < math.inf:
                causes[customer] = f"it is optional, and this plan does without its prize of {prize:g}"
            elif not instance.optional[customer]:
                causes[customer] = "it is in no route"
            elif tried.total() >= MOST_STOPS_TRIED:
                causes[customer] = tried.most_common(1)[0][0]
            else:
                causes[customer] = self._cause_by_trial(customer, candidates)
                tried[causes[customer]] += 1
        return causes

    def _cause_by_trial(self, customer: int, candidates: "_Candidates") -> str:
        faults: list[Kind] = []
        tried = 0
        for route, vehicle in candidates.nearest_first(customer):
            if vehicle not in self._may_serve:
                self._may_serve[vehicle] = may_serve(self._instance, self._instance.driver(vehicle))
            if not self._may_serve[vehicle][customer]:
                continue
            if (customer, route, vehicle) not in self._trials:
                self._trials[customer, route, vehicle] = self._fewest_faults(customer, route, vehicle)
            if not self._trials[customer, route, vehicle]:
                return _FITS
            faults += self._trials[customer, route, vehicle]
            tried += 1
            if tried == ROUTES_TRIED:
                break
        return _CAUSES[Counter(faults).most_common(1)[0][0] if faults else "skills"]

    def _fewest_faults(self, customer: int, route: Route, vehicle: int) -> list[Kind]:
        instance = self._instance
        driver = instance.driver(vehicle)
        order = instance.shipment_of.get(customer, (customer,))
        nodes = waypoints(route)
        new_legs = driver.distance(nodes[:-1], order[0]) + driver.distance(order[-1], nodes[1:])
        added = new_legs - np.nan_to_num(driver.distance(nodes[:-1], nodes[1:]), posinf=0.0)
        outcomes = []
        for gap in np.argsort(added, kind="stable")[:GAPS_TRIED].tolist():
            driven = schedule(instance, (*route[:gap], *order, *route[gap:]), vehicle)
            outcomes.append(list(dict.fromkeys(fault.kind for fault in broken_rules(instance, driven))))
        return min(outcomes, key=len)


class _Candidates:
    """A plan's routes with their vehicles, and an empty route for each vehicle that is free."""

    def __init__(self, instance: InstanceData, plan: Plan) -> None:
        self._instance = instance
        self._routes = list(zip(plan.visits, plan.vehicles, strict=True))
        fleet_size = instance.n_vehicles or len(plan.routes) + 1
        free = sorted(
            set(range(min(fleet_size, instance.n_customers + len(instance.drivers)))) - set(plan.vehicles)
        )
        self._free: list[tuple[Route, int]] = [((), vehicle) for vehicle in free]
        self._served = np.array([customer for route in plan.routes for customer in route], dtype=int)
        self._firsts = np.cumsum([0, *map(len, plan.routes)])[:-1]

    def nearest_first(self, customer: int) -> list[tuple[Route, int]]:
        if not self._routes:
            return self._free
        nearness = np.minimum.reduceat(self._instance.distance(self._served, customer), self._firsts)
        return [self._routes[index] for index in np.argsort(nearness, kind="stable")] + self._free
