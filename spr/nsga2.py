"""pymoo's NSGA-II, put together from spr's operators."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from spr.operators import ImproveRoutes, NearestNeighbourSampling, PathRelinking, RuinAndRecreate
from spr.operators.base import RouteOperator, max_extra_cost_of
from spr.problems.batch import Batch
from spr.problems.routing import RoutingProblem
from spr.search.start import Start, completed

__all__ = ["nsga2"]

OFFSPRING = 20  # few, so that a generation is short and a time limit is kept
CROSSOVER_RATE = 0.2  # most tours on a path are far worse than its ends
# pymoo mates again in place of duplicates, up to 100 times. A few stops have so few good plans that it would.
MOST_MATINGS = 3


def nsga2(*, pop_size: int = 100, start: Start | None = None, **kwargs: Any) -> NSGA2:
    """pymoo's NSGA-II with spr's operators: what `spr solve --algorithm nsga2` runs.

    Parameters
    ----------
    pop_size
        The size of the population, and so the most plans in the result.
    start
        A plan or routes to start from. They may be infeasible or incomplete. With a fleet, route k is vehicle k's.
    **kwargs
        Further arguments of `NSGA2`, or other operators in place of ours.
    """
    operators = {
        "sampling": _SamplingWithStart(start),
        "crossover": PathRelinking(prob=CROSSOVER_RATE),
        "mutation": _InTurn(ImproveRoutes(), RuinAndRecreate()),
        "survival": _SurvivalWithinCostLimit(),
        "n_offsprings": OFFSPRING,
    }
    algorithm = NSGA2(pop_size=pop_size, **operators | kwargs)
    if "mating" not in kwargs:
        algorithm.mating.n_max_iterations = MOST_MATINGS
    return algorithm


class _SamplingWithStart(NearestNeighbourSampling):
    def __init__(self, start: Start | None) -> None:
        super().__init__()
        self.start = start

    def _do(self, problem: RoutingProblem, n_samples: int, *args: Any, **kwargs: Any) -> np.ndarray:
        X = super()._do(problem, n_samples, *args, **kwargs)
        if self.start is not None:
            X[0] = problem.encode(completed(self.start, problem.routing.instance))
        return X


class _InTurn(RouteOperator):
    def __init__(self, *operators: RouteOperator) -> None:
        super().__init__()
        self.operators = operators

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        for operator in self.operators:
            batch = operator.improve(problem, batch, random_state)
        return batch


class _SurvivalWithinCostLimit(RankAndCrowding):
    """Ranks plans beyond the problem's `max_extra_cost` after all those within it."""

    def _do(self, problem: Problem, pop: Population, *args: Any, n_survive: int, **kwargs: Any) -> Population:
        costs = pop.get("F")[:, 0]
        extra = max_extra_cost_of(problem)
        within = costs <= (np.inf if extra is None else costs.min() + extra * abs(costs.min()))
        kept = super()._do(problem, pop[within], *args, n_survive=n_survive, **kwargs)
        rest = pop[~within][np.argsort(costs[~within])][: n_survive - len(kept)]
        rest.set("rank", len(pop), "crowding", 0.0)
        return Population.merge(kept, rest)
