"""Ruin and recreate, annealed towards a chosen balance."""

from collections.abc import Iterable

import numpy as np

from spr.annealing.chains import TICKS_PER_STEP, blind_chain, random_from, unstarted
from spr.annealing.tasks import MoveMix, Task, anneal
from spr.annealing.walker import Chain
from spr.kernel.random import draw_seed
from spr.model.validation import count
from spr.moves.move_set import Move, MoveSet
from spr.operators.base import RouteOperator, max_extra_cost_of
from spr.problems.batch import Batch
from spr.problems.routing import RoutingProblem

WORTH_OF_ALL_BALANCE = 0.1  # as a share of the cost, in choosing among the plans that a chain has met


class RuinAndRecreate(RouteOperator):
    """Anneal each plan briefly, after cost or after more balance, and return one of the best plans met.

    Parameters
    ----------
    steps
        The length of the chain, in steps of the usual size.
    moves
        The ways to take customers out, as `SPR` takes them. None is spr's own.
    prob
        The chance that a plan is mutated.
    """

    repeatable = False

    def __init__(self, *, steps: int = 300, moves: Iterable[Move] | None = None, prob: float = 1.0) -> None:
        super().__init__(prob)
        self.steps = count(steps, "steps")
        self.moves = MoveSet(moves)

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        routing = problem.routing
        random = random_from(random_state)
        mix = MoveMix.usual(self.moves)
        plans = batch.plans.copy()
        for index, (cost, balance) in enumerate(batch.points.tolist()):
            start = batch.take(slice(index, index + 1))
            chain = blind_chain(routing, self.steps * TICKS_PER_STEP, cost, balance, random)
            task = Task(
                chains=unstarted(routing, [chain]),
                plans=start.plans,
                donors=start.plans,
                known_points=start.feasible().points,
                known_shortfall=float(start.shortfalls[0]),
                mix=mix,
                seed=draw_seed(random_state),
                max_extra_cost=max_extra_cost_of(problem),
            )
            outcome = anneal(routing, task)
            if outcome.found.size:
                plans[index] = outcome.found.plans[_most_worthwhile(outcome.found, chain, cost, balance)]
            elif start.violations[0]:
                plans[index] = outcome.plans[0]
        return routing.rescored(plans)


def _most_worthwhile(found: Batch, chain: Chain, first_cost: float, first_balance: float) -> int:
    """The cheapest plan if the chain was after cost; else the best-balanced that is not far dearer."""
    if chain.weight:
        return int(np.argmin(found.costs + chain.weight * found.balances))
    if not chain.pull:
        return 0
    costs = found.costs / (abs(first_cost) or 1)
    balances = found.balances / (abs(first_balance) or 1)
    return int(np.argmin(costs + WORTH_OF_ALL_BALANCE * balances))
