"""The travel of each kind of vehicle in a fleet. Vehicles with the same roads and rates share their matrices."""

from typing import Any

import numpy as np

from spr.jit.spans import Floats, Ints
from spr.kernel.travel import nearness_fields, travel_fields
from spr.model.driver import Driver
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.metrics import Matrix, Metric

MOST_CELLS_OF_PRICED_LEGS = 200_000_000
SAMPLED_NEIGHBOURS = 3


class Roads:
    def __init__(self, instance: Instance, neighbours: Ints) -> None:
        self._instance = instance
        self._fields: dict[object, dict[str, Any]] = {(instance.distances, instance.durations): {}}
        self._matrices: dict[Metric, Floats] = {}
        self._priced_cells = 0
        # Short legs, by which distance, length and time are compared
        near = neighbours[:, :SAMPLED_NEIGHBOURS]
        self._origins = np.repeat(np.arange(len(near)), near.shape[1]) if near.size else np.array([0])
        self._destinations = near.ravel() if near.size else np.array([1])

    def fields_of(self, driver: Driver) -> dict[str, Any]:
        """Those in which it differs from the instance, and two for its `Mileage`."""
        priced = driver.legs_are_priced
        key = (driver.distances, driver.durations, *([driver.costs, driver.blend] if priced else []))
        if key not in self._fields:
            own = self._priced(driver) if priced else None
            own = own or travel_fields(driver.distances, driver.durations, self._instance)
            self._fields[key] = own | {"nearest": nearness_fields(self._instance, own)["nearest"]}
        length = self._sample(driver.length)
        return self._fields[key] | {
            "pace": self.pace_of(driver, length),
            "time_factor": 1 / (driver.speed if driver.durations is None else driver.speed_factor),
            "true_distances": self._whole(driver.distances) if priced else np.zeros(0),
            "true_per_distance": _ratio(self._sample(driver.distance), length) if priced else 1.0,
        }

    def pace_of(self, driver: Driver, length: Floats) -> float:
        """Its time for a unit of `length`: exactly, or else on short legs."""
        if driver.durations is None and not driver.legs_are_priced:
            return 1 / driver.speed
        return _ratio(self._sample(driver.travel_time), length)

    def pace_and_rate(self, driver: Driver) -> tuple[float, float]:
        """Its time and its cost for a unit of the instance's own distance."""
        if not driver.legs_are_priced:
            return self.pace_of(driver, self._sample(driver.distance)), driver.cost_per_length
        distance = self._sample(self._instance.distances.between)
        rate = driver.cost_per_length * _ratio(self._sample(driver.length), distance)
        return self.pace_of(driver, distance), rate

    def _sample(self, legs: Any) -> Floats:
        return legs(self._origins, self._destinations)

    def _whole(self, metric: Metric) -> Floats:
        if metric not in self._matrices:
            places = np.arange(len(self._instance.demands))
            self._matrices[metric] = np.nan_to_num(metric.between(places[:, None], places), posinf=0.0)
        return self._matrices[metric]

    def _priced(self, driver: Driver) -> dict[str, Any]:
        """The kernel's distance is then the leg's length, and its times come from a matrix."""
        places = np.arange(len(self._instance.demands))
        self._priced_cells += len(places) ** 2
        if self._priced_cells > MOST_CELLS_OF_PRICED_LEGS:
            raise SprError(
                f"With {len(places):,} nodes, the vehicles weigh time against distance in too many ways.\n"
                "Let like vehicles share their rates and their speed."
            )
        lengths = np.where(np.isinf(driver.distances.between(places[:, None], places)), np.inf, 0.0)
        for share, metric in zip(
            driver.blend, (driver.distances, driver.durations, driver.costs), strict=True
        ):
            if share and metric is not None:
                lengths += share * metric.between(places[:, None], places)
        times = driver.durations or driver.distances
        return travel_fields(Matrix(lengths), times, self._instance) | {"times": self._whole(times)}


def _ratio(these: Floats, those: Floats) -> float:
    usable = np.isfinite(these) & np.isfinite(those)
    total = those[usable].sum()
    return float(these[usable].sum() / total or 1.0) if total else 1.0
