import numpy as np
import pytest

from benchmarks import vroom_problems
from spr.front.objectives import Objectives
from spr.io.plans.audit import audit
from spr.io.plans.reading import read_given
from spr.io.vroom.solution import solution_of
from spr.model.evaluator import Evaluator
from tests.io.vroom.problems import (
    assert_times_keep_to,
    dealt,
    judged_by_pyvroom,
    read,
    saved,
    solved_by_pyvroom,
    written,
)

TIMES = ("arrival", "waiting_time", "duration", "distance")


def some_problem(seed, tasks=24):
    """The first few have every rule, and the others some by chance."""
    random = np.random.default_rng(seed)
    rules = [rule for rule in (*vroom_problems.RULES, "short") if random.random() < 0.6]
    return vroom_problems.with_rules(vroom_problems.RULES if seed < 4 else rules, tasks, seed)


def with_whole_seconds(problem):
    vehicles = [
        each | {"speed_factor": 0.5} if "speed_factor" in each else each for each in problem["vehicles"]
    ]
    return problem | {"vehicles": vehicles}


def keys_in(value):
    if isinstance(value, dict):
        return set(value).union(*map(keys_in, value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def test_the_generated_problems_use_every_key_that_is_not_deprecated():
    assert keys_in(list(map(some_problem, range(12)))) >= {
        *(
            "jobs",
            "shipments",
            "vehicles",
            "matrices",
            "durations",
            "distances",
            "costs",
            "id",
            "description",
        ),
        *("location", "location_index", "setup", "service", "setup_per_type", "service_per_type", "delivery"),
        *("pickup", "amount", "skills", "priority", "time_windows", "profile", "start", "start_index", "end"),
        *("end_index", "capacity", "type", "time_window", "breaks", "speed_factor", "max_tasks", "max_load"),
        *("max_travel_time", "max_distance", "fixed", "per_hour", "per_task_hour", "per_km"),
    }


@pytest.mark.parametrize("seed", range(12))
def test_pyvroom_accepts_our_solution_and_gives_it_the_same_figures(seed, tmp_path):
    problem = with_whole_seconds(some_problem(seed))
    instance = read(problem, tmp_path)
    plan = dealt(instance, seed)
    ours = written(instance, plan, tmp_path)
    assert_times_keep_to(problem, ours)
    theirs = judged_by_pyvroom(problem, ours, tmp_path)
    assert theirs["summary"]["violations"] == [] and len(ours["routes"]) > 1
    for key in ours["summary"].keys() - {"cost", "waiting_time", "computing_times"}:
        assert ours["summary"][key] == theirs["summary"][key], key
    has_windows = instance.source[
        "has_windows"
    ]  # without any, its two modes round a route's cost differently
    assert ours["summary"]["cost"] == pytest.approx(theirs["summary"]["cost"], abs=0 if has_windows else 4)
    assert plan.cost == pytest.approx(theirs["summary"]["cost"], abs=2 * len(plan.routes))


@pytest.mark.parametrize("seed", range(12))
def test_we_accept_the_solution_of_pyvroom_and_write_it_as_pyvroom_does(seed, tmp_path):
    problem = some_problem(seed, tasks=40)
    theirs = solved_by_pyvroom(problem, tmp_path)
    instance = read(problem, tmp_path, detours=True)
    given = read_given(saved(theirs, tmp_path / "theirs.json"), instance)
    (finding,) = audit(given, instance, Objectives(), Objectives())
    assert finding.plan.faults == () and finding.misreports == []
    ours = written(instance, finding.plan, tmp_path)
    assert ours.keys() == theirs.keys() and ours["summary"].keys() == theirs["summary"].keys()
    assert sorted(map(sorted_items, ours["unassigned"])) == sorted(map(sorted_items, theirs["unassigned"]))
    for our_route, their_route in zip(ours["routes"], theirs["routes"], strict=True):
        if not problem["vehicles"][0].get("breaks"):
            assert our_route == their_route
        else:  # a break may have another place among the same tasks
            assert our_route["cost"] == pytest.approx(their_route["cost"], abs=2)
            assert sorted(map(untimed, our_route["steps"])) == sorted(map(untimed, their_route["steps"]))


def sorted_items(record):
    return sorted(record.items())


def untimed(step):
    moved = (*TIMES, "load") if step["type"] == "break" else TIMES
    return str(sorted((key, value) for key, value in step.items() if key not in moved))


@pytest.mark.parametrize("seed", range(2))
def test_we_find_a_fault_in_a_changed_route_exactly_where_pyvroom_does(seed, tmp_path):
    rules = [rule for rule in vroom_problems.RULES if rule != "breaks"]
    problem = vroom_problems.with_rules(rules, 16, seed)
    instance = read(problem, tmp_path, detours=True)
    start = dealt(instance, seed)
    random = np.random.default_rng(seed)
    verdicts = set()
    for _ in range(25):
        routes = list(map(list, start.routes))
        source, target = (routes[index] for index in random.integers(len(routes), size=2))
        customer = source.pop(random.integers(len(source)))
        target.insert(random.integers(len(target) + 1), customer)
        plan = Evaluator(instance).evaluate(routes, start.vehicles)
        theirs = judged_by_pyvroom(problem, solution_of(instance, plan), tmp_path)
        assert plan.feasible == (not theirs["summary"]["violations"])
        verdicts.add(plan.feasible)
    assert verdicts == {True, False}
