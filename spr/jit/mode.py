"""Whether the kernel is compiled at all."""

from numba import config

# Set by NUMBA_DISABLE_JIT=1: the kernel runs as plain Python, so that a debugger can step through it.
PLAIN_PYTHON = bool(config.DISABLE_JIT)
