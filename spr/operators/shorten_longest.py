"""The paper's third local search: shortening the longest route."""

import numpy as np

from spr.jit.decorators import entry, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.routes import Routes, commit, size_of, undo
from spr.model.errors import SprError
from spr.moves.insertion import NOWHERE, cheapest_place_anywhere, extreme_route
from spr.operators.base import RouteOperator, copy_of
from spr.problems.decoding import Scores, finish
from spr.problems.edits import insert, load_plan, remove_string, score
from spr.problems.pricing import HARD, Aim, strict_aim
from spr.problems.routing import Batch, RoutingProblem

MOST_TICKS = 5_000_000  # for one plan; only reached on large instances, where each try passes over all routes


class ShortenLongestRoute(RouteOperator):
    """Move customers out of the longest route, while the cost stays within `max_cost_ratio` of what it was."""

    def __init__(self, *, max_cost_ratio: float = 1.1, prob: float = 1.0) -> None:
        super().__init__(prob)
        if not max_cost_ratio >= 1:
            raise SprError(f"max_cost_ratio must be 1 or more, not {max_cost_ratio!r}.")
        self.max_cost_ratio = max_cost_ratio

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        batch, routing = copy_of(batch), problem.routing
        aim = strict_aim(routing.data)
        aim.band.pull = HARD * routing.cost_per_workload / 100
        ratio = min(self.max_cost_ratio, getattr(problem, "cost_ratio", np.inf))
        _shorten_longest_routes(routing.data, routing.routes, aim, ratio, *batch)
        return batch


@jit
def _transfer_a_customer(data: Data, routes: Routes, aim: Aim, cost_limit: float) -> bool:
    """Make the first move that leaves both of its routes shorter than the longest was."""
    longest, violation = extreme_route(routes, 1.0), score(data, routes).violation
    aim.band.high = peak = routes.verdicts[longest].workload * (1 - 1e-9)
    for position in range(size_of(routes, longest) if size_of(routes, longest) > 1 else 0):
        remove_string(data, routes, longest, position, position + 1, 0)
        place = cheapest_place_anywhere(data, routes, aim, routes.loose[0], longest)
        if place.route != NOWHERE:
            insert(data, routes, place.route, place.gap, routes.loose[0])
            shorter = max(routes.verdicts[longest].workload, routes.verdicts[place.route].workload) < peak
            if shorter and routes.cost <= cost_limit and score(data, routes).violation <= violation:
                commit(routes)
                return True
        undo(data, routes)
    return False


@entry
def _shorten_longest_routes(
    data: Data, routes: Routes, aim: Aim, ratio: float, plans: Ints, scores: Scores
) -> None:
    for index in range(len(scores)):
        plan = plans[index * (data.nodes - 1) : (index + 1) * (data.nodes - 1)]
        load_plan(data, routes, plan)
        cost_limit, stop = ratio * routes.cost, routes.effort + MOST_TICKS
        while routes.effort < stop and _transfer_a_customer(data, routes, aim, cost_limit):
            pass
        scores[index] = finish(data, routes, plan)
