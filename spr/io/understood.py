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
    if day := _day(instance):
        notes.understood["Day"] = day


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


def _day(instance: Instance) -> str:
    unit = instance.time_unit
    several = sum(map(bool, instance.more_windows or ()))
    with_setup = 0 if instance.setup_times is None else int(np.count_nonzero(instance.setup_times))
    released = 0 if instance.release_times is None else int(np.count_nonzero(instance.release_times))
    shipments = len(instance.shipments)
    is_alike = instance.fleet is None  # otherwise each kind of vehicle has its line
    driver = instance.driver()
    rules = {
        f"routes set out at {clock(instance.start_time or 0, unit)}": instance.start_time is not None,
        _breaks(driver, unit): is_alike and driver.breaks,
        _reloads(instance, driver): is_alike and driver.max_reloads,
        "1 shipment" if shipments == 1 else f"{shipments:,} shipments": shipments,
        f"several windows at {_stops(several)}": several,
        f"a margin of {span(instance.margin, unit)}": instance.margin,
        f"setup times at {_stops(with_setup)}": with_setup,
        f"release times at {_stops(released)}": released,
    }
    return ", ".join(rule for rule, holds in rules.items() if holds)


def _breaks(driver: Driver, unit: str) -> str:
    def starts(opens: float, closes: float) -> str:
        if opens == closes:
            return f"at {clock(opens, unit)}"
        return (
            f"{clock(opens, unit)}-{clock(closes, unit)}"
            if closes < math.inf
            else f"from {clock(opens, unit)}"
        )

    return ", ".join(
        f"a break of {span(rest.length, unit)} starting {' or '.join(starts(*window) for window in rest.windows)}"
        for rest in driver.breaks
    )


def _reloads(instance: Instance, driver: Driver) -> str:
    text = "reloads"
    if driver.max_reloads < math.inf:
        text = "1 reload" if driver.max_reloads == 1 else f"up to {driver.max_reloads:g} reloads"
    if driver.loading_time:
        text += f" of {span(driver.loading_time, instance.time_unit)}"
    if instance.further_depots:
        text += " at " + " or ".join(_place(instance, node, "") for node in driver.reload_at[:_NAMES_SHOWN])
        text += " or others" if driver.reload_at[_NAMES_SHOWN:] else ""
    return text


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
        f"drives at most {span(driver.max_driving_time, unit)}": driver.max_driving_time < math.inf,
        _breaks(driver, unit): driver.breaks,
        _reloads(instance, driver): driver.max_reloads,
        f"at most {number(driver.max_distance)} {instance.distance_unit or 'far'}": driver.max_distance
        < math.inf,
        f"at most {driver.max_stops:g} stops": driver.max_stops < math.inf,
        f"has {' and '.join(sorted(driver.skills))}": driver.skills,
        f"{number(driver.speed * per_hour)} {length} per {time}": driver.speed != instance.speed
        and driver.durations is None,
        f"{number(driver.speed_factor)} times as fast": driver.speed_factor != 1,
        "its own distances": driver.distances not in (instance.distances, driver.durations),
        "its own travel times": driver.durations not in (None, instance.durations),
        f"fixed cost {number(driver.fixed_cost)}": driver.fixed_cost,
        f"cost {driver.cost_per_distance:g} per {length}": driver.cost_per_distance
        and not driver.cost_is_distance,
        f"cost {driver.cost_per_driving_time * per_hour:g} per {time} of driving": driver.cost_per_driving_time,
        f"cost {driver.cost_per_service_time * per_hour:g} per {time} of service": driver.cost_per_service_time,
        "its own cost for each leg": driver.costs is not None,
        f"cost {driver.cost_per_time * per_hour:g} per {time}": driver.cost_per_time,
        f"share {driver.share:g}": driver.share != 1,
        f"carried {number(driver.carried)}": driver.carried,
    }
    return ", ".join(trait for trait, holds in traits.items() if holds)


def _place(instance: Instance, node: int | None, nowhere: str) -> str:
    if node is None:
        return nowhere
    return instance.names[node] if instance.names else f"depot {instance.depots.index(node) + 1}"
