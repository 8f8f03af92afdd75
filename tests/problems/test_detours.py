import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pymoo.optimize import minimize
from pytest import approx

from spr import SPR, VRPRB, Front, Instance
from spr.model.evaluator import Evaluator
from spr.problems import Routing
from tests.cases import random_instance, random_routes, town


@given(st.integers(0, 10**6), st.integers(2, 14))
def test_the_kernel_finds_a_detour_just_where_the_plain_evaluator_does(seed, customers):
    instance = random_instance(seed, customers).replace(detours=True)
    quick, plain = Routing(instance).evaluator(), Evaluator(instance)
    for route in random_routes(seed, customers, 4):
        assert (quick.evaluate([route]).detour > 0) == (plain.evaluate([route]).detour > 0)


@given(st.integers(0, 10**6))
def test_without_ties_the_kernel_measures_the_detour_of_the_plain_evaluator(seed):
    legs = np.random.default_rng(seed).uniform(1, 100, (13, 13))
    instance, routes = Instance.from_matrix(legs), random_routes(seed, 12, 2)
    assert Routing(instance).evaluator().evaluate(routes).detour == approx(
        Evaluator(instance).evaluate(routes).detour
    )


def test_huge_stand_ins_give_the_front_of_forbidden_legs():
    base, nodes = town(25), np.arange(26)
    closed = np.random.default_rng(1).random((26, 26)) < 0.3
    fronts = []
    for stand_in in (np.inf, 999999999):
        legs = np.where(closed, stand_in, base.distance(nodes[:, None], nodes))
        problem = VRPRB(Instance.from_matrix(legs, base.demands, base.capacity))
        fronts.append(list(Front.from_result(minimize(problem, SPR(effort=0.05), seed=1))))
    assert fronts[0] == fronts[1]
    for plan in fronts[1]:
        assert not any(closed[[0, *route], [*route, 0]].any() for route in plan.routes)


@given(st.integers(0, 10**6))
def test_routes_measured_together_have_the_detours_that_each_has_alone(seed):
    routing = Routing(town(30).replace(capacity=10**6, vehicles=2))
    routes = random_routes(seed, 30, 6)  # more than the fleet holds
    alone = [routing.evaluator().evaluate([route]).detour for route in routes]
    assert routing.evaluator().evaluate(routes).detour == math.fsum(alone)


def test_an_own_measure_of_detours_is_given_the_route_alone():
    evaluator = Evaluator(town(5).replace(capacity=10**6), detour_of=lambda route: 10.0 * route[0])
    assert evaluator.evaluate([[1, 2], [4, 3, 5]]).detour == 50
