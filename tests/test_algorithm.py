"""SPR as a pymoo algorithm."""

import copy
import pickle
import warnings

import numpy as np
import pytest
from pymoo.core.termination import TerminateIfAll, TerminateIfAny
from pymoo.operators.crossover.nox import NoCrossover
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.mutation.nom import NoMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.termination import get_termination
from pymoo.termination.collection import TerminationCollection
from pymoo.termination.default import DefaultMultiObjectiveTermination
from pymoo.termination.ftol import MultiObjectiveSpaceTermination
from pymoo.termination.robust import RobustTermination
from pytest import approx

from spr import SPR, VRPRB, Front, SprError, read_instance
from spr.operators import ImproveRoutes, RandomSampling, RouteMutation, RuinAndRecreate
from spr.search import base
from tests.cases import town
from tests.oracles import assert_sound, front_of, non_dominated, points_of, routes_in, solved

both_methods = pytest.mark.parametrize(
    "make", [lambda **more: SPR(effort=0.03, **more), SPR.paper], ids=["default", "paper"]
)


@pytest.fixture(scope="module")
def problem():
    return VRPRB(town(15))


def finished(algorithm):
    while algorithm.has_next():
        algorithm.next()
    return routes_in(algorithm.front())


@both_methods
def test_one_seed_gives_one_front(make, problem):
    first = front_of(problem, make(), seed=5)
    front_of(problem, make(), seed=6)  # must leave no trace in the problem
    assert routes_in(front_of(problem, make(), seed=5)) == routes_in(first)


def test_another_seed_gives_another_front():
    one, other = (front_of(VRPRB(town(40)), SPR(effort=0.01), seed=seed) for seed in (0, 1))
    assert routes_in(one) != routes_in(other)


def test_a_run_without_a_seed_records_one_that_repeats_it(problem):
    first = front_of(problem, SPR(effort=0.03), seed=None)
    assert routes_in(front_of(problem, SPR(effort=0.03), seed=first.settings["seed"])) == routes_in(first)


@pytest.mark.parametrize("workers", [2, 3])
def test_the_same_seed_work_and_workers_give_the_same_front(workers):
    problem = VRPRB(town(40))
    (first, warned), (second, _) = (solved(problem, SPR(effort=0.02, workers=workers)) for _ in range(2))
    assert_sound(problem, first, warned)
    assert np.array_equal(first.F, second.F) and np.array_equal(first.X, second.X)


@both_methods
def test_a_run_stops_after_its_generations(make, problem):
    seen = []
    solved(problem, make(), ("n_gen", 3), callback=lambda algorithm: seen.append(algorithm.n_gen))
    assert seen == [1, 2, 3]


@both_methods
def test_a_run_stops_in_the_generation_that_reaches_its_evaluations(make, problem):
    seen = []
    solved(problem, make(), ("n_eval", 30), callback=lambda run: seen.append(run.evaluator.n_eval))
    assert seen[-2] < 30 <= seen[-1]


TERMINATIONS = {
    "seconds": ("time", 0.2),
    "no time to speak of": ("time", 1e-6),
    "any": TerminateIfAny(get_termination("n_gen", 2), get_termination("time", "01:00:00")),
    "all": TerminateIfAll(get_termination("n_gen", 2), get_termination("n_eval", 2)),
    "collection": TerminationCollection(get_termination("n_gen", 2), get_termination("n_eval", 10**9)),
    "tolerance": RobustTermination(MultiObjectiveSpaceTermination(tol=0.05), period=2),
    "pymoo's default": DefaultMultiObjectiveTermination(n_max_gen=3),
}


@both_methods
@pytest.mark.parametrize("termination", TERMINATIONS.values(), ids=TERMINATIONS)
def test_any_termination_ends_with_a_sound_front(make, termination, problem):
    assert_sound(problem, *solved(problem, make(), termination))


def test_a_callback_can_end_the_run(problem):
    seen = []

    def stop(algorithm):
        seen.append(algorithm.opt.get("F"))
        algorithm.termination.terminate()

    assert_sound(problem, *solved(problem, SPR(), callback=stop))
    assert len(seen) <= 2 and seen[0].shape[1] == 2


