from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pymoo.algorithms.moo.nsga2 import NSGA2
from pytest import approx

from spr import SPR, VRPRB, Front, Instance, Vehicle
from spr.nsga2 import nsga2
from spr.operators import CloseShortestRoute, ImproveRoutes, RuinAndRecreate, ShortenLongestRoute
from spr.search.checkpoint import Checkpoint, save
from tests.cases import nearest_few, random_tour, seeds
from tests.fleets.cases import cost_by_vehicle, random_fleet_instance, random_fleet_problem
from tests.fleets.oracles import BruteForce
from tests.oracles import CLOSE, front_of, non_dominated, points_of, solved

with_and_without_a_day = pytest.mark.parametrize("day", [False, True], ids=["fleet", "day"])


def assert_agrees_with_the_evaluator(problem, batch):
    evaluator = problem.routing.evaluator()
    for packed, (cost, balance, violation, _) in zip(*batch, strict=True):
        plan = evaluator.evaluate(problem.routing.forms.routes(packed))
        assert plan.feasible == (violation == 0), plan.faults
        if plan.feasible:
            assert (cost, balance) == approx((plan.cost, plan.balance), abs=CLOSE)


@settings(max_examples=120)
@given(seed=seeds, customers=st.integers(1, 5))
def test_the_split_finds_the_best_of_all_cuts_and_assignments_of_a_short_tour(seed, customers):
    problem = random_fleet_problem(seed, customers, detours=True)
    tour = random_tour(seed, customers)
    assert non_dominated(points_of(problem.split(tour))) == approx(
        BruteForce(problem).splits(tour), abs=CLOSE
    )


@settings(max_examples=100)
@given(seed=seeds, customers=st.integers(1, 5))
def test_the_split_of_a_day_finds_the_best_of_all_cuts_and_assignments(seed, customers):
    problem = random_fleet_problem(seed, customers, day=True, detours=True)
    instance = problem.instance
    orders = dict.fromkeys(instance.shipment_of.get(stop, (stop,)) for stop in random_tour(seed, customers))
    tour = [stop for order in orders for stop in order]
    found, exact = non_dominated(points_of(problem.split(tour))), BruteForce(problem).splits(tour)
    assume(not any(driver.max_reloads for driver in instance.drivers))  # it tries one way to reload
    assert found == approx(exact, abs=CLOSE)


@settings(max_examples=60)
@given(seed=seeds, customers=st.integers(2, 40))
def test_any_tour_decodes_to_a_plan_that_keeps_each_shipment_together(seed, customers):
    problem = random_fleet_problem(seed, customers, day=True)
    routes = problem.decode(np.random.default_rng(seed).permutation(customers + 1))
    for pair in problem.instance.shipments:
        parts = [tuple(stop for stop in route if stop in pair) for route in routes]
        assert list(filter(None, parts)) in ([pair], [])


@with_and_without_a_day
@settings(max_examples=100)
@given(seed=seeds, customers=st.integers(1, 40))
def test_the_split_and_each_operator_score_their_plans_as_the_plain_evaluator_does(day, seed, customers):
    problem, generator = random_fleet_problem(seed, customers, day), np.random.default_rng(seed)
    batch = problem.routing.split_packed(random_tour(seed, customers).astype(np.int32)).take(slice(3))
    assert_agrees_with_the_evaluator(problem, batch)
    for operator in (
        RuinAndRecreate(steps=100),
        ImproveRoutes(between_routes=True),
        CloseShortestRoute(),
        ShortenLongestRoute(),
        ShortenLongestRoute(by_balance=True),
    ):
        batch = operator.improve(problem, batch, generator)
        assert_agrees_with_the_evaluator(problem, batch)


@with_and_without_a_day
@pytest.mark.parametrize("seed", range(60))
def test_spr_finds_the_exact_front_of_a_fleet(day, seed):
    sizes = (4, 4, 3) if day else (6, 5, 4, 5, 3, 4)
    problem = random_fleet_problem(seed, sizes[seed % len(sizes)], day)
    exact, (result, _) = BruteForce(problem).front(), solved(problem, SPR(effort=0.3))
    if len(exact):
        assert non_dominated(points_of(Front.from_result(result))) == approx(exact, abs=CLOSE)
    else:
        assert result.X is None


ALGORITHMS = {
    "spr": lambda: (SPR(effort=0.01), None),
    "two threads": lambda: (SPR(effort=0.005, workers=2), None),
    "own move": lambda: (SPR(effort=0.01, moves=[nearest_few]), None),
    "paper": lambda: (SPR.paper(partners=1, restarts=1), ("n_gen", 4)),
    "nsga2": lambda: (nsga2(pop_size=6, n_offsprings=4), ("n_gen", 3)),
    "bare nsga2": lambda: (NSGA2(pop_size=6), ("n_gen", 3)),
}


