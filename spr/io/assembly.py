"""Makes an instance of what a file says and what the caller asks. The caller's word wins."""

import math
import re
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from spr.io.columns.choices import option
from spr.io.day.options import check_the_day, day_fields, stop_times
from spr.io.day.reloads import overrule_own_fleet
from spr.io.draft import Draft
from spr.io.request import Notes, Request
from spr.io.understood import describe_rules
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.solvable import require_solvable
from spr.model.units import has_time_unit, parse_span
from spr.model.vehicle import Vehicle

Value = TypeVar("Value")

# The options that hold where a vehicle says nothing, each with its flag and its field of `Vehicle`
_FOR_EACH_VEHICLE = {
    "capacity": ("--capacity", "capacity"),
    "max_duration": ("--max-duration", "max_duration"),
    "speed": ("--speed", "speed"),
    "breaks": ("--break", "breaks"),
    "reloads": ("--reloads", "reloads"),
    "loading_time": ("--loading-time", "loading_time"),
    "setup_time": ("--setup-time", "setup_times"),
}


def assemble(draft: Draft, request: Request, notes: Notes) -> Instance:
    """Return the instance, unless it can be seen to have no feasible plan.

    Parameters
    ----------
    draft
        What the file says.
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    """
    assert draft.distances is not None
    max_duration = _time(request.max_duration, "--max-duration", draft)
    service_times = stop_times("service", request.service_time, draft, notes)
    overrule_own_fleet(draft, request)
    own_fleet = draft.fleet  # before the options are written into it
    day = day_fields(draft, request, notes)
    try:
        instance = Instance(
            name=draft.name,
            distances=draft.distances,
            durations=draft.durations,
            demands=np.zeros(len(draft.places)) if draft.demands is None else draft.demands,
            service_times=service_times,
            time_windows=draft.time_windows,
            capacity=_limit(request.capacity, draft.capacity),
            max_duration=_limit(max_duration, draft.max_duration),
            vehicles=_given(request.vehicles, draft.vehicles),
            use_all_vehicles=request.use_all_vehicles,
            open_routes=draft.open_routes,
            detours=_given(request.detours, not draft.stop_list),
            speed=draft.speed,
            coordinates=draft.coordinates,
            geographic=draft.geographic,
            distance_unit=draft.distance_unit,
            time_unit=draft.time_unit,
            fleet=draft.fleet,
            fleet_table=draft.fleet_table,
            further_depots=draft.further_depots,
            count_idle=_given(request.count_idle, draft.count_idle),
            quantities=draft.quantities,
            pickups=draft.pickups,
            backhauls=draft.backhauls or request.backhauls,
            pickups_alone=draft.pickups_alone,
            skills=draft.skills,
            allowed_vehicles=draft.allowed_vehicles,
            prizes=draft.prizes,
            priorities=draft.priorities,
            serve_most=request.serve_most,
            **day,
        )
        require_solvable(instance)
    except SprError as fault:
        raise SprError(_placed(str(fault), draft)) from None
    _warn_of_unused_options(instance, own_fleet, request, notes)
    check_the_day(instance, draft, notes)
    notes.warnings = list(dict.fromkeys(notes.warnings))  # one file may be read as stops and as matrices
    instance = instance.replace(names=draft.names, columns=draft.columns, warnings=notes.warnings)
    describe_rules(instance, notes)
    return instance


def require_division(draft: Draft, request: Request, notes: Notes) -> None:
    """Refuse stops that nothing divides: one route would be both cheapest and perfectly balanced.

    Parameters
    ----------
    draft
        What the file says.
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    """
    capacity = _given(request.capacity, draft.capacity)
    if capacity not in (None, math.inf) and draft.demands is None and draft.pickups is None:
        raise SprError(
            f"{draft.source}: there is a capacity, but no demands to count against it.\n{_where_demands_are(draft)}"
        )
    limits = (capacity, request.max_duration, draft.max_duration, draft.time_windows, draft.fleet)
    if request.use_all_vehicles or request.count_idle or any(limit is not None for limit in limits):
        return
    if _given(request.vehicles, draft.vehicles) is None:
        raise SprError(
            f"{draft.source}: nothing divides the stops among vehicles, so one route would serve them all.\n"
            "Give --capacity, --max-duration, or --vehicles with --use-all-vehicles; or a --fleet table."
        )
    if not notes.spreads_work:
        notes.warnings.append(
            "--vehicles is an upper limit, and one route can do it all. Add --use-all-vehicles."
        )


def _given(value: Value | None, otherwise: Value) -> Value:
    return otherwise if value is None else value


def _limit(value: float | None, otherwise: float | None) -> float:
    return _given(value, _given(otherwise, math.inf))


def _where_demands_are(draft: Draft) -> str:
    if not draft.stop_list:
        return "Add a DEMAND_SECTION."
    if not draft.possible_demands:
        return "Add a column headed demand, or name their column with --column demand=HEADER."
    return f"Name their column, as in {option('demand', draft.possible_demands[0])}." + (
        f" It may also be {', '.join(map(repr, draft.possible_demands[1:]))}."
        if draft.possible_demands[1:]
        else ""
    )


def _time(value: float | str | None, flag: str, draft: Draft) -> float | None:
    if not isinstance(value, str):
        return value
    if has_time_unit(value) and not draft.time_unit:
        raise SprError(
            f"{flag} {value}: the times of {draft.source} are plain numbers, with no unit.\n"
            "Give a plain number too."
        )
    try:
        return math.inf if value == "inf" else parse_span(value)
    except SprError as fault:
        raise SprError(f"{flag}: {fault}") from None


def _placed(message: str, draft: Draft) -> str:
    """The model knows customers by number; the user knows them by their place in the file."""
    placed, count = re.subn(r"(?m)^customer (\d+)", lambda match: draft.place(int(match[1])), message)
    return placed if count else f"{draft.source}: {message}"


def _warn_of_unused_options(
    instance: Instance, own_fleet: Sequence[Vehicle] | None, request: Request, notes: Notes
) -> None:
    for name, (flag, field) in _FOR_EACH_VEHICLE.items():
        own = [getattr(vehicle, field) is not None for vehicle in own_fleet or ()]
        if getattr(request, name) is not None and own and all(own):
            notes.warnings.append(f"{flag} is not used: every vehicle has its own.")
    if request.backhauls and instance.pickups is None:
        notes.warnings.append("--backhauls is not used: no stop has a pickup.")
