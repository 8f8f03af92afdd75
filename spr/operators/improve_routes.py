"""The paper's first local search: 2-opt and insertion inside each route."""

import numpy as np

from spr.jit.decorators import entry, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, neighbours_of
from spr.kernel.routes import Routes, commit, position_of, undo
from spr.model.validation import count
from spr.moves.insertion import NEIGHBOURS_TRIED, NOWHERE, cheapest_place, nowhere
from spr.moves.tail_swap import swap_tails
from spr.operators.base import RouteOperator, copy_of
from spr.problems.decoding import Scores, finish
from spr.problems.detours import NO_LIMIT, Wish, reorder
from spr.problems.edits import insert, load_plan, remove_string
from spr.problems.pricing import Aim, price_change, strict_aim
from spr.problems.routing import Batch, RoutingProblem


class ImproveRoutes(RouteOperator):
    """Shorten each route by itself, with at most `max_moves` moves in each.

    With `between_routes`, the same two moves also cross from one route to another, until none saves distance.
    """

    def __init__(
        self, *, max_moves: int | None = None, between_routes: bool = False, prob: float = 1.0
    ) -> None:
        super().__init__(prob)
        self.between_routes = between_routes
        self.max_moves = NO_LIMIT if max_moves is None else count(max_moves, "max_moves")

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        batch, data = copy_of(batch), problem.routing.data
        _improve_routes(
            data, problem.routing.routes, strict_aim(data), self.max_moves, self.between_routes, *batch
        )
        return batch


@jit
def _keep_if_cheaper(data: Data, routes: Routes, aim: Aim) -> bool:
    if routes.count >= aim.fewest_routes and price_change(data, routes, aim) < -1e-6 * data.short_edge:
        commit(routes)
        return True
    undo(data, routes)
    return False


@jit
def _move_between_routes(data: Data, routes: Routes, aim: Aim, customer: int) -> bool:
    """Try the customer's insertion elsewhere, then 2-opt to each neighbour in another route."""
    commit(routes)
    position = position_of(routes, customer)
    remove_string(data, routes, routes.route_of[customer], position - 1, position, 0)
    place = cheapest_place(data, routes, aim, customer, nowhere(), NOWHERE)
    if place.route == NOWHERE:
        undo(data, routes)
    else:
        insert(data, routes, place.route, place.gap, customer)
        if _keep_if_cheaper(data, routes, aim):
            return True
    neighbours = neighbours_of(data, customer)
    for choice in range(2 * min(len(neighbours), NEIGHBOURS_TRIED)):
        if swap_tails(
            data, routes, customer, neighbours[choice // 2], choice % 2 == 1, 0.0
        ) and _keep_if_cheaper(data, routes, aim):
            return True
    return False


@entry
def _improve_routes(
    data: Data, routes: Routes, aim: Aim, max_moves: int, between: bool, plans: Ints, scores: Scores
) -> None:
    for index in range(len(scores)):
        plan, moved = plans[index * (data.nodes - 1) : (index + 1) * (data.nodes - 1)], True
        load_plan(data, routes, plan)
        while moved:
            for rank in range(routes.count):
                reorder(data, routes, routes.order[rank], Wish(0.0, 0.0, 0.0), max_moves)
            moved = False
            for customer in range(1, data.nodes if between else 0):
                moved |= _move_between_routes(data, routes, aim, customer)
        scores[index] = finish(data, routes, plan)
