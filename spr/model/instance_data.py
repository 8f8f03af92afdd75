"""The fields of an instance, checked, and what follows from them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spr.model import validation
from spr.model.driver import Driver
from spr.model.errors import SprError, refuse
from spr.model.fleet import checked_fleet, driver_of, identical_driver, require_fleet_size
from spr.model.homes import is_coordinates, with_homes
from spr.model.metrics import Euclidean, Floats, Matrix, Metric, Rounding
from spr.model.stop_fields import (
    Nodes,
    checked_allowed_vehicles,
    checked_loads,
    checked_priorities,
    checked_prizes,
    checked_skills,
)
from spr.model.vehicle import Vehicle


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

    def __post_init__(self) -> None:
        self._set(_checked_fields(self))
        if self.fleet is not None:
            if _has_homes_as_points(self.fleet):
                self._set(with_homes({each.name: getattr(self, each.name) for each in fields(self)}))
                self._set(_checked_fields(self))
            self._set({"fleet": checked_fleet(self.fleet, self)})
        _require_agreement(self)

    def _set(self, values: Mapping[str, object]) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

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
        if self.fleet is None:
            return (identical_driver(self),)
        return tuple(driver_of(vehicle, number, self) for number, vehicle in enumerate(self.fleet))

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
        return self.fleet is None and self.pickups is None and not optional and not self.idle_counts

    @cached_property
    def delivered(self) -> Floats:
        """The demands, always with a row for each node and a column for each quantity."""
        return self.demands.reshape(len(self.demands), -1)

    @cached_property
    def picked_up(self) -> Floats:
        """The pickups likewise."""
        shape = self.delivered.shape
        return np.zeros(shape) if self.pickups is None else self.pickups.reshape(shape)

    @cached_property
    def handled(self) -> Floats:
        """What each node adds to the workload "load": its demand and its pickup, in the first quantity."""
        return self.delivered[:, 0] + self.picked_up[:, 0]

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


def _checked_fields(instance: InstanceData) -> dict[str, object]:
    nodes = len(instance.demands)
    further_depots = validation.count(instance.further_depots, "further_depots", least=0)
    if nodes - further_depots < 2:
        raise SprError("The instance has no customers. Give the depot first, then at least one customer.")
    stops = Nodes(nodes, further_depots)
    checked: dict[str, object] = {
        **checked_loads(instance.demands, instance.pickups, instance.quantities, stops),
        "further_depots": further_depots,
        "skills": checked_skills(instance.skills, stops),
        "allowed_vehicles": checked_allowed_vehicles(instance.allowed_vehicles, stops),
        "prizes": checked_prizes(instance.prizes, stops),
        "priorities": checked_priorities(instance.priorities, stops),
        "service_times": stops.amounts(instance.service_times, "service_times"),
        "capacity": validation.limit(instance.capacity, "capacity"),
        "max_duration": validation.limit(instance.max_duration, "max_duration"),
        "speed": validation.limit(instance.speed, "speed"),
        "vehicles": None if instance.vehicles is None else validation.count(instance.vehicles, "vehicles"),
        "columns": {str(key): validation.texts(cells, nodes, key) for key, cells in instance.columns.items()},
        "warnings": validation.messages(instance.warnings),
    }
    if checked["speed"] == math.inf:
        raise SprError("speed must be a finite number above 0.")
    if instance.names is not None:
        checked["names"] = validation.texts(instance.names, nodes, "names")
    if instance.time_windows is not None:
        checked["time_windows"] = validation.time_windows(instance.time_windows, nodes)
    if instance.coordinates is not None:
        points = validation.coordinates(instance.coordinates, instance.geographic)
        validation.require_length(points, nodes, "coordinates")
        checked["coordinates"] = points
    if instance.durations is not None and not isinstance(instance.durations, Metric):
        durations = validation.matrix(instance.durations, "durations")
        validation.require_length(durations, nodes, "durations")
        checked["durations"] = Matrix(durations)
    return checked


def _has_homes_as_points(fleet: object) -> bool:
    if not isinstance(fleet, Sequence) or not all(isinstance(each, Vehicle) for each in fleet):
        return False  # `checked_fleet` refuses it
    return any(is_coordinates(vehicle.start) or is_coordinates(vehicle.end) for vehicle in fleet)


def _require_agreement(instance: InstanceData) -> None:
    """Refuse fields that are each right, but do not go together."""
    if instance.fleet is None:
        _require_no_need_of_a_fleet(instance)
    else:
        _require_fit_to_the_fleet(instance, instance.fleet)
    if instance.backhauls:
        both = np.flatnonzero(instance.delivered.any(axis=1) & instance.picked_up.any(axis=1))
        refuse(
            [f"{instance.describe(int(node))}: it has both a delivery and a pickup." for node in both],
            "With backhauls, all deliveries come first. Split the stop into two, or drop --backhauls.",
        )
    elif not instance.pickups_alone:
        raise SprError("pickups_alone=False is a rule of backhauls. Add backhauls=True.")


def _require_no_need_of_a_fleet(instance: InstanceData) -> None:
    needs = {
        "several depots": instance.further_depots > 0,
        "several quantities": len(instance.quantities) > 1,
        "stops that need skills": instance.skills is not None,
        "stops with allowed vehicles": instance.allowed_vehicles is not None,
    }
    refuse(
        [f"There are {what}, but no fleet." for what, present in needs.items() if present],
        "Describe the vehicles in a table, and give it with --fleet.",
    )
    if instance.use_all_vehicles and instance.vehicles is None:
        raise SprError("To use all vehicles, say how many there are with --vehicles.")
    if instance.count_idle and instance.vehicles is None:
        raise SprError("To count idle drivers, say how many there are with --vehicles or --fleet.")
    if instance.count_idle and instance.vehicles:
        require_fleet_size(instance.vehicles)


def _require_fit_to_the_fleet(instance: InstanceData, fleet: Sequence[Vehicle]) -> None:
    if instance.vehicles not in (None, len(fleet)):
        raise SprError(
            f"--vehicles is {instance.vehicles}, but the fleet lists {len(fleet)}.\nLeave --vehicles out."
        )
    if len(instance.quantities) > 1 and instance.capacity < math.inf:
        raise SprError(
            f"--capacity is one number, but the stops have {', '.join(instance.quantities)}.\n"
            "Leave it out, and give each vehicle a capacity in each."
        )
    names = {driver.name for driver in instance.drivers}
    refuse(
        [
            f"{instance.describe(node)}: its allowed vehicle {name!r} is not in the fleet."
            for node, allowed in enumerate(instance.allowed_vehicles or ())
            for name in sorted((allowed or names) - names)
        ],
        "Check the spelling, or add the vehicle.",
    )
