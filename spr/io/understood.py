"""Says in a few lines which rules and which fleet an instance has."""

import math
from collections import defaultdict

import numpy as np

from spr.io.request import Notes
from spr.model.driver import Driver
from spr.model.instance import Instance
from spr.model.units import clock, number, span

_KINDS_SHOWN = 6
_NAMES_SHOWN = 3


def describe_rules(instance: Instance, notes: Notes) -> None:
    """Add the fleet and the rules to what was understood.

    Parameters
    ----------
    instance
        The instance as read.
    notes
        Takes the lines.
    """
    if instance.fleet:
        # The fleet's table is read before the stops, and reads better after them.
        for topic in ("Vehicles", "Loads"):
            if topic in notes.understood:
                notes.understood[topic] = notes.understood.pop(topic)
        notes.understood["Fleet"] = _fleet(instance)
    notes.understood["Rules"] = _rules(instance)


def _rules(instance: Instance) -> str:
    fleet = "exactly" if instance.use_all_vehicles else "at most"
    longest = span(instance.max_duration, instance.time_unit)
    pickups = int(instance.picked_up.any(axis=1).sum())
    with_skills = sum(map(bool, instance.skills or ()))
    limited = sum(allowed is not None for allowed in instance.allowed_vehicles or ())
    with_prizes = 0 if instance.prizes is None else int(np.isfinite(instance.prizes).sum())
    rules = {
        f"capacity {number(instance.capacity)}": instance.capacity < math.inf,
        f"routes of at most {longest}": instance.max_duration < math.inf,
        f"{fleet} {instance.vehicles} vehicles": instance.vehicles is not None,
        "every vehicle is used": instance.vehicles is None and instance.use_all_vehicles,
        "idle drivers count": instance.idle_counts,
        "time windows": instance.time_windows is not None,
        f"pickups at {_stops(pickups)}": pickups > 0,
        "deliveries before pickups": instance.backhauls,
        f"skills at {_stops(with_skills)}": with_skills > 0,
        f"only some vehicles at {_stops(limited)}": limited > 0,
        f"prizes at {_stops(with_prizes)}": with_prizes > 0,
        "stops that do not fit are left out": instance.serve_most,
        "open routes": instance.open_routes,
        "detours allowed" if instance.detours else "no detours": True,
    }
    return ", ".join(rule for rule, holds in rules.items() if holds)


def _stops(count: int) -> str:
    return "1 stop" if count == 1 else f"{count:,} stops"


def _fleet(instance: Instance) -> str:
    """A line for the whole, and one for each kind of vehicle."""
    kinds = defaultdict(list)
    for driver in instance.drivers:
        kinds[_traits(instance, driver)].append(driver.name)
    size = len(instance.drivers)
    lines = ["1 vehicle" if size == 1 else f"{size:,} vehicles"]
    for traits, names in list(kinds.items())[:_KINDS_SHOWN]:
        more = f" and {len(names) - _NAMES_SHOWN:,} more" if names[_NAMES_SHOWN:] else ""
        lines.append(f"{', '.join(names[:_NAMES_SHOWN])}{more}: {traits or 'no limits of its own'}")
    if len(kinds) > _KINDS_SHOWN:
        lines.append(f"... and {len(kinds) - _KINDS_SHOWN:,} more kinds")
    return "\n".join(lines)


def _traits(instance: Instance, driver: Driver) -> str:
    unit = instance.time_unit
    per_hour = 60 if unit else 1
    length = instance.distance_unit or "unit of distance"
    time = "hour" if unit else "unit of time"
    quantities = instance.quantities or [""]
    capacities = [
        f"{number(capacity)} {quantity}".strip()
        for capacity, quantity in zip(driver.capacities, quantities, strict=True)
        if capacity < math.inf
    ]
    traits = {
        f"from {_place(instance, driver.start, 'its first stop')}": instance.further_depots
        or driver.start != 0,
        f"to {_place(instance, driver.end, 'its last stop')}": driver.end != driver.start
        or driver.end is None,
        f"takes {' and '.join(capacities)}": capacities,
        f"out from {clock(driver.opens, unit)}": driver.opens > 0,
        f"done by {clock(driver.closes, unit)}": driver.closes < math.inf,
        f"at most {span(driver.max_duration, unit)}": driver.max_duration != instance.max_duration,
        f"at most {number(driver.max_distance)} {instance.distance_unit or 'far'}": driver.max_distance
        < math.inf,
        f"at most {driver.max_stops:g} stops": driver.max_stops < math.inf,
        f"has {' and '.join(sorted(driver.skills))}": driver.skills,
        f"{number(driver.speed * per_hour)} {length} per {time}": driver.speed != instance.speed,
        "its own distances": driver.distances is not instance.distances,
        "its own travel times": driver.durations not in (None, instance.durations),
        f"fixed cost {number(driver.fixed_cost)}": driver.fixed_cost,
        f"cost {driver.cost_per_distance:g} per {length}": not driver.cost_is_distance,
        f"cost {driver.cost_per_time * per_hour:g} per {time}": driver.cost_per_time,
        f"share {driver.share:g}": driver.share != 1,
        f"carried {number(driver.carried)}": driver.carried,
    }
    return ", ".join(trait for trait, holds in traits.items() if holds)


def _place(instance: Instance, node: int | None, nowhere: str) -> str:
    if node is None:
        return nowhere
    return instance.names[node] if instance.names else f"depot {instance.depots.index(node) + 1}"
