"""Calls a user's function from the kernel through its address, so that passing one recompiles nothing."""

import math
import re
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, is_jitted

from spr.model.errors import SprError


@intrinsic
def call_user(_: Any, address: Any, span: Any) -> Any:
    """In compiled code: `call_user(address, span)` is the function's result as a float, or NaN if it raised."""

    def generate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        words = [builder.extract_value(args[1], k) for k in (0, 1)]
        shape = ir.FunctionType(ir.DoubleType(), [word.type for word in words])
        return builder.call(builder.inttoptr(args[0], shape.as_pointer()), words)

    return types.float64(types.int64, span), generate


def _with_c_face(compiled: Any, item: types.Type) -> Any:
    def face(address: Any, length: int) -> float:
        try:
            # A copy: the function may sort or change what it is given.
            return compiled(numba.carray(address, length).copy()) * 1.0
        except Exception:
            return math.nan

    return numba.cfunc(types.float64(types.CPointer(item), types.int64))(face)


def compile_user_function(function: Callable[..., Any], item: types.Type, role: str, takes: str) -> Any:
    """Return an object whose `address` stays callable for as long as the object lives."""
    try:
        compiled = (
            function if is_jitted(function) else numba.njit(function, error_model="numpy", boundscheck=True)
        )
        return _with_c_face(compiled, item)
    except Exception as failure:
        raise SprError(
            f"The {role} {getattr(function, '__name__', function)!r} cannot be compiled:\n{_gist(failure)}\n"
            f"Write it with `def`, taking one argument: {takes}. Use only numbers, loops, `math` and NumPy. "
            "Keep other data in NumPy arrays, not in lists, dicts or objects, "
            "and mark the functions that it calls with @numba.njit."
        ) from None


def _gist(failure: Exception) -> str:
    """The cause and the user's line, out of numba's many."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", str(failure))
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith("Failed in")]
    places = [line.rstrip(":") for line in lines if line.startswith("File ") and "callbacks.py" not in line]
    return "\n".join(f"  {line}" for line in lines[:1] + places[:1])
