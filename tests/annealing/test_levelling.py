from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from spr import VRPRB, Instance
from spr.annealing.chains import mild_chain
from spr.annealing.levelling import may_relax
from spr.annealing.tasks import anneal
from tests.cases import seeds, task_for, town
from tests.oracles import assert_rightly_scored


def found_by_a_relaxed_chain(routing, routes, seed, ticks=3e6):
    chain = mild_chain(routing, ticks)._replace(
        share=0.5, pull=10 * routing.cost_per_workload, relaxed=1.0, most_routes=len(routes)
    )
    return anneal(routing, task_for(routing, [chain], routing.scored([routes]).plans, seed))


def test_one_relaxed_chain_gives_a_short_round_many_of_its_possible_lengths():
    generator = np.random.default_rng(3)
    near = generator.uniform(-10, 10, (7, 2))
    instance = Instance.from_coordinates([(0, 0), *near, (70, 0)], demands=[0, *[1] * 7, 7], capacity=7)
    routing = VRPRB(instance).routing
    orders = np.pad(list(permutations(range(1, 8))), ((0, 0), (1, 1)))
    lengths = instance.distance(orders[:, :-1], orders[:, 1:]).sum(axis=1)
    far = 140
    assert lengths.max() < far

    outcome = found_by_a_relaxed_chain(routing, [list(range(1, 8)), [8]], seed=1)
    assert outcome.levelling.plans > 10
    reached = outcome.found.costs - far
    assert all(np.abs(lengths - length).min() < 1e-9 for length in reached)
    assert outcome.found.balances == approx(far - reached)
    assert reached.min() == approx(lengths.min())
    assert reached.max() > 0.95 * lengths.max()
    assert np.diff(reached).max() < 0.1 * np.ptp(lengths)


@settings(max_examples=25)
@given(
    seed=seeds,
    customers=st.integers(2, 40),
    workload=st.sampled_from(["duration", "distance"]),
    speed=st.sampled_from([0.5, 1.0, 7.0]),
    open_routes=st.booleans(),
)
def test_levelled_plans_keep_the_rules_and_are_rightly_scored(seed, customers, workload, speed, open_routes):
    instance = town(customers, seed, speed=speed, open_routes=open_routes, max_duration=400 / speed)
    problem = VRPRB(instance, workload=workload)
    routing = problem.routing
    assert may_relax(routing.data)
    alone = [[customer] for customer in range(1, customers + 1)]
    found = found_by_a_relaxed_chain(routing, alone, seed).found
    assert found.size
    for plan, cost, balance in zip(found.plans, found.costs, found.balances, strict=True):
        assert_rightly_scored(problem, routing.forms.routes(plan), (cost, balance))


@pytest.mark.parametrize(
    ("details", "objectives"),
    [
        ({"detours": False}, {}),
        ({"time_windows": [(0, 1000)] * 11}, {}),
        ({}, {"workload": "stops"}),
        ({}, {"workload": "load"}),
        ({}, {"balance": "max"}),
        ({}, {"cost": lambda route: 1.0 + len(route)}),
    ],
)
def test_no_chain_pays_for_a_detour_that_may_not_be_had_or_would_not_help(details, objectives):
    assert not may_relax(VRPRB(town(10, **details), **objectives).routing.data)
