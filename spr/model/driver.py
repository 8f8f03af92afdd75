"""A vehicle within its instance, with every default settled."""

import dataclasses
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spr.model.breaks import Rest
from spr.model.metrics import Floats, Metric

RELOAD_AT_0 = -1  # in a driver's legs, where 0 is its own start and end


def waypoints(visits: Sequence[int]) -> NDArray[np.int64]:
    """Return a route from its start to its end, as a driver's legs take it.

    Parameters
    ----------
    visits
        Its customers, and the node of a depot for each reload.
    """
    return np.array([0, *(node or RELOAD_AT_0 for node in visits), 0])


class Blend(NamedTuple):
    """The parts of a leg's length, which add up to 1."""

    distances: float
    durations: float
    costs: float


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
    max_reloads
        0 if it may not reload. Then `reload_at` is empty.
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
    service_times: Floats
    setup_times: Floats | None
    breaks: tuple[Rest, ...]
    max_reloads: float
    reload_at: tuple[int, ...]
    loading_time: float
    max_driving_time: float = math.inf
    speed_factor: float = 1.0  # only beside `durations`: otherwise it is part of `speed`
    cost_per_driving_time: float = 0.0
    cost_per_service_time: float = 0.0
    costs: Metric | None = None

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
        return self._legs(self.durations, origins, destinations) / self.speed_factor

    def length(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Return what each leg is priced by, at `cost_per_length`: its distance, unless `legs_are_priced`.

        Parameters
        ----------
        origins, destinations
            Customers or 0, or arrays of them that broadcast against each other.
        """
        distance = self.distance(origins, destinations)
        if not self.legs_are_priced:
            return distance
        length = np.where(np.isinf(distance), np.inf, 0.0)
        for share, metric in zip(self.blend, (self.distances, self.durations, self.costs), strict=True):
            if share and metric is not None:
                length += share * self._legs(metric, origins, destinations)
        return length

    def _legs(self, metric: Metric, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        if self.start == self.end == 0:
            return metric.between(np.maximum(origins, 0), np.maximum(destinations, 0))
        from_start = np.asarray(origins) == 0
        to_end = np.asarray(destinations) == 0
        legs = metric.between(
            np.where(from_start, self.start or 0, np.maximum(origins, 0)),
            np.where(to_end, self.end or 0, np.maximum(destinations, 0)),
        )
        not_driven = (from_start & (self.start is None)) | (to_end & (self.end is None))
        return np.where(not_driven, 0.0, legs)

    @property
    def legs_are_priced(self) -> bool:
        """Whether what a leg costs does not follow from its distance."""
        own_times = self.durations is not None and self.durations is not self.distances
        return self.costs is not None or (own_times and self.cost_per_driving_time > 0)

    @property
    def _leg_rates(self) -> Blend:
        per_time = self.cost_per_driving_time / (self.speed if self.durations is None else self.speed_factor)
        per_cost = 0.0 if self.costs is None else 1.0
        if self.durations is None or self.durations is self.distances:
            return Blend(self.cost_per_distance + per_time, 0.0, per_cost)
        return Blend(self.cost_per_distance, per_time, per_cost)

    @property
    def cost_per_length(self) -> float:
        """What a unit of `length` costs."""
        return sum(self._leg_rates)

    @property
    def blend(self) -> Blend:
        """How much of each of its matrices goes into `length`."""
        if not self.legs_are_priced:
            return Blend(1.0, 0.0, 0.0)
        return Blend(*(rate / self.cost_per_length for rate in self._leg_rates))

    @property
    def cost_is_distance(self) -> bool:
        """Whether it has the default rates."""
        rates = (self.fixed_cost, self.cost_per_length, self.cost_per_time, self.cost_per_service_time)
        return rates == (0, 1, 0, 0) and not self.legs_are_priced

    @property
    def has_day_rules(self) -> bool:
        """Whether it has any of those in docs/days.md."""
        limited = self.max_driving_time < math.inf
        priced = self.legs_are_priced or self.cost_per_service_time > 0
        return bool(self.breaks or self.max_reloads or self.setup_times is not None or limited or priced)

    def cost(self, length: float, duration: float, service: float = 0.0) -> float:
        """Return what a route costs.

        Parameters
        ----------
        length
            Its `length`, or a user's own cost in its place.
        duration
            From setting out to its end.
        service
            The time of its setup, service and loading.
        """
        if not math.isfinite(length):
            return math.inf
        for_time = self.cost_per_time * duration if self.cost_per_time else 0.0
        return (
            self.fixed_cost + self.cost_per_length * length + for_time + self.cost_per_service_time * service
        )

    def traits(self, ignored: Collection[str]) -> tuple[object, ...]:
        """Return a key that is equal for drivers that are alike.

        Parameters
        ----------
        ignored
            The fields in which they may differ.
        """
        values = [
            getattr(self, field.name) for field in dataclasses.fields(self) if field.name not in ignored
        ]
        return tuple(id(value) if isinstance(value, np.ndarray) else value for value in values)

    def fair(self, workload: float) -> float:
        """Return the figure on which balance is measured.

        Parameters
        ----------
        workload
            That of its route, or 0 if it has none.
        """
        return (self.carried + workload) / self.share
