"""Reorders one route by trying each 2-opt and string move: by a user's cost, or to make it longer on purpose."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, data_in_slot, distance
from spr.kernel.editions import WITH_FLEET
from spr.kernel.routes import Routes, append, customers_of, legs_of, size_of, visits_of
from spr.kernel.trips import is_reload
from spr.model.tolerance import LONGEST_MOVED_STRING
from spr.problems.edits import rewrite
from spr.problems.previews import customers_without
from spr.problems.standing import LEAST_SAVING, is_no_worse, order_matters, standing_now, standing_of
from spr.problems.verdicts import (
    TICKS_PER_CALL,
    TICKS_PER_STOP,
    ask,
    stand_in_for_own_cost,
)

NO_LIMIT = 2**62
REVERSAL = 0
NO_MOVE = -1
# Lengthening needs some move that fits, not the best of all. So in a long route it tries so many starts,
MOST_STARTS = 40
FURTHEST_MOVE = 40  # and moves a string by so many positions at most.


class Lengthening(NamedTuple):
    """Add `low` to `high` distance: each unit short of that range or past it costs `pull`."""

    low: float
    high: float
    pull: float


class Reordering(NamedTuple):
    size: int  # REVERSAL reverses visits `first` to `other`; else so many from `first` go after visit `other`
    first: int
    other: int  # or NO_MOVE
    price: float


@inline
def no_lengthening() -> Lengthening:
    return Lengthening(0.0, 0.0, 0.0)


@inline
def _price(target: Lengthening, added: float) -> float:
    return added + target.pull * max(max(target.low - added, added - target.high), 0.0)


@jit
def cost_of_order(data: Data, routes: Routes, route: int) -> float:
    """What a reordering saves or adds: the route's distance, or a user's cost, before any vehicle's rates."""
    if not WITH_FLEET:
        return routes.verdicts[route].cost
    if data.cost_is_distance or size_of(routes, route) == 0:
        return routes.totals[route].distance
    cost = ask(data_in_slot(data, route), data.own_cost, customers_of(routes, route))
    routes.effort += TICKS_PER_CALL + TICKS_PER_STOP * size_of(routes, route)
    return cost if math.isfinite(cost) else stand_in_for_own_cost(data, routes.totals[route])


@jit
def reordered(routes: Routes, route: int, move: Reordering) -> Ints:
    """The route's customers after the move, in `routes.draft`."""
    visits = visits_of(routes, route)
    draft = routes.draft
    first = move.first
    stop = first + move.size
    gap = move.other + 1
    append(draft, 0, visits)
    if move.size == REVERSAL:
        for position in range(first, gap):
            draft[position] = visits[first + move.other - position]
    elif gap < first:
        size = append(draft, gap, visits[first:stop])
        append(draft, size, visits[gap:first])
    else:
        size = append(draft, first, visits[stop:gap])
        append(draft, size, visits[first:stop])
    return draft[1 : len(visits) - 1]


@jit
def _is_allowed(data: Data, routes: Routes, route: int, move: Reordering, added: float) -> bool:
    """Whether the move leaves the route feasible, or at least no further from it. A saving must cost no more."""
    if added < 0 and not order_matters(data):
        return True
    return _may_become(data, routes, route, reordered(routes, route, move), added)


@jit
def _may_become(data: Data, routes: Routes, route: int, customers: Ints, added: float) -> bool:
    now = standing_now(data, routes, route)
    return is_no_worse(standing_of(data, routes, customers, now), now, added < 0)


@inline
def _other_gap(first: int, size: int, index: int) -> int:
    """Counts through the gaps that a string can move to: all but those in it and at its ends."""
    return index if index < first - 1 else index + size + 1


