"""Shows the archive to pymoo. A row of X costs a split to find, so it is looked for only when it is asked for."""

import math
import time
import warnings
from typing import Any

import numpy as np
from pymoo.core.individual import Individual
from pymoo.core.population import Population

from spr.jit.spans import Floats, Ints
from spr.problems.encoding import ORDERS_TRIED, encode
from spr.problems.routing import Batch
from spr.problems.vrprb import VRPRB


class PlanIndividual(Individual):
    """An individual whose plan travels with it, under the key "plan"."""

    def __init__(self, problem: VRPRB, plan: Ints, score: Floats) -> None:
        super().__init__()
        self._routing, self._constraints = problem.routing, problem.n_ieq_constr
        self._adopt(plan, score)
        self._row: Any = None
        self.evaluated.update("FGH")

    def _adopt(self, plan: Ints, score: Floats) -> None:
        self.data["plan"], self._score = plan, score
        self.F, self.G, self.CV = score[:2], score[2 : 2 + self._constraints], score[2:]

    def find_row(self, attempts: int = ORDERS_TRIED) -> bool:
        """Return whether the row reproduces the plan. If it decodes to a better plan, that one is taken."""
        if attempts:
            encoding = encode(self._routing, self.data["plan"], self._score, attempts)
            self._row = encoding.row.astype(np.int64)
            if encoding.faithful:
                self._adopt(encoding.plan, encoding.score)
            return encoding.faithful
        self._row = np.concatenate([[0], np.abs(self.data["plan"])])
        return False

    @property
    def X(self) -> Any:
        if self._row is None:
            self._row = encode(self._routing, self.data["plan"], self._score).row.astype(np.int64)
        return self._row

    @X.setter
    def X(self, row: Any) -> None:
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
    routing, stop, missing = problem.routing, problem.routing.effort + ticks, list(population)
    for attempts in (2, ORDERS_TRIED):
        missing = [
            each
            for each in missing
            if not each.find_row(attempts if routing.effort < stop and time.time() < deadline else 0)
        ]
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
        if points[index, 1] < best - routing.balance_tie or not kept:
            kept.append(index)
            best = points[index, 1]
    return population[kept]
