"""The vehicles of a VRPLIB file, in PyVRP's dialect: a section has a row for each."""

import math
from typing import Any

from spr.io.draft import Draft
from spr.io.vrplib.entries import Entry, to_number
from spr.io.vrplib.keys import ALLOWED_CLIENTS, DEPOTS_OF_VEHICLES, MAX_RELOADS, RELOAD_DEPOTS, VEHICLE_KEYS
from spr.model.errors import SprError
from spr.model.fleet import require_fleet_size
from spr.model.vehicle import Vehicle

_SHARED_FIELDS = ("capacity", "max_duration")  # an instance has these without a fleet
_DEFAULTS = {"fixed_cost": 0.0, "cost_per_distance": 1.0, "max_distance": None}
_LIMITS = ("max_duration", "max_distance")


def add_vehicles(draft: Draft, entries: dict[str, Entry], ids: list[int]) -> None:
    """Give a draft its limits, and a fleet unless identical vehicles say it all.

    Parameters
    ----------
    draft
        What the file says of its nodes.
    entries
        The file's keys and sections.
    ids
        The file's number for each node.
    """
    if "VEHICLES" in entries:
        draft.vehicles = entries["VEHICLES"].count(least=1)
    if "DISTANCE" in entries:
        draft.max_duration = entries["DISTANCE"].amount() or None  # in some files 0 stands for no limit
    sections = [entry for key, entry in entries.items() if _is_about_vehicles(key)]
    size = draft.vehicles or max((_row_count(entry) for entry in sections), default=draft.n_customers)
    if sections or draft.further_depots:
        _require_size(size, draft)
        draft.vehicles = size if sections else draft.vehicles

    own: dict[str, list[Any]] = {}
    for field, key in VEHICLE_KEYS.items():
        values = _values(entries, key, size)
        if field in _LIMITS:
            values = [value or None for value in values]
        if len(set(values)) == 1 and field in _SHARED_FIELDS:
            setattr(draft, field, values[0])
        elif values and set(values) != {_DEFAULTS.get(field)}:
            _require_size(size, draft)
            own[field] = values if len(values) == size else values * size
    own |= _reloads(entries, size, draft, ids)
    starts = _starts(entries.get(DEPOTS_OF_VEHICLES), size, draft, ids)
    names = [f"Vehicle {number}" for number in range(1, size + 1)] if own or sections or starts else []
    if ALLOWED_CLIENTS in entries:
        draft.allowed_vehicles = _allowed(entries[ALLOWED_CLIENTS], names, draft, ids)
    if starts:
        own["start"] = starts
    if own or draft.allowed_vehicles:
        draft.fleet = [
            Vehicle(name, **{field: values[number] for field, values in own.items()})
            for number, name in enumerate(names)
        ]
        draft.vehicles = None
        draft.has_own_fleet = True
        draft.count_idle = False  # these are vehicles for hire, not people


def _is_about_vehicles(key: str) -> bool:
    return key == "CAPACITY_SECTION" or (key.startswith("VEHICLES_") and key.endswith("_SECTION"))


def _row_count(entry: Entry) -> int:
    return sum(words != ["-1"] for _, words in entry.rows())


def _require_size(size: int, draft: Draft) -> None:
    try:
        require_fleet_size(size)
    except SprError as fault:
        raise SprError(f"{draft.source}: {fault}") from None


def _rows(entry: Entry, size: int) -> list[tuple[str, list[float]]]:
    """The place and the values of each vehicle's row."""
    rows: dict[float, tuple[str, list[float]]] = {}
    for place, words in entry.rows():
        if words == ["-1"]:
            continue
        vehicle, *values = (to_number(word, place) for word in words)
        if not (vehicle.is_integer() and 1 <= vehicle <= size):
            raise SprError(
                f"{place}: there is no vehicle {vehicle:g}, as VEHICLES is {size}.\nCorrect either."
            )
        if vehicle in rows:
            raise SprError(f"{place}: vehicle {vehicle:g} is in {entry.key} twice.\nKeep one row for each.")
        rows[vehicle] = (place, values)
    if missing := [vehicle for vehicle in range(1, max(size, 1) + 1) if vehicle not in rows]:
        raise SprError(
            f"{entry.place}: {entry.key} has no row for vehicle {missing[0]}.\nCheck that the file is whole."
        )
    return [rows[vehicle] for vehicle in range(1, size + 1)]


