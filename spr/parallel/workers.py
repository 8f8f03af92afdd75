"""Runs a generation's annealing tasks: in this thread, in others, or on any executor."""

from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import Any, Self

from spr.annealing.tasks import Outcome, Task, anneal, new_stop_flag
from spr.model.errors import SprError
from spr.model.validation import count
from spr.moves.move_set import MoveSet
from spr.parallel.remote import Remote, reaching
from spr.problems.routing import Routing


class Workers:
    """A deep copy shares the executor, and a pickle drops it, so that pymoo can copy the algorithm."""

    def __init__(self, workers: int | None, executor: Executor | None) -> None:
        _require_executor(executor)
        usual = getattr(executor, "_max_workers", 1)  # the standard pools know their size
        self.count = count(usual if workers is None else workers, "workers")
        self.executor = executor
        self._threads: ThreadPoolExecutor | None = None
        self._remote: Remote | None = None

    def start(self, routing: Routing, tasks: list[Task], repeatable: bool) -> Callable[[int], list[Outcome]]:
        """Set the tasks going. The function returned takes this thread's ticks since then, and waits.

        Unless the run must be `repeatable`, all stop when the fastest is done, so that none is idle.
        """
        if remote := self._remote_for(routing, tasks[0].mix.moves):
            sent = remote.send(tasks, repeatable)
            return lambda _: remote.gather(tasks, sent)
        if self.executor is not None:
            with reaching("The thread pool"):
                futures = [self.executor.submit(anneal, routing, task) for task in tasks]
            return lambda _: [future.result() for future in futures]
        if len(tasks) > 1 and self._threads is None:
            self._threads = ThreadPoolExecutor(len(tasks) - 1, "spr")
        stop_flag = None if repeatable else new_stop_flag()
        others = [
            self._threads.submit(anneal, routing, task, stop_flag) for task in tasks[1:] if self._threads
        ]

        def finish(ticks_spent: int) -> list[Outcome]:
            own = anneal(routing, tasks[0]._replace(quota=max(tasks[0].quota - ticks_spent, 1)), stop_flag)
            return [own, *(future.result() for future in others)]

        return finish

    def warm_up(self, routing: Routing, moves: MoveSet) -> None:
        """Let an executor's workers take the instance and compile what they need before the clock starts."""
        if remote := self._remote_for(routing, moves):
            remote.warm_up(self.count)

    def _remote_for(self, routing: Routing, moves: MoveSet) -> Remote | None:
        if self.executor is None or isinstance(self.executor, ThreadPoolExecutor):
            return None
        if self._remote is None or self._remote.routing is not routing:
            self._remote = Remote(self.executor, routing, moves)
        return self._remote

    def close(self) -> None:
        """End our own threads. An executor is its owner's to shut down."""
        if self._threads is not None:
            self._threads.shutdown()
        self._threads = None
        self._remote = None

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return type(self)(self.count, self.executor)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.count, None)


def _require_executor(executor: object) -> None:
    if executor is None:
        return
    if hasattr(executor, "get_executor"):
        raise SprError("executor is a Dask client. Pass executor=client.get_executor() instead.")
    if isinstance(executor, type) or not hasattr(executor, "submit"):
        raise SprError(
            f"executor must be a concurrent.futures.Executor, not {executor!r}.\n"
            "Pass one such as ProcessPoolExecutor(4), or for threads just workers=4."
        )
