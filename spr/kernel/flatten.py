"""Builds the kernel's `Data` from an `Instance`."""

import math
from typing import Any

import numpy as np

from spr.jit.spans import Floats, Ints
from spr.kernel import data as kernel
from spr.kernel.data import Data
from spr.kernel.places import shared_places
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.metrics import Euclidean, GreatCircle, KnownLegs
from spr.model.tolerance import LIMIT_TOLERANCE

# Past this, a matrix falls out of the processor's cache, and a square root is quicker than a look-up.
MOST_NODES_IN_A_MATRIX = {Euclidean: 800, GreatCircle: 3000}
NEIGHBOURS = 60
# Each route has a row of fixed width. This many cells bound the memory, and so the stops of one route.
ROUTE_CELLS = 32_000_000
ROWS_AT_A_TIME = 256

_GEOMETRIES = {
    "none": kernel.EXACT,
    "nearest": kernel.NEAREST,
    "truncate1": kernel.TRUNCATE1,
    "up": kernel.UP,
    "down": kernel.DOWN,
}


def flatten(instance: Instance, **objectives: Any) -> Data:
    """`objectives` holds the fields that are the problem's choice: the objectives and a user's functions."""
    if isinstance(instance.distances, KnownLegs) or isinstance(instance.durations, KnownLegs):
        raise SprError(
            "A saved front keeps only the legs that its plans use. Read the original input to solve it."
        )
    nodes = instance.n_customers + 1
    windows = instance.time_windows
    if windows is None:
        windows = np.tile([0.0, np.inf], (nodes, 1))
    most_routes = min(instance.vehicles or nodes, nodes - 1)
    travel = _travel(instance)
    return Data(
        nodes=nodes,
        pace=1 / instance.speed,
        open_routes=instance.open_routes,
        demand=instance.demands,
        service=instance.service_times,
        opens=windows[:, 0].copy(),
        closes=windows[:, 1].copy(),
        timed=instance.time_windows is not None or instance.durations is not None,
        capacity=instance.capacity + _slack(instance.capacity),
        max_duration=instance.max_duration + _slack(instance.max_duration),
        lateness_allowed=_slack(windows[:, 1].min()) if np.isfinite(windows[:, 1]).any() else 0.0,
        fewest_routes=most_routes if instance.use_all_vehicles else 1,
        most_routes=most_routes,
        most_stops=_most_stops(instance, most_routes),
        detours=instance.detours,
        cost_scale=travel["short_edge"],
        **shared_places(instance),
        **travel,
        **objectives,
    )


def _slack(limit: float) -> float:
    """Half the plain evaluator's tolerance, so that it accepts whatever the kernel does."""
    return LIMIT_TOLERANCE * (1 + limit) / 2


def _most_stops(instance: Instance, most_routes: int) -> int:
    customers = instance.n_customers
    fitting = np.searchsorted(np.cumsum(np.sort(instance.demands[1:])), instance.capacity, side="right")
    with_overload = 2 * int(fitting) + 8
    return max(min(customers, with_overload, ROUTE_CELLS // most_routes), math.ceil(customers / most_routes))


def _travel(instance: Instance) -> dict[str, Any]:
    nodes = instance.n_customers + 1
    metric = instance.distances
    travel: dict[str, Any] = {
        "distances": np.zeros(0),
        "times": np.zeros(0),
        "points": np.zeros(0),
        "geometry": _GEOMETRIES[instance.rounding],
        "symmetric": True,
        "blocked": math.inf,
    }
    count = min(NEIGHBOURS, nodes - 2)
    spatial = isinstance(metric, Euclidean | GreatCircle) and instance.durations is None
    if spatial and nodes > MOST_NODES_IN_A_MATRIX[type(metric)]:
        travel["points"] = _points_in_space(instance)
        if isinstance(metric, GreatCircle):
            travel["geometry"] = kernel.GREAT_CIRCLE
        neighbours = _nearest_in_space(travel["points"], count)
    else:
        travel |= _matrices(instance)
        neighbours = _nearest_in_matrix(travel["distances"], count)
    near = instance.distance(np.arange(nodes)[:, None], neighbours)
    return travel | {
        "neighbours": neighbours,
        "n_neighbours": count,
        "short_edge": _short_edge(instance, near),
    }


def _short_edge(instance: Instance, near: Floats) -> float:
    """The mean leg from a customer to its nearest few, leaving out those at its own address."""
    usable = (near > 0) & np.isfinite(near)
    legs = near[usable & (np.cumsum(usable, axis=1) <= 3)]
    if not len(legs):
        legs = instance.distance(0, np.arange(1, instance.n_customers + 1))
        legs = legs[(legs > 0) & np.isfinite(legs)]
    return float(np.minimum(legs, 10 * np.median(legs)).mean()) if len(legs) else 1.0


def _matrices(instance: Instance) -> dict[str, Any]:
    def whole(between: Any) -> Floats:
        matrix = np.empty((len(nodes), len(nodes)))
        for start in range(0, len(nodes), ROWS_AT_A_TIME):
            matrix[start : start + ROWS_AT_A_TIME] = between(
                nodes[start : start + ROWS_AT_A_TIME, None], nodes
            )
        return matrix

    nodes = np.arange(instance.n_customers + 1)
    distances = whole(instance.distance)
    forbidden = np.isinf(distances)
    found: dict[str, Any] = {"distances": distances}
    if instance.durations is not None:
        found["times"] = whole(instance.travel_time)
        forbidden |= np.isinf(found["times"])
        found["times"][forbidden] = 0.0
    if forbidden.any():
        distances[forbidden] = 0.0
        longest_plan = float(distances.max(axis=1).sum() + distances[0].sum())
        found["blocked"] = 2 * longest_plan + 1
        distances[forbidden] = found["blocked"]
    return found | {"symmetric": np.array_equal(distances[1:, 1:], distances[1:, 1:].T)}


def _points_in_space(instance: Instance) -> Floats:
    assert isinstance(instance.distances, Euclidean | GreatCircle)
    points = instance.distances.points
    if isinstance(instance.distances, Euclidean):
        return np.column_stack([points, np.zeros(len(points))])
    lat, lon = np.radians(points.T)
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def _nearest_in_space(points: Floats, count: int) -> Ints:
    from scipy.spatial import KDTree  # slow to import, and only large instances need it

    nearest = KDTree(points[1:]).query(points, count + 1)[1] + 1
    # Among customers at one spot, a customer need not come first in its own list.
    self_last = np.argsort(nearest == np.arange(len(points))[:, None], axis=1, kind="stable")
    return np.take_along_axis(nearest, self_last[:, :count], axis=1).astype(np.int32)


def _nearest_in_matrix(distances: Floats, count: int) -> Ints:
    nearest = np.empty((len(distances), count), dtype=np.int32)
    for node in range(len(distances)):
        closeness = np.minimum(distances[node], distances[:, node]) if node else distances[0].copy()
        closeness[[0, node]] = np.inf
        near = np.argpartition(closeness, count)[:count]
        nearest[node] = near[np.lexsort((near, closeness[near]))]
    return nearest
