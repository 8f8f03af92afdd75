"""Shares a chain's work among its moves, and keeps count of what each has done."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints, Rows, rows
from spr.jit.structs import Struct
from spr.kernel.data import Data, n_kinds
from spr.kernel.editions import WITH_DAY
from spr.kernel.random import Random, uniform
from spr.moves.built_in import GRAFT, STRETCH, TAIL_SWAP, VEHICLE_SWAP
from spr.moves.move_set import MoveSet
from spr.moves.own_move import MoveCall

NO_MOVE = -1
STEP_TICKS = 300  # what a step costs beside the work that its parts count
TAIL_SWAPS_UNDER_WINDOWS = (
    12.0  # as a multiple of their share: there, routes cross often and tails fit together
)
OWN_MOVE_TICKS = 400.0  # a guess at one call of a user's move


class MoveTally(NamedTuple):
    calls: float
    ticks: float
    plans: float  # that the archive took
    hypervolume: float


class MoveTable(Struct):
    """Each move has a clock that runs faster the smaller its share is. The move that is behind goes next."""

    kinds: Ints
    addresses: Floats  # of a user's moves; a float holds any address exactly
    call_ticks: Floats  # that the move itself cannot count
    shares: Floats
    clock_speeds: Floats  # in the running chain
    clocks: Floats
    tallies: Annotated[Rows, MoveTally]
    call: MoveCall
    failed: int = NO_MOVE


def usual_call_ticks(moves: MoveSet) -> Floats:
    ticks = np.zeros(len(moves))
    ticks[list(moves.own)] = OWN_MOVE_TICKS
    return ticks


def new_move_table(moves: MoveSet, shares: Floats, call_ticks: Floats, call: MoveCall) -> MoveTable:
    addresses = np.zeros(len(moves))
    for index, move in moves.own.items():
        addresses[index] = move.compiled.address
    return MoveTable(
        kinds=np.array(moves.kinds, dtype=np.int32),
        addresses=addresses,
        call_ticks=call_ticks,
        shares=shares,
        clock_speeds=np.zeros(len(moves)),
        clocks=np.zeros(len(moves)),
        tallies=rows(MoveTally, len(moves)),
        call=call,
    )


@jit
def start_clocks(data: Data, table: MoveTable, random: Random, grafting: float, stretching: bool) -> None:
    """For a new chain. `grafting` scales the share of grafts."""
    for move in range(len(table.kinds)):
        share = table.shares[move]
        if table.kinds[move] == GRAFT:
            share *= grafting
        if table.kinds[move] == TAIL_SWAP and data.timed and not WITH_DAY:
            share *= TAIL_SWAPS_UNDER_WINDOWS
        if table.kinds[move] == STRETCH and not stretching:
            share = 0.0
        if table.kinds[move] == VEHICLE_SWAP and n_kinds(data) <= 1:
            share = 0.0
        table.clock_speeds[move] = 1 / share if share else math.inf
        # Not all from 0, or a slow move would get a turn in every chain, however short.
        table.clocks[move] = (
            uniform(random) * (STEP_TICKS + table.call_ticks[move]) * table.clock_speeds[move]
        )


@inline
def next_move(table: MoveTable) -> int:
    best = 0
    for move in range(1, len(table.kinds)):
        if table.clocks[move] < table.clocks[best]:
            best = move
    return best


@inline
def charge_move(table: MoveTable, move: int, ticks: int, plans: int, hypervolume: float) -> None:
    table.clocks[move] += ticks * table.clock_speeds[move]
    tally = table.tallies[move]
    table.tallies[move] = MoveTally(
        tally.calls + 1, tally.ticks + ticks, tally.plans + plans, tally.hypervolume + hypervolume
    )
