import itertools
import runpy
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from pytest import approx

from spr import Front
from spr.model.evaluator import Evaluator

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs an example briefly in an empty folder, and returns its variables."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["example", "0.3"])
    return lambda name: runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")


def test_the_quick_start_saves_its_front_and_prints_a_fair_plan(run, capsys):
    example = run("quick_start")
    assert list(Front.load("front.json")) == list(example["front"])
    assert f"Fairest within 5%: {example['fair']}" in capsys.readouterr().out


def test_the_comparison_plots_three_fronts(run):
    matplotlib.use("Agg")
    example = run("against_nsga2")
    legend = [text.get_text() for text in example["plt"].gca().get_legend().get_texts()]
    example["plt"].close()
    assert legend[:3] == list(example["fronts"])
    assert Path("fronts.png").read_bytes().startswith(b"\x89PNG")


def test_the_gini_measure_is_that_of_the_lorenz_curve(run):
    for plan in run("gini_measure")["front"]:
        lorenz = np.cumsum([0, *sorted(plan.workloads)]) / sum(plan.workloads)
        assert plan.balance == approx(1 - 2 * np.trapezoid(lorenz, dx=1 / len(plan.routes)), abs=1e-9)


def test_no_route_carries_both_food_and_chemicals(run):
    example = run("separate_goods")
    loads = [set(example["goods"][list(route)]) for plan in example["front"] for route in plan.routes]
    assert not any({example["FOOD"], example["CHEMICALS"]} <= load for load in loads)


def test_the_custom_operator_hands_over_one_stop_and_runs_within_spr(run):
    example = run("custom_operator")
    routes = example["hand_over_a_stop"](None, [[1, 2, 3], [4]], np.random.default_rng(0))
    assert list(map(len, routes)) == [2, 2] and sorted(itertools.chain(*routes)) == [1, 2, 3, 4]
    assert example["front"].settings["workload"] == "stops"


def test_relinking_keeps_the_tours_of_the_travelling_salesman_whole(run):
    result = run("relinking_on_tsp")["result"]
    assert (np.sort(result.pop.get("X")) == np.arange(30)).all()


def test_the_new_problem_scores_feasible_plans_by_cost_and_vehicles(run):
    example = run("cost_against_vehicles")
    problem, result = example["problem"], example["result"]
    for row, objectives in zip(result.X, result.F, strict=True):
        plan = Evaluator(problem.routing.instance).evaluate(problem.decode(row))
        assert plan.feasible and (plan.cost, len(plan.routes)) == approx(objectives)


def arrival_times(instance, route):
    return np.cumsum(instance.distance(np.array([0, *route[:-1]]), np.array(route)))


def test_the_cumulative_cost_is_the_sum_of_the_arrival_times(run):
    example = run("cumulative")
    for plan in example["front"]:
        waits = [arrival_times(example["instance"], route).sum() for route in plan.routes]
        assert plan.cost == approx(sum(waits))


def test_lateness_is_the_time_past_each_promise_and_falls_along_the_front(run):
    example = run("lateness")
    for plan in example["front"]:
        arrivals = np.concatenate([arrival_times(example["instance"], route) for route in plan.routes])
        promised = example["promised"][np.concatenate(plan.routes)]
        assert plan.balance == approx(np.maximum(arrivals - promised, 0).sum(), abs=1e-6)
    assert example["front"][-1].balance < example["front"][0].balance / 2


def test_territories_are_small_enough_and_scored_by_their_scatter(run):
    example = run("compact_territories")
    for plan in example["front"]:
        territories = [example["instance"].coordinates[list(route)] for route in plan.routes]
        scatters = [np.linalg.norm(each - each.mean(axis=0), axis=1).sum() for each in territories]
        assert plan.balance == approx(sum(scatters))
        assert max(map(len, territories)) <= example["MOST_STOPS"]


def test_change_counts_the_legs_that_yesterday_lacked_and_starts_from_none(run):
    def legs_of(routes):
        return [{*leg} for route in routes for leg in itertools.pairwise([0, *route, 0])]

    example = run("change_from_yesterday")
    old = legs_of(example["yesterday"])
    for plan in example["front"]:
        assert plan.balance == sum(leg not in old for leg in legs_of(plan.routes))
    assert len(example["front"]) > 1 and example["front"][-1].balance == 0


def test_the_own_move_has_a_row_in_the_printed_table(run, capsys):
    row = run("own_move")["table"].set_index("part").loc["nearest_customers"]
    assert row["kind"] == "move" and row["calls"] > 0
    assert "nearest_customers" in capsys.readouterr().out
