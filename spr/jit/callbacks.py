"""Calls a user's function from the kernel through its address, so that passing one recompiles nothing."""

import functools
import math
import re
import weakref
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, is_jitted

from spr.jit.decorators import jit
from spr.jit.mode import PLAIN_PYTHON
from spr.jit.spans import Floats, Ints, SpanType
from spr.jit.structs import Struct
from spr.model.errors import SprError
from spr.model.user_functions import name_of

# A user's function gets a copy, since it may sort or change it. Up to this length the copy needs no allocation.
LONGEST_COPY_ON_STACK = 1024
FUNCTIONS_KEPT = 32


class Callback(Struct):
    """A user's function of an array, and the last array for which it gave no number."""

    address: int
    failed_on: Floats
    n_failed_on: int = 0
    failed_with: int = 0  # the number that went with it


class Compiled:
    """A user's function, ready to be called. Its `address` is valid for as long as this object lives."""

    def __init__(self, function: Callable[..., Any], face: Any) -> None:
        self.function = function  # for Python to call
        self.face = face  # for the kernel to call
        self.address: int = id(self) if PLAIN_PYTHON else face.address
        _by_address[self.address] = self


_by_address: weakref.WeakValueDictionary[int, Compiled] = weakref.WeakValueDictionary()


@intrinsic
def _call_natively(_: Any, address: Any, argument: Any, number: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words = [values[1]]
        if isinstance(argument, SpanType):
            words = [builder.extract_value(values[1], word) for word in (0, 1)]
        words.append(values[2])
        shape = ir.FunctionType(ir.DoubleType(), [word.type for word in words])
        return builder.call(builder.inttoptr(values[0], shape.as_pointer()), words)

    return types.float64(types.int64, argument, types.int64), generate


def _call_in_python(address: int, argument: Any, number: int) -> float:
    return _by_address[address].face(argument, number)


# `call_user(address, span or struct, number)` is the function's result, or NaN if it raised.
call_user: Callable[[int, Any, int], float] = _call_in_python if PLAIN_PYTHON else _call_natively


@jit
def call_with_ints(callback: Callback, items: Ints, number: int) -> float:
    value = call_user(callback.address, items, number)
    if math.isnan(value):
        for index in range(len(items)):
            callback.failed_on[index] = items[index]
        callback.n_failed_on = len(items)
        callback.failed_with = number
    return value


@intrinsic
def _room_on_stack(_: Any, like: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        with builder.goto_entry_block():
            return builder.alloca(context.get_data_type(like.dtype), LONGEST_COPY_ON_STACK)

    return like(like), generate


def compile_array_function(
    function: Callable[..., Any], item: type[np.generic], with_number: bool, role: str, takes: str
) -> Compiled:
    """Compile a function of an array of `item`, and if `with_number`, of a whole number after it."""
    # A plain function is compiled anew for each problem, since the arrays that it reads may have changed.
    compile_it: Callable[..., Compiled] = _compile_once if is_jitted(function) else _compile_array_function
    return compile_it(function, item, with_number, role, takes)


def _compile_array_function(
    function: Callable[..., Any], item: type[np.generic], with_number: bool, role: str, takes: str
) -> Compiled:
    def plain_face(span: Any, number: int) -> float:
        try:
            return float(function(np.array(span), number) if with_number else function(np.array(span)))
        except Exception:
            return math.nan

    def native_face(compiled: Any) -> Any:
        def face(address: Any, length: int, number: int) -> float:
            if length <= LONGEST_COPY_ON_STACK:
                copy = numba.carray(_room_on_stack(address), length)
            else:
                copy = np.empty(length, item)
            for index in range(length):
                copy[index] = address[index]
            try:
                if with_number:  # a constant, so numba drops the other call
                    return compiled(copy, number) * 1.0
                return compiled(copy) * 1.0
            except Exception:
                return math.nan

        pointer = types.CPointer(numba.from_dtype(item))
        return numba.cfunc(types.float64(pointer, types.int64, types.int64))(face)

    if PLAIN_PYTHON:
        return Compiled(function, plain_face)
    return compile_with_face(function, native_face, role, takes)


_compile_once = functools.lru_cache(FUNCTIONS_KEPT)(_compile_array_function)


def compile_with_face(
    function: Callable[..., Any], face_of: Callable[[Any], Any], role: str, takes: str
) -> Compiled:
    """`face_of` wraps the compiled function in a `numba.cfunc`. `role` and `takes` are for the error."""
    try:
        compiled = function
        if not is_jitted(function):
            compiled = numba.njit(function, error_model="numpy", boundscheck=True)
        return Compiled(compiled, face_of(compiled))
    except Exception as failure:
        raise SprError(
            f"The {role} {name_of(function)!r} cannot be compiled:\n{_gist(failure)}\n"
            f"Write it with `def`, taking {takes}. Use only numbers, loops, `math` and NumPy. "
            "Keep other data in NumPy arrays, not in lists, dicts or objects, "
            "and mark the functions that it calls with @numba.njit."
        ) from None


def _gist(failure: Exception) -> str:
    """The cause and the user's line, out of numba's many."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", str(failure))
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith("Failed in")]
    ours = re.compile(r"spr[/\\](jit|moves)[/\\]")
    places = [line.rstrip(":") for line in lines if line.startswith("File ") and not ours.search(line)]
    return "\n".join(f"  {line}" for line in lines[:1] + places[:1])
