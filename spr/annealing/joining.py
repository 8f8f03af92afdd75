"""Joins routes from many plans into the cheapest plan that they can make (Rochat and Taillard, 1995)."""

import math

import numpy as np
from numpy.typing import NDArray

from spr.annealing.partition import cheapest_partition, distinct_sets
from spr.jit.decorators import entry
from spr.jit.spans import Floats, Ints, ints
from spr.kernel.archive import TIE
from spr.kernel.data import Data
from spr.kernel.editions import PLAIN, WITH_FLEET
from spr.kernel.packing import LEFT_OUT, pack, pack_in_slots, slot_in, slots_of, tour_of, unpack
from spr.kernel.routes import Routes
from spr.problems.decoding import plan_at
from spr.problems.edits import load_plan
from spr.problems.routing import Routing


def join_routes(routing: Routing, best: Ints, others: Ints, ticks: int) -> Ints:
    """No plan, or a feasible one that is cheaper than the feasible `best`, with its stops and its kinds of vehicle."""
    plans = np.concatenate([best[None], others])
    customers = tour_of(plans).ravel()
    starts = np.flatnonzero(plans < 0).astype(np.int32)
    of_best = starts < len(best)
    costs = np.empty(len(starts))
    _cost_routes(routing.data, routing.routes, plans, costs)
    kinds, served = _kinds_and_served(routing.data, plans)
    in_use = of_best & (kinds != LEFT_OUT)
    best_cost = costs[in_use].sum()
    if best_cost == math.inf or not in_use.any():
        return plans[:0]
    kinds_used, wanted = np.unique(kinds[in_use], return_counts=True)
    fitting = np.isin(kinds, kinds_used) & np.logical_and.reduceat(served[customers], starts)
    costs[~fitting] = math.inf
    items = np.cumsum(served, dtype=np.int32)[customers]  # only those served are counted
    groups = np.where(fitting, np.searchsorted(kinds_used, kinds), 0).astype(np.int32)
    sets, kept = distinct_sets(items, starts, costs, wanted.astype(np.int32), groups)
    chosen = cheapest_partition(sets, best_cost - TIE * abs(best_cost), ticks)
    routing.routes.effort += sets.effort
    if chosen is None:
        return plans[:0]
    routes = [_visits(plans, starts[route]) for route in kept[chosen]]
    return _packed(routing.data, routes, kinds[kept[chosen]].tolist(), served)[None]


def _visits(plans: Ints, start: int) -> list[int]:
    """Of the route that starts at this entry among all the plans'."""
    row, first = divmod(start, plans.shape[1])
    return unpack(plans[row])[np.count_nonzero(plans[row, :first] < 0)]


def _kinds_and_served(data: Data, plans: Ints) -> tuple[Ints, NDArray[np.bool_]]:
    """The kind of vehicle of each route, and for each node whether the first plan serves it."""
    served = np.arange(data.nodes) > 0
    slots = slots_of(plans)
    if data.edition <= PLAIN:
        return ints(len(slots)), served
    for slot, route in zip(slots_of(plans[0]), unpack(plans[0]), strict=True):
        if slot == LEFT_OUT:
            served[route] = False
    kinds = np.searchsorted(data.kind_starts, slots, side="right") - 1
    return np.where(slots == LEFT_OUT, LEFT_OUT, kinds).astype(np.int32), served


def _packed(data: Data, routes: list[list[int]], kinds: list[int], served: NDArray[np.bool_]) -> Ints:
    if data.edition <= PLAIN:
        return pack(routes)
    next_slots = data.kind_starts.tolist()
    in_slots = [(LEFT_OUT, np.flatnonzero(~served)[1:].tolist())]
    for kind, route in zip(kinds, routes, strict=True):
        in_slots.append((next_slots[kind], route))
        next_slots[kind] += 1
    return pack_in_slots(in_slots, data.nodes - 1)


@entry
def _cost_routes(data: Data, routes: Routes, plans: Ints, costs: Floats) -> None:
    done = 0
    for row in range(len(plans) // (data.nodes - 1)):
        plan = plan_at(data, plans, row)
        load_plan(data, routes, plan)
        first = done
        for position in range(len(plan)):
            if plan[position] < 0:
                slot = slot_in(data.nodes, plan[position]) if WITH_FLEET else done - first
                allowed = slot != LEFT_OUT and not routes.verdicts[slot].faults
                costs[done] = routes.verdicts[slot].cost if allowed else math.inf
                done += 1
