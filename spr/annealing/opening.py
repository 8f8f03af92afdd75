"""A round's first chains, which are hot and after cost alone. Temperatures are in small changes of cost."""

import math
from random import Random

import numpy as np

from spr.annealing.chains import TICKS_PER_STEP, can_lose_a_route, mild_chain
from spr.annealing.walker import Chain
from spr.jit.spans import Ints
from spr.kernel.editions import PLAIN
from spr.kernel.packing import count_routes, pack, tour_of
from spr.problems.balance import MAX
from spr.problems.routing import Routing

# A setting with three values has them at these numbers of customers, and lies between them elsewhere.
SIZES = (200, 1000, 3000)
# The opening takes this share of a round, or less if that is this many settlings.
OPENING_SHARE = (0.42, 0.65, 0.7)
ENOUGH_SETTLINGS = 70
LEAST_OPENING_SHARE = 0.1
HOT = (2.5, 2.0, 1.5)
COLD = (0.2, 0.11, 0.04)  # a large instance has crowded parts, where changes are small
MOST_OPENINGS = 100
FEWEST_SETTLINGS = 3.0  # for each, if there are several
FEWER_ROUTES_RATE = 0.3
REMOVAL = (8, 8, 13)
# Under time windows a stop often cannot follow its nearest, so changes are larger and need more heat.
HOT_UNDER_WINDOWS = (3.75, 7.0, 7.0)
COLD_UNDER_WINDOWS = (0.32, 0.28, 0.1)
REMOVAL_UNDER_WINDOWS = (14, 11, 11)
LEAST_SHARE_WITH_WINDOWS = 0.15
# A route that lives on prizes pays only once it is long. So a chain starts by serving too many, and then sheds.
OVERRATING = 1.0

# Where the longest route is to be short, the last of the opening goes to that. The steep pull needs more heat.
FAIR_SHARE = 0.65
FAIR_HEAT = 3.5
FAIR_PULL = 2.0
FAIR_PULL_GROWTH = 1.5

LONG_CHAIN_SHARE = 0.012  # of the round
LEAST_TIME_FACTOR = (0.2, 0.2, 0.05)
REMOVAL_POWER = 0.2  # of the time factor, by which steps shrink


def for_size(routing: Routing, setting: tuple[float, float, float]) -> float:
    return float(np.interp(math.log(routing.n_customers), np.log(SIZES), setting))


def settling_ticks(routing: Routing) -> float:
    """About what a hot chain needs to end on a plan as good as the archive's."""
    n = routing.n_customers
    return n * n * max(n / 200, 1) * TICKS_PER_STEP


def time_factor(routing: Routing, horizon: float) -> float:
    """1, or less if the instance is large for the time given.

    Heat then undoes more than a chain can mend, and many small steps gain more than a few large ones.
    """
    factor = (LONG_CHAIN_SHARE * horizon / settling_ticks(routing)) ** 0.4
    return min(max(factor, for_size(routing, LEAST_TIME_FACTOR)), 1.0)


def opening_ticks(routing: Routing, horizon: float) -> float:
    enough = max(ENOUGH_SETTLINGS * settling_ticks(routing), LEAST_OPENING_SHARE * horizon)
    share = for_size(routing, OPENING_SHARE)
    if has_fair_opening(routing):
        share = max(share, FAIR_SHARE)
    return min(share * horizon, enough)


def ticks_on_cost(routing: Routing, opening: float) -> float:
    """Of an opening: all, unless its last part goes to the fair end."""
    return (1 - FAIR_SHARE) * opening if has_fair_opening(routing) else opening


def opening_chain(routing: Routing, opening: float, ticks_left: float) -> Chain:
    """Where there is no breeding. The opening is shared among several of these, if each is still long enough."""
    openings = min(max(opening // (FEWEST_SETTLINGS * settling_ticks(routing)), 1), MOST_OPENINGS)
    length = opening / openings
    return hot_chain(routing, ticks_left if ticks_left < 1.5 * length else length)


def hot_chain(routing: Routing, length: float) -> Chain:
    """It copies no routes: grafts would pull it back to the plans that it is meant to get away from."""
    hot = for_size(routing, HOT)
    cold = for_size(routing, COLD)
    removal = for_size(routing, REMOVAL)
    if _has_windows(routing):
        hot = for_size(routing, HOT_UNDER_WINDOWS)
        cold = for_size(routing, COLD_UNDER_WINDOWS)
        removal = for_size(routing, REMOVAL_UNDER_WINDOWS)
    return mild_chain(routing, length)._replace(
        hot=routing.scales.cost * hot,
        overrating=OVERRATING,
        cold=routing.scales.cost * cold,
        removal=removal,
    )


def now_and_then_with_fewer_routes(routing: Routing, chain: Chain, plan: Ints, random: Random) -> Chain:
    """The cheapest plan often packs its routes so full that a chain would not get there by itself."""
    routes = count_routes(plan)
    if not chain.pull and random.random() < FEWER_ROUTES_RATE and can_lose_a_route(routing, routes):
        return chain._replace(most_routes=routes - 1)
    return chain


def has_fair_opening(routing: Routing) -> bool:
    """The shortest longest route of a limited fleet is a problem of its own, whose plans are unlike the cheapest."""
    return routing.data.measure == MAX and routing.data.most_routes < routing.n_customers


def after_the_fair_end(routing: Routing, chain: Chain) -> Chain:
    """An opening chain that holds every route to the mean."""
    return chain._replace(
        hot=FAIR_HEAT * chain.hot,
        pull=FAIR_PULL * routing.cost_per_workload,
        pull_growth=FAIR_PULL_GROWTH,
    )


def evenly_cut(routing: Routing, plan: Ints) -> Ints:
    """The plan's tour in a route for each vehicle. A chain would never send out one that stays near the depot."""
    if routing.data.edition > PLAIN or routing.data.timed:
        return plan
    return pack(piece.tolist() for piece in np.array_split(tour_of(plan), routing.data.most_routes))


def _has_windows(routing: Routing) -> bool:
    """Whether a fair share of the stops have a window that is much shorter than the day."""
    data = routing.data
    day = max(driver.closes - driver.opens for driver in routing.instance.drivers)
    widths = (data.closes - data.opens)[1 : data.nodes]
    return bool(np.mean(widths < day / 2) >= LEAST_SHARE_WITH_WINDOWS)
