"""Reorders one route by 2-opt and by moving short strings: to rid it of detours, or to lengthen it on purpose."""

from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, distance
from spr.kernel.routes import Routes, Verdict, append, legs_of, size_of, visits_of
from spr.kernel.segments import whole_route
from spr.model.detour import LONGEST_MOVED_STRING
from spr.model.tolerance import DETOUR_TOLERANCE
from spr.problems.edits import rewrite
from spr.problems.rules import faults_of, violation

NO_LIMIT = 2**62


class Wish(NamedTuple):
    """Add `low` to `high` distance: each unit short of that range or past it costs `pull`."""

    low: float
    high: float
    pull: float


class Move(NamedTuple):
    size: int  # 0 reverses visits `first` to `other`; else so many from `first` go after visit `other`
    first: int
    other: int
    price: float


@inline
def _price(wish: Wish, added: float) -> float:
    return added + wish.pull * max(max(wish.low - added, added - wish.high), 0.0)


@jit
def _draft(routes: Routes, route: int, move: Move) -> Ints:
    visits, draft = visits_of(routes, route), routes.draft
    first, stop, gap = move.first, move.first + move.size, move.other + 1
    append(draft, 0, visits)
    if move.size == 0:
        for position in range(first, gap):
            draft[position] = visits[first + move.other - position]
    elif gap < first:
        append(draft, append(draft, gap, visits[first:stop]), visits[gap:first])
    else:
        append(draft, append(draft, first, visits[stop:gap]), visits[first:stop])
    return draft[1 : len(visits) - 1]


@jit
def _is_allowed(data: Data, routes: Routes, route: int, move: Move, added: float) -> bool:
    """Whether the move leaves the route feasible, or at least no further from it."""
    if added < 0 and not data.timed and not data.rule:
        return True
    customers = _draft(routes, route, move)
    total, before = whole_route(data, customers), routes.totals[route]
    routes.effort += 20 + 6 * len(customers)
    faults = faults_of(data, total, customers)
    return not faults or violation(data, total, faults) <= violation(
        data, before, routes.verdicts[route].faults
    )


@jit
def _best_move_from(data: Data, routes: Routes, route: int, first: int, wish: Wish) -> Move:
    """The best allowed move whose string starts at this visit; its `other` is -1 if none gains."""
    visits, legs = visits_of(routes, route), legs_of(routes, route)
    stops, before, head = len(visits) - 2, visits[first - 1], visits[first]
    best = Move(0, first, -1, _price(wish, 0.0) - DETOUR_TOLERANCE / 2 * routes.totals[route].distance)
    turned = -legs[first - 1]
    for last in range(first + 1, stops + 1):
        if not data.symmetric:
            turned += distance(data, visits[last], visits[last - 1]) - legs[last - 1]
        added = (
            turned
            + distance(data, before, visits[last])
            + distance(data, head, visits[last + 1])
            - legs[last]
        )
        move = Move(0, first, last, _price(wish, added))
        if move.price < best.price and _is_allowed(data, routes, route, move, added):
            best = move
    for size in range(1, min(LONGEST_MOVED_STRING, stops + 1 - first) + 1):
        last = first + size - 1
        tail, removal = visits[last], distance(data, before, visits[last + 1]) - legs[first - 1] - legs[last]
        for index in range(stops - size):
            gap = index if index < first - 1 else index + size + 1
            added = (
                removal
                + distance(data, visits[gap], head)
                + distance(data, tail, visits[gap + 1])
                - legs[gap]
            )
            move = Move(size, first, gap, _price(wish, added))
            if move.price < best.price and _is_allowed(data, routes, route, move, added):
                best = move
    routes.effort += 30 + 6 * stops
    return best


@jit
def reorder(data: Data, routes: Routes, route: int, wish: Wish, most_moves: int) -> int:
    """Sweep the route, making moves that gain, until none does. Return how many were made."""
    stops, first, fruitless, moves = size_of(routes, route), 0, 0, 0
    while fruitless < stops and moves < most_moves:
        first = first % stops + 1
        move = _best_move_from(data, routes, route, first, wish)
        fruitless += 1
        if move.other >= 0:
            length = routes.totals[route].distance
            rewrite(data, routes, route, _draft(routes, route, move))
            added = routes.totals[route].distance - length
            wish = Wish(wish.low - added, wish.high - added, wish.pull)
            # Rounding error can promise a gain where the route has no length; it must not do so for ever.
            if added != 0:
                fruitless, moves = 0, moves + 1
    return moves


@jit
def remove_detour(data: Data, routes: Routes, route: int) -> None:
    if not routes.verdicts[route].tidy:
        reorder(data, routes, route, Wish(0.0, 0.0, 0.0), NO_LIMIT)
        verdict = routes.verdicts[route]
        routes.verdicts[route] = Verdict(verdict.workload, verdict.faults, 1)


@jit
def remove_forbidden_detours(data: Data, routes: Routes) -> None:
    for place in range(0 if data.detours else routes.count):
        remove_detour(data, routes, routes.order[place])


@jit
def measure_detour(data: Data, routes: Routes, route: int) -> float:
    """Make the move that saves most until none is left, as the plain evaluator does, and return the saving."""
    length = routes.totals[route].distance
    while True:
        best, before = Move(0, 0, -1, 0.0), routes.totals[route].distance
        for first in range(1, size_of(routes, route) + 1):
            move = _best_move_from(data, routes, route, first, Wish(0.0, 0.0, 0.0))
            if move.other >= 0 and (
                move.price < best.price or (move.price == best.price and move.size < best.size)
            ):
                best = move
        if best.other >= 0:
            rewrite(data, routes, route, _draft(routes, route, best))
        if routes.totals[route].distance >= before:
            return length - routes.totals[route].distance