@both_methods
def test_watching_a_run_does_not_change_its_front(make, problem):
    watched, _ = solved(
        problem, make(), callback=lambda run: run.opt.get("X"), save_history=True, verbose=True
    )
    assert np.array_equal(watched.F, solved(problem, make())[0].F)


@both_methods
def test_verbose_prints_a_line_for_each_generation(make, problem, capsys):
    result, _ = solved(problem, make(), ("n_gen", 3), verbose=True)
    rows = [line.split("|") for line in capsys.readouterr().out.splitlines() if "|" in line]
    assert [cell.strip() for cell in rows[0][2:]] == ["plans", "best cost", "best balance"]
    assert len(rows) == 4 and float(rows[-1][3]) == approx(result.F[0, 0])


@both_methods
def test_the_history_holds_each_generations_own_front(make):
    result, _ = solved(VRPRB(town(40)), make(), ("n_gen", 4), save_history=True)
    ends = np.array([entry.opt.get("F").min(axis=0) for entry in result.history])
    assert len(ends) == 4 and (np.diff(ends, axis=0) <= 1e-9).all() and (ends[-1] < ends[0]).any()


@both_methods
def test_ask_and_tell_give_the_front_of_minimize(make, problem):
    algorithm = make().setup(problem, seed=1)
    while algorithm.has_next():
        asked = algorithm.ask()
        algorithm.evaluator.eval(problem, asked)
        algorithm.tell(infills=asked)
    assert approx(solved(problem, make())[0].F) == algorithm.result().F


@both_methods
@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda run: pickle.loads(pickle.dumps(run))])
def test_a_copy_made_in_mid_run_ends_as_the_original_does(make, duplicate, problem):
    original = make(workers=2).setup(problem, seed=1)
    original.next(), original.next()
    twin = duplicate(original)
    assert finished(original) == finished(twin)


@both_methods
@pytest.mark.parametrize("first", [("time", 0.05), ("n_gen", 2), None], ids=str)
def test_a_finished_run_goes_on_under_a_new_termination_as_pymoo_describes(make, first, problem):
    result, _ = solved(problem, make(), first)
    algorithm = pickle.loads(pickle.dumps(result.algorithm))
    last = algorithm.n_gen + 5
    algorithm.termination = get_termination("n_gen", last)
    seen = []
    algorithm.callback = lambda run: seen.append(run.n_gen)
    further = minimize(problem, algorithm, copy_algorithm=False)
    assert seen == list(range(last - 5, last + 1))
    assert (further.F.min(axis=0) <= result.F.min(axis=0) + 1e-9).all()


def test_an_individual_of_the_result_can_be_copied_with_its_plan(problem):
    original = solved(problem, SPR(effort=0.02))[0].opt[-1]
    twin = original.copy()
    assert problem.routes_of(twin) == problem.routes_of(original)
    assert np.array_equal(twin.X, original.X) and np.array_equal(twin.F, original.F)


def test_a_pickled_result_keeps_its_front(problem):
    result, _ = solved(problem, SPR(effort=0.03))
    loaded = pickle.loads(pickle.dumps(result))
    assert routes_in(Front.from_result(loaded)) == routes_in(Front.from_result(result))


@pytest.mark.parametrize("size", [2, 7, 200])
def test_the_result_is_a_front_of_at_most_front_size_plans_with_both_ends(size):
    problem, ends = VRPRB(town(40), balance="std"), []
    algorithm = SPR(effort=0.05, front_size=size, pop_size=2)
    result, _ = solved(
        problem, algorithm, callback=lambda run: ends.append(run.parts.findings.archive.points[[0, -1]])
    )
    assert min(size, 8) <= len(result.F) <= size and len(non_dominated(result.F)) == len(result.F)
    assert (result.F.min(axis=0) <= ends[-1].min(axis=0) + 1e-9).all()


@pytest.mark.parametrize("number", range(1, 15))
def test_evaluating_x_gives_f_on_the_benchmark_of_the_paper(number, data):
    problem = VRPRB(read_instance(data / f"cmt/CMT{number}.vrp"))
    result, warned = solved(problem, SPR(effort=0.01, front_size=30))
    assert not warned and problem.evaluate(result.X) == approx(result.F)


