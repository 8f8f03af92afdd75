"""An opening that has time for several hot chains breeds their plans. Temperatures are in small changes of cost.

Each of those *founders* gets other parts of the map right. Then come many short chains: one *crosses* two parents
and mends the seams, and one *reheats* a patch of one parent, so that a gain there is not lost among losses elsewhere.
"""

from random import Random

import numpy as np

from spr.annealing.chains import TICKS_PER_STEP, can_lose_a_route, log_uniform
from spr.annealing.opening import hot_chain, now_and_then_with_fewer_routes, settling_ticks
from spr.annealing.walker import Chain
from spr.jit.spans import Ints
from spr.kernel.packing import count_routes
from spr.problems.routing import Routing

# Up to this size, breeding pays from one settling on. Beyond it, one long chain does better for much longer.
SMALL = 200
SETTLINGS_POWER = 3  # of the size
# The population grows with the root of the time.
PARENTS_FOR_ONE_SETTLING = 2.6
FEWEST_PARENTS, MOST_PARENTS = 3, 24
FOUNDING_SHARE = 0.25  # of the opening

CHILD_STEPS = 750
# As multiples of what a founder has
CROSSING_HEAT = 0.2
REHEATING_HEAT = (0.4, 1.6)
CHILD_COLD = 0.7
CHILD_REMOVAL = 0.9
REHEATING_RATE = 0.45
PATCH = (15, 60)  # in customers
COPIED_SHARE = (0.2, 0.6)  # of the routes
FEWER_ROUTES_RATE = 0.1  # of the chains that reheat
MOST_CHAINS = 500  # planned at once


def is_worth_breeding(routing: Routing, opening: float) -> bool:
    return opening >= _relative_size(routing) ** SETTLINGS_POWER * settling_ticks(routing)


def _relative_size(routing: Routing) -> float:
    return max(routing.n_customers / SMALL, 1.0)


def population_size(routing: Routing, opening: float) -> int:
    size = round(PARENTS_FOR_ONE_SETTLING * (opening / settling_ticks(routing)) ** 0.5)
    return min(max(size, FEWEST_PARENTS), MOST_PARENTS)


def breeding_chains(
    routing: Routing, parents: Ints, opening: float, spent: float, quota: float, random: Random
) -> tuple[list[Chain], Ints]:
    """Chains for at least `quota` ticks, and the plans that they start from. A mate is a row of `parents`.

    So many ticks of the opening are `spent` when the first starts.
    """
    founding = FOUNDING_SHARE * opening
    founder = hot_chain(routing, founding / population_size(routing, opening))._replace(breeding=True)
    chains: list[Chain] = []
    rows: list[int] = []
    while quota > 0 and len(chains) < MOST_CHAINS:
        row = random.randrange(len(parents))
        if len(parents) == 1 or spent + founder.length / 2 < founding:
            chain = now_and_then_with_fewer_routes(routing, founder, parents[row], random)
        elif random.random() < REHEATING_RATE:
            chain = _reheating(routing, founder, count_routes(parents[row]), random)
        else:
            mate = (row + random.randrange(1, len(parents))) % len(parents)
            chain = _crossing(routing, founder, mate, count_routes(parents[mate]), random)
        chains.append(chain)
        rows.append(row)
        spent += chain.length
        quota -= chain.length
    return chains, parents[np.array(rows)]


def _child(routing: Routing, founder: Chain, heat: float, random: Random) -> Chain:
    return founder._replace(
        length=min(CHILD_STEPS * TICKS_PER_STEP * _relative_size(routing), founder.length),
        hot=heat * founder.hot,
        cold=CHILD_COLD * founder.cold,
        removal=CHILD_REMOVAL * founder.removal,
        overrating=0.0,
        centre=random.randint(1, routing.n_customers),
    )


def _reheating(routing: Routing, founder: Chain, routes: int, random: Random) -> Chain:
    chain = _child(routing, founder, log_uniform(random, REHEATING_HEAT), random)
    chain = chain._replace(patch=min(random.randint(*PATCH), routing.data.n_neighbours))
    if random.random() < FEWER_ROUTES_RATE and can_lose_a_route(routing, routes):
        return chain._replace(most_routes=routes - 1)
    return chain


def _crossing(routing: Routing, founder: Chain, mate: int, routes: int, random: Random) -> Chain:
    copied_routes = max(round(routes * random.uniform(*COPIED_SHARE)), 1)
    return _child(routing, founder, CROSSING_HEAT, random)._replace(mate=mate, copied_routes=copied_routes)
