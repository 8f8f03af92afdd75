"""The settings of annealing chains, in the units of an instance."""

import math
from collections.abc import Collection
from random import Random
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from spr.annealing.walker import Chain, Progress
from spr.problems.balance import MAX, RANGE, SUM
from spr.problems.routing import Routing

Bounds: TypeAlias = tuple[float, float]
# A structured array with the fields of `Chain` and `Progress`, and a row for each chain.
Chains: TypeAlias = NDArray[Any]

CHAIN = np.dtype([(name, np.float64) for name in (*Chain._fields, *Progress._fields)])
PENALTIES = ["load_penalty", "time_penalty", "rule_penalty", "excess_penalty"]
TICKS_PER_STEP = 2500  # about, on a plain instance

# A band states a range or a maximum exactly, but only hints at other measures: most chains price those too.
WEIGHTED_RATE = 0.6
WEIGHT = (0.5, 5.0)  # as a multiple of the front's slope
PULL_BESIDE_A_WEIGHT = (0.0, 0.3, 1.0)  # as a multiple of the pull without it
# Under a sum, the weight is all that aims a chain.
SUM_WEIGHT = (0.4, 3.0)

# For a chain that knows nothing of a front
BALANCING_RATE = 0.6
BLIND_SHARE = (0.3, 1.0)
BLIND_PULL = (0.5, 5.0)
WORTH_OF_ALL_BALANCE = 0.05  # as a share of the cost


def log_uniform(random: Random, bounds: Bounds) -> float:
    low, high = bounds
    return low * (high / low) ** random.random()


def random_from(generator: np.random.Generator) -> Random:
    """Chains are planned one at a time, and Python's generator gives single numbers ten times as fast."""
    return Random(int(generator.integers(2**63)))


def mild_chain(routing: Routing, length: float) -> Chain:
    """A cool chain that is after cost alone."""
    return Chain(
        length=length,
        hot=0.2 * routing.scales.cost,
        cold=0.02 * routing.scales.cost,
        share=0.0,
        pull=0.0,
        pull_growth=1.0,
        hanging=False,
        relaxed=0.0,
        weight=0.0,
        removal=10,
        scatter=0.0,
        grafting=0.0,
        overrating=0.0,
        fewest_routes=routing.data.fewest_routes,
        most_routes=routing.data.most_routes,
    )


def first_progress(routing: Routing) -> Progress:
    data = routing.data
    scale = routing.scales.cost
    return Progress(
        spent=0.0,
        width=0.0,
        load_penalty=5 * scale / (data.demand.mean() or 1),
        time_penalty=2 * scale / (data.short_edge * data.pace),
        rule_penalty=20 * scale,
        excess_penalty=5 * scale / routing.scales.excess,
    )


def unstarted(routing: Routing, chains: list[Chain]) -> Chains:
    progress = first_progress(routing)
    return np.array([(*chain, *progress) for chain in chains], dtype=CHAIN)


def restored(stored: Chains, may_lack: Collection[str] = ()) -> Chains:
    """Chains from a checkpoint. Those of its fields that it lacks are 0; any other raises a ValueError."""
    present = stored.dtype.names or ()
    chains = np.zeros(len(stored), dtype=CHAIN)
    for name in CHAIN.names or ():
        if name in present:
            chains[name] = stored[name]
        elif name not in may_lack:
            raise ValueError(f"the chains have no {name}")
    return chains


def can_lose_a_route(routing: Routing, routes: int) -> bool:
    """Whether one fewer could hold all."""
    return routes > routing.fewest_possible_routes


def weighted(routing: Routing, chain: Chain, slope: float, random: Random) -> Chain:
    """Give a chain that pulls a weight too, if its measure needs one. `slope` is the cost of a unit of balance."""
    measure = routing.data.measure
    if measure in (RANGE, MAX) or not chain.pull:
        return chain
    if measure == SUM:
        weight = slope * log_uniform(random, SUM_WEIGHT)
        # Its price changes in larger steps than the cost alone, so it needs more heat to match.
        heat = math.hypot(1, weight / routing.cost_per_workload)
        return chain._replace(pull=0.0, weight=weight, hot=heat * chain.hot, cold=heat * chain.cold)
    if random.random() >= WEIGHTED_RATE:
        return chain
    weight = slope * log_uniform(random, WEIGHT)
    return chain._replace(pull=chain.pull * random.choice(PULL_BESIDE_A_WEIGHT), weight=weight)


def guessed_slope(routing: Routing, cost: float, balance: float) -> float:
    """What a unit of balance may cost, knowing only one plan."""
    if routing.data.measure == SUM or not (cost and math.isfinite(balance) and balance):
        return routing.cost_per_workload
    return WORTH_OF_ALL_BALANCE * abs(cost / balance)


def blind_chain(routing: Routing, length: float, cost: float, balance: float, random: Random) -> Chain:
    """A chain after cost or after more balance, knowing only the plan that it starts from."""
    chain = mild_chain(routing, length)
    if random.random() >= BALANCING_RATE:
        return chain
    pull = routing.cost_per_workload * log_uniform(random, BLIND_PULL)
    chain = chain._replace(share=random.uniform(*BLIND_SHARE), pull=pull)
    return weighted(routing, chain, guessed_slope(routing, cost, balance), random)
