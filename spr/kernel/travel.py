"""The fields of `Data` that say how far places are from each other, and which are near."""

import math
from typing import Any

import numpy as np

from spr.jit.spans import Floats, Ints
from spr.kernel import data as kernel
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.metrics import Euclidean, GreatCircle, KnownLegs, Metric

# Past this, a matrix falls out of the processor's cache, and working a leg out is quicker than a look-up.
MOST_NODES_IN_A_MATRIX = {"quick geometry": 800, "slow geometry": 3000}
NEIGHBOURS = 60
ROWS_AT_A_TIME = 256

_GEOMETRIES = {
    "none": kernel.EXACT,
    "nearest": kernel.NEAREST,
    "truncate1": kernel.TRUNCATE1,
    "up": kernel.UP,
    "down": kernel.DOWN,
}


def travel_fields(distances: Metric, durations: Metric | None, instance: Instance) -> dict[str, Any]:
    """For the instance's own roads, or for those of one vehicle."""
    if isinstance(distances, KnownLegs) or isinstance(durations, KnownLegs):
        raise SprError(
            "A saved front keeps only the legs that its plans use. Read the original input to solve it."
        )
    places = len(instance.demands)
    fields: dict[str, Any] = {
        "places": places,
        "distances": np.zeros(0),
        "times": np.zeros(0),
        "points": np.zeros(0),
        "geometry": _GEOMETRIES[distances.rounding]
        if isinstance(distances, Euclidean)
        else kernel.GREAT_CIRCLE,
        "open_routes": instance.open_routes and instance.is_plain,  # a fleet's vehicles have their own ends
        "symmetric": True,
        "blocked": math.inf,
    }
    spatial = isinstance(distances, Euclidean | GreatCircle) and durations is None
    speed = "quick geometry" if fields["geometry"] <= kernel.NEAREST else "slow geometry"
    if spatial and places > MOST_NODES_IN_A_MATRIX[speed]:
        return fields | {"points": _points_in_space(distances)}
    return fields | _matrices(distances, durations, instance, fields["open_routes"])


def nearness_fields(instance: Instance, travel: dict[str, Any]) -> dict[str, Any]:
    """`travel` holds the fields of the instance's own roads."""
    nodes = instance.n_customers + 1
    count = min(NEIGHBOURS, nodes - 2)
    if len(travel["points"]):
        neighbours = _nearest_in_space(travel["points"][:nodes], count)
    else:
        neighbours = _nearest_in_matrix(travel["distances"][:nodes, :nodes], count)
    near = instance.distance(np.arange(nodes)[:, None], neighbours)
    return {
        "nearest": neighbours,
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


def _matrices(
    lengths: Metric, durations: Metric | None, instance: Instance, open_routes: bool
) -> dict[str, Any]:
    def whole(metric: Metric) -> Floats:
        matrix = np.empty((len(places), len(places)))
        for start in range(0, len(places), ROWS_AT_A_TIME):
            rows = slice(start, start + ROWS_AT_A_TIME)
            matrix[rows] = metric.between(places[rows, None], places)
        if open_routes:
            matrix[:, 0] = 0.0
        return matrix

    places = np.arange(len(instance.demands))
    distances = whole(lengths)
    forbidden = np.isinf(distances)
    found: dict[str, Any] = {"distances": distances}
    if durations is not None:
        found["times"] = whole(durations)
        forbidden |= np.isinf(found["times"])
        found["times"][forbidden] = 0.0
    if forbidden.any():
        distances[forbidden] = 0.0
        longest_plan = float(distances.max(axis=1).sum() + distances[0].sum())
        if instance.has_day_rules:  # each customer may have a reload before it
            longest_plan += len(places) * float(distances.max())
        found["blocked"] = 2 * longest_plan + 1
        distances[forbidden] = found["blocked"]
    may_reload = any(driver.max_reloads for driver in instance.drivers)
    visited = slice(None) if may_reload else slice(1, instance.n_customers + 1)
    between_visits = distances[visited, visited]
    return found | {"symmetric": np.array_equal(between_visits, between_visits.T)}


def _points_in_space(metric: Metric) -> Floats:
    assert isinstance(metric, Euclidean | GreatCircle)
    if isinstance(metric, Euclidean):
        return np.column_stack([metric.points, np.zeros(len(metric.points))])
    lat, lon = np.radians(metric.points.T)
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
