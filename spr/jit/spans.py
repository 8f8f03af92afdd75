"""Flat arrays for compiled code: an address and a length.

A numba array is seven words with a reference count, and tests every index for being negative. A span has
indexing, `len` and `span[start:stop]`, nothing else. `NUMBA_BOUNDSCHECK=1` checks every index and slice.
"""

import operator
from typing import Annotated, Any, TypeAlias, get_args, get_origin, get_type_hints

import numpy as np
from numba import config, types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import NativeValue, lower_builtin, models, register_model, unbox
from numpy.typing import NDArray

Ints: TypeAlias = Annotated[NDArray[np.int32], np.int32]
Floats: TypeAlias = Annotated[NDArray[np.float64], float]
# `Annotated[Rows, Label]` is a span of the named tuple `Label`: in Python, a float array with a row for each.
Rows: TypeAlias = NDArray[np.float64]

_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean, np.int32: types.int32}


class SpanType(types.Type):
    def __init__(self, item: types.Type) -> None:
        self.item = item
        super().__init__(f"Span[{item}]")

    def words(self, array: NDArray[Any]) -> tuple[int, int]:
        """The address and the length by which compiled code sees this array."""
        dtype = np.int32 if self.item == types.int32 else np.float64
        if array.dtype != dtype or not array.flags.c_contiguous:
            raise TypeError(f"{self} needs a contiguous array of {dtype.__name__}, not of {array.dtype}")
        width = len(self.item) if isinstance(self.item, types.BaseTuple) else 1
        return array.ctypes.data, array.size // width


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


def rows(kind: Any, count: int) -> Rows:
    return np.zeros((count, len(kind._fields)))


def ints(count: int) -> Ints:
    return np.zeros(count, dtype=np.int32)


@register_model(SpanType)
class _SpanModel(models.StructModel):
    def __init__(self, manager: Any, span: SpanType) -> None:
        super().__init__(manager, span, [("address", types.CPointer(span.item)), ("length", types.int64)])


def build_span(context: Any, builder: Any, span: SpanType, address: Any, length: Any) -> Any:
    return context.make_tuple(builder, span, [address, length])


@unbox(SpanType)
def _unbox_span(span: SpanType, words: Any, boxer: Any) -> NativeValue:
    address, length = (boxer.pyapi.long_as_longlong(boxer.pyapi.tuple_getitem(words, k)) for k in (0, 1))
    pointer = boxer.builder.inttoptr(address, boxer.context.get_value_type(types.CPointer(span.item)))
    return NativeValue(build_span(boxer.context, boxer.builder, span, pointer, length))


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, args: Any, _: Any) -> Any:
        span, index = args
        if not isinstance(span, SpanType):
            return None
        if isinstance(index, types.Integer):
            return signature(types.int64 if span.item == types.int32 else span.item, span, types.int64)
        return signature(span, span, index) if index == types.slice2_type else None


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, args: Any, _: Any) -> Any:
        span = args[0]
        return signature(types.none, span, types.int64, span.item) if isinstance(span, SpanType) else None


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, args: Any, _: Any) -> Any:
        return signature(types.int64, *args) if isinstance(args[0], SpanType) else None


def _check(context: Any, builder: Any, comparison: str, index: Any, limit: Any) -> None:
    if config.BOUNDSCHECK:
        with cgutils.if_unlikely(builder, builder.not_(builder.icmp_unsigned(comparison, index, limit))):
            context.call_conv.return_user_exc(builder, IndexError, (builder.function.name[:80],))


def _item_address(context: Any, builder: Any, span: Any, index: Any) -> Any:
    _check(context, builder, "<", index, builder.extract_value(span, 1))
    return builder.gep(builder.extract_value(span, 0), [index], inbounds=True)


@lower_builtin(operator.getitem, SpanType, types.Integer)
def _get_item(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    item = context.unpack_value(builder, sig.args[0].item, _item_address(context, builder, *args))
    return context.cast(builder, item, sig.args[0].item, sig.return_type)


@lower_builtin(operator.setitem, SpanType, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    context.pack_value(builder, sig.args[2], args[2], _item_address(context, builder, *args[:2]))
    return context.get_dummy_value()


@lower_builtin(operator.getitem, SpanType, types.SliceType)
def _get_slice(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    span, (start, stop) = args[0], (builder.extract_value(args[1], k) for k in (0, 1))
    _check(context, builder, "<=", stop, builder.extract_value(span, 1))
    _check(context, builder, "<=", start, stop)
    address = builder.gep(builder.extract_value(span, 0), [start], inbounds=True)
    return build_span(context, builder, sig.return_type, address, builder.sub(stop, start))


@lower_builtin(len, SpanType)
def _length(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    return builder.extract_value(args[0], 1)
