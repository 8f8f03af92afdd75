"""Builds the kernel's `Data` from an `Instance`."""

import math
from typing import Any

import numpy as np

from spr.kernel.data import Data
from spr.kernel.editions import BASIC, PLAIN
from spr.kernel.neighbours import likeliest_first
from spr.kernel.places import shared_places
from spr.kernel.travel import nearness_fields, travel_fields
from spr.model.instance import Instance
from spr.model.tolerance import LIMIT_TOLERANCE

# Each route has a row of fixed width. This many cells bound the memory, and so the stops of one route.
ROUTE_CELLS = 32_000_000


def flatten(instance: Instance, **objectives: Any) -> Data:
    """For a plain instance. `objectives` are the fields that the problem chooses, a user's functions among them."""
    slots = min(instance.vehicles or instance.n_customers, instance.n_customers)
    fields = common_fields(instance, slots)
    return Data(**fields, neighbours=likeliest_first(instance, fields["nearest"]), **objectives)


def common_fields(instance: Instance, slots: int) -> dict[str, Any]:
    """Those that every `Data` has but for its neighbours, as they are for identical vehicles."""
    nodes = instance.n_customers + 1
    windows = np.tile([0.0, np.inf], (nodes, 1))
    if instance.time_windows is not None:
        windows = instance.window_bounds[:nodes]
    first_closing = min(windows[:, 1].min(), *(driver.closes for driver in instance.drivers))
    most_routes = min(slots, nodes - 1)
    travel = travel_fields(instance.distances, instance.durations, instance)
    nearness = nearness_fields(instance, travel)
    return {
        "edition": BASIC if instance.detours else PLAIN,
        "nodes": nodes,
        "pace": 1 / instance.speed,
        "demand": instance.handled[:nodes],
        "service": instance.service_times[:nodes],
        "opens": windows[:, 0].copy(),
        "closes": windows[:, 1].copy(),
        "timed": instance.time_windows is not None or instance.durations is not None,
        "capacity": with_slack(instance.capacity),
        "max_duration": with_slack(instance.max_duration),
        "lateness_allowed": slack(first_closing) if first_closing < math.inf else 0.0,
        "fewest_routes": most_routes if instance.use_all_vehicles else 1,
        "most_routes": most_routes,
        "slots": slots,
        "most_stops": most_stops(instance, instance.capacity, most_routes, slots),
        "detours": instance.detours,
        "cost_scale": nearness["short_edge"],
        **shared_places(instance),
        **travel,
        **nearness,
    }


def slack(limit: float) -> float:
    """Half the plain evaluator's tolerance, so that it accepts whatever the kernel does."""
    return LIMIT_TOLERANCE * (1 + limit) / 2


def with_slack(limit: float) -> float:
    return limit + slack(limit)


def most_stops(instance: Instance, capacity: float, most_routes: int, slots: int) -> int:
    customers = instance.n_customers
    demands = instance.delivered[1 : customers + 1, 0]
    fitting = np.searchsorted(np.cumsum(np.sort(demands)), capacity, side="right")
    with_overload = 2 * int(fitting) + 8
    return max(min(customers, with_overload, ROUTE_CELLS // slots), math.ceil(customers / most_routes))
