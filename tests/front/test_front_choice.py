import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spr import Front, SprError
from spr.front import choice
from spr.front.wording import Wording
from spr.model.evaluator import Evaluator
from tests.report.samples import figures_only, grid

POINTS = st.lists(st.tuples(st.integers(100, 140), st.integers(0, 60)), min_size=1, max_size=12)


def point(plan):
    return plan.cost, plan.balance


@given(POINTS)
def test_a_front_keeps_exactly_the_non_dominated_plans_cheapest_first(points):
    best = {p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)}
    assert list(map(point, figures_only(*points))) == sorted(best)


def test_a_front_refuses_an_infeasible_plan():
    with pytest.raises(SprError, match="is not served"):
        Front([Evaluator(grid()).evaluate([[1]])], grid())


@given(POINTS, st.integers(0, 45))
def test_a_price_buys_the_best_balance_of_all_plans_within_it(points, percent):
    affordable = [p for p in points if 100 * p[0] <= (100 + percent) * min(points)[0]]
    picked = figures_only(*points).pick(max_extra_cost=percent / 100)
    assert point(picked) == min(affordable, key=lambda p: p[::-1])


@given(POINTS, st.integers(0, 60))
def test_a_balance_is_met_by_the_cheapest_plan_or_the_nearest_is_named(points, limit):
    front = figures_only(*points)
    if fair := [p for p in points if p[1] <= limit]:
        assert point(front.pick(max_balance=limit)) == min(fair)
    else:
        with pytest.raises(SprError, match=f"Nearest is plan {len(front)} "):
            front.pick(max_balance=limit)


@given(POINTS, st.integers(100, 140), st.integers(0, 60))
def test_the_plans_that_beat_today_dominate_it(points, cost, balance):
    front = figures_only(*points, start={"cost": cost, "balance": balance})
    better = [p for p in map(point, front) if p[0] <= cost and p[1] <= balance and p != (cost, balance)]
    assert list(map(point, front.better_than(front.start))) == better


@pytest.mark.parametrize(
    ("figures", "cost"),
    [
        ([(100, 90), (101, 60), (103, 10), (110, 8), (124, 7)], 103),
        ([(100, 90), (103, 70), (124, 60), (130, 1), (900, 0)], 103),  # the far end has no say
        ([(100, 90), (101, 60), (103, 10, 5), (124, 7, 5)], 101),
        ([(100, 90, 1), (101, 60, 1), (103, 10, 5), (124, 7, 5), (130, 0)], 103),
        ([(100, 90), (101, 5)], 101),
        ([(100, 90), (124, 89)], 100),
        ([(100, 90), (126, 0)], 100),
        ([(0, 5), (1, 0)], 0),
    ],
)
def test_the_suggestion_is_the_knee_within_a_quarter_and_avoids_detours(figures, cost):
    assert figures_only(*figures).pick().cost == cost


@pytest.mark.parametrize(
    ("wish", "message"),
    [
        ({"plan": 0}, "from 1 .* to 2"),
        ({"plan": 3}, "no plan 3"),
        ({"plan": 1, "max_balance": 3}, "only one wish"),
        ({"max_extra_cost": -0.1}, "Nearest is plan 1"),
        ({"max_extra_cost": "2%"}, "must be a number"),
        ({"max_balance": float("nan")}, "must be a number"),
    ],
)
def test_an_impossible_wish_is_refused(wish, message):
    with pytest.raises(SprError, match=message):
        figures_only((100, 9), (101, 5)).pick(**wish)


def answer(front):
    return choice.answer(front, Wording(front.instance, front.settings))


def test_the_answer_is_a_sentence_in_the_units_of_the_input():
    assert answer(figures_only((1000, 190), (1021, 25), time_unit="min")) == (
        "For 2.1% more distance, the gap between the longest and the shortest route "
        "falls from 3 h 10 min to 25 min."
    )


@pytest.mark.parametrize(
    ("figures", "ending"),
    [
        ([(100, 9)], "No plan with a better balance was found."),
        ([(100, 9), (101, 1, 2)], "A better balance takes detours."),
        ([(100, 9, 1), (120, 8.9, 2)], "A better balance takes at least 20.0% more distance."),
        ([(100, 9), (140, 1)], "A better balance takes at least 40.0% more distance."),
    ],
)
def test_the_answer_says_why_the_cheapest_plan_is_suggested(figures, ending):
    assert answer(figures_only(*figures)).endswith(f"route is 9. {ending}")


@pytest.mark.parametrize(
    ("settings", "text"),
    [
        ({}, "1 h 30 min"),
        ({"workload": "distance"}, "90 km"),
        ({"workload": "stops", "balance": "std"}, "90 stops"),
        ({"workload": "load"}, "90"),
        ({"balance": "custom:gini"}, "90"),
    ],
)
def test_a_balance_takes_the_unit_of_its_workload(settings, text):
    assert Wording(grid(time_unit="min", distance_unit="km"), settings).balance(90) == text


def test_pandas_takes_the_records():
    front = figures_only((100, 90), (102, 10), (120, 9, 4))
    table = pd.DataFrame(front.records()).set_index("plan")
    assert table.loc[3].tolist() == [120, pytest.approx(0.2), 9, 1, 4, False]
    assert table["suggested"].idxmax() == 2
    assert front.pick(plan=2) is front[1]


def test_fronts_and_plans_print_readably():
    front = figures_only((100, 90), (120, 9, 4), name="A")
    assert repr(front) == "Front('A', 2 plans, cost 100.00 to 120.00, balance 90.00 to 9.00)"
    assert repr(front[1]) == "Plan(cost=120.00, balance=9.00, 1 route, detour=4.00)"
