"""Keeps compiled code on disk: a folder for each build, and a checksum in each file.

Numba's own cache misses a change to a callee in another file, and trusts damaged files.
"""

import contextlib
import functools
import hashlib
import os
import re
import sys
import warnings
from pathlib import Path

import llvmlite
import llvmlite.binding as llvm
import numba
import numpy as np
import platformdirs

from spr.model.atomic import write_atomically
from spr.model.errors import SprError

PACKAGES_WITH_COMPILED_CODE = ("jit", "kernel", "problems", "moves", "annealing", "operators")
MODULES_WITH_COMPILED_CONSTANTS = ("model/tolerance.py", "model/metrics.py")
# The settings in `numba.config` that change the machine code. Most are set by NUMBA_ and the name.
NUMBA_SETTINGS = (
    "BOUNDSCHECK",
    "CPU_FEATURES",
    "CPU_NAME",
    "DEBUGINFO_DEFAULT",
    "DEBUG_JIT",
    "DEBUG_NRT",
    "DISABLE_INTEL_SVML",
    "ENABLE_AVX",
    "EXTEND_VARIABLE_LIFETIMES",
    "LLVM_REFPRUNE_FLAGS",
    "LLVM_REFPRUNE_PASS",
    "LOOP_VECTORIZE",
    "OPT",
    "SLP_VECTORIZE",
    "USING_SVML",
)
BUILDS_KEPT = 8
_KEY_LENGTH = 20
_FILE_PREFIX = "spr."
_OUR_FILE = re.compile(r"spr\..+|\.spr-[0-9a-f]+\.tmp")  # or the draft that a killed process left
_CHECKSUM_SIZE = hashlib.sha256().digest_size


def load(name: str) -> bytes | None:
    """What was saved under this name, or None if it is missing or damaged."""
    return _read(_folder() / (_FILE_PREFIX + name))


def load_all(prefix: str) -> list[bytes]:
    """All that was saved under names with this prefix, and is not damaged."""
    try:
        paths = sorted(_folder().glob(f"{_FILE_PREFIX}{prefix}*"))
    except OSError:
        return []
    return [content for content in map(_read, paths) if content is not None]


def save(name: str, content: bytes) -> None:
    """Store the content under this name, or warn if that cannot be done."""
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        write_atomically(_folder() / (_FILE_PREFIX + name), hashlib.sha256(content).digest() + content)
    except (OSError, SprError):
        warnings.warn(
            "spr cannot store its compiled code, so every run compiles anew. "
            "Set SPR_CACHE to a folder that it may write to.",
            stacklevel=1,
        )
        return
    with contextlib.suppress(OSError):  # another process may be removing them too
        _remove_old_builds()


@functools.cache
def announce_compiling() -> None:
    """Tell the user, once, why the run is slow to start."""
    print("Compiling spr for this machine. This happens once, and may take a minute.", file=sys.stderr)


def _read(path: Path) -> bytes | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_SIZE], stored[_CHECKSUM_SIZE:]
    return content if hashlib.sha256(content).digest() == checksum else None


def _folder() -> Path:
    return Path(os.environ.get("SPR_CACHE") or platformdirs.user_cache_dir("spr")) / "compiled" / _build_key()


@functools.cache
def _build_key() -> str:
    """A digest of all that the machine code depends on."""
    versions = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
    machine = (llvm.get_process_triple(), llvm.get_host_cpu_name(), _cpu_features())
    settings = [getattr(numba.config, name, None) for name in NUMBA_SETTINGS]
    digest = hashlib.sha256(repr((versions, sys.flags.optimize, machine, settings)).encode())
    for path in _compiled_sources():
        digest.update(path.read_bytes())
    return digest.hexdigest()[:_KEY_LENGTH]


def _cpu_features() -> str:
    try:
        return llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell them on every system, and numba then uses none
        return ""


def _compiled_sources() -> list[Path]:
    package = Path(__file__).parent.parent
    sources = [package / name for name in MODULES_WITH_COMPILED_CONSTANTS]
    for name in PACKAGES_WITH_COMPILED_CODE:
        sources += sorted((package / name).rglob("*.py"))
    return sources


def _remove_old_builds() -> None:
    builds = sorted(filter(_is_our_build, _folder().parent.iterdir()), key=lambda path: path.stat().st_mtime)
    for build in builds[:-BUILDS_KEPT]:
        for file in list(build.iterdir()):
            file.unlink()
        build.rmdir()


def _is_our_build(path: Path) -> bool:
    """SPR_CACHE may name a folder that others use too. Ours is named by a key, and holds our files only."""
    if not re.fullmatch(f"[0-9a-f]{{{_KEY_LENGTH}}}", path.name) or path.is_symlink() or not path.is_dir():
        return False
    files = list(path.iterdir())
    if not all(file.is_file() and _OUR_FILE.fullmatch(file.name) for file in files):
        return False
    return any(_read(file) is not None for file in files)
