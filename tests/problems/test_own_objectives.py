"""A user's cost, workload and excess. test_exact_fronts.py holds their fronts against brute force."""

import math

import numpy as np
import pytest
from pytest import approx

from spr import SPR, VRPRB, Front, SprError
from spr.jit import decorators
from spr.nsga2 import nsga2
from tests.cases import mean_leg_above_a_limit, tolls_and_rebates, town, wavy_work
from tests.oracles import assert_sound, front_of, points_of, solved

METHODS = {
    "default": (lambda: SPR(effort=0.03), None),
    "threads": (lambda: SPR(effort=0.02, workers=2), None),
    "paper": (lambda: SPR.paper(restarts=1), None),
    "nsga2": (lambda: nsga2(pop_size=10), ("n_gen", 4)),
}


@pytest.fixture(scope="module")
def problem():
    return VRPRB(
        town(12), cost=tolls_and_rebates, workload=wavy_work, balance="sum", excess=mean_leg_above_a_limit
    )


@pytest.mark.parametrize(("make", "termination"), METHODS.values(), ids=METHODS)
def test_every_method_minimises_the_users_own_values(make, termination, problem):
    result, warned = solved(problem, make(), termination)
    assert_sound(problem, result, warned)
    for plan in Front.from_result(result):
        routes = [np.array(route, dtype=np.int32) for route in plan.routes]
        assert plan.cost == approx(sum(map(tolls_and_rebates, routes)))
        assert plan.balance == approx(sum(map(wavy_work, routes)))
        assert max(map(mean_leg_above_a_limit, routes)) <= 0


def test_such_a_front_saves_loads_and_names_its_functions(problem, tmp_path):
    front = front_of(problem, SPR(effort=0.03))
    front.save(tmp_path / "front.json")
    loaded = Front.load(tmp_path / "front.json")
    assert list(loaded) == list(front)
    assert loaded.settings["cost"] == "custom:tolls_and_rebates"
    assert loaded.settings["workload"] == "custom:wavy_work"


def test_distance_as_a_users_cost_gives_the_built_in_front_and_recompiles_no_kernel(monkeypatch):
    instance, nodes = town(6, capacity=15), np.arange(7)
    legs = instance.distance(nodes[:, None], nodes)

    def distance(route):
        total, previous = 0.0, 0
        for customer in route:
            total += legs[previous, customer]
            previous = customer
        return total + legs[previous, 0]

    built_in = front_of(VRPRB(instance), SPR(effort=0.3))
    monkeypatch.setattr(decorators, "chosen_compiler", None)
    own = front_of(VRPRB(instance, cost=distance, workload=distance), SPR(effort=0.3))
    assert points_of(own) == approx(points_of(built_in))


def test_an_excess_leads_the_search_to_routes_that_chance_would_not_find():
    def strangers(route):
        """Each route must keep to the customers of one of five colours."""
        counts = np.zeros(5)
        for customer in route:
            counts[customer % 5] += 1
        return len(route) - max(counts[0], counts[1], counts[2], counts[3], counts[4])

    front = front_of(VRPRB(town(40, capacity=None, vehicles=5), excess=strangers), SPR(effort=0.1))
    for plan in front:
        assert [len({customer % 5 for customer in route}) for route in plan.routes] == [1] * 5


def nan_for_pairs(route):
    return math.nan if len(route) == 2 else 0.0


def raises_for_pairs(route):
    if len(route) == 2:
        raise ValueError("my own mistake")
    return 0.0


@pytest.mark.parametrize("role", ["cost", "workload", "excess"])
@pytest.mark.parametrize(
    ("function", "cause"), [(nan_for_pairs, "returned NaN"), (raises_for_pairs, "raised ValueError.*mistake")]
)
def test_a_function_that_gives_no_number_is_named_with_the_route(role, function, cause):
    message = rf"(?s)The {role} '{function.__name__}' {cause}.* for the route \[\d+, \d+\].*return math.inf"
    with pytest.raises(SprError, match=message):
        front_of(VRPRB(town(8), **{role: function}), SPR(effort=0.01))


@pytest.mark.parametrize("role", ["cost", "workload", "excess"])
def test_a_function_that_cannot_be_compiled_is_named(role):
    prices = {1: 2.0}

    def looks_up(route):
        return prices[route[0]]

    with pytest.raises(SprError, match=f"(?s)The {role} 'looks_up' cannot be compiled.*NumPy arrays"):
        VRPRB(town(5), **{role: looks_up})
