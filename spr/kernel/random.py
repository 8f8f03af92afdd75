"""Random numbers with explicit state (xorshift64*), so that a run does not depend on its threads."""

import math

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.jit.structs import Struct


class Random(Struct):
    state: int  # never 0


def draw_seed(generator: np.random.Generator) -> int:
    return int(generator.integers(1, 2**63))


def seeded(generator: np.random.Generator) -> Random:
    return Random(state=draw_seed(generator))


@inline
def _next_32_bits(random: Random) -> int:
    state = np.uint64(random.state)
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    random.state = state  # type: ignore[assignment]
    return state * np.uint64(0x2545F4914F6CDD1D) >> np.uint64(32)  # type: ignore[return-value]


@inline
def uniform(random: Random) -> float:
    """Strictly between 0 and 1."""
    return (_next_32_bits(random) + 0.5) * 2.0**-32


@inline
def below(random: Random, limit: int) -> int:
    return _next_32_bits(random) * limit >> 32


@inline
def exponential(random: Random) -> float:
    return -math.log(uniform(random))


@jit
def shuffle(random: Random, items: Ints) -> None:
    for last in range(1, len(items)):
        other = below(random, last + 1)
        items[last], items[other] = items[other], items[last]
