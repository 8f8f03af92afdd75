import itertools
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pymoo.core.population import Population
from pymoo.problems import get_problem
from pytest import approx

from spr import VRPRB, Instance, SprError
from spr.kernel.packing import unpack
from spr.operators import (
    CloseShortestRoute,
    ImproveRoutes,
    NearestNeighbourSampling,
    RandomSampling,
    RouteMutation,
    RuinAndRecreate,
    ShortenLongestRoute,
)
from tests.cases import any_problem, random_routes, random_tour, seeds, town
from tests.oracles import CLOSE, assert_rightly_scored

MUTATIONS = [
    ImproveRoutes,
    partial(ImproveRoutes, between_routes=True),
    CloseShortestRoute,
    ShortenLongestRoute,
    partial(ShortenLongestRoute, by_balance=True),
    RuinAndRecreate,
]
SAMPLINGS = [NearestNeighbourSampling, RandomSampling]


def improved(operator, problem, routes):
    batch = operator.improve(problem, problem.routing.scored([routes]), np.random.default_rng(0))
    return problem.routing.evaluator().evaluate(unpack(batch.plans[0]))


def plans_of_a_town(**options):
    problem = VRPRB(town(30), **options)
    return problem, [plan for seed in range(3) for plan in problem.split(random_tour(seed, 30))]


@settings(max_examples=50)
@given(seeds, st.integers(1, 40))
def test_each_operator_scores_its_plans_rightly_and_keeps_feasible_ones_feasible(seed, customers):
    problem, generator = any_problem(seed, customers), np.random.default_rng(seed)
    routing = problem.routing
    starts = [split.routes for split in routing.split(random_tour(seed, customers))[:2]]
    before = routing.scored([*starts, random_routes(seed, customers, customers)])
    for kind in MUTATIONS:
        after = kind().improve(problem, before, generator)
        for plan, score, old in zip(*after, before.scores, strict=True):
            assert_rightly_scored(problem, unpack(plan), score[:2], feasible=score[2] == 0)
            assert score[2] == 0 or old[2] > 0, kind


@settings(max_examples=25)
@given(seeds, st.integers(1, 40))
def test_each_sampling_and_mutation_gives_pymoo_permutations(seed, customers):
    problem, generator = any_problem(seed, customers), np.random.default_rng(seed)
    for sampling in SAMPLINGS:
        sampled = sampling().do(problem, 2, random_state=generator)
        mutants = [kind().do(problem, sampled, inplace=False, random_state=generator) for kind in MUTATIONS]
        for population in (sampled, *mutants):
            assert np.sort(population.get("X")).tolist() == [list(range(customers + 1))] * 2


def test_improving_routes_leaves_no_detour_and_moves_no_customer_between_routes():
    problem, plans = plans_of_a_town()
    assert any(plan.detour for plan in plans)
    for plan in plans:
        better = improved(ImproveRoutes(), problem, plan.routes)
        assert better.detour == 0 and better.cost <= plan.cost + CLOSE
        assert set(map(frozenset, better.routes)) == set(map(frozenset, plan.routes))


def test_a_reversal_is_priced_by_its_one_way_legs():
    ring = np.full((6, 6), 50.0)
    ring[np.arange(6), np.roll(np.arange(6), -1)] = 1
    better = improved(ImproveRoutes(), VRPRB(Instance.from_matrix(ring)), [[5, 4, 3, 2, 1]])
    assert (better.routes, better.cost) == (((1, 2, 3, 4, 5),), 6)


@pytest.mark.parametrize(("capacity", "groups"), [(3, [{1, 2, 3}, {4, 5}]), (2, [{1}, {2, 3}, {4, 5}])])
def test_the_shortest_route_is_closed_only_if_its_customers_fit_elsewhere(capacity, groups):
    points = [(0, 0), (1, 0), (10, 0), (11, 0), (0, 20), (0, 21)]
    problem = VRPRB(Instance.from_coordinates(points, 1, capacity))
    plan = improved(CloseShortestRoute(), problem, [[1], [2, 3], [4, 5]])
    assert sorted(map(set, plan.routes), key=min) == groups


