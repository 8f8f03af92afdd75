"""A routing instance: a depot (node 0), customers 1..n, and the rules of the fleet."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from spr.model import validation
from spr.model.metrics import Euclidean, Floats, GreatCircle, Matrix, Metric, Rounding
from spr.model.solvable import require_solvable


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """Build one with `from_coordinates`, `from_matrix` or `spr.read_instance`.

    Every array has one entry for each node, the depot first. Times share one unit, that of `durations`,
    or else of distance divided by `speed`.
    """

    distances: Metric
    demands: Floats
    service_times: Floats
    name: str = ""
    capacity: float = math.inf
    max_duration: float = math.inf
    time_windows: Floats | None = None  # when service may start; the depot's row bounds the whole route
    vehicles: int | None = None
    use_all_vehicles: bool = False
    open_routes: bool = False
    detours: bool = True
    durations: Metric | None = None
    speed: float = 1.0
    coordinates: Floats | None = None
    geographic: bool = False  # the coordinates are (latitude, longitude)
    names: Sequence[str] | None = None
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)  # the user's own, carried to outputs
    distance_unit: str = ""
    time_unit: str = ""  # "min" (time windows then count from midnight), or "" for plain numbers
    warnings: Sequence[str] = ()  # whole messages about the input, saved and shown with the front

    def __post_init__(self) -> None:
        for name, value in validation.checked_fields(self).items():
            object.__setattr__(self, name, value)

    @classmethod
    def from_coordinates(
        cls,
        coordinates: ArrayLike,
        demands: ArrayLike = 0.0,
        capacity: float | None = None,
        *,
        rounding: Rounding = "none",
        geographic: bool = False,
        **details: Any,
    ) -> Self:
        """Take (x, y) rows, or with `geographic` (latitude, longitude) rows. `details` are other fields."""
        points = validation.coordinates(coordinates, geographic)
        metric = GreatCircle(points) if geographic else Euclidean(points, rounding)
        if geographic:
            details.setdefault("distance_unit", "km")
        details |= {"coordinates": points, "geographic": geographic}
        return cls._build(metric, len(points), demands, capacity, details)

    @classmethod
    def from_matrix(
        cls, distances: ArrayLike, demands: ArrayLike = 0.0, capacity: float | None = None, **details: Any
    ) -> Self:
        """Take a square matrix, from row to column. `details` are other fields, such as `durations`."""
        values = validation.matrix(distances, "distances")
        return cls._build(Matrix(values), len(values), demands, capacity, details)

    @classmethod
    def _build(
        cls, metric: Metric, nodes: int, demands: ArrayLike, capacity: float | None, details: dict[str, Any]
    ) -> Self:
        details.setdefault("service_times", 0.0)
        details["capacity"] = capacity
        instance = cls(distances=metric, demands=validation.per_node(demands, nodes, "demands"), **details)
        require_solvable(instance)
        return instance

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed: `instance.replace(vehicles=5, open_routes=True)`."""
        if "demands" in changes:
            changes["demands"] = validation.per_node(changes["demands"], len(self.demands), "demands")
        return dataclasses.replace(self, **changes)

    @property
    def n_customers(self) -> int:
        return len(self.demands) - 1

    @property
    def rounding(self) -> Rounding:
        return self.distances.rounding if isinstance(self.distances, Euclidean) else "none"

    def distance(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        return self._as_driven(self.distances.between(origins, destinations), destinations)

    def travel_time(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        if self.durations is None:
            return self.distance(origins, destinations) / self.speed
        return self._as_driven(self.durations.between(origins, destinations), destinations)

    def _as_driven(self, legs: Floats, destinations: ArrayLike) -> Floats:
        return np.where(np.asarray(destinations) == 0, 0.0, legs) if self.open_routes else legs

    def describe(self, node: int) -> str:
        """Name a node for a message."""
        kind = f"customer {node}" if node else "the depot"
        return f"{kind} ({self.names[node]})" if self.names else kind

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self

    def __repr__(self) -> str:
        limits = {"capacity": self.capacity, "max_duration": self.max_duration, "vehicles": self.vehicles}
        shown = "".join(f", {key}={value:g}" for key, value in limits.items() if value and value < math.inf)
        return f"Instance({self.name!r}, {self.n_customers} customers{shown})"
