"""The paper's second local search: closing the shortest route."""

import numpy as np

from spr.jit.decorators import entry
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.routes import Routes, lightest_route, size_of
from spr.kernel.writing import undo
from spr.moves.closing import close_shortest_route
from spr.operators.base import RouteOperator
from spr.problems.batch import Batch
from spr.problems.decoding import Scores, finish, plan_at
from spr.problems.edits import load_plan, score
from spr.problems.pricing import Aim
from spr.problems.routing import RoutingProblem

# Each customer is tried in every other route, so a longer route would cost the square of its length.
MOST_STOPS_MOVED = 200


class CloseShortestRoute(RouteOperator):
    """Move the shortest route's customers into the others; leave the plan as it was if one does not fit.

    A route of more than 200 stops stays.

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
        if size_of(routes, lightest_route(routes)) <= MOST_STOPS_MOVED:
            closed = close_shortest_route(data, routes, aim)
            if closed and score(data, routes).violation > violation:
                undo(data, routes)
        scores[index] = finish(data, routes, plan)
