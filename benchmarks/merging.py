"""The work on a cluster's task that no worker can share, and what it implies for many workers."""

import math
import pickle
import time
from pathlib import Path
from statistics import median

from benchmarks import instances
from benchmarks.loopback import Loopback, loopback
from benchmarks.runner import Runner
from benchmarks.speed import SIZES
from benchmarks.tables import Row, markdown
from spr import SPR, VRPRB
from spr.annealing.tasks import Task, anneal
from spr.parallel.cluster import dask_executor
from spr.parallel.workers import Workers
from spr.problems.routing import Routing
from spr.search.budget import GENERATION_TICKS, REMOTE_STRETCH

SAMPLES = 5
MANY = 100  # workers


def merge(runner: Runner, _: Path) -> str:
    with loopback(1) as cluster:
        rows = [_costs(name, runner.time or 3, cluster) for name in runner.instances or SIZES]
    return markdown("One task of a cluster, in processor time; the round trip is real time", rows)


def _costs(name: str, seconds: float, cluster: Loopback) -> Row:
    """Tasks as long as an executor's, on the front that a short run leaves."""
    problem, algorithm = VRPRB(instances.load(name)), SPR()
    algorithm.wants_rows = False
    algorithm.setup(problem, termination=("time", seconds), seed=1).run()
    annealer, budget = algorithm.parts.annealer, algorithm.parts.budget
    assert annealer is not None
    # Half-way through a long run.
    budget.seconds, budget._generation = math.inf, GENERATION_TICKS * REMOTE_STRETCH
    budget._ticks, budget.spent = 100 * budget.quota, 50 * budget.quota
    samples = []
    for _ in range(SAMPLES):
        marks = [time.thread_time()]
        (task,) = annealer.tasks()
        marks.append(time.thread_time())
        returned = pickle.dumps(anneal(problem.routing, task))
        marks.append(time.thread_time())
        annealer.absorb([pickle.loads(returned)])
        marks.append(time.thread_time())
        samples.append([*(marks[k + 1] - marks[k] for k in range(3)), len(returned)])
    making, running, merging, size = map(median, zip(*samples, strict=True))
    handling, round_trip = _through_dask(problem.routing, task._replace(quota=1), cluster)
    durations = {"Task": running, "Making it": making, "Merging": merging, "Dask": handling}
    return {
        "Instance": name,
        **{f"{key}, ms": f"{1000 * value:.1f}" for key, value in durations.items()},
        "Round trip, ms": f"{1000 * round_trip:.0f}",
        "Returned, kB": f"{size / 1000:.0f}",
        f"Busy share of {MANY} workers": f"{running / (running + MANY * (making + merging + handling)):.0%}",
    }


def _through_dask(routing: Routing, task: Task, cluster: Loopback) -> tuple[float, float]:
    """What the client and the scheduler spend on each of many empty tasks, and the round trip of one."""
    import psutil  # Dask brings it

    def spent() -> float:
        return time.process_time() + sum(psutil.Process(cluster.processes[0].pid).cpu_times()[:2])

    with dask_executor(cluster.address) as (executor, _):
        workers, trips = Workers(MANY, executor), []
        workers.warm_up(routing, task.mix.moves)
        for _ in range(3 * SAMPLES):
            start = time.perf_counter()
            workers.start(routing, [task], repeatable=True)(0)
            trips.append(time.perf_counter() - start)
        before = spent()
        workers.start(routing, [task] * MANY, repeatable=True)(0)
        return (spent() - before) / MANY, median(trips)
