"""The first half of a step: choose a customer, and let a move take out some around it."""

import math

from spr.annealing.walker import Chain, Walker
from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, n_kinds, neighbours_of
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.left_out import is_left_out
from spr.kernel.random import Random, below, uniform
from spr.kernel.routes import UNROUTED, Routes, customers_of, heaviest_route, lightest_route, size_of
from spr.kernel.trips import is_reload
from spr.kernel.writing import touch
from spr.moves.built_in import GRAFT, OWN_MOVE, STRETCH, TAIL_SWAP, VEHICLE_SWAP
from spr.moves.grafting import any_source, graft_routes
from spr.moves.insertion import NEIGHBOURS_TRIED
from spr.moves.own_move import FAILED, remove_chosen
from spr.moves.place import NOWHERE
from spr.moves.recalling import recall_near
from spr.moves.string_removal import remove_strings
from spr.moves.tail_swap import swap_tails, timely_neighbour
from spr.moves.vehicle_swap import swap_vehicles
from spr.problems.band import is_strained

SMALL_RUIN_RATE = 0.3  # a narrow band takes small changes far more often than large ones
SMALL_RUIN_RATE_WITHOUT_A_BAND = 0.1
SMALL_RUIN = (1.0, 4.0)  # in customers
CUSTOMERS_IN_CACHE = 1000  # about, with their routes and neighbours
FOCUS_NEIGHBOURS = 20
TIMELY_SWAPS_TRIED = 30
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
        if verdict.faults or is_strained(walker.aim.band, verdict.workload):
            walker.strained[walker.n_strained] = routes.order[rank]
            walker.n_strained += 1
    routes.effort += 6 * routes.count


@inline
def _move_focus(data: Data, routes: Routes, walker: Walker, chain: Chain) -> None:
    random = walker.random
    walker.focus = 1 + below(random, data.nodes - 1)
    if chain.patch:
        walker.focus = neighbours_of(data, int(chain.centre))[below(random, int(chain.patch))]
    while not walker.has_whole_plan and routes.route_of[walker.focus] == UNROUTED:
        walker.focus = 1 + below(random, data.nodes - 1)
    walker.strained_focus = NOWHERE
    least, most = STRAINED_RATE
    rate = least + (most - least) * routes.count / (routes.count + ROUTES_AT_HALFWAY_RATE)
    if walker.n_strained and uniform(random) < rate:
        walker.strained_focus = walker.strained[below(random, walker.n_strained)]


@inline
def _seed_customer(data: Data, routes: Routes, walker: Walker, chain: Chain) -> int:
    """On a large instance most steps stay near the one before, whose routes are still in the cache."""
    random = walker.random
    if walker.focus and below(random, data.nodes) >= CUSTOMERS_IN_CACHE:
        seed = neighbours_of(data, walker.focus)[below(random, FOCUS_NEIGHBOURS)]
    else:
        _move_focus(data, routes, walker, chain)
        seed = walker.focus
    if walker.strained_focus != NOWHERE and size_of(routes, walker.strained_focus):
        customers = customers_of(routes, walker.strained_focus)
        position = below(random, len(customers))
        return customers[position + 1 if is_reload(data.trips, customers[position]) else position]
    return seed


@inline
def _swap_tails_at(data: Data, routes: Routes, random: Random, seed: int) -> None:
    if not data.n_neighbours:
        return
    rank = below(random, min(data.n_neighbours, NEIGHBOURS_TRIED))
    neighbour = neighbours_of(data, seed)[rank]
    if data.timed and not WITH_DAY:  # few swaps are in time
        neighbour = timely_neighbour(
            data, routes, seed, rank, min(rank + TIMELY_SWAPS_TRIED, data.n_neighbours)
        )
    backwards = not data.timed and uniform(random) < 0.5
    swap_tails(data, routes, seed, neighbour, backwards, math.inf)


@jit
def _served_near(data: Data, routes: Routes, seed: int) -> int:
    """The seed or its nearest neighbour that is in a route, if there is one."""
    neighbours = neighbours_of(data, seed)
    rank = 0
    while is_left_out(routes, seed) and rank < len(neighbours):
        seed = neighbours[rank]
        rank += 1
    return seed


@inline
def _make_move(data: Data, routes: Routes, walker: Walker, chain: Chain, move: int, seed: int) -> int:
    random = walker.random
    table = walker.moves
    kind = table.kinds[move]
    route = routes.route_of[seed]
    if kind == OWN_MOVE:
        routes.effort += int(table.call_ticks[move])
        return remove_chosen(data, routes, table.call, int(table.addresses[move]), random, seed)
    if kind == GRAFT:
        source = any_source(walker.donors, random, seed)
        return graft_routes(data, routes, walker.aim, walker.donors, random, source)
    if kind == STRETCH:
        # Every step stretches the routes that it has changed, so this one only has to count as changed.
        if routes.verdicts[route].workload < walker.aim.band.low:
            touch(routes, route)
        return 0
    if kind == TAIL_SWAP:
        _swap_tails_at(data, routes, random, seed)
    removal = chain.removal
    if uniform(random) < (SMALL_RUIN_RATE if chain.pull else SMALL_RUIN_RATE_WITHOUT_A_BAND):
        least, most = SMALL_RUIN
        removal = least + (most - least) * uniform(random)
    n_loose = remove_strings(data, routes, random, seed, removal)
    if WITH_FLEET and kind == VEHICLE_SWAP and n_kinds(data) > 1:
        return swap_vehicles(data, routes, walker.aim, random, route, seed, n_loose)
    return n_loose


@jit
def ruin(data: Data, routes: Routes, walker: Walker, chain: Chain, move: int) -> int:
    """Return how many customers are in `routes.loose`, or FAILED if a user's move has gone wrong."""
    seed = _seed_customer(data, routes, walker, chain)
    if not WITH_FLEET:
        while routes.route_of[seed] == UNROUTED:  # another worker has it
            seed = _seed_customer(data, routes, walker, chain)
        return _make_move(data, routes, walker, chain, move, seed)
    served = _served_near(data, routes, seed)
    n_loose = 0 if is_left_out(routes, served) else _make_move(data, routes, walker, chain, move, served)
    if n_loose == FAILED or routes.n_left_out == 0 or walker.moves.kinds[move] in (GRAFT, STRETCH):
        return n_loose
    return recall_near(data, routes, walker.random, seed, n_loose)
