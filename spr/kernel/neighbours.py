"""Orders each customer's nearest others by how likely they are to be next to it in a route."""

import numpy as np

from spr.jit.spans import Floats, Ints
from spr.model.instance import Instance

# Between two stops, time that is waited or missed counts for these shares of time driven (Vidal and others, 2013).
WAITING_WEIGHT = 0.12
LATENESS_WEIGHT = 0.5
# A route goes from deliveries to pickups only once, so a stop of the other sort counts as so many times as far.
OTHER_SORT_DISTANCE = 2.0


def likeliest_first(instance: Instance, nearest: Ints, is_pickup: Ints | None = None) -> Ints:
    """`nearest` has a row for each node. `is_pickup` is for backhauls."""
    if instance.time_windows is None and is_pickup is None:
        return nearest
    nodes = np.arange(len(nearest), dtype=np.int32)[:, None]
    apart = np.minimum(_time_apart(instance, nodes, nearest), _time_apart(instance, nearest, nodes))
    if is_pickup is not None:
        apart = np.where(is_pickup[nearest] == is_pickup[nodes], apart, OTHER_SORT_DISTANCE * apart)
    return np.take_along_axis(nearest, np.argsort(apart, axis=1, kind="stable"), axis=1)


def _time_apart(instance: Instance, origins: Ints, destinations: Ints) -> Floats:
    """The drive, and the least that a vehicle would wait or be late after it."""
    drive = instance.travel_time(origins, destinations)
    if instance.time_windows is None:
        return drive
    opens, closes = instance.window_bounds.T
    between_starts = instance.service_times[origins] + np.where(np.isfinite(drive), drive, 0.0)
    waiting = np.maximum(opens[destinations] - closes[origins] - between_starts, 0.0)
    lateness = np.maximum(opens[origins] + between_starts - closes[destinations], 0.0)
    return drive + WAITING_WEIGHT * waiting + LATENESS_WEIGHT * lateness
