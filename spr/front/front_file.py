"""The saved front: strict JSON that needs no other file. docs/saved-front.md describes each key."""

import datetime
import json
import math
from collections.abc import Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from spr.front.day_record import day_record
from spr.front.instance_record import from_record, to_record
from spr.front.json_values import Record, plain
from spr.front.objectives import Objectives, Settings
from spr.front.origin import InputFile
from spr.front.roads import Roads, roads_from_record, roads_record
from spr.front.roster import distinct_routes
from spr.front.soundness import unsound
from spr.model.atomic import PathLike, write_atomically
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.plan import Plan

FORMAT = 2
PLAIN_FORMAT = 1  # for a plain instance, whose front every release reads rightly
_WAY_OUT = "Give a file that `spr solve --out` or `Front.save` wrote."


class Contents(NamedTuple):
    """What a file says. Its figures may still be wrong.

    Parameters
    ----------
    plans, instance, settings, start, version, inputs, solved_at, causes, roads
        As in `Front`.
    """

    plans: Sequence[Plan]
    instance: Instance
    settings: Settings
    start: Plan | None
    version: str
    inputs: Sequence[InputFile]
    solved_at: datetime.datetime | None
    causes: Mapping[int, str]
    roads: Roads


def write(contents: Contents, path: PathLike) -> None:
    """Save a front, whole or not at all.

    Parameters
    ----------
    contents
        The front's fields.
    path
        The file.
    """
    instance, start = contents.instance, contents.start
    every_plan = [*contents.plans, start] if start else contents.plans
    driven = {pair for plan in every_plan for pair in distinct_routes(instance, plan)}
    head = {
        "format": PLAIN_FORMAT if _fits_format_1(contents) and not contents.roads else FORMAT,
        "version": contents.version,
        "solved_at": contents.solved_at and contents.solved_at.isoformat(),
        "inputs": [file._asdict() for file in contents.inputs],
        "settings": plain(dict(contents.settings)),
        "instance": to_record(instance, driven),
        "start": start and _plan_record(start, instance) | {"faults": start.faults},
    }
    if contents.causes:
        head["causes"] = [{"customer": stop, "cause": cause} for stop, cause in contents.causes.items()]
    if contents.roads:
        head["roads"] = roads_record(contents.roads)
    # One line for each key and each plan: compact, yet fit for `head` and `diff`.
    lines = [f'"{key}": {_compact(value)},\n' for key, value in head.items()]
    plans = ",\n".join(_compact(_plan_record(plan, instance)) for plan in contents.plans)
    write_atomically(path, "{" + "".join(lines) + f'"plans": [\n{plans}\n]}}\n')


def _fits_format_1(contents: Contents) -> bool:
    instance = contents.instance
    return instance.is_plain and not day_record(instance) and contents.settings.get("workload") != "work"


def read(path: PathLike) -> Contents:
    """Read a saved front, and refuse one whose plans don't add up or break its own rules.

    Parameters
    ----------
    path
        The file.
    """
    contents = parse(path)
    for cause in unsound(contents.plans, contents.instance, Objectives.of(contents.settings).own_cost):
        raise _damaged(path, cause)
    for plan in contents.plans:
        if unexplained := set(plan.unserved) - contents.causes.keys():
            raise _damaged(path, f"it does not say why customer {min(unexplained)} is left out")
    return contents


def parse(path: PathLike) -> Contents:
    """Read the file's form only, so that `spr check` can judge its plans.

    Parameters
    ----------
    path
        The file.
    """
    document = _document(path)
    try:
        if not isinstance(document["settings"], dict) or not document["plans"]:
            raise ValueError("its settings or its plans are missing")
        for key in ("cost", "workload", "balance"):
            if not isinstance(document["settings"].get(key), str | None):
                raise ValueError(f"the setting {key} is no name")
        instance = from_record(document["instance"])
        solved_at = document.get("solved_at")
        return Contents(
            plans=[_plan(record, instance) for record in document["plans"]],
            instance=instance,
            settings=document["settings"],
            start=None if document["start"] is None else _plan(document["start"], instance),
            version=str(document["version"]),
            inputs=tuple(map(_input_file, document.get("inputs", ()))),
            solved_at=None if solved_at is None else datetime.datetime.fromisoformat(solved_at),
            causes={entry["customer"]: str(entry["cause"]) for entry in document.get("causes", ())},
            roads=roads_from_record(document.get("roads"), instance),
        )
    except KeyError as key:
        raise _damaged(path, f"the key {key} is missing") from None
    except (TypeError, ValueError, OverflowError) as fault:
        raise _damaged(path, fault) from None


