import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from spr import SPR, VRPRB, Instance
from spr.annealing.sharing import pass_savings_on
from tests.cases import any_problem, random_routes, seeds, town
from tests.fleets.cases import random_fleet_problem
from tests.oracles import CLOSE, solved

NO_LIMIT = 2**60


def archive_after_sharing(routing, plans):
    archive = routing.new_archive(500)
    batch = routing.rescored(plans)
    batch.add_to(archive)
    pass_savings_on(routing, batch.plans, archive, NO_LIMIT)
    return archive


def length_of(instance, route):
    return instance.distance([0, *route], [*route, 0]).sum()


@settings(max_examples=40)
@given(seed=seeds, customers=st.integers(2, 40))
def test_a_plan_takes_from_another_each_place_that_is_cheaper_there(seed, customers):
    instance = town(customers, seed, capacity=None)
    routing = VRPRB(instance, workload="distance", balance="sum").routing
    generator = np.random.default_rng(seed)
    places = random_routes(seed, customers, 6)
    plans = []
    for _ in range(2):
        pieces = [np.array_split(generator.permutation(place), generator.integers(1, 4)) for place in places]
        plans.append([route.tolist() for routes in pieces for route in routes if len(route)])

    links = np.array([(route[0], stop) for plan in plans for route in plan for stop in route])
    graph = coo_array((np.ones(len(links)), tuple(links.T)), shape=(customers + 1,) * 2)
    count, place_of = connected_components(graph, directed=False)
    costs = np.zeros((2, count))
    for index, plan in enumerate(plans):
        for route in plan:
            costs[index, place_of[route[0]]] += length_of(instance, route)
    archive = archive_after_sharing(routing, routing.scored(plans).plans)
    assert archive.points[0, 0] == approx(costs.min(axis=0).sum())


def test_a_saving_in_the_cheapest_plan_reaches_the_fairest():
    west = [(-100, 0), (-100, 10), (-110, 10), (-110, 0)]
    east = [(200, 0), (200, 60), (200, 120)]
    routing = VRPRB(Instance.from_coordinates([(0, 0), *west, *east]), balance="max").routing
    square, crossed = [1, 4, 3, 2], [1, 3, 4, 2]
    by_fairness = [[[5, 6, 7]], [[5], [6, 7]], [[5], [6], [7]]]
    found = [[square, *by_fairness[0]], *([crossed, *routes] for routes in by_fairness[1:])]
    archive = archive_after_sharing(routing, routing.scored(found).plans)
    mended = routing.scored([[square, *routes] for routes in by_fairness]).points
    assert archive.points == approx(mended)


@pytest.mark.parametrize("kind", ["plain", "fleet", "day"])
@settings(max_examples=25)
@given(seed=seeds, customers=st.integers(4, 25))
def test_shared_plans_are_feasible_and_scored_as_the_plain_evaluator_does(kind, seed, customers):
    if kind == "plain":
        problem = any_problem(seed, customers)
    else:
        problem = random_fleet_problem(seed, customers, day=kind == "day")
    routing = problem.routing
    runs = [solved(problem, SPR(effort=0.003, front_size=5), seed=each)[0] for each in (1, 2)]
    plans = np.array([member.get("plan") for run in runs for member in run.algorithm.opt])
    archive = archive_after_sharing(routing, np.random.default_rng(seed).permutation(plans))
    for packed, point in zip(archive.plans(), archive.points, strict=True):
        plan = routing.evaluator().evaluate(routing.forms.routes(packed))
        assert plan.feasible, plan.faults
        assert (plan.cost, plan.balance) == approx(tuple(point), abs=CLOSE)
