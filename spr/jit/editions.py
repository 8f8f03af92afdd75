"""One source, compiled in several editions. They count from 0, and each has all the code of the one before it.

Code under `if from_edition(1):`, with that switch kept as a global, is absent from edition 0. So it costs no time
there, to compile or to run. An entry runs in the edition that the field `edition` of its first argument names.
"""

import functools
import threading
import types
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from spr.jit.signatures import Function


class _Current(threading.local):
    number = 0


_current = _Current()


class _Switch:
    """Compiled code has a constant in its place. Plain Python asks it, and each thread has its own answer."""

    def __init__(self, first_edition: int) -> None:
        self.first_edition = first_edition

    def __bool__(self) -> bool:
        return _current.number >= self.first_edition


def from_edition(number: int) -> bool:
    """A switch that is on in this edition and the later ones."""
    return cast(bool, _Switch(number))


@contextmanager
def edition(number: int) -> Iterator[None]:
    """Meanwhile, this thread compiles that edition, or runs it as plain Python."""
    before = _current.number
    _current.number = number
    try:
        yield
    finally:
        _current.number = before


def in_current_edition(function: Function) -> Function:
    """The function as the compiler is to see it."""
    return _copy(function, _current.number)


def has_dead_branches(function: Function) -> bool:
    """Whether this is a copy in which a switch has become a constant."""
    return getattr(function, "reads_a_switch", False)


@functools.cache
def _copy(function: Function, number: int) -> Function:
    named = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    switches = {
        name: number >= each.first_edition for name, each in named.items() if isinstance(each, _Switch)
    }
    if not switches and not number:
        return function
    copy = types.FunctionType(
        function.__code__, function.__globals__ | switches, closure=function.__closure__
    )
    copy.__annotations__ = function.__annotations__
    copy.__qualname__ = function.__qualname__ + (
        f"_edition_{number}" if number else ""
    )  # names its machine code
    vars(copy)["reads_a_switch"] = bool(switches)
    return copy
