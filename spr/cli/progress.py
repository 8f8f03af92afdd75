"""The progress bar of a search. It shows on a terminal only, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Protocol

from spr.model.units import number


class _Status(Protocol):
    @property
    def progress(self) -> float: ...
    @property
    def cost(self) -> float | None: ...
    @property
    def balance(self) -> float | None: ...


@contextmanager
def progress_bar() -> Iterator[Callable[[_Status], None]]:
    """Give a function to call with the status of the search after each generation."""
    if not sys.stderr.isatty():
        yield lambda status: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    text = TextColumn("{task.description}", markup=False)
    bar = Progress(BarColumn(bar_width=20), text, console=Console(stderr=True), transient=True)
    task = bar.add_task("", total=1.0)
    first: list[float] = []  # the time and the progress at the first call

    def show(status: _Status) -> None:
        if not first:
            first.extend((time.monotonic(), status.progress))
            stack.enter_context(bar)
        done = status.progress - first[1]
        left = (
            f"{(time.monotonic() - first[0]) * (1 - status.progress) / done:.0f} s left   "
            if done > 0
            else ""
        )
        best = "no feasible plan yet"
        if status.cost is not None and status.balance is not None:
            best = f"best cost {number(status.cost)}   best balance {number(status.balance)}"
        bar.update(task, completed=status.progress, description=left + best)

    with ExitStack() as stack:
        yield show
