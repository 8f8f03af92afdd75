"""Path relinking: a shortest walk by swaps from one permutation to another."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pymoo.core.crossover import Crossover
from pymoo.core.problem import Problem

from spr.jit.decorators import lazy_entry, load_alone
from spr.jit.spans import Ints, ints
from spr.model.errors import SprError


class PathRelinking(Crossover):
    """A crossover for any permutation problem: each child lies on a path from one parent to the other.

    Parameters
    ----------
    stop_probability
        Within SPR, the chance that each tour on a path is split and improved.
    prob
        As a crossover, the chance that two parents are crossed.
    """

    def __init__(self, *, stop_probability: float = 0.1, prob: float = 0.9) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=prob)
        if not 0 < stop_probability <= 1:
            raise SprError(f"stop_probability must be above 0 and at most 1, not {stop_probability!r}.")
        self.stop_probability = stop_probability
        load_alone(_sort_by_swaps)

    def path(
        self, start: ArrayLike, guide: ArrayLike, random_state: np.random.Generator, most: int | None = None
    ) -> NDArray[Any]:
        """The permutations at which a walk stops, in order and without its ends.

        Parameters
        ----------
        start, guide
            The two ends: permutations of the same items.
        random_state
            Chooses the path and the stops.
        most
            The most permutations to return. None is all.
        """
        n_between = max(swap_distance(start, guide) - 1, 0)
        stops = np.flatnonzero(random_state.random(n_between) < self.stop_probability)
        return _walk(start, guide, stops[:most] + 1, random_state)

    def _do(self, problem: Problem, X: NDArray[Any], *args: Any, **kwargs: Any) -> NDArray[Any]:
        random_state = kwargs["random_state"]
        children = X.copy()
        for mating in range(X.shape[1]):
            length = swap_distance(X[0, mating], X[1, mating])
            if length < 2:
                continue
            for side in (0, 1):
                stop = random_state.integers(1, length // 2 + 1, size=1)
                children[side, mating] = _walk(X[side, mating], X[1 - side, mating], stop, random_state)[0]
        return children


def swap_distance(one: ArrayLike, other: ArrayLike) -> int:
    """The fewest swaps that turn one permutation into the other: their length less the number of cycles.

    Parameters
    ----------
    one, other
        Permutations of the same items.
    """
    homes = _homes(one, other)
    return _sort_by_swaps(homes, np.arange(len(homes), dtype=np.int32), ints(len(homes)), ints(0), ints(0))


def _homes(start: ArrayLike, guide: ArrayLike) -> Ints:
    """For each item of `start`, its place in `guide`."""
    start, guide = np.asarray(start), np.asarray(guide)
    ranks, guide_ranks = np.argsort(start), np.argsort(guide)
    if start.ndim != 1 or not np.array_equal(start[ranks], guide[guide_ranks]):
        raise SprError("Path relinking needs two permutations of the same items. Use a permutation sampling.")
    homes = ints(len(start))
    homes[ranks] = guide_ranks
    return homes


def _walk(
    start: ArrayLike, guide: ArrayLike, stops: NDArray[Any], random_state: np.random.Generator
) -> NDArray[Any]:
    homes = _homes(start, guide)
    visited = np.empty((len(stops), len(homes)), dtype=np.int32)
    # Places are put right in a run from a random one, so that the guide's routes appear whole.
    order = np.roll(np.arange(len(homes), dtype=np.int32), random_state.integers(len(homes)))
    _sort_by_swaps(homes, order, ints(len(homes)), stops.astype(np.int32), visited)
    return np.asarray(guide)[visited]


@lazy_entry
def _sort_by_swaps(homes: Ints, order: Ints, holders: Ints, stops: Ints, visited: Ints) -> int:
    """Bring each place its item in turn, noting `homes` after each number of swaps in `stops`."""
    n = len(homes)
    swaps = 0
    noted = 0
    for place in range(n):
        holders[homes[place]] = place
    for turn in range(n):
        place = order[turn]
        source = holders[place]
        if source != place:
            holders[homes[place]] = source
            homes[source] = homes[place]
            homes[place] = place
            swaps += 1
            if noted < len(stops) and stops[noted] == swaps:
                for index in range(n):
                    visited[noted * n + index] = homes[index]
                noted += 1
    return swaps
