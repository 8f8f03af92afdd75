import itertools
import math

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from spr.annealing.partition import cheapest_partition, distinct_sets


def cut_up(generator, items, parts, times):
    """The parts of several partitions, each cut from nearly the same order, so that they can be mixed."""
    groups = []
    for _ in range(times):
        order = 1 + np.argsort(np.arange(items) + generator.normal(0, 0.6, items))
        groups += np.split(order, np.sort(generator.choice(np.arange(1, items), parts - 1, replace=False)))
    return groups, generator.uniform(1, 3, len(groups)) + [len(group) for group in groups]


def solve(groups, costs, wanted, bound, ticks=2**60):
    starts = np.cumsum([0, *map(len, groups[:-1])])
    sets, kept = distinct_sets(np.concatenate(groups).astype(np.int32), starts, costs, wanted)
    chosen = cheapest_partition(sets, bound, ticks)
    if chosen is None:
        return None, sets.effort
    assert len(chosen) == wanted
    covered = sorted(item for index in kept[chosen] for item in groups[index])
    assert covered == list(range(1, max(map(max, groups)) + 1))
    return costs[kept[chosen]].sum(), sets.effort


@pytest.mark.parametrize("seed", range(40))
def test_it_finds_what_brute_force_finds_and_nothing_below(seed):
    generator = np.random.default_rng(seed)
    items, wanted = 4 + seed % 5, 1 + seed % 3
    groups, costs = cut_up(generator, items, wanted, 5)
    other_groups, other_costs = cut_up(generator, items, wanted + 1, 3)
    groups, costs = groups + other_groups, np.append(costs, other_costs / 2)
    costs[wanted:][generator.random(len(costs) - wanted) < 0.1] = math.inf
    least = min(
        costs[list(choice)].sum()
        for choice in itertools.combinations(range(len(groups)), wanted)
        if sorted(np.concatenate([groups[index] for index in choice])) == list(range(1, items + 1))
    )
    assert solve(groups, costs, wanted, costs[:wanted].sum() + 0.1)[0] == pytest.approx(least)
    assert solve(groups, costs, wanted, least - 1e-6)[0] is None


@pytest.mark.parametrize("seed", range(5))
def test_it_agrees_with_a_general_solver(seed):
    groups, costs = cut_up(np.random.default_rng(seed), 40, 10, 40)
    holds = np.array([[item == 0 or item in group for group in groups] for item in range(41)])
    times = [10] + [1] * 40
    exact = milp(
        costs,
        constraints=LinearConstraint(holds, times, times),
        integrality=1,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    assert solve(groups, costs, 10, costs[:10].sum())[0] == pytest.approx(exact.fun)


def test_it_stops_when_its_ticks_are_spent():
    groups, costs = cut_up(np.random.default_rng(1), 80, 20, 150)
    pricing, whole = (solve(groups, costs, 20, costs[:20].sum(), ticks)[1] for ticks in (0, 2**60))
    allowed = (pricing + whole) // 2
    assert allowed <= solve(groups, costs, 20, costs[:20].sum(), allowed)[1] < allowed + (whole - allowed) / 2
