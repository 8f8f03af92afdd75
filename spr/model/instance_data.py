"""The fields of an instance, checked, and what follows from them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from spr.model import validation
from spr.model.errors import SprError
from spr.model.metrics import Euclidean, Floats, Matrix, Metric, Rounding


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

    def __post_init__(self) -> None:
        for name, value in _checked_fields(self).items():
            object.__setattr__(self, name, value)

    @property
    def n_customers(self) -> int:
        """The number of nodes without the depot."""
        return len(self.demands) - 1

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
        return np.where(np.asarray(destinations) == 0, 0.0, legs) if self.open_routes else legs

    def describe(self, node: int) -> str:
        """Return what a message calls a node.

        Parameters
        ----------
        node
            Its number; 0 is the depot.
        """
        kind = f"customer {node}" if node else "the depot"
        return f"{kind} ({self.names[node]})" if self.names else kind


def _checked_fields(instance: InstanceData) -> dict[str, object]:
    nodes = len(instance.demands)
    if nodes < 2:
        raise SprError("The instance has no customers. Give the depot first, then at least one customer.")
    fields: dict[str, object] = {
        "demands": validation.per_node(instance.demands, nodes, "demands"),
        "service_times": validation.per_node(instance.service_times, nodes, "service_times"),
        "capacity": validation.limit(instance.capacity, "capacity"),
        "max_duration": validation.limit(instance.max_duration, "max_duration"),
        "speed": validation.limit(instance.speed, "speed"),
        "vehicles": None if instance.vehicles is None else validation.count(instance.vehicles, "vehicles"),
        "columns": {str(key): validation.texts(cells, nodes, key) for key, cells in instance.columns.items()},
        "warnings": validation.messages(instance.warnings),
    }
    if fields["speed"] == math.inf:
        raise SprError("speed must be a finite number above 0.")
    if instance.use_all_vehicles and instance.vehicles is None:
        raise SprError("To use all vehicles, say how many there are with --vehicles.")
    if instance.names is not None:
        fields["names"] = validation.texts(instance.names, nodes, "names")
    if instance.time_windows is not None:
        fields["time_windows"] = validation.time_windows(instance.time_windows, nodes)
    if instance.coordinates is not None:
        points = validation.coordinates(instance.coordinates, instance.geographic)
        validation.require_length(points, nodes, "coordinates")
        fields["coordinates"] = points
    if instance.durations is not None and not isinstance(instance.durations, Metric):
        durations = validation.matrix(instance.durations, "durations")
        validation.require_length(durations, nodes, "durations")
        fields["durations"] = Matrix(durations)
    return fields
