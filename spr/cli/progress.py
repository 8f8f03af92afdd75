"""Shows what a command is busy with: on a terminal only, on standard error, and only while it lasts."""

import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Protocol, TypeVar

from spr.model.units import number

Item = TypeVar("Item")

QUIET_SECONDS = 0.5  # work that ends sooner shows nothing


class _Status(Protocol):
    @property
    def progress(self) -> float: ...
    @property
    def cost(self) -> float | None: ...
    @property
    def balance(self) -> float | None: ...


class Display:
    """One line with a bar, which sweeps to and fro while it is not known how much is done."""

    def __init__(self) -> None:
        self._bar = None
        self._first_status: tuple[float, float] | None = None  # its time and its progress
        if sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TextColumn

            columns = BarColumn(bar_width=20), TextColumn("{task.description}", markup=False)
            console = Console(stderr=True)
            self._bar = Progress(*columns, console=console, transient=True, redirect_stdout=False)

    def show(self, text: str, done: float | None = None) -> None:
        """Replace the line.

        Parameters
        ----------
        text
            What is going on.
        done
            The share of it that is done, if that is known.
        """
        if self._bar is None:
            return
        if done is None or self._bar.tasks[0].total is None:  # a task cannot lose its total
            earlier = self._bar.task_ids
            self._bar.add_task(text, total=None if done is None else 1.0)
            for task in earlier:
                self._bar.remove_task(task)
        self._bar.update(self._bar.task_ids[0], completed=done, description=text)

    def counting(self, text: str, items: Sequence[Item]) -> Iterator[Item]:
        """Give the items in turn, and show how many have been taken.

        Parameters
        ----------
        text
            What is done with them.
        items
            Any.
        """
        for taken, item in enumerate(items):
            self.show(text, taken / len(items))
            yield item

    def show_search(self, status: _Status) -> None:
        """Show the time left and the best figures, at once.

        Parameters
        ----------
        status
            That of the search after a generation.
        """
        if self._first_status is None:
            self._first_status = time.monotonic(), status.progress
        began, progress_then = self._first_status
        text = "no feasible plan yet"
        if status.cost is not None and status.balance is not None:
            text = f"best cost {number(status.cost)}   best balance {number(status.balance)}"
        if status.progress > progress_then:
            left = (time.monotonic() - began) * (1 - status.progress) / (status.progress - progress_then)
            text = f"{left:.0f} s left   {text}"
        self.show(text, status.progress)
        self._appear()

    def _appear(self) -> None:
        if self._bar is not None:
            self._bar.start()

    def _vanish(self) -> None:
        if self._bar is not None and self._bar.live.is_started:
            self._bar.stop()


@contextmanager
def busy(text: str) -> Iterator[Display]:
    """Show a line while the block runs, if it takes long. The block must print nothing on standard output.

    Parameters
    ----------
    text
        What the block does, such as "Reading stops.csv".
    """
    display = Display()
    display.show(text)
    delay = threading.Timer(QUIET_SECONDS, display._appear)
    delay.start()
    try:
        yield display
    finally:
        delay.cancel()
        delay.join()
        display._vanish()
