"""One annealing step: change the plan, offer it to the archive if it is feasible, then keep it or undo it."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.jit.structs import Struct
from spr.kernel.archive import Archive, admit, admits
from spr.kernel.data import Data, neighbours_of
from spr.kernel.random import Random, below, exponential, uniform
from spr.kernel.routes import Routes, commit, customers_of, size_of, store_plan, touch, undo
from spr.moves.grafting import Donors, graft_routes
from spr.moves.greedy_insertion import recreate
from spr.moves.insertion import NEIGHBOURS_TRIED, NOWHERE, extreme_route
from spr.moves.string_removal import remove_strings
from spr.moves.tail_swap import swap_tails
from spr.problems.balance import balance_of_extremes, extremes_suffice, outside, workload_per_distance
from spr.problems.detours import Wish, remove_detour, remove_forbidden_detours, reorder
from spr.problems.edits import is_feasible, plan_balance, score
from spr.problems.pricing import Aim, price_change

TAIL_SWAP_RATE = 0.02
SMALL_RUIN_RATE = 0.3  # a narrow band takes small changes far more often than large ones
STRETCH_ONLY_RATE = 0.1
MOST_GRAFTED_ROUTES = 12
MOST_STRETCHING_MOVES = 4
# A step is given up once it is this many short edges past being accepted. One just past may suit the archive.
GRACE = 0.5
CUSTOMERS_IN_CACHE = 1000  # about, with their routes and neighbours
FOCUS_NEIGHBOURS = 20


class Chain(NamedTuple):
    """One row of a float array, so that Python plans many chains at once. Checkpoints store these fields."""

    length: float  # in ticks of effort
    spent: float
    hot: float
    cold: float
    share: float  # of its first plan's imbalance, which the band allows
    width: float  # of that band, once the chain has started
    pull: float
    pull_growth: float  # the factor by which the pull rises over the chain
    hanging: float  # 1 if the band hangs from the greatest workload, and narrows as the chain goes
    weight: float  # λ in cost + λ * balance
    removal: float
    scatter: float
    grafting: float  # the share of steps that copy routes from a donor
    fewest_routes: float
    most_routes: float
    load_penalty: float
    time_penalty: float
    rule_penalty: float


class Walker(Struct):
    """The state of the chain that is running."""

    aim: Aim
    strict: Aim  # its penalties bound the steering of the aim's
    random: Random
    archive: Archive
    donors: Donors
    bell: Ints  # one number, which the first of several threads to finish sets, so that the rest stop too
    strained: Ints  # the routes that lie outside the band or break a rule
    samples: Ints  # room for plans that hot chains pass through
    n_samples: int = 0
    n_strained: int = 0
    balance: float = 0.0  # of the current plan, where the chain gives it a weight
    lightest: int = 0  # routes, as of the last survey
    heaviest: int = 0
    focus: int = 0  # the customer around whom the last step was
    strained_focus: int = NOWHERE  # or the route in which it was
    steps: int = 0


@jit
def survey(routes: Routes, walker: Walker) -> None:
    walker.n_strained = 0
    walker.lightest, walker.heaviest = extreme_route(routes, -1.0), extreme_route(routes, 1.0)
    for rank in range(routes.count):
        verdict = routes.verdicts[routes.order[rank]]
        if verdict.faults or outside(walker.aim.band, verdict.workload) > 0:
            walker.strained[walker.n_strained] = routes.order[rank]
            walker.n_strained += 1
    routes.effort += 6 * routes.count


@inline
def _seed_customer(data: Data, routes: Routes, walker: Walker) -> int:
    """On a large instance most steps stay near the one before, whose routes are still in the cache."""
    random, seed = walker.random, walker.focus
    if seed and below(random, data.nodes) >= CUSTOMERS_IN_CACHE:
        seed = neighbours_of(data, seed)[below(random, FOCUS_NEIGHBOURS)]
    else:
        seed = walker.focus = 1 + below(random, data.nodes - 1)
        # The more routes there are, the less a random customer has to do with what is wrong.
        strained = walker.n_strained > 0 and uniform(random) < 0.2 + 0.6 * routes.count / (routes.count + 60)
        walker.strained_focus = walker.strained[below(random, walker.n_strained)] if strained else NOWHERE
    if walker.strained_focus != NOWHERE and size_of(routes, walker.strained_focus):
        customers = customers_of(routes, walker.strained_focus)
        return customers[below(random, len(customers))]
    return seed


@jit
def _ruin(data: Data, routes: Routes, walker: Walker, chain: Chain) -> int:
    random, seed = walker.random, _seed_customer(data, routes, walker)
    chance, route = uniform(random), routes.route_of[seed]
    if chance < chain.grafting:
        most = 1 + below(random, MOST_GRAFTED_ROUTES)
        return graft_routes(data, routes, walker.aim, walker.donors, random, seed, most)
    if (
        chance > 1 - STRETCH_ONLY_RATE
        and data.detours
        and routes.verdicts[route].workload < walker.aim.band.low
    ):
        touch(routes, route)
        return 0
    if uniform(random) < TAIL_SWAP_RATE and data.n_neighbours:
        neighbour = neighbours_of(data, seed)[below(random, min(data.n_neighbours, NEIGHBOURS_TRIED))]
        swap_tails(data, routes, seed, neighbour, not data.timed and uniform(random) < 0.5, math.inf)
    removal = 1 + 3 * uniform(random) if uniform(random) < SMALL_RUIN_RATE else chain.removal
    return remove_strings(data, routes, random, seed, removal)


@jit
def _stretch(data: Data, routes: Routes, aim: Aim, limit: float) -> None:
    """Lengthen the changed routes that lie below the band by detours, if that can bring the price within limit."""
    rate, band, shortfall = workload_per_distance(data), aim.band, 0.0
    if band.lift * rate <= 1:
        return
    for index in range(routes.n_touched):
        if size_of(routes, routes.touched[index]):
            shortfall += max(band.low - routes.verdicts[routes.touched[index]].workload, 0.0)
    if shortfall == 0 or price_change(data, routes, aim) - shortfall * (band.lift - 1 / rate) >= limit:
        return
    for index in range(routes.n_touched):
        workload = routes.verdicts[routes.touched[index]].workload
        if workload < band.low:
            wish = Wish((band.low - workload) / rate, (band.high - workload) / rate, band.lift * rate)
            reorder(data, routes, routes.touched[index], wish, MOST_STRETCHING_MOVES)


@jit
def _offer(data: Data, routes: Routes, walker: Walker) -> None:
    archive, floor = walker.archive, -math.inf
    if extremes_suffice(data) and size_of(routes, walker.lightest) and size_of(routes, walker.heaviest):
        # Two routes are enough to turn most plans away, without a pass over all.
        least, greatest = routes.verdicts[walker.lightest].workload, routes.verdicts[walker.heaviest].workload
        floor = balance_of_extremes(data, least, greatest)
    hopeful = is_feasible(data, routes) and admits(archive, routes.cost, floor)
    if hopeful and admits(archive, routes.cost, plan_balance(data, routes)):
        remove_forbidden_detours(data, routes)
        exact = score(data, routes)
        if admits(archive, exact.cost, exact.balance):
            store_plan(routes, admit(archive, exact.cost, exact.balance))
            routes.effort += 100 + archive.size


@jit
def _change(data: Data, routes: Routes, walker: Walker, weight: float) -> float:
    change = price_change(data, routes, walker.aim)
    return change + weight * (plan_balance(data, routes) - walker.balance) if weight else change


@jit
def step(data: Data, routes: Routes, walker: Walker, chain: Chain, temperature: float) -> None:
    aim, random, had_routes = walker.aim, walker.random, routes.count
    limit = temperature * exponential(random)
    n_loose = _ruin(data, routes, walker, chain)
    # A lift above the price of distance would reward the worst place for each customer.
    rate = workload_per_distance(data)
    aim.band.lift = min(aim.band.pull, uniform(random) / rate) if rate else aim.band.pull
    hope = limit + chain.weight * walker.balance + GRACE * data.short_edge
    whole = recreate(data, routes, aim, random, n_loose, had_routes, chain.scatter, hope)
    aim.band.lift = aim.band.pull
    if not whole or routes.count < aim.fewest_routes:
        undo(data, routes)
        return
    if data.detours:
        _stretch(data, routes, aim, limit)
    elif (aim.band.pull or chain.weight) and _change(data, routes, walker, chain.weight) < limit:
        for index in range(routes.n_touched):
            remove_detour(data, routes, routes.touched[index])
    _offer(data, routes, walker)
    if not _change(data, routes, walker, chain.weight) < limit:
        undo(data, routes)
        return
    commit(routes)
    walker.balance = plan_balance(data, routes) if chain.weight else 0.0
