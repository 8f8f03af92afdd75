"""A bounded set of non-dominated plans, sorted by cost, so that a rejection is one binary search."""

import math
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from spr.jit.decorators import entry, inline, jit
from spr.jit.spans import Floats, Ints, ints
from spr.jit.structs import Struct
from spr.kernel.routes import append

# Figures closer than this share of their size count as equal: the same plan, summed in another order.
TIE = 1e-9
NO_PLAN = -1
# Hypervolume counts up to these shares above the cheapest plan's cost and its balance.
USEFUL_EXTRA_COST = 0.25
USEFUL_EXTRA_BALANCE = 0.1


class Gain(NamedTuple):
    """What plans have brought to an archive."""

    plans: int = 0
    hypervolume: float = 0.0

    def plus(self, other: "Gain") -> "Gain":
        return Gain(self.plans + other.plans, self.hypervolume + other.hypervolume)


class Archive(Struct):
    """When it is full, the plan that adds least hypervolume goes; the two ends never do."""

    customers: int
    costs: Floats  # rising
    balances: Floats  # falling
    slots: Ints  # each member's row in `store`, or NO_PLAN for a known point whose plan is kept elsewhere
    store: Ints
    free: Ints
    n_free: int
    size: int = 0
    max_extra_cost: float  # as a share of the cheapest member's cost
    cost_scale: float  # stands in for the size of a cost that happens to be near 0
    balance_tie: float
    shortfall: float = math.inf  # that all its members have. A plan that serves more replaces them all.
    # Since `forget_gains`
    n_admitted: int = 0
    hypervolume_gained: float = 0.0

    @classmethod
    def empty(
        cls,
        customers: int,
        capacity: int,
        max_extra_cost: float = math.inf,
        balance_tie: float = 0.0,
        cost_scale: float = 1.0,
    ) -> Self:
        room = capacity + 1
        return cls(
            customers=customers,
            costs=np.zeros(room),
            balances=np.zeros(room),
            slots=ints(room),
            store=np.empty((room, customers), dtype=np.int32),  # a task fills few of the rows
            free=np.arange(room, dtype=np.int32)[::-1].copy(),
            n_free=room,
            max_extra_cost=max_extra_cost,
            cost_scale=cost_scale,
            balance_tie=balance_tie,
        )

    def __len__(self) -> int:
        return self.size

    @property
    def points(self) -> Floats:
        return np.column_stack([self.costs[: self.size], self.balances[: self.size]])

    @property
    def gain(self) -> Gain:
        return Gain(self.n_admitted, self.hypervolume_gained)

    def plans(self, members: NDArray[np.integer] | slice = slice(None)) -> Ints:
        return self.store[self.slots[: self.size][members]]

    def add(self, plans: Ints, points: Floats, shortfall: float = 0.0) -> Gain:
        if not len(plans) or shortfall > self.shortfall:
            return Gain()
        if shortfall < self.shortfall:
            self.set_known_points(np.zeros((0, 2)), shortfall)
        _add_plans(self, np.ascontiguousarray(plans), np.ascontiguousarray(points))
        return self.gain

    def set_known_points(self, points: Floats, shortfall: float = 0.0) -> None:
        """Empty it, and from now on take only plans that these sorted points do not dominate."""
        self.shortfall = shortfall
        self.size = len(points)
        self.n_free = len(self.free)
        self.free[:] = np.arange(self.n_free)[::-1]
        self.costs[: self.size], self.balances[: self.size] = points.T
        self.slots[: self.size] = NO_PLAN

    def clear(self) -> None:
        self.set_known_points(np.zeros((0, 2)), math.inf)

    def best_members(self, count: int) -> Ints:
        """The members left by dropping the least useful until `count` remain."""
        copy = Archive.empty(0, self.size)
        copy.set_known_points(self.points)
        copy.slots[: self.size] = np.arange(self.size)
        copy.n_free = 0
        _thin(copy, count)
        return copy.slots[: copy.size]


@inline
def forget_gains(archive: Archive) -> None:
    archive.n_admitted = 0
    archive.hypervolume_gained = 0.0


@inline
def _members_up_to(archive: Archive, cost: float) -> int:
    """How many members cost this much or less."""
    low = 0
    size = archive.size
    while size > 1:
        half = size >> 1
        low = low + half if archive.costs[low + half - 1] <= cost else low
        size -= half
    return low + 1 if size and archive.costs[low] <= cost else low


