"""Reads a problem in VROOM's format as an instance in minutes and km."""

import dataclasses
import datetime
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from spr.front.amounts import counted
from spr.io.assembly import assemble
from spr.io.request import Notes, Request
from spr.io.vroom.clock import Clock, clock_of
from spr.io.vroom.document import parse
from spr.io.vroom.fleet import FleetMaker
from spr.io.vroom.labels import FORMAT, Record, title, without_blanks
from spr.io.vroom.matrices import given_matrices
from spr.io.vroom.nodes import Nodes
from spr.io.vroom.profiles import add_profiles, longest_leg
from spr.io.vroom.steps import start_routes
from spr.io.vroom.tasks import Task, read_tasks
from spr.io.vroom.values import Value
from spr.io.vroom.vehicles import ALL_DAY, GivenVehicle, read_vehicles
from spr.model.errors import SprError
from spr.model.instance import Instance

MOST_WARNINGS_OF_KEYS = 20
_KEYS = ("jobs", "shipments", "vehicles", "matrices", "matrix", "options")
_NOT_FOR_VROOM = {
    "fleet": "--fleet",
    "fleet_sheet": "--fleet-sheet",
    "fleet_columns": "--fleet-column",
    "sheet": "--sheet",
    "columns": "--column",
    "depot": "--depot",
    "rounding": "--round",
    "service_time": "--service-time",
    "setup_time": "--setup-time",
    "distances": "--distances",
    "durations": "--durations",
    "distance_unit": "--distance-unit",
    "duration_unit": "--duration-unit",
}


def read_vroom(text: str, path: str, request: Request, notes: Notes) -> Instance:
    """Return the instance of a problem.

    Parameters
    ----------
    text
        The whole file.
    path
        Its path.
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    """
    problem = Value(parse(text, path), path)
    _require_problem(problem, request)
    unused: list[str] = []
    try:
        nodes, source = _read(problem, request, notes, unused)
    finally:
        # A misspelt key is often why the problem was refused.
        notes.warn_of(list(problem.unknown.values()), MOST_WARNINGS_OF_KEYS)
        _warn_of_each_cause(unused, notes)
    request = dataclasses.replace(request, serve_most=True, detours=bool(request.detours))
    nodes.draft.open_routes = request.open_routes
    return assemble(nodes.draft, request, notes).replace(places=nodes.places, source=source)


def _require_problem(problem: Value, request: Request) -> None:
    if problem.get("format") and problem.get("plans"):
        raise problem.fault("this is a saved front, and no problem", "Give it to `spr pick` or `spr report`.")
    if problem.get("routes") and not problem.get("vehicles"):
        raise problem.fault("this is a solution, and no problem", "Give its problem, and this with --start.")
    for name, flag in _NOT_FOR_VROOM.items():
        if getattr(request, name) not in (None, {}):
            raise SprError(f"{problem.source}: {flag} is not for problems in VROOM's format.\nLeave it out.")


def _read(problem: Value, request: Request, notes: Notes, unused: list[str]) -> tuple[Nodes, Record]:
    problem.note_unknown_keys(_KEYS, "problem")
    _check_options(problem, unused)
    listed = read_vehicles(problem)
    vehicles = _able_to_work(listed, problem, unused)
    tasks = read_tasks(problem, len(vehicles[0].capacity), unused)
    customers = {(task.kind, task.id): customer for customer, task in enumerate(tasks, 1)}
    start = start_routes(vehicles, customers, unused)
    matrices = given_matrices(problem, unused)
    name = Path(problem.source.removesuffix(".gz")).stem
    nodes = Nodes(tasks, vehicles, bool(matrices), problem.source, name)
    draft = nodes.draft
    notes.understood["Format"] = f"VROOM, with {_counted(tasks)}"

    profiles = add_profiles(draft, matrices, vehicles, nodes.locations, request, notes)
    longest = max(longest_leg(profile, draft.speed) for profile in profiles.values())
    clock = clock_of(vehicles, tasks, longest / min(vehicle.speed_factor for vehicle in vehicles))
    _describe_units(clock, draft.distance_unit, notes)
    has_windows = any(vehicle.window != ALL_DAY or vehicle.breaks for vehicle in listed)
    has_windows |= any(task.windows not in ([], [ALL_DAY]) for task in tasks)
    maker = FleetMaker(nodes, profiles, clock, has_windows, unused)
    draft.fleet = list(map(maker.vehicle, vehicles))
    nodes.add_windows(clock, unused)
    nodes.add_needs(draft.fleet)
    source = {
        "format": FORMAT,
        "origin": clock.origin,
        "has_windows": has_windows,
        "quantities": len(vehicles[0].capacity),
        "nodes": nodes.records(),
        "vehicles": {title("vehicle", each.id, each.description): _record(each) for each in vehicles},
        "has_steps": any(start),
    }
    return nodes, source


def _check_options(problem: Value, unused: list[str]) -> None:
    """vroom-express takes VROOM's flags under this key."""
    if options := problem.get("options"):
        for key in options.own_keys():
            if key == "c" and options[key].raw:
                raise options[key].fault(
                    "it asks for VROOM's plan mode, which spr lacks",
                    f"Leave it out. To judge the steps, run: spr check {problem.source} {problem.source}",
                )
            unused.append(options[key].message("spr does not use VROOM's options"))


def _able_to_work(vehicles: Sequence[GivenVehicle], problem: Value, unused: list[str]) -> list[GivenVehicle]:
    able = []
    for vehicle in vehicles:
        if vehicle.limits.get("max_tasks") == 0:
            unused.append(vehicle.value["max_tasks"].message("it is 0, so the vehicle is left out"))
        else:
            able.append(vehicle)
    if not able:
        raise problem["vehicles"].fault("each has a max_tasks of 0", "Let one of them work.")
    return able


def _warn_of_each_cause(messages: Sequence[str], notes: Notes) -> None:
    by_cause: dict[str, list[str]] = {}
    for message in messages:
        by_cause.setdefault(message.rpartition(": ")[2], []).append(message)
    for alike in by_cause.values():
        notes.warn_of(alike, most=3)


def _counted(tasks: Sequence[Task]) -> str:
    kinds = Counter(task.kind for task in tasks)
    counts = {"job": kinds["job"], "shipment": kinds["pickup"]}
    return " and ".join(counted(count, noun) for noun, count in counts.items() if count)


def _describe_units(clock: Clock, distance_unit: str, notes: Notes) -> None:
    units = "distance in km, time in minutes" if distance_unit == "km" else "time in minutes"
    if clock.origin:
        midnight = datetime.datetime.fromtimestamp(clock.origin, datetime.UTC)
        units += f"; times of day are in UTC, from {midnight:%Y-%m-%d}"
    notes.understood["Units"] = units


def _record(vehicle: GivenVehicle) -> Record:
    breaks = [without_blanks(id=each.id, description=each.description) for each in vehicle.breaks]
    return without_blanks(id=vehicle.id, description=vehicle.description, breaks=breaks)
