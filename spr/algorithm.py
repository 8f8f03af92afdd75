"""SPR: split-based path relinking (Lacomme and others, 2014), with ruin and recreate."""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any, Self

from pymoo.core.population import Population

from spr.jit.spans import Ints
from spr.model.validation import count
from spr.operators import (
    CloseShortestRoute,
    ImproveRoutes,
    NearestNeighbourSampling,
    PathRelinking,
    RandomSampling,
    ShortenLongestRoute,
)
from spr.parallel.workers import Workers
from spr.problems.routing import Batch
from spr.search.base import ArchiveAlgorithm
from spr.search.mutations import as_operator, mutated
from spr.search.tours import relink, rows_of, sample, tours_of

__all__ = ["SPR"]

_DEFAULT: Any = object()  # None already means "without"


class SPR(ArchiveAlgorithm):
    """Finds the front of a `VRPRB`. docs/api.md describes the arguments, docs/algorithm.md the phases."""

    def __init__(
        self,
        *,
        sampling: Any = _DEFAULT,
        local_searches: Sequence[Any] = _DEFAULT,
        relinking: Any = _DEFAULT,
        ruin_and_recreate: bool = True,
        restarts: int = 1,
        tours_per_restart: int | None = 4,
        partners: int = 1,
        pop_size: int = 100,
        front_size: int = 200,
        effort: float = 1.0,
        start: Sequence[Sequence[int]] | None = None,
        workers: int | None = None,
        executor: Executor | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(
            pop_size, front_size, effort, start, ruin_and_recreate, Workers(workers, executor), **kwargs
        )
        sampling = NearestNeighbourSampling() if sampling is _DEFAULT else sampling
        if local_searches is _DEFAULT:
            local_searches = [ImproveRoutes(), CloseShortestRoute(), ShortenLongestRoute()]
        self.samplings = list(sampling) if isinstance(sampling, list | tuple) else [sampling]
        self.local_searches = [as_operator(search) for search in local_searches]
        self.relinking = PathRelinking() if relinking is _DEFAULT else relinking
        self.restarts, self.partners = count(restarts, "restarts"), count(partners, "partners", least=0)
        self.tours_per_restart = (
            None if tours_per_restart is None else count(tours_per_restart, "tours_per_restart")
        )

    @classmethod
    def paper(cls, **changes: Any) -> Self:
        """The method of the paper's section 2, and nothing else."""
        paper: dict[str, Any] = {
            "sampling": [NearestNeighbourSampling(choices=1), RandomSampling()],
            "relinking": PathRelinking(stop_probability=1.0),
            "ruin_and_recreate": False,
            "restarts": 2,
            "tours_per_restart": None,
            "partners": 5,
        }
        algorithm = cls(**paper | changes)
        algorithm._name = "paper"
        return algorithm

    def _infill(self) -> Population:
        """A generation asks for a few giant tours."""
        wanted = self._tours_wanted()
        while wanted and not len(self.waiting):
            self.waiting = self._next_tours()
        asked, self.waiting = self.waiting[:wanted], self.waiting[wanted:]
        return Population.new(X=rows_of(asked))

    def _advance(self, infills: Population | None = None, **kwargs: Any) -> None:
        """It splits and improves those that it is told, while the workers ruin and recreate."""
        finish_annealing = self._start_annealing()
        ticks = (
            0 if infills is None or not len(infills) else self._split_and_improve(tours_of(infills.get("X")))
        )
        self._charge(finish_annealing(ticks))

    def _next_tours(self) -> Ints:
        """The paper's procedure 1, a step at a time. `population` is its POP, `elite` its GPOP."""
        turns = 1 + 2 * self.partners
        restart, turn = divmod(self.step, turns)
        self.step += 1
        if restart < self.restarts and turn == 0:  # restart
            self.population = self._new_archive(self.pop_size)
            size = self.tours_per_restart or max(self.problem.routing.n_customers // 5, 2)
            return sample(self.problem, self.samplings, size, self.random_state)
        if restart < self.restarts:  # relink from the cheapest plan, then from the most balanced
            members, last = self.population, max(len(self.population) - 1, 1)
            other = int(self.random_state.integers(last))
            pair = (0, other + 1) if turn <= self.partners else (last, other)
        else:  # post-optimisation: relink across the whole front
            members, rank = self.elite, self.step - 1 - self.restarts * turns
            pair = (rank, len(members) - 1 - rank)
            if rank + 1 >= len(members) // 2:
                self.step, self.rounds = 0, self.rounds + 1
        return relink(self.problem, self.relinking, members, pair, self.random_state)

    def _split_and_improve(self, tours: Ints) -> int:
        """Offer each tour's plans to both archives, before and after each local search. Return the ticks spent."""
        routing = self.problem.routing
        before = routing.effort
        batch = Batch.joined([routing.split_packed(tour) for tour in tours])
        splitting, in_python = routing.effort - before, 0
        self._offer(batch)
        for search in self.local_searches:
            batch, ticks = mutated(self.problem, search, batch, self.random_state)
            in_python += ticks
            self._offer(batch)
        return self._count_tours(len(tours), splitting, routing.effort - before + in_python)
