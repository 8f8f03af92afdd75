"""Room to reorder one route outside the plan, and a memory of the results. Each thread has its own."""

from typing import Annotated, NamedTuple

import numpy as np

from spr.jit.spans import Floats, Ints, Rows, ints, rows
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.kernel.random import Random
from spr.kernel.segments import Segment

N_NEAR = 7
MOST_STOPS_PROVEN = 10  # each one more doubles the work
MOST_STOPS_REMEMBERED = 32  # of a longer route, only that its order stays is remembered
MEMORIES = 2**15


class Standing(NamedTuple):
    """What a shorter order may not make worse."""

    cost: float
    violation: float
    misfits: float


class Trial(Struct):
    """A route being reordered. A node may occur twice, so each visit has a tag: its position at first."""

    stops: int = 0  # its start has the tag 0, and its end `stops + 1`
    length: float = 0.0
    standing: Annotated[Rows, Standing]  # one row
    # By position
    tags: Ints
    visits: Ints
    legs: Floats
    turned: Floats  # what driving from here back to the first stop would save, on one-way roads
    most_turned: Floats  # the greatest of those from here on
    heads: Annotated[Rows, Segment]  # these two are kept if `data.timed`
    tails: Annotated[Rows, Segment]
    drafted: Ints  # the tags of an order being tried
    kept: Ints  # and of the best so far
    # By tag
    nodes: Ints
    positions: Ints
    n_near: Ints  # negative until they are listed
    near: Ints  # a row of `N_NEAR` tags, the nearest first
    nearness: Floats
    is_awake: Ints  # 1 if moves from it are yet to be tried
    # By node
    tag_of: Ints
    successors: Ints
    # Lists of tags
    awake: Ints
    n_awake: int = 0
    depots: Ints  # the start, the end and any reloads: no list of neighbours holds them
    n_depots: int = 0
    found: Ints
    # For the proof
    short_legs: Floats  # between any two stops
    rests: (
        Floats  # for each set of stops and each other stop: the shortest way from it through them to the end
    )
    random: Random


class Memory(NamedTuple):
    key: int  # a hash of the vehicle and the order that the search began with
    ticks: int  # that the search took
    changed: int  # 1 if it ended on another order
    plan: int  # the `OrderMemory.plan` in which it was last used


class OrderMemory(Struct):
    memories: Annotated[Rows, Memory]
    orders: Ints  # a row of `MOST_STOPS_REMEMBERED` for each
    plan: int = 1  # counts the plans loaded
    found_old_detour: bool = False  # in a route that the step in hand had not changed


def new_trial(data: Data) -> Trial:
    size = data.most_stops + 2
    proven = 0 if data.detours else min(MOST_STOPS_PROVEN, data.most_stops)
    return Trial(
        standing=rows(Standing, 1),
        tags=ints(size),
        visits=ints(size),
        legs=np.zeros(size),
        turned=np.zeros(size),
        most_turned=np.zeros(size),
        heads=rows(Segment, size),
        tails=rows(Segment, size),
        drafted=ints(size),
        kept=ints(size),
        nodes=ints(size),
        positions=ints(size),
        n_near=ints(size),
        near=ints(size * N_NEAR),
        nearness=np.zeros(size * N_NEAR),
        is_awake=ints(size),
        tag_of=ints(data.places + 1),
        successors=ints(data.places + 1),
        awake=ints(size),
        depots=ints(size),
        found=ints(size),
        short_legs=np.zeros(proven * proven),
        rests=np.zeros(proven << proven),
        random=Random(state=1),
    )


def new_order_memory(data: Data) -> OrderMemory:
    count = 0 if data.detours else MEMORIES
    return OrderMemory(memories=rows(Memory, count), orders=ints(count * MOST_STOPS_REMEMBERED))
