"""The vehicles of a problem, in the file's own units."""

import math
from dataclasses import dataclass

from spr.io.vroom.locations import Location, location_of
from spr.io.vroom.values import LARGEST, Value, Window, require_distinct_ids
from spr.model.breaks import MOST_BREAKS
from spr.model.fleet import MOST_VEHICLES
from spr.model.stop_fields import MOST_QUANTITIES

DEFAULT_PROFILE = "car"
DEFAULT_COSTS = {"fixed": 0, "per_hour": 3600, "per_task_hour": 0, "per_km": 0}
HIGHEST_SPEED_FACTOR = 5
LOWEST_SPEED_FACTOR = 0.001
ALL_DAY = (0, LARGEST)
_LIMITS = ("max_tasks", "max_travel_time", "max_distance")
_KEYS = (
    "id",
    "profile",
    "description",
    "start",
    "start_index",
    "end",
    "end_index",
    "capacity",
    "costs",
    "skills",
    "type",
    "time_window",
    "breaks",
    "speed_factor",
    "steps",
    *_LIMITS,
)
_BREAK_KEYS = ("id", "time_windows", "service", "description", "max_load")


@dataclass(frozen=True)
class GivenBreak:
    """A `break` object."""

    id: int
    description: str
    length: int
    windows: list[Window]
    max_load: list[int] | None
    value: Value


@dataclass(frozen=True)
class GivenVehicle:
    """A `vehicle` object."""

    value: Value
    id: int
    description: str
    profile: str
    type: str
    start: Location | None
    end: Location | None
    capacity: list[int]
    skills: frozenset[str]
    window: Window
    breaks: list[GivenBreak]  # in the order in which they are taken
    costs: dict[str, int]  # with every key
    speed_factor: float
    limits: dict[str, int]  # those that are given


def read_vehicles(problem: Value) -> list[GivenVehicle]:
    """Return the vehicles. The first one's capacity sets the length of every amount.

    Parameters
    ----------
    problem
        The whole file.
    """
    values = problem["vehicles"].elements()
    if not 1 <= len(values) <= MOST_VEHICLES:
        raise problem["vehicles"].fault(
            f"there are {len(values):,}", f"List 1 to {MOST_VEHICLES:,} vehicles."
        )
    require_distinct_ids(values)
    quantities = len(values[0].elements_of("capacity"))
    if quantities > MOST_QUANTITIES:
        raise values[0]["capacity"].fault(
            f"it has {quantities:,} quantities, and spr takes {MOST_QUANTITIES} at most",
            "Leave out those that never fill a vehicle.",
        )
    return [_vehicle(value, quantities) for value in values]


def _vehicle(vehicle: Value, quantities: int) -> GivenVehicle:
    vehicle.note_unknown_keys(_KEYS, "vehicle")
    start = location_of(vehicle, "start")
    end = location_of(vehicle, "end")
    if start is None and end is None:
        raise vehicle.fault("it has neither a start nor an end", "Give at least one of them, or its index.")
    window = vehicle["time_window"].window() if vehicle.get("time_window") else ALL_DAY
    return GivenVehicle(
        value=vehicle,
        id=vehicle.id(),
        description=vehicle.text_of("description"),
        profile=vehicle.text_of("profile") or DEFAULT_PROFILE,
        type=vehicle.text_of("type"),
        start=start,
        end=end,
        capacity=vehicle["capacity"].amount(quantities) if quantities or vehicle.get("capacity") else [],
        skills=vehicle.skills(),
        window=window,
        breaks=_breaks(vehicle, window, quantities),
        costs=_costs(vehicle.get("costs")),
        speed_factor=_speed_factor(vehicle.get("speed_factor")),
        limits={key: vehicle[key].whole() for key in _LIMITS if vehicle.get(key)},
    )


def _costs(costs: Value | None) -> dict[str, int]:
    if costs is None:
        return DEFAULT_COSTS
    costs.note_unknown_keys(DEFAULT_COSTS, "vehicle's costs")
    return {key: costs.whole_of(key, default) for key, default in DEFAULT_COSTS.items()}


def _speed_factor(value: Value | None) -> float:
    if value is None:
        return 1.0
    if not LOWEST_SPEED_FACTOR <= value.number() <= HIGHEST_SPEED_FACTOR:
        raise value.wrong(f"a number from {LOWEST_SPEED_FACTOR} to {HIGHEST_SPEED_FACTOR}")
    return value.number()


def _breaks(vehicle: Value, window: Window, quantities: int) -> list[GivenBreak]:
    values = vehicle.elements_of("breaks")
    if len(values) > MOST_BREAKS:
        raise vehicle["breaks"].fault(
            f"there are {len(values):,}, and spr takes {MOST_BREAKS} at most",
            "Give each day its own vehicle.",
        )
    require_distinct_ids(values)
    breaks = sorted((_break(value, quantities) for value in values), key=lambda each: each.windows[0])
    time: float = window[0]
    for each in breaks:
        starts = (max(opens, time) for opens, closes in each.windows if time <= closes)
        time = min(starts, default=math.inf) + each.length
        if time > window[1]:
            raise each.value.fault(
                "it does not fit in its vehicle's time_window, after the breaks before it",
                "VROOM's vehicles take all their breaks. Move it, or leave it out.",
            )
    return breaks


def _break(value: Value, quantities: int) -> GivenBreak:
    value.note_unknown_keys(_BREAK_KEYS, "break")
    max_load = value.get("max_load")
    return GivenBreak(
        id=value.id(),
        description=value.text_of("description"),
        length=value.whole_of("service"),
        windows=value.windows() or [ALL_DAY],
        max_load=max_load.amount(quantities) if max_load else None,
        value=value,
    )
