"""Steers a chain's penalties, so that about half of its steps keep each kind of rule."""

from typing import NamedTuple

from spr.annealing.walker import Chain, Walker
from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, data_in_slot
from spr.kernel.routes import Routes
from spr.problems.pricing import HARD

BROKEN_SHARE = 0.5  # of the steps, for each kind of rule, at which its penalty holds still
PENALTY_STEP = 1.15
# The more routes, the longer a fault takes to mend. A penalty that ran away meanwhile would wreck the plan to mend
# it. So penalties move more slowly, but at full speed in a chain this short, which has no time to wait.
SLOWNESS_PER_ROUTE = 0.5
TICKS_OF_A_SHORT_CHAIN = 1e7
LEAST_PENALTY = 0.01  # in small changes of cost
# A rule that says only yes or no gives no way back from deep inside what it forbids. So its penalty rises
# at once, and falls slowly.
RULE_BROKEN_AT_ALL, RULE_KEPT = 1.0, 0.45
# Once overload costs less than a route does for each unit of its capacity, whole routes are pressed into others.
# That shakes up a small plan, but a large one never recovers. So there the penalty stays above this multiple.
LOAD_FLOOR = 1.8
CUSTOMERS_AT_HALF_FLOOR = 1000


class Broken(NamedTuple):
    """The shares of the latest steps that ended with each kind of fault."""

    load: float
    time: float
    excess: float
    rule: float


@inline
def _steered(penalty: float, strict: float, broken_share: float, speed: float) -> float:
    penalty *= PENALTY_STEP ** (speed * (broken_share - BROKEN_SHARE))
    return min(max(penalty, strict / HARD * LEAST_PENALTY), strict)


@inline
def steer(routes: Routes, walker: Walker, chain: Chain, broken: Broken) -> None:
    if walker.aim.rules_are_hard:
        return
    penalties = walker.aim.penalties
    strict = walker.strict.penalties
    speed = min(max(1 / (1 + SLOWNESS_PER_ROUTE * routes.count), TICKS_OF_A_SHORT_CHAIN / chain.length), 1.0)
    penalties.load = max(_steered(penalties.load, strict.load, broken.load, speed), walker.least_load_penalty)
    penalties.time = _steered(penalties.time, strict.time, broken.time, speed)
    penalties.excess = _steered(penalties.excess, strict.excess, broken.excess, speed)
    rule_broken = RULE_BROKEN_AT_ALL if broken.rule else RULE_KEPT
    penalties.rule = _steered(penalties.rule, strict.rule, rule_broken, 1.0)


@jit
def floor_load_penalty(data: Data, routes: Routes, walker: Walker) -> None:
    dearest = 0.0
    for rank in range(routes.count):
        route = routes.order[rank]
        capacity = data_in_slot(data, route).capacity
        if capacity > 0:
            dearest = max(dearest, routes.verdicts[route].cost / capacity)
    walker.least_load_penalty = LOAD_FLOOR * dearest / (1 + (CUSTOMERS_AT_HALF_FLOOR / data.nodes) ** 2)
    penalties = walker.aim.penalties
    penalties.load = max(penalties.load, walker.least_load_penalty)