@with_and_without_a_day
@pytest.mark.parametrize("make", ALGORITHMS.values(), ids=ALGORITHMS)
@settings(max_examples=15)
@given(seed=seeds, customers=st.integers(1, 30))
def test_every_plan_of_a_run_is_feasible_and_rightly_scored(day, make, seed, customers):
    problem = random_fleet_problem(seed, customers, day)
    result, warned = solved(problem, *make(), seed=seed)
    if result.X is None:
        return
    evaluator = problem.routing.evaluator()
    for individual in result.opt:
        plan = evaluator.evaluate(problem.routes_of(individual))
        assert plan.feasible, plan.faults
        if not (problem.instance.serve_most and plan.unserved):
            assert tuple(individual.F) == approx((plan.cost, plan.balance), abs=CLOSE)
    if not warned:
        assert problem.evaluate(result.X, return_values_of=["F"]) == approx(result.F, abs=CLOSE)


@settings(max_examples=25)
@given(seed=seeds, customers=st.integers(12, 40))
def test_a_feasible_plan_gives_a_feasible_row_that_serves_no_less(seed, customers):
    problem = random_fleet_problem(seed, customers, detours=True)
    result, _ = solved(problem, SPR(effort=0.005))
    if result.X is None or problem.instance.use_all_vehicles:
        return
    before = problem.routing.scored([problem.routes_of(result.opt[0])])
    after = problem.routing.scored([problem.decode(problem.encode(problem.routes_of(result.opt[0])))])
    assert after.violations[0] == 0 and after.shortfalls[0] <= before.shortfalls[0]


@with_and_without_a_day
@settings(max_examples=10)
@given(seed=seeds, customers=st.integers(2, 25))
def test_a_fleets_run_resumes_to_the_front_of_an_unbroken_one(tmp_path_factory, day, seed, customers):
    path, problem = tmp_path_factory.mktemp("run") / "run.npz", random_fleet_problem(seed, customers, day)
    unbroken, resumed = (SPR(effort=0.02).setup(problem, seed=seed) for _ in range(2))
    for _ in range(5):
        unbroken.next()
    save(unbroken, path)
    Checkpoint(path).restore(resumed)
    for algorithm in (unbroken, resumed):
        while algorithm.has_next():
            algorithm.next()
    assert resumed.parts.findings.best.plans.tolist() == unbroken.parts.findings.best.plans.tolist()


def test_a_worker_process_finds_the_fleets_front_that_a_thread_does():
    problem = random_fleet_problem(3, 25, cost=cost_by_vehicle)
    assert len(problem.instance.fleet) > 1
    with ThreadPoolExecutor(1) as threads, ProcessPoolExecutor(1, get_context("spawn")) as processes:
        here, there = (front_of(problem, SPR(effort=0.02, executor=pool)) for pool in (threads, processes))
    assert list(here) == list(there)


def test_44_stops_go_20_10_and_14_to_a_full_timer_a_half_timer_and_one_who_carries_6():
    fleet = [Vehicle("full"), Vehicle("half", share=0.5), Vehicle("ahead", carried=6)]
    points = np.random.default_rng(1).uniform(0, 100, (45, 2))
    problem = VRPRB(Instance.from_coordinates(points, fleet=fleet), workload="stops")
    fairest = front_of(problem, SPR(effort=0.05))[-1]
    assert (fairest.vehicles, fairest.workloads, fairest.balance) == ((0, 1, 2), (20, 10, 14), 0)


def test_a_plan_is_a_start_for_its_own_fleet():
    fleet = [Vehicle("dear", fixed_cost=500), Vehicle("far", start=(90, 90)), Vehicle("near")]
    points = np.random.default_rng(2).uniform(0, 100, (60, 2))
    problem = VRPRB(Instance.from_coordinates(points, 1, 30, fleet=fleet))
    good = front_of(problem, SPR(effort=0.05))[0]
    assert good.vehicles == (1, 2)
    assert front_of(problem, SPR(start=good), ("n_gen", 1))[0].cost <= good.cost + CLOSE


def test_gathering_orders_and_taking_out_detours_end_for_a_vehicle_whose_distance_is_free():
    instance = random_fleet_instance(1754, 21, day=True)
    assert not instance.detours and min(driver.cost_per_length for driver in instance.drivers) == 0
    problem, generator = VRPRB(instance), np.random.default_rng(0)
    rows = np.array([generator.permutation(22) for _ in range(8)], dtype=np.int32)
    assert_agrees_with_the_evaluator(problem, problem.routing.decode_packed(rows))
