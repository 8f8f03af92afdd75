"""Runs the kernel as plain Python, for a debugger. Spans, structs and numbers behave as in compiled code."""

import functools
import inspect
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numba import types
from numpy.typing import DTypeLike, NDArray

from spr.jit.editions import edition
from spr.jit.signatures import Function, signature_of
from spr.jit.spans import SpanType, SpanWords
from spr.jit.structs import Struct, StructType

# Turns a value into what compiled code would make of it.
Converter: TypeAlias = Callable[[Any], Any]


class Span:
    """An array as the kernel sees it: flat, with every index checked. `np.asarray(span)` shares its memory.

    Parameters
    ----------
    items : ndarray
        Flat and contiguous. Named tuples are records.
    convert : callable
        Turns one of them into the value that the kernel gets.
    """

    def __init__(self, items: NDArray[Any], convert: Converter) -> None:
        self._items = items
        self._convert = convert

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, index: int | slice) -> Any:
        if not isinstance(index, slice):
            return self._convert(self._items.item(self._checked(index)))
        if index.step is not None or not 0 <= index.start <= index.stop <= len(self):
            raise IndexError(f"{index} is outside a span of {len(self)} items")
        return Span(self._items[index], self._convert)

    def __setitem__(self, index: int, item: Any) -> None:
        self._items[self._checked(index)] = self._convert(item)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        array = self._items
        if array.dtype.names:
            array = array.view(np.float64).reshape(len(self), len(array.dtype.names))
        return np.array(array, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        return f"Span({[self[index] for index in range(len(self))]})"

    def _checked(self, index: int) -> int:
        if not 0 <= index < len(self._items):
            raise IndexError(f"index {index} is outside a span of {len(self)} items")
        return index


class StructView:
    """A struct as the kernel sees it: its arrays are spans, and it has no methods.

    Parameters
    ----------
    struct : Struct
        Assignments go through to it.
    """

    _struct: Struct
    _changing: dict[str, Converter]  # the numbers that the kernel may assign to

    def __init__(self, struct: Struct) -> None:
        vars(self).update(_struct=struct, _changing={})
        for name, kind in struct._numba_type_.fields.items():
            if struct._numba_type_.is_assignable(name):
                self._changing[name] = _converter(kind)
            else:
                vars(self)[name] = _converter(kind)(getattr(struct, name))

    def __getattr__(self, name: str) -> object:
        if name not in self._changing:
            if inspect.ismethod(method := getattr(self._struct, name, None)):  # a user's move calls these
                return method
            raise AttributeError(f"{self._struct._numba_type_} has no field {name!r}")
        return self._changing[name](getattr(self._struct, name))

    def __setattr__(self, name: str, value: float) -> None:
        if name not in self._changing:
            raise TypeError(f"compiled code cannot assign to {self._struct._numba_type_}.{name}")
        setattr(self._struct, name, self._changing[name](value))

    def __dir__(self) -> list[str]:
        return list(self._struct._numba_type_.fields)


def inner(function: Function) -> Function:
    """The function, with its arguments and its result converted to its annotations."""
    signature = signature_of(function)
    converters = [_converter(kind) for kind in signature.args]
    convert_result = _converter(signature.return_type)
    by_name = dict(zip(function.__code__.co_varnames, converters, strict=False))

    @functools.wraps(function)
    def converting(*args: object, **keywords: object) -> object:
        for name, arg in keywords.items():
            keywords[name] = by_name[name](arg)
        return convert_result(function(*map(operator.call, converters, args), **keywords))

    return converting


def entry(function: Function, number: int) -> Function:
    """What stands in for an entry's native code."""
    converting = inner(function)

    def native(*args: object) -> object:
        # Compiled code overflows and divides by zero in silence.
        with np.errstate(all="ignore"), edition(number):
            result = converting(*args)
        return float(result) if isinstance(result, np.float64) else result

    return native


@functools.cache
def _converter(kind: types.Type) -> Converter:
    if isinstance(kind, SpanType):
        return _span_converter(kind)
    if isinstance(kind, StructType):
        return lambda struct: StructView(struct) if isinstance(struct, Struct) else struct
    if isinstance(kind, types.BaseNamedTuple):
        return _tuple_converter(kind)
    if isinstance(kind, types.Integer):
        return int
    if kind == types.boolean:
        return bool
    if kind == types.float64:
        return np.float64  # unlike Python's float, it may be divided by zero
    return lambda nothing: nothing


def _span_converter(kind: SpanType) -> Converter:
    dtype = kind.dtype_in_python
    if isinstance(kind.item, types.BaseNamedTuple):
        # A row's whole numbers lie in the float array as the bits of integers.
        dtype = np.dtype([("", str(field)) for field in kind.item])

    def convert(items: Span | SpanWords | NDArray[Any]) -> Span:
        if isinstance(items, Span):
            return items
        array = items.array if isinstance(items, SpanWords) else items
        return Span(array.reshape(-1).view(dtype), _converter(kind.item))

    return convert


def _tuple_converter(kind: types.BaseNamedTuple) -> Converter:
    fields = [_converter(field) for field in kind]
    # A class of their own marks the tuples that have been converted, which saves doing it at every call.
    converted: Any = type(kind.instance_class.__name__, (kind.instance_class,), {})
    return lambda row: row if type(row) is converted else converted._make(map(operator.call, fields, row))
