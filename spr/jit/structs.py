"""Named groups of arrays and numbers that Python and compiled code share, passed as one pointer.

Numba passes a named tuple of arrays word by word, which is slow both to compile and to call.
"""

import ctypes
from typing import Any, ClassVar, dataclass_transform, get_type_hints

from llvmlite import ir
from numba import types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    unbox,
)

from spr.jit.spans import SpanType, build_span, numba_type

_MARGIN = 128  # bytes on each side, so that two threads never write to one cache line
_WORD = ir.IntType(64)
_C_TYPES: dict[Any, Any] = {
    types.int64: ctypes.c_int64,
    types.float64: ctypes.c_double,
    types.boolean: ctypes.c_bool,
}


class StructType(types.Type):
    def __init__(self, name: str, fields: dict[str, types.Type], frozen: bool) -> None:
        self.fields, self.frozen = fields, frozen
        super().__init__(f"Struct[{name}]")

    def word_of(self, field: str) -> int:
        return 2 * list(self.fields).index(field)  # two words each: room for a span's address and length


@dataclass_transform(kw_only_default=True)
class Struct:
    """Subclass it with annotated fields. Compiled code may assign to the numbers unless it is `frozen`."""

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
        memory = bytearray(16 * len(fields) + 2 * _MARGIN)
        self._words = (ctypes.c_int64 * (2 * len(fields))).from_buffer(memory, _MARGIN)
        self._address = ctypes.addressof(self._words)
        self._held: dict[str, Any] = {}  # keeps alive what the words point to
        values = self._defaults | values
        for name in fields:
            setattr(self, name, values[name])

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (type(self), {name: getattr(self, name) for name in self._numba_type_.fields})


def _rebuilt(kind: type[Struct], values: dict[str, Any]) -> Struct:
    return kind(**values)


def _field(name: str, kind: types.Type, word: int) -> property:
    def number(struct: Struct) -> Any:
        return _C_TYPES[kind].from_address(struct._address + 8 * word)

    def hold(struct: Struct, value: Any) -> None:
        struct._held[name] = value
        struct._words[word], struct._words[word + 1] = (
            kind.words(value) if isinstance(kind, SpanType) else (value._address, 0)
        )

    if kind in _C_TYPES:
        return property(
            lambda struct: number(struct).value, lambda s, value: setattr(number(s), "value", value)
        )
    return property(lambda struct: struct._held[name], hold)


@register_model(StructType)
class _StructModel(models.PrimitiveModel):
    def __init__(self, manager: Any, struct: StructType) -> None:
        super().__init__(manager, struct, _WORD.as_pointer())


@unbox(StructType)
def _unbox_struct(struct: StructType, instance: Any, boxer: Any) -> NativeValue:
    boxed = boxer.pyapi.object_getattr_string(instance, "_address")
    address = boxer.pyapi.long_as_longlong(boxed)
    boxer.pyapi.decref(boxed)
    return NativeValue(boxer.builder.inttoptr(address, _WORD.as_pointer()))


@infer_getattr
class _Fields(AttributeTemplate):
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> types.Type | None:
        return struct.fields.get(name)


def _pointer(context: Any, builder: Any, instance: Any, word: int, kind: types.Type) -> Any:
    return builder.bitcast(builder.gep(instance, [_WORD(word)]), context.get_data_type(kind).as_pointer())


@lower_getattr_generic(StructType)
def _get_field(context: Any, builder: Any, struct: StructType, instance: Any, name: str) -> Any:
    def load_constant(word: int, kind: types.Type) -> Any:
        value = builder.load(_pointer(context, builder, instance, word, kind))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))  # lets it leave loops
        return context.data_model_manager[kind].from_data(builder, value)

    kind, word = struct.fields[name], struct.word_of(name)
    if isinstance(kind, SpanType):
        address = load_constant(word, types.CPointer(kind.item))
        return build_span(context, builder, kind, address, load_constant(word + 1, types.int64))
    if struct.frozen or isinstance(kind, StructType):
        return load_constant(word, kind)
    return context.unpack_value(builder, kind, _pointer(context, builder, instance, word, kind))


@lower_setattr_generic(StructType)
def _set_field(context: Any, builder: Any, sig: Any, args: Any, name: str) -> None:
    struct, given = sig.args
    kind = struct.fields[name]
    if struct.frozen or kind not in _C_TYPES:
        raise TypeError(f"compiled code cannot assign to {struct}.{name}")
    value = context.cast(builder, args[1], given, kind)
    context.pack_value(builder, kind, value, _pointer(context, builder, args[0], struct.word_of(name), kind))
