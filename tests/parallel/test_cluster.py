import multiprocessing
import os
import pickle
import signal
import socket
import subprocess
import sys
import time
import types
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from pymoo.optimize import minimize

from benchmarks.loopback import loopback
from spr import SPR, VRPRB, Front, Instance, SprError
from spr.moves import Graft
from spr.parallel import cluster as clusters
from spr.parallel.remote import WorkersLostError
from spr.parallel.worker_side import Parcel
from tests.cases import mean_leg_above_a_limit, nearest_few, tolls_and_rebates, wavy_work

distributed = pytest.importorskip("distributed")

SAMPLE = Path(__file__).parents[2] / "examples" / "sample.vrp"
EFFORT = 0.05
LONG = 120  # seconds: only a hang takes so long
ENDLESS_TICKS = 3 * 10**10  # a hundred ordinary tasks

pytestmark = pytest.mark.filterwarnings("ignore:X alone")


def new_problem(seed=1, **options):
    places = np.random.default_rng(seed).uniform(0, 100, (41, 2))
    return VRPRB(Instance.from_coordinates(places, 1, 9), **options)


def scaled_range(factor):
    return lambda workloads: factor * (workloads.max() - workloads.min())


def searching(problem, executor):
    return SPR(workers=2, executor=executor, effort=EFFORT).setup(problem, seed=1)


def routes_found(algorithm):
    return [plan.routes for plan in Front.from_result(algorithm.run())]


def routes_on_threads(problem):
    with ThreadPoolExecutor(2) as threads:
        return routes_found(searching(problem, threads))


def count_parcels(executor):
    """The list returned grows by one for each task that carries the instance."""
    parcels, submit = [], executor.submit

    def counting(function, *args, **kwargs):
        parcels.extend(arg for arg in args if isinstance(arg, Parcel))
        return submit(function, *args, **kwargs)

    executor.submit = counting
    return parcels


@pytest.fixture(scope="module")
def cluster():
    new_problem()  # compiled once here, not by each worker
    with loopback(2) as running:
        yield running


@pytest.fixture
def executor(cluster):
    with clusters.dask_executor(cluster.address) as (executor, threads):
        assert threads == 2
        yield executor


