"""An instance, flattened for compiled code."""

import math

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints
from spr.jit.structs import Struct
from spr.model.metrics import EARTH_RADIUS_KM

EXACT, NEAREST, TRUNCATE1, UP, DOWN, GREAT_CIRCLE = range(6)


class Data(Struct, frozen=True):
    nodes: int
    # Travel. Without `distances`, legs are worked out from `points`: x, y and z for each node.
    distances: Floats
    points: Floats
    geometry: int
    times: Floats  # empty where time is `pace` times distance
    pace: float
    symmetric: bool  # between customers
    open_routes: bool
    blocked: float  # the distance of a leg that no plan may use: more than any plan without one costs
    neighbours: Ints  # for each node, its `n_neighbours` nearest customers
    n_neighbours: int
    short_edge: float  # the scale of a small change in cost
    # Customers
    demand: Floats
    service: Floats
    opens: Floats
    closes: Floats
    timed: bool  # a route's duration does not follow from its distance
    # Rules. The limits include their tolerance.
    capacity: float
    max_duration: float
    lateness_allowed: float
    fewest_routes: int
    most_routes: int
    most_stops: int
    detours: bool
    rule: int  # the address of a user's compiled function, or 0
    # Balance
    workload: int
    measure: int
    custom_measure: int  # an address too


@inline
def distance(data: Data, origin: int, destination: int) -> float:
    if len(data.distances):
        return data.distances[origin * data.nodes + destination]
    if data.open_routes and destination == 0:
        return 0.0
    if data.geometry <= NEAREST:
        return plane_distance(data, origin, destination)
    return _rarer_distance(data, origin, destination)


@inline
def is_plane(data: Data) -> bool:
    """Whether `plane_distance` gives every leg."""
    return len(data.points) > 0 and data.geometry <= NEAREST and not data.open_routes


@inline
def plane_distance(data: Data, origin: int, destination: int) -> float:
    dx = data.points[3 * origin] - data.points[3 * destination]
    dy = data.points[3 * origin + 1] - data.points[3 * destination + 1]
    exact = math.sqrt(dx * dx + dy * dy)
    return exact if data.geometry == EXACT else np.floor(exact + 0.5)


@jit
def _rarer_distance(data: Data, origin: int, destination: int) -> float:
    square = 0.0
    for axis in range(3):
        offset = data.points[3 * origin + axis] - data.points[3 * destination + axis]
        square += offset * offset
    exact = math.sqrt(square)
    if data.geometry == GREAT_CIRCLE:
        return 2 * EARTH_RADIUS_KM * math.asin(min(exact / 2, 1.0))
    if data.geometry == TRUNCATE1:
        return int(exact * 10) / 10
    return float(math.ceil(exact) if data.geometry == UP else int(exact))


@inline
def neighbours_of(data: Data, node: int) -> Ints:
    return data.neighbours[node * data.n_neighbours : (node + 1) * data.n_neighbours]
