"""Fits a run made of parts into pymoo's `Algorithm`."""

import dataclasses
import inspect
import math
import time
from typing import Any, Self

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.result import Result
from pymoo.core.termination import Termination

from spr.front.front import Front
from spr.model.errors import SprError
from spr.parallel.workers import Workers
from spr.problems.vrprb import VRPRB
from spr.search.budget import TICKS_PER_SECOND, Budget, FixedEffort
from spr.search.checking_time import CheckingTime
from spr.search.individuals import population_of, with_rows
from spr.search.output import FrontOutput
from spr.search.parts import Parts
from spr.search.tours import rows_of, tours_of

# Finding the rows of X may take this share of a run, or in a short run this long.
ENCODING_SHARE = 0.05
ENCODING_SECONDS = 0.15
MOST_OVERRUN_SECONDS = 0.35  # by which finding them may pass a time limit, however long
SPLITS_PER_ROW = 1.3  # about, to find one
# With its front checked, a run may pass its time limit by this share, or in a short run by this long.
GRACE_SHARE = 0.05
GRACE_SECONDS = 0.5
PLANNED_GRACE = 0.5  # the share of it that is counted on: the rest is for estimates that prove too low
MOST_RESERVE = 0.6  # of the time limit


class ArchiveAlgorithm(Algorithm):
    """A subclass puts the parts together. `opt` and `pop` are views of the archive, made when they are read."""

    problem: VRPRB
    random_state: np.random.Generator
    start_time: float
    termination: Termination
    parts: Parts
    name = "spr"  # as a front records it

    def __init__(self, effort: float, workers: Workers, **kwargs: Any) -> None:
        self._shown: Population | None = None
        self._shown_is_current = False
        if unknown := kwargs.keys() - inspect.signature(Algorithm.__init__).parameters.keys():
            raise TypeError(f"SPR has no argument {min(unknown)!r}")  # pymoo would ignore it
        super().__init__(**{"output": FrontOutput(), **kwargs})
        if not 0 < effort < math.inf:
            raise SprError(f"effort must be a number above 0, not {effort!r}.")
        self.effort = effort
        self.workers = workers
        self.wants_rows = True

    def _new_parts(self, problem: VRPRB, budget: Budget) -> Parts:
        raise NotImplementedError

    def setup(self, problem: Problem, **kwargs: Any) -> Self:
        """Get ready for a `problem`. `kwargs` are those of `minimize`, such as `termination` and `seed`."""
        if not isinstance(problem, VRPRB):
            raise SprError(
                f"SPR solves a VRPRB, not {type(problem).__name__}. Its operators work with others too."
            )
        kwargs["termination"] = kwargs.get("termination") or self.termination or FixedEffort()
        seed = kwargs.get("seed", self.seed)
        # A seed is always recorded, so that any front can be made again.
        kwargs["seed"] = int(np.random.default_rng().integers(2**31)) if seed is None else seed
        super().setup(problem, **{"verbose": self.verbose, **kwargs})
        return self

    def _setup(self, problem: VRPRB, **kwargs: Any) -> None:
        remote = self.workers.executor is not None
        budget = Budget(self.termination, problem.routing.n_customers, self.effort, remote)
        self.parts = self._new_parts(problem, budget)
        self._checking = CheckingTime(problem.routing, self.parts.findings)
        self._record_settings()

    def _record_settings(self) -> None:
        seconds = self.parts.budget.seconds
        self.data["spr"] = {
            "algorithm": self.name,
            "seed": int(self.seed) if isinstance(self.seed, int | np.integer) else None,
            "time": seconds if seconds < math.inf else None,
            "effort": self.effort if isinstance(self.termination, FixedEffort) else None,
            "workers": self.workers.count,
            "front_size": self.parts.findings.front_size,
        }

    def _initialize_infill(self) -> Population:
        return self._infill()

    def _initialize_advance(self, infills: Population | None = None, **kwargs: Any) -> None:
        self._advance(infills)

    def _infill(self) -> Population:
        self._follow_new_termination()
        return Population.new(X=rows_of(self.parts.next_tours()))

    def _follow_new_termination(self) -> None:
        """pymoo's way to go on with a finished run is to assign it another termination."""
        budget = self.parts.budget
        if self.termination is budget.termination:
            return
        budget.follow(self.termination, generations_done=(self.n_iter or 1) - 1)
        budget.elapsed = time.time() - self.start_time  # the pause is no work, but pymoo's clock ran on
        self._record_settings()

    def _advance(self, infills: Population | None = None, **kwargs: Any) -> None:
        tours = np.zeros((0, self.problem.routing.n_customers), dtype=np.int32)
        if infills is not None and len(infills):
            tours = tours_of(infills.get("X"))
        budget = self.parts.budget
        budget.deadline = self.start_time + budget.seconds - budget.reserve
        ticks = self.parts.work(tours)
        if budget.seconds < math.inf:
            budget.reserve = self._seconds_to_reserve()
        budget.charge(ticks, self.start_time)
        if budget.out_of_time:
            self.termination.terminate()

    @property
    def _grace_after_checking(self) -> float:
        """The seconds by which the search may pass its limit. Below 0, it must end earlier."""
        grace = max(GRACE_SHARE * self.parts.budget.seconds, GRACE_SECONDS)
        return PLANNED_GRACE * grace - self._checking.seconds

    def _seconds_to_reserve(self) -> float:
        limit = self.parts.budget.seconds
        now = time.time()
        self._checking.update(now - self.start_time, self.parts.budget.deadline - now)
        reserve = max(-self._grace_after_checking, 0.0)
        if self.wants_rows:
            reserve += min(self._seconds_to_find_rows(), ENCODING_SHARE * limit)
        return min(reserve, MOST_RESERVE * limit)

    def _seconds_to_find_rows(self) -> float:
        findings = self.parts.findings
        rows = min(len(findings.archive), findings.front_size)
        return rows * SPLITS_PER_ROW * self.problem.routing.ticks_of_a_split / TICKS_PER_SECOND

    @property
    def default_progress(self) -> float:
        """Without a termination, annealing ends on its work, and the paper's method after its last phase."""
        if self.parts.annealer:
            return self.parts.budget.progress
        return min(self.parts.procedure.rounds_done / self.effort, 1.0)

    def front(self) -> Front:
        """The front so far, checked by the plain evaluator. It can be asked for at any time, even after an error."""
        plans = map(self.problem.routing.forms.routes, self.parts.findings.best.plans)
        return self.problem.checked_front(plans, self.data["spr"])

    def result(self) -> Result:
        """pymoo's result, and in its `parts` a row for each part of the run, as `pandas.DataFrame` takes them."""
        result = super().result()
        result.parts = [dataclasses.asdict(tally) for tally in self.parts.tallies()]
        return result

    @property
    def opt(self) -> Population | None:
        if hasattr(self, "parts") and not self._shown_is_current:
            self._shown = population_of(self.problem, self.parts.findings.best, self._shown)
            self._shown_is_current = True
        return self._shown

    @opt.setter
    def opt(self, _: Population | None) -> None:
        self._shown_is_current = False

    pop = opt

    def _set_optimum(self) -> None:
        self._shown_is_current = False

    def _finalize(self) -> None:
        self.workers.close()
        budget = self.parts.budget
        shown = self.opt
        assert shown is not None
        if not self.wants_rows:
            for individual in shown:
                individual.find_row(attempts=0)
        elif budget.seconds < math.inf:
            share = ENCODING_SHARE * budget.seconds
            overrun = min(max(0.7 * share, ENCODING_SECONDS), MOST_OVERRUN_SECONDS)
            overrun = min(overrun, self._grace_after_checking + ENCODING_SECONDS / 2)
            enough = time.time() + 1.5 * max(share, ENCODING_SECONDS)
            deadline = min(enough, self.start_time + budget.seconds + overrun)
            self._shown = with_rows(self.problem, shown, math.inf, deadline)
        else:
            ticks = max(ENCODING_SHARE * budget.spent, 3 * ENCODING_SECONDS * TICKS_PER_SECOND)
            self._shown = with_rows(self.problem, shown, ticks, math.inf)

    def __getstate__(self) -> dict[str, Any]:
        # Individuals are slow to copy, and `save_history` copies the algorithm in every generation.
        return vars(self) | {"_shown": None, "_shown_is_current": False}
