"""What keeps a run within its time."""

import gc
import itertools
import math
import signal
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import SPR, VRPRB, Front
from spr.cli import run
from spr.kernel.packing import pack
from spr.model.bulk import feasible_totals, has_base_rules_only
from spr.model.evaluator import Evaluator
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule
from spr.problems.encoding import encode
from spr.search.checking_time import CheckingTime, stops_in_distinct_routes
from tests.cases import random_instance, random_tour, seeds, town
from tests.report.samples import run_spr

SAMPLE = Path(__file__).parents[2] / "examples/sample.vrp"


def random_routes(seed, customers):
    cuts = np.random.default_rng(seed).integers(customers, size=customers // 3)
    return [
        tuple(route.tolist()) for route in np.split(random_tour(seed, customers), np.sort(cuts)) if len(route)
    ]


@settings(max_examples=100)
@given(seeds, st.integers(1, 30))
def test_routes_driven_together_have_the_figures_and_the_faults_of_their_schedules(seed, customers):
    instance = random_instance(seed, customers).replace(time_windows=None)
    assert has_base_rules_only(instance)
    routes = random_routes(seed, customers)
    driven = [schedule(instance, route) for route in routes]
    feasible = [each for each in driven if not schedule_faults(instance, each)]
    expected = [(each.route, each.distance, each.duration, each.stops, each.load) for each in feasible]
    assert list(feasible_totals(instance, routes)) == expected


@given(st.lists(st.integers(0, 5), min_size=1, max_size=6))
def test_a_route_that_several_plans_share_is_counted_once(plan_seeds):
    plans = [random_routes(seed, 8) for seed in plan_seeds]
    distinct = set(itertools.chain(*plans))
    assert stops_in_distinct_routes(np.array([pack(plan) for plan in plans])) == sum(map(len, distinct))


def test_a_pause_to_collect_garbage_cannot_pass_for_the_time_of_a_check(monkeypatch):
    algorithm = SPR().setup(VRPRB(town(20)), seed=1)
    algorithm.next()
    could_pause = []
    monkeypatch.setattr(Evaluator, "evaluate", lambda *_: could_pause.append(gc.isenabled()))
    CheckingTime(algorithm.problem.routing, algorithm.parts.findings).update(elapsed=1.0, left=1.0)
    assert set(could_pause) == {False}
    assert gc.isenabled()


@pytest.mark.filterwarnings("ignore:X alone")
def test_a_front_that_is_slow_to_check_ends_the_search_that_much_earlier(monkeypatch):
    monkeypatch.setattr(CheckingTime, "seconds", 300.0)
    algorithm = SPR().setup(VRPRB(town(20)), termination=("time", 1000), seed=1)
    algorithm.next()
    algorithm.start_time -= 650
    algorithm.next()
    assert algorithm.has_next()
    algorithm.start_time -= 100  # checking would now end 5% past the limit
    algorithm.next()
    assert not algorithm.has_next()


def test_past_the_deadline_a_local_search_leaves_the_plans_of_a_large_instance_alone():
    problem = VRPRB(town(300))
    parts = SPR().setup(problem, seed=1).parts
    batch = problem.routing.split_packed(random_tour(1, 300).astype(np.int32))
    improved, _ = parts.searches[0].improve_splits(batch, math.inf)
    assert (improved.costs < batch.costs).all()
    parts.budget.deadline = 0
    unchanged, _ = parts.searches[0].improve_splits(batch, math.inf)
    assert np.array_equal(unchanged.plans, batch.plans)


def test_the_search_for_a_row_stops_when_it_is_told():
    routing = VRPRB(town(30)).routing
    plan, score = (each[0] for each in routing.split_packed(random_tour(1, 30).astype(np.int32)))
    answers = [False, True, True]
    encoding = encode(routing, plan, score / 2, may_go_on=answers.pop)  # no split is that good
    assert not encoding.faithful and not answers


@pytest.mark.parametrize("signals", [1, 2])
def test_only_a_second_signal_cuts_slow_checking_short(signals, tmp_path, capsys, monkeypatch):
    command = ["solve", SAMPLE, "--effort", 0.02, "--seed", 1, "--workers", 1, "--out"]
    run_spr(capsys, *command, tmp_path / "whole.json")
    whole = Front.load(tmp_path / "whole.json")
    checked = []

    def routes_of(problem, individual, original=VRPRB.routes_of):
        checked.append(individual)
        if len(checked) == 3:
            monkeypatch.setattr(run, "PATIENCE_SECONDS", -math.inf)
            for _ in range(signals):
                signal.raise_signal(signal.SIGINT)
        return original(problem, individual)

    monkeypatch.setattr(VRPRB, "routes_of", routes_of)
    status, _, err = run_spr(capsys, *command, tmp_path / "stopped.json")
    kept = Front.load(tmp_path / "stopped.json")
    assert status == 128 + signal.SIGINT and (kept[0], kept[-1]) == (whole[0], whole[-1])
    assert len(kept) == (len(whole) if signals == 1 else 3) and len(whole) > 3
    assert ("Stop it again" if signals == 1 else "only 3 of") in err