@inline
def _cost_tie(archive: Archive, cost: float) -> float:
    return TIE * max(abs(cost), archive.cost_scale)


@inline
def _cost_limit(archive: Archive) -> float:
    if archive.max_extra_cost == math.inf:
        return math.inf
    return archive.costs[0] + archive.max_extra_cost * abs(archive.costs[0])


@inline
def admits(archive: Archive, cost: float, balance: float) -> bool:
    rivals = _members_up_to(archive, cost + _cost_tie(archive, cost))
    if rivals == 0:
        return balance < math.inf
    return balance < archive.balances[rivals - 1] - archive.balance_tie and cost <= _cost_limit(archive)


@jit
def _added_hypervolume(archive: Archive, cost: float, balance: float) -> float:
    """The area that only this point dominates, as a share of the useful box around the present front."""
    if archive.size == 0:
        return 0.0
    width = USEFUL_EXTRA_COST * max(abs(archive.costs[0]), archive.customers * archive.cost_scale)
    highest = max(archive.balances[0], balance)
    lowest = min(archive.balances[archive.size - 1], balance, 0.0)
    if highest == lowest:
        return max(archive.costs[0] - cost, 0.0) / width
    top = highest + USEFUL_EXTRA_BALANCE * (highest - lowest)
    right = archive.costs[0] + width
    member = _members_up_to(archive, cost)
    level = archive.balances[member - 1] if member else top
    area = 0.0
    left = cost
    while left < right and level > balance:
        edge = min(archive.costs[member], right) if member < archive.size else right
        area += (edge - left) * (level - balance)
        left = edge
        level = archive.balances[min(member, archive.size - 1)]
        member += 1
    return area / (width * (top - lowest))


@jit
def _drop(archive: Archive, first: int, stop: int) -> None:
    if stop <= first:
        return
    for member in range(first, stop):
        if archive.slots[member] != NO_PLAN:
            archive.free[archive.n_free] = archive.slots[member]
            archive.n_free += 1
    for member in range(stop, archive.size):
        _move(archive, member, member - stop + first)
    archive.size -= stop - first


@jit
def serve_more(archive: Archive, shortfall: float) -> None:
    """Drop all members, for a plan with less shortfall than they have."""
    _drop(archive, 0, archive.size)
    archive.shortfall = shortfall


@inline
def _move(archive: Archive, member: int, to: int) -> None:
    archive.costs[to] = archive.costs[member]
    archive.balances[to] = archive.balances[member]
    archive.slots[to] = archive.slots[member]


@jit
def _drop_least_useful(archive: Archive) -> None:
    costs, balances = archive.costs, archive.balances
    weakest = archive.size - 1
    least_area = math.inf
    for member in range(1, archive.size - 1):
        area = (costs[member + 1] - costs[member]) * (balances[member - 1] - balances[member])
        if area < least_area:
            weakest = member
            least_area = area
    _drop(archive, weakest, weakest + 1)


@jit
def admit(archive: Archive, cost: float, balance: float) -> Ints:
    """Make a member of a point that it `admits`, and return the row to pack its plan into."""
    archive.n_admitted += 1
    archive.hypervolume_gained += _added_hypervolume(archive, cost, balance)
    place = _members_up_to(archive, cost - _cost_tie(archive, cost))
    stop = place
    while stop < archive.size and archive.balances[stop] >= balance - archive.balance_tie:
        stop += 1
    _drop(archive, place, stop)
    for member in range(archive.size, place, -1):
        _move(archive, member - 1, member)
    archive.n_free -= 1
    slot = archive.free[archive.n_free]
    archive.costs[place] = cost
    archive.balances[place] = balance
    archive.slots[place] = slot
    archive.size += 1
    _drop(archive, _members_up_to(archive, _cost_limit(archive)), archive.size)
    if archive.size == len(archive.costs):
        _drop_least_useful(archive)
    return archive.store[slot * archive.customers : (slot + 1) * archive.customers]


@entry
def _add_plans(archive: Archive, plans: Ints, points: Floats) -> None:
    forget_gains(archive)
    n = archive.customers
    for row in range(len(points) // 2):
        cost, balance = points[2 * row], points[2 * row + 1]
        if admits(archive, cost, balance):
            append(admit(archive, cost, balance), 0, plans[row * n : (row + 1) * n])


@entry
def _thin(archive: Archive, count: int) -> None:
    while archive.size > count:
        _drop_least_useful(archive)
