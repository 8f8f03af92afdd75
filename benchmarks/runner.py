"""Makes the runs that have no result yet, each in a fresh process on cores of its own."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.instances import load
from benchmarks.job import HARNESS, Job
from benchmarks.methods import METHODS, Method
from benchmarks.scoring import Result, run_scorer
from benchmarks.specialists import FILO2_VARIABLE
from spr import VRPRB, SprError

CAN_PIN = hasattr(os, "sched_setaffinity")
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def usable_cores() -> list[int]:
    return sorted(os.sched_getaffinity(0)) if CAN_PIN else list(range(os.cpu_count() or 1))


@dataclass(frozen=True)
class Runner:
    """The command line's options. Those that are given replace a suite's own."""

    out: Path
    jobs: int = 1
    scorer: Path | None = None
    filo2: Path | None = None
    instances: Sequence[str] | None = None
    methods: Sequence[str] | None = None
    seeds: Sequence[int] | None = None
    time: float | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.jobs <= len(usable_cores()):
            raise SprError(f"--jobs {self.jobs}: each run needs a core.\nUse 1 to {len(usable_cores())}.")
        if self.scorer and not self.scorer.is_file():
            raise SprError(f"--scorer {self.scorer}: there is no such file.\nCheck the path.")
        if self.filo2 and not (self.filo2.is_file() and os.access(self.filo2, os.X_OK)):
            raise SprError(f"--filo2 {self.filo2}: there is no such program.\nCheck the path.")

    def run(
        self,
        instances: Sequence[str],
        methods: Sequence[str],
        time: float | None,
        seeds: Sequence[int] = (1, 2, 3),
    ) -> list[Result]:
        if "filo2" in methods and not self.filo2 and not self.methods:
            print("FILO2 is left out: --filo2 names no program.", file=sys.stderr)
            methods = [method for method in methods if method != "filo2"]
        # Methods take turns, so that a machine's slow spell falls on them all.
        jobs = [
            Job(instance, method, seed, self.time or time, min(METHODS[method].cores, len(usable_cores())))
            for seed in dict.fromkeys(self.seeds or seeds)
            for instance in dict.fromkeys(self.instances or instances)
            for method in dict.fromkeys(self.methods or methods)
        ]
        missing = [job for job in jobs if not job.path(self.out).exists()]
        print(f"{len(missing)} runs to make; {len(jobs) - len(missing)} kept from before.", file=sys.stderr)
        self._make(missing)
        results = [_read(job.path(self.out)) for job in jobs]
        if self.scorer:
            run_scorer(self.scorer, results)
        return results

    def _make(self, waiting: list[Job]) -> None:
        for name in dict.fromkeys(job.instance for job in waiting):
            instance = load(name)
            if any(job.instance == name and isinstance(METHODS[job.method], Method) for job in waiting):
                VRPRB(instance)  # compiles the kernel that it needs once, not in each of the first runs
        free, total = usable_cores(), len(waiting)
        running: dict[subprocess.Popen[bytes], tuple[Job, list[int]]] = {}
        try:
            while waiting or running:
                while waiting and len(running) < self.jobs and waiting[0].cores <= len(free):
                    job = waiting.pop(0)
                    cores, free = free[: job.cores], free[job.cores :]
                    print(f"[{total - len(waiting)}/{total}] {job}", file=sys.stderr)
                    running[self._start(job, cores)] = job, cores
                time.sleep(0.05)
                for process in [each for each in running if each.poll() is not None]:
                    job, cores = running.pop(process)
                    free += cores
                    if process.returncode:
                        raise SprError(f"{job}: the run failed, as told above.\nFinished runs are kept.")
        finally:
            for process in running:
                process.terminate()
                process.wait()

    def _start(self, job: Job, cores: list[int]) -> "subprocess.Popen[bytes]":
        path = job.path(self.out)
        path.parent.mkdir(parents=True, exist_ok=True)
        command = [sys.executable, "-m", "benchmarks.measure", json.dumps(job), str(self.out), path.name]
        search_path = os.pathsep.join(filter(None, [str(HARNESS.parent), os.environ.get("PYTHONPATH")]))
        environment = os.environ | ONE_THREAD | {"PYTHONPATH": search_path}
        environment[FILO2_VARIABLE] = str(self.filo2.resolve()) if self.filo2 else ""
        with _pinned(cores):
            return subprocess.Popen(command, env=environment)


@contextmanager
def _pinned(cores: list[int]) -> Iterator[None]:
    """A process started meanwhile inherits the cores, for all its threads and children."""
    before = usable_cores()
    if CAN_PIN:
        os.sched_setaffinity(0, cores)
    try:
        yield
    finally:
        if CAN_PIN:
            os.sched_setaffinity(0, before)


def _read(path: Path) -> Result:
    try:
        figures: dict[str, Any] = json.loads(path.read_text())
        plans = np.array([(p["cost"], p["balance"], p["detour"]) for p in figures.pop("plans")]).reshape(
            -1, 3
        )
        job = Job(*(figures[name] for name in Job._fields))
    except (ValueError, KeyError, TypeError):
        raise SprError(f"{path}: it is damaged.\nDelete it, and the run is made again.") from None
    return Result(job, path, plans[:, :2], plans[:, 2], figures)
