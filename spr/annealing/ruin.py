"""The first half of a step: choose a customer, and let a move take out some around it."""

import math

from spr.annealing.walker import Chain, Walker
from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, neighbours_of
from spr.kernel.random import Random, below, uniform
from spr.kernel.routes import Routes, customers_of, heaviest_route, lightest_route, size_of, touch
from spr.moves.built_in import GRAFT, OWN_MOVE, STRETCH, TAIL_SWAP
from spr.moves.grafting import graft_routes
from spr.moves.insertion import NEIGHBOURS_TRIED, NOWHERE
from spr.moves.own_move import remove_chosen
from spr.moves.string_removal import remove_strings
from spr.moves.tail_swap import swap_tails
from spr.problems.band import outside

SMALL_RUIN_RATE = 0.3  # a narrow band takes small changes far more often than large ones
SMALL_RUIN = (1.0, 4.0)  # in customers
CUSTOMERS_IN_CACHE = 1000  # about, with their routes and neighbours
FOCUS_NEIGHBOURS = 20
# How often a step is in a strained route. The more routes, the less a random one has to do with what is wrong.
STRAINED_RATE = (0.2, 0.8)
ROUTES_AT_HALFWAY_RATE = 60


@jit
def survey(routes: Routes, walker: Walker) -> None:
    """Note the routes that most need changing."""
    walker.lightest = lightest_route(routes)
    walker.heaviest = heaviest_route(routes)
    walker.n_strained = 0
    for rank in range(routes.count):
        verdict = routes.verdicts[routes.order[rank]]
        if verdict.faults or outside(walker.aim.band, verdict.workload) > 0:
            walker.strained[walker.n_strained] = routes.order[rank]
            walker.n_strained += 1
    routes.effort += 6 * routes.count


@inline
def _move_focus(data: Data, routes: Routes, walker: Walker) -> None:
    random = walker.random
    walker.focus = 1 + below(random, data.nodes - 1)
    walker.strained_focus = NOWHERE
    least, most = STRAINED_RATE
    rate = least + (most - least) * routes.count / (routes.count + ROUTES_AT_HALFWAY_RATE)
    if walker.n_strained and uniform(random) < rate:
        walker.strained_focus = walker.strained[below(random, walker.n_strained)]


@inline
def _seed_customer(data: Data, routes: Routes, walker: Walker) -> int:
    """On a large instance most steps stay near the one before, whose routes are still in the cache."""
    random = walker.random
    if walker.focus and below(random, data.nodes) >= CUSTOMERS_IN_CACHE:
        seed = neighbours_of(data, walker.focus)[below(random, FOCUS_NEIGHBOURS)]
    else:
        _move_focus(data, routes, walker)
        seed = walker.focus
    if walker.strained_focus != NOWHERE and size_of(routes, walker.strained_focus):
        customers = customers_of(routes, walker.strained_focus)
        return customers[below(random, len(customers))]
    return seed


@inline
def _swap_tails_at(data: Data, routes: Routes, random: Random, seed: int) -> None:
    if data.n_neighbours:
        neighbour = neighbours_of(data, seed)[below(random, min(data.n_neighbours, NEIGHBOURS_TRIED))]
        backwards = not data.timed and uniform(random) < 0.5
        swap_tails(data, routes, seed, neighbour, backwards, math.inf)


@jit
def ruin(data: Data, routes: Routes, walker: Walker, chain: Chain, move: int) -> int:
    """Return how many customers are in `routes.loose`, or FAILED if a user's move has gone wrong."""
    random = walker.random
    table = walker.moves
    kind = table.kinds[move]
    seed = _seed_customer(data, routes, walker)
    if kind == OWN_MOVE:
        routes.effort += int(table.call_ticks[move])
        return remove_chosen(data, routes, table.call, int(table.addresses[move]), random, seed)
    if kind == GRAFT:
        return graft_routes(data, routes, walker.aim, walker.donors, random, seed)
    if kind == STRETCH:
        # Every step stretches the routes that it has changed, so this one only has to count as changed.
        route = routes.route_of[seed]
        if routes.verdicts[route].workload < walker.aim.band.low:
            touch(routes, route)
        return 0
    if kind == TAIL_SWAP:
        _swap_tails_at(data, routes, random, seed)
    removal = chain.removal
    if uniform(random) < SMALL_RUIN_RATE:
        least, most = SMALL_RUIN
        removal = least + (most - least) * uniform(random)
    return remove_strings(data, routes, random, seed, removal)
