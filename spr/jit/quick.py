"""The quick compiler. It drives numba's private classes, so that each function is optimised once.

Left to itself, numba optimises every function together with all that it calls, and so works on the innermost
ones dozens of times. Here all entries that are asked for together become one unit: one LLVM module, which is
optimised once and stored as one file. `check` tells whether the installed numba fits this.
"""

import contextlib
import functools
import gc
import hashlib
import pickle
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import llvmlite.binding as llvm
from llvmlite import ir
from numba import config, types
from numba.core import compiler, serialize
from numba.core.base import BaseContext
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.compiler_machinery import PassManager
from numba.core.registry import cpu_target

from spr.jit import cache
from spr.jit.editions import has_dead_branches
from spr.jit.signatures import Function, declare, full_name, signature_of
from spr.jit.spans import Ints, SpanType, SpanWords, ints

MOST_BLOCKS_TO_COPY = 25
UNIT_PREFIX = "quick."
OVERRIDDEN_HOOKS = ("add_ir_module", "_optimize_functions", "_optimize_final_module", "finalize")
# The kernel has no closures, `with` blocks, arrays or functions for numba to inline, and no variable to free.
NEEDLESS_PASSES = {
    "with_lifting",
    "inline_closure_likes",
    "inline_inlinables",
    "inline_overloads",
    "nopython_rewrites",
    "nopython_supported_feature_validation",
    "ir_legalization",
}


class _Unit(NamedTuple):
    """Entries that were compiled together, as they are stored."""

    library: bytes
    entries: dict[str, bytes]  # by name: numba's description of the function, and its environment


class _Flags(compiler.Flags):
    """numba looks its flags up for every operator that it types. Its own class lists all the defaults each time."""

    def __hash__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Flags) and self._values == other._values


class _Pipeline(compiler.CompilerBase):
    """numba's own, less the passes that have nothing to do in the kernel."""

    def define_pipelines(self) -> list[PassManager]:
        usual = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        usual.passes = [step for step in usual.passes if step[0].name() not in NEEDLESS_PASSES]
        return [usual]


class _Part(JITCodeLibrary):
    """One function, not optimised. It is only ever linked into a whole."""

    def add_ir_module(self, module: ir.Module) -> None:
        # LLVM copies a function with one caller into it, however long, and then optimises it all again.
        for function in module.functions:
            if len(function.blocks) > MOST_BLOCKS_TO_COPY and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
        super().add_ir_module(module)

    def _optimize_functions(self, module: llvm.ModuleRef) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True

    def with_callees(self) -> list[JITCodeLibrary]:
        """Itself and all that it calls. `write_call` has already listed the indirect callees."""
        return list(dict.fromkeys([self, *self._linking_libraries]))


class _Whole(JITCodeLibrary):
    """Some entries, with all that they call."""

    def __init__(self, entries: Sequence[_Part]) -> None:
        super().__init__(cpu_target.target_context.codegen(), "spr")
        self.enable_object_caching()
        for entry in entries:
            self._final_module.link_in(entry._final_module, preserve=True)
            self._linking_libraries += entry._linking_libraries
        self._exported = {each.name for each in self._final_module.functions if not each.is_declaration}

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and function.name not in self._exported:
                function.linkage = "internal"
        # Routes are short: vectorised and unrolled loops cost more to enter than they save.
        tuning = llvm.create_pipeline_tuning_options(speed_level=2)
        tuning.loop_vectorization = False
        tuning.slp_vectorization = False
        tuning.loop_unrolling = False
        tuning.loop_interleaving = False
        passes = llvm.create_pass_builder(self._codegen._tm, tuning)
        passes.getModulePassManager().run(self._final_module, passes)


