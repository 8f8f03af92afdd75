"""Drives numba's compiler so that each entry's code is optimised once.

Left to itself, numba optimises every function together with all that it calls, and so works on the innermost
ones a dozen times over. That takes several times as long, and gives no better code.
"""

import gc
from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm
from numba import config
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target


class _Unoptimised(JITCodeLibrary):
    """An inner function: it is only ever linked into entries."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True


class _Whole(JITCodeLibrary):
    """An entry, with all that it calls."""

    _optimize_functions = _Unoptimised._optimize_functions

    def finalize(self) -> None:
        self._exported = {each.name for each in self._final_module.functions if not each.is_declaration}
        for library in self._linking_libraries:  # grows as it is read
            self._linking_libraries += [
                new for new in library._linking_libraries if new not in self._linking_libraries
            ]
        super().finalize()

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and function.name not in self._exported:
                function.linkage = "internal"
        # Routes are short: vectorised and unrolled loops cost more to enter than they save.
        tuning = llvm.create_pipeline_tuning_options(speed_level=2)
        tuning.loop_vectorization = tuning.slp_vectorization = tuning.loop_unrolling = False
        tuning.loop_interleaving = False
        passes = llvm.create_pass_builder(self._codegen._tm, tuning)
        passes.getModulePassManager().run(self._final_module, passes)


def compile_inner(function: Callable[..., Any], signature: Any, inline: bool) -> Any:
    flags = _flags()
    flags.no_compile = flags.no_cpython_wrapper = True
    flags.forceinline = inline
    return _compile(function, signature, flags, _Unoptimised)


def compile_entry(function: Callable[..., Any], signature: Any) -> Any:
    flags = _flags()
    flags.release_gil = True
    collecting = gc.isenabled()
    gc.disable()  # the compiler makes millions of objects and keeps most: looking for garbage only slows it
    try:
        return _compile(function, signature, flags, _Whole)
    finally:
        if collecting:
            gc.enable()


def _flags() -> Any:
    flags = compiler.Flags()
    flags.nrt, flags.forceinline, flags.no_cfunc_wrapper, flags.no_rewrites = False, False, True, True
    flags.error_model, flags.boundscheck = "numpy", bool(config.BOUNDSCHECK)
    return flags


def _compile(function: Callable[..., Any], signature: Any, flags: Any, kind: type[JITCodeLibrary]) -> Any:
    typing, target = cpu_target.typing_context, cpu_target.target_context
    with global_compiler_lock:
        library = kind(target.codegen(), function.__name__)
        library.enable_object_caching()
        return compiler.compile_extra(
            typing, target, function, signature.args, signature.return_type, flags, {}, library
        )
