"""Fits a search over an archive of plans into pymoo's `Algorithm`."""

import inspect
import math
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.population import Population

from spr.front.front import Front
from spr.kernel.archive import Archive
from spr.kernel.packing import unpack
from spr.model.errors import SprError
from spr.model.validation import count
from spr.parallel.workers import Workers
from spr.problems.routing import Batch
from spr.problems.vrprb import VRPRB
from spr.search.annealer import Annealer
from spr.search.budget import TICKS_PER_SECOND, Budget, FixedEffort
from spr.search.individuals import population_of, with_rows
from spr.search.output import FrontOutput
from spr.search.start import completed

TOUR_SHARE = 0.02  # of the effort, beside annealing: see the ablation in docs/benchmarks.md
TOUR_OVERHEAD_TICKS = 200_000
# Finding the rows of X may take this share of a run, or in a short run this long.
ENCODING_SHARE, ENCODING_SECONDS = 0.05, 0.15
MOST_OVERRUN_SECONDS = 0.35  # by which finding them may pass a time limit, however long


class ArchiveAlgorithm(Algorithm):
    """`opt` and `pop` are views of the archive, made when they are read."""

    problem: VRPRB
    random_state: np.random.Generator
    budget: Budget
    start_time: float
    termination: Any

    def __init__(
        self,
        pop_size: int,
        front_size: int,
        effort: float,
        start: Sequence[Sequence[int]] | None,
        ruin_and_recreate: bool,
        workers: Workers,
        **kwargs: Any,
    ) -> None:
        self._shown: Population | None = None
        self._shown_is_current = self._ready = False
        if unknown := kwargs.keys() - inspect.signature(Algorithm.__init__).parameters.keys():
            raise TypeError(f"SPR has no argument {min(unknown)!r}")  # pymoo would ignore it
        super().__init__(**{"output": FrontOutput(), **kwargs})
        if not 0 < effort < math.inf:
            raise SprError(f"effort must be a number above 0, not {effort!r}.")
        self.pop_size, self.front_size = (
            count(pop_size, "pop_size", least=2),
            count(front_size, "front_size", least=2),
        )
        self.effort, self.start, self.ruin_and_recreate, self.workers = (
            effort,
            start,
            ruin_and_recreate,
            workers,
        )
        self.wants_rows, self._name = True, "spr"

    def setup(self, problem: Any, **kwargs: Any) -> Any:
        if not isinstance(problem, VRPRB):
            raise SprError(
                f"SPR solves a VRPRB, not {type(problem).__name__}. Its operators work with others too."
            )
        kwargs["termination"] = kwargs.get("termination") or self.termination or FixedEffort()
        seed = kwargs.get("seed", self.seed)
        # A seed is always recorded, so that any front can be made again.
        kwargs["seed"] = int(np.random.default_rng().integers(2**31)) if seed is None else seed
        return super().setup(problem, **{"verbose": self.verbose, **kwargs})

    def _setup(self, problem: VRPRB, **kwargs: Any) -> None:
        routing, customers = problem.routing, problem.routing.n_customers
        self.budget = Budget(
            self.termination, customers, self.effort, remote=self.workers.executor is not None
        )
        self.annealer = Annealer(routing, self.workers.count) if self.ruin_and_recreate else None
        self.elite, self.population = self._new_archive(2 * self.front_size), self._new_archive(self.pop_size)
        self.least_bad = Batch.blank(0, customers)
        self.waiting = np.zeros((0, customers), dtype=np.int32)
        self.step = self.rounds = self.tours_done = self.tour_ticks = 0
        self._ticks_per_split, self._ready = 0.0, True
        self.data["spr"] = {
            "algorithm": self._name,
            "seed": int(self.seed) if isinstance(self.seed, int | np.integer) else None,
            "time": self.budget.seconds if self.budget.seconds < math.inf else None,
            "effort": self.effort if isinstance(self.termination, FixedEffort) else None,
            "workers": self.workers.count,
            "front_size": self.front_size,
        }
        self.workers.warm_up(routing)
        if self.start is not None:
            self._offer(routing.scored([completed(self.start, customers)]))

    def _initialize_infill(self) -> Population:
        return self._infill()

    def _initialize_advance(self, infills: Population | None = None, **kwargs: Any) -> None:
        self._advance(infills)

    def _tours_wanted(self) -> int:
        if not self.tours_done:
            return 1
        budget, each = self.budget, self.tour_ticks / self.tours_done
        if not self.annealer:
            return max(int(budget.quota / each), 1)
        share = 0.5 if budget.counts_tours else TOUR_SHARE
        return max(
            int(min(share * (budget.spent + budget.quota) - self.tour_ticks, budget.quota + each) / each), 0
        )

    def _count_tours(self, tours: int, splitting: int, in_all: int) -> int:
        ticks = in_all + splitting + TOUR_OVERHEAD_TICKS * tours  # pymoo's evaluator has split them too
        self._ticks_per_split = splitting / tours
        self.tour_ticks, self.tours_done = self.tour_ticks + ticks, self.tours_done + tours
        return ticks

    def _start_annealing(self) -> Callable[[int], int]:
        """The function returned takes the ticks spent meanwhile, merges the finds, and gives the ticks in all."""
        annealer, routing = self.annealer, self.problem.routing
        if not annealer or not len(self.least_bad.plans):
            return lambda ticks: ticks
        tasks = annealer.tasks(self.elite, self.least_bad.plans[0], self.budget, self.random_state)
        wait = self.workers.start(routing, tasks, repeatable=not self.budget.by_clock_alone)

        def finish(ticks: int) -> int:
            before = routing.effort
            if len(joined := annealer.joined(self.elite, self.budget)):
                self._offer(routing.rescored(joined))
            ticks += routing.effort - before
            outcomes = wait(ticks)
            annealer.absorb(outcomes, self.elite)
            if not len(self.elite):
                self._offer(routing.rescored(annealer.plans))
            own = ticks + outcomes[0].effort * (self.workers.executor is None)
            return max(own, *(outcome.effort for outcome in outcomes))

        return finish

    @property
    def default_progress(self) -> float:
        """Without a termination, annealing ends on its work, and the paper's method after its last phase."""
        if self.annealer:
            return self.budget.progress
        return (
            1.0
            if self.rounds >= self.effort and not len(self.waiting)
            else min(self.rounds / self.effort, 0.99)
        )

    def _new_archive(self, capacity: int) -> Archive:
        routing = self.problem.routing
        return Archive.empty(routing.n_customers, capacity, self.problem.cost_ratio, routing.balance_tie)

    def _offer(self, batch: Batch) -> None:
        plans, scores = batch.feasible()
        self.population.add(plans, scores[:, :2])
        self.elite.add(plans, scores[:, :2])
        both = Batch.joined([self.least_bad, batch])
        self.least_bad = both.take(np.lexsort((both.scores[:, 0], both.scores[:, 2]))[:1])

    @property
    def best(self) -> Batch:
        """The front so far, or the plan nearest to feasible."""
        if not len(self.elite):
            return self.least_bad
        members = self.elite.best_members(self.front_size)
        return Batch(self.elite.plans(members), np.column_stack([self.elite.points[members], 0 * members]))

    def front(self) -> Front:
        """The front so far, checked by the plain evaluator. It can be asked for at any time, even after an error."""
        return self.problem.checked_front(map(unpack, self.best.plans), self.data["spr"])

    @property
    def elapsed(self) -> float:
        return self.budget.elapsed

    @property
    def opt(self) -> Population | None:
        if self._ready and not self._shown_is_current:
            self._shown, self._shown_is_current = population_of(self.problem, self.best, self._shown), True
        return self._shown

    @opt.setter
    def opt(self, _: Any) -> None:
        self._shown_is_current = False

    pop = opt

    def _set_optimum(self) -> None:
        self._shown_is_current = False

    def _charge(self, ticks: float) -> None:
        budget = self.budget
        budget.charge(ticks, self.start_time)
        if self.wants_rows and budget.seconds < math.inf:
            expected = 1.3 * min(len(self.elite), self.front_size) * self._ticks_per_split / TICKS_PER_SECOND
            budget.reserve = min(expected, ENCODING_SHARE * budget.seconds)
        if budget.out_of_time:
            self.termination.terminate()

    def _finalize(self) -> None:
        self.workers.close()
        budget = self.budget
        if not self.wants_rows:
            for individual in self.opt:  # type: ignore[union-attr]
                individual.find_row(attempts=0)
        elif budget.seconds < math.inf:
            share = ENCODING_SHARE * budget.seconds
            overrun = min(max(0.7 * share, ENCODING_SECONDS), MOST_OVERRUN_SECONDS)
            deadline = min(
                time.time() + 1.5 * max(share, ENCODING_SECONDS), self.start_time + budget.seconds + overrun
            )
            self._shown = with_rows(self.problem, self.opt, math.inf, deadline)
        else:
            ticks = max(ENCODING_SHARE * budget.spent, 3 * ENCODING_SECONDS * TICKS_PER_SECOND)
            self._shown = with_rows(self.problem, self.opt, ticks, math.inf)

    def __getstate__(self) -> dict[str, Any]:
        # Individuals are slow to copy, and `save_history` copies the algorithm in every generation.
        return vars(self) | {"_shown": None, "_shown_is_current": False}
