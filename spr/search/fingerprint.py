"""Tells whether a checkpoint belongs to an instance."""

import dataclasses
import hashlib
from typing import Any

import numpy as np

from spr.model.instance import Instance

# Listed, not taken from the class, so that a new field leaves old checkpoints valid.
_DRIVER_FIELDS = (
    "name",
    "start",
    "end",
    "capacities",
    "opens",
    "closes",
    "max_duration",
    "max_distance",
    "max_stops",
    "speed",
    "fixed_cost",
    "cost_per_distance",
    "cost_per_time",
    "share",
    "carried",
)


def fingerprint(instance: Instance) -> str:
    """A digest of all that the search reads from an instance. Checkpoints depend on it staying as it is."""
    digest = hashlib.sha256()
    parts: list[Any] = [
        instance.demands,
        instance.service_times,
        instance.time_windows,
        instance.capacity,
        instance.max_duration,
        instance.vehicles,
        instance.use_all_vehicles,
        instance.open_routes,
        instance.detours,
        instance.speed,
    ]
    metrics = [instance.distances, instance.durations]
    if not instance.is_plain:
        parts += _fleet_parts(instance)
        metrics += dict.fromkeys(
            each for driver in instance.drivers for each in (driver.distances, driver.durations)
        )
    if instance.has_day_rules or instance.margin:
        parts += _day_parts(instance)
        metrics += dict.fromkeys(driver.costs for driver in instance.drivers)
    for metric in filter(None, metrics):
        parts += [
            type(metric).__name__,
            *(getattr(metric, field.name) for field in dataclasses.fields(metric)),
        ]
    for part in parts:
        digest.update(part.astype("<f8").tobytes() if isinstance(part, np.ndarray) else repr(part).encode())
    return digest.hexdigest()


def _fleet_parts(instance: Instance) -> list[Any]:
    parts: list[Any] = [
        instance.further_depots,
        instance.idle_counts,
        instance.pickups,
        instance.backhauls,
        instance.pickups_alone,
        instance.prizes,
        instance.priorities,
        instance.serve_most,
    ]
    for labels in (instance.skills, instance.allowed_vehicles):
        parts.append([None if each is None else sorted(each) for each in labels or ()])
    roads: dict[object, int] = {}
    for driver in instance.drivers:
        parts += [getattr(driver, name) for name in _DRIVER_FIELDS]
        parts += [sorted(driver.skills), roads.setdefault((driver.distances, driver.durations), len(roads))]
        if driver.service_times is not instance.service_times:
            parts.append(driver.service_times)
        if (driver.speed_factor, driver.cost_per_driving_time) != (1, 0):
            parts += [driver.speed_factor, driver.cost_per_driving_time]
    return parts


def _day_parts(instance: Instance) -> list[Any]:
    parts: list[Any] = [
        instance.windows_kept,
        instance.start_time,
        instance.shipments,
        instance.release_times,
    ]
    costs: dict[object, int] = {}
    for driver in instance.drivers:
        parts += [(rest.length, rest.windows, rest.always, rest.max_loads) for rest in driver.breaks]
        parts += [driver.max_reloads, driver.reload_at, driver.loading_time, driver.max_driving_time]
        parts += [driver.cost_per_service_time, costs.setdefault(driver.costs, len(costs))]
        if driver.setup_times is not None:
            parts += [driver.setup_times, instance.place_numbers]
    return parts
