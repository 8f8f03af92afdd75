import pytest
from pytest import approx

from spr import SPR, VRPRB, Front
from tests.cases import random_problem, random_problem_of_a_user, town
from tests.oracles import CLOSE, assert_sound, exact_front, non_dominated, points_of, solved


def assert_spr_finds_the_exact_front(problem):
    exact, (result, warned) = exact_front(problem), solved(problem, SPR(effort=0.3))
    if len(exact):
        assert_sound(problem, result, warned)
        assert non_dominated(points_of(Front.from_result(result))) == approx(exact, abs=CLOSE)
    else:
        assert result.X is None


@pytest.mark.parametrize("customers", range(1, 8))
def test_spr_finds_the_exact_front_of_the_base_problem(customers):
    assert_spr_finds_the_exact_front(VRPRB(town(customers, seed=customers, capacity=18)))


@pytest.mark.parametrize("seed", range(36))
def test_spr_finds_the_exact_front_under_any_options(seed):
    assert_spr_finds_the_exact_front(random_problem(seed, customers=(6, 5, 6, 4, 6, 3)[seed % 6]))


@pytest.mark.parametrize("seed", range(18))
def test_spr_finds_the_exact_front_of_a_users_objectives(seed):
    assert_spr_finds_the_exact_front(random_problem_of_a_user(seed, customers=(7, 5, 6, 4, 6)[seed % 5]))
