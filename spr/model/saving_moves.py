"""Finds the 2-opt and string moves that make a route shorter, whatever the rules say."""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from spr.model.driver import Driver, waypoints
from spr.model.metrics import Floats
from spr.model.near_lists import ROWS_AT_A_TIME, Indexes, NearLists
from spr.model.tolerance import DETOUR_TOLERANCE, LONGEST_MOVED_STRING


class Moves(NamedTuple):
    """Size 0 reverses the stops `first` to `other`. Else so many from `first` go before stop `other`."""

    sizes: Indexes
    firsts: Indexes
    others: Indexes
    savings: Floats

    def take(self, chosen: Indexes | NDArray[np.bool_]) -> Self:
        return type(self)(self.sizes[chosen], self.firsts[chosen], self.others[chosen], self.savings[chosen])


def all_saving_moves(driver: Driver, route: list[int]) -> Moves:
    """By trying every move, which is quickest for a short route."""
    nodes = waypoints(route)
    legs = driver.length(nodes[:, None], nodes[None, :])
    length = float(np.trace(legs, 1))
    savings = _savings(np.minimum(legs, 2 * length + 1))  # blocked legs stay useless, but can be summed
    sizes, firsts, others = np.nonzero(savings > DETOUR_TOLERANCE * length)
    return Moves(sizes, firsts, others, savings[sizes, firsts, others])


def _savings(legs: Floats) -> Floats:
    """Indexed by a move's size, its first and its other."""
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


class LongRoute:
    """Finds the same moves from few pairs of visits.

    A move that saves has a new leg shorter than what it frees beside it. So each visit need only be tried with
    those within a radius. Positions count from the route's start, which is 0.
    """

    def __init__(self, driver: Driver, route: list[int], lists: NearLists) -> None:
        self._driver = driver
        self._lists = lists
        self._nodes = waypoints(route)
        self._stops = len(route)
        legs = driver.length(self._nodes[:-1], self._nodes[1:])
        self._length = float(legs.sum())
        self._outward = np.append(legs, 0.0)
        self._inward = np.append(0.0, legs)
        # What driving from each visit back to the first stop would save, on one-way roads
        stops = np.arange(1, self._stops)
        self._turned = np.pad(np.cumsum(legs[stops] - self._leg(stops + 1, stops)), (2, 1), mode="edge")
        self._turned[:2] = 0.0
        most_turned = np.maximum.accumulate(self._turned[::-1])[::-1] - self._turned
        self._turning = self._outward + np.append(most_turned[1:], 0.0)
        # What taking out the string that ends at each visit saves, by its size
        self._freed = np.zeros((LONGEST_MOVED_STRING + 1, len(self._nodes)))
        for size in range(1, LONGEST_MOVED_STRING + 1):
            last = np.arange(size, self._stops + 1)
            self._freed[size, last] = legs[last - size] + legs[last] - self._leg(last - size, last + 1)
        self._radii = np.max([self._inward, self._turning, *self._freed], axis=0)

    def batches(self) -> Iterator[Moves]:
        """First the moves between listed neighbours, then the rest. A move may come twice."""
        lists = self._lists
        is_customer = (self._nodes > 0) & (self._nodes < len(lists.customers))
        here = np.flatnonzero(is_customer)
        customers = self._nodes[here]
        position_of = np.zeros(len(lists.customers), dtype=np.intp)
        position_of[customers] = here
        there = position_of[lists.customers[customers]]
        rows, columns = np.nonzero((there > 0) & (lists.nearness[customers] < self._radii[here, None]))
        depots = np.flatnonzero(~is_customer)
        yield self._moves(
            np.concatenate([here[rows], np.repeat(here, len(depots))]),
            np.concatenate([there[rows, columns], np.tile(depots, len(here))]),
        )
        unlisted = here[lists.nearness[customers].max(axis=1) < self._radii[here]]
        if len(np.unique(customers)) < len(customers):  # `position_of` knows only one visit of each
            unlisted = here
        unlisted = np.concatenate([depots, unlisted])
        everywhere = np.arange(len(self._nodes))
        for block in np.array_split(unlisted, 1 + len(unlisted) // ROWS_AT_A_TIME):
            nearness = np.minimum(
                self._leg(block[:, None], everywhere), self._leg(everywhere, block[:, None])
            )
            rows, columns = np.nonzero(nearness < self._radii[block, None])
            yield self._moves(block[rows], columns)

    def _leg(self, origins: Indexes, destinations: Indexes) -> Floats:
        """A blocked leg stays useless, but can be summed."""
        legs = self._driver.length(self._nodes[origins], self._nodes[destinations])
        return np.minimum(legs, 2 * self._length + 1)

    def _moves(self, here: Indexes, there: Indexes) -> Moves:
        """Those that save, of the moves that join these pairs."""
        stops = self._stops
        leg = self._leg(here, there)
        onward = (here + 1 < there) & (there <= stops) & (leg < self._turning[here])
        backward = (there > 0) & (there < here - 1) & (self._leg(there, here) < self._inward[here])
        found = [
            self._reversals(
                np.concatenate([here[onward] + 1, there[backward]]),
                np.concatenate([there[onward], here[backward] - 1]),
            )
        ]
        fetched = (leg < self._outward[here]) & (there > 0)
        for size in range(1, LONGEST_MOVED_STRING + 1):
            sent = (leg < self._freed[size, here]) & (there > 0)
            lasts = np.concatenate([there[fetched] + size - 1, here[sent]])
            found.append(self._string_moves(size, lasts, np.concatenate([here[fetched], there[sent] - 1])))
        moves = Moves(*map(np.concatenate, zip(*found, strict=True)))
        return moves.take(moves.savings > DETOUR_TOLERANCE * self._length)

    def _reversals(self, firsts: Indexes, lasts: Indexes) -> Moves:
        savings = self._inward[firsts] + self._outward[lasts] + self._turned[lasts] - self._turned[firsts]
        savings -= self._leg(firsts - 1, lasts) + self._leg(firsts, lasts + 1)
        return Moves(np.zeros_like(firsts), firsts - 1, lasts - 1, savings)

    def _string_moves(self, size: int, lasts: Indexes, hosts: Indexes) -> Moves:
        """Each string goes behind its host."""
        possible = (lasts <= self._stops) & ((hosts < lasts - size) | (hosts > lasts))
        lasts = lasts[possible]
        hosts = hosts[possible]
        firsts = lasts - size + 1
        savings = self._freed[size, lasts] + self._outward[hosts]
        savings -= self._leg(hosts, firsts) + self._leg(lasts, hosts + 1)
        return Moves(np.full_like(firsts, size), firsts - 1, hosts, savings)
