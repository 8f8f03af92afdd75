from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spr import Front, Plan
from spr.front import choice
from spr.front.wording import Wording
from spr.model.evaluator import MEASURES
from spr.model.vehicle import Vehicle
from spr.report.drawing import useful_plans
from tests.report.samples import grid


def front_with(*figures, balance="range", carried=0, **settings):
    """A front of (cost, workloads) or (cost, workloads, detour)."""
    size = len(figures[0][1])
    fleet = [Vehicle(f"Van {k}", carried=carried) for k in range(size)] if carried else None
    measure = MEASURES.get(balance, MEASURES["range"])
    routes = tuple((k + 1,) for k in range(size))
    plans = [
        Plan(routes, cost, float(measure(np.array(workloads) + carried)), workloads, *detour)
        for cost, workloads, *detour in figures
    ]
    return Front(plans, grid(size, fleet=fleet, time_unit="min"), {"balance": balance, **settings})


def answer(front):
    return choice.answer(front, Wording(front.instance, front.settings))


def test_seconds_between_long_days_are_not_worth_paying_for():
    front = front_with((100, (400, 401)), (115, (410, 410.2)))
    assert front.pick().cost == 100
    assert "That is fair enough, beside a mean workload of 6 h 40 min." in answer(front)


def test_a_wide_gap_that_is_too_dear_to_close_is_not_called_fair():
    front = front_with((100, (300, 400)), (160, (400, 400)))
    assert front.pick().cost == 100
    assert "fair enough" not in answer(front)


def test_no_driver_is_left_with_one_stop_for_a_small_saving():
    front = front_with((100, (38, 1, 1)), (102, (20, 19, 1)), (110, (14, 13, 13)), workload="stops")
    assert front.pick().workloads == (14, 13, 13)


def test_the_reports_first_look_holds_a_suggestion_beyond_a_quarter_more():
    front = front_with((100, (38, 1, 1)), (120, (36, 2, 2)), (135, (14, 13, 13)), (300, (14, 14, 14)))
    assert front.pick().cost == 135
    assert useful_plans(front) == 3


TWO_ROUTES = st.lists(st.tuples(st.integers(100, 160), st.integers(1, 200)), min_size=1, max_size=8)


@given(TWO_ROUTES, st.sampled_from(["range", "max", "std", "mad"]), st.sampled_from([0, 5000]))
def test_two_drivers_get_one_suggestion_whatever_the_measure_and_the_work_carried(points, balance, carried):
    def price(point):
        cost, shorter = point
        return Fraction(cost, min(points)[0]) + Fraction(400 - 2 * shorter, 4 * 200), cost

    figures = [(cost, (shorter, 400 - shorter)) for cost, shorter in points]
    assert front_with(*figures, balance=balance, carried=carried).pick().cost == min(points, key=price)[0]


def test_a_detour_is_suggested_only_if_every_affordable_plan_has_one():
    assert front_with((100, (100, 300)), (104, (150, 250)), (105, (200, 200), 3)).pick().cost == 104
    assert front_with((100, (100, 300), 1), (105, (199, 201), 3), (200, (200, 200))).pick().cost == 105


@pytest.mark.parametrize("settings", [{"balance": "custom:gini"}, {"workload": "custom:effort"}])
def test_a_users_own_measure_has_no_known_scale_and_gets_the_knee(settings):
    figures = [(100, (400, 401)), (101, (400, 400.1)), (120, (400, 400))]
    assert front_with(*figures).pick().cost == 100
    assert front_with(*figures, **settings).pick().cost == 101
