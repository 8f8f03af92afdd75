"""Makes a `Driver` of a vehicle: what the vehicle leaves open is taken from its instance."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from spr.model.breaks import rest_of
from spr.model.driver import Driver
from spr.model.errors import SprError, refuse
from spr.model.fleet import Setting, goes_back
from spr.model.metrics import Metric
from spr.model.vehicle import Vehicle


def identical_driver(setting: Setting) -> Driver:
    """Return what every vehicle is like where there is no fleet.

    Parameters
    ----------
    setting
        The instance.
    """
    opens, closes = _hours(0, setting)
    opens = max(opens, setting.start_time or 0.0)
    if closes < opens:
        raise SprError("--start-time is after the depot closes.\nChange one of them.")
    return Driver(
        end=None if setting.open_routes else 0,
        capacities=(setting.capacity,),
        opens=opens,
        closes=closes,
        max_duration=setting.max_duration,
        speed=setting.speed,
        distances=setting.distances,
        durations=setting.durations,
        **_day_fields(Vehicle("any"), setting),
    )


def driver_of(vehicle: Vehicle, number: int, setting: Setting) -> Driver:
    """Return a vehicle with its defaults settled.

    Parameters
    ----------
    vehicle
        One that `checked_fleet` gave.
    number
        Its place in the fleet.
    setting
        The instance.
    """
    start = vehicle.start
    end = vehicle.end
    if goes_back(vehicle):
        end = None if setting.open_routes else start
    assert isinstance(start, int | None) and isinstance(end, int | None)
    assert isinstance(vehicle.distances, Metric | None) and isinstance(vehicle.durations, Metric | None)
    begins, ends = vehicle.shift or (0.0, math.inf)
    opens = max(begins, _hours(start, setting)[0], setting.start_time or 0.0)
    closes = min(ends, _hours(start if end is None else end, setting)[1])
    if closes < opens:
        raise SprError(
            f"Vehicle {vehicle.name!r}: its shift lies outside the hours of its depot, or ends before the start time.\n"
            "Change one of them, or leave the vehicle out."
        )
    durations = vehicle.durations or (None if vehicle.speed else setting.durations)
    speed = vehicle.speed or setting.speed
    return Driver(
        number=number,
        name=vehicle.name,
        start=start,
        end=end,
        capacities=_capacities(vehicle, setting),
        opens=opens,
        closes=closes,
        max_duration=vehicle.max_duration or setting.max_duration,
        max_distance=vehicle.max_distance or math.inf,
        max_stops=vehicle.max_stops or math.inf,
        skills=frozenset(vehicle.skills),
        speed=speed * vehicle.speed_factor,
        speed_factor=1.0 if durations is None else vehicle.speed_factor,
        distances=vehicle.distances or setting.distances,
        durations=durations,
        fixed_cost=vehicle.fixed_cost,
        cost_per_distance=vehicle.cost_per_distance,
        cost_per_time=vehicle.cost_per_time,
        share=vehicle.share,
        carried=vehicle.carried,
        **_day_fields(vehicle, setting),
    )


def _day_fields(vehicle: Vehicle, setting: Setting) -> dict[str, Any]:
    def own_or_usual(name: str) -> Any:
        own = getattr(vehicle, name)
        return getattr(setting, name) if own is None else own

    reloads = own_or_usual("reloads")
    if vehicle.reloads is None and vehicle.reload_at:
        reloads = reloads or math.inf
    setup_times = own_or_usual("setup_times")
    return {
        "service_times": own_or_usual("service_times"),
        "setup_times": setup_times if np.any(setup_times) else None,
        "breaks": tuple(rest_of(each, setting.quantities) for each in own_or_usual("breaks")),
        "max_reloads": reloads,
        "reload_at": tuple(dict.fromkeys(vehicle.reload_at or [0])) if reloads else (),
        "loading_time": own_or_usual("loading_time") if reloads else 0.0,
        "max_driving_time": vehicle.max_driving_time or math.inf,
        "cost_per_driving_time": vehicle.cost_per_driving_time,
        "cost_per_service_time": vehicle.cost_per_service_time,
        "costs": vehicle.costs,
    }


def _hours(node: int | None, setting: Setting) -> tuple[float, float]:
    if node is None or setting.time_windows is None:
        return 0.0, math.inf
    opens, closes = setting.time_windows[node].tolist()
    return opens, closes


def _capacities(vehicle: Vehicle, setting: Setting) -> tuple[float, ...]:
    quantities = setting.quantities
    given = vehicle.capacity
    if not isinstance(given, Mapping):
        if len(quantities) > 1:
            example = ", ".join(f'"{quantity}": ...' for quantity in quantities)
            raise SprError(
                f"Vehicle {vehicle.name!r} needs a capacity for each of {', '.join(quantities)}.\n"
                f"Give capacity={{{example}}}, with math.inf for no limit."
            )
        return (setting.capacity if given is None else given,)
    known = ", ".join(quantities) or "demands, which have no name"
    refuse(
        [f"Vehicle {vehicle.name!r} has a capacity in {name!r}." for name in given if name not in quantities],
        f"The stops have {known}. Name the capacities after those.",
    )
    refuse(
        [
            f"Vehicle {vehicle.name!r} has no capacity in {name!r}."
            for name in quantities
            if name not in given
        ],
        "Give one, or math.inf for no limit.",
    )
    return tuple(given[name] for name in quantities) or (setting.capacity,)
