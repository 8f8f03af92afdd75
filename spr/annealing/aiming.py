"""The chains that follow the opening. Each has a purpose and a pace, drawn at random.

Temperatures are in small changes of cost, and pulls in the cost of a unit of workload.
"""

import math
from collections.abc import Callable
from random import Random
from typing import NamedTuple

import numpy as np

from spr.annealing.chains import TICKS_PER_STEP, Bounds, can_lose_a_route, log_uniform, weighted
from spr.annealing.levelling import may_relax
from spr.annealing.opening import LONG_CHAIN_SHARE, REMOVAL_POWER, for_size, time_factor
from spr.annealing.starts import FrontSurvey, Start
from spr.annealing.tactics import USUAL, Tactics, tactics_for
from spr.annealing.walker import Chain
from spr.jit.spans import Ints
from spr.kernel.archive import Archive
from spr.kernel.packing import count_routes
from spr.problems.routing import Routing


class Purpose(NamedTuple):
    rate: float  # its share of the chains
    start: Callable[[FrontSurvey, Random, float], Start]
    pull: Bounds | None
    removal: Bounds
    hanging_rate: float  # of its short chains, those that only raise the lesser workloads


CHEAPER = Purpose(rate=0.1, start=FrontSurvey.near_the_cheapest, pull=None, removal=(6, 12), hanging_rate=0)
FILL_A_GAP = Purpose(
    rate=0.75, start=FrontSurvey.beside_a_gap, pull=(1.5, 6), removal=(6, 12), hanging_rate=0.2
)
FAIRER = Purpose(
    rate=0.15, start=FrontSurvey.near_the_fairest, pull=(1.5, 20), removal=(2, 8), hanging_rate=0.5
)
PURPOSES = (CHEAPER, FILL_A_GAP, FAIRER)


class Pace(NamedTuple):
    hot: Bounds
    cold: float
    wander: float  # how far from its gap it may start
    grafting: float  # scales the share of grafts
    more_routes_rate: float
    fewer_routes_rate: float


# Long hot chains find new structures; short cool ones fill in the front around them.
LONG = Pace(hot=(0.5, 2.0), cold=0.1, wander=0.3, grafting=0.6, more_routes_rate=0.08, fewer_routes_rate=0.2)
SHORT = Pace(
    hot=(0.05, 0.6), cold=0.03, wander=0.1, grafting=1.5, more_routes_rate=0.03, fewer_routes_rate=0.03
)

SHORT_STEPS = 800  # at 100 customers
MOST_SHORT_SHARE = 0.0025  # of the round
LENGTH_SPREAD = (0.5, 2.0)
MOST_CHAINS = 500  # planned at once

PULL_GROWTH = (1.5, 6.0)
HANGING_HEAT = 1 / 3
LEAST_HANGING_PULL = 2.0
# Of the chains. Among a handful of customers, greedy insertion soon has nothing new to show, so there are more.
SCATTERING_RATE = (0.1, 0.7)
CUSTOMERS_AT_LEAST_SCATTERING = 40
SCATTERED = (0.3, 6.0)  # in each n customers that are put back
HELD_FLEET_RATE = 0.8  # most chains may not add routes: under a pull they do so too readily

# Most relaxed chains end with real detours: a route of few or close stops has no order of just the right length.
RELAXED_SHARES = (0.5, 0.7, 1.0)
# As multiples of what the chain would have had
RELAXED_COLD = 0.6
RELAXED_REMOVAL = 0.8
MOST_RELAXED_HEAT = (5.0, 2.0, 2.0)  # by size
RELAXED_GRAFTING_RATE = 0.2  # grafts would pull a long chain back to the layout that the archive has


