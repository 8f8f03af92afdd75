"""One run from start to front, as the command line makes it: it can be watched, interrupted and resumed."""

import dataclasses
import math
import os
import secrets
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.individual import Individual

from spr.algorithm import SPR
from spr.cli.progress import Display
from spr.cli.summary import warn
from spr.front.front import Front
from spr.model.errors import SprError
from spr.parallel.cluster import dask_executor
from spr.problems.vrprb import VRPRB
from spr.search import checkpoint as checkpoints

CHECKPOINT_SECONDS = 5
PATIENCE_SECONDS = 0.5  # for which checking goes on, whatever the signals
FRONT_SIZE = 200
NSGA2_POPULATION = 100
NSGA2_GENERATIONS = 300


@dataclass(frozen=True)
class Run:
    """None stands for a setting that was not given: a resumed run then takes its checkpoint's."""

    algorithm: str | None = None
    time: float | None = None
    effort: float | None = None
    seed: int | None = None
    workers: int | None = None
    front_size: int | None = None
    scheduler: str | None = None
    checkpoint: Path | None = None
    resume: bool = False

    def __post_init__(self) -> None:
        for name in ("time", "effort"):
            if getattr(self, name) is not None and not 0 < getattr(self, name) < math.inf:
                raise SprError(f"--{name} must be a number above 0, not {getattr(self, name):g}.")
        if self.time and self.effort:
            raise SprError("--time and --effort both say when to stop. Give one of them.")
        if self.resume and not self.checkpoint:
            raise SprError("--resume needs the file to resume from: add --checkpoint FILE.")
        if self.checkpoint and self.checkpoint.exists() and not self.resume:
            raise SprError(
                f"{self.checkpoint}: it already exists.\nAdd --resume to carry on, or choose another file."
            )
        if self.algorithm == "nsga2" and self.checkpoint:
            raise SprError("--checkpoint works with --algorithm spr and paper, not nsga2.")
        if self.algorithm in ("nsga2", "paper") and self.scheduler:
            raise SprError(f"--scheduler works with --algorithm spr, not {self.algorithm}.")


class Status(NamedTuple):
    progress: float
    cost: float | None
    balance: float | None


class Ending(NamedTuple):
    front: Front
    signal: int  # that stopped the run early, or 0
    failure: SprError | None  # likewise


def solve(problem: VRPRB, run: Run, start: Sequence[Sequence[int]] | None, display: Display) -> Ending:
    saved = checkpoints.Checkpoint(run.checkpoint) if run.checkpoint and run.checkpoint.exists() else None
    if saved:
        run = _completed_from(saved, run)
    with ExitStack() as stack:
        algorithm = _set_up(problem, run, start, stack)
        if saved:
            saved.restore(algorithm)
        stopped_by: list[int] = []
        with _catching_signals(stopped_by, second_breaks_in=True):
            failure = _search(algorithm, run.checkpoint, stopped_by, display.show_search)
        with _catching_signals(stopped_by, second_breaks_in=False):
            if failure and not len(algorithm.opt):
                raise failure
            plans = map(problem.routes_of, _to_check(list(algorithm.opt), stopped_by, display))
            front = problem.checked_front(plans, _settings_of(algorithm, run))
    if start is not None:
        # Today's routes are no less feasible for having detours.
        lenient = problem.routing.evaluator(allow_detours=True)
        front = dataclasses.replace(front, start=lenient.evaluate(start))
    return Ending(front, stopped_by[0] if stopped_by else 0, failure)


def _completed_from(saved: checkpoints.Checkpoint, run: Run) -> Run:
    unset = [field.name for field in dataclasses.fields(run) if getattr(run, field.name) is None]
    if run.time or run.effort:  # they exclude each other, so one that is given speaks for both
        unset = [name for name in unset if name not in ("time", "effort")]
    stored = {name: saved.settings[name] for name in unset if name in saved.settings}
    return dataclasses.replace(run, **stored)


