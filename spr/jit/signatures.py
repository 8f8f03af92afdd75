"""A kernel function's annotations are its one signature."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeAlias, get_type_hints

from llvmlite import ir
from numba.core.base import BaseContext
from numba.core.typing import Signature
from numba.extending import lower_builtin, type_callable

from spr.jit.spans import numba_type

Function: TypeAlias = Callable[..., Any]
# Writes the code of one call: from numba's context, the builder and the arguments, to the result.
CallWriter: TypeAlias = Callable[[BaseContext, ir.IRBuilder, list[ir.Value]], ir.Value]


@functools.cache
def signature_of(function: Function) -> Signature:
    """The compiled types of the function's result and arguments."""
    hints = get_type_hints(function, include_extras=True)
    result = numba_type(hints.pop("return"))
    return result(*map(numba_type, hints.values()))


def declare(function: Function, write_call: CallWriter) -> None:
    """Let compiled code call the function, with the arguments converted to its signature.

    Nothing is compiled until a caller is.

    Parameters
    ----------
    function : callable
        With every parameter and the result annotated.
    write_call : callable
        Writes the code of each call.
    """
    signature = signature_of(function)

    def typer(*_: object, **__: object) -> Signature:
        return signature

    typer.pysig = inspect.signature(function)  # type: ignore[attr-defined]
    type_callable(function)(lambda _: typer)

    @lower_builtin(function, *signature.args)
    def lower(context: BaseContext, builder: ir.IRBuilder, _: Signature, args: list[ir.Value]) -> ir.Value:
        return write_call(context, builder, args)


def full_name(function: Function) -> str:
    """The name under which an entry is stored."""
    return f"{function.__module__}.{function.__qualname__}"