@pytest.mark.parametrize("workload", ["duration", "distance", "stops", "load"])
def test_shortening_lowers_the_largest_workload_for_a_tenth_more_cost_at_most(workload):
    problem, plans = plans_of_a_town(workload=workload)
    gains = []
    for plan in plans:
        better = improved(ShortenLongestRoute(), problem, plan.routes)
        assert better.cost <= 1.1 * plan.cost + CLOSE
        gains.append(max(plan.workloads) - max(better.workloads))
    assert min(gains) >= 0 and max(gains) > 0


def test_shortening_by_balance_ends_where_no_transfer_from_the_longest_route_evens_the_plan():
    problem, plans = plans_of_a_town()
    evaluator = problem.routing.evaluator()
    for plan in plans[::4]:
        even = improved(ShortenLongestRoute(by_balance=True), problem, plan.routes)
        assert max(even.workloads) <= max(plan.workloads) and np.std(even.workloads) <= np.std(plan.workloads)
        longest = int(np.argmax(even.workloads))
        for customer, target in itertools.product(even.routes[longest], range(len(even.routes))):
            rest = [[each for each in route if each != customer] for route in even.routes]
            for gap in range(len(rest[target]) + 1 if all(rest) else 0):
                other = evaluator.evaluate(
                    [
                        *rest[:target],
                        [*rest[target][:gap], customer, *rest[target][gap:]],
                        *rest[target + 1 :],
                    ]
                )
                shorter = max(other.workloads[longest], other.workloads[target]) < max(even.workloads) - CLOSE
                if other.feasible and shorter and other.cost <= 1.1 * even.cost:
                    assert np.std(other.workloads) >= np.std(even.workloads) - CLOSE


def test_ruin_and_recreate_never_returns_a_plan_that_its_start_dominates():
    problem, plans = plans_of_a_town()
    for plan in plans:
        better = improved(RuinAndRecreate(), problem, plan.routes)
        assert better.cost < plan.cost or better.balance < plan.balance


def test_nearest_neighbour_with_one_choice_always_goes_to_the_nearest_customer_left():
    problem = VRPRB(town(100))  # more customers than a neighbour list holds
    tours = NearestNeighbourSampling(choices=1).tours(problem.routing, 3, np.random.default_rng(0))
    for tour in tours:
        for place in range(99):
            ahead = problem.instance.distance(tour[place], tour[place + 1 :])
            assert ahead[0] == approx(ahead.min())


@pytest.mark.parametrize("kind", MUTATIONS)
def test_a_mutation_with_no_probability_changes_nothing(kind):
    X = np.arange(31)[None]
    mutants = kind(prob=0).do(VRPRB(town(30)), Population.new(X=X), random_state=np.random.default_rng(0))
    assert np.array_equal(mutants.get("X"), X)


def test_an_operator_says_what_a_foreign_problem_lacks():
    problem, generator = get_problem("zdt1"), np.random.default_rng(0)
    with pytest.raises(SprError, match="RoutingProblem"):
        RandomSampling().do(problem, 2, random_state=generator)
    with pytest.raises(SprError, match="RoutingProblem"):
        ImproveRoutes().do(problem, Population.new(X=np.zeros((1, 30))), random_state=generator)


@pytest.mark.parametrize(
    "answer", [None, [1, 2, 3], [[1, 2]], [[1, 2], [2, 3]], [[0, 1, 2, 3]], [["1", 2, 3]]]
)
def test_a_function_that_returns_no_plan_is_named(answer):
    def careless(problem, routes, random_state):
        return answer

    with pytest.raises(SprError, match="'careless' must return a list of routes"):
        improved(RouteMutation(careless), VRPRB(town(3)), [[1, 2, 3]])
