"""Makes a start of today's plan, whatever is wrong with it."""

from collections.abc import Sequence
from typing import TypeAlias

from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.plan import Plan

# With a fleet, route k is vehicle k's. A plan says for itself which vehicle each route has.
Start: TypeAlias = Plan | Sequence[Sequence[int]]


def completed(start: Start, instance: Instance) -> list[list[int]]:
    """Drop repeated visits, and give a route to those left out that must be served. The search mends the rest."""
    routes = _routes_of(start, instance) if isinstance(start, Plan) else start
    customers = instance.n_customers
    waiting = dict.fromkeys(range(1, customers + 1), True)
    depots = set(instance.depots if any(driver.max_reloads for driver in instance.drivers) else ())
    try:
        known = all(node in waiting or node in depots for route in routes for node in route)
    except TypeError:
        known = False
    if not known:
        raise SprError(f"start must be a list of routes, each a list of customers 1 to {customers}.")
    kept = [[node for node in route if node in depots or waiting.pop(node, False)] for route in routes]
    missing = [customer for customer in waiting if not instance.optional[customer]]
    if instance.fleet and len(kept) == len(instance.fleet):
        min(kept, key=len).extend(missing)
        return kept
    return [*kept, missing]


def _routes_of(plan: Plan, instance: Instance) -> Sequence[Sequence[int]]:
    if not instance.fleet:
        return plan.visits
    routes: list[list[int]] = [[] for _ in instance.fleet]
    for vehicle, route in zip(plan.vehicles, plan.visits, strict=True):
        routes[vehicle % len(routes)] += route  # the plan may be another fleet's
    return routes
