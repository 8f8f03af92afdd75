"""An instance as a saved front holds it: plain JSON values, and of a matrix only the legs in use."""

import math
from collections.abc import Collection
from types import UnionType
from typing import Any, TypeAlias

import numpy as np

from spr.model import validation
from spr.model.instance import Instance
from spr.model.metrics import Euclidean, Floats, GreatCircle, KnownLegs, Metric
from spr.model.plan import Route

Json: TypeAlias = bool | int | float | str | list["Json"] | dict[str, "Json"] | None
# As `json.load` gives it from a file that may be damaged: a value of the wrong type raises where it is used.
Record: TypeAlias = dict[str, Any]

# These names are part of the saved format, so they are listed rather than taken from the class.
_SCALARS: dict[str, type | UnionType] = {
    "name": str,
    "distance_unit": str,
    "time_unit": str,
    "capacity": float | int | None,
    "max_duration": float | int | None,
    "vehicles": int | None,
    "use_all_vehicles": bool,
    "open_routes": bool,
    "detours": bool,
    "speed": float | int,
    "geographic": bool,
}
_ARRAYS = ("demands", "service_times", "time_windows", "coordinates")


def plain(value: object) -> Json:
    """Return a value in strict JSON's terms, where null stands for "no limit".

    Parameters
    ----------
    value
        Numbers, texts, arrays, and lists and dicts of them. Anything else becomes its text.
    """
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    return value if isinstance(value, str | int | None) else str(value)


def to_record(instance: Instance, routes: Collection[Route]) -> Record:
    """Return an instance as plain values.

    Parameters
    ----------
    instance
        The instance.
    routes
        The routes whose legs are kept, if it has a matrix.
    """
    record: Record = {name: plain(getattr(instance, name)) for name in (*_SCALARS, *_ARRAYS, "names")}
    # A list, since JSON does not promise to keep an object's keys in order.
    record["columns"] = [{"name": name, "values": list(cells)} for name, cells in instance.columns.items()]
    if instance.warnings:
        record["warnings"] = list(instance.warnings)
    for name in ("distances", "durations"):
        metric = getattr(instance, name)
        record[name] = metric and _metric_record(metric, instance, routes)
    return record


def from_record(record: Record) -> Instance:
    """Return the instance in a record. Raise KeyError, TypeError or ValueError if it is damaged.

    Parameters
    ----------
    record
        As `to_record` gives it.
    """
    for name, kind in _SCALARS.items():
        if not isinstance(record[name], kind):
            raise ValueError(f"the instance's {name} is {record[name]!r}")
    fields = {name: record[name] for name in (*_SCALARS, *_ARRAYS, "names")}
    if fields["time_windows"] is not None:
        fields["time_windows"] = [(a, math.inf if b is None else b) for a, b in fields["time_windows"]]
    return Instance(
        **fields,
        columns={column["name"]: column["values"] for column in record["columns"]},
        warnings=record.get("warnings", ()),  # the key is optional
        distances=_metric(record["distances"], record),
        durations=None if record["durations"] is None else _metric(record["durations"], record),
    )


def _metric_record(metric: Metric, instance: Instance, routes: Collection[Route]) -> Record:
    if isinstance(metric, Euclidean):
        return {"kind": "euclidean", "rounding": metric.rounding} | _own_points(metric.points, instance)
    if isinstance(metric, GreatCircle):
        return {"kind": "great-circle"} | _own_points(metric.points, instance)
    used = {leg for route in routes for leg in zip((0, *route), (*route, 0), strict=True)}
    legs = np.array(sorted(used))
    values = metric.between(legs[:, 0], legs[:, 1])
    usable = np.isfinite(values)
    origins, destinations = legs[usable].T.tolist()
    return {"kind": "legs", "from": origins, "to": destinations, "values": values[usable].tolist()}


def _own_points(points: Floats, instance: Instance) -> Record:
    shared = instance.coordinates is not None and np.array_equal(points, instance.coordinates)
    return {} if shared else {"points": points.tolist()}


def _metric(record: Record, instance: Record) -> Metric:
    kind = record["kind"]
    if kind == "legs":
        values = np.array(record["values"], dtype=float)
        if values.ndim != 1 or not (values >= 0).all():
            raise ValueError("a leg is negative or no number")
        legs = zip(record["from"], record["to"], strict=True)
        return KnownLegs(dict(zip(legs, values.tolist(), strict=True)))
    if kind not in ("euclidean", "great-circle"):
        raise ValueError(f"distances of the kind {kind!r} are unknown")
    given = record["points"] if "points" in record else instance["coordinates"]
    points = validation.coordinates(given, kind == "great-circle")
    if len(points) != len(instance["demands"]):
        raise ValueError("the points and the demands differ in number")
    return GreatCircle(points) if kind == "great-circle" else Euclidean(points, record["rounding"])