def _set_up(problem: VRPRB, run: Run, start: Sequence[Sequence[int]] | None, stack: ExitStack) -> Algorithm:
    termination = ("time", run.time) if run.time else None
    size = run.front_size or FRONT_SIZE
    effort = run.effort or 1.0
    if run.algorithm == "nsga2":
        from spr.nsga2 import nsga2  # pymoo's NSGA-II is slow to import

        algorithm = nsga2(pop_size=run.front_size or NSGA2_POPULATION, start=start)
        termination = termination or ("n_gen", math.ceil(NSGA2_GENERATIONS * effort))
    elif run.algorithm == "paper":
        algorithm = SPR.paper(front_size=size, effort=effort, start=start)
    else:
        executor = None
        threads = _cores()
        if run.scheduler:
            executor, threads = stack.enter_context(dask_executor(run.scheduler))
        algorithm = SPR(
            front_size=size, effort=effort, start=start, workers=run.workers or threads, executor=executor
        )
        stack.callback(algorithm.workers.close)
    algorithm.wants_rows = False
    seed = secrets.randbelow(2**31) if run.seed is None else run.seed
    return algorithm.setup(problem, termination=termination, seed=seed)


def _cores() -> int:
    """The cores that this process may use: its affinity, and in a container its quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        return min(cores, math.ceil(int(quota) / int(period)))
    except (OSError, ValueError):
        return cores


def _search(
    algorithm: Algorithm, checkpoint: Path | None, stopped_by: list[int], watch: Callable[[Status], None]
) -> SprError | None:
    """Return the error that cut the search short, if any: the plans found before it are still good."""
    last_saved = -math.inf
    try:
        while algorithm.has_next() and not (stopped_by and algorithm.is_initialized):
            algorithm.next()
            watch(_status(algorithm))
            if checkpoint and (time.monotonic() > last_saved + CHECKPOINT_SECONDS):
                checkpoints.save(algorithm, checkpoint)
                last_saved = time.monotonic()
        if checkpoint:
            checkpoints.save(algorithm, checkpoint)
    except SprError as failure:
        return failure
    except KeyboardInterrupt:
        pass  # a second signal, in mid-generation: the last checkpoint stands
    return None


def _status(algorithm: Algorithm) -> Status:
    points = _feasible_points(algorithm)
    cost, balance = np.min(points, axis=0).tolist() if len(points) else (None, None)
    return Status(min(algorithm.termination.perc, 1.0), cost, balance)


def _feasible_points(algorithm: Algorithm) -> np.ndarray:
    if isinstance(algorithm, SPR):
        return algorithm.parts.findings.archive.points
    return algorithm.opt.get("F")[algorithm.opt.get("feas")]


def _to_check(plans: list[Individual], stopped_by: list[int], display: Display) -> Iterator[Individual]:
    """All plans, or after a second signal those for which there is time. Any first few span the front."""
    plans.sort(key=lambda plan: plan.F[0])
    last = len(plans) - 1
    # The ends, and then by the greatest power of two that divides a plan's place.
    places = sorted(range(len(plans)), key=lambda place: (0 < place < last, -(place & -place)))
    began = time.monotonic()
    told = False
    for done, place in enumerate(display.counting("Checking the plans", places)):
        is_slow = time.monotonic() > began + PATIENCE_SECONDS
        if is_slow and len(stopped_by) > 1 and done:
            warn(f"Stopped again: only {done} of the {len(plans)} plans were checked, and are kept.")
            return
        if is_slow and stopped_by and not told:
            print("Checking the plans found. Stop it again to keep only those checked.", file=sys.stderr)
            told = True
        yield plans[place]


def _settings_of(algorithm: Algorithm, run: Run) -> dict[str, Any]:
    if isinstance(algorithm, SPR):
        return algorithm.data["spr"]
    settings = {
        "algorithm": "nsga2",
        "seed": algorithm.seed,
        "time": run.time,
        "front_size": algorithm.pop_size,
    }
    settings["effort"] = None if run.time else run.effort or 1.0
    return settings


@contextmanager
def _catching_signals(caught: list[int], second_breaks_in: bool) -> Iterator[None]:
    """Ctrl-C and SIGTERM are noted in `caught`, so that the work in hand can end cleanly."""

    def note(number: int, _: object) -> None:
        caught.append(number)
        if second_breaks_in and len(caught) == 2:
            raise KeyboardInterrupt

    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = [signal.signal(number, note) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)
