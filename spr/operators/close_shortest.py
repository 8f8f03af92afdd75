"""The paper's second local search: closing the shortest route."""

import numpy as np

from spr.jit.decorators import entry
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.routes import Routes
from spr.kernel.writing import undo
from spr.moves.closing import close_shortest_route
from spr.operators.base import RouteOperator
from spr.problems.batch import Batch
from spr.problems.decoding import Scores, finish, plan_at
from spr.problems.edits import load_plan, score
from spr.problems.pricing import Aim
from spr.problems.routing import RoutingProblem


class CloseShortestRoute(RouteOperator):
    """Move the shortest route's customers into the others; leave the plan as it was if one does not fit.

    Parameters
    ----------
    prob
        The chance that a plan is mutated.
    """

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        routing = problem.routing
        batch = batch.copy()
        _close_shortest_routes(routing.data, routing.routes, routing.strict_aim(), *batch)
        return batch


@entry
def _close_shortest_routes(data: Data, routes: Routes, aim: Aim, plans: Ints, scores: Scores) -> None:
    for index in range(len(scores)):
        plan = plan_at(data, plans, index)
        load_plan(data, routes, plan)
        violation = score(data, routes).violation
        if close_shortest_route(data, routes, aim) and score(data, routes).violation > violation:
            undo(data, routes)
        scores[index] = finish(data, routes, plan)
