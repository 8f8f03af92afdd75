"""A stretch of annealing as one call, from plain arrays to plain arrays, so that it can run anywhere."""

import math
import time
from typing import NamedTuple

import numpy as np

from spr.annealing.chains import CHAIN, Chains
from spr.annealing.cooling import run_chains
from spr.annealing.move_table import NO_MOVE, new_move_table, usual_call_ticks
from spr.annealing.walker import Chain, Walker
from spr.jit.spans import Floats, Ints, ints
from spr.kernel.archive import NO_PLAN, Gain
from spr.kernel.random import Random
from spr.moves.grafting import new_donors
from spr.moves.move_set import MoveSet
from spr.moves.own_move import new_move_call
from spr.problems.batch import Batch
from spr.problems.routing import Routing

ROOM_FOR_FINDS = 200
NO_QUOTA = 2**60
INTS_IN_A_CACHE_LINE = 32


class MoveMix(NamedTuple):
    moves: MoveSet
    shares: Floats  # of the work
    call_ticks: Floats  # what one call of each of a user's moves counts for

    @classmethod
    def usual(cls, moves: MoveSet) -> "MoveMix":
        return cls(moves, moves.usual_shares, usual_call_ticks(moves))


class Task(NamedTuple):
    """All that one worker needs for a stretch of annealing."""

    chains: Chains
    plans: Ints
    donors: Ints  # plans whose routes the chains may copy
    known_points: Floats  # a plan that these dominate is not worth sending back
    mix: MoveMix
    seed: int
    quota: int = NO_QUOTA
    max_extra_cost: float | None = None
    most_samples: int = 0
    known_shortfall: float = 0.0  # that the known points have


class Outcome(NamedTuple):
    chains: Chains  # the task's, as they now stand
    plans: Ints
    last_cost: float  # of the plan that it stopped on. It is infinite if that breaks a rule.
    found: Batch
    samples: Ints  # plans that hot chains passed through as they cooled, feasible or not
    offspring: Ints  # the cheapest feasible plan of each breeding chain that met one
    move_tallies: Floats  # a `MoveTally` for each move
    levelling: Gain  # from the plans of relaxed chains
    ticks: int
    seconds: float


def new_stop_flag() -> Ints:
    """It has a cache line to itself, since every thread keeps reading it."""
    return ints(2 * INTS_IN_A_CACHE_LINE)[INTS_IN_A_CACHE_LINE:][:1]


def anneal(routing: Routing, task: Task, stop_flag: Ints | None = None) -> Outcome:
    """Tasks that share a `stop_flag` all stop when the first has spent its quota."""
    started = time.perf_counter()
    ticks_before = routing.routes.effort
    samples = np.empty((task.most_samples, routing.n_customers), dtype=np.int32)
    walker = _new_walker(routing, task, samples, new_stop_flag() if stop_flag is None else stop_flag)
    table = np.ascontiguousarray(task.chains).view(np.float64).reshape(len(task.chains), -1)
    chains, progress = (part.copy() for part in np.hsplit(table, [len(Chain._fields)]))
    plans = task.plans.copy()
    run_chains(routing.data, routing.routes, walker, chains, progress, plans, task.quota)
    if walker.moves.failed != NO_MOVE:
        task.mix.moves.own[walker.moves.failed].refuse(walker.moves.call)
    routing.objectives.report_failures()
    archive = walker.archive
    found = np.flatnonzero(archive.slots[: len(archive)] != NO_PLAN)
    return Outcome(
        chains=np.hstack([chains, progress]).view(CHAIN).ravel(),
        plans=plans,
        last_cost=math.inf if routing.routes.faults else routing.routes.cost,
        found=Batch.of_members(archive, found),
        samples=samples[: walker.n_samples],
        offspring=walker.offspring[: walker.n_offspring],
        move_tallies=walker.moves.tallies,
        levelling=Gain(walker.levelled_plans, walker.levelled_hypervolume),
        ticks=routing.routes.effort - ticks_before,
        seconds=time.perf_counter() - started,
    )


def _new_walker(routing: Routing, task: Task, samples: Ints, stop_flag: Ints) -> Walker:
    archive = routing.new_archive(len(task.known_points) + ROOM_FOR_FINDS, task.max_extra_cost)
    shortfall = 0.0
    if routing.instance.serve_most:
        shortfall = task.known_shortfall if len(task.known_points) else math.inf
    archive.set_known_points(task.known_points, shortfall)
    return Walker(
        aim=routing.strict_aim(),
        strict=routing.strict_aim(),
        random=Random(state=task.seed),
        archive=archive,
        donors=new_donors(routing.data, task.donors),
        moves=new_move_table(*task.mix, new_move_call(routing.data, routing.routes)),
        stop_flag=stop_flag,
        strained=ints(routing.data.most_routes),
        samples=samples.ravel(),
        offspring=np.empty((np.count_nonzero(task.chains["breeding"]), routing.n_customers), dtype=np.int32),
        best_relaxed_plan=ints(routing.n_customers),
    )
