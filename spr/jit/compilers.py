"""Chooses between the quick compiler and the public one."""

import functools
import os
from collections.abc import Sequence
from importlib import import_module
from typing import Protocol

import numba
from llvmlite import ir
from numba.core.base import BaseContext

from spr.jit import cache, public
from spr.jit.signatures import Function
from spr.model.errors import SprError

# A file in the cache: the quick compiler has passed its check with this numba, on this machine.
CHECK_PASSED = "check-passed"


class Compiler(Protocol):
    """What the modules `quick` and `public` both offer."""

    def load_entries(self, functions: Sequence[Function]) -> list[Function]: ...

    def write_call(
        self,
        function: Function,
        inline: bool,
        context: BaseContext,
        builder: ir.IRBuilder,
        args: list[ir.Value],
    ) -> ir.Value: ...


@functools.cache
def chosen_compiler() -> Compiler:
    """The one that SPR_COMPILER names, or else the quick one if it fits the installed numba."""
    asked = os.environ.get("SPR_COMPILER", "")
    if asked not in ("", "quick", "public"):
        raise SprError(f"SPR_COMPILER is {asked!r}.\nSet it to quick or public, or leave it unset.")
    if asked == "public":
        return public
    try:
        return _checked_quick_compiler()
    except Exception as failure:  # private code may have changed in any way
        if asked == "quick":
            raise SprError(
                f"SPR_COMPILER is 'quick', but that compiler does not fit numba {numba.__version__}: "
                f"{failure!r}.\nLeave it unset, and spr compiles through numba's public interface."
            ) from failure
        return public


def _checked_quick_compiler() -> Compiler:
    quick = import_module("spr.jit.quick")  # even this may fail
    if cache.load(CHECK_PASSED) is None:
        quick.check()
        cache.save(CHECK_PASSED, b"")
    return quick
