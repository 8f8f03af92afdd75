"""The fields of an instance, and what follows from them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spr.model.breaks import Break
from spr.model.defaults import driver_of, identical_driver
from spr.model.driver import Driver
from spr.model.fleet import Setting
from spr.model.metrics import Euclidean, Floats, Metric, Rounding
from spr.model.places import place_key
from spr.model.vehicle import Vehicle
from spr.model.windows import ANY_TIME, Windows, with_margin


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class InstanceData:
    """All of `Instance` but the ways to build one. `Instance` describes the fields.

    The check that an instance can be solved reads this, and the builders run that check.
    """

    distances: Metric
    demands: Floats
    service_times: Floats
    name: str = ""
    capacity: float = math.inf
    max_duration: float = math.inf
    time_windows: Floats | None = None
    vehicles: int | None = None
    use_all_vehicles: bool = False
    open_routes: bool = False
    detours: bool = True
    durations: Metric | None = None
    speed: float = 1.0
    coordinates: Floats | None = None
    geographic: bool = False
    names: Sequence[str] | None = None
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    distance_unit: str = ""
    time_unit: str = ""
    warnings: Sequence[str] = ()
    fleet: Sequence[Vehicle] | None = None
    fleet_table: Sequence[Sequence[str]] = ()
    further_depots: int = 0
    count_idle: bool | None = None
    quantities: Sequence[str] = ()
    pickups: Floats | None = None
    backhauls: bool = False
    pickups_alone: bool = True
    skills: Sequence[frozenset[str]] | None = None
    allowed_vehicles: Sequence[frozenset[str] | None] | None = None
    prizes: Floats | None = None
    priorities: Floats | None = None
    serve_most: bool = False
    more_windows: Sequence[Windows] | None = None
    margin: float = 0.0
    start_time: float | None = None
    setup_times: Floats | None = None
    places: Sequence[str] | None = None
    shipments: Sequence[tuple[int, int]] = ()
    breaks: Sequence[Break] = ()
    reloads: float = 0
    loading_time: float = 0.0
    release_times: Floats | None = None
    source: Mapping[str, Any] = field(default_factory=dict)

    @property
    def n_customers(self) -> int:
        """The number of nodes without the depots and homes."""
        return len(self.demands) - 1 - self.further_depots

    @property
    def depots(self) -> tuple[int, ...]:
        """The nodes of the depots and homes: 0, and those after the customers."""
        return (0, *range(self.n_customers + 1, len(self.demands)))

    @property
    def n_vehicles(self) -> int | None:
        """The most routes that a plan may have, or None if there is no limit."""
        return len(self.fleet) if self.fleet else self.vehicles

    @cached_property
    def drivers(self) -> tuple[Driver, ...]:
        """Each vehicle of the fleet with its defaults settled. Identical vehicles are listed once."""
        setting = self.setting
        if self.fleet is None:
            return (identical_driver(setting),)
        return tuple(driver_of(vehicle, number, setting) for number, vehicle in enumerate(self.fleet))

    @property
    def setting(self) -> Setting:
        """What a vehicle takes from the instance."""
        return Setting(**{each.name: getattr(self, each.name) for each in fields(Setting)})

    def driver(self, vehicle: int = 0) -> Driver:
        """Return one of `drivers`.

        Parameters
        ----------
        vehicle
            Its place in the fleet, as in `plan.vehicles`.
        """
        return self.drivers[vehicle if self.fleet else 0]

    @property
    def idle_counts(self) -> bool:
        """Whether a vehicle with no route counts in the balance."""
        return self.fleet is not None if self.count_idle is None else self.count_idle

    @property
    def cost_is_distance(self) -> bool:
        """Whether no vehicle has rates of its own, and no stop a prize."""
        return self.prizes is None and all(driver.cost_is_distance for driver in self.drivers)

    @property
    def is_plain(self) -> bool:
        """Whether identical vehicles deliver to every stop, and only routes in use count."""
        optional = self.prizes is not None or self.serve_most
        further_rules = self.pickups is not None or self.idle_counts or self.has_day_rules
        return self.fleet is None and not optional and not further_rules

    @cached_property
    def has_day_rules(self) -> bool:
        """Whether it has breaks, several windows, shipments, reloads, or another rule of docs/days.md."""
        given = (self.more_windows, self.start_time, self.release_times, self.shipments or None)
        return any(each is not None for each in given) or any(each.has_day_rules for each in self.drivers)

    def windows_of(self, node: int) -> Windows:
        """Return all the windows of a node, as they were given.

        Parameters
        ----------
        node
            Its number; 0 is the depot.
        """
        if self.time_windows is None:
            return ANY_TIME
        opens, closes = self.time_windows[node].tolist()
        return ((opens, closes), *(self.more_windows[node] if self.more_windows else ()))

    @cached_property
    def windows_kept(self) -> tuple[Windows, ...]:
        """For each node, the windows that a plan keeps to: those of the customers close `margin` earlier."""
        customers = range(1, self.n_customers + 1)
        return tuple(
            with_margin(self.windows_of(node), self.margin if node in customers else 0.0)
            for node in range(len(self.demands))
        )

    @cached_property
    def window_bounds(self) -> Floats:
        """For each node, when the first of those opens and when the last closes."""
        return np.array([(windows[0][0], windows[-1][1]) for windows in self.windows_kept])

    @cached_property
    def place_numbers(self) -> tuple[int, ...]:
        """Equal for the nodes at one place."""
        nodes = len(self.demands)
        keys: Sequence[object] = self.places or [
            place_key(self.distances, node, nodes) for node in range(nodes)
        ]
        numbers: dict[object, int] = {}
        return tuple(numbers.setdefault(key, len(numbers)) for key in keys)

    @cached_property
    def shipment_of(self) -> Mapping[int, tuple[int, int]]:
        """For each stop that is an end of a shipment, its pickup and its delivery."""
        return {stop: pair for pair in self.shipments for stop in pair}

    @cached_property
    def shipped(self) -> Floats:
        """What shipments add to the load at each node, in the form of `delivered`. It is below 0 at a delivery."""
        demands = self.demands.reshape(len(self.demands), -1)
        changes = np.zeros_like(demands)
        for pickup, delivery in self.shipments:
            changes[pickup] = demands[delivery]
            changes[delivery] = -demands[delivery]
        return changes

    @cached_property
    def delivered(self) -> Floats:
        """The demands that come from a depot, with a row for each node and a column for each quantity."""
        return self.demands.reshape(len(self.demands), -1) + np.minimum(self.shipped, 0.0)

    @cached_property
    def picked_up(self) -> Floats:
        """The pickups likewise."""
        shape = self.delivered.shape
        return np.zeros(shape) if self.pickups is None else self.pickups.reshape(shape)

    @cached_property
    def handled(self) -> Floats:
        """What each node adds to the workload "load": its demand and its pickup, in the first quantity."""
        return self.demands.reshape(len(self.demands), -1)[:, 0] + self.picked_up[:, 0]

    @cached_property
    def optional(self) -> NDArray[np.bool_]:
        """For each node, whether a plan may leave it out."""
        if self.prizes is None or self.serve_most:
            return np.full(len(self.demands), self.serve_most)
        return np.isfinite(self.prizes)

    @property
    def rounding(self) -> Rounding:
        """How distances between x, y points are rounded."""
        return self.distances.rounding if isinstance(self.distances, Euclidean) else "none"

    def distance(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Return the length of each leg. On open routes, a leg to the depot has none.

        Parameters
        ----------
        origins, destinations
            Nodes, or arrays of nodes that broadcast against each other.
        """
        return self._as_driven(self.distances.between(origins, destinations), destinations)

    def travel_time(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Return the time of each leg. On open routes, a leg to the depot takes none.

        Parameters
        ----------
        origins, destinations
            Nodes, or arrays of nodes that broadcast against each other.
        """
        if self.durations is None:
            return self.distance(origins, destinations) / self.speed
        return self._as_driven(self.durations.between(origins, destinations), destinations)

    def _as_driven(self, legs: Floats, destinations: ArrayLike) -> Floats:
        if not self.open_routes or self.fleet:  # a fleet's vehicles each have their own end
            return legs
        return np.where(np.asarray(destinations) == 0, 0.0, legs)

    def describe(self, node: int) -> str:
        """Return what a message calls a node.

        Parameters
        ----------
        node
            Its number; 0 is the depot.
        """
        kind = f"customer {node}" if node else "the depot"
        if node > self.n_customers:
            kind = f"the depot or home {node}"
        return f"{kind} ({self.names[node]})" if self.names else kind