@contextmanager
def solving(address, folder):
    """`spr solve` on a cluster, once its search is under way."""
    checkpoint = folder / "checkpoint"
    options = ["--scheduler", address, "--time", 10 * LONG, "--checkpoint", checkpoint]
    command = [sys.executable, "-m", "spr", "solve", SAMPLE, "--out", folder / "front.json", *options]
    with subprocess.Popen(
        map(str, command), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        try:
            while not checkpoint.exists():
                assert run.poll() is None, run.stderr.read()
                time.sleep(0.05)
            yield run
        finally:
            run.kill()


def test_minimize_copies_the_algorithm_and_leaves_the_executor_open():
    with ThreadPoolExecutor(2) as threads:
        algorithm = SPR(workers=2, executor=threads, effort=EFFORT)
        result = minimize(new_problem(), algorithm, seed=1, save_history=True)
        assert [plan.routes for plan in Front.from_result(result)] == routes_on_threads(new_problem())
        assert threads.submit(abs, -1).result() == 1


def test_processes_find_the_front_of_threads_with_closures_as_measure_and_rule():
    apart = np.array([1, 2])
    problem = new_problem(
        balance=scaled_range(3.0), rule=lambda route: not (apart[0] in route and apart[1] in route)
    )
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        parcels = count_parcels(pool)
        algorithm = searching(problem, pool)
        assert len(parcels) == 2
        assert routes_found(algorithm) == routes_on_threads(problem)
        # The same pool serves another problem.
        assert routes_found(searching(new_problem(2), pool)) == routes_on_threads(new_problem(2))


def test_dask_finds_the_front_of_threads_with_a_users_objectives_and_move(executor):
    problem = new_problem(cost=tolls_and_rebates, workload=wavy_work, excess=mean_leg_above_a_limit)

    def found_on(executor):
        algorithm = SPR(workers=2, executor=executor, effort=0.02, moves=[Graft(), nearest_few])
        return routes_found(algorithm.setup(problem, seed=1))

    with ThreadPoolExecutor(2) as threads:
        assert found_on(executor) == found_on(threads)


def test_the_fault_of_a_move_on_dask_reaches_the_user_as_it_is(executor):
    algorithm = SPR(workers=2, executor=executor, moves=[lambda plan, customer, random: [0]])
    with pytest.raises(SprError, match=r"^The move '<lambda>' returned 0"):
        minimize(new_problem(), algorithm)


def test_a_client_in_place_of_its_executor_is_told_the_way_out(cluster):
    with distributed.Client(cluster.address) as client, pytest.raises(SprError, match="get_executor"):
        SPR(executor=client)


def test_the_error_for_lost_workers_survives_pickling():
    error = WorkersLostError("somewhere", "it has had no workers")
    copied = pickle.loads(pickle.dumps(error))
    assert type(copied) is WorkersLostError and str(copied) == str(error)


def test_under_a_time_limit_a_remote_task_stops_when_the_fastest_worker_would():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        algorithm = SPR(workers=2, executor=pool).setup(new_problem(), termination=("time", LONG), seed=1)
        submit, sent = pool.submit, []

        def lengthening(function, key, task, *rest):
            task.chains["length"] = ENDLESS_TICKS
            sent.append(submit(function, key, task._replace(quota=ENDLESS_TICKS), *rest))
            return sent[-1]

        algorithm.next()
        algorithm.next()
        pool.submit = lengthening
        algorithm.next()
    assert [0 < future.result().ticks < ENDLESS_TICKS for future in sent] == [True, True]


def test_a_broken_pool_is_named_and_the_front_so_far_remains():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        algorithm = searching(new_problem(), pool)
        algorithm.next()
        os.kill(pool.submit(os.getpid).result(), signal.SIGKILL)
        with pytest.raises(WorkersLostError, match=r"ProcessPoolExecutor: .*BrokenProcessPool"):
            algorithm.run()
    assert algorithm.front()[0].feasible


def test_each_dask_worker_has_the_instance_and_the_kernel_before_the_clock_starts(executor):
    def holdings():
        from spr.annealing.cooling import run_chains
        from spr.parallel.worker_side import _routings

        return sum(each.n_customers == 30 for each in _routings.values()), bool(run_chains._natives)

    places = np.random.default_rng(1).uniform(0, 100, (31, 2))
    problem = VRPRB(Instance.from_coordinates(places, 1, 9), balance=scaled_range(2.0))
    parcels, algorithm = count_parcels(executor), searching(problem, executor)
    assert algorithm.start_time is None
    assert list(executor._client.run(holdings).values()) == [(1, True)] * 2
    assert routes_found(algorithm) == routes_on_threads(problem)
    assert not parcels


def test_a_measure_whose_module_the_workers_lack_is_refused_with_the_way_out(executor, monkeypatch):
    module = types.ModuleType("only_here")
    exec("def longest(workloads): return workloads.max()", vars(module))
    monkeypatch.setitem(sys.modules, "only_here", module)
    with pytest.raises(SprError, match=r"(?s)only_here.*Install its module"):
        searching(new_problem(balance=module.longest), executor)


def test_a_worker_killed_mid_run_and_replaced_changes_nothing_in_the_front(cluster, executor):
    problem, submit, submitted = new_problem(3), executor.submit, []

    def killing(*args, **kwargs):
        submitted.append(submit(*args, **kwargs))
        if len(submitted) == 6:  # both of a generation's tasks are on their way
            cluster.processes[1].kill()
            cluster.processes[1].wait()
        if len(submitted) == 12:
            cluster.add_workers(1)
        return submitted[-1]

    executor.submit = killing
    parcels = count_parcels(executor)
    assert routes_found(searching(problem, executor)) == routes_on_threads(problem)
    assert len(submitted) > 12
    assert parcels  # the newcomer asked for the instance


def test_one_ctrl_c_ends_a_run_on_a_cluster_and_saves_the_front(cluster, tmp_path):
    with solving(cluster.address, tmp_path) as run:
        run.send_signal(signal.SIGINT)
        out, errors = run.communicate(timeout=LONG)
    assert (run.returncode, "Traceback" in errors) == (128 + signal.SIGINT, False)
    assert "the front so far" in out
    assert Front.load(tmp_path / "front.json").settings["workers"] == 2


def test_a_scheduler_that_dies_gives_a_clear_error_and_the_front_so_far_is_saved(tmp_path):
    with loopback(1) as doomed, solving(doomed.address, tmp_path) as run:
        doomed.processes[0].kill()
        out, errors = run.communicate(timeout=LONG)
    assert (run.returncode, "Traceback" in errors) == (1, False), errors
    assert f"Error: {doomed.address}: the search cannot go on" in errors
    assert "the front so far" in out
    assert Front.load(tmp_path / "front.json")[0].feasible


def test_a_cluster_with_no_worker_left_is_given_up(monkeypatch):
    with loopback(1) as doomed, clusters.dask_executor(doomed.address) as (executor, _):
        algorithm = searching(new_problem(), executor)
        algorithm.next()
        doomed.processes[1].kill()
        monkeypatch.setattr(clusters, "WORKER_SECONDS", 0.2)
        with pytest.raises(WorkersLostError, match="no workers"):
            algorithm.run()
        with pytest.raises(SprError, match="dask worker"), clusters.dask_executor(doomed.address):
            pass
    assert algorithm.front()[0].feasible


def test_an_address_where_no_scheduler_listens_is_refused(monkeypatch):
    monkeypatch.setattr(clusters, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(SprError, match="no Dask scheduler answers"), clusters.dask_executor(address):
            pass
