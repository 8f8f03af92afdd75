"""A stretch of annealing as one call, from plain arrays to plain arrays, so that it can run anywhere."""

from typing import NamedTuple

import numpy as np

from spr.annealing.cooling import run_chains
from spr.annealing.step import Walker
from spr.jit.spans import Floats, Ints, ints
from spr.kernel.archive import Archive
from spr.kernel.random import Random
from spr.moves.grafting import new_donors
from spr.problems.pricing import strict_aim
from spr.problems.routing import Routing

ROOM_FOR_FINDS = 200


class Task(NamedTuple):
    """All that one worker needs for a stretch of annealing: plain arrays and numbers."""

    chains: np.ndarray
    plans: Ints
    donors: Ints  # plans whose routes the chains may copy
    bar: Floats  # the points that a plan must not be dominated by to be worth sending back
    cost_ratio: float
    quota: int
    seed: int
    most_samples: int = 0


class Outcome(NamedTuple):
    chains: np.ndarray  # the task's, as they now stand
    plans: Ints
    found_plans: Ints
    found_points: Floats
    samples: Ints  # plans that hot chains passed through as they cooled, feasible or not
    effort: int
    steps: int


def new_bell() -> Ints:
    return ints(64)[32:33]  # on a cache line of its own


def anneal(routing: Routing, task: Task, bell: Ints | None = None) -> Outcome:
    """Tasks that share a `bell` all stop when the first has spent its quota."""
    data, routes = routing.data, routing.routes
    archive = Archive.empty(
        routing.n_customers, len(task.bar) + ROOM_FOR_FINDS, task.cost_ratio, routing.balance_tie
    )
    archive.set_bar(task.bar)
    samples = np.empty((task.most_samples, routing.n_customers), dtype=np.int32)
    walker = Walker(
        aim=strict_aim(data),
        strict=strict_aim(data),
        random=Random(state=task.seed),
        archive=archive,
        donors=new_donors(task.donors),
        bell=new_bell() if bell is None else bell,
        strained=ints(data.most_routes),
        samples=samples.ravel(),
    )
    chains, plans, before = task.chains.copy(), task.plans.copy(), routes.effort
    run_chains(data, routes, walker, chains.view(np.float64), plans, task.quota)
    found = np.flatnonzero(archive.slots[: len(archive)] >= 0)
    return Outcome(
        chains,
        plans,
        archive.plans(found),
        archive.points[found],
        samples[: walker.n_samples],
        routes.effort - before,
        walker.steps,
    )
