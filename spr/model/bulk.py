"""Drives many routes of the base problem at once. A front of 10,000 stops has tens of thousands."""

import math
import operator
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import chain
from typing import NamedTuple

import numpy as np

from spr.model.instance import Instance
from spr.model.plan import Route
from spr.model.tolerance import exceeds


class Totals(NamedTuple):
    """As a `Schedule` has them, to the last bit."""

    route: Route
    distance: float
    duration: float
    stops: int
    load: float


def has_base_rules_only(instance: Instance) -> bool:
    """Whether a route's totals tell all: one capacity, a duration limit, and distance as the cost."""
    return instance.is_plain and instance.time_windows is None and instance.cost_is_distance


def feasible_totals(instance: Instance, routes: Sequence[Route]) -> Iterator[Totals]:
    """The totals of those routes that keep the rules. Only for an instance that `has_base_rules_only`."""
    driver = instance.driver()
    # One walk through all routes, by way of the depot.
    nodes = np.fromiter(chain([0], *((*route, 0) for route in routes)), dtype=int)
    legs = driver.distance(nodes[:-1], nodes[1:]).tolist()
    loads = instance.handled[nodes[1:]].tolist()
    drives = driver.travel_time(nodes[:-1], nodes[1:])
    drives_and_services = np.column_stack([drives, driver.service_times[nodes[1:]]]).ravel().tolist()
    first = 0
    for route in routes:
        last = first + len(route)  # the leg back to the depot
        distance = math.fsum(legs[first : last + 1])
        load = math.fsum(loads[first:last])
        end = reduce(operator.add, drives_and_services[2 * first : 2 * last + 1], driver.opens)
        duration = end - driver.opens
        first = last + 1
        if not math.isfinite(distance + duration) or exceeds(load, driver.capacities[0]):
            continue
        if not exceeds(duration, driver.max_duration) and not exceeds(end, driver.closes):
            yield Totals(route, distance, duration, len(route), load)
