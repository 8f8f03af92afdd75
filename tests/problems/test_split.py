import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from spr import VRPRB, Instance, SprError
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule
from spr.problems import Routing
from tests.cases import any_problem, random_instance, random_tour, seeds, town
from tests.oracles import CLOSE, all_cuts, assert_rightly_scored, non_dominated, points_of


def cheapest_cut(instance, tour):
    """Bellman's recursion over the place in the tour and the number of routes."""
    best = [{0: 0.0}] + [{} for _ in tour]
    for start in range(len(tour)):
        for end in range(start + 1, len(tour) + 1):
            driven = schedule(instance, tour[start:end])
            for routes, cost in {} if schedule_faults(instance, driven) else best[start].items():
                best[end][routes + 1] = min(best[end].get(routes + 1, math.inf), cost + driven.distance)
    most = instance.vehicles or len(tour)
    fleets = [most] if instance.use_all_vehicles else range(most + 1)
    return min(best[-1].get(routes, math.inf) for routes in fleets)


@settings(max_examples=40)
@given(seeds, st.integers(1, 10))
def test_split_finds_every_non_dominated_plan_of_a_short_tour(seed, customers):
    problem, tour = any_problem(seed, customers, detours=True), random_tour(seed, customers)
    plans = map(problem.routing.evaluator().evaluate, all_cuts(tour))
    exact = non_dominated(points_of(plan for plan in plans if plan.feasible))
    assert non_dominated(points_of(problem.split(tour))) == approx(exact, abs=CLOSE)


@settings(max_examples=40)
@given(seeds, st.integers(11, 30))
def test_the_first_split_of_a_long_tour_is_its_cheapest(seed, customers):
    instance, tour = random_instance(seed, customers).replace(detours=True), random_tour(seed, customers)
    splits = Routing(instance).split(tour)
    assert (splits[0].cost if splits else math.inf) == approx(cheapest_cut(instance, tour))


@settings(max_examples=40)
@given(seeds, st.integers(12, 40))
def test_every_split_is_feasible_rightly_scored_and_not_dominated(seed, customers):
    problem, tour = any_problem(seed, customers), random_tour(seed, customers)
    splits = problem.routing.split(tour)
    for routes, *objectives in splits:
        assert_rightly_scored(problem, routes, objectives)
        if problem.instance.detours:
            assert np.concatenate(routes).tolist() == tour.tolist()
    steps = np.diff(points_of(splits), axis=0)
    assert (steps[:, 0] >= 0).all() and (steps[:, 1] < 0).all()


@pytest.mark.parametrize("labels", [1, 2, 5])
def test_few_labels_cap_the_splits_and_keep_the_cheapest(labels):
    instance, tour = town(40), random_tour(1, 40)
    splits = VRPRB(instance, labels=labels).split(tour)
    assert 1 <= len(splits) <= labels
    assert splits[0].cost == approx(cheapest_cut(instance, tour))


def test_a_tour_that_the_fleet_cannot_serve_in_order_has_no_split():
    problem = VRPRB(Instance.from_coordinates(np.arange(10).reshape(5, 2), [6, 6, 4, 4], 10, vehicles=2))
    assert problem.split([1, 2, 3, 4]) == []
    assert problem.split([1, 3, 2, 4])[0].routes == ((1, 3), (2, 4))


@pytest.mark.parametrize("tour", [[1, 2], [0, 1, 2], [1, 2, 2], [1, 2, 4], [1, 2, 3.5], []])
def test_a_tour_must_hold_each_customer_once(tour):
    with pytest.raises(SprError, match="each customer 1 to 3 once"):
        VRPRB(town(3)).split(tour)
