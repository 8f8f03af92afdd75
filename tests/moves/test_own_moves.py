"""A user's ruin moves, and ours in the same list."""

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

from spr import SPR, VRPRB, Front, SprError
from spr.jit import decorators
from spr.model.evaluator import Evaluator
from spr.moves import Graft, RandomNumbers, Stretch, StringRemoval, TailSwap, default_moves
from spr.moves.own_move import new_move_call
from spr.nsga2 import nsga2
from spr.operators import RuinAndRecreate
from tests.cases import any_problem, nearest_few, random_routes, seeds, town
from tests.oracles import (
    CLOSE,
    assert_sound,
    exact_front,
    front_of,
    non_dominated,
    points_of,
    routes_in,
    solved,
)


@pytest.fixture(scope="module")
def problem():
    return VRPRB(town(15))


def test_a_users_move_alone_finds_the_exact_front_and_recompiles_no_kernel(monkeypatch):
    problem = VRPRB(town(6, capacity=18), detours=False)
    SPR()  # loads the whole kernel
    monkeypatch.setattr(decorators, "chosen_compiler", None)
    alone = SPR(moves=[nearest_few], local_searches=[], relinking=None, effort=0.3)
    assert non_dominated(points_of(front_of(problem, alone))) == approx(exact_front(problem), abs=CLOSE)


@pytest.mark.parametrize("move", [StringRemoval(), TailSwap(), Graft(), Stretch()], ids=repr)
def test_each_of_our_moves_can_be_the_only_one(move, problem):
    result, warned = solved(problem, SPR(moves=[move], effort=0.02))
    assert_sound(problem, result, warned)
    assert [row["part"] for row in result.parts if row["kind"] == "move"] == [type(move).__name__]


def test_the_default_moves_given_by_name_give_the_default_front(problem):
    named, unnamed = (front_of(problem, SPR(moves=moves, effort=0.03)) for moves in (default_moves(), None))
    assert routes_in(named) == routes_in(unnamed)


def test_one_seed_gives_one_front_with_a_users_move(problem):
    algorithm = SPR(moves=[StringRemoval(), nearest_few], effort=0.03, workers=2)
    assert routes_in(front_of(problem, algorithm)) == routes_in(front_of(problem, algorithm))


@numba.njit
def anything_from_nobody_to_everybody(plan, customer, random):
    chance = random.random() * 1.4 - 0.2
    return [each for each in range(1, plan.n_customers + 1) if random.random() < chance]


@pytest.fixture(scope="module")
def wild():
    return SPR(moves=[anything_from_nobody_to_everybody], effort=0.01)


@settings(max_examples=20)
@given(seed=seeds)
def test_any_choice_of_customers_gives_a_sound_front_under_any_options(seed, wild):
    problem = any_problem(seed, 1 + seed % 12)
    result, warned = solved(problem, wild)
    if result.X is None:
        assert not len(result.algorithm.parts.findings.archive)
    else:
        assert_sound(problem, result, warned)


def test_the_operator_takes_moves_within_nsga2():
    problem = VRPRB(town(40))

    def cheapest(move):
        mutation = RuinAndRecreate(moves=[move])
        result, _ = solved(problem, nsga2(pop_size=10, mutation=mutation), ("n_gen", 4))
        assert_sound(problem, result)
        return Front.from_result(result)[0].cost

    assert cheapest(nearest_few) < 0.95 * cheapest(Stretch())


@given(seeds)
def test_the_view_shows_the_plan_in_hand(seed):
    problem, routes = VRPRB(town(12, capacity=None)), random_routes(seed, 12, 5)
    routing = problem.routing
    routing.scored([routes])
    plan = new_move_call(routing.data, routing.routes).plan
    plan.count[0] = routing.routes.count
    shown = [plan.route(number).tolist() for number in range(plan.n_routes())]
    assert sorted(shown) == sorted(routes)
    for number, route in enumerate(shown):
        assert {plan.route_of(customer) for customer in route} == {number}
        assert plan.workload(number) == approx(Evaluator(problem.instance).evaluate([route]).workloads[0])
    customer = 1 + seed % 12
    distances = problem.instance.distance(customer, plan.neighbours(customer))
    assert len(distances) == 12 and distances[0] == 0 and (np.diff(distances) >= 0).all()


def test_the_random_numbers_are_those_of_the_minimal_standard():
    random = RandomNumbers(state=1)
    for _ in range(10_000):
        random.random()
    assert random.state == 399268537  # as the C++ standard requires of minstd_rand
    assert {random.integers(3) for _ in range(99)} == {0, 1, 2}
    assert {random.integers(-1, 1) for _ in range(99)} == {-1, 0}


def the_depot(plan, customer, random):
    return [customer, 0]


def a_stranger(plan, customer, random):
    return [plan.n_customers + 1]


def a_fraction(plan, customer, random):
    return [1.5]


def a_repeat(plan, customer, random):
    return [3, 4, 3]


def far_too_many(plan, customer, random):
    return [1 + each % plan.n_customers for each in range(10_000)]


def no_such_route(plan, customer, random):
    return plan.route(plan.n_routes())


def past_the_end(plan, customer, random):
    return [plan.route(0)[99]]


@pytest.mark.parametrize(
    ("move", "cause"),
    [
        (the_depot, "returned 0, which is no customer"),
        (a_stranger, "returned 16, which is no customer"),
        (a_fraction, "returned 1.5, which is no customer"),
        (a_repeat, "returned customer 3 twice"),
        (far_too_many, "returned customer 1 twice"),
        (no_such_route, "raised IndexError.*route takes a route's number"),
        (past_the_end, "raised IndexError"),
    ],
)
def test_a_move_that_goes_wrong_is_named_and_leaves_the_problem_usable(move, cause, problem):
    before = routes_in(front_of(problem, SPR(effort=0.005)))
    with pytest.raises(SprError, match=f"The move '{move.__name__}' {cause}"):
        front_of(problem, SPR(moves=[StringRemoval(), move], effort=0.02, workers=2))
    assert routes_in(front_of(problem, SPR(effort=0.005))) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"moves": []}, "moves is empty"),
        ({"moves": nearest_few}, r"must be a list, such as moves=\[nearest_few\]"),
        ({"moves": [StringRemoval]}, "with its brackets"),
        ({"moves": [lambda plan: []]}, "(?s)cannot be compiled.*three arguments"),
        ({"moves": [lambda plan, customer, random: customer]}, "(?s)cannot be compiled.*list of customers"),
        ({"moves": [lambda plan, customer, random: plan.stops]}, "(?s)cannot be compiled.*stops"),
        ({"moves": [Graft()], "ruin_and_recreate": False}, "Add ruin_and_recreate=True"),
    ],
)
def test_bad_moves_are_refused_with_the_way_out(arguments, message):
    with pytest.raises(SprError, match=message):
        SPR(**arguments)