def _document(path: PathLike) -> Record:
    try:
        content = Path(path).read_bytes()
    except OSError as fault:
        raise SprError(f"{path}: cannot be read: {fault.strerror}.\n{_WAY_OUT}") from None
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as fault:
        if b'"format"' in content[:100]:
            raise _damaged(path, f"it is cut short or is no longer JSON ({fault})") from None
        document = None
    if not isinstance(document, dict) or type(document.get("format")) is not int or document["format"] < 1:
        raise SprError(f"{path}: this is not a saved front.\n{_WAY_OUT}")
    if document["format"] > FORMAT:
        raise SprError(
            f"{path}: this front has format {document['format']}, from spr {document.get('version', '?')}, "
            f"but this spr reads formats up to {FORMAT}.\nUpgrade spr."
        )
    return document


def _damaged(path: PathLike, cause: object) -> SprError:
    cause = str(cause).partition("\n")[0].rstrip(".")
    return SprError(f"{path}: the saved front is damaged: {cause}.\nRestore it from a copy, or solve again.")


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _input_file(record: Record) -> InputFile:
    return InputFile(str(record["path"]), str(record["sha256"]), bool(record["start"]))


def _plan_record(plan: Plan, instance: Instance) -> Record:
    record: Record = {
        "cost": plain(plan.cost),
        "balance": plain(plan.balance),
        "routes": plan.routes,
        "detour": plain(plan.detour),
        "workloads": plain(plan.workloads),
    }
    if plan.costs:
        record["costs"] = plain(plan.costs)
    if instance.fleet:
        record["vehicles"] = plan.vehicles
    if instance.optional.any():
        record["unserved"] = plan.unserved
    if plan.reloads:
        record["reloads"] = plan.reloads
    return record


def _plan(record: Record, instance: Instance) -> Plan:
    routes = tuple(tuple(route) for route in record["routes"])
    served = list(chain.from_iterable(routes))
    if not all(routes) or set(map(type, served)) - {int} or not (routes or instance.optional.any()):
        raise ValueError("a route is empty, or holds something other than customer numbers")
    customers = set(range(1, instance.n_customers + 1))
    if not customers.issuperset(served):
        raise ValueError(f"a route has a customer outside 1 to {instance.n_customers}")
    workloads = tuple(map(_figure, record["workloads"]))
    if len(workloads) != len(routes):
        raise ValueError("a plan's routes and workloads differ in number")
    costs = tuple(map(_figure, record.get("costs", ())))
    if costs and len(costs) != len(routes):
        raise ValueError("a plan's routes and costs differ in number")
    cost, balance, detour = (_figure(record[key]) for key in ("cost", "balance", "detour"))
    return Plan(
        routes=routes,
        cost=cost,
        balance=balance,
        workloads=workloads,
        detour=detour,
        faults=tuple(map(str, record.get("faults", ()))),
        costs=costs,
        vehicles=_vehicles(record, instance),
        unserved=tuple(sorted(customers.difference(served))),
        reloads=_reloads(record, instance),
    )


def _reloads(record: Record, instance: Instance) -> tuple[tuple[tuple[int, int], ...], ...]:
    if "reloads" not in record:
        return ()
    if len(record["reloads"]) != len(record["routes"]):
        raise ValueError("a plan's routes and reloads differ in number")
    if not any(driver.max_reloads for driver in instance.drivers):
        raise ValueError("a plan has reloads, but no vehicle may reload")
    for route, reloads in zip(record["routes"], record["reloads"], strict=True):
        for position, depot in reloads:
            if {type(position), type(depot)} != {int} or depot not in instance.depots:
                raise ValueError("a reload is not at a depot")
            if not 0 <= position <= len(route) or reloads != sorted(reloads, key=lambda each: each[0]):
                raise ValueError("a reload lies outside its route, or out of order")
    return tuple(tuple(map(tuple, reloads)) for reloads in record["reloads"])


def _vehicles(record: Record, instance: Instance) -> tuple[int, ...]:
    if not instance.fleet:
        return ()
    vehicles = tuple(record["vehicles"])
    if len(vehicles) != len(record["routes"]):
        raise ValueError("a plan's routes and vehicles differ in number")
    if not all(type(vehicle) is int and 0 <= vehicle < len(instance.fleet) for vehicle in vehicles):
        raise ValueError(f"a route has a vehicle outside 0 to {len(instance.fleet) - 1}")
    return vehicles


def _figure(value: object) -> float:
    if value is None:
        return math.inf
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{value!r} is no number")
    return float(value)
