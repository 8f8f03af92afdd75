"""A packed plan is its giant tour, with the first customer of each route negated: n integers, whatever the plan.

With a fleet, that first entry also has a tag, as a multiple of n + 1: it names the route's slot, or says that
the customers up to the next route are left out.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from spr.jit.decorators import inline
from spr.jit.spans import Ints

LEFT_OUT = -1  # in place of a slot
TAG_OF_SLOT_0 = 2  # a plan without a fleet has the tag 0 throughout


@inline
def first_entry(nodes: int, customer: int, slot: int) -> int:
    return -customer - nodes * (slot + TAG_OF_SLOT_0)


@inline
def customer_in(nodes: int, entry: int) -> int:
    return entry if entry > 0 else -entry % nodes


@inline
def slot_in(nodes: int, entry: int) -> int:
    """Of a first entry."""
    return -entry // nodes - TAG_OF_SLOT_0


def pack(routes: Iterable[Sequence[int]]) -> Ints:
    """Without a fleet."""
    flat = [-customer if place == 0 else customer for route in routes for place, customer in enumerate(route)]
    return np.array(flat, dtype=np.int32)


def pack_in_slots(routes: Iterable[tuple[int, Sequence[int]]], customers: int) -> Ints:
    """Each route comes with its slot. Empty ones are passed over."""
    flat: list[int] = []
    for slot, route in routes:
        if len(route):
            flat += [-route[0] - (customers + 1) * (slot + TAG_OF_SLOT_0), *route[1:]]
    return np.array(flat, dtype=np.int32)


def tour_of(plans: Ints) -> Ints:
    """The giant tour of a plan, or of each."""
    return np.abs(plans) % np.int32(plans.shape[-1] + 1)


def slots_of(plans: Ints) -> Ints:
    """The slot of each route in turn, in one plan or in all."""
    return -plans[plans < 0] // np.int32(plans.shape[-1] + 1) - TAG_OF_SLOT_0


def count_routes(plan: Ints) -> int:
    return int(np.count_nonzero(slots_of(plan) != LEFT_OUT))


def unpack(plan: Ints) -> list[list[int]]:
    """The customers of each of `slots_of(plan)`."""
    tour = tour_of(plan).tolist()
    starts = np.flatnonzero(plan < 0).tolist()
    return [tour[start:end] for start, end in zip(starts, [*starts[1:], len(tour)], strict=True)]
