"""Flat arrays for compiled code: an address and a length.

A numba array is seven words with a reference count, and tests every index for being negative. A span has
indexing, `len` and `span[start:stop]`, nothing else. `NUMBA_BOUNDSCHECK=1` checks every index and slice.
"""

import operator
from typing import Annotated, Any, NamedTuple, TypeAlias, get_args, get_origin, get_type_hints

import numpy as np
from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.typing.templates import AbstractTemplate, Signature, infer_global, signature
from numba.extending import NativeValue, lower_builtin, models, register_model, typeof_impl, unbox
from numpy.typing import NDArray

Ints: TypeAlias = Annotated[NDArray[np.int32], np.int32]
Floats: TypeAlias = Annotated[NDArray[np.float64], float]
# `Annotated[Rows, Label]` is a span of the named tuple `Label`: in Python, a float array with a row for each.
Rows: TypeAlias = NDArray[np.float64]

_ADDRESS, _LENGTH = 0, 1  # the words of a span
_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean, np.int32: types.int32}


class SpanType(types.Type):
    """The compiled type of a span.

    Parameters
    ----------
    item : numba type
        int32, float64, or a named tuple of 64-bit numbers.
    """

    def __init__(self, item: types.Type) -> None:
        self.item = item
        self.dtype_in_python = np.dtype(np.int32 if item == types.int32 else np.float64)
        self.width = len(item) if isinstance(item, types.BaseTuple) else 1
        super().__init__(f"Span[{item}]")

    @property
    def key(self) -> types.Type:
        """What tells types apart: two named tuples may share a name."""
        return self.item

    def words(self, array: NDArray[Any]) -> tuple[int, int]:
        """The address and the length by which compiled code sees this array."""
        dtype = self.dtype_in_python
        if array.dtype != dtype or not array.flags.c_contiguous:
            raise TypeError(f"{self} needs a contiguous array of {dtype}, not of {array.dtype}")
        return array.ctypes.data, array.size // self.width


class SpanWords:
    """An array on its way into an entry.

    Parameters
    ----------
    kind : SpanType
        The type of the entry's parameter.
    array : ndarray
        Contiguous, and of that type's items.
    """

    __slots__ = ("address", "array", "kind", "length")

    def __init__(self, kind: SpanType, array: NDArray[Any]) -> None:
        self.kind = kind
        self.array = array
        self.address, self.length = kind.words(array)


@typeof_impl.register(SpanWords)
def _type_of_words(words: SpanWords, _: object) -> SpanType:
    return words.kind


def numba_type(hint: Any) -> types.Type:
    """The compiled type of an annotation."""
    if hint is None or hint is type(None):
        return types.none
    if get_origin(hint) is Annotated:
        return SpanType(numba_type(get_args(hint)[1]))
    if hint in _SCALARS:
        return _SCALARS[hint]
    if issubclass(hint, tuple):
        return types.BaseTuple.from_types(
            [numba_type(field) for field in get_type_hints(hint).values()], hint
        )
    return hint._numba_type_


def rows(kind: type[NamedTuple], count: int) -> Rows:
    """Zeroed memory for a span of `count` named tuples of this kind."""
    return np.zeros((count, len(kind._fields)))


def ints(count: int) -> Ints:
    """Zeroed memory for a span of `count` integers."""
    return np.zeros(count, dtype=np.int32)


@register_model(SpanType)
class _SpanModel(models.StructModel):
    def __init__(self, manager: object, span: SpanType) -> None:
        super().__init__(manager, span, [("address", types.CPointer(span.item)), ("length", types.int64)])


def build_span(
    context: BaseContext, builder: ir.IRBuilder, span: SpanType, address: ir.Value, length: ir.Value
) -> ir.Value:
    """Write the code that makes a span of an address and a length."""
    return context.make_tuple(builder, span, [address, length])


def unbox_integer(boxer: Any, instance: ir.Value, attribute: str) -> ir.Value:
    """Write the code that reads an integer attribute of a Python object. `boxer` is what `unbox` passes."""
    boxed = boxer.pyapi.object_getattr_string(instance, attribute)
    integer = boxer.pyapi.long_as_longlong(boxed)
    boxer.pyapi.decref(boxed)
    return integer


@unbox(SpanType)
def _unbox_span(span: SpanType, words: ir.Value, boxer: Any) -> NativeValue:
    address = unbox_integer(boxer, words, "address")
    length = unbox_integer(boxer, words, "length")
    pointer = boxer.builder.inttoptr(address, boxer.context.get_value_type(types.CPointer(span.item)))
    return NativeValue(build_span(boxer.context, boxer.builder, span, pointer, length))


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, args: tuple[types.Type, ...], _: object) -> Signature | None:
        span, index = args
        if not isinstance(span, SpanType):
            return None
        if isinstance(index, types.Integer):
            return signature(types.int64 if span.item == types.int32 else span.item, span, types.int64)
        return signature(span, span, index) if index == types.slice2_type else None


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, args: tuple[types.Type, ...], _: object) -> Signature | None:
        span = args[0]
        return signature(types.none, span, types.int64, span.item) if isinstance(span, SpanType) else None


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, args: tuple[types.Type, ...], _: object) -> Signature | None:
        return signature(types.int64, *args) if isinstance(args[0], SpanType) else None


def _check(
    context: BaseContext, builder: ir.IRBuilder, comparison: str, index: ir.Value, limit: ir.Value
) -> None:
    if config.BOUNDSCHECK:
        with cgutils.if_unlikely(builder, builder.not_(builder.icmp_unsigned(comparison, index, limit))):
            context.call_conv.return_user_exc(builder, IndexError, (builder.function.name[:80],))


def _item_address(context: BaseContext, builder: ir.IRBuilder, span: ir.Value, index: ir.Value) -> ir.Value:
    _check(context, builder, "<", index, builder.extract_value(span, _LENGTH))
    return builder.gep(builder.extract_value(span, _ADDRESS), [index], inbounds=True)


@lower_builtin(operator.getitem, SpanType, types.Integer)
def _get_item(context: BaseContext, builder: ir.IRBuilder, sig: Signature, args: list[ir.Value]) -> ir.Value:
    item = context.unpack_value(builder, sig.args[0].item, _item_address(context, builder, *args))
    return context.cast(builder, item, sig.args[0].item, sig.return_type)


@lower_builtin(operator.setitem, SpanType, types.Integer, types.Any)
def _set_item(context: BaseContext, builder: ir.IRBuilder, sig: Signature, args: list[ir.Value]) -> ir.Value:
    context.pack_value(builder, sig.args[2], args[2], _item_address(context, builder, *args[:2]))
    return context.get_dummy_value()


@lower_builtin(operator.getitem, SpanType, types.SliceType)
def _get_slice(context: BaseContext, builder: ir.IRBuilder, sig: Signature, args: list[ir.Value]) -> ir.Value:
    span, bounds = args
    start = builder.extract_value(bounds, 0)
    stop = builder.extract_value(bounds, 1)
    _check(context, builder, "<=", stop, builder.extract_value(span, _LENGTH))
    _check(context, builder, "<=", start, stop)
    address = builder.gep(builder.extract_value(span, _ADDRESS), [start], inbounds=True)
    return build_span(context, builder, sig.return_type, address, builder.sub(stop, start))


@lower_builtin(len, SpanType)
def _length(context: BaseContext, builder: ir.IRBuilder, sig: Signature, args: list[ir.Value]) -> ir.Value:
    return builder.extract_value(args[0], _LENGTH)
