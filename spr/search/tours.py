"""Gets giant tours from samplings and crossovers, ours or pymoo's."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pymoo.core.crossover import Crossover
from pymoo.core.population import Population
from pymoo.core.sampling import Sampling

from spr.jit.spans import Ints
from spr.kernel.archive import Archive
from spr.kernel.packing import tour_of
from spr.operators.path_relinking import PathRelinking
from spr.operators.sampling import TourSampling
from spr.problems.encoding import permutations_of
from spr.problems.vrprb import VRPRB

# A sampling, or rows of X to start from
TourSource: TypeAlias = Sampling | Population | NDArray[np.integer] | NDArray[np.floating]

MOST_CUSTOMERS_ON_A_PATH = 200_000  # in all its tours together


def rows_of(tours: Ints) -> NDArray[np.int64]:
    """Rows of X that choose each tour's cheapest split."""
    return np.column_stack([np.zeros(len(tours), dtype=np.int64), tours])


def tours_of(X: ArrayLike) -> Ints:
    rows = permutations_of(X)
    return rows[rows != 0].reshape(len(rows), -1)


def sample(
    problem: VRPRB, samplings: Sequence[TourSource], size: int, generator: np.random.Generator
) -> Ints:
    """Share `size` tours among the samplings: ours, any of pymoo's, or arrays and populations to start from."""
    batches = []
    for sampling, share in zip(samplings, map(len, np.array_split(range(size), len(samplings))), strict=True):
        if isinstance(sampling, np.ndarray):
            batches.append(tours_of(sampling.get("X") if isinstance(sampling, Population) else sampling))
        elif isinstance(sampling, TourSampling):
            batches.append(sampling.tours(problem.routing, share, generator))
        elif share:
            batches.append(tours_of(sampling.do(problem, share, random_state=generator).get("X")))
    return np.concatenate(batches)


def relink(
    problem: VRPRB,
    relinking: Crossover | None,
    members: Archive,
    pair: tuple[int, int],
    generator: np.random.Generator,
) -> Ints:
    """The tours on a path between two members. Any other pymoo crossover gives their children instead."""
    if relinking is None or len(members) < 2:
        return np.zeros((0, members.customers), dtype=np.int32)
    ends = tour_of(members.plans(np.array(pair)))
    if isinstance(relinking, PathRelinking):
        most = max(MOST_CUSTOMERS_ON_A_PATH // members.customers, 1)
        return relinking.path(ends[0], ends[1], generator, most)
    parents = Population.new(X=rows_of(ends))
    mating = parents[np.arange(relinking.n_parents) % 2]
    return tours_of(relinking.do(problem, [mating], random_state=generator).get("X"))
