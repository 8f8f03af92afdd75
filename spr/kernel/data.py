"""An instance, flattened for compiled code."""

import math

import numpy as np

from spr.jit.callbacks import Callback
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
    short_edge: float  # the scale of a small change in distance
    # Customers
    demand: Floats
    service: Floats
    opens: Floats
    closes: Floats
    timed: bool  # a route's duration does not follow from its distance
    # Orders that are to go in one visit. Both are empty if there are none.
    place_of: Ints
    next_at_place: Ints  # leads round each place's orders, and back to the first
    n_places: int
    # Rules. The limits include their tolerance.
    capacity: float
    max_duration: float
    lateness_allowed: float
    fewest_routes: int
    most_routes: int
    most_stops: int
    detours: bool
    # Objectives
    workload: int
    measure: int
    cost_scale: float  # of a small change in cost
    # A user's functions. One that was not given has the address 0.
    own_cost: Callback
    own_workload: Callback
    own_excess: Callback
    own_rule: Callback
    own_measure: Callback
    n_route_functions: int
    cost_is_distance: bool
    monotone: bool  # a route's cost, workload and excess follow from its totals, and rise with each stop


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
    if data.geometry == UP:
        return float(math.ceil(exact))
    return float(int(exact))


@inline
def neighbours_of(data: Data, node: int) -> Ints:
    return data.neighbours[node * data.n_neighbours : (node + 1) * data.n_neighbours]
