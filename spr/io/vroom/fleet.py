"""Makes a `Vehicle` of each of VROOM's, with VROOM's meaning of its speed and its costs."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from spr.io.vroom.clock import Clock
from spr.io.vroom.labels import title
from spr.io.vroom.nodes import Nodes
from spr.io.vroom.profiles import Profile
from spr.io.vroom.vehicles import ALL_DAY, GivenBreak, GivenVehicle
from spr.model.breaks import Break
from spr.model.metrics import Floats
from spr.model.vehicle import WHERE_IT_STARTED, Vehicle

# A `Vehicle` takes no limit of 0. This is less than a metre, and less than the hundredth of a second in which
# VROOM counts, so it forbids just as much.
NEXT_TO_NOTHING = 1e-6


class FleetMaker:
    """Holds what the vehicles of a problem share.

    Parameters
    ----------
    nodes
        Its nodes, with the travel in their draft.
    profiles, clock
        Its profiles and its clock.
    has_windows
        Whether it has any window or break.
    warnings
        Takes whole messages.
    """

    def __init__(
        self,
        nodes: Nodes,
        profiles: Mapping[str, Profile],
        clock: Clock,
        has_windows: bool,
        warnings: list[str],
    ) -> None:
        self.nodes = nodes
        self.draft = nodes.draft
        self.profiles = profiles
        self.clock = clock
        self.has_windows = has_windows
        self.warnings = warnings
        self._times: dict[tuple[str, str], Floats | None] = {}

    def vehicle(self, given: GivenVehicle) -> Vehicle:
        """Return the vehicle, in minutes and km."""
        start = self.nodes.depot_at(given.start)
        end = self.nodes.depot_at(given.end)
        return Vehicle(
            title("vehicle", given.id, given.description),
            start=start,
            end=WHERE_IT_STARTED if end == start else end,
            capacity=self._loads(given.capacity),
            skills=given.skills,
            shift=self._shift(given),
            breaks=list(map(self._break, given.breaks)) or None,
            service_times=self._own_times("service", given.type),
            setup_times=self._own_times("setup", given.type),
            **self._travel(given),
            **self._limits(given),
            **self._rates(given),
        )

    def _own_times(self, key: str, vehicle_type: str) -> Floats | None:
        if (key, vehicle_type) not in self._times:
            has_own = vehicle_type and any(vehicle_type in getattr(task, key) for task in self.nodes.tasks)
            self._times[key, vehicle_type] = self.nodes.times(key, vehicle_type) if has_own else None
        return self._times[key, vehicle_type]

    def _loads(self, amount: Sequence[int] | None) -> float | dict[str, float] | None:
        if not amount:
            return None
        return dict(zip(self.draft.quantities, amount, strict=True)) if len(amount) > 1 else amount[0]

    def _shift(self, given: GivenVehicle) -> tuple[float, float] | None:
        if given.window == ALL_DAY:
            return None
        ((opens, closes),) = self.clock.minutes([given.window])
        return opens, max(closes, opens + NEXT_TO_NOTHING)

    def _break(self, given: GivenBreak) -> Break:
        windows = self.clock.minutes(given.windows)
        max_load = self._loads(given.max_load)
        return Break(given.length / 60, windows, always=True, max_load=max_load, name=given.description)

    def _travel(self, given: GivenVehicle) -> dict[str, Any]:
        profile = self.profiles[given.profile]
        return {
            "distances": None if profile.distances is self.draft.distances else profile.distances,
            "durations": None if profile.durations is self.draft.durations else profile.durations,
            "speed": self.draft.speed if profile.durations is None and self.draft.durations else None,
            "speed_factor": 1 / _time_factor(given),
            "costs": profile.costs,
        }

    def _limits(self, given: GivenVehicle) -> dict[str, Any]:
        limits: dict[str, Any] = {"max_stops": given.limits.get("max_tasks")}
        if "max_travel_time" in given.limits:
            limits["max_driving_time"] = max(given.limits["max_travel_time"] / 60, NEXT_TO_NOTHING)
        if "max_distance" in given.limits and self.draft.distance_unit == "km":
            limits["max_distance"] = max(given.limits["max_distance"] / 1000, NEXT_TO_NOTHING)
        elif "max_distance" in given.limits:
            cause = "as in VROOM, it limits nothing without distances. Add their matrix, or give --osrm"
            self.warnings.append(given.value["max_distance"].message(cause))
        return limits

    def _rates(self, given: GivenVehicle) -> dict[str, Any]:
        costs = given.costs
        per_hour: float = costs["per_hour"]
        per_km = costs["per_km"]
        if self.profiles[given.profile].costs:
            if per_km:
                cause = "as in VROOM, it is not used beside a costs matrix"
                self.warnings.append(given.value["costs"]["per_km"].message(cause))
            per_hour = per_km = 0
        elif not self.has_windows:
            # VROOM then prices the matrix's own times, by a factor that it rounds less than that of the speed.
            per_hour = _hundredths(per_hour / given.speed_factor) / _time_factor(given)
        # VROOM's cost has the breaks among the task time, and a vehicle in use takes them all.
        resting = sum(each.length for each in given.breaks)
        return {
            "fixed_cost": costs["fixed"] + costs["per_task_hour"] * resting / 3600,
            "cost_per_distance": per_km,
            "cost_per_driving_time": per_hour / 60,
            "cost_per_service_time": costs["per_task_hour"] / 60,
        }


def _time_factor(given: GivenVehicle) -> float:
    return _hundredths(1 / given.speed_factor)


def _hundredths(value: float) -> float:
    return math.floor(value * 100 + 0.5) / 100
