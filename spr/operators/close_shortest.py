"""The paper's second local search: closing the shortest route."""

import numpy as np

from spr.jit.decorators import entry
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.routes import Routes, undo
from spr.moves.closing import close_shortest_route
from spr.operators.base import RouteOperator, copy_of
from spr.problems.decoding import Scores, finish
from spr.problems.edits import load_plan, score
from spr.problems.pricing import Aim, strict_aim
from spr.problems.routing import Batch, RoutingProblem


class CloseShortestRoute(RouteOperator):
    """Move the shortest route's customers into the others; leave the plan as it was if one does not fit."""

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        batch, data = copy_of(batch), problem.routing.data
        _close_shortest_routes(data, problem.routing.routes, strict_aim(data), *batch)
        return batch


@entry
def _close_shortest_routes(data: Data, routes: Routes, aim: Aim, plans: Ints, scores: Scores) -> None:
    for index in range(len(scores)):
        plan = plans[index * (data.nodes - 1) : (index + 1) * (data.nodes - 1)]
        load_plan(data, routes, plan)
        violation = score(data, routes).violation
        if close_shortest_route(data, routes, aim) and score(data, routes).violation > violation:
            undo(data, routes)
        scores[index] = finish(data, routes, plan)
