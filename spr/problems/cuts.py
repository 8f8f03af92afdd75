"""Chooses the places at which a split may cut a long tour.

Trying every place costs the square of a route's length. So where one vehicle can serve a long stretch of the
tour, only a fixed number of its cuts are tried: the cheapest of all, and the cheapest of each equal piece. A
plan's own cuts are usually among them, since its routes begin and end near their depots.
"""

import math

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, data_in_slot, data_of_kind, distance, n_kinds
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.whole_route import whole_route
from spr.problems.labels import Labels
from spr.problems.verdicts import judge, judging_ticks

# A stretch that several vehicles must share is cut into more pieces, but no more than so many vehicles' worth.
MOST_SHARERS = 6


@inline
def next_cut(split: Labels, position: int) -> int:
    """The first place at or after this one where no shipment is aboard."""
    while WITH_DAY and position and not split.may_cut[position]:
        position += 1
    return position


@jit
def try_all_cuts(split: Labels) -> None:
    for position in range(len(split.skipped)):
        split.skipped[position] = 0


@jit
def _fits(data: Data, split: Labels, tour: Ints, start: int, end: int) -> bool:
    """Whether this vehicle can serve the customers in one trip, up to the first cut at or after `end`."""
    customers = tour[start : next_cut(split, end)]
    if len(customers) > data.most_stops:
        return False
    split.effort += 30 + 8 * len(customers) + judging_ticks(data, len(customers))
    return not judge(data, whole_route(data, split.scratch, customers), customers).faults


@jit
def _reach(data: Data, split: Labels, tour: Ints, start: int, known: int, limit: int) -> int:
    """How far the vehicle gets from `start`, if that is beyond `known`. Its steps double, and then halve."""
    step = 1
    growing = True
    while step:
        if known + step <= limit and _fits(data, split, tour, start, known + step):
            known += step
        else:
            growing = False
        step = 2 * step if growing else step // 2
    return next_cut(split, known)


@inline
def _price_of_cut(data: Data, tour: Ints, position: int) -> float:
    """The distance that it adds, with the vehicles whose bases suit it best."""
    last = tour[position - 1]
    first = tour[position]
    back = math.inf
    out = math.inf
    for kind in range(n_kinds(data)):
        own = data_of_kind(data, kind) if WITH_FLEET else data
        back = min(back, distance(own, last, 0))
        out = min(out, distance(own, 0, first))
    return back + out - distance(data, last, first)


@jit
def _take_cheapest(split: Labels, first: int, stop: int) -> None:
    """Allow the cheapest of these cuts that is still skipped."""
    best = 0
    least = math.inf
    for position in range(first, stop):
        if split.skipped[position] and split.cut_prices[position] < least:
            best = position
            least = split.cut_prices[position]
    split.skipped[best] = 0
    split.effort += 2 * (stop - first)


@inline
def _thin_out(data: Data, split: Labels, tour: Ints, start: int, end: int) -> None:
    """Skip all but the promising cuts within a stretch."""
    length = end - start
    routes_due = data.most_routes if WITH_FLEET and data.count_idle else data.fewest_routes
    sharers = 1 + (routes_due - 1) * length // len(tour)
    pieces = split.cuts_per_route * min(sharers, MOST_SHARERS) // 2
    for position in range(start + 1, end):
        if not WITH_DAY or split.may_cut[position]:
            split.skipped[position] = 1
            split.cut_prices[position] = _price_of_cut(data, tour, position)
    split.effort += 10 * length * n_kinds(data)
    for _ in range(split.cuts_per_route // 2 + 2 * (sharers - 1)):
        _take_cheapest(split, start + 1, end)
    for piece in range(pieces):
        _take_cheapest(split, start + piece * length // pieces, start + (piece + 1) * length // pieces)


@inline
def _allow_filling_in_turn(data: Data, split: Labels, tour: Ints) -> None:
    """Allow the cuts that fill each vehicle in turn, so that a tour with a feasible split keeps one."""
    start = 0
    for slot in range(data.slots):
        own = data_in_slot(data, slot)
        left_for_others = max(data.fewest_routes - slot - 1, 0)
        for _ in range(1 + own.trips.most_reloads if WITH_DAY else 1):
            end = _reach(own, split, tour, start, start, len(tour) - left_for_others)
            if end == start:
                break
            split.skipped[end] = 0
            start = end


@jit
def choose_cuts(data: Data, split: Labels, tour: Ints) -> None:
    """Mark the cuts to skip. None is marked when this is called."""
    if split.cuts_per_route >= data.most_stops:
        return
    start = 0
    while start < len(tour):
        short_end = next_cut(split, min(start + split.cuts_per_route, len(tour)))
        end = short_end
        for kind in range(n_kinds(data)):
            own = data_of_kind(data, kind) if WITH_FLEET else data
            end = _reach(own, split, tour, start, end, len(tour))
        if end > short_end:
            _thin_out(data, split, tour, start, end)
        start = end
    _allow_filling_in_turn(data, split, tour)
    split.scratch.effort = 0
