"""One source, compiled in two editions: a basic one, and an extended one that few runs need.

Code under `if EXTENDED:` is absent from the basic edition, so it costs no time there, to compile or to run.
An entry runs in the edition that the field `extended` of its first argument names.
"""

import functools
import threading
import types
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from spr.jit.signatures import Function


class _Switch(threading.local):
    """Compiled code has a constant in its place. Plain Python asks it, and each thread has its own answer."""

    extended = False

    def __bool__(self) -> bool:
        return self.extended


_switch = _Switch()
EXTENDED = cast(bool, _switch)


@contextmanager
def edition(extended: bool) -> Iterator[None]:
    """Meanwhile, this thread compiles that edition, or runs it as plain Python."""
    before = _switch.extended
    _switch.extended = extended
    try:
        yield
    finally:
        _switch.extended = before


def in_current_edition(function: Function) -> Function:
    """The function as the compiler is to see it."""
    return _copy(function, _switch.extended)


def has_dead_branches(function: Function) -> bool:
    """Whether this is a copy in which the switch has become a constant."""
    return getattr(function, "reads_the_switch", False)


@functools.cache
def _copy(function: Function, extended: bool) -> Function:
    names = [name for name in function.__code__.co_names if function.__globals__.get(name) is _switch]
    if not names and not extended:
        return function
    constants = function.__globals__ | dict.fromkeys(names, extended)
    copy = types.FunctionType(function.__code__, constants, closure=function.__closure__)
    copy.__annotations__ = function.__annotations__
    copy.__qualname__ = function.__qualname__ + ("_extended" if extended else "")  # names its machine code
    vars(copy)["reads_the_switch"] = bool(names)
    return copy
