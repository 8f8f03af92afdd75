import json
import math
import os
import subprocess

import numpy as np
import pytest

from benchmarks import instances, job, merging, peers, tables
from benchmarks.__main__ import main
from benchmarks.job import Job
from benchmarks.measure import measure
from benchmarks.methods import ABLATIONS, METHODS
from benchmarks.runner import Runner, usable_cores
from benchmarks.scoring import Result, references_of, run_scorer
from benchmarks.suites import PEERS
from spr import Instance, SprError
from spr.model.evaluator import Evaluator

pytestmark = pytest.mark.filterwarnings("ignore:X alone")

TINY = """NAME : tiny
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 2
NODE_COORD_SECTION
1 0 0
2 0 10
3 10 0
4 10 1
DEMAND_SECTION
1 0
2 1
3 1
4 1
DEPOT_SECTION
1
-1
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """One instance, with a reference whose areas can be worked out on paper."""
    for name in ("instances", "reference"):
        (tmp_path / name).mkdir()
    (tmp_path / "instances" / "tiny.vrp").write_text(TINY)
    best = {"best_known_cost": 100, "corner": [120, 10], "front": [[100, 8], [110, 2]]}
    (tmp_path / "reference" / "fronts.json").write_text(json.dumps({"tiny": best}))
    published = "instance,method,table,cost,balance\ntiny,SPR,2,102,8\ntiny,SPR,3,115,4\ntiny,MOEA,3,200,0\n"
    (tmp_path / "reference" / "published.csv").write_text(published)
    monkeypatch.setenv("SPR_DATA", str(tmp_path / "instances"))
    return tmp_path


def result(points, instance="tiny", seed=1):
    points = np.array(points, dtype=float).reshape(-1, 2)
    figures = {"seconds": 1.0, "peak_mb": 1.0}
    return Result(Job(instance, "spr", seed, 1, 1), "front.json", points, 0 * points[:, 0], figures)


def test_the_quick_suite_writes_tables_and_plots_and_resumes(tmp_path, capsys):
    main(["quick", "--out", str(tmp_path)])
    table = (tmp_path / "quick.md").read_text()
    assert all(f"| random-30 | {method} |" in table for method in PEERS)
    for name in ("fronts", "hypervolume"):
        assert (tmp_path / f"quick-{name}.png").read_bytes().startswith(b"\x89PNG")
    evaluator, files = Evaluator(instances.load("random-30")), sorted(tmp_path.rglob("*.json"))
    assert len(files) == len(PEERS)
    for file in files:
        for saved in json.loads(file.read_text())["plans"]:
            plan = evaluator.evaluate(saved["routes"])
            assert (plan.feasible, plan.cost, plan.balance) == (True, saved["cost"], saved["balance"])
    files.pop().unlink()
    before = [file.stat().st_mtime_ns for file in files]
    main(["quick", "--out", str(tmp_path)])
    assert "1 runs to make; 6 kept" in capsys.readouterr().err
    assert [file.stat().st_mtime_ns for file in files] == before


def test_a_change_to_the_solver_makes_its_results_stale_but_not_those_of_a_peer(tmp_path, monkeypatch):
    monkeypatch.setattr(job, "PACKAGE", tmp_path)
    monkeypatch.setattr(job, "_source_of", job._source_of.__wrapped__)
    jobs = [Job("random-30", method, 1, 1, 1) for method in ("spr", "pyvrp")]
    before = [each.path(tmp_path) for each in jobs]
    (tmp_path / "algorithm.py").write_text("tuned = True")
    assert [each.path(tmp_path) == old for each, old in zip(jobs, before, strict=True)] == [False, True]


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system pins no process")
def test_runs_side_by_side_get_a_core_each_and_methods_take_turns(tmp_path, monkeypatch):
    started, cores = [], {3, 5}

    class Recorded:
        returncode = 0

        def __init__(self, command, **_):
            started.append((json.loads(command[3])[1:3], set(cores)))

        def poll(self):
            return 0

    def pin(_, given):
        cores.clear()
        cores.update(given)

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(cores))
    monkeypatch.setattr(os, "sched_setaffinity", pin)
    monkeypatch.setattr("benchmarks.runner._read", str)
    Runner(tmp_path, jobs=2).run(["random-5"], ["spr", "pyvrp", "two-threads"], 1, [1, 2])
    turn = [("spr", {3}), ("pyvrp", {5}), ("two-threads", {3, 5})]
    assert started == [([method, seed], own) for seed in (1, 2) for method, own in turn]


def test_figures_follow_the_corner_and_the_papers_printed_precision(folder):
    runs = [result([(102.04, 8.01), (130, 1)]), result([(105, 8), (115.02, 3)], seed=2)]
    reference = references_of(runs)["tiny"]
    assert reference.gap(runs[0].points) == pytest.approx(2.04)
    assert reference.ratio(runs[0].points) == pytest.approx(17.96 * 1.99 / (20 * 2 + 10 * 6))
    assert [reference.matched(run.points) for run in runs] == [1, 0]
    assert "| 0.5 of 3 | 1 |" in tables.standings(runs)
    beside = tables.beside_the_paper(runs)
    assert "| tiny | 102.04 | 8.01 | 2.040% | 102.00 | 8.00 | 2.000% |" in beside
    assert "| tiny | 130.00 | 1.00 | 115.00 | 4.00 |" in beside


def test_without_a_reference_the_union_of_the_runs_is_the_best_known():
    runs = [result(points, "random-5") for points in ([(100, 10)], [(105, 1), (110, 5)], [])]
    reference = references_of(runs)["random-5"]
    assert [reference.ratio(run.points) for run in runs] == pytest.approx([25 / 205, 200 / 205, 0])
    assert [reference.gap(run.points) for run in runs] == pytest.approx([0, 5, math.inf])
    assert "| 1 of 3 |" in tables.standings(runs)


def test_an_outside_scorer_must_accept_each_front_and_agree(folder):
    def score(ratio, status):
        figures = {"plans": 2, "gap_percent": 0, "hypervolume_ratio": ratio, "published_matched": 2}
        (folder / "score.py").write_text(f"print({json.dumps(figures)!r}); raise SystemExit({status})")
        run_scorer(folder / "score.py", [result([(100, 8), (110, 2)])])

    score(1, 0)
    with pytest.raises(SprError, match="disagrees on hypervolume"):
        score(0.9, 0)
    with pytest.raises(SprError, match="refuses"):
        score(1, 1)


@pytest.mark.parametrize("solve", [peers.pyvrp_on_cost, peers.pyvrp_sweep, peers.ortools_sweep])
def test_a_peer_keeps_a_duration_limit_that_only_service_times_break(solve):
    places = [(0, 0), (10, 0), (10, 1), (10, -1)]
    instance = Instance.from_coordinates(places, 1, 3, service_times=5, max_duration=32)
    plans = [Evaluator(instance).evaluate(routes) for _, routes in solve(instance, 0.5, 1).plans]
    assert min(plan.cost for plan in plans if plan.feasible) == pytest.approx(11 + 3 * math.hypot(10, 1))


def test_each_ablation_lacks_one_part():
    def parts(method):
        algorithm = method.algorithm()
        switches = {"relinking": algorithm.relinking, "annealing": algorithm.ruin_and_recreate}
        present = {name for name, on in (switches | {"labels": "labels" not in method.problem}).items() if on}
        return present | set(map(type, algorithm.local_searches))

    whole = parts(METHODS["spr"])
    lacking = [whole - parts(method) for method in ABLATIONS.values()]
    assert list(map(len, lacking)) == [1] * len(whole)
    assert set().union(*lacking) == whole


def test_profiling_counts_both_compiled_and_other_time():
    figures = measure(Job("random-30", "profiled", 1, 0.2, 1))
    assert 0 < figures["outside_compiled"] < 1


def test_the_merge_cost_is_reported_for_each_instance(tmp_path):
    assert "| random-20 |" in merging.merge(Runner(tmp_path, instances=["random-20"], time=0.1), tmp_path)


def test_the_vroom_suite_holds_spr_beside_pyvroom_on_one_problem(tmp_path, capsys):
    pytest.importorskip("vroom")
    main(
        ["vroom", "--instances", "vroom-capacity-6", "--time", "0.5", "--seeds", "1", "--out", str(tmp_path)]
    )
    row = capsys.readouterr().out.strip().splitlines()[-1].split(" | ")
    ours, theirs = map(float, row[3].split(" / "))
    assert row[2] == "6 / 6" and ours == theirs > 0


def test_bad_options_are_refused_before_any_run(folder):
    for options, words in [
        (["--instances", "CMT99"], "holds no CMT99.vrp"),
        (["--jobs", str(len(usable_cores()) + 1)], "needs a core"),
        (["--scorer", str(folder / "absent.py")], "no such file"),
    ]:
        with pytest.raises(SprError, match=words):
            main(["quick", "--out", str(folder / "out"), *options])
    assert not list((folder / "out").iterdir())
