"""The published solutions of the rich benchmark families, and PyVRP's reading of ours."""

import re

import pytest
import pyvrp
import vrplib

from spr import Front, read_instance
from spr.io.exports import write_plan
from spr.io.plans import read_plans
from spr.model.evaluator import Evaluator
from tests.report.samples import run_spr

# Our rounding, what the .sol states of our cost, PyVRP's rounding, and what PyVRP makes of our cost
FAMILIES = {
    "mixed": ("none", 0.01, "exact", 1000),
    "depots": ("none", 1000, "exact", 1000),
    "sites": ("none", 1000, "exact", 1000),
    "prizes": ("truncate1", 10, "dimacs", 10),
    "backhauls": ("nearest", 1, "round", 1),
}


def solutions_of(family, data):
    solutions = sorted((data / "rich" / family).glob("*.sol"))
    assert solutions
    return solutions


@pytest.mark.parametrize("family", FAMILIES)
def test_check_gives_each_published_solution_its_cost(family, data, capsys):
    rounding, scale, _, _ = FAMILIES[family]
    for solution in solutions_of(family, data):
        status, out, _ = run_spr(capsys, "check", solution.with_suffix(".vrp"), solution, "--round", rounding)
        assert status == 0, out
        cost = float(re.search(r"is feasible: \w+ ([\d,.]+),", out)[1].replace(",", ""))
        assert cost * scale == pytest.approx(vrplib.read_solution(solution)["cost"], rel=1e-5)
        assert ("The file states" in out) == (scale != 1)


@pytest.mark.parametrize(("family", "rounding"), [("prizes", "truncate1"), ("backhauls", "nearest")])
def test_a_cost_on_rounded_distances_is_explained(family, rounding, data, capsys):
    solution = solutions_of(family, data)[0]
    _, out, _ = run_spr(capsys, "check", solution.with_suffix(".vrp"), solution)
    assert f"on such distances, give --round {rounding}." in out and "is stated as" not in out


@pytest.mark.parametrize("family", FAMILIES)
def test_pyvrp_accepts_the_solution_that_we_write_at_the_same_cost(family, data, tmp_path):
    rounding, _, their_rounding, their_scale = FAMILIES[family]
    solution = solutions_of(family, data)[0]
    instance = read_instance(solution.with_suffix(".vrp"), rounding=rounding)
    plan = Evaluator(instance).evaluate(read_plans(solution, instance)[0])
    write_plan(Front([plan], instance), tmp_path / "ours.sol")
    problem = pyvrp.read(solution.with_suffix(".vrp"), their_rounding)
    theirs = pyvrp.read_solution(tmp_path / "ours.sol", problem)
    assert theirs.is_feasible()
    their_cost = pyvrp.CostEvaluator([0] * problem.num_load_dimensions, 0, 0).cost(theirs)
    stated = vrplib.read_solution(tmp_path / "ours.sol")["cost"]
    assert their_cost / their_scale == pytest.approx(stated, rel=1e-5)
