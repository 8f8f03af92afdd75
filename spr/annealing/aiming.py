"""Chooses where on the front the next chains start, and what they aim for.

Temperatures are in short edges, and pulls in the cost of a unit of workload.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spr.annealing.chains import TICKS_PER_STEP, log_uniform, new_chains, weigh
from spr.jit.spans import Floats, Ints
from spr.kernel.archive import Archive
from spr.problems.routing import Routing

# The opening is after cost alone. It takes this share of a run, or less if that is this many settlings.
OPENING_SHARE, ENOUGH_SETTLINGS = 0.48, 70
# The first and the last opening chain. Later ones stay nearer the cheapest plan, so more of their routes fit it.
OPENING_HOT, OPENING_COLD = (1.5, 0.65), 0.13
OPENINGS_TO_TAPER = 30  # fewer have not found a plan worth staying near, and taper less
MOST_OPENINGS = 100
# The least length of each. Many rough plans have more routes to join than a few good ones, but the more
# customers there are, the less often their routes fit together.
OPENING_SETTLINGS, MOST_CUSTOMERS_FOR_ROUGH_PLANS = (0.6, 3.0), 200

# Long hot chains find new structures; short cool ones fill in the front around them.
LONG_EFFORT_SHARE = 0.6
LONG_LENGTH = 0.012  # of the whole run
LONG_HOT, LONG_COLD = (0.5, 2.0), 0.1
SHORT_STEPS = 1500  # at 100 customers
SHORT_HOT, SHORT_COLD = (0.05, 0.6), 0.03

COST_RATE = 0.15  # of the chains, those after cost alone
FAR_RATE = 0.1  # those after the best balance at any cost
HANGING_RATE, FAR_HANGING_RATE = 0.2, 0.5  # of the short ones, those that only raise the lesser workloads
USEFUL_COST = 1.25  # most effort goes to plans within this factor of the cheapest

PULL, FAR_PULL, PULL_GROWTH = (1.0, 4.0), (1.5, 20.0), (1.5, 6.0)
FAR_SHARE = (0.02, 1.0)  # the far end is reached by few, long strides
OPENING_REMOVAL, REMOVAL, FAR_REMOVAL = 8, (6, 12), (2, 8)
HASTE = 0.2  # the power of the leisure by which these shrink


class _Kinds(NamedTuple):
    long: NDArray[np.bool_]
    cost: NDArray[np.bool_]
    far: NDArray[np.bool_]


def opening_ticks(routing: Routing, horizon: float) -> float:
    return min(OPENING_SHARE * horizon, max(ENOUGH_SETTLINGS * _settling_ticks(routing), 0.1 * horizon))


def opening_chain(
    routing: Routing, horizon: float, ticks: float, ticks_left: float, feasible: bool
) -> np.ndarray:
    """A hot chain after cost alone. `ticks` are shared among several, if each is still long enough.

    It copies no routes: grafts would pull it back to the plans that it is meant to get away from.
    """
    size = routing.n_customers / MOST_CUSTOMERS_FOR_ROUGH_PLANS
    settlings = np.clip(OPENING_SETTLINGS[0] * size**2, *OPENING_SETTLINGS)
    openings = np.clip(ticks // (settlings * _settling_ticks(routing)), 1, MOST_OPENINGS)
    each = ticks / openings
    chain = new_chains(routing, 1, ticks_left if ticks_left < 1.5 * each else each)
    (first, last), edge = OPENING_HOT, routing.data.short_edge
    taper = (1 - ticks_left / ticks) * min(openings / OPENINGS_TO_TAPER, 1) if feasible else 0
    chain["hot"], chain["cold"] = edge * first * (last / first) ** taper, edge * OPENING_COLD
    chain["removal"] = OPENING_REMOVAL * _leisure(routing, horizon) ** HASTE
    return chain


def _settling_ticks(routing: Routing) -> float:
    """About what a hot chain needs to end on a plan as good as the archive's."""
    n = routing.n_customers
    return n * n * max(n / 200, 1) * TICKS_PER_STEP


def _leisure(routing: Routing, horizon: float) -> float:
    """Below 1 if the instance is large for the time given.

    Heat then undoes more than a chain can mend, and many small steps gain more than a few large ones.
    """
    return float(np.clip((LONG_LENGTH * horizon / _settling_ticks(routing)) ** 0.4, 0.08, 1))


