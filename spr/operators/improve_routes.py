"""The paper's first local search: 2-opt and insertion."""

import math

import numpy as np

from spr.jit.decorators import entry, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, neighbours_of
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.left_out import is_left_out, recall
from spr.kernel.routes import Routes
from spr.kernel.writing import commit, undo
from spr.model.validation import count
from spr.moves.insertion import NEIGHBOURS_TRIED, cheapest_place
from spr.moves.place import NOWHERE, nowhere, put
from spr.moves.tail_swap import swap_tails
from spr.operators.base import RouteOperator
from spr.problems.batch import Batch
from spr.problems.decoding import Scores, finish, plan_at
from spr.problems.edits import load_plan, take_back
from spr.problems.orders import leave_order_out, whole_orders
from spr.problems.pricing import Aim, price_change, price_of_leaving_out
from spr.problems.reordering import NO_LIMIT
from spr.problems.routing import RoutingProblem
from spr.problems.shortening import shorten_simply

LEAST_SAVING = 1e-6  # in small changes of cost
MOST_ROUNDS = 200  # in an infeasible plan, the two kinds of move can undo each other


class ImproveRoutes(RouteOperator):
    """Make each route cheaper by 2-opt, and by moving one to three consecutive stops.

    Parameters
    ----------
    max_moves
        The most moves in each route at a time. None goes on until no move saves anything.
    between_routes
        Whether 2-opt and insertion also cross from one route to another.
    prob
        The chance that a plan is mutated.
    """

    def __init__(
        self, *, max_moves: int | None = None, between_routes: bool = False, prob: float = 1.0
    ) -> None:
        super().__init__(prob)
        self.between_routes = between_routes
        self.max_moves = NO_LIMIT if max_moves is None else count(max_moves, "max_moves")

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        routing = problem.routing
        batch = batch.copy()
        aim = routing.strict_aim()
        _improve_routes(routing.data, routing.routes, aim, self.max_moves, self.between_routes, *batch)
        return batch


@jit
def _keep_if_cheaper(data: Data, routes: Routes, aim: Aim) -> bool:
    if (
        routes.count >= aim.fewest_routes
        and price_change(data, routes, aim) < -LEAST_SAVING * data.cost_scale
    ):
        commit(routes)
        return True
    undo(data, routes)
    return False


@jit
def _insert_elsewhere(data: Data, routes: Routes, aim: Aim, customer: int) -> bool:
    """An optional stop may also go out of the plan, or come into it."""
    was_left_out = is_left_out(routes, customer)
    if was_left_out:
        recall(data, routes, customer)
    else:
        take_back(data, routes, customer)
    if WITH_DAY:
        routes.loose[0] = customer
        if whole_orders(data, routes, 1) != 1:  # the route had stray ends already
            undo(data, routes)
            return False
        customer = routes.loose[0]
    place = cheapest_place(
        data, routes, aim, customer, nowhere(), NOWHERE, price_of_leaving_out(data, aim, customer)
    )
    if WITH_FLEET and place.route == NOWHERE and data.is_optional[customer]:
        leave_order_out(data, routes, customer)
        return _keep_if_cheaper(data, routes, aim)
    if place.route != NOWHERE:
        put(data, routes, place, customer)
    if place.route == NOWHERE or (was_left_out and routes.verdicts[place.route].faults):
        undo(data, routes)
        return False
    return _keep_if_cheaper(data, routes, aim)


@jit
def _swap_tails_with_a_neighbour(data: Data, routes: Routes, aim: Aim, customer: int) -> bool:
    neighbours = neighbours_of(data, customer)
    most_added = 0.0 if data.cost_is_distance else math.inf
    for rank in range(min(len(neighbours), NEIGHBOURS_TRIED)):
        for direction in range(2):
            swapped = swap_tails(data, routes, customer, neighbours[rank], direction == 1, most_added)
            if swapped and _keep_if_cheaper(data, routes, aim):
                return True
    return False


@jit
def _move_between_routes(data: Data, routes: Routes, aim: Aim) -> bool:
    """Give each customer one try. Return whether any gained."""
    commit(routes)
    moved = False
    for customer in range(1, data.nodes):
        if _insert_elsewhere(data, routes, aim, customer):
            moved = True
        else:
            moved |= _swap_tails_with_a_neighbour(data, routes, aim, customer)
    return moved


@entry
def _improve_routes(
    data: Data, routes: Routes, aim: Aim, max_moves: int, between: bool, plans: Ints, scores: Scores
) -> None:
    for index in range(len(scores)):
        plan = plan_at(data, plans, index)
        load_plan(data, routes, plan)
        for _ in range(MOST_ROUNDS):
            for rank in range(routes.count):
                shorten_simply(data, routes, routes.order[rank], max_moves)
            if not (between and _move_between_routes(data, routes, aim)):
                break
        scores[index] = finish(data, routes, plan)
