"""Shows the archive to pymoo. A row of X costs a split to find, so it is looked for only when it is asked for."""

import copy
import math
import time
import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from pymoo.core.individual import Individual
from pymoo.core.population import Population

from spr.jit.spans import Floats, Ints
from spr.kernel.packing import tour_of
from spr.problems.batch import BALANCE, VIOLATION, Batch
from spr.problems.encoding import ORDERS_TRIED, encode
from spr.problems.vrprb import VRPRB
from spr.search.budget import TICKS_PER_SECOND

QUICK_ORDERS = 2  # most rows are found in so many, so all plans get those first


class PlanIndividual(Individual):
    """An individual whose plan travels with it, under the key "plan"."""

    def __init__(self, problem: VRPRB, plan: Ints, score: Floats) -> None:
        super().__init__()
        self._routing = problem.routing
        self._constraints = problem.n_ieq_constr
        self._adopt(plan, score)
        self._row: NDArray[np.int64] | None = None
        self.evaluated.update("FGH")

    def _adopt(self, plan: Ints, score: Floats) -> None:
        self.data["plan"] = plan
        self._score = score
        self.F = self._routing.objective_values(score)
        self.CV = score[VIOLATION : VIOLATION + 1]
        self.G = self.CV[: self._constraints]

    def new(self) -> Individual:
        """pymoo's blank individual has no plan, so it is an ordinary one."""
        return Individual()

    def copy(self, other: Individual | None = None, deep: bool = True) -> Individual:
        original = self if other is None else other
        return copy.deepcopy(original) if deep else copy.copy(original)

    def find_row(self, attempts: int = ORDERS_TRIED, may_go_on: Callable[[], bool] = lambda: True) -> bool:
        """Return whether the row reproduces the plan. If it decodes to a better plan, that one is taken."""
        if attempts and may_go_on():
            encoding = encode(self._routing, self.data["plan"], self._score, attempts, may_go_on)
            self._row = encoding.row.astype(np.int64)
            if encoding.faithful:
                self._adopt(encoding.plan, encoding.score)
            return encoding.faithful
        self._row = np.concatenate([[0], tour_of(self.data["plan"])])
        return False

    @property
    def X(self) -> NDArray[np.int64]:
        if self._row is None:
            self._row = encode(self._routing, self.data["plan"], self._score).row.astype(np.int64)
        return self._row

    @X.setter
    def X(self, row: NDArray[np.int64]) -> None:
        self._row = row
        self.data.pop("plan", None)


def population_of(problem: VRPRB, batch: Batch, known: Population | None) -> Population:
    """Individuals for these plans. Those of `known` are used again: most plans outlive a generation."""
    by_score = {} if known is None else {each._score.tobytes(): each for each in known}
    population = np.empty(len(batch.plans), dtype=object).view(Population)
    population[:] = [
        by_score.get(score.tobytes()) or PlanIndividual(problem, plan.copy(), score)
        for plan, score in zip(*batch, strict=True)
    ]
    return population


def with_rows(problem: VRPRB, population: Population, ticks: float, deadline: float) -> Population:
    """Find each individual's row while the ticks and the time last, and warn of those left without one."""
    routing = problem.routing
    stop = routing.effort + ticks

    def may_go_on() -> bool:
        next_split_ends = time.time() + routing.ticks_of_a_split / TICKS_PER_SECOND
        return routing.effort < stop and next_split_ends < deadline

    missing = list(population)
    for attempts in (QUICK_ORDERS, ORDERS_TRIED):
        missing = [each for each in missing if not each.find_row(attempts, may_go_on)]
    if missing:
        warnings.warn(
            f"X alone does not reproduce {len(missing)} of the {len(population)} plans. "
            "F is right, and Front.from_result(result) has the routes of them all.",
            stacklevel=1,
        )
    kept: list[int] = []
    best = math.inf
    points = population.get("F")
    for index in np.lexsort(points.T[::-1]):  # a plan taken for a better one may dominate its neighbours
        if points[index, BALANCE] < best - routing.balance_tie or not kept:
            kept.append(index)
            best = points[index, BALANCE]
    return population[kept]
