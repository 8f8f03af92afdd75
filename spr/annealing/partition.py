"""Set partitioning: the cheapest choice of so many sets that holds each item once.

Prices for the items give a lower bound, and a depth-first search tries the sets that the bound leaves.
A general solver takes a second for what must take milliseconds here, and cannot be stopped on counted work.
"""

import math

import numpy as np

from spr.jit.decorators import entry, inline, jit
from spr.jit.spans import Floats, Ints, ints
from spr.jit.structs import Struct

PRICING_ROUNDS = 300
MEMORY = 0.9  # of the direction in which the prices move
FIRST_STRIDE, LONGEST_STRIDE = 0.1, 2.0
STRIDE_GROWTH, STRIDE_SHRINKAGE = 1.2, 0.95  # after a round that raises the bound, and one that does not
FIRST_CORE = 0.7  # in sets for each item
CORE_GROWTH = 1.25
REMEMBERED = 2**14
NONE = -1


class Sets(Struct):
    """Each set is in one group, of which so many are wanted. Groups count from 0, and items on from there.

    So a group has a price like an item, which each of its sets pays.
    """

    items: Ints
    starts: Ints  # of each set in `items`, and the end of the last
    costs: Floats
    keys: Floats  # the sum of a random whole number for its group and each of its items
    groups: Ints
    wanted_of_group: Ints
    wanted: int  # in all
    effort: int = 0


class Search(Struct):
    live: Ints  # for each depth in turn, the sets that may still be chosen
    ends: Ints  # of each depth's part of `live`
    cursors: Ints  # the next of them to try
    branch_items: Ints
    spent: Floats
    keys: Floats  # of the items covered
    met_keys: Floats  # a hash table of those, with the least spent to cover them
    met_spent: Floats
    limit: float
    chosen: Ints
    best: Ints
    covered: Ints  # how often each group and each item is
    offers: Ints  # for each item, how many live sets hold it
    shares: Floats  # and its least share of their costs


def distinct_sets(
    items: Ints, starts: Ints, costs: Floats, wanted: int | Ints, groups: Ints | None = None
) -> tuple[Sets, Ints]:
    """Of the sets with the same items and group keep the cheapest, if its cost is finite. Return their indices too.

    Here items count from 1. With `groups`, `wanted` has a number for each.
    """
    wanted_of_group = np.array(wanted, dtype=np.int32, ndmin=1)
    groups = ints(len(starts)) if groups is None else groups
    items = items + np.int32(len(wanted_of_group) - 1)
    numbers = np.random.default_rng(0).integers(2**40, size=items.max() + 1)
    keys = np.add.reduceat(numbers[items], starts) + numbers[groups]
    by_cost = np.argsort(costs, kind="stable")
    sizes = np.diff(starts, append=len(items))
    kept = np.zeros(len(costs), dtype=bool)
    kept[by_cost[np.unique(keys[by_cost], return_index=True)[1]]] = True
    kept &= costs < math.inf
    sets = Sets(
        items=items[np.repeat(kept, sizes)],
        starts=np.append(0, np.cumsum(sizes[kept])).astype(np.int32),
        costs=costs[kept],
        keys=keys[kept].astype(float),
        groups=groups[kept],
        wanted_of_group=wanted_of_group,
        wanted=int(wanted_of_group.sum()),
    )
    return sets, np.flatnonzero(kept).astype(np.int32)


def cheapest_partition(sets: Sets, bound: float, ticks: int) -> Ints | None:
    """The best choice found that costs less than `bound`. Given enough ticks, it is the cheapest of all."""
    size = int(sets.items.max()) + 1
    prices = np.zeros(size)
    excess = np.zeros(len(sets.costs))  # of each set's cost over its items' prices
    n_groups = len(sets.wanted_of_group)
    prices[n_groups:] = bound / (size - n_groups)
    _price_items(sets, bound, prices, prices.copy(), np.zeros(size), excess)
    room = bound - prices[n_groups:].sum() - sets.wanted_of_group @ prices[:n_groups]
    order = np.argsort(excess, kind="stable")
    order = order[excess[order] < room]
    depths = sets.wanted + 2
    search = Search(
        live=ints(len(order) * depths + 1),
        ends=ints(depths),
        cursors=ints(depths),
        branch_items=ints(depths),
        spent=np.zeros(depths),
        keys=np.zeros(depths),
        met_keys=np.zeros(REMEMBERED),
        met_spent=np.zeros(REMEMBERED),
        limit=room,
        chosen=ints(depths),
        best=np.full(sets.wanted, NONE, dtype=np.int32),
        covered=ints(size),
        offers=ints(size),
        shares=np.zeros(size),
    )
    # A few sets are searched quickly, and a good choice is most likely among those nearest their price.
    core = FIRST_CORE * size
    searched = 0
    while sets.effort < ticks and searched < len(order):
        searched = search.ends[0] = min(math.ceil(core), len(order))
        search.live[:searched] = order[:searched]
        search.met_keys[:] = 0
        _search(sets, search, excess, ticks)
        core *= CORE_GROWTH
    return None if search.best[0] == NONE else search.best


@inline
def _items_of(sets: Sets, index: int) -> Ints:
    return sets.items[sets.starts[index] : sets.starts[index + 1]]


@jit
def _excess_of(sets: Sets, index: int, prices: Floats) -> float:
    items = _items_of(sets, index)
    excess = sets.costs[index] - prices[sets.groups[index]]
    for place in range(len(items)):
        excess -= prices[items[place]]
    sets.effort += 8 + len(items) // 2
    return excess