def load_entries(functions: Sequence[Function]) -> list[Function]:
    """The native code of each entry: from the cache, or else compiled and stored."""
    with global_compiler_lock:
        natives: dict[str, Function] = {}
        wanted = {full_name(function) for function in functions}
        units = [_Unit(*pickle.loads(stored)) for stored in cache.load_all(UNIT_PREFIX)]
        for unit in sorted(units, key=lambda unit: len(wanted - unit.entries.keys())):
            for name in (wanted - natives.keys()) & unit.entries.keys():
                natives[name] = _load_native(unit, name)
        missing = [function for function in functions if full_name(function) not in natives]
        if missing:
            cache.announce_compiling()
            unit, compiled = _compile_unit(missing)
            natives |= compiled
            contents = hashlib.sha256(repr(sorted(unit.entries)).encode()).hexdigest()[:12]
            cache.save(UNIT_PREFIX + contents, pickle.dumps(tuple(unit)))
        return [natives[full_name(function)] for function in functions]


def write_call(
    function: Function, inline: bool, context: BaseContext, builder: ir.IRBuilder, args: list[ir.Value]
) -> ir.Value:
    """Write a call of an inner function, which is compiled at its first call."""
    callee = _compile_inner(function, inline)
    context.add_linking_libs(callee.library.with_callees())
    return context.call_internal(builder, callee.fndesc, signature_of(function), args)


def check() -> None:
    """Raise unless two tiny functions compile, come back from their stored form, and give the right result."""
    for hook in OVERRIDDEN_HOOKS:
        getattr(JITCodeLibrary, hook)

    def doubled(number: int) -> int:
        return 2 * number

    def trial(numbers: Ints) -> int:
        return doubled(numbers[1])

    declare(doubled, functools.partial(write_call, doubled, False))
    numbers = ints(2) + 21
    with global_compiler_lock:
        unit, compiled = _compile_unit([trial])
        for native in (compiled[full_name(trial)], _load_native(unit, full_name(trial))):
            if native(SpanWords(SpanType(types.int32), numbers)) != 42:
                raise ArithmeticError("a trial function gave a wrong result")


def _compile_unit(functions: Sequence[Function]) -> tuple[_Unit, dict[str, Function]]:
    with _without_garbage_collection():
        entries = {full_name(function): _compile_entry(function) for function in functions}
    whole = _Whole([entry.library for entry in entries.values()])
    whole.finalize()
    natives, descriptions = {}, {}
    for name, entry in entries.items():
        natives[name] = cpu_target.target_context.get_executable(whole, entry.fndesc, entry.environment)
        entry.fndesc.typemap = entry.fndesc.calltypes = None  # only compiling needs them
        descriptions[name] = serialize.dumps((entry.fndesc, entry.environment))
    return _Unit(pickle.dumps(whole.serialize_using_object_code()), descriptions), natives


def _load_native(unit: _Unit, name: str) -> Function:
    description, environment = pickle.loads(unit.entries[name])
    return cpu_target.target_context.get_executable(_load_library(unit.library), description, environment)


@functools.cache
def _load_library(stored: bytes) -> JITCodeLibrary:
    return cpu_target.target_context.codegen().unserialize_library(pickle.loads(stored))


def _compile_entry(function: Function) -> compiler.CompileResult:
    flags = _flags()
    flags.release_gil = True
    return _compile(function, flags)


@functools.cache
def _compile_inner(function: Function, inline: bool) -> compiler.CompileResult:
    flags = _flags()
    flags.no_cpython_wrapper = True
    flags.forceinline = inline
    return _compile(function, flags)


def _flags() -> compiler.Flags:
    flags = _Flags()
    flags.no_compile = True  # machine code is made of the whole only
    flags.nrt = False
    flags.forceinline = False
    flags.no_cfunc_wrapper = True
    flags.error_model = "numpy"
    flags.boundscheck = bool(config.BOUNDSCHECK)
    return flags


def _compile(function: Function, flags: compiler.Flags) -> compiler.CompileResult:
    target = cpu_target.target_context
    signature = signature_of(function)
    flags.no_rewrites = not has_dead_branches(function)  # they take time, but one of them drops those
    library = _Part(target.codegen(), function.__name__)
    arguments: tuple[object, ...] = (function, signature.args, signature.return_type, flags, {}, library)
    return compiler.compile_extra(cpu_target.typing_context, target, *arguments, pipeline_class=_Pipeline)


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """The compiler makes millions of objects and keeps most: looking for garbage only slows it."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