@jit
def _best_by_distance(data: Data, routes: Routes, route: int, first: int, target: Lengthening) -> Reordering:
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    stops = len(visits) - 2
    before = visits[first - 1]
    head = visits[first]
    price_to_beat = _price(target, 0.0) - LEAST_SAVING * routes.totals[route].distance
    best = Reordering(REVERSAL, first, NO_MOVE, price_to_beat)
    turned = -legs[first - 1]
    for last in range(first + 1, min(first + FURTHEST_MOVE, stops) + 1):
        if not data.symmetric:
            turned += distance(data, visits[last], visits[last - 1]) - legs[last - 1]
        new_legs = distance(data, before, visits[last]) + distance(data, head, visits[last + 1])
        added = turned + new_legs - legs[last]
        move = Reordering(REVERSAL, first, last, _price(target, added))
        if move.price < best.price and _is_allowed(data, routes, route, move, added):
            best = move
    for size in range(1, min(LONGEST_MOVED_STRING, stops + 1 - first) + 1):
        last = first + size - 1
        tail = visits[last]
        removal = distance(data, before, visits[last + 1]) - legs[first - 1] - legs[last]
        for index in range(max(first - FURTHEST_MOVE, 0), min(first + FURTHEST_MOVE, stops - size)):
            gap = _other_gap(first, size, index)
            new_legs = distance(data, visits[gap], head) + distance(data, tail, visits[gap + 1])
            added = removal + new_legs - legs[gap]
            move = Reordering(size, first, gap, _price(target, added))
            if move.price < best.price and _is_allowed(data, routes, route, move, added):
                best = move
    routes.effort += 30 + 6 * min(stops, 2 * FURTHEST_MOVE)
    return best


@jit
def _cheaper_by_own_cost(
    data: Data, routes: Routes, route: int, cost: float, move: Reordering, best: Reordering
) -> Reordering:
    customers = reordered(routes, route, move)
    added = ask(data, data.own_cost, customers) - cost
    routes.effort += TICKS_PER_CALL + (TICKS_PER_STOP + 1) * len(customers)
    if added < best.price and _is_allowed(data, routes, route, move, added):
        return Reordering(move.size, move.first, move.other, added)
    return best


@jit
def _best_by_own_cost(data: Data, routes: Routes, route: int, first: int) -> Reordering:
    stops = size_of(routes, route)
    cost = cost_of_order(data, routes, route)
    best = Reordering(REVERSAL, first, NO_MOVE, -LEAST_SAVING * abs(cost))
    for last in range(first + 1, stops + 1):
        best = _cheaper_by_own_cost(data, routes, route, cost, Reordering(REVERSAL, first, last, 0.0), best)
    for size in range(1, min(LONGEST_MOVED_STRING, stops + 1 - first) + 1):
        for index in range(stops - size):
            move = Reordering(size, first, _other_gap(first, size, index), 0.0)
            best = _cheaper_by_own_cost(data, routes, route, cost, move, best)
    return best


@inline
def best_reordering(data: Data, routes: Routes, route: int, first: int, target: Lengthening) -> Reordering:
    """The best allowed move whose string starts at this visit, if any gains. A user's cost has no `target`."""
    data = data_in_slot(data, route)
    if data.cost_is_distance:
        return _best_by_distance(data, routes, route, first, target)
    return _best_by_own_cost(data, routes, route, first)


@jit
def reorder(data: Data, routes: Routes, route: int, target: Lengthening, most_moves: int) -> None:
    """Sweep the route, making moves that gain, until none does."""
    stops = size_of(routes, route)
    starts = min(stops, MOST_STARTS) if data.cost_is_distance else stops
    turn = 0
    fruitless = 0
    moves = 0
    while fruitless < starts and moves < most_moves:
        first = 1 + turn % starts * stops // starts
        turn += 1
        fruitless += 1
        move = best_reordering(data, routes, route, first, target)
        if move.other == NO_MOVE:
            continue
        cost = cost_of_order(data, routes, route)
        rewrite(data, routes, route, reordered(routes, route, move))
        added = cost_of_order(data, routes, route) - cost
        target = Lengthening(target.low - added, target.high - added, target.pull)
        # Rounding error can promise a gain where the route has no length; it must not do so for ever.
        if added < 0 or (added > 0 and target.pull > 0):
            fruitless = 0
            moves += 1


@jit
def drop_needless_reload(data: Data, routes: Routes, route: int) -> bool:
    """Drop the first that the route is cheaper without, if it may. Return whether there was one."""
    own = data_in_slot(data, route)
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    for position in range(1, len(legs)):
        if not is_reload(own.trips, visits[position]):
            continue
        cost = cost_of_order(data, routes, route)
        shorter = customers_without(routes, route, position - 1)
        added = (
            distance(own, visits[position - 1], visits[position + 1]) - legs[position - 1] - legs[position]
        )
        if not data.cost_is_distance:
            added = ask(own, data.own_cost, shorter) - cost
        if added < -LEAST_SAVING * abs(cost) and _may_become(own, routes, route, shorter, added):
            rewrite(data, routes, route, shorter)
            return True
    return False
