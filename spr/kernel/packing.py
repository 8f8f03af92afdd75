"""A packed plan is its giant tour, with the first customer of each route negated: n integers, whatever the plan.

With a fleet, that first entry also has a tag, as a multiple of n + 1: it names the route's slot, or says that
the customers up to the next route are left out. On a day, any other entry has a tag if a reload comes before it.
"""

import functools
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from spr.jit.decorators import inline
from spr.jit.spans import Ints
from spr.kernel.editions import WITH_DAY, WITH_FLEET

LEFT_OUT = -1  # in place of a slot
TAG_OF_SLOT_0 = 2  # a plan without a fleet has the tag 0 throughout


@inline
def first_entry(nodes: int, customer: int, slot: int) -> int:
    return -customer - nodes * (slot + TAG_OF_SLOT_0)


@inline
def customer_in(nodes: int, entry: int) -> int:
    if WITH_DAY:
        return abs(entry) % nodes
    if WITH_FLEET and entry < 0:
        return -entry % nodes
    return abs(entry)


@inline
def entry_after_reload(nodes: int, customer: int, reload: int) -> int:
    return customer + nodes * (reload - nodes + 1)


@inline
def unpack_entry(nodes: int, entry: int, visits: Ints, size: int) -> int:
    """Write its customer to `visits[size:]`, after any reload. Return the new size."""
    if WITH_DAY and entry >= nodes:
        visits[size] = entry // nodes + nodes - 1
        size += 1
    visits[size] = customer_in(nodes, entry)
    return size + 1


@inline
def slot_in(nodes: int, entry: int) -> int:
    """Of a first entry."""
    return -entry // nodes - TAG_OF_SLOT_0


def pack(routes: Iterable[Sequence[int]]) -> Ints:
    """Without a fleet."""
    flat = [-customer if place == 0 else customer for route in routes for place, customer in enumerate(route)]
    return np.array(flat, dtype=np.int32)


def pack_in_slots(routes: Iterable[tuple[int, Sequence[int]]], customers: int) -> Ints:
    """Each route comes with its slot, and may have reloads. Empty routes and trips are passed over."""
    nodes = customers + 1
    flat: list[int] = []
    for slot, route in routes:
        start = len(flat)
        for previous, node in pairwise([0, *route]):
            if node >= nodes:
                continue
            if len(flat) == start:
                flat.append(-node - nodes * (slot + TAG_OF_SLOT_0))
            else:
                flat.append(node + nodes * max(previous - customers, 0))
    return np.array(flat, dtype=np.int32)


def tour_of(plans: Ints) -> Ints:
    """The giant tour of a plan, or of each."""
    return np.abs(plans) % np.int32(plans.shape[-1] + 1)


def slots_of(plans: Ints) -> Ints:
    """The slot of each route in turn, in one plan or in all."""
    return -plans[plans < 0] // np.int32(plans.shape[-1] + 1) - TAG_OF_SLOT_0


def count_routes(plan: Ints) -> int:
    return int(np.count_nonzero(slots_of(plan) != LEFT_OUT))


@functools.lru_cache(maxsize=1)
def _python_numbers(customers: int) -> NDArray[np.object_]:
    """Plans that share these objects are small, and quick to compare: a large front has millions of visits."""
    return np.arange(customers + 1).astype(object)


def unpack(plan: Ints) -> list[list[int]]:
    """The visits of each of `slots_of(plan)`."""
    tour = _python_numbers(len(plan))[tour_of(plan)].tolist()
    starts = np.flatnonzero(plan < 0).tolist()
    routes = [tour[start:end] for start, end in pairwise([*starts, len(tour)])]
    for position in reversed(np.flatnonzero(plan > len(plan)).tolist()):
        route = bisect_right(starts, position) - 1
        routes[route].insert(position - starts[route], int(plan[position]) // (len(plan) + 1) + len(plan))
    return routes
