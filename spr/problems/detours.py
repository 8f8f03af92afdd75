"""Takes detours out of a plan, where they are forbidden, and measures them where they are not."""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data
from spr.kernel.editions import WITH_DAY
from spr.kernel.routes import Routes, Verdict, size_of
from spr.problems.edits import rewrite
from spr.problems.gathering import gather_orders
from spr.problems.reordering import (
    NO_LIMIT,
    NO_MOVE,
    REVERSAL,
    Reordering,
    best_reordering,
    cost_of_order,
    drop_needless_reload,
    no_lengthening,
    reorder,
    reordered,
)


@jit
def _remove_detour(data: Data, routes: Routes, route: int) -> None:
    if routes.verdicts[route].has_no_detour:
        return
    reorder(data, routes, route, no_lengthening(), NO_LIMIT)
    if WITH_DAY:
        while drop_needless_reload(data, routes, route):
            reorder(data, routes, route, no_lengthening(), NO_LIMIT)
    verdict = routes.verdicts[route]
    routes.verdicts[route] = Verdict(verdict.cost, verdict.workload, verdict.excess, verdict.faults, 1)


@jit
def remove_detours_just_made(data: Data, routes: Routes) -> None:
    """One pass over the routes changed since the last commit: enough to judge a step by."""
    for entry in range(routes.n_touched):
        _remove_detour(data, routes, routes.touched[entry])
        gather_orders(data, routes, routes.touched[entry])


@jit
def remove_forbidden_detours(data: Data, routes: Routes) -> None:
    """A second visit to a place goes too. Removing either kind can make room to remove the other."""
    changed = not data.detours
    while changed:
        for rank in range(routes.count):
            _remove_detour(data, routes, routes.order[rank])
        changed = False
        for rank in range(routes.count):
            changed |= gather_orders(data, routes, routes.order[rank])


@inline
def _beats(move: Reordering, best: Reordering) -> bool:
    if move.other == NO_MOVE:
        return False
    return move.price < best.price or (move.price == best.price and move.size < best.size)


@jit
def measure_detour(data: Data, routes: Routes, route: int) -> float:
    """Make the move that saves most until none is left, as the plain evaluator does, and return the saving."""
    first_cost = cost_of_order(data, routes, route)
    while True:
        cost = cost_of_order(data, routes, route)
        best = Reordering(REVERSAL, 0, NO_MOVE, 0.0)
        for first in range(1, size_of(routes, route) + 1):
            move = best_reordering(data, routes, route, first, no_lengthening())
            if _beats(move, best):
                best = move
        if best.other != NO_MOVE:
            rewrite(data, routes, route, reordered(routes, route, best))
        elif WITH_DAY:
            drop_needless_reload(data, routes, route)
        if cost_of_order(data, routes, route) >= cost:
            return first_cost - cost_of_order(data, routes, route)
