"""Takes detours out of a plan, where they are forbidden, and measures them where they are not."""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, data_in_slot
from spr.kernel.editions import WITH_DAY, WITH_SHORTENING
from spr.kernel.routes import Routes, Verdict, size_of
from spr.model.tolerance import MOST_STOPS_FOR_STEEPEST
from spr.problems.edits import rewrite
from spr.problems.exchanges import load_trial
from spr.problems.gathering import gather_orders
from spr.problems.order_memory import shorten_from_memory
from spr.problems.reordering import (
    NO_LIMIT,
    NO_MOVE,
    REVERSAL,
    Reordering,
    best_reordering,
    cost_of_order,
    drop_needless_reload,
    no_lengthening,
    reordered,
)
from spr.problems.shortening import keep_trial, shorten_around_changes
from spr.problems.simple_moves import make_simple_moves

MOST_STOPS_PROVEN_IN_A_STEP = 7


@jit
def _remove_detour(data: Data, routes: Routes, route: int, or_search: bool) -> bool:
    """Return whether it is known to have none now. Unless `or_search`, only the memory is asked."""
    if routes.verdicts[route].has_no_detour:
        return True
    was_touched = routes.is_touched[route]
    if not shorten_from_memory(data, routes, route, or_search):
        return False
    if routes.is_touched[route] and not was_touched:
        routes.order_memory.found_old_detour = True
    verdict = routes.verdicts[route]
    routes.verdicts[route] = Verdict(verdict.cost, verdict.workload, verdict.excess, verdict.faults, 1)
    return True


@jit
def remove_detours_just_made(data: Data, routes: Routes) -> None:
    """One quick pass over the routes changed since the last commit: enough to judge a step by."""
    if not WITH_SHORTENING:
        return
    start = 0
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        stop = start + routes.old_totals[entry].stops + 2
        is_short = data.cost_is_distance and size_of(routes, route) <= MOST_STOPS_PROVEN_IN_A_STEP
        if not _remove_detour(data, routes, route, is_short):
            shorten_around_changes(data, routes, route, routes.old_visits[start:stop])
            if WITH_DAY:
                drop_needless_reload(data, routes, route)
            _remove_detour(data, routes, route, False)
        gather_orders(data, routes, route)
        start = stop


@jit
def remove_forbidden_detours(data: Data, routes: Routes) -> None:
    """A second visit to a place goes too. Removing either kind can make room to remove the other."""
    if not WITH_SHORTENING:
        return
    changed = not data.detours
    while changed:
        for rank in range(routes.count):
            _remove_detour(data, routes, routes.order[rank], True)
        changed = False
        for rank in range(routes.count):
            changed |= gather_orders(data, routes, routes.order[rank])


@inline
def _beats(move: Reordering, best: Reordering) -> bool:
    if move.other == NO_MOVE:
        return False
    return move.price < best.price or (move.price == best.price and move.size < best.size)


@inline
def _make_best_move_by_own_cost(data: Data, routes: Routes, route: int) -> bool:
    best = Reordering(REVERSAL, 0, NO_MOVE, 0.0)
    for first in range(1, size_of(routes, route) + 1):
        move = best_reordering(data, routes, route, first, no_lengthening())
        if _beats(move, best):
            best = move
    if best.other != NO_MOVE:
        rewrite(data, routes, route, reordered(routes, route, best))
    return best.other != NO_MOVE


@jit
def measure_detour(data: Data, routes: Routes, route: int) -> float:
    """Make moves until none saves, as the plain evaluator does, and return the saving."""
    own = data_in_slot(data, route)
    first_cost = cost_of_order(data, routes, route)
    while True:
        cost = cost_of_order(data, routes, route)
        if data.cost_is_distance:
            load_trial(own, routes, route)
            make_simple_moves(own, routes, NO_LIMIT, size_of(routes, route) <= MOST_STOPS_FOR_STEEPEST)
            moved = keep_trial(data, routes, route)
        else:
            moved = _make_best_move_by_own_cost(data, routes, route)
        if WITH_DAY and not moved:
            drop_needless_reload(data, routes, route)
        # Simple moves go on until none saves. Only dropping a reload can make way for more.
        is_done = data.cost_is_distance and not WITH_DAY
        if is_done or cost_of_order(data, routes, route) >= cost:
            return first_cost - cost_of_order(data, routes, route)
