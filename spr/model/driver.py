"""A vehicle within its instance, with every default settled."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spr.model.metrics import Floats, Metric


@dataclass(frozen=True, eq=False, kw_only=True)
class Driver:
    """What `instance.driver(number)` gives. In its legs, node 0 stands for its own start and its own end.

    `Vehicle` describes the fields that are not listed here.

    Parameters
    ----------
    number
        Its place in the fleet. Identical vehicles all have 0.
    name
        Empty for identical vehicles.
    start, end
        Nodes, or None.
    capacities
        One for each quantity.
    opens, closes
        Its route lies between these times: its shift, within the hours of its start and its end.
    """

    number: int = 0
    name: str = ""
    start: int | None = 0
    end: int | None = 0
    capacities: tuple[float, ...]
    opens: float
    closes: float
    max_duration: float
    max_distance: float = math.inf
    max_stops: float = math.inf
    skills: frozenset[str] = frozenset()
    speed: float
    distances: Metric
    durations: Metric | None
    fixed_cost: float = 0.0
    cost_per_distance: float = 1.0
    cost_per_time: float = 0.0
    share: float = 1.0
    carried: float = 0.0

    def distance(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Return the length of each leg.

        Parameters
        ----------
        origins, destinations
            Customers or 0, or arrays of them that broadcast against each other.
        """
        return self._legs(self.distances, origins, destinations)

    def travel_time(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Return the time of each leg.

        Parameters
        ----------
        origins, destinations
            Customers or 0, or arrays of them that broadcast against each other.
        """
        if self.durations is None:
            return self.distance(origins, destinations) / self.speed
        return self._legs(self.durations, origins, destinations)

    def _legs(self, metric: Metric, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        if self.start == self.end == 0:
            return metric.between(origins, destinations)
        from_start = np.asarray(origins) == 0
        to_end = np.asarray(destinations) == 0
        legs = metric.between(
            np.where(from_start, self.start or 0, origins), np.where(to_end, self.end or 0, destinations)
        )
        not_driven = (from_start & (self.start is None)) | (to_end & (self.end is None))
        return np.where(not_driven, 0.0, legs)

    @property
    def cost_is_distance(self) -> bool:
        """Whether it has the default rates."""
        return (self.fixed_cost, self.cost_per_distance, self.cost_per_time) == (0, 1, 0)

    def cost(self, distance: float, duration: float) -> float:
        """Return what a route costs.

        Parameters
        ----------
        distance
            Its distance, or a user's own cost in its place.
        duration
            From setting out to its end.
        """
        if not math.isfinite(distance):
            return math.inf
        for_time = self.cost_per_time * duration if self.cost_per_time else 0.0
        return self.fixed_cost + self.cost_per_distance * distance + for_time

    def fair(self, workload: float) -> float:
        """Return the figure on which balance is measured.

        Parameters
        ----------
        workload
            That of its route, or 0 if it has none.
        """
        return (self.carried + workload) / self.share
