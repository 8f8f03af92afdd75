"""The decorators that compile the kernel. A function's annotations are its one signature.

`@jit` and `@inline` functions are called by compiled code only; `@entry` functions by Python only. None of
them allocates: all memory comes from Python, in spans and structs.
"""

import functools
import sys
import threading
import warnings
from collections.abc import Callable
from typing import Any, TypeVar, cast, get_type_hints

from numba import types
from numba.core.typing.templates import infer_global, make_concrete_template
from numba.extending import lower_builtin

from spr.jit import cache
from spr.jit.compiler import compile_entry, compile_inner
from spr.jit.spans import SpanType, numba_type
from spr.jit.structs import StructType

Function = TypeVar("Function", bound=Callable[..., Any])

_entries: list["_Entry"] = []
_loading = threading.Lock()


def _signature(function: Callable[..., Any]) -> Any:
    hints = get_type_hints(function, include_extras=True)
    result = numba_type(hints.pop("return"))
    return result(*map(numba_type, hints.values()))


def jit(function: Function, inline: bool = False) -> Function:
    signature = _signature(function)
    compiled = functools.cache(lambda: compile_inner(function, signature, inline))

    def call(context: Any, builder: Any, _: Any, args: Any) -> Any:
        context.add_linking_libs([compiled().library])
        return context.call_internal(builder, compiled().fndesc, signature, args)

    template = make_concrete_template(function.__name__, function, [signature])
    infer_global(function, types.Function(template))
    lower_builtin(function, *signature.args)(call)
    return function


def inline(function: Function) -> Function:
    return jit(function, inline=True)


def entry(function: Function) -> Function:
    _entries.append(_Entry(function))
    return cast(Function, _entries[-1])


def lazy_entry(function: Function) -> Function:
    """An entry that few runs need. It is loaded at its first call, or by `load_kernel(the_entry)`."""
    return cast(Function, _Entry(function))


def load_kernel(*lazy_entries: Any) -> None:
    """Load or compile every `@entry` imported so far, and these, so that no time limit pays for it."""
    for each in (*_entries, *lazy_entries):
        each.load()


class _Entry:
    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._native: Callable[..., Any] | None = None

    def load(self) -> Callable[..., Any]:
        with _loading:
            if self._native is None:
                signature = _signature(self._function)
                self._converters = [_converter(kind) for kind in signature.args]
                self._compiled = _load_or_compile(self._function, signature)
                self._native = self._compiled.entry_point
            return self._native

    def __call__(self, *args: Any) -> Any:
        native = self._native or self.load()
        return native(*[convert(arg) for convert, arg in zip(self._converters, args, strict=True)])


def _converter(kind: types.Type) -> Callable[[Any], Any]:
    def checked(struct: Any) -> Any:
        if struct._numba_type_ is not kind:
            raise TypeError(f"expected {kind}, not {type(struct).__name__}")
        return struct

    if isinstance(kind, SpanType):
        return kind.words
    return (
        checked if isinstance(kind, StructType) else {types.int64: int, types.boolean: bool}.get(kind, float)
    )


def _load_or_compile(function: Callable[..., Any], signature: Any) -> Any:
    name = f"{function.__module__}.{function.__name__}"
    compiled = cache.load(name)
    if compiled is None:
        _announce_compiling()
        compiled = compile_entry(function, signature)
        if not cache.save(name, compiled):
            warnings.warn(
                "spr cannot store its compiled code, so every run compiles anew. "
                "Set SPR_CACHE to a folder that it may write to.",
                stacklevel=1,
            )
    return compiled


@functools.cache
def _announce_compiling() -> None:
    print("Compiling spr for this machine. This happens once, in under half a minute.", file=sys.stderr)
