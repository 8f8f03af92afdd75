"""What is particular to Dask: connecting to a scheduler, and reaching its workers one by one."""

import asyncio
import logging
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from typing import Any

from spr.model.errors import SprError, import_extra

CONNECT_SECONDS = 5
WORKER_SECONDS = 20  # to wait for a first worker, or for a new one when all have died


@contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """Yield an executor on the cluster, and the number of its threads."""
    distributed = import_extra("distributed", "cluster", "--scheduler")
    with _silenced("distributed"):  # failures come back as our own errors
        try:
            client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as fault:
            raise SprError(
                f"{address}: no Dask scheduler answers ({fault}).\n"
                "Start one with `dask scheduler`, or check the address."
            ) from None
        try:
            yield client.get_executor(pure=False), _threads_of(client, address)
        finally:
            with suppress(Exception):  # the scheduler may be gone
                client.close(timeout=1)


def _threads_of(client: Any, address: str) -> int:
    try:
        client.wait_for_workers(1, timeout=WORKER_SECONDS)
        return sum(client.nthreads().values())
    except OSError:
        raise SprError(
            f"{address}: the scheduler has no workers.\nStart some with `dask worker {address}`."
        ) from None


@contextmanager
def _silenced(name: str) -> Iterator[None]:
    """Dask gives some of its loggers levels of their own, so each needs telling."""
    family = [each for each in list(logging.root.manager.loggerDict) if each.split(".")[0] == name]
    levels = {logger: logger.level for logger in map(logging.getLogger, family)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


class Cluster:
    """The Dask cluster behind an executor. An `Executor` cannot name a worker, or say that none is left."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self.address = client.scheduler.address if client.scheduler else "the Dask cluster"

    @classmethod
    def behind(cls, executor: Executor) -> "Cluster | None":
        module = sys.modules.get("distributed.cfexecutor")
        is_dask = module is not None and isinstance(executor, module.ClientExecutor)
        return cls(vars(executor)["_client"]) if is_dask else None

    @property
    def connected(self) -> bool:
        return self._client.status == "running"

    def has_workers(self) -> bool:
        return bool(self._client.nthreads())

    def on_every_worker(self, function: Callable[..., Any], *args: Any) -> None:
        answers = self._client.run(_off_the_event_loop, function, *args, on_error="return")
        for answer in answers.values():
            # A worker that died meanwhile is no reason to stop.
            if isinstance(answer, Exception) and not isinstance(answer, OSError):
                raise answer


async def _off_the_event_loop(function: Callable[..., Any], *args: Any) -> None:
    """A worker must go on answering its scheduler while it compiles."""
    await asyncio.to_thread(function, *args)


def own_address() -> str | None:
    """In a task: the address of the Dask worker that runs it, if one does."""
    with suppress(KeyError, ValueError):
        return sys.modules["distributed"].get_worker().address
    return None
