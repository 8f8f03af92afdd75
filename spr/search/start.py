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
    try:
        known = all(customer in waiting for route in routes for customer in route)
    except TypeError:
        known = False
    if not known:
        raise SprError(f"start must be a list of routes, each a list of customers 1 to {customers}.")
    kept = [[customer for customer in route if waiting.pop(customer, False)] for route in routes]
    missing = [customer for customer in waiting if not instance.optional[customer]]
    if instance.fleet and len(kept) == len(instance.fleet):
        min(kept, key=len).extend(missing)
        return kept
    return [*kept, missing]


def _routes_of(plan: Plan, instance: Instance) -> Sequence[Sequence[int]]:
    if not instance.fleet:
        return plan.routes
    routes: list[list[int]] = [[] for _ in instance.fleet]
    for vehicle, route in zip(plan.vehicles, plan.routes, strict=True):
        routes[vehicle % len(routes)] += route  # the plan may be another fleet's
    return routes
