"""Instances with one feasible but careless route, on each kind of roads and under each kind of rule."""

import numpy as np

from spr import Instance, Vehicle
from spr.model.metrics import GreatCircle
from spr.model.schedule import schedule

KINDS = ("plane", "grid", "globe", "one-way", "open", "windows", "own roads", "day")


def a_round(kind, stops, seed):
    """The instance forbids detours. Its customers are numbered so that the route is 1 to `stops`."""
    generator = np.random.default_rng([seed, stops])
    points = generator.uniform(0, 100, (stops + 1, 2))
    points[1:] = points[1 + np.argsort(np.arctan2(*(points[1:] - 50).T))]
    route = list(range(1, stops + 1))
    straight = np.linalg.norm(points[:, None] - points, axis=2)
    one_way = straight * generator.uniform(1, 1.5, straight.shape)
    closed = generator.random(straight.shape) < 0.1
    closed[0] = closed[:, 0] = closed[route[:-1], route[1:]] = False
    instance = Instance.from_coordinates(points, detours=False, open_routes=kind == "open")
    if kind == "grid":  # ties, and stops at one spot
        instance = Instance.from_coordinates(points // 12, rounding="nearest", detours=False)
    elif kind == "globe":
        instance = instance.replace(distances=GreatCircle(points * (0.8, 3) - (0, 150)))
    elif kind == "one-way":
        instance = Instance.from_matrix(np.where(closed, np.inf, one_way), detours=False)
    elif kind == "own roads":
        shuffled = generator.permutation(stops + 1)
        van = Vehicle("van", start=0, end=None, distances=one_way[np.ix_(shuffled, shuffled)])
        instance = Instance.from_coordinates(points, fleet=[van], detours=False)
    elif kind in ("windows", "day"):
        details = {"service_times": 3, "detours": False} | ({"setup_times": 1} if kind == "day" else {})
        starts = np.array([0, *schedule(Instance.from_coordinates(points, **details), route).starts])
        before, after = generator.uniform(0, 120, (2, stops + 1))
        windows = np.column_stack([np.maximum(starts - before, 0), starts + after])
        windows[0] = 0, np.inf
        instance = Instance.from_coordinates(points, time_windows=windows, **details)
    return instance, route
