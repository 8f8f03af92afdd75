"""A small kernel that uses all of the toolkit. As a script, it prints its results and how they were made."""

import json
import math
from typing import Annotated, NamedTuple

import numpy as np

from spr.jit.decorators import entry, inline, jit
from spr.jit.spans import Floats, Ints, Rows, rows
from spr.jit.structs import Struct
from spr.kernel.random import Random, below, shuffle, uniform

LARGEST_INT32 = 2**31 - 1


class Item(NamedTuple):
    count: int
    weight: float


class Scale(Struct, frozen=True):
    factor: float
    heavy: bool


class Store(Struct):
    scale: Scale
    items: Annotated[Rows, Item]
    total: float = 0.0
    visits: int = 0


@inline
def weighed(scale: Scale, count: int) -> Item:
    return Item(count, count * scale.factor if scale.heavy else 0.0)


@jit
def whole_part(number: float) -> int:
    return number


@jit
def fill(store: Store, counts: Ints) -> None:
    for index in range(len(counts)):
        store.items[index] = weighed(store.scale, counts[index])
        store.visits += 1


@entry
def stock(store: Store, counts: Ints, figures: Floats) -> int:
    fill(store, counts[1 : len(counts)])
    store.total = store.items[0].weight + store.items[1].weight
    figures[0] = store.total / figures[0]
    figures[1] = whole_part(2.75)
    figures[2] = counts[0] * counts[0]
    return store.items[1].count


@entry
def draw(random: Random, order: Ints, draws: Floats) -> bool:
    for index in range(len(draws) - 1):
        draws[index] = uniform(random)
    draws[len(draws) - 1] = below(random, LARGEST_INT32)
    shuffle(random, order)
    return random.state != 0


def results(seed):
    store = Store(scale=Scale(factor=0.5, heavy=True), items=rows(Item, 2))
    figures = np.zeros(3)
    count = stock(store, np.array([LARGEST_INT32, 3, 4], dtype=np.int32), figures)
    order = np.arange(6, dtype=np.int32)
    draws = np.zeros(20)
    return {
        "count": count,
        "counts in memory": store.items.view(np.int64)[:, 0].tolist(),
        "total": store.total,
        "visits": store.visits,
        "divided by zero": math.isinf(figures[0]),
        "whole part": figures[1],
        "square": figures[2],
        "alive": draw(Random(state=seed), order, draws),
        "draws": draws.tolist(),
        "order": order.tolist(),
    }


if __name__ == "__main__":
    print(json.dumps(results(1) | {"made by": type(draw._natives[False]).__name__}))
