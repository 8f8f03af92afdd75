"""The paper's third local search: shortening the longest route."""

import math

import numpy as np

from spr.jit.decorators import entry, inline, jit, lazy_entry, load_as_needed
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.editions import WITH_FLEET
from spr.kernel.routes import Routes, heaviest_route, size_of
from spr.kernel.writing import commit, undo
from spr.model.errors import SprError
from spr.moves.insertion import cheapest_place_anywhere
from spr.moves.new_route import place_alone
from spr.moves.place import NOWHERE, put
from spr.moves.transfer import evenness_of, most_even_place
from spr.operators.base import RouteOperator, max_extra_cost_of
from spr.problems.batch import Batch
from spr.problems.decoding import Scores, finish, plan_at
from spr.problems.edits import load_plan, remove_string, score
from spr.problems.orders import whole_orders
from spr.problems.pricing import HARD, Aim
from spr.problems.routing import RoutingProblem

MOST_TICKS = 5_000_000  # for one plan; only reached on large instances, where each try passes over all routes
LEAST_GAIN = 1e-9  # as a share


class ShortenLongestRoute(RouteOperator):
    """Move customers out of the longest route, one at a time.

    Parameters
    ----------
    max_cost_ratio
        How far the cost may rise: 1.1 allows 10%.
    by_balance
        If False, each customer goes to its cheapest place, and the ratio bounds all transfers together.
        If True, it goes where the workloads come out most even, and the ratio bounds each transfer.
    prob
        The chance that a plan is mutated.
    """

    def __init__(self, *, max_cost_ratio: float = 1.1, by_balance: bool = False, prob: float = 1.0) -> None:
        super().__init__(prob)
        if not max_cost_ratio >= 1:
            raise SprError(f"max_cost_ratio must be 1 or more, not {max_cost_ratio!r}.")
        self.max_cost_ratio = max_cost_ratio
        self.by_balance = by_balance
        if by_balance:
            load_as_needed(_even_out_plans)

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        routing = problem.routing
        batch = batch.copy()
        extra_for_each = self.max_cost_ratio - 1
        max_extra_cost = max_extra_cost_of(problem)
        extra_in_all = math.inf if max_extra_cost is None else max_extra_cost
        if self.by_balance:
            _even_out_plans(routing.data, routing.routes, extra_for_each, extra_in_all, *batch)
        else:
            aim = routing.strict_aim()
            aim.band.pull = HARD * routing.cost_per_workload / 100  # far above any cost, far below any rule
            _shorten_longest_routes(
                routing.data, routing.routes, aim, min(extra_for_each, extra_in_all), *batch
            )
        return batch


@inline
def _cost_limit(routes: Routes, extra: float) -> float:
    return math.inf if extra == math.inf else routes.cost + extra * abs(routes.cost)


@inline
def _just_below(value: float) -> float:
    return value - LEAST_GAIN * abs(value)


@inline
def _take_out_order(data: Data, routes: Routes, route: int, position: int) -> bool:
    """Make the order at this position the one that is loose. Return False, with nothing changed, if there is none."""
    n_loose = whole_orders(data, routes, remove_string(data, routes, route, position, position + 1))
    if n_loose == 1 and size_of(routes, route):
        return True
    undo(data, routes)
    return False


@jit
def _transfer_cheaply(data: Data, routes: Routes, aim: Aim, cost_limit: float, stop: int) -> bool:
    """Make the first transfer that leaves both of its routes shorter than the longest was.

    Give up when the effort reaches `stop`.
    """
    longest = heaviest_route(routes)
    if size_of(routes, longest) <= 1:
        return False
    violation = score(data, routes).violation
    peak = _just_below(routes.verdicts[longest].workload)
    aim.band.high = peak
    for position in range(size_of(routes, longest)):
        if routes.effort >= stop:
            break
        if not _take_out_order(data, routes, longest, position):
            continue
        place = cheapest_place_anywhere(data, routes, aim, routes.loose[0], longest)
        if WITH_FLEET and data.count_idle and routes.count < aim.most_routes:
            alone = place_alone(data, routes, aim, routes.loose[0], place.price)
            place = alone if alone.price < place.price else place
        if place.route != NOWHERE:
            put(data, routes, place, routes.loose[0])
            shorter = max(routes.verdicts[longest].workload, routes.verdicts[place.route].workload) < peak
            if shorter and routes.cost <= cost_limit and score(data, routes).violation <= violation:
                commit(routes)
                return True
        undo(data, routes)
    return False


@entry
def _shorten_longest_routes(
    data: Data, routes: Routes, aim: Aim, extra: float, plans: Ints, scores: Scores
) -> None:
    for index in range(len(scores)):
        plan = plan_at(data, plans, index)
        load_plan(data, routes, plan)
        cost_limit = _cost_limit(routes, extra)
        stop = routes.effort + MOST_TICKS
        while _transfer_cheaply(data, routes, aim, cost_limit, stop):
            pass
        scores[index] = finish(data, routes, plan)


@jit
def _transfer_evenly(data: Data, routes: Routes, cost_limit: float, stop: int) -> bool:
    """Likewise, but the workloads must also become more even. The customer may stay in its own route."""
    longest = heaviest_route(routes)
    if size_of(routes, longest) <= 1:
        return False
    violation = score(data, routes).violation
    peak = _just_below(routes.verdicts[longest].workload)
    spread_to_beat = _just_below(evenness_of(data, routes).spread)
    for position in range(size_of(routes, longest)):
        if routes.effort >= stop:
            break
        if not _take_out_order(data, routes, longest, position):
            continue
        place = most_even_place(data, routes, routes.loose[0], peak, cost_limit)
        if place.price < spread_to_beat:
            put(data, routes, place, routes.loose[0])
            if routes.verdicts[longest].workload < peak and score(data, routes).violation <= violation:
                commit(routes)
                return True
        undo(data, routes)
    return False


@lazy_entry
def _even_out_plans(
    data: Data, routes: Routes, extra_for_each: float, extra_in_all: float, plans: Ints, scores: Scores
) -> None:
    for index in range(len(scores)):
        plan = plan_at(data, plans, index)
        load_plan(data, routes, plan)
        last_limit = _cost_limit(routes, extra_in_all)
        stop = routes.effort + MOST_TICKS
        moved = True
        while moved:
            moved = _transfer_evenly(data, routes, min(_cost_limit(routes, extra_for_each), last_limit), stop)
        scores[index] = finish(data, routes, plan)
