import copy
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from spr import VRPRB, Instance, SprError
from tests.cases import gap_to_mean, random_problem, random_routes, random_tour, seeds, town
from tests.oracles import assert_rightly_scored, points_of


def rows(count, customers, seed=0):
    return np.random.default_rng(seed).permuted(np.tile(np.arange(customers + 1), (count, 1)), axis=1)


@settings(max_examples=50)
@given(seeds, st.integers(1, 40))
def test_a_row_is_scored_as_the_plain_evaluator_scores_its_routes(seed, customers):
    problem, X = random_problem(seed, customers), rows(3, customers, seed)
    out = problem.evaluate(X, return_as_dictionary=True)
    for index, row in enumerate(X):
        feasible = not problem.n_ieq_constr or out["G"][index, 0] <= 0
        assert_rightly_scored(problem, problem.decode(row), out["F"][index], feasible)


def test_the_place_of_the_zero_chooses_among_the_splits_of_the_tour():
    problem, tour = VRPRB(town(30)), random_tour(3, 30)
    splits = points_of(problem.split(tour))
    X = np.array([np.insert(tour, place, 0) for place in range(31)])
    assert len(splits) > 2
    assert problem.evaluate(X) == approx(splits[np.arange(31) * len(splits) // 31])


def test_each_split_of_a_tour_is_encoded_as_a_row_that_decodes_to_it():
    problem = VRPRB(town(30))
    for plan in problem.split(random_tour(3, 30)):
        assert problem.decode(problem.encode(plan.routes)) == list(map(list, plan.routes))


@settings(max_examples=30)
@given(seeds, st.integers(1, 40))
def test_any_plan_is_encoded_as_a_permutation(seed, customers):
    row = random_problem(seed, customers).encode(random_routes(seed, customers, customers))
    assert sorted(row) == list(range(customers + 1))


def test_a_row_of_reals_is_read_as_random_keys():
    problem, keys = VRPRB(town(15)), np.random.default_rng(0).random((5, 16))
    assert np.array_equal(problem.evaluate(keys), problem.evaluate(np.argsort(keys, axis=1)))


@pytest.mark.parametrize("row", [[0, 1, 1, 3], [1, 2, 3, 4], [0.0, 1.0, 2.0, -3.0], [0, 1, 2, 2**32 + 3]])
def test_a_row_of_whole_numbers_must_be_a_permutation(row):
    with pytest.raises(SprError, match="not a permutation of 0 to 3"):
        VRPRB(town(3)).evaluate(np.array([row]))


def test_a_row_of_the_wrong_length_is_refused():
    with pytest.raises(SprError, match="needs 4 entries"):
        VRPRB(town(3)).decode([1, 2, 3])


def test_only_a_problem_with_infeasible_tours_has_a_constraint():
    assert VRPRB(town(12)).n_ieq_constr == 0
    assert VRPRB(town(12, vehicles=4)).n_ieq_constr == 1


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda problem: pickle.loads(pickle.dumps(problem))])
@pytest.mark.parametrize("balance", ["std", gap_to_mean])
def test_a_copy_of_a_problem_scores_as_it_does(duplicate, balance):
    problem, X = VRPRB(town(15), balance=balance), rows(5, 15)
    assert np.array_equal(duplicate(problem).evaluate(X), problem.evaluate(X))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"workload": "time"}, "Use one of duration, distance, stops, load"),
        ({"balance": "gini"}, "Use one of range, max, std, mad, sum, or a function"),
        ({"max_extra_cost": "10%"}, "such as 0.1 for 10%"),
        ({"max_extra_cost": -0.1}, "such as 0.1 for 10%"),
        ({"labels": 0}, "labels must be a whole number"),
    ],
)
def test_a_bad_option_is_refused_with_the_way_out(options, message):
    with pytest.raises(SprError, match=message):
        VRPRB(town(3), **options)


@pytest.mark.parametrize("options", [{}, {"detours": False}])
def test_a_path_in_place_of_an_instance_is_refused_with_the_way_out(options):
    with pytest.raises(SprError, match="Use read_instance"):
        VRPRB("CMT1.vrp", **options)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"capacity": 5}, "customer 2: demand 6 is above the vehicle capacity 5"),
        ({"vehicles": 1}, "total demand 11 is above the fleet's capacity 10"),
        ({"vehicles": 3, "use_all_vehicles": True}, "All 3 vehicles must be used, but there are only 2"),
        ({"max_duration": 15}, "customer 2: serving it alone takes 20"),
        ({"time_windows": [[0, 99], [0, 99], [0, 9]]}, "customer 2: the earliest arrival is 10"),
        ({"time_windows": [[0, 19], [0, 99], [0, 99]]}, "customer 2: its route ends at 20"),
    ],
)
def test_what_can_be_seen_to_be_infeasible_is_refused_with_the_numbers(changes, message):
    instance = Instance.from_coordinates([[0, 0], [3, 4], [6, 8]], [5, 6], 10)
    with pytest.raises(SprError, match=message):
        VRPRB(instance.replace(**changes))
