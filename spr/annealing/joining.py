"""Joins routes from many plans into the cheapest plan that they can make (Rochat and Taillard, 1995)."""

import math

import numpy as np

from spr.annealing.partition import cheapest_partition, distinct_sets
from spr.jit.decorators import entry
from spr.jit.spans import Floats, Ints
from spr.kernel.archive import TIE
from spr.kernel.data import Data
from spr.kernel.routes import Routes
from spr.problems.decoding import plan_at
from spr.problems.edits import load_plan
from spr.problems.routing import Routing


def join_routes(routing: Routing, best: Ints, others: Ints, ticks: int) -> Ints:
    """No plan, or a feasible one that is cheaper than the feasible `best`, with as many routes."""
    plans = np.concatenate([best[None], others])
    stops = plans.ravel()
    starts = np.flatnonzero(plans < 0).astype(np.int32)
    wanted = int((best < 0).sum())
    costs = np.empty(len(starts))
    _cost_routes(routing.data, routing.routes, plans, costs)
    best_cost = costs[:wanted].sum()
    if best_cost == math.inf:
        return plans[:0]
    bound = best_cost - TIE * abs(best_cost)
    sets, kept = distinct_sets(np.abs(stops), starts, costs, wanted)
    chosen = cheapest_partition(sets, bound, ticks)
    routing.routes.effort += sets.effort
    if chosen is None:
        return plans[:0]
    ends = np.append(starts[1:], len(stops))
    return np.concatenate([stops[starts[route] : ends[route]] for route in kept[chosen]])[None]


@entry
def _cost_routes(data: Data, routes: Routes, plans: Ints, costs: Floats) -> None:
    done = 0
    for row in range(len(plans) // (data.nodes - 1)):
        load_plan(data, routes, plan_at(data, plans, row))
        for route in range(routes.count):
            verdict = routes.verdicts[route]
            costs[done + route] = math.inf if verdict.faults else verdict.cost
        done += routes.count