def test_plans_that_x_cannot_reproduce_travel_with_the_result_under_one_warning(monkeypatch):
    monkeypatch.setattr(base, "ENCODING_SECONDS", 0.0)
    monkeypatch.setattr(base, "ENCODING_SHARE", 0.0)
    problem = VRPRB(town(40))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = minimize(problem, SPR(effort=0.02), seed=1)
    assert ["X alone does not reproduce" in str(each.message) for each in caught] == [True]
    assert problem.evaluate(result.X) != approx(result.F)
    assert points_of(Front.from_result(result)) == approx(result.F)


@pytest.mark.parametrize("seconds", [0.2, 10, 300, 3600])
def test_finding_x_gets_under_half_a_second_past_any_time_limit(seconds, problem, monkeypatch):
    deadlines = []
    monkeypatch.setattr(base, "with_rows", lambda _, shown, ticks, end: deadlines.append(end) or shown)
    algorithm = SPR().setup(problem, termination=("time", seconds), seed=1)
    algorithm.next()
    algorithm.start_time -= seconds
    algorithm.finalize()
    assert deadlines[-1] - algorithm.start_time - seconds < 0.5


def test_a_function_is_a_local_search_whose_plans_reach_the_front(problem):
    best = front_of(problem, SPR(effort=0.1))[0]
    plain = {"ruin_and_recreate": False, "relinking": None}

    def oracle(problem, routes, random_state):
        return best.routes

    assert front_of(problem, SPR(local_searches=[], **plain))[0].cost > best.cost + 1
    assert front_of(problem, SPR(local_searches=[oracle], **plain))[0].cost == approx(best.cost)


def all_in_one_route(problem, routes, random_state):
    return [[customer for route in routes for customer in route]]


PARTS = {
    "pymoo's operators": {
        "sampling": PermutationRandomSampling(),
        "local_searches": [InversionMutation()],
        "relinking": OrderCrossover(),
    },
    "rows to start from": {"sampling": np.arange(16)[None]},
    "two samplings": {"sampling": [RandomSampling(), PermutationRandomSampling()], "tours_per_restart": 1},
    "an infeasible operator beside ours": {"local_searches": [all_in_one_route, ImproveRoutes()]},
    "probabilities": {
        "local_searches": [RouteMutation(all_in_one_route, prob=0.5), RuinAndRecreate(prob=0.1)]
    },
    "pymoo's operators that do nothing": {"local_searches": [NoMutation()], "relinking": NoCrossover()},
    "no partners": {"partners": 0},
    "nothing but the split": {"local_searches": [], "relinking": None},
}


@both_methods
@pytest.mark.parametrize("parts", PARTS.values(), ids=PARTS)
def test_any_operators_give_a_sound_front(make, parts, problem):
    assert_sound(problem, *solved(problem, make(**parts)))


@both_methods
def test_a_start_is_never_lost(make):
    problem = VRPRB(town(40))
    today = front_of(problem, SPR(effort=0.05)).pick()
    front = front_of(problem, make(start=today.routes), ("n_gen", 1))
    assert (points_of(front) <= points_of([today]) + 1e-9).all(axis=1).any()


@pytest.mark.parametrize(
    "start", [[], [[1, 2, 2], [1]], [range(1, 16)], [[c] for c in range(1, 16)]], ids=str
)
def test_a_start_with_faults_is_repaired(start):
    problem = VRPRB(town(15, vehicles=4, use_all_vehicles=True))
    assert_sound(problem, *solved(problem, SPR(effort=0.03, start=start)))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"effort": 0}, "effort must be a number above 0"),
        ({"workers": 0}, "workers must be a whole number"),
        ({"executor": 4}, "executor must be a concurrent.futures.Executor"),
        ({"front_size": 1}, "front_size must be a whole number, 2 or more"),
        ({"local_searches": [ImproveRoutes]}, "is no local search"),
        ({"start": [[1, 16]]}, "customers 1 to 15"),
        ({"start": [1, 2]}, "start must be a list of routes"),
    ],
)
def test_a_bad_argument_is_refused_with_the_way_out(arguments, message, problem):
    with pytest.raises(SprError, match=message):
        minimize(problem, SPR(**arguments), ("n_gen", 1))


def test_spr_refuses_a_problem_of_another_kind():
    with pytest.raises(SprError, match="SPR solves a VRPRB, not ZDT1"):
        minimize(get_problem("zdt1"), SPR())
