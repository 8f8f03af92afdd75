"""Shortens the trial route by Or-3opt: any exchange of two or three legs among near visits, with random kicks.

Only visits whose legs have changed are looked at again. A visit is on side 0 of the leg that it leaves, and on
side 1 of the leg that it arrives by.
"""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data
from spr.kernel.random import below
from spr.kernel.routes import Routes, append
from spr.kernel.trial import N_NEAR
from spr.problems.exchanges import Exchange, next_awake, reversal, saving_of, swap, take_order, try_exchange
from spr.problems.nearby import list_nearest, nearness
from spr.problems.standing import LEAST_SAVING, is_no_worse, order_matters

LONGEST_KICKED_STRING = 10
LONGEST_KICKED_STRING_UNDER_RULES = 3  # a longer one is hardly ever allowed
MOST_TICKS_FOR_KICKS = 300_000  # with no limit, they take two thirds of a run on routes of 40 stops


@jit
def _make_if_shorter(data: Data, routes: Routes, move: Exchange) -> bool:
    routes.effort += 10
    saves = saving_of(data, routes.trial, move) > LEAST_SAVING * routes.trial.length
    return saves and try_exchange(data, routes, move, True, True)


@inline
def _near_row(data: Data, routes: Routes, tag: int) -> int:
    """Where its row of `trial.near` starts."""
    if routes.trial.n_near[tag] < 0:
        list_nearest(data, routes, tag)
    return tag * N_NEAR


@jit
def _three_leg_move(
    one: int, two: int, three: int, side_one: int, side_two: int, side_three: int
) -> Exchange:
    """New legs lead from `one`'s side to `two`'s, from its other end to `three`'s, and from its other end back."""
    first = min(min(one, two), three)
    last = max(max(one, two), three)
    middle = one + two + three - first - last
    if side_one != side_two and side_two == side_three:
        return swap(first, middle, last)
    # Just one new leg joins unlike sides. Where it starts tells which pieces turn round.
    if side_one != side_two:
        origin = two if side_one else one
    elif side_two == side_three:
        origin = two if side_two else three
    else:
        origin = three if side_three else one
    if origin == first:
        return Exchange(middle + 1, last, middle, first + 1)
    if origin == middle:
        return Exchange(last, middle + 1, first + 1, middle)
    return Exchange(middle, first + 1, last, middle + 1)


@inline
def _close_with_a_third(
    data: Data, routes: Routes, one: int, side_one: int, two: int, side_two: int, gain: float
) -> bool:
    """`gain` is what cutting the two legs and joining those sides has saved."""
    trial = routes.trial
    loose_end = trial.tags[one + 1 - side_one]
    freed = trial.tags[two + 1 - side_two]
    row = _near_row(data, routes, freed)
    for cell in range(row, row + trial.n_near[freed]):
        rest = gain - trial.nearness[cell]
        if rest <= 0:
            break
        routes.effort += 12
        for side in range(2):
            three = trial.positions[trial.near[cell]] - side
            if three < 0 or three > trial.stops or three in (one, two):
                continue
            # A new leg that joins unlike sides must lead to the next cut along the route, or it closes a loop.
            in_order = (one < two) ^ (two < three) ^ (one < three)
            if in_order != ((side_two if side_one != side_two else side) == 1):
                continue
            closing = nearness(data, trial, trial.tags[three + 1 - side], loose_end)
            if rest + trial.legs[three] - closing <= LEAST_SAVING * trial.length:
                continue
            if _make_if_shorter(data, routes, _three_leg_move(one, two, three, side_one, side_two, side)):
                return True
    return False


@inline
def _improve_from(data: Data, routes: Routes, tag: int) -> None:
    """Make the first move found that joins this visit to one nearer than its neighbour in the route."""
    trial = routes.trial
    row = _near_row(data, routes, tag)
    routes.effort += 15
    for side in range(2):
        one = trial.positions[tag] - side
        if one < 0 or one > trial.stops:
            continue
        for cell in range(row, row + trial.n_near[tag]):
            gain = trial.legs[one] - trial.nearness[cell]
            if gain <= 0:
                break
            for side_two in range(2):
                two = trial.positions[trial.near[cell]] - side_two
                if two < 0 or two > trial.stops or two == one:
                    continue
                may_reverse = side == side_two and abs(one - two) > 1
                if may_reverse and _make_if_shorter(data, routes, reversal(min(one, two), max(one, two))):
                    return
                if _close_with_a_third(data, routes, one, side, two, side_two, gain + trial.legs[two]):
                    return


@jit
def descend(data: Data, routes: Routes) -> None:
    """Until all visits are asleep."""
    while routes.trial.n_awake:
        _improve_from(data, routes, next_awake(routes.trial))


@inline
def _kick(data: Data, routes: Routes) -> None:
    """Two swaps of strings that overlap, since one move could undo a single swap."""
    trial = routes.trial
    longest = LONGEST_KICKED_STRING_UNDER_RULES if order_matters(data) else LONGEST_KICKED_STRING
    longest = min(longest, trial.stops // 2)
    middle = 1 + below(trial.random, trial.stops - 1)
    for _ in range(2):
        first = middle - 1 - below(trial.random, min(longest, middle))
        last = middle + 1 + below(trial.random, min(longest, trial.stops - middle))
        try_exchange(data, routes, swap(first, middle, last), False, True)
        middle = min(max(first + below(trial.random, last - first + 1), 1), trial.stops - 1)
    routes.effort += 40


@jit
def kick_and_descend(data: Data, routes: Routes, kicks: int) -> None:
    """Keep each result that is shorter, and go back from any other. The route has at least two stops."""
    trial = routes.trial
    size = trial.stops + 2
    stop = routes.effort + MOST_TICKS_FOR_KICKS
    for _ in range(kicks):
        length = trial.length
        standing = trial.standing[0]
        append(trial.kept, 0, trial.tags[0:size])
        _kick(data, routes)
        if trial.n_awake == 0:  # the rules forbade it
            continue
        descend(data, routes)
        if trial.length >= length * (1 - LEAST_SAVING) or not is_no_worse(trial.standing[0], standing, True):
            take_order(data, routes, trial.kept, 0, size)
            trial.standing[0] = standing
        if routes.effort > stop:
            return
