"""An instance, flattened for compiled code.

With a fleet, each kind of vehicle has its own `Data`, which shows the instance as if all vehicles were like it.
Node 0 is then that vehicle's start where a leg leaves it, and its end where a leg arrives. So code that works on
one route takes `data_in_slot(data, route)`, and need not know of the other vehicles.
"""

import math

import numpy as np

from spr.jit.callbacks import Callback
from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints, ints
from spr.jit.structs import Struct, struct_at
from spr.kernel.backhauls import Backhauls
from spr.kernel.breaks import Breaks
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.loads import Loads
from spr.kernel.setups import Setups
from spr.kernel.shipments import Shipments
from spr.kernel.trips import Trips
from spr.kernel.windows import Windows
from spr.model.metrics import EARTH_RADIUS_KM

EXACT, NEAREST, TRUNCATE1, UP, DOWN, GREAT_CIRCLE = range(6)
NO_PLACE = -1

_NO_FLOATS = np.zeros(0)
_NO_INTS = ints(0)
_NO_LOADS = Loads(
    quantities=0, delivered=_NO_FLOATS, picked_up=_NO_FLOATS, capacities=_NO_FLOATS, weights=_NO_FLOATS
)
_NO_BACKHAULS = Backhauls(is_pickup=_NO_INTS, pickups_alone=True, weight=0.0)
_NO_WINDOWS = Windows(firsts=_NO_INTS, opens=_NO_FLOATS, closes=_NO_FLOATS, tolerance=0.0)
_NO_BREAKS = Breaks(
    lengths=_NO_FLOATS,
    windows=_NO_WINDOWS,
    skipped_from=_NO_FLOATS,
    enough_until=_NO_FLOATS,
    max_loads=_NO_FLOATS,
)
_NO_SETUPS = Setups(times=_NO_FLOATS, places=_NO_INTS)
_NO_SHIPMENTS = Shipments(count=0, delivery_of=_NO_INTS, pickup_of=_NO_INTS, changes=_NO_FLOATS)
_NO_TRIPS = Trips(first_reload=0, reload_at=_NO_INTS, most_reloads=0, releases=_NO_FLOATS)


class Mileage(Struct, frozen=True):
    """Limits that a segment's totals cannot tell. Where legs are priced, the kernel's distance is their length."""

    distances: Floats = _NO_FLOATS  # the true ones, if legs are priced
    per_distance: float = 1.0  # about how far a unit of length truly is
    max_distance: float = math.inf
    max_driving: float = math.inf
    max_stops: float = math.inf  # without the reloads


_NO_MILEAGE = Mileage()


class Data(Struct, frozen=True):
    edition: int  # of the kernel
    nodes: int  # 0 and the customers
    # Travel. Without `distances`, legs are worked out from `points`: x, y and z for each node.
    places: int  # the nodes, and after them any further depots and homes
    distances: Floats
    points: Floats
    geometry: int
    times: Floats  # empty where time is `pace` times distance
    pace: float  # with `times`, it is only typical
    symmetric: bool  # between customers
    open_routes: bool
    blocked: float  # the distance of a leg that no plan may use: more than any plan without one costs
    neighbours: Ints  # for each node, its `n_neighbours` nearest customers, the likeliest in its route first
    n_neighbours: int
    nearest: Ints  # the same, but strictly by the shorter of the two legs on this vehicle's own roads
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
    slots: int  # rows for routes: with a fleet, one for each vehicle
    most_stops: int  # that a row holds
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
    cost_is_distance: bool  # at the vehicle's rates, and no function of a user's
    monotone: bool  # a route's cost, workload and excess follow from its totals, and rise with each stop
    # The rest is for fleets. First the fleet as a whole:
    data_in_slot: Floats = _NO_FLOATS  # addresses, which a float holds exactly
    vehicle_in_slot: Ints = _NO_INTS  # the slots of one kind lie together
    kind_starts: Ints = _NO_INTS  # the first slot of each kind, and the end of the last
    count_idle: bool = False
    mean_load: float = 1.0
    loading_matters: bool = False  # a route's total load does not tell whether it fits
    backhauls: Backhauls = _NO_BACKHAULS
    any_optional: bool = False
    is_optional: Ints = _NO_INTS
    prizes: Floats = _NO_FLOATS  # 0 for a stop that has none
    shortfalls: Floats = _NO_FLOATS  # what leaving each stop out counts for, where the most are to be served
    # One kind of vehicle:
    kind: int = 0
    vehicle: int = 0  # the number that a user's functions are given
    start: int = 0  # a place, or NO_PLACE
    end: int = 0
    shift_opens: float = 0.0
    shift_closes: float = math.inf
    max_distance: float = math.inf
    max_stops: float = math.inf
    misfits: Ints = _NO_INTS  # 1 for each node that it may not serve
    loads: Loads = _NO_LOADS
    fixed_cost: float = 0.0
    distance_rate: float = 1.0
    time_rate: float = 0.0
    per_share: float = 1.0
    carried: float = 0.0
    time_factor: float = 1.0  # on `times`
    # The rest is for the rules of a day. First those of all vehicles:
    windows: Windows = _NO_WINDOWS  # `opens` and `closes` span them
    shipments: Shipments = _NO_SHIPMENTS
    most_breaks: int = 0
    fixed_start: bool = False  # a route sets out as early as it may
    # One kind of vehicle:
    breaks: Breaks = _NO_BREAKS
    needs_clock: bool = False  # it has breaks, or stops have several windows
    setups: Setups = _NO_SETUPS
    trips: Trips = _NO_TRIPS
    mileage: Mileage = _NO_MILEAGE
    service_rate: float = 0.0


@inline
def data_in_slot(data: Data, route: int) -> Data:
    """The instance as this route's vehicle sees it."""
    if WITH_FLEET:
        return struct_at(data, int(data.data_in_slot[route]))
    return data


@inline
def data_of_kind(data: Data, kind: int) -> Data:
    return data_in_slot(data, data.kind_starts[kind])


@inline
def n_kinds(data: Data) -> int:
    return len(data.kind_starts) - 1 if WITH_FLEET else 1


@inline
def _place_of(data: Data, node: int, own_place: int) -> int:
    if WITH_DAY and node == data.places:  # a reload at the first depot
        return 0
    return node if node else own_place


@inline
def distance(data: Data, origin: int, destination: int) -> float:
    if WITH_FLEET:
        origin = _place_of(data, origin, data.start)
        destination = _place_of(data, destination, data.end)
        if min(origin, destination) == NO_PLACE:
            return 0.0
    if len(data.distances):
        return data.distances[origin * data.places + destination]
    if data.open_routes and destination == 0:
        return 0.0
    if data.geometry <= NEAREST:
        return plane_distance(data, origin, destination)
    return _rarer_distance(data, origin, destination)


@inline
def travel_time(data: Data, origin: int, destination: int, leg: float) -> float:
    """`leg` is its distance."""
    if len(data.times) == 0:
        return leg * data.pace
    if WITH_FLEET:
        return data.time_factor * _own_leg(data, data.times, origin, destination)
    return data.times[origin * data.places + destination]


@inline
def true_distance(data: Data, origin: int, destination: int) -> float:
    """Only where legs are priced."""
    return _own_leg(data, data.mileage.distances, origin, destination)


@inline
def _own_leg(data: Data, matrix: Floats, origin: int, destination: int) -> float:
    origin = _place_of(data, origin, data.start)
    destination = _place_of(data, destination, data.end)
    return 0.0 if min(origin, destination) == NO_PLACE else matrix[origin * data.places + destination]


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
