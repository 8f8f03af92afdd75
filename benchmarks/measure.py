"""Makes one run and writes its result. The runner starts it as a process of its own."""

import json
import signal
import sys
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import moocore
import numpy as np

from benchmarks import instances
from benchmarks.job import Job
from benchmarks.loopback import loopback
from benchmarks.memory import peak_mb
from benchmarks.methods import METHODS, CostPeer, Method, Peer
from spr import SPR, VRPRB, Front, Instance, Plan, SprError
from spr.jit.decorators import _entries
from spr.model.atomic import write_atomically
from spr.model.evaluator import Evaluator
from spr.parallel.cluster import dask_executor

# The trace is denser early, where a front changes fastest.
FIRST_SNAPSHOT, SNAPSHOT_GROWTH = 0.02, 1.4


def measure(job: Job) -> dict[str, Any]:
    method, instance = METHODS[job.method], instances.load(job.instance)
    if isinstance(method, Method):
        figures = _pymoo(method, instance, job)
    elif job.time is None and not method.ends_by_itself:
        raise SprError(f"{job.method} does not end by itself.\nGive it a --time.")
    elif isinstance(method, CostPeer):
        found = method.solve(job.instance, job.time, job.seed)
        plans = [] if found.cost is None else [{"cost": found.cost, "balance": 0.0, "detour": 0.0}]
        figures = {**found._asdict(), "trace": [], "plans": plans}
    else:
        figures = _peer(method, instance, job.time, job.seed)
    return job._asdict() | {"peak_mb": peak_mb()} | figures


def _pymoo(method: Method, instance: Instance, job: Job) -> dict[str, Any]:
    cost = method.cost(instance) if method.cost else None
    problem = VRPRB(instance, cost=cost, **method.problem)  # loads the kernel
    trace: list[tuple[float, Any]] = []

    def watch(algorithm: Any) -> None:
        elapsed = time.perf_counter() - start
        if elapsed >= (trace[-1][0] * SNAPSHOT_GROWTH if trace else FIRST_SNAPSHOT):
            best = (
                algorithm.parts.findings.archive.points
                if isinstance(algorithm, SPR)
                else _feasible(algorithm.opt)
            )
            trace.append((elapsed, best.round(4).tolist()))

    with ExitStack() as stack:
        given = []
        if method.dask:
            cluster = stack.enter_context(loopback(method.cores))
            given.append(stack.enter_context(dask_executor(cluster.address))[0])
        termination = ("time", job.time / method.stopped_at) if job.time else None
        algorithm = method.algorithm(*given).setup(
            problem, termination=termination, seed=job.seed, callback=watch
        )
        calls = stack.enter_context(_timing_compiled_calls()) if method.profiled else None
        start = time.perf_counter()
        result = algorithm.run() if method.stopped_at == 1 else _stopped(algorithm, job.time)
        seconds = time.perf_counter() - start
    result.algorithm, found = algorithm, result.F is not None
    start = time.perf_counter()
    plans = Front.from_result(result) if found else ()
    check_seconds = time.perf_counter() - start
    served = [customer for route in plans[0].routes for customer in route] if plans else []
    annealer = algorithm.parts.annealer if isinstance(algorithm, SPR) else None
    return {
        "seconds": seconds,
        "served": len(served),
        "priority": 0 if instance.priorities is None else int(instance.priorities[served].sum()),
        "check_seconds": check_seconds,
        "steps_a_second": annealer.tally.calls / algorithm.parts.budget.elapsed if annealer else None,
        "outside_compiled": None if calls is None else 1 - sum(calls) / seconds,
        "x_gives_f": _x_gives_f(problem, result) if found else None,
        "trace": trace,
        "plans": _records(plans),
    }


def _stopped(algorithm: Any, seconds: float | None) -> Any:
    """As after Ctrl-C: the generation ends, and the run with it."""
    deadline = time.perf_counter() + (seconds or 0)
    algorithm.next()
    while time.perf_counter() < deadline:
        algorithm.next()
    algorithm.finalize()
    return algorithm.result()


def _feasible(population: Any) -> Any:
    return population.get("F")[population.get("feas")]


def _x_gives_f(problem: VRPRB, result: Any) -> bool:
    return bool(np.allclose(problem.evaluate(result.X, return_values_of=["F"]), result.F, rtol=1e-9))


@contextmanager
def _timing_compiled_calls() -> Iterator[list[float]]:
    """Only the native call is timed: converting its arguments is Python's work."""
    calls: list[float] = []

    def timed(native: Any) -> Any:
        def call(*args: Any) -> Any:
            start = time.perf_counter()
            answer = native(*args)
            calls.append(time.perf_counter() - start)
            return answer

        return call

    natives = [entry._natives for entry in _entries]
    for entry in _entries:
        entry._natives = {edition: timed(native) for edition, native in entry._natives.items()}
    try:
        yield calls
    finally:
        for entry, native in zip(_entries, natives, strict=True):
            entry._natives = native


def _peer(peer: Peer, instance: Instance, limit: float | None, seed: int) -> dict[str, Any]:
    seconds, found, own_peak = peer.solve(instance, limit, seed)
    evaluator = Evaluator(instance)
    plans = [(moment, plan) for moment, routes in found if (plan := evaluator.evaluate(routes)).feasible]
    trace, moment = [], FIRST_SNAPSHOT
    while moment < seconds:
        points = np.array([(plan.cost, plan.balance) for when, plan in plans if when <= moment])
        trace.append((moment, moocore.filter_dominated(points).round(4).tolist() if len(points) else []))
        moment *= SNAPSHOT_GROWTH
    front = Front([plan for _, plan in plans], instance) if plans else ()
    return {"seconds": seconds, "trace": trace, "plans": _records(front), "peak_mb": own_peak or peak_mb()}


def _records(plans: Iterable[Plan]) -> list[dict[str, Any]]:
    return [{key: getattr(plan, key) for key in ("cost", "balance", "detour", "routes")} for plan in plans]


def main(fields: str, out: str, expected: str) -> None:
    job = Job(*json.loads(fields))
    if job.path(Path(out)).name != expected:
        raise SprError("The source changed during the benchmark.\nStart it again.")
    warnings.filterwarnings("ignore", "X alone")  # it is in the table
    write_atomically(job.path(Path(out)), json.dumps(measure(job)))


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that a cluster is taken down
    try:
        main(*sys.argv[1:])
    except SprError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(1)
