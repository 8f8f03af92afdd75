"""Runs a generation's annealing tasks: in this thread, in others, or on any executor."""

import hashlib
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, Self

from numba import cloudpickle

from spr.annealing.tasks import Outcome, Task, anneal, new_bell
from spr.model.errors import SprError
from spr.model.validation import count
from spr.model.version import __version__
from spr.parallel import cluster
from spr.parallel.worker_side import Answer, Parcel, Unprepared, greet, prepare, run_remotely
from spr.problems.routing import Routing

ATTEMPTS = 3  # for each task
PATIENCE_SECONDS = 180  # a task takes a second or two, but a new worker may have to compile first
POLL_SECONDS = 0.5
PACE_MEMORY = 0.95  # a generation in which all were slow says little of the next
GREETING_SECONDS = 30  # a pool's process that has not shown up by then gets ready on the clock


class Workers:
    """A deep copy shares the executor, and a pickle drops it, so that pymoo can copy the algorithm."""

    def __init__(self, workers: int | None, executor: Executor | None) -> None:
        usual = getattr(executor, "_max_workers", 1)  # the standard pools know their size
        self.count, self.executor = count(usual if workers is None else workers, "workers"), executor
        self._threads: ThreadPoolExecutor | None = None
        self._remote: _Remote | None = None

    def start(self, routing: Routing, tasks: list[Task], repeatable: bool) -> Callable[[int], list[Outcome]]:
        """Set the tasks going. The function returned takes this thread's ticks since then, and waits.

        Unless the run must be `repeatable`, all stop when the fastest is done, so that none is idle.
        """
        if remote := self._remote_for(routing):
            sent = remote.send(tasks, repeatable)
            return lambda _: remote.gather(tasks, sent)
        if self.executor is not None:
            with _reaching("The thread pool"):
                futures = [self.executor.submit(anneal, routing, task) for task in tasks]
            return lambda _: [future.result() for future in futures]
        if len(tasks) > 1 and self._threads is None:
            self._threads = ThreadPoolExecutor(len(tasks) - 1, "spr")
        bell = None if repeatable else new_bell()
        others = [self._threads.submit(anneal, routing, task, bell) for task in tasks[1:] if self._threads]

        def finish(ticks_spent: int) -> list[Outcome]:
            own = anneal(routing, tasks[0]._replace(quota=max(tasks[0].quota - ticks_spent, 1)), bell)
            return [own, *(future.result() for future in others)]

        return finish

    def warm_up(self, routing: Routing) -> None:
        """Let an executor's workers take the instance and load the kernel before the clock starts."""
        if remote := self._remote_for(routing):
            remote.warm_up(self.count)

    def _remote_for(self, routing: Routing) -> "_Remote | None":
        if self.executor is None or isinstance(self.executor, ThreadPoolExecutor):
            return None
        if self._remote is None or self._remote.routing is not routing:
            self._remote = _Remote(self.executor, routing)
        return self._remote

    def close(self) -> None:
        """End our own threads. An executor is its owner's to shut down."""
        if self._threads is not None:
            self._threads.shutdown()
        self._threads = self._remote = None

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return type(self)(self.count, self.executor)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.count, None)


class _Remote:
    """One problem on an executor whose workers are other processes."""

    def __init__(self, executor: Executor, routing: Routing) -> None:
        self.executor, self.routing, self.cluster = executor, routing, cluster.Cluster.behind(executor)
        self.place = self.cluster.address if self.cluster else type(executor).__name__
        # cloudpickle, since a user's measure may be a closure, or live in __main__.
        self.parcel = Parcel(__version__, cloudpickle.dumps(routing))
        self.key = hashlib.sha256(self.parcel.pickled).hexdigest()
        self.pace = 0.0  # of the fastest worker, lately
        self.seconds: float | None = None  # after which the tasks under way stop

    def warm_up(self, count: int) -> None:
        with _reaching(self.place):
            if self.cluster:
                self.cluster.on_every_worker(prepare, self.key, self.parcel)
                return
            # A pool starts its processes late and hands a task to any of them: call the roll first.
            size, present = getattr(self.executor, "_max_workers", 0), self._greet(1, None)
            deadline = time.monotonic() + GREETING_SECONDS
            while len(present) < size and time.monotonic() < deadline:
                present |= self._greet(size, None)
            self._greet(size or count, self.parcel)

    def _greet(self, times: int, parcel: Parcel | None) -> set[int]:
        futures = [self.executor.submit(greet, self.key, parcel) for _ in range(times)]
        return {future.result(PATIENCE_SECONDS) for future in futures}

    def send(self, tasks: list[Task], repeatable: bool) -> dict[Future[Any], int]:
        self.seconds = None if repeatable or not self.pace else tasks[0].quota / self.pace
        with _reaching(self.place):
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
        answers: dict[int, Answer] = {}
        failures = [0] * len(tasks)
        with _reaching(self.place):
            while waiting:
                for future in self._next_done(list(waiting)):
                    index = waiting.pop(future)
                    try:
                        answer = future.result()
                    except Exception:
                        answer, failures[index] = None, failures[index] + 1
                        if failures[index] == ATTEMPTS:
                            raise
                    if isinstance(answer, Answer):
                        answers[index] = answer
                    else:
                        waiting[self._submit(tasks[index], answer)] = index
        self.pace = max(PACE_MEMORY * self.pace, *(answer.pace for answer in answers.values()))
        return [answers[index].outcome for index in range(len(tasks))]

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


@contextmanager
def _reaching(place: str) -> Iterator[None]:
    """Each kind of executor fails in its own way."""
    try:
        yield
    except SprError:
        raise
    except Exception as failure:
        raise WorkersLostError(place, f"{type(failure).__name__}: {failure}".rstrip(".: ")) from failure