def front_chains(
    routing: Routing, archive: Archive, horizon: float, quota: float, generator: np.random.Generator
) -> tuple[np.ndarray, Ints]:
    """Chains for at least `quota` ticks, and the plans that they start from."""
    lengths, long = _lengths(routing, horizon, quota, generator)
    size, points, draw = len(lengths), archive.points, generator.random(len(lengths))
    kinds = _Kinds(long, draw < COST_RATE, draw > 1 - FAR_RATE)
    members, shares = _starts(points, kinds, generator)
    plans = archive.plans(members)

    def between(
        usual: tuple[float, float], other: tuple[float, float], is_other: NDArray[np.bool_]
    ) -> Floats:
        return np.where(is_other, log_uniform(generator, other, size), log_uniform(generator, usual, size))

    chains, edge, n = new_chains(routing, size, lengths), routing.data.short_edge, routing.n_customers
    hanging = (
        (generator.random(size) < np.where(kinds.far, FAR_HANGING_RATE, HANGING_RATE))
        & ~long
        & ~kinds.cost
        & (shares > 0)
    )
    leisure = _leisure(routing, horizon)
    chains["hot"] = edge * leisure * between(SHORT_HOT, LONG_HOT, long) / np.where(hanging, 3, 1)
    chains["cold"] = edge * leisure**0.5 * np.where(long, LONG_COLD, SHORT_COLD)
    chains["share"], chains["hanging"] = shares, hanging
    pulls = np.maximum(between(PULL, FAR_PULL, kinds.far), 2 * hanging)
    chains["pull"] = routing.cost_per_workload * pulls * ~kinds.cost
    chains["pull_growth"] = log_uniform(generator, PULL_GROWTH, size)
    chains["removal"] = between(REMOVAL, FAR_REMOVAL, kinds.far) * leisure**HASTE
    chains["scatter"] = (generator.random(size) < 0.1) * log_uniform(generator, (0.3 / n, 6 / n), size)
    chains["grafting"] = np.where(long, 0.02, 0.05)
    _choose_fleets(routing, chains, (plans < 0).sum(axis=1), kinds, generator)
    weigh(routing, chains, _slopes(points, members), generator)
    return chains, plans


def _lengths(
    routing: Routing, horizon: float, quota: float, generator: np.random.Generator
) -> tuple[Floats, NDArray[np.bool_]]:
    short = min(SHORT_STEPS * TICKS_PER_STEP * max(routing.n_customers / 100, 0.1) ** 0.5, horizon / 400)
    long = max(LONG_LENGTH * horizon, short)
    odds = LONG_EFFORT_SHARE / long / ((1 - LONG_EFFORT_SHARE) / short)
    is_long = generator.random(min(int(2 * quota / short) + 2, 500)) < odds / (1 + odds)
    lengths = np.where(is_long, long, short) * log_uniform(generator, (0.5, 2), len(is_long))
    size = int(np.searchsorted(np.cumsum(lengths), quota)) + 1
    return lengths[:size], is_long[:size]


def _starts(points: Floats, kinds: _Kinds, generator: np.random.Generator) -> tuple[Ints, Floats]:
    """Each chain's first member, and the share of that member's imbalance that it is to keep."""
    (costs, balances), size = points.T, len(kinds.long)
    useful = max(int(np.searchsorted(costs, costs[0] * USEFUL_COST)), 1)
    # Between a member and the next lies an empty box. The larger it is, the more the front has to gain there.
    drops = np.abs(balances - np.append(balances[1:], 0.0))[:useful]
    spans = np.append(costs[1:useful], USEFUL_COST * costs[0]) - costs[:useful]
    by_span = generator.random(size) < 0.25
    by_area = generator.choice(useful, size, p=(_shares((drops * spans) ** 0.7) + _shares(drops)) / 2)
    boxes = np.where(by_span, generator.choice(useful, size, p=_shares(spans)), by_area)
    targets = balances[boxes] - np.where(by_span, 0.7 * balances[boxes], drops[boxes]) * generator.random(
        size
    )
    targets *= np.exp(-np.abs(generator.normal(0, 0.1, size)))

    nearby = balances[boxes] * np.exp(generator.normal(0, np.where(kinds.long, 0.3, 0.1)))
    nearby_members = np.minimum(np.searchsorted(-balances, -nearby), min(useful, len(costs) - 1))
    members = np.where(generator.random(size) < 0.5, boxes, nearby_members)
    from_end = generator.random(size) ** 3
    members[kinds.cost] = (from_end * useful / 2).astype(int)[kinds.cost]
    far_end = max(len(costs) - useful, 0.15 * len(costs))
    members[kinds.far] = len(costs) - 1 - (from_end * far_end).astype(int)[kinds.far]
    shares = np.divide(targets, balances[members], out=np.ones(size), where=balances[members] > 0)
    return members, np.where(kinds.far, log_uniform(generator, FAR_SHARE, size), shares)


def _choose_fleets(
    routing: Routing, chains: np.ndarray, routes: Ints, kinds: _Kinds, generator: np.random.Generator
) -> None:
    """Try one route fewer or more. Most other chains may not add any: under a pull they do so too readily."""
    data, draw = routing.data, generator.random(len(chains))
    more = (draw < np.where(kinds.long, 0.08, 0.03)) & (routes < data.most_routes) & ~kinds.cost
    fewest_possible = max(data.fewest_routes, np.ceil(data.demand.sum() / data.capacity))
    fewer = (draw > np.where(kinds.long, 0.6, 0.97)) & (routes > fewest_possible)
    held = (generator.random(len(chains)) < 0.8) & ~kinds.cost
    chains["most_routes"][held] = np.maximum(routes + more, data.fewest_routes)[held]
    chains["fewest_routes"][more] = routes[more] + 1
    chains["most_routes"][fewer] = routes[fewer] - 1


def _shares(weights: Floats) -> Floats:
    return weights / weights.sum() if weights.sum() > 0 else np.full(len(weights), 1 / len(weights))


def _slopes(points: Floats, members: Ints) -> Floats:
    """What a unit of balance costs around these members."""
    if len(points) == 1:
        return np.full(len(members), 0.05 * points[0, 0] / max(abs(points[0, 1]), 1e-9))
    rise = points[np.minimum(members + 3, len(points) - 1)] - points[np.maximum(members - 3, 0)]
    return -rise[:, 0] / rise[:, 1]
