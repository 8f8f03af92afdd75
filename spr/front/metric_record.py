"""Distances and travel times as a saved front holds them: of a matrix, only the legs in use."""

from collections.abc import Collection
from itertools import pairwise

import numpy as np

from spr.front.json_values import Record
from spr.model import validation
from spr.model.instance import Instance
from spr.model.metrics import Euclidean, Floats, GreatCircle, KnownLegs, Metric
from spr.model.plan import Route


def metric_record(metric: Metric, instance: Instance, driven: Collection[tuple[Route, int]]) -> Record:
    """Return a metric as plain values.

    Parameters
    ----------
    metric
        The instance's, or a vehicle's own.
    instance
        The instance.
    driven
        The visits of the routes whose legs are kept, each with its vehicle.
    """
    if isinstance(metric, Euclidean):
        return {"kind": "euclidean", "rounding": metric.rounding} | _own_points(metric.points, instance)
    if isinstance(metric, GreatCircle):
        return {"kind": "great-circle"} | _own_points(metric.points, instance)
    used: set[tuple[int, int]] = set()
    for route, vehicle in driven:
        driver = instance.driver(vehicle)
        if metric in (driver.distances, driver.durations, driver.costs):
            used.update(pairwise((driver.start or 0, *route, driver.end or 0)))
    legs = np.array(sorted(used), dtype=int).reshape(-1, 2)
    values = metric.between(legs[:, 0], legs[:, 1])
    usable = np.isfinite(values)
    origins, destinations = legs[usable].T.tolist()
    return {"kind": "legs", "from": origins, "to": destinations, "values": values[usable].tolist()}


def _own_points(points: Floats, instance: Instance) -> Record:
    shared = instance.coordinates is not None and np.array_equal(points, instance.coordinates)
    return {} if shared else {"points": points.tolist()}


def metric_from(record: Record, instance: Record) -> Metric:
    """Return the metric in a record. Raise KeyError, TypeError or ValueError if it is damaged.

    Parameters
    ----------
    record
        As `metric_record` gives it.
    instance
        The record of its instance.
    """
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
