import numpy as np
import pytest

from spr import SPR, VRPRB, SprError
from spr.jit import decorators as jit
from tests.cases import town
from tests.oracles import assert_sound, front_of, points_of, solved


def median_gap(workloads):
    workloads.sort()  # in place: the search must not be the worse for it
    return workloads[-1] - workloads[len(workloads) // 2]


def at_most_three_stops(route):
    return len(route) <= 3


def test_a_plain_measure_and_rule_steer_the_search_and_recompile_no_kernel(monkeypatch):
    SPR()  # loads the whole kernel
    monkeypatch.setattr(jit, "chosen_compiler", None)
    problem = VRPRB(town(15), balance=median_gap, rule=at_most_three_stops)
    result, warned = solved(problem, SPR(effort=0.05))
    assert_sound(problem, result, warned)
    front = problem.front_of(result)
    assert len(front) > 1 and max(len(route) for plan in front for route in plan.routes) == 3
    assert (front.settings["balance"], front.settings["rule"]) == ("custom:median_gap", "at_most_three_stops")


def test_a_measure_of_ones_own_gives_the_front_of_the_built_in_one_that_it_copies():
    own = VRPRB(town(6, capacity=15), balance=lambda workloads: workloads.max() - workloads.min())
    fronts = [front_of(problem, SPR(effort=0.3)) for problem in (own, VRPRB(own.instance))]
    assert points_of(fronts[0]) == pytest.approx(points_of(fronts[1]))


KINDS = {1: "food"}


def uses_a_dict(route):
    return KINDS[route[0]] == "food"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rule": uses_a_dict}, r"route rule 'uses_a_dict'.*KINDS.*test_user_functions.*NumPy arrays"),
        ({"balance": lambda workloads, weights: 0}, "balance measure.*taking one argument"),
        ({"balance": lambda workloads: workloads}, "balance measure.*return a number"),
        ({"rule": lambda route: None}, "route rule.*return True if the route is allowed"),
        ({"balance": np.std}, "balance measure 'std'.*Write it with `def`"),
    ],
)
def test_a_function_that_cannot_be_compiled_gets_a_short_message_with_the_way_out(options, message):
    with pytest.raises(SprError, match=f"(?s){message}") as refusal:
        VRPRB(town(5), **options)
    assert len(str(refusal.value).splitlines()) <= 5


def test_a_route_on_which_the_rule_raises_is_not_allowed():
    def needs_a_second_stop(route):
        return route[1] > 0

    front = front_of(VRPRB(town(12), rule=needs_a_second_stop), SPR(effort=0.05))
    assert min(len(route) for plan in front for route in plan.routes) >= 2


def test_a_plan_on_which_the_measure_raises_is_left_out():
    allowances = np.zeros(5)

    def longest_of_four_at_most(workloads):
        return workloads.max() - allowances[len(workloads)]

    front = front_of(VRPRB(town(12), balance=longest_of_four_at_most), SPR(effort=0.05))
    assert max(len(plan.routes) for plan in front) == 4


def test_a_measure_that_gives_no_number_is_named():
    def undefined(workloads):
        return np.nan

    with pytest.raises(SprError, match="'undefined' gave no finite number"):
        front_of(VRPRB(town(12), balance=undefined), SPR(effort=0.02))


@pytest.mark.parametrize("role", ["balance", "rule"])
def test_the_error_of_a_function_that_always_raises_reaches_the_user(role):
    def broken(values):
        if len(values):
            raise ValueError("my own mistake")
        return 1.0

    with pytest.raises(ValueError, match="my own mistake"):
        front_of(VRPRB(town(12), **{role: broken}), SPR(effort=0.02))
