"""Each customer's nearest others, so that a long route need not be tried with every pair of its stops."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spr.model.driver import Driver
from spr.model.metrics import Euclidean, Floats, GreatCircle, KnownLegs

Indexes = NDArray[np.intp]

WIDTH = 24
ROWS_AT_A_TIME = 256


class NearLists(NamedTuple):
    """A row for each node up to the last customer. No customer outside a row is nearer than all in it."""

    customers: Indexes
    nearness: Floats  # the shorter of the two legs between them


def roads_of(driver: Driver) -> object:
    """A key that is equal for drivers who can share their lists."""
    return (driver.distances, driver.durations, driver.costs, driver.blend)


def near_lists(driver: Driver, n_customers: int) -> NearLists:
    customers = np.arange(1, n_customers + 1)
    width = min(WIDTH, n_customers)
    metrics = (driver.distances, driver.durations, driver.costs)
    priced = [driver.distances, *(each for each, share in zip(metrics, driver.blend, strict=True) if share)]
    if known := [metric for metric in priced if isinstance(metric, KnownLegs)]:
        nearest = _nearest_known(driver, known[0], n_customers, width)
    elif isinstance(driver.distances, Euclidean | GreatCircle) and not driver.legs_are_priced:
        nearest = _nearest_on_a_map(driver.distances, n_customers, width)
    else:
        blocks = np.array_split(customers, 1 + n_customers // ROWS_AT_A_TIME)
        rows = (_nearness(driver, block[:, None], customers) for block in blocks)
        nearest = np.vstack([np.argpartition(row, width - 1)[:, :width] + 1 for row in rows])
    nearness = np.where(nearest > 0, _nearness(driver, customers[:, None], nearest), np.inf)
    return NearLists(np.pad(nearest, ((1, 0), (0, 0))), np.pad(nearness, ((1, 0), (0, 0))))


def _nearness(driver: Driver, these: Indexes, those: Indexes) -> Floats:
    return np.minimum(driver.length(these, those), driver.length(those, these))


def _nearest_on_a_map(metric: Euclidean | GreatCircle, n_customers: int, width: int) -> Indexes:
    from scipy.spatial import KDTree  # slow to import, and only long routes need it

    points = metric.points[1 : n_customers + 1]
    if isinstance(metric, GreatCircle):  # a chord grows with its arc
        latitudes, longitudes = np.radians(points.T)
        on_equator = np.column_stack([np.cos(longitudes), np.sin(longitudes)])
        points = np.column_stack([on_equator * np.cos(latitudes)[:, None], np.sin(latitudes)])
    return KDTree(points).query(points, width)[1].reshape(n_customers, width) + 1


def _nearest_known(driver: Driver, metric: KnownLegs, n_customers: int, width: int) -> Indexes:
    """A row that has too few ends in zeros."""
    partners: dict[int, set[int]] = defaultdict(set)
    for origin, destination in metric.values:
        if 0 < origin <= n_customers and 0 < destination <= n_customers:
            partners[origin].add(destination)
            partners[destination].add(origin)
    nearest = np.zeros((n_customers, width), dtype=np.intp)
    for customer, known in partners.items():
        others = np.array(sorted(known))
        if len(others) > width:
            others = others[np.argsort(_nearness(driver, np.array(customer), others))[:width]]
        nearest[customer - 1, : len(others)] = others
    return nearest
