"""Keeps compiled code on disk.

Numba's own cache misses a change to a callee in another file, and trusts damaged files.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import shutil
import sys
from pathlib import Path

import llvmlite.binding as llvm
import numba
import platformdirs
from numba.core import serialize
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from spr.model.atomic import write_atomically
from spr.model.errors import SprError

PACKAGES_WITH_COMPILED_CODE = ("jit", "kernel", "problems", "moves", "annealing", "operators")
BUILDS_KEPT = 8
_DIGEST_SIZE = hashlib.sha256().digest_size


@functools.cache
def _build_key() -> str:
    package = Path(__file__).parent.parent
    machine = (llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten(), numba.config.CPU_NAME)
    digest = hashlib.sha256(
        repr((sys.version, numba.__version__, numba.config.BOUNDSCHECK, machine)).encode()
    )
    sources = [
        path for name in PACKAGES_WITH_COMPILED_CODE for path in sorted((package / name).rglob("*.py"))
    ]
    for path in [
        *sources,
        *(package / "model" / name for name in ("tolerance.py", "metrics.py", "detour.py")),
    ]:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:20]


def _folder() -> Path:
    return Path(os.environ.get("SPR_CACHE") or platformdirs.user_cache_dir("spr")) / "compiled" / _build_key()


def load(name: str) -> CompileResult | None:
    try:
        stored = (_folder() / name).read_bytes()
    except OSError:
        return None
    digest, payload = stored[:_DIGEST_SIZE], stored[_DIGEST_SIZE:]
    if hashlib.sha256(payload).digest() != digest:
        return None
    with global_compiler_lock:
        return CompileResult._rebuild(cpu_target.target_context, *pickle.loads(payload))


def save(name: str, compiled: CompileResult) -> bool:
    """Return whether it could be stored."""
    payload = serialize.dumps(compiled._reduce())
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        write_atomically(_folder() / name, hashlib.sha256(payload).digest() + payload)
    except (OSError, SprError):
        return False
    with contextlib.suppress(OSError):  # another process may be tidying up too
        builds = sorted(_folder().parent.iterdir(), key=lambda build: build.stat().st_mtime)
        for stale in builds[:-BUILDS_KEPT]:
            shutil.rmtree(stale)
    return True
