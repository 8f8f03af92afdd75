"""Checks the fields of an instance, each by itself and then together."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields

import numpy as np

from spr.model import validation
from spr.model.day_fields import checked_day_fields
from spr.model.errors import SprError, refuse
from spr.model.fleet import checked_fleet, require_fleet_size
from spr.model.homes import is_coordinates, with_homes
from spr.model.instance_data import InstanceData
from spr.model.metrics import Matrix, Metric
from spr.model.stop_fields import (
    Nodes,
    checked_allowed_vehicles,
    checked_loads,
    checked_priorities,
    checked_prizes,
    checked_skills,
)
from spr.model.vehicle import Vehicle


def settle(instance: InstanceData) -> None:
    """Put checked, read-only values in place of those that a new instance was given."""
    _set(instance, _checked_fields(instance))
    _set(instance, checked_day_fields(instance, Nodes(len(instance.demands), instance.further_depots)))
    if instance.fleet is not None:
        if _has_homes_as_points(instance.fleet):
            _set(instance, with_homes({each.name: getattr(instance, each.name) for each in fields(instance)}))
            _set(instance, _checked_fields(instance))
        _set(instance, {"fleet": checked_fleet(instance.fleet, instance.setting)})
    _require_agreement(instance)


def _set(instance: InstanceData, values: Mapping[str, object]) -> None:
    for name, value in values.items():
        object.__setattr__(instance, name, value)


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
    if instance.loading_time and not any(driver.max_reloads for driver in instance.drivers):
        raise SprError("There is a loading time, but no vehicle may reload.\nAdd --reloads, or leave it out.")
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