def front_chains(
    routing: Routing, archive: Archive, horizon: float, quota: float, random: Random
) -> tuple[list[Chain], Ints]:
    """Chains for at least `quota` ticks, and the plans that they start from."""
    survey = FrontSurvey(routing, archive.points)
    factor = time_factor(routing, horizon)
    relaxing = may_relax(routing.data)
    tactics = tactics_for(count_routes(archive.store[archive.slots[0]])) if relaxing else USUAL
    chains: list[Chain] = []
    plans: list[Ints] = []
    while quota > 0 and len(chains) < MOST_CHAINS:
        pace, length = _pace_and_length(routing, tactics, horizon, random)
        (purpose,) = random.choices(PURPOSES, [each.rate for each in PURPOSES])
        start = purpose.start(survey, random, pace.wander)
        if purpose is not FAIRER and start.share < 1 - tactics.longest_stride:
            start = start._replace(share=1 - tactics.longest_stride * random.random())
        plan = archive.store[archive.slots[start.member]]
        chain = _chain(routing, purpose, pace, start, length, factor, random)
        if relaxing and chain.pull and not chain.hanging and random.random() < tactics.relaxed_rate:
            chain = _relaxed(routing, tactics, chain, pace, random)
        if not routing.data.count_idle:  # there, the band itself prices a vehicle that stays at home
            chain = _with_fleet(routing, chain, pace, count_routes(plan), random)
        chains.append(weighted(routing, chain, start.slope, random))
        plans.append(plan)
        quota -= length
    return chains, np.array(plans)


def _pace_and_length(
    routing: Routing, tactics: Tactics, horizon: float, random: Random
) -> tuple[Pace, float]:
    short = SHORT_STEPS * TICKS_PER_STEP * math.sqrt(max(routing.n_customers / 100, 0.1))
    short = min(short, MOST_SHORT_SHARE * horizon)
    long = max(LONG_CHAIN_SHARE * horizon, short)
    n_long = tactics.long_effort_share / long
    n_short = (1 - tactics.long_effort_share) / short
    spread = log_uniform(random, LENGTH_SPREAD)
    if random.random() < n_long / (n_long + n_short):
        return LONG, spread * long
    return SHORT, spread * short


def _chain(
    routing: Routing, purpose: Purpose, pace: Pace, start: Start, length: float, factor: float, random: Random
) -> Chain:
    hot = log_uniform(random, pace.hot)
    pull = log_uniform(random, purpose.pull) if purpose.pull else 0.0
    hanging = pace is SHORT and start.share > 0 and random.random() < purpose.hanging_rate
    if hanging:
        hot *= HANGING_HEAT
        pull = max(pull, LEAST_HANGING_PULL)
    scatter = 0.0
    least, most = SCATTERING_RATE
    if random.random() < min(least * max(CUSTOMERS_AT_LEAST_SCATTERING / routing.n_customers, 1), most):
        scatter = log_uniform(random, SCATTERED) / routing.n_customers
    return Chain(
        length=length,
        hot=routing.scales.cost * factor * hot,
        cold=routing.scales.cost * math.sqrt(factor) * pace.cold,
        share=start.share,
        pull=routing.cost_per_workload * pull,
        pull_growth=log_uniform(random, PULL_GROWTH),
        hanging=hanging,
        relaxed=0.0,
        weight=0.0,
        removal=log_uniform(random, purpose.removal) * factor**REMOVAL_POWER,
        scatter=scatter,
        grafting=pace.grafting,
        overrating=0.0,
        fewest_routes=routing.data.fewest_routes,
        most_routes=routing.data.most_routes,
    )


def _relaxed(routing: Routing, tactics: Tactics, chain: Chain, pace: Pace, random: Random) -> Chain:
    """The pull is then all on the few routes at the top, which set the level for the rest."""
    chain = chain._replace(
        relaxed=random.choice(RELAXED_SHARES),
        pull=tactics.relaxed_pull * chain.pull,
        cold=RELAXED_COLD * chain.cold,
        removal=RELAXED_REMOVAL * chain.removal,
    )
    if pace is SHORT:
        return chain
    heat = log_uniform(random, (1.0, for_size(routing, MOST_RELAXED_HEAT)))
    grafting = chain.grafting if random.random() < RELAXED_GRAFTING_RATE else 0.0
    return chain._replace(hot=heat * chain.hot, grafting=grafting)


def _with_fleet(routing: Routing, chain: Chain, pace: Pace, routes: int, random: Random) -> Chain:
    """Now and then, make the chain try one route fewer or more than its first plan has."""
    if random.random() < pace.fewer_routes_rate and can_lose_a_route(routing, routes):
        return chain._replace(most_routes=routes - 1)
    if not chain.pull:
        return chain
    if random.random() < pace.more_routes_rate and routes < chain.most_routes:
        routes += 1
        chain = chain._replace(fewest_routes=routes)
    if random.random() < HELD_FLEET_RATE:
        return chain._replace(most_routes=max(routes, chain.fewest_routes))
    return chain
