"""Shortens the trial route by the moves that define a detour: 2-opt, and moving a short string. It misses none.

A move that saves has a new leg shorter than what it frees beside it. So each visit need only be tried with those
within a radius: its own legs, or what taking out a string that ends with it saves. A move has two such new legs, so
to beat the best so far, one of them must gain over half of that saving.
"""

from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, distance
from spr.kernel.routes import Routes
from spr.kernel.trial import Trial
from spr.model.tolerance import LONGEST_MOVED_STRING
from spr.problems.exchanges import Exchange, next_awake, reversal, saving_of, swap, try_exchange, wake_all
from spr.problems.nearby import find_within
from spr.problems.standing import LEAST_SAVING


class Choice(NamedTuple):
    move: Exchange
    saving: float


@inline
def _no_choice(trial: Trial) -> Choice:
    return Choice(Exchange(0, 0, 0, 0), LEAST_SAVING * trial.length)


@jit
def _better(data: Data, routes: Routes, move: Exchange, best: Choice) -> Choice:
    saving = saving_of(data, routes.trial, move)
    routes.effort += 10
    if saving > best.saving and try_exchange(data, routes, move, True, False):
        return Choice(move, saving)
    return best


@jit
def _better_with_string(data: Data, routes: Routes, first: int, last: int, leg: int, best: Choice) -> Choice:
    """Try moving the visits `first` to `last` into the leg."""
    stops = routes.trial.stops
    if first < 1 or last > stops or leg < 0 or leg > stops or first - 1 <= leg <= last:
        return best
    move = swap(leg, first - 1, last) if leg < first else swap(first - 1, last, leg)
    return _better(data, routes, move, best)


@inline
def _most_freed(data: Data, trial: Trial, last: int) -> float:
    """By taking out a string that ends here."""
    freed = 0.0
    if last <= trial.stops:
        for before in range(max(last - LONGEST_MOVED_STRING, 0), last):
            bridge = distance(data, trial.visits[before], trial.visits[last + 1])
            freed = max(freed, trial.legs[before] + trial.legs[last] - bridge)
    return freed


@inline
def _most_saved_by_turning(data: Data, trial: Trial, first: int) -> float:
    """On one-way roads, within a reversed piece that starts here."""
    if data.symmetric or first > trial.stops:
        return 0.0
    return trial.most_turned[first] - trial.turned[first]


@jit
def _best_from(data: Data, routes: Routes, here: int, best: Choice) -> Choice:
    """Try the moves that join the visit at this position to a near one."""
    trial = routes.trial
    stops = trial.stops
    least_gain = best.saving / 2
    outward = (trial.legs[here] if here <= stops else 0.0) - least_gain
    inward = (trial.legs[here - 1] if here else 0.0) - least_gain
    freed = _most_freed(data, trial, here) - least_gain
    turning = outward + _most_saved_by_turning(data, trial, here + 1)
    routes.effort += 25
    radius = max(max(inward, freed), turning)
    if radius <= 0:
        return best
    for index in range(find_within(data, routes, trial.tags[here], radius)):
        there = trial.positions[trial.found[index]]
        leg = distance(data, trial.visits[here], trial.visits[there])
        routes.effort += 10
        if here + 1 < there <= stops and leg < turning:
            best = _better(data, routes, reversal(here, there), best)
        if 0 < there < here - 1 and distance(data, trial.visits[there], trial.visits[here]) < inward:
            best = _better(data, routes, reversal(there - 1, here - 1), best)
        for more in range(LONGEST_MOVED_STRING):
            if leg < outward:
                best = _better_with_string(data, routes, there, there + more, here, best)
            if leg < freed:
                best = _better_with_string(data, routes, here - more, here, there - 1, best)
    return best


@jit
def make_simple_moves(data: Data, routes: Routes, most_moves: int, steepest: bool) -> int:
    """Until none saves. Return how many were made. If `steepest`, each is the best of the whole route."""
    trial = routes.trial
    moves = 0
    moves_at_waking = -1
    while moves < most_moves:
        if trial.n_awake == 0:
            if moves == moves_at_waking:
                break
            # A move can make way for others anywhere, so the last pass is over all.
            moves_at_waking = moves
            wake_all(trial)
        best = _no_choice(trial)
        while trial.n_awake and (steepest or not best.move.first_from):
            best = _best_from(data, routes, trial.positions[next_awake(trial)], best)
        if best.move.first_from:
            try_exchange(data, routes, best.move, True, True)
            moves += 1
            if steepest:
                moves_at_waking = moves
                wake_all(trial)
    return moves
