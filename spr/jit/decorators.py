"""The decorators that compile the kernel. A function's annotations are its one signature.

`@jit` and `@inline` functions are called by compiled code only; `@entry` functions by Python only. None of
them allocates: all memory comes from Python, in spans and structs. See docs/compiling.md.
"""

import functools
import threading
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from llvmlite import ir
from numba import types
from numba.core.base import BaseContext

from spr.jit import editions, plain
from spr.jit.compilers import chosen_compiler
from spr.jit.mode import PLAIN_PYTHON
from spr.jit.signatures import Function, declare, signature_of
from spr.jit.spans import SpanType, SpanWords
from spr.jit.structs import Struct, StructType

Decorated = TypeVar("Decorated", bound=Function)

_entries: list["_Entry"] = []
_editions_in_use: set[int] = set()
_loading = threading.Lock()


def jit(function: Decorated) -> Decorated:
    """Compile a function that only compiled code calls.

    Parameters
    ----------
    function : callable
        With every parameter and the result annotated.
    """
    return _inner(function, always_inline=False)


def inline(function: Decorated) -> Decorated:
    """Like `jit`, and copied into every caller. For small functions in hot loops."""
    return _inner(function, always_inline=True)


def entry(function: Decorated) -> Decorated:
    """Compile a function that Python calls, with arguments by position. It releases the GIL.

    Parameters
    ----------
    function : callable
        With every parameter and the result annotated. The result is a number or None.
    """
    _entries.append(_Entry(function))
    return cast(Decorated, _entries[-1])


def lazy_entry(function: Decorated) -> Decorated:
    """An `entry` that few runs need. It is loaded at its first call, or by `load_kernel(the_entry)`."""
    return cast(Decorated, _Entry(function))


def load_kernel(*lazy_entries: Function, edition: int = 0) -> None:
    """Load or compile every `@entry` imported so far, so that no time limit pays for it.

    Parameters
    ----------
    *lazy_entries : callable
        Functions marked `@lazy_entry`, to be loaded too.
    edition : int
        Which edition of them: see `spr.jit.editions`.
    """
    _editions_in_use.add(edition)
    _load([*_entries, *cast(tuple[_Entry, ...], lazy_entries)], edition)


def load_as_needed(*lazy_entries: Function) -> None:
    """Like `load_kernel`, for each edition that it has been asked for, or will be.

    Parameters
    ----------
    *lazy_entries : callable
        Functions marked `@lazy_entry`, which from now on count as any other entry.
    """
    _entries.extend(each for each in cast(tuple[_Entry, ...], lazy_entries) if each not in _entries)
    for edition in sorted(_editions_in_use):
        _load(_entries, edition)


def load_alone(lazy: Function) -> None:
    """Load a function marked `@lazy_entry`, without the kernel.

    Parameters
    ----------
    lazy : callable
        One that is the same in all editions.
    """
    _load([cast(_Entry, lazy)], edition=0)


def _inner(function: Decorated, always_inline: bool) -> Decorated:
    if PLAIN_PYTHON:
        return cast(Decorated, plain.inner(function))

    def write_call(context: BaseContext, builder: ir.IRBuilder, args: list[ir.Value]) -> ir.Value:
        return chosen_compiler().write_call(
            editions.in_current_edition(function), always_inline, context, builder, args
        )

    declare(function, write_call)
    return function


class _Entry:
    """Checks and converts Python's arguments, and calls the native code, which it loads when first needed."""

    def __init__(self, function: Function) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._natives: dict[int, Function] = {}  # by edition
        self._converters: list[Callable[[Any], object]] = []

    def __call__(self, *args: object) -> Any:
        edition = getattr(args[0], "edition", None)
        if edition is None:  # all editions are the same
            edition = next(iter(self._natives or _editions_in_use), 0)
        if edition not in self._natives:
            # Entries share most of their code, so compiling them together is far quicker than one by one.
            _load(_entries if self in _entries else [self], edition)
        arguments = [convert(arg) for convert, arg in zip(self._converters, args, strict=True)]
        return self._natives[edition](*arguments)


def _load(entries: Iterable[_Entry], edition: int) -> None:
    with _loading, editions.edition(edition):
        waiting = [each for each in dict.fromkeys(entries) if edition not in each._natives]
        if not waiting:
            return
        if PLAIN_PYTHON:
            natives = [plain.entry(each._function, edition) for each in waiting]
        else:
            natives = chosen_compiler().load_entries(
                [editions.in_current_edition(each._function) for each in waiting]
            )
        for each, native in zip(waiting, natives, strict=True):
            each._converters = [_converter(kind) for kind in signature_of(each._function).args]
            each._natives[edition] = native


def _converter(kind: types.Type) -> Callable[[Any], object]:
    def checked(struct: Struct) -> Struct:
        if struct._numba_type_ is not kind:
            raise TypeError(f"expected {kind}, not {type(struct).__name__}")
        return struct

    if isinstance(kind, SpanType):
        return functools.partial(SpanWords, kind)
    if isinstance(kind, StructType):
        return checked
    return {types.int64: int, types.boolean: bool}.get(kind, float)
