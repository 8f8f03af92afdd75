"""The saved front: strict JSON that needs no other file. docs/outputs.md describes each key."""

import json
import math
from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from spr.front.instance_record import from_record, plain, to_record
from spr.model.atomic import PathLike, write_atomically
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.plan import Plan, Route

if TYPE_CHECKING:
    from spr.front.front import Front

FORMAT = 1
_WAY_OUT = "Give a file that `spr solve --out` or `Front.save` wrote."

Built = TypeVar("Built")


class Contents(NamedTuple):
    """What a file says, in the order of `Front`'s fields. Its figures may still be wrong."""

    plans: list[Plan]
    instance: Instance
    settings: dict[str, Any]
    start: Plan | None
    version: str


def write(front: "Front", path: PathLike) -> None:
    every_plan = [*front, front.start] if front.start else front
    head = {
        "format": FORMAT,
        "version": front.version,
        "settings": plain(dict(front.settings)),
        "instance": to_record(front.instance, _routes_of(every_plan)),
        "start": front.start and _plan_record(front.start) | {"faults": front.start.faults},
    }
    # One line for each key and each plan: compact, yet fit for `head` and `diff`.
    lines = [f'"{key}": {_compact(value)},\n' for key, value in head.items()]
    plans = ",\n".join(_compact(_plan_record(plan)) for plan in front)
    write_atomically(path, "{" + "".join(lines) + f'"plans": [\n{plans}\n]}}\n')


def read(cls: Callable[..., Built], path: PathLike) -> Built:
    contents = parse(path)
    try:
        _require_true_plans(contents)
    except ValueError as fault:
        raise _damaged(path, fault) from None
    return cls(*contents)


def parse(path: PathLike) -> Contents:
    """Read the file's form only, so that `spr check` can judge its plans."""
    document = _document(path)
    try:
        if not isinstance(document["settings"], dict) or not document["plans"]:
            raise ValueError("its settings or its plans are missing")
        for key in ("workload", "balance"):
            if not isinstance(document["settings"].get(key), str | None):
                raise ValueError(f"the setting {key} is no name")
        instance = from_record(document["instance"])
        plans = [_plan(record, instance) for record in document["plans"]]
        start = None if document["start"] is None else _plan(document["start"], instance)
        return Contents(plans, instance, document["settings"], start, str(document["version"]))
    except KeyError as key:
        raise _damaged(path, f"the key {key} is missing") from None
    except (TypeError, ValueError, OverflowError) as fault:
        raise _damaged(path, fault) from None


def _document(path: PathLike) -> dict[str, Any]:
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


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _routes_of(plans: Iterable[Plan]) -> set[Route]:
    return {route for plan in plans for route in plan.routes}


def _plan_record(plan: Plan) -> dict[str, Any]:
    return {
        "cost": plain(plan.cost),
        "balance": plain(plan.balance),
        "routes": plan.routes,
        "detour": plain(plan.detour),
        "workloads": plain(plan.workloads),
    }


def _plan(record: dict[str, Any], instance: Instance) -> Plan:
    routes = tuple(tuple(route) for route in record["routes"])
    if not all(routes) or set(map(type, chain.from_iterable(routes))) != {int}:
        raise ValueError("a route is empty, or holds something other than customer numbers")
    if min(map(min, routes)) < 1 or max(map(max, routes)) > instance.n_customers:
        raise ValueError(f"a route has a customer outside 1 to {instance.n_customers}")
    workloads = tuple(map(_figure, record["workloads"]))
    if len(workloads) != len(routes):
        raise ValueError("a plan's routes and workloads differ in number")
    cost, balance, detour = (_figure(record[key]) for key in ("cost", "balance", "detour"))
    return Plan(routes, cost, balance, workloads, detour, tuple(map(str, record.get("faults", ()))))


def _figure(value: Any) -> float:
    if value is None:
        return math.inf
    if type(value) not in (int, float) or not math.isfinite(value):
        raise ValueError(f"{value!r} is no number")
    return float(value)


def _require_true_plans(contents: Contents) -> None:
    """Catch a changed stop or figure. The plain evaluator would take too long on a large front."""
    instance, routes = contents.instance, list(_routes_of(contents.plans))
    nodes = np.array([*chain.from_iterable((0, *route) for route in routes), 0])
    firsts = np.flatnonzero(nodes[:-1] == 0)
    if not np.isfinite(instance.travel_time(nodes[:-1], nodes[1:])).all():
        raise ValueError("a leg that its plans use is missing")
    lengths = np.add.reduceat(instance.distance(nodes[:-1], nodes[1:]), firsts)
    length = dict(zip(routes, lengths.tolist(), strict=True))
    for number, plan in enumerate(contents.plans, 1):
        if not sum(map(len, plan.routes)) == len(set().union(*plan.routes)) == instance.n_customers:
            raise ValueError(f"plan {number} does not serve each customer once")
        if plan.faults or not all(
            map(math.isfinite, (plan.cost, plan.balance, plan.detour, *plan.workloads))
        ):
            raise ValueError(f"plan {number} has faults, or lacks a figure")
        cost = math.fsum(map(length.__getitem__, plan.routes))
        if not math.isclose(cost, plan.cost, rel_tol=1e-6, abs_tol=1e-6):
            raise ValueError(f"plan {number} states the cost {plan.cost:g}, but its routes cost {cost:g}")
