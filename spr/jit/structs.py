"""Named groups of arrays and numbers that Python and compiled code share, passed as one pointer.

Numba passes a named tuple of arrays word by word, which is slow both to compile and to call.
"""

import ctypes
import weakref
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, dataclass_transform, get_type_hints

from llvmlite import ir
from numba import types
from numba.core.base import BaseContext
from numba.core.typing.templates import AttributeTemplate, Signature
from numba.extending import (
    NativeValue,
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from spr.jit.mode import PLAIN_PYTHON
from spr.jit.spans import SpanType, build_span, numba_type, unbox_integer

_MARGIN = 128  # bytes on each side, so that two threads never write to one cache line
_WORD = ir.IntType(64)
_WORD_BYTES = 8
_WORDS_PER_FIELD = 2  # room for a span's address and length
_C_TYPES: dict[types.Type, type[ctypes.c_int64 | ctypes.c_double | ctypes.c_bool]] = {
    types.int64: ctypes.c_int64,
    types.float64: ctypes.c_double,
    types.boolean: ctypes.c_bool,
}


class StructType(types.Type):
    """The compiled type of a struct.

    Parameters
    ----------
    name : str
        Of its class.
    fields : dict
        The compiled type of each field, in order.
    frozen : bool
        Whether compiled code may only read it.
    """

    def __init__(self, name: str, fields: dict[str, types.Type], frozen: bool) -> None:
        self.fields = fields
        self.frozen = frozen
        self._key = repr((name, frozen, {field: kind.key for field, kind in fields.items()}))
        super().__init__(f"Struct[{name}]")

    @property
    def key(self) -> str:
        """What tells types apart: two classes may share a name."""
        return self._key

    def word_of(self, field: str) -> int:
        """The place in memory of the field's first word."""
        return _WORDS_PER_FIELD * list(self.fields).index(field)

    def is_assignable(self, field: str) -> bool:
        """Whether compiled code may assign to the field."""
        return not self.frozen and self.fields[field] in _C_TYPES


@dataclass_transform(kw_only_default=True)
class Struct:
    """Subclass it with annotated fields. A field is a number, a span or another struct.

    Compiled code may assign to the numbers, unless the class is declared with `frozen=True`.

    Parameters
    ----------
    **values
        One for each field that has no default.

    Examples
    --------
    >>> class Tally(Struct):
    ...     total: float
    ...     count: int = 0
    >>> Tally(total=2.5).count
    0
    """

    _numba_type_: ClassVar[StructType]
    _defaults: ClassVar[dict[str, Any]]

    def __init_subclass__(cls, frozen: bool = False) -> None:
        hints = get_type_hints(cls, include_extras=True)
        fields = {name: numba_type(hint) for name, hint in hints.items() if not name.startswith("_")}
        cls._numba_type_ = StructType(cls.__name__, fields, frozen)
        cls._defaults = {name: vars(cls)[name] for name in fields if name in vars(cls)}
        for name, kind in fields.items():
            setattr(cls, name, _field(name, kind, cls._numba_type_.word_of(name)))

    def __init__(self, **values: Any) -> None:
        fields = self._numba_type_.fields
        n_words = _WORDS_PER_FIELD * len(fields)
        memory = bytearray(_WORD_BYTES * n_words + 2 * _MARGIN)
        self._words = (ctypes.c_int64 * n_words).from_buffer(memory, _MARGIN)
        self._address = ctypes.addressof(self._words)
        self._held: dict[str, Any] = {}  # keeps alive what the words point to
        values = self._defaults | values
        for name in fields:
            setattr(self, name, values[name])

    def keep_alive(self, others: Sequence["Struct"]) -> None:
        """Let compiled code reach these other structs through `struct_at`, for as long as this one lives."""
        self._others = others
        _by_address.update({other._address: other for other in others})

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (type(self), {name: getattr(self, name) for name in self._numba_type_.fields})


_by_address: weakref.WeakValueDictionary[int, Struct] = weakref.WeakValueDictionary()


@intrinsic
def _native_struct_at(_: Any, like: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.inttoptr(values[1], _WORD.as_pointer())

    return like(like, types.int64), generate


def _plain_struct_at(like: Any, address: int) -> Struct:
    return _by_address[address]


# `struct_at(like, address)` is another struct of the same class. A span cannot hold structs, but their addresses.
struct_at: Callable[[Any, int], Any] = _plain_struct_at if PLAIN_PYTHON else _native_struct_at


def _rebuilt(kind: type[Struct], values: dict[str, Any]) -> Struct:
    return kind(**values)


def _field(name: str, kind: types.Type, word: int) -> property:
    """A number lives in the struct's own memory. Of a span or a struct, that memory holds the address."""
    c_type = _C_TYPES.get(kind)
    if c_type is not None:

        def get_number(struct: Struct) -> float:
            return c_type.from_address(struct._address + _WORD_BYTES * word).value

        def set_number(struct: Struct, number: Any) -> None:
            c_type.from_address(struct._address + _WORD_BYTES * word).value = number

        return property(get_number, set_number)

    def hold(struct: Struct, value: Any) -> None:
        if isinstance(kind, SpanType):
            struct._words[word], struct._words[word + 1] = kind.words(value)
        else:
            struct._words[word] = value._address
        struct._held[name] = value

    return property(lambda struct: struct._held[name], hold)


@typeof_impl.register(Struct)
def _type_of_struct(struct: Struct, _: object) -> StructType:
    return struct._numba_type_


@register_model(StructType)
class _StructModel(models.PrimitiveModel):
    def __init__(self, manager: object, struct: StructType) -> None:
        super().__init__(manager, struct, _WORD.as_pointer())


@unbox(StructType)
def _unbox_struct(struct: StructType, instance: ir.Value, boxer: Any) -> NativeValue:
    address = unbox_integer(boxer, instance, "_address")
    return NativeValue(boxer.builder.inttoptr(address, _WORD.as_pointer()))


@infer_getattr
class _Fields(AttributeTemplate):
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> types.Type | None:
        return struct.fields.get(name)


def _pointer(
    context: BaseContext, builder: ir.IRBuilder, instance: ir.Value, word: int, kind: types.Type
) -> ir.Value:
    return builder.bitcast(builder.gep(instance, [_WORD(word)]), context.get_data_type(kind).as_pointer())


@lower_getattr_generic(StructType)
def _get_field(
    context: BaseContext, builder: ir.IRBuilder, struct: StructType, instance: ir.Value, name: str
) -> ir.Value:
    def load_constant(word: int, kind: types.Type) -> ir.Value:
        value = builder.load(_pointer(context, builder, instance, word, kind))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))  # lets it leave loops
        return context.data_model_manager[kind].from_data(builder, value)

    kind = struct.fields[name]
    word = struct.word_of(name)
    if isinstance(kind, SpanType):
        address = load_constant(word, types.CPointer(kind.item))
        return build_span(context, builder, kind, address, load_constant(word + 1, types.int64))
    if struct.frozen or isinstance(kind, StructType):
        return load_constant(word, kind)
    return context.unpack_value(builder, kind, _pointer(context, builder, instance, word, kind))


@lower_setattr_generic(StructType)
def _set_field(
    context: BaseContext, builder: ir.IRBuilder, sig: Signature, args: list[ir.Value], name: str
) -> None:
    struct, given = sig.args
    if not struct.is_assignable(name):
        raise TypeError(f"compiled code cannot assign to {struct}.{name}")
    kind = struct.fields[name]
    value = context.cast(builder, args[1], given, kind)
    context.pack_value(builder, kind, value, _pointer(context, builder, args[0], struct.word_of(name), kind))
