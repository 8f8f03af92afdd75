"""A packed plan is its giant tour, with the first customer of each route negated: n integers, whatever the plan."""

from collections.abc import Iterable, Sequence

import numpy as np

from spr.jit.spans import Ints


def pack(routes: Iterable[Sequence[int]]) -> Ints:
    flat = [-customer if place == 0 else customer for route in routes for place, customer in enumerate(route)]
    return np.array(flat, dtype=np.int32)


def unpack(plan: Ints) -> list[list[int]]:
    tour = np.abs(plan).tolist()
    starts = np.flatnonzero(plan < 0).tolist()
    return [tour[start:end] for start, end in zip(starts, [*starts[1:], len(tour)], strict=True)]
