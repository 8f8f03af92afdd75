"""Random numbers with explicit state (xorshift64*), so that a run does not depend on its threads."""

import math

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.jit.structs import Struct

# Vigna's constants for xorshift64*
_MULTIPLIER = 0x2545F4914F6CDD1D
_FIRST_SHIFT, _SECOND_SHIFT, _THIRD_SHIFT = 12, 25, 27


class Random(Struct):
    """A generator that compiled code draws from.

    Parameters
    ----------
    state : int
        Any 64 bits but 0.
    """

    state: int


def draw_seed(generator: np.random.Generator) -> int:
    """A state for `Random`, drawn from NumPy's generator."""
    return int(generator.integers(1, 2**63))


def seeded(generator: np.random.Generator) -> Random:
    """A new `Random`, seeded from NumPy's generator."""
    return Random(state=draw_seed(generator))


@inline
def _next_32_bits(random: Random) -> int:
    state = np.uint64(np.int64(random.state))  # in plain Python, only NumPy's integers may wrap round
    state ^= state >> np.uint64(_FIRST_SHIFT)
    state ^= state << np.uint64(_SECOND_SHIFT)
    state ^= state >> np.uint64(_THIRD_SHIFT)
    random.state = state  # type: ignore[assignment]
    return state * np.uint64(_MULTIPLIER) >> np.uint64(32)  # type: ignore[return-value]


@inline
def uniform(random: Random) -> float:
    """Strictly between 0 and 1."""
    return (_next_32_bits(random) + 0.5) * 2.0**-32


@inline
def below(random: Random, limit: int) -> int:
    """A whole number from 0 to `limit` - 1. The limit is at most 2**31."""
    return _next_32_bits(random) * limit >> 32


@inline
def exponential(random: Random) -> float:
    """Exponentially distributed, with mean 1."""
    return -math.log(uniform(random))


@jit
def shuffle(random: Random, items: Ints) -> None:
    """Put the items in a random order, in place."""
    for last in range(1, len(items)):
        other = below(random, last + 1)
        items[last], items[other] = items[other], items[last]
