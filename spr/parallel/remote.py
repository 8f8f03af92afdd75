"""Runs annealing tasks on an executor whose workers are other processes, and copes with losing them."""

import hashlib
import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager
from typing import Any

from numba import cloudpickle

from spr.annealing.tasks import Outcome, Task
from spr.model.errors import SprError
from spr.model.version import __version__
from spr.moves.move_set import MoveSet
from spr.parallel import cluster
from spr.parallel.worker_side import Parcel, Unprepared, greet, prepare, run_remotely
from spr.problems.routing import Routing

ATTEMPTS = 3  # for each task
PATIENCE_SECONDS = 180  # a task takes a second or two, but a new worker may have to compile first
POLL_SECONDS = 0.5
PACE_MEMORY = 0.95  # a generation in which all were slow says little of the next
GREETING_SECONDS = 30  # a pool's process that has not shown up by then gets ready on the clock


class Remote:
    """One problem on one executor."""

    def __init__(self, executor: Executor, routing: Routing, moves: MoveSet) -> None:
        self.executor = executor
        self.routing = routing
        self.cluster = cluster.Cluster.behind(executor)
        self.place = self.cluster.address if self.cluster else type(executor).__name__
        # cloudpickle, since a user's function may be a closure, or live in __main__.
        self.parcel = Parcel(__version__, cloudpickle.dumps((routing, moves)))
        self.key = hashlib.sha256(self.parcel.pickled).hexdigest()
        self.pace = 0.0  # of the fastest worker, lately
        self.seconds: float | None = None  # after which the tasks under way stop

    def warm_up(self, count: int) -> None:
        with reaching(self.place):
            if self.cluster:
                self.cluster.on_every_worker(prepare, self.key, self.parcel)
                return
            # A pool starts its processes late and hands a task to any of them: call the roll first.
            size = getattr(self.executor, "_max_workers", 0)
            present = self._greet(1, None)
            deadline = time.monotonic() + GREETING_SECONDS
            while len(present) < size and time.monotonic() < deadline:
                present |= self._greet(size, None)
            self._greet(size or count, self.parcel)

    def _greet(self, times: int, parcel: Parcel | None) -> set[int]:
        futures = [self.executor.submit(greet, self.key, parcel) for _ in range(times)]
        return {future.result(PATIENCE_SECONDS) for future in futures}

    def send(self, tasks: list[Task], repeatable: bool) -> dict[Future[Any], int]:
        self.seconds = None if repeatable or not self.pace else tasks[0].quota / self.pace
        with reaching(self.place):
            return {self._submit(task): index for index, task in enumerate(tasks)}

    def _submit(self, task: Task, asking: Unprepared | None = None) -> Future[Any]:
        self._require_scheduler()
        where: dict[str, Any] = {}
        if self.cluster and asking and asking.address:
            where = {"workers": [asking.address], "allow_other_workers": True}
        parcel = self.parcel if asking else None
        return self.executor.submit(run_remotely, self.key, task, parcel, self.seconds, **where)

    def gather(self, tasks: list[Task], waiting: dict[Future[Any], int]) -> list[Outcome]:
        """A task is pure, so one that is lost with its worker is simply run again."""
        answers: dict[int, Outcome] = {}
        failures = [0] * len(tasks)
        with reaching(self.place):
            while waiting:
                for future in self._next_done(list(waiting)):
                    index = waiting.pop(future)
                    try:
                        answer = future.result()
                    except SprError:
                        raise  # the user's own fault, which another try would only repeat
                    except Exception:
                        answer = None
                        failures[index] += 1
                        if failures[index] == ATTEMPTS:
                            raise
                    if isinstance(answer, Outcome):
                        answers[index] = answer
                    else:
                        waiting[self._submit(tasks[index], answer)] = index
        fastest = max(outcome.ticks / outcome.seconds for outcome in answers.values())
        self.pace = max(PACE_MEMORY * self.pace, fastest)
        return [answers[index] for index in range(len(tasks))]

    def _next_done(self, futures: list[Future[Any]]) -> list[Future[Any]]:
        began = manned = time.monotonic()
        while not (done := [future for future in futures if future.done()]):
            if wait(futures, POLL_SECONDS, FIRST_COMPLETED).done:
                continue
            self._require_scheduler()
            now = time.monotonic()
            if not self.cluster or self.cluster.has_workers():
                manned = now
            if now > manned + cluster.WORKER_SECONDS:
                raise WorkersLostError(self.place, f"it has had no workers for {cluster.WORKER_SECONDS} s")
            if now > began + PATIENCE_SECONDS:
                raise WorkersLostError(self.place, f"no worker has answered in {PATIENCE_SECONDS} s")
        return done

    def _require_scheduler(self) -> None:
        if self.cluster and not self.cluster.connected:
            raise WorkersLostError(self.place, "the connection to the scheduler is lost")


class WorkersLostError(SprError):
    def __init__(self, place: str, cause: str) -> None:
        super().__init__(
            f"{place}: the search cannot go on: {cause}.\n"
            "Check that the workers and any scheduler are running, with this version of spr, and run again."
        )
        self._parts = (place, cause)

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return type(self), self._parts


@contextmanager
def reaching(place: str) -> Iterator[None]:
    """Each kind of executor fails in its own way."""
    try:
        yield
    except SprError:
        raise
    except Exception as failure:
        raise WorkersLostError(place, f"{type(failure).__name__}: {failure}".rstrip(".: ")) from failure
