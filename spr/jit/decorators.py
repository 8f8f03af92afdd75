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

from spr.jit import plain
from spr.jit.compilers import chosen_compiler
from spr.jit.mode import PLAIN_PYTHON
from spr.jit.signatures import Function, declare, signature_of
from spr.jit.spans import SpanType, SpanWords
from spr.jit.structs import Struct, StructType

Decorated = TypeVar("Decorated", bound=Function)

_entries: list["_Entry"] = []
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


def load_kernel(*lazy_entries: Function) -> None:
    """Load or compile every `@entry` imported so far, so that no time limit pays for it.

    Parameters
    ----------
    *lazy_entries : callable
        Functions marked `@lazy_entry`, to be loaded too.
    """
    _load([*_entries, *cast(tuple[_Entry, ...], lazy_entries)])


def _inner(function: Decorated, always_inline: bool) -> Decorated:
    if PLAIN_PYTHON:
        return cast(Decorated, plain.inner(function))

    def write_call(context: BaseContext, builder: ir.IRBuilder, args: list[ir.Value]) -> ir.Value:
        return chosen_compiler().write_call(function, always_inline, context, builder, args)

    declare(function, write_call)
    return function


class _Entry:
    """Checks and converts Python's arguments, and calls the native code, which it loads when first needed."""

    def __init__(self, function: Function) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._native: Function | None = None
        self._converters: list[Callable[[Any], object]] = []

    def load(self) -> Function:
        if self._native is None:
            # Entries share most of their code, so compiling them together is far quicker than one by one.
            _load(_entries if self in _entries else [self])
        assert self._native is not None
        return self._native

    def __call__(self, *args: object) -> Any:
        native = self._native or self.load()
        return native(*[convert(arg) for convert, arg in zip(self._converters, args, strict=True)])


def _load(entries: Iterable[_Entry]) -> None:
    with _loading:
        waiting = [each for each in dict.fromkeys(entries) if each._native is None]
        if not waiting:
            return
        functions = [each._function for each in waiting]
        natives = map(plain.entry, functions) if PLAIN_PYTHON else chosen_compiler().load_entries(functions)
        for each, native in zip(waiting, natives, strict=True):
            each._converters = [_converter(kind) for kind in signature_of(each._function).args]
            each._native = native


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
