"""One local search as a part of a run. It improves the splits of giant tours, and plans from the front."""

import math
import time
from typing import TypeAlias

import numpy as np
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.variable import get

from spr.model.errors import SprError
from spr.model.user_functions import name_of
from spr.operators.base import RouteOperator
from spr.operators.route_mutation import Change, RouteMutation
from spr.problems.batch import Batch
from spr.problems.encoding import encode, permutations_of
from spr.problems.vrprb import VRPRB
from spr.search.budget import Budget
from spr.search.findings import Findings
from spr.search.reports import State, Tally, Work

Search: TypeAlias = Mutation | Change

# The usual shares of the effort, beside the annealer's 1. What ours can find, the chains mostly have.
OUR_SHARE = 0.001
USERS_SHARE = 0.05
CALL_TICKS = 100_000  # for handing over a batch and offering the result
FEWEST_CALLS_WORTH = 4  # a turn waits until it can afford this many times that
# Python counts no ticks. Where a run must be repeatable, its work on one plan is guessed.
PYTHON_TICKS_PER_PLAN = 200_000
PYTHON_TICKS_PER_CUSTOMER = 2000
COST_MEMORY = 0.5
# Beyond so many customers, plans are improved one by one, until the time is over or this much work is done.
MOST_CUSTOMERS_IN_BATCHES = 200
MOST_TICKS_IN_A_BATCH = 2e8


def as_operator(search: Search) -> Mutation:
    if isinstance(search, Mutation):
        return search
    if callable(search) and not isinstance(search, type):
        return RouteMutation(search)
    raise SprError(
        f"{search!r} is no local search. Give an operator such as ImproveRoutes(), any pymoo Mutation, "
        "or a function (problem, routes, random_state) -> routes."
    )


class LocalSearch:
    def __init__(
        self,
        problem: VRPRB,
        operator: Mutation,
        findings: Findings,
        budget: Budget,
        generator: np.random.Generator,
    ) -> None:
        self._problem = problem
        self._operator = operator
        self._findings = findings
        self._budget = budget
        self._generator = generator
        ours = isinstance(operator, RouteOperator)
        self._compiled = ours and operator.compiled
        self._repeatable = ours and operator.repeatable
        self.usual_share = OUR_SHARE if self._repeatable else USERS_SHARE
        self._ticks_per_plan = 0.0  # until it has run
        self._costs_tried = np.zeros(0)  # of the front's plans, if trying one again is of no use
        named = operator.change if isinstance(operator, RouteMutation) else operator
        self.tally = Tally(name_of(named), "local search")

    @property
    def ticks_per_turn(self) -> float:
        return FEWEST_CALLS_WORTH * CALL_TICKS + self._ticks_per_plan

    def improve_splits(self, batch: Batch, most_ticks: float) -> tuple[Batch, Work]:
        """A search in Python may be of any slowness, so it gets only as many plans as `most_ticks` pay for."""
        affordable = batch.size if self._compiled else self._plans_for(most_ticks)
        if affordable >= batch.size:
            return self._improve(batch)
        chosen = self._generator.choice(batch.size, int(affordable), replace=False)
        improved, work = self._improve(batch.take(chosen))
        return _replaced(batch, chosen, improved), work

    def improve_front(self, allowance: float) -> Work:
        """Improve as many of the front's plans, drawn at random, as the allowance pays for."""
        archive = self._findings.archive
        if allowance < self.ticks_per_turn or not len(archive):
            return Work()
        costs = archive.points[:, 0]
        untried = np.flatnonzero(~np.isin(costs, self._costs_tried))
        if not len(untried):
            return Work(CALL_TICKS)
        size = int(self._plans_for(allowance))
        if self._repeatable:
            members = self._generator.permutation(untried)[:size]
            self._costs_tried = np.delete(costs, np.setdiff1d(untried, members))
        else:
            members = self._generator.choice(untried, size)
        return self._improve(Batch.of_members(archive, members))[1]

    def _plans_for(self, ticks: float) -> float:
        if ticks == math.inf:
            return math.inf
        return max(ticks // self._ticks_per_plan, 1) if self._ticks_per_plan else 1

    def _improve(self, batch: Batch) -> tuple[Batch, Work]:
        routing = self._problem.routing
        started = time.perf_counter()
        ticks_before = routing.effort
        improved, calls = self._mutated(batch)
        routing.objectives.report_failures()
        seconds = time.perf_counter() - started
        ticks: float = routing.effort - ticks_before
        if not self._compiled and self._budget.by_clock_alone:
            ticks = seconds * self._budget.pace
        elif not self._compiled:
            ticks += calls * (PYTHON_TICKS_PER_PLAN + PYTHON_TICKS_PER_CUSTOMER * routing.n_customers)
        if calls:
            # A rise is believed at once: the next batch is sized by it.
            smoothed = COST_MEMORY * self._ticks_per_plan + (1 - COST_MEMORY) * ticks / calls
            self._ticks_per_plan = max(smoothed, ticks / calls)
        gain = self._findings.offer(improved)
        self.tally.add(calls, seconds, gain)
        return improved, Work(ticks + CALL_TICKS, gain.hypervolume)

    def _mutated(self, batch: Batch) -> tuple[Batch, int]:
        """The plans after the mutation, and to how many it was applied."""
        problem = self._problem
        operator = self._operator
        if isinstance(operator, RouteOperator):
            chosen = np.flatnonzero(self._generator.random(batch.size) <= get(operator.prob))
            if not len(chosen):
                return batch, 0
            improved = self._improve_first(operator, batch.take(chosen))
            return _replaced(batch, chosen[: improved.size], improved), improved.size
        rows = [encode(problem.routing, *each, attempts=1).row for each in zip(*batch, strict=True)]
        changed = operator.do(
            problem, Population.new(X=np.array(rows, dtype=int)), random_state=self._generator
        )
        return problem.routing.decode_packed(permutations_of(changed.get("X"))), batch.size

    def _improve_first(self, operator: RouteOperator, batch: Batch) -> Batch:
        """The first plans, improved: all, unless they would hold up the run."""
        routing = self._problem.routing
        if routing.n_customers <= MOST_CUSTOMERS_IN_BATCHES or not self._compiled:
            return operator.improve(self._problem, batch, self._generator)
        stop = routing.effort + MOST_TICKS_IN_A_BATCH
        improved = [batch.take(slice(0))]
        for index in range(batch.size):
            if routing.effort >= stop or time.time() >= self._budget.deadline:
                break
            plan = batch.take(slice(index, index + 1))
            improved.append(operator.improve(self._problem, plan, self._generator))
        return Batch.joined(improved)

    def state(self) -> State:
        return {
            "ticks_per_plan": self._ticks_per_plan,
            "costs_tried": self._costs_tried,
            "tally": self.tally.state(),
        }

    def restore(self, state: State) -> None:
        self._ticks_per_plan = float(state["ticks_per_plan"])
        self._costs_tried = state["costs_tried"]
        self.tally.restore(state["tally"])


def _replaced(batch: Batch, which: np.ndarray, others: Batch) -> Batch:
    result = batch.copy()
    result.plans[which] = others.plans
    result.scores[which] = others.scores
    return result
