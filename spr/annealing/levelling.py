"""Relaxed chains, in which a route with too little work pays for the detour that it needs but does not drive it.

Such a chain changes routes freely, where one with real detours must mend them after every change. Its best plan
then gives a whole stretch of the front: one plan for each level to which the lighter routes are lengthened.
"""

import math

from spr.annealing.offering import offer
from spr.annealing.walker import Walker
from spr.jit.decorators import inline, jit
from spr.kernel.archive import admits, forget_gains
from spr.kernel.data import Data
from spr.kernel.editions import BASIC
from spr.kernel.random import uniform
from spr.kernel.routes import Routes, heaviest_route, lightest_route
from spr.kernel.writing import commit, store_plan
from spr.problems.balance import DISTANCE, DURATION, RANGE, WORK, workload_per_cost
from spr.problems.edits import is_feasible, load_plan
from spr.problems.reordering import Lengthening, no_lengthening, reorder

RELAXED_LIFT = 0.995  # of the cost of a detour. Just below it, no real one pays.
LEVELS = 40
LEAST_GAIN = 0.05  # in small changes of cost. A real detour overshoots its level by about that.
MOST_SHORTENING_MOVES = 20  # in each route
MOST_LENGTHENING_MOVES = 6
LENGTHENING_PULL = 10.0
MOST_TICKS = 20_000_000  # for the levels of one plan: a time limit waits for them


def may_relax(data: Data) -> bool:
    """Whether nearly any route can be lengthened at one known price, and the range is what counts."""
    if data.edition != BASIC or data.timed or data.n_route_functions:
        return False
    return data.measure == RANGE and data.workload in (DURATION, DISTANCE, WORK)


@inline
def _greatest_workload(routes: Routes) -> float:
    return routes.verdicts[heaviest_route(routes)].workload


@jit
def _cost_at_level(data: Data, routes: Routes, level: float) -> float:
    """Were every lighter route lengthened to exactly this workload."""
    missing = 0.0
    for rank in range(routes.count):
        missing += max(level - routes.workloads[rank], 0.0)
    routes.effort += 10 + routes.count
    return routes.cost + missing / workload_per_cost(data)


@jit
def keep_if_best(data: Data, routes: Routes, walker: Walker, width: float) -> None:
    """Keep the plan in hand, if none so far would be cheaper with its range cut to this width."""
    if not is_feasible(data, routes):
        return
    cost = _cost_at_level(data, routes, _greatest_workload(routes) - width)
    if cost < walker.best_relaxed_cost:
        walker.best_relaxed_cost = cost
        store_plan(routes, walker.best_relaxed_plan)


@inline
def _lengthen_to(data: Data, routes: Routes, level: float, top: float) -> None:
    rate = workload_per_cost(data)
    for rank in range(routes.count):
        workload = routes.workloads[rank]
        if workload < level:
            target = Lengthening((level - workload) / rate, (top - workload) / rate, LENGTHENING_PULL)
            reorder(data, routes, routes.order[rank], target, MOST_LENGTHENING_MOVES)
    commit(routes)


@jit
def offer_levels(data: Data, routes: Routes, walker: Walker) -> None:
    """Of the plan that was kept, which becomes the plan in hand. Only levels that may suit the archive are built."""
    if walker.best_relaxed_cost == math.inf:
        return
    walker.best_relaxed_cost = math.inf
    stop = routes.effort + MOST_TICKS
    archive = walker.archive
    forget_gains(archive)
    load_plan(data, routes, walker.best_relaxed_plan)
    for rank in range(routes.count):
        reorder(data, routes, routes.order[rank], no_lengthening(), MOST_SHORTENING_MOVES)
    commit(routes)
    offer(data, routes, archive, -math.inf)
    top = _greatest_workload(routes)
    least = routes.verdicts[lightest_route(routes)].workload
    offset = uniform(walker.random)  # so that each plan tries other levels
    for number in range(LEVELS):
        if routes.effort >= stop:
            break
        level = least + (top - least) * (number + offset) / LEVELS
        likely_cost = _cost_at_level(data, routes, level) + LEAST_GAIN * data.cost_scale
        if admits(archive, likely_cost, top - level):
            _lengthen_to(data, routes, level, top)
            offer(data, routes, archive, -math.inf)
    walker.levelled_plans += archive.n_admitted
    walker.levelled_hypervolume += archive.hypervolume_gained
