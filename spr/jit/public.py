"""The public compiler: `numba.njit`, for a numba that the quick compiler does not fit.

numba's own cache misses a change to a callee in another file, and trusts damaged files. So it only ever sees
a temporary folder, whose files are kept in spr's cache.
"""

import contextlib
import functools
import pickle
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numba
from llvmlite import ir
from numba.core.base import BaseContext

from spr.jit import cache
from spr.jit.signatures import Function, full_name, signature_of


def load_entries(functions: Sequence[Function]) -> list[Function]:
    """The native code of each entry: from the cache, or else compiled and stored."""
    return [_load_entry(function) for function in functions]


def write_call(
    function: Function, inline: bool, context: BaseContext, builder: ir.IRBuilder, args: list[ir.Value]
) -> ir.Value:
    """Write a call of an inner function, which is compiled at its first call."""
    callee = numba.typeof(_compile_inner(function, inline))
    return context.get_function(callee, signature_of(function))(builder, args)


@functools.cache
def _compile_inner(function: Function, inline: bool) -> Function:
    return numba.njit(signature_of(function), error_model="numpy", forceinline=inline)(function)


def _load_entry(function: Function) -> Function:
    name = f"public.{full_name(function)}"
    stored = cache.load(name)
    if stored is None:
        cache.announce_compiling()
    with _temporary_numba_cache() as folder:
        if stored is not None:
            _unpack(stored, folder)
        cached = _is_cached_in(folder, function)
        native = numba.njit(signature_of(function), error_model="numpy", nogil=True, cache=cached)(function)
        if cached and native.stats.cache_misses:
            cache.save(name, _pack(folder))
    return native


def _is_cached_in(folder: Path, function: Function) -> bool:
    """NUMBA_CACHE_LOCATOR_CLASSES can send numba's files elsewhere, where they would go stale."""
    try:
        return Path(numba.njit(cache=True)(function).stats.cache_path).is_relative_to(folder)
    except RuntimeError:  # numba caches only functions that have a source file
        return False


@contextlib.contextmanager
def _temporary_numba_cache() -> Iterator[Path]:
    usual = numba.config.CACHE_DIR
    with tempfile.TemporaryDirectory(prefix="spr-") as folder:
        numba.config.CACHE_DIR = folder
        try:
            yield Path(folder)
        finally:
            numba.config.CACHE_DIR = usual


def _pack(folder: Path) -> bytes:
    files = [path for path in folder.rglob("*") if path.is_file()]
    return pickle.dumps({str(path.relative_to(folder)): path.read_bytes() for path in files})


def _unpack(stored: bytes, folder: Path) -> None:
    for name, content in pickle.loads(stored).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