@jit
def _add_to(values: Floats, items: Ints, amount: float) -> None:
    for place in range(len(items)):
        values[items[place]] += amount


@entry
def _price_items(
    sets: Sets, bound: float, prices: Floats, trial: Floats, way: Floats, excess: Floats
) -> None:
    """The volume algorithm (Barahona and Anbil, 2000). It ends on prices that no set's cost is below."""
    best = -math.inf
    stride = FIRST_STRIDE
    for _ in range(PRICING_ROUNDS):
        floor = 0.0
        for item in range(len(way)):
            wanted = sets.wanted_of_group[item] if item < len(sets.wanted_of_group) else 1
            floor += wanted * trial[item]
            way[item] = MEMORY * way[item] + (1 - MEMORY) * wanted
        for index in range(len(excess)):
            over = _excess_of(sets, index, trial)
            if over < 0:
                floor += over
                way[sets.groups[index]] -= 1 - MEMORY
                _add_to(way, _items_of(sets, index), MEMORY - 1)
        if floor > best:
            best = floor
            stride = min(stride * STRIDE_GROWTH, LONGEST_STRIDE)
            for item in range(len(way)):
                prices[item] = trial[item]
        else:
            stride *= STRIDE_SHRINKAGE
        norm = 1e-9
        for item in range(len(way)):
            norm += way[item] * way[item]
        for item in range(len(way)):
            trial[item] = prices[item] + stride * (bound - best) / norm * way[item]
    for index in range(len(excess)):
        items = _items_of(sets, index)
        _add_to(prices, items, min(_excess_of(sets, index, prices), 0.0) / len(items))
    for index in range(len(excess)):
        excess[index] = _excess_of(sets, index, prices)


@jit
def _narrow(sets: Sets, search: Search, excess: Floats, depth: int, room: float) -> int:
    """List the sets that are still live at this depth.

    Return the item to branch on, 0 if all are covered, or NONE if the rest cannot be covered within `room`.
    """
    for item in range(len(search.offers)):
        search.offers[item] = 0
        search.shares[item] = math.inf
    first = search.ends[depth - 2] if depth > 1 else 0
    end = search.ends[depth - 1]
    for cell in range(first, end):
        index = search.live[cell]
        if excess[index] >= room:
            break
        items = _items_of(sets, index)
        sets.effort += 15 + len(items)
        group = sets.groups[index]
        clashes = 1 if search.covered[group] == sets.wanted_of_group[group] else 0
        for place in range(len(items)):
            clashes += search.covered[items[place]]
        if clashes:
            continue
        for place in range(len(items)):
            search.offers[items[place]] += 1
            search.shares[items[place]] = min(search.shares[items[place]], excess[index] / len(items))
        search.live[end] = index
        end += 1
    search.ends[depth] = end
    search.cursors[depth] = search.ends[depth - 1]
    scarcest = 0
    for item in range(len(sets.wanted_of_group), len(search.offers)):
        if not search.covered[item]:
            room -= search.shares[item]
            if not scarcest or search.offers[item] < search.offers[scarcest]:
                scarcest = item
    sets.effort += 2 * len(search.offers)
    return scarcest if room > 0 else NONE


@jit
def _cover(sets: Sets, search: Search, index: int, change: int) -> None:
    search.covered[sets.groups[index]] += change
    items = _items_of(sets, index)
    for place in range(len(items)):
        search.covered[items[place]] += change


@jit
def _next_choice(sets: Sets, search: Search, depth: int) -> int:
    while search.branch_items[depth] > 0 and search.cursors[depth] < search.ends[depth]:
        index = search.live[search.cursors[depth]]
        search.cursors[depth] += 1
        items = _items_of(sets, index)
        sets.effort += 5 + len(items) // 2
        for place in range(len(items)):
            if items[place] == search.branch_items[depth]:
                return index
    return NONE


@inline
def _is_new_best(search: Search, key: float, spent: float) -> bool:
    """Whether no other way has covered the same items for as little."""
    slot = int(key) & REMEMBERED - 1
    if search.met_keys[slot] == key and search.met_spent[slot] <= spent:
        return False
    search.met_keys[slot] = key
    search.met_spent[slot] = spent
    return True


@entry
def _search(sets: Sets, search: Search, excess: Floats, ticks: int) -> None:
    """At depth d, d - 1 sets are chosen. Each whole choice that is found lowers the limit."""
    depth = 1
    search.branch_items[1] = _narrow(sets, search, excess, 1, search.limit)
    while depth:
        index = NONE
        if depth <= sets.wanted and sets.effort < ticks:
            index = _next_choice(sets, search, depth)
        if index == NONE:
            depth -= 1
            if depth:
                _cover(sets, search, search.chosen[depth], -1)
            continue
        key = search.keys[depth] + sets.keys[index]
        spent = search.spent[depth] + excess[index]
        if not _is_new_best(search, key, spent):
            continue
        _cover(sets, search, index, 1)
        search.chosen[depth] = index
        depth += 1
        search.keys[depth] = key
        search.spent[depth] = spent
        search.branch_items[depth] = _narrow(sets, search, excess, depth, search.limit - spent)
        if search.branch_items[depth] == 0 and depth > sets.wanted:
            search.limit = spent
            for place in range(sets.wanted):
                search.best[place] = search.chosen[place + 1]
