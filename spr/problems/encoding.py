"""Between rows of X and plans."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spr.jit.spans import Floats, Ints
from spr.kernel.archive import TIE
from spr.kernel.editions import PLAIN
from spr.kernel.packing import LEFT_OUT, slots_of, tour_of
from spr.model.errors import SprError
from spr.problems.batch import BALANCE, VIOLATION
from spr.problems.decoding import nearest_split
from spr.problems.routing import Routing

ORDERS_TRIED = 40


class Encoding(NamedTuple):
    row: Ints
    plan: Ints  # what the row decodes to, packed
    score: Floats
    faithful: bool  # that plan is at least as good as the one asked for


def permutations_of(X: ArrayLike) -> Ints:
    """Check rows of whole numbers, and read other rows as random keys."""
    given = np.atleast_2d(np.asarray(X))
    whole = np.ones(len(given), dtype=bool) if given.dtype.kind in "iu" else (given % 1 == 0).all(axis=1)
    broken = whole & (np.sort(given, axis=1) != np.arange(given.shape[1])).any(axis=1)
    if broken.any():
        raise SprError(
            f"Row {np.argmax(broken)} of X is not a permutation of 0 to {given.shape[1] - 1}.\n"
            "Use permutation operators, or give non-integer reals as random keys."
        )
    if not whole.all():
        given = np.where(whole[:, None], given, np.argsort(given, axis=1, kind="stable"))
    return np.ascontiguousarray(given, dtype=np.int32)


def encode(
    routing: Routing,
    plan: Ints,
    score: Floats,
    attempts: int = ORDERS_TRIED,
    may_go_on: Callable[[], bool] = lambda: True,
) -> Encoding:
    """Join the plan's routes in one order after another, until the plan is among the tour's splits."""
    misses: list[tuple[float, float, Encoding]] = []
    tolerance = TIE * np.abs(score)
    tolerance[BALANCE] += routing.balance_tie
    for tour in islice(_tours_of(routing, plan), attempts):
        found = np.empty_like(plan)
        reached = score.copy()
        ticks_before = routing.effort
        zero = nearest_split(routing.data, routing.routes, routing.split_labels, tour, found, reached)
        routing.ticks_of_a_split = routing.effort - ticks_before
        with np.errstate(invalid="ignore"):  # where a user's measure fails, both balances are infinite
            worse = np.fmax(reached - score - tolerance, 0)
        row = np.concatenate([tour[:zero], [0], tour[zero:]]).astype(np.int32)
        encoding = Encoding(row, found, reached, not worse.any())
        if encoding.faithful:
            return encoding
        misses.append((worse[VIOLATION], worse.sum(), encoding))
        if not may_go_on():
            break
    *_, nearest = min(misses, key=lambda miss: miss[:2])
    return nearest


def _tours_of(routing: Routing, plan: Ints) -> Iterator[Ints]:
    tour = tour_of(plan)
    routes = np.split(tour, np.flatnonzero(plan < 0)[1:])
    if routing.data.edition > PLAIN:  # in this order, the split is sure to find vehicles for them
        slots = slots_of(plan)
        tour = np.concatenate([routes[k] for k in np.lexsort((slots, slots == LEFT_OUT))])
    yield tour
    directions = [1, -1] if _is_reversible(routing, tour) else [1, 1]
    generator = np.random.default_rng(len(routes))  # a plan's row must not depend on when it is asked for
    while len(routes) > 1:
        turns = generator.choice(directions, len(routes))
        yield np.concatenate([routes[k][:: turns[k]] for k in generator.permutation(len(routes))])


def _is_reversible(routing: Routing, tour: Ints) -> bool:
    """Whether every route is worth the same when it is driven backwards."""
    data = routing.data
    if not data.symmetric or data.timed or data.open_routes or data.n_route_functions or data.edition > PLAIN:
        return False
    return np.array_equal(routing.instance.distance(0, tour), routing.instance.distance(tour, 0))
