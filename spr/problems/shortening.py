"""Searches for a route's shortest allowed order, as hard as its length allows."""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, data_in_slot
from spr.kernel.editions import WITH_DAY
from spr.kernel.routes import Routes, size_of
from spr.kernel.trial import MOST_STOPS_PROVEN
from spr.problems.edits import rewrite
from spr.problems.exchanges import load_trial, trial_customers, wake_all, wake_leg
from spr.problems.reordering import NO_LIMIT, cost_of_order, drop_needless_reload, no_lengthening, reorder
from spr.problems.shortest_order import MOST_STOPS_BY_OWN_COST, take_shortest_order
from spr.problems.simple_moves import make_simple_moves
from spr.problems.standing import order_matters
from spr.problems.three_opt import descend, kick_and_descend

KICKS_PER_STOP = 2  # with 1, LKH still shortens one route in 200, by up to 1%
MOST_STOPS_KICKED = 250  # on a longer route kicks would go on finding something, and hold up the run
MOST_STOPS_KICKED_UNDER_RULES = 50  # each move then takes a pass over the route
KICK_SEED = 0x2545F4914F6CDD1D


@jit
def keep_trial(data: Data, routes: Routes, route: int) -> bool:
    """Write the trial to its route. Return whether that changed it."""
    trial = routes.trial
    for position in range(1, trial.stops + 1):
        if trial.tags[position] != position:
            rewrite(data, routes, route, trial_customers(trial))
            return True
    return False


@jit
def shorten_simply(data: Data, routes: Routes, route: int, most_moves: int) -> None:
    """By 2-opt and by moving short strings."""
    own = data_in_slot(data, route)
    if not data.cost_is_distance:
        reorder(data, routes, route, no_lengthening(), most_moves)
        return
    load_trial(own, routes, route)
    make_simple_moves(own, routes, most_moves, False)
    keep_trial(data, routes, route)


@jit
def shorten_around_changes(data: Data, routes: Routes, route: int, old_visits: Ints) -> None:
    """By Or-3opt, starting only from the legs that the route did not have before."""
    if not data.cost_is_distance:
        reorder(data, routes, route, no_lengthening(), NO_LIMIT)
        return
    own = data_in_slot(data, route)
    trial = routes.trial
    load_trial(own, routes, route)
    for leg in range(trial.stops + 1):
        trial.successors[trial.visits[leg]] = -1
    for leg in range(len(old_visits) - 1):
        trial.successors[old_visits[leg]] = old_visits[leg + 1]
    for leg in range(trial.stops + 1):
        if trial.successors[trial.visits[leg]] != trial.visits[leg + 1]:
            wake_leg(trial, leg)
    routes.effort += 3 * trial.stops
    descend(own, routes)
    keep_trial(data, routes, route)


@inline
def _search_once(data: Data, routes: Routes, route: int) -> bool:
    """Return whether to search again. The result depends on nothing but the route and its vehicle."""
    own = data_in_slot(data, route)
    trial = routes.trial
    stops = size_of(routes, route)
    is_worth_it = not (routes.verdicts[route].faults and order_matters(data))
    if not data.cost_is_distance:
        reorder(data, routes, route, no_lengthening(), NO_LIMIT)
    load_trial(own, routes, route)
    is_short = stops <= (MOST_STOPS_PROVEN if data.cost_is_distance else MOST_STOPS_BY_OWN_COST)
    if is_worth_it and is_short and take_shortest_order(own, routes, cost_of_order(data, routes, route)):
        keep_trial(data, routes, route)
        return False
    if data.cost_is_distance:
        wake_all(trial)
        descend(own, routes)
        most_kicked = MOST_STOPS_KICKED_UNDER_RULES if order_matters(data) else MOST_STOPS_KICKED
        if is_worth_it and stops <= most_kicked:
            trial.random.state = KICK_SEED + stops
            kick_and_descend(own, routes, KICKS_PER_STOP * stops)
        make_simple_moves(own, routes, NO_LIMIT, False)
    return keep_trial(data, routes, route)


@jit
def shorten_fully(data: Data, routes: Routes, route: int) -> None:
    """Until a whole search finds nothing. So doing it again changes nothing."""
    again = size_of(routes, route) > 1
    while again:
        again = _search_once(data, routes, route)
        if WITH_DAY:
            again |= drop_needless_reload(data, routes, route)
