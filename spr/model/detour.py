"""A route's detour: the cost that 2-opt, moves of one to three consecutive visits and fewer reloads can still save."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import numpy as np

from spr.model.driver import Driver, waypoints
from spr.model.instance_data import InstanceData
from spr.model.late_moves import may_be_on_time
from spr.model.near_lists import NearLists, near_lists, roads_of
from spr.model.saving_moves import LongRoute, Moves, all_saving_moves
from spr.model.tolerance import DETOUR_TOLERANCE, LONGEST_MOVED_STRING, MOST_STOPS_FOR_STEEPEST

MOST_MOVES_UNSIFTED = 3  # their schedules take less time than sifting

# Whether a route may change from the first order to the second
MayChange = Callable[[list[int], list[int]], bool]
CostOf = Callable[[list[int]], float]


class Detours:
    """Measures the detours of an instance's routes by their length."""

    def __init__(self, instance: InstanceData) -> None:
        self._instance = instance
        self._near_lists: dict[object, NearLists] = {}

    def of(self, driver: Driver, route: Sequence[int], allowed: MayChange) -> float:
        """Make allowed moves, those that save most first, until none is left. Return the total saved."""

        def length_of(visits: list[int]) -> float:
            nodes = waypoints(visits)
            return float(driver.length(nodes[:-1], nodes[1:]).sum())

        saved = 0.0
        order = list(route)
        while len(order) > 1:
            gain, shorter = self._shortened(driver, order, allowed)
            if not gain:
                dropped = _dropped_reloads(driver, order, length_of)
                gain, shorter = next((each for each in dropped if allowed(order, each[1])), (0.0, order))
            if not gain:
                break
            saved += gain
            order = shorter
        return saved

    def _shortened(self, driver: Driver, route: list[int], allowed: MayChange) -> tuple[float, list[int]]:
        """By the best move. In a long route, also by further ones that touch none of the same legs."""
        is_long = len(route) > MOST_STOPS_FOR_STEEPEST
        saved = 0.0
        changed_legs = bytearray(len(route) + 1)
        for moves in self._batches(driver, route) if is_long else [all_saving_moves(driver, route)]:
            for size, first, other, saving in self._best_first(driver, route, moves):
                start = min(first, other)
                stop = max(first + size, other + (size == 0)) + 1
                if changed_legs.find(1, start, stop) >= 0:
                    continue
                moved = _moved(route, size, first, other)
                if allowed(route, moved):
                    if not is_long:
                        return saving, moved
                    changed_legs[start:stop] = [1] * (stop - start)
                    saved += saving
                    route = moved
            if saved:
                break
        return saved, route

    def _batches(self, driver: Driver, route: list[int]) -> Iterator[Moves]:
        roads = roads_of(driver)
        if roads not in self._near_lists:
            self._near_lists[roads] = near_lists(driver, self._instance.n_customers)
        return LongRoute(driver, route, self._near_lists[roads]).batches()

    def _best_first(
        self, driver: Driver, route: list[int], moves: Moves
    ) -> Iterator[tuple[int, int, int, float]]:
        if self._instance.time_windows is not None and len(moves.savings) > MOST_MOVES_UNSIFTED:
            moves = moves.take(may_be_on_time(self._instance, driver, route, moves))
        moves = moves.take(np.argsort(-moves.savings, kind="stable"))
        return zip(*(column.tolist() for column in moves), strict=True)


def _moved(route: list[int], size: int, first: int, other: int) -> list[int]:
    if size == 0:
        return route[:first] + route[first : other + 1][::-1] + route[other + 1 :]
    rest = route[:first] + route[first + size :]
    gap = other if other < first else other - size
    return rest[:gap] + route[first : first + size] + rest[gap:]


def detour_by_cost(driver: Driver, route: Sequence[int], cost_of: CostOf, allowed: MayChange) -> float:
    """The detour by a user's own cost, which has to be asked of every order."""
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
