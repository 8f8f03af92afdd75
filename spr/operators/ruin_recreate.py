"""Ruin and recreate by string removal, annealed towards a chosen balance."""

import numpy as np

from spr.annealing.chains import TICKS_PER_STEP, aim_anywhere, new_chains
from spr.annealing.tasks import Task, anneal
from spr.jit.spans import Floats
from spr.kernel.random import draw_seed
from spr.model.validation import count
from spr.operators.base import RouteOperator
from spr.problems.routing import Batch, RoutingProblem


class RuinAndRecreate(RouteOperator):
    """As a mutation, it anneals each plan for about `steps` steps, and returns one of the best plans met.

    SPR sets the length and the aim of its chains itself.
    """

    def __init__(self, *, steps: int = 300, prob: float = 1.0) -> None:
        super().__init__(prob)
        self.steps = count(steps, "steps")

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        routing, cost_ratio = problem.routing, getattr(problem, "cost_ratio", np.inf)
        chains = new_chains(routing, len(batch.plans), self.steps * TICKS_PER_STEP)
        aim_anywhere(routing, chains, batch.scores[:, :2], random_state)
        plans = batch.plans.copy()
        for index, score in enumerate(batch.scores):
            one = slice(index, index + 1)
            bar = score[None, :2] if score[2] == 0 else np.zeros((0, 2))
            outcome = anneal(
                routing,
                Task(chains[one], plans[one], plans[one], bar, cost_ratio, 2**60, draw_seed(random_state)),
            )
            if len(outcome.found_plans):
                plans[index] = outcome.found_plans[
                    _most_worthwhile(outcome.found_points, chains[index], score)
                ]
            elif score[2]:
                plans[index] = outcome.plans[0]
        return routing.rescored(plans)


def _most_worthwhile(points: Floats, chain: np.void, start: Floats) -> int:
    """The cheapest plan if the chain was after cost; else the best-balanced that is not far dearer."""
    if not chain["pull"]:
        return 0
    return int(np.argmin(points[:, 0] / (start[0] or 1) + 0.1 * points[:, 1] / (abs(start[1]) or 1)))
