"""A bounded set of non-dominated plans, sorted by cost, so that a rejection is one binary search."""

import math
from typing import Self

import numpy as np
from numpy.typing import NDArray

from spr.jit.decorators import entry, inline, jit
from spr.jit.spans import Floats, Ints, ints
from spr.jit.structs import Struct
from spr.kernel.routes import append

# Figures closer than this share of their size count as equal: the same plan, summed in another order.
TIE = 1e-9
NO_PLAN = -1


class Archive(Struct):
    """When it is full, the plan that adds least hypervolume goes; the two ends never do."""

    customers: int
    costs: Floats  # rising
    balances: Floats  # falling
    slots: Ints  # each member's row in `store`, or NO_PLAN for a bar to beat that is kept elsewhere
    store: Ints
    free: Ints
    n_free: int
    size: int = 0
    cost_ratio: float = math.inf  # no member costs more than this many times the cheapest
    balance_tie: float = 0.0

    @classmethod
    def empty(cls, customers: int, capacity: int, cost_ratio: float, balance_tie: float) -> Self:
        room = capacity + 1
        return cls(
            customers=customers,
            costs=np.zeros(room),
            balances=np.zeros(room),
            slots=ints(room),
            store=ints(room * customers).reshape(room, customers),
            free=np.arange(room, dtype=np.int32)[::-1].copy(),
            n_free=room,
            cost_ratio=cost_ratio,
            balance_tie=balance_tie,
        )

    def __len__(self) -> int:
        return self.size

    @property
    def points(self) -> Floats:
        return np.column_stack([self.costs[: self.size], self.balances[: self.size]])

    def plans(self, members: NDArray[np.integer] | slice = slice(None)) -> Ints:
        return self.store[self.slots[: self.size][members]]

    def add(self, plans: Ints, points: Floats) -> None:
        _add_plans(self, np.ascontiguousarray(plans), np.ascontiguousarray(points))

    def set_bar(self, points: Floats) -> None:
        """Empty it, and from now on take only plans that these sorted points do not dominate."""
        self.size, self.n_free = len(points), len(self.free)
        self.free[:] = np.arange(self.n_free)[::-1]
        self.costs[: self.size], self.balances[: self.size] = points.T
        self.slots[: self.size] = NO_PLAN

    def best_members(self, count: int) -> Ints:
        """The members left by dropping the least useful until `count` remain."""
        size = self.size
        copy = Archive.empty(0, size, math.inf, 0.0)
        copy.set_bar(self.points)
        copy.slots[:size], copy.n_free = np.arange(size), 0
        _thin(copy, count)
        return copy.slots[: copy.size]


@inline
def _cheaper_members(archive: Archive, cost: float) -> int:
    low, size = 0, archive.size
    while size > 1:
        half = size >> 1
        low = low + half if archive.costs[low + half - 1] <= cost else low
        size -= half
    return low + 1 if size and archive.costs[low] <= cost else low


@inline
def admits(archive: Archive, cost: float, balance: float) -> bool:
    rivals = _cheaper_members(archive, cost * (1 + TIE))
    if rivals == 0:
        return balance < math.inf
    beats = balance < archive.balances[rivals - 1] - archive.balance_tie
    return beats and not cost > archive.costs[0] * archive.cost_ratio


@jit
def _drop(archive: Archive, first: int, stop: int) -> None:
    for member in range(first, stop):
        if archive.slots[member] != NO_PLAN:
            archive.free[archive.n_free] = archive.slots[member]
            archive.n_free += 1
    for member in range(stop, archive.size if stop > first else 0):
        _move(archive, member, member - stop + first)
    archive.size -= stop - first


@inline
def _move(archive: Archive, member: int, to: int) -> None:
    archive.costs[to], archive.balances[to] = archive.costs[member], archive.balances[member]
    archive.slots[to] = archive.slots[member]


@jit
def _drop_least_useful(archive: Archive) -> None:
    costs, balances = archive.costs, archive.balances
    weakest, least = archive.size - 1, math.inf
    for member in range(1, archive.size - 1):
        area = (costs[member + 1] - costs[member]) * (balances[member - 1] - balances[member])
        if area < least:
            weakest, least = member, area
    _drop(archive, weakest, weakest + 1)


@jit
def admit(archive: Archive, cost: float, balance: float) -> Ints:
    """Make a member of a point that it `admits`, and return the row to pack its plan into."""
    place = stop = _cheaper_members(archive, cost * (1 - TIE) - 1e-300)
    while stop < archive.size and archive.balances[stop] >= balance - archive.balance_tie:
        stop += 1
    _drop(archive, place, stop)
    for member in range(archive.size, place, -1):
        _move(archive, member - 1, member)
    archive.n_free -= 1
    slot = archive.free[archive.n_free]
    archive.costs[place], archive.balances[place], archive.slots[place] = cost, balance, slot
    archive.size += 1
    if archive.cost_ratio < math.inf:
        _drop(archive, _cheaper_members(archive, archive.costs[0] * archive.cost_ratio), archive.size)
    if archive.size == len(archive.costs):
        _drop_least_useful(archive)
    return archive.store[slot * archive.customers : (slot + 1) * archive.customers]


@entry
def _add_plans(archive: Archive, plans: Ints, points: Floats) -> None:
    n = archive.customers
    for row in range(len(points) // 2):
        cost, balance = points[2 * row], points[2 * row + 1]
        if admits(archive, cost, balance):
            append(admit(archive, cost, balance), 0, plans[row * n : (row + 1) * n])


@entry
def _thin(archive: Archive, count: int) -> None:
    while archive.size > count:
        _drop_least_useful(archive)