def _single_values(entry: Entry, size: int) -> list[tuple[str, float]]:
    rows = _rows(entry, size)
    for place, values in rows:
        if len(values) != 1 or not 0 <= values[0] < 1e100:
            raise SprError(
                f"{place}: this is no row of {entry.key}.\nGive the vehicle's number, then one number, 0 or more."
            )
    return [(place, values[0]) for place, values in rows]


def _values(entries: dict[str, Entry], key: str, size: int) -> list[Any]:
    """One value for each vehicle, one for all, or none."""
    section = entries.get(f"{key}_SECTION")
    if section and key in entries:
        raise SprError(f"{section.place}: the file has both {key} and {section.key}.\nKeep one.")
    if section:
        return [value for _, value in _single_values(section, size)]
    return [entries[key].amount()] if key in entries else []


def _starts(entry: Entry | None, size: int, draft: Draft, ids: list[int]) -> list[int]:
    """Each vehicle's depot, or nothing if there is only one."""
    if entry is None and draft.further_depots:
        raise SprError(
            f"{draft.source}: it has several depots, but does not say which vehicles start at each.\n"
            f"Add a {DEPOTS_OF_VEHICLES}, with a row for each vehicle: its number, then its depot."
        )
    if entry is None:
        return []
    node_of: dict[float, int] = {ids[node]: node for node in draft.depots}
    starts = []
    for place, depot in _single_values(entry, size):
        if depot not in node_of:
            raise SprError(f"{place}: node {depot:g} is no depot.\nGive one that DEPOT_SECTION lists.")
        starts.append(node_of[depot])
    return starts if draft.further_depots else []


def _reloads(entries: dict[str, Entry], size: int, draft: Draft, ids: list[int]) -> dict[str, list[Any]]:
    """The vehicles' fields. If all reload alike at the only depot, the draft takes them instead."""
    limits = _values(entries, MAX_RELOADS, size)
    if RELOAD_DEPOTS not in entries:
        if any(limits):
            raise SprError(
                f"{draft.source}: it has {MAX_RELOADS}, but does not say where vehicles reload.\n"
                f"Add a {RELOAD_DEPOTS}, with a row for each vehicle: its number, then its depots."
            )
        return {}
    if not all(limit == math.inf or limit.is_integer() for limit in limits):
        raise SprError(f"{draft.source}: {MAX_RELOADS} is no whole number.\nCorrect it.")
    if len(limits) != size:
        limits = (limits or [math.inf]) * size
    node_of: dict[float, int] = {ids[node]: node for node in draft.depots}
    times = draft.service_times
    fields: dict[str, list[Any]] = {"reloads": [], "reload_at": [], "loading_time": []}
    for (place, depots), limit in zip(_rows(entries[RELOAD_DEPOTS], size), limits, strict=True):
        if strangers := [depot for depot in depots if depot not in node_of]:
            raise SprError(f"{place}: node {strangers[0]:g} is no depot.\nGive one that DEPOT_SECTION lists.")
        nodes = tuple(node_of[depot] for depot in depots)
        loading_times = {0.0 if times is None else float(times[node]) for node in nodes}
        if len(loading_times) > 1:
            raise SprError(
                f"{place}: these depots differ in their service times, and a vehicle has one loading time.\n"
                "Give them the same."
            )
        fields["reloads"].append(limit if nodes else 0)
        fields["reload_at"].append(nodes)
        fields["loading_time"].append(max(loading_times, default=0.0))
    if times is not None:  # they are loading times now
        times[[node for nodes in fields["reload_at"] for node in nodes if times[node] > 0]] = 0
    if draft.further_depots or any(len(set(values)) > 1 for values in fields.values()):
        return fields
    draft.reloads = fields["reloads"][0]
    draft.loading_time = fields["loading_time"][0]
    return {}


def _allowed(
    entry: Entry, names: list[str], draft: Draft, ids: list[int]
) -> list[frozenset[str] | None] | None:
    node_of: dict[float, int] = {number: node for node, number in enumerate(ids)}
    allowed: list[set[str]] = [set() for _ in ids]
    for name, (place, clients) in zip(names, _rows(entry, len(names)), strict=True):
        for client in clients:
            if client not in node_of:
                raise SprError(f"{place}: there is no node {client:g}.\nCorrect {entry.key}.")
            allowed[node_of[client]].add(name)
    depots = set(draft.depots)
    limited = [
        None if node in depots or len(vehicles) == len(names) else frozenset(vehicles)
        for node, vehicles in enumerate(allowed)
    ]
    return limited if any(vehicles is not None for vehicles in limited) else None
