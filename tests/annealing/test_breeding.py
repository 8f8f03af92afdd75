import itertools
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import VRPRB
from spr.annealing.breeding import breeding_chains
from spr.annealing.chains import mild_chain
from spr.annealing.savings import savings_routes
from spr.annealing.tasks import MoveMix, anneal
from spr.kernel.packing import pack, unpack
from spr.moves import Stretch
from spr.moves.move_set import MoveSet
from spr.search.parents import Parents, spaced_rows
from tests.cases import any_problem, random_routes, random_tour, seeds, task_for, town


def some_plans(routing, seed, count):
    tours = [random_tour(seed + number, routing.n_customers).astype(np.int32) for number in range(count)]
    return np.array([routing.split_packed(tour).plans[0] for tour in tours])


def share_of_other_neighbours(routes, other):
    """Of the customers' neighbours in `routes`, those that they do not have in `other`."""

    def neighbours(plan):
        walks = ([0, *route, 0] for route in plan)
        return {walk[k]: (walk[k - 1], walk[k + 1]) for walk in walks for k in range(1, len(walk) - 1)}

    theirs = neighbours(other)
    return np.mean([each not in theirs[stop] for stop, pair in neighbours(routes).items() for each in pair])


@given(seeds, st.integers(2, 12), st.integers(1, 8), st.floats(0.01, 0.7))
def test_each_parent_is_the_first_that_is_far_enough_from_those_before_or_else_the_farthest(
    seed, customers, size, spacing
):
    plans = [random_routes(seed + number % 6, customers, 4) for number in range(8)]
    rows = spaced_rows(np.array([pack(plan) for plan in plans]), size, spacing)
    assert rows[0] == 0
    for count in range(1, len(rows) + 1):
        nearest = [min(share_of_other_neighbours(plan, plans[row]) for row in rows[:count]) for plan in plans]
        if count == len(rows):
            assert count == size or max(nearest) == 0
        else:
            enough = min(spacing, max(nearest))
            assert nearest[rows[count]] >= enough - 1e-12 > 0
            assert all(each < enough + 1e-12 for each in nearest[: rows[count]])


def test_a_plan_with_its_routes_turned_and_in_another_order_is_the_same_parent():
    plans = np.array([pack([[1, 2, 3], [4, 5]]), pack([[5, 4], [3, 2, 1]]), pack([[1, 3, 2], [4, 5]])])
    assert spaced_rows(plans, 3, 0.1) == [0, 2]


@settings(max_examples=20)
@given(seeds, st.integers(2, 20))
def test_parents_are_feasible_and_the_cheapest_plan_is_always_one(seed, customers):
    routing = any_problem(seed, customers).routing
    plans = some_plans(routing, seed, 8)
    parents = Parents(routing)
    parents.choose(plans[:4], 3, progress=0.0)
    parents.choose(plans[4:], 3, progress=0.5)
    evaluator = routing.evaluator()
    chosen = [evaluator.evaluate(routing.forms.routes(plan)) for plan in parents.plans]
    offered = [evaluator.evaluate(routing.forms.routes(plan)) for plan in plans]
    assert len(chosen) <= 3 and all(plan.feasible for plan in chosen)
    assert [plan.cost for plan in chosen[:1]] == pytest.approx(
        sorted(plan.cost for plan in offered if plan.feasible)[:1]
    )


@settings(max_examples=15)
@given(seeds)
def test_crossing_brings_in_the_route_that_the_centre_has_in_the_mate(seed):
    routing = VRPRB(town(30, seed)).routing
    plan, mate = some_plans(routing, seed, 2)
    centre = 1 + seed % 30
    chain = mild_chain(routing, 1)._replace(centre=centre, mate=1, copied_routes=30)
    task = task_for(routing, [chain], plan[None])
    idle = MoveMix.usual(MoveSet([Stretch()]))  # without a band it changes nothing
    outcome = anneal(routing, task._replace(donors=np.array([plan, mate]), mix=idle))
    (wanted,) = (route for route in unpack(mate) if centre in route)
    assert sorted(itertools.chain(*unpack(outcome.plans[0]))) == list(range(1, 31))
    assert any([stop for stop in route if stop in wanted] == wanted for route in unpack(outcome.plans[0]))


@settings(max_examples=25)
@given(seeds, st.integers(2, 25))
def test_breeding_chains_hand_in_feasible_plans_as_cheap_as_any_that_they_met(seed, customers):
    routing = any_problem(seed, customers, detours=True).routing
    parents = some_plans(routing, seed, 3)
    chains, plans = breeding_chains(routing, parents, 4e6, 0.5e6, 3e6, Random(seed))
    outcome = anneal(routing, task_for(routing, chains, plans, seed + 1)._replace(donors=parents))
    evaluator = routing.evaluator()
    offspring = [evaluator.evaluate(routing.forms.routes(plan)) for plan in outcome.offspring]
    assert len(offspring) <= len(chains) and all(plan.feasible for plan in offspring)
    assert sorted(plan.cost for plan in offspring)[:1] == pytest.approx(outcome.found.costs[:1].tolist())


def test_a_patch_of_a_large_plan_is_reheated_and_far_routes_stay_as_they_are():
    routing = VRPRB(town(600, capacity=40)).routing
    plan = routing.scored([savings_routes(routing)]).plans[0]
    routes = set(map(frozenset, unpack(plan)))
    hot = 3 * routing.scales.cost
    chain = mild_chain(routing, 1e6)._replace(hot=hot, cold=hot, centre=1, patch=10)

    def routes_kept(chain):
        endings = [
            anneal(routing, task_for(routing, [chain], plan[None], seed)).plans[0] for seed in range(8)
        ]
        return np.mean([len(set(map(frozenset, unpack(each))) & routes) for each in endings]) / len(routes)

    assert routes_kept(chain) > 0.7 > 0.4 > routes_kept(chain._replace(patch=0))
