"""VROOM's output format for any input, through the command line."""

import json
from pathlib import Path

import pytest

from benchmarks import vroom_problems
from spr import Front, Instance, SprError
from spr.io.exports import write_plan
from spr.io.plans import read_plans, read_start
from spr.io.plans.given import Given
from spr.io.plans.vehicles import in_fleet_order
from spr.model.evaluator import Evaluator
from tests.front.test_day_front_file import day_front
from tests.io.vroom.problems import SMALL, judged_by_pyvroom, read, saved, small, written
from tests.report.fleet_samples import random_front, yard_front
from tests.report.samples import run_spr


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_fleet_in_minutes_gives_whole_seconds_and_its_names_as_descriptions(tmp_path):
    front = yard_front()
    solution = written(front.instance, front[0], tmp_path)
    ann, bo = solution["routes"]
    assert (ann["vehicle"], ann["description"], ann["cost"], ann["delivery"]) == (1, "Ann", 100, [70, 3])
    assert [(step["type"], step["arrival"], step["load"]) for step in ann["steps"]] == [
        ("start", 480 * 60, [70, 3]),
        ("job", 510 * 60, [10, 1]),
        ("job", 555 * 60, [25, 0]),
        ("end", 590 * 60, [25, 0]),
    ]
    assert bo["steps"][0]["location"] == [-20, 0]  # he has no start, so it is his first stop
    assert solution["unassigned"] == [{"type": "job", "id": 4, "description": "Lab", "location": [0, -10]}]


def test_latitudes_come_second_and_kilometres_become_metres(tmp_path):
    instance = Instance.from_coordinates([(0, 10), (1, 10)], geographic=True)
    (route,) = written(instance, Evaluator(instance).evaluate([[1]]), tmp_path)["routes"]
    assert route["steps"][1]["location"] == [10, 1]
    assert route["distance"] == route["cost"] == 2 * 111_195


@pytest.mark.parametrize("make", [random_front, day_front])
@pytest.mark.parametrize("seed", range(12))
def test_any_plan_adds_up_and_comes_back(make, seed, tmp_path):
    front = make(seed)
    plan = front[0]
    solution = written(front.instance, plan, tmp_path)
    for route in solution["routes"]:
        spent = sum(route[key] for key in ("duration", "setup", "service", "waiting_time"))
        assert route["steps"][-1]["arrival"] - route["steps"][0]["arrival"] == spent
    given = Given(list(map(list, plan.visits)), vehicles=plan.vehicles if front.instance.fleet else None)
    assert read_plans("solution.json", front.instance) == [in_fleet_order(given, front.instance, "")]


def test_a_solution_finds_its_stops_by_name_after_the_list_has_changed(tmp_path):
    points = [(0, 0), (1, 0), (2, 0), (3, 0)]
    before = Instance.from_coordinates(points, names=["Depot", "A", "B", "C"])
    written(before, Evaluator(before).evaluate([[1, 2], [3]]), tmp_path)
    after = before.replace(names=["Depot", "C", "New", "A"])
    with pytest.warns(UserWarning, match="passes over 1 stop.*'B'"):
        assert read_start("solution.json", after) == [[3], [1]]
    with pytest.raises(SprError, match=r"routes\[0\].steps\[2\] \(id 2\): the instance has no stop 'B'"):
        read_plans("solution.json", after)


def test_check_finds_a_wrong_cost_and_a_broken_rule_in_a_solution(tmp_path, capsys):
    instance = read(SMALL, tmp_path)
    solution = written(instance, Evaluator(instance).evaluate([[1, 2], [3, 4]]), tmp_path)
    assert run_spr(capsys, "check", "problem.json", "solution.json")[0] == 0
    saved(small({"summary.cost": 3601}, solution), tmp_path / "dear.json")
    status, output, _ = run_spr(capsys, "check", "problem.json", "dear.json")
    assert status == 1 and "stated as 3601, but is 3600" in output
    saved(small({"vehicles.0.capacity": [8]}), tmp_path / "problem.json")
    assert run_spr(capsys, "check", "problem.json", "solution.json", "--out", "marked.json")[0] == 1
    violations = json.loads(Path("marked.json").read_text())["summary"]["violations"]
    assert [each["cause"] for each in violations] == ["load"]


def test_a_solution_does_not_take_the_place_of_a_saved_front():
    front = yard_front()
    front.save("yesterday.json")
    with pytest.raises(SprError, match="it is a saved front"):
        write_plan(front, "yesterday.json")
    assert Front.load("yesterday.json").plans == front.plans


def test_solve_and_pick_give_a_solution_that_pyvroom_accepts_at_the_same_cost(tmp_path, capsys):
    problem = vroom_problems.problem("all", 30)
    saved(problem, tmp_path / "problem.json")
    assert run_spr(capsys, "solve", "problem.json", "--effort", "0.05", "--seed", "1")[0] == 0
    assert run_spr(capsys, "check", "problem.json", "front.json")[0] == 0
    assert run_spr(capsys, "pick", "front.json", "--out", "problem.json")[0] != 0
    Path("problem.json").unlink()
    assert run_spr(capsys, "pick", "front.json", "--max-extra-cost", "2%", "--out", "solution.json")[0] == 0
    ours = json.loads(Path("solution.json").read_text())
    theirs = judged_by_pyvroom(problem, ours, tmp_path)["summary"]
    assert theirs["violations"] == [] and theirs["unassigned"] == ours["summary"]["unassigned"] == 0
    assert theirs["cost"] == pytest.approx(ours["summary"]["cost"], abs=2)


def test_solve_starts_from_the_steps_and_a_start_overrules_them(tmp_path, capsys):
    steps = [{"type": "job", "id": 42}, {"type": "job", "id": 41}]
    instance = read(small({"vehicles.1.steps": steps}), tmp_path)
    assert run_spr(capsys, "solve", "problem.json", "--effort", "0.02")[0] == 0
    assert Front.load("front.json").start.routes == ((2, 1),)
    written(instance, Evaluator(instance).evaluate([[1], [3, 4]]), tmp_path)
    assert run_spr(capsys, "solve", "problem.json", "--effort", "0.02", "--start", "solution.json")[0] == 0
    assert Front.load("front.json").start.routes == ((1,), (3, 4))
