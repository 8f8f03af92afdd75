"""A route's detour: the cost that 2-opt, moves of one to three consecutive visits and fewer reloads can still save."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import numpy as np

from spr.model.driver import Driver, waypoints
from spr.model.metrics import Floats
from spr.model.tolerance import DETOUR_TOLERANCE

LONGEST_MOVED_STRING = 3

# Whether a route may change from the first order to the second
MayChange = Callable[[list[int], list[int]], bool]
CostOf = Callable[[list[int]], float]


def detour(driver: Driver, route: Sequence[int], allowed: MayChange) -> float:
    """Make the allowed move that saves most until none is left, and return the total saved."""

    def length_of(visits: list[int]) -> float:
        nodes = waypoints(visits)
        return float(driver.length(nodes[:-1], nodes[1:]).sum())

    saved, order = 0.0, list(route)
    while len(order) > 1:
        moves = chain(_saving_moves(driver, order), _dropped_reloads(driver, order, length_of))
        move = next(((gain, new) for gain, new in moves if allowed(order, new)), None)
        if move is None:
            break
        saved, order = saved + move[0], move[1]
    return saved


def detour_by_cost(driver: Driver, route: Sequence[int], cost_of: CostOf, allowed: MayChange) -> float:
    """The same for a user's own cost, which has to be asked of every order."""
    order = list(route)
    first_cost = cost = cost_of(order)
    while True:
        limit = cost - DETOUR_TOLERANCE * abs(cost)
        priced = ((cost_of(other), other) for other in _orders_one_move_away(order))
        cheaper = sorted(each for each in priced if each[0] < limit)
        dropped = ((cost - gain, other) for gain, other in _dropped_reloads(driver, order, cost_of))
        best = next((each for each in chain(cheaper, dropped) if allowed(order, each[1])), None)
        if best is None:
            return first_cost - cost
        cost, order = best


def _dropped_reloads(driver: Driver, route: list[int], cost_of: CostOf) -> Iterator[tuple[float, list[int]]]:
    """Yield what it saves to do without each reload, and the route that is left."""
    for position, node in enumerate(route):
        if node in driver.reload_at:
            shorter = route[:position] + route[position + 1 :]
            cost = cost_of(route)
            saving = cost - cost_of(shorter)
            if saving > DETOUR_TOLERANCE * abs(cost):
                yield saving, shorter


def _orders_one_move_away(route: list[int]) -> Iterator[list[int]]:
    for first in range(len(route)):
        for stop in range(first + 2, len(route) + 1):
            yield route[:first] + route[first:stop][::-1] + route[stop:]
        for stop in range(first + 1, min(first + LONGEST_MOVED_STRING, len(route)) + 1):
            rest = route[:first] + route[stop:]
            for gap in range(len(rest) + 1):
                if gap != first:
                    yield rest[:gap] + route[first:stop] + rest[gap:]


def _saving_moves(driver: Driver, route: list[int]) -> Iterator[tuple[float, list[int]]]:
    """Yield what each move saves and the route that it leaves, the largest saving first."""
    nodes = waypoints(route)
    legs = driver.length(nodes[:, None], nodes[None, :])
    length = float(np.trace(legs, 1))
    savings = _savings(np.minimum(legs, 2 * length + 1))  # blocked legs stay useless, but can be summed
    found = np.flatnonzero(savings > DETOUR_TOLERANCE * length)
    for index in found[np.argsort(-savings.flat[found], kind="stable")]:
        size, first, other = map(int, np.unravel_index(index, savings.shape))
        if size == 0:
            moved = route[:first] + route[first : other + 1][::-1] + route[other + 1 :]
        else:
            rest, gap = route[:first] + route[first + size :], other if other < first else other - size
            moved = rest[:gap] + route[first : first + size] + rest[gap:]
        yield float(savings.flat[index]), moved


def _savings(legs: Floats) -> Floats:
    """[0, i, j]: reverse stops i..j. [size, i, gap]: move `size` stops from i to the gap before stop `gap`."""
    stops = len(legs) - 2
    forward = np.diagonal(legs, 1)
    savings = np.zeros((LONGEST_MOVED_STRING + 1, stops, stops + 1))
    ahead = np.arange(stops + 1) - np.arange(stops)[:, None]
    turned = np.cumsum(forward - np.diagonal(legs, -1))[:-1]
    reversal = (forward[:-1] - turned)[:, None] + (forward[1:] + turned) - legs[:-2, 1:-1] - legs[1:-1, 2:]
    savings[0, :, :stops] = reversal * (ahead[:, :stops] > 0)
    for size in range(1, min(LONGEST_MOVED_STRING, stops - 1) + 1):
        firsts = stops - size + 1
        removal = forward[:firsts] + forward[size:] - np.diagonal(legs, size + 1)
        insertion = legs[:-1, 1 : firsts + 1].T + legs[size:-1, 1:] - forward
        elsewhere = (ahead[:firsts] < 0) | (ahead[:firsts] > size)
        savings[size, :firsts] = (removal[:, None] - insertion) * elsewhere
    return savings
