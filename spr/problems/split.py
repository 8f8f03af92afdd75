"""The multi-label split: cuts a giant tour into routes in every way worth having.

A label is one way to cut the tour up to some customer. Labels are pruned by dominance on (cost, balance) and
capped in number, as in the paper. That is not exact, because a later route can hide an earlier imbalance.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints, Rows, ints, rows
from spr.jit.structs import Struct
from spr.kernel.archive import TIE
from spr.kernel.data import Data
from spr.kernel.segments import join, visit
from spr.problems.balance import balance_of, balance_of_extremes, extremes_suffice, workload_of
from spr.problems.rules import faults_of, is_hopeless

# Up to this many customers there are so few cuts that no label is pruned before the end.
LONGEST_EXACT_TOUR = 10
# With a limited fleet, labels compete only with those of as many routes, in up to this many groups.
MOST_GROUPS = 8
UNREACHABLE = 2**30


class Label(NamedTuple):
    cost: float
    balance: float
    least: float
    greatest: float
    workload: float  # of its last route
    routes: int
    parent: int  # the label that it extends


class Labels(Struct):
    limit: int
    groups: int
    exact: bool
    balance_tie: float
    labels: Annotated[Rows, Label]  # `limit` + 1 for each group of each place in the tour, cheapest first
    sizes: Ints
    routes_to_go: Ints  # the fewest routes that serve the rest of the tour
    workloads: Floats
    effort: int = 0


def label_groups(data: Data) -> int:
    limited_fleet = data.most_routes < data.nodes - 1 or data.fewest_routes > 1
    return min(data.most_routes, MOST_GROUPS) if limited_fleet else 1


def new_labels(data: Data, limit: int, balance_tie: float) -> Labels:
    customers = data.nodes - 1
    exact = customers <= LONGEST_EXACT_TOUR
    limit = 2**customers if exact else limit
    groups = 1 if exact else label_groups(data)
    return Labels(
        limit=limit,
        groups=groups,
        exact=exact,
        balance_tie=balance_tie,
        labels=rows(Label, data.nodes * groups * (limit + 1)),
        sizes=ints(data.nodes * groups),
        routes_to_go=ints(data.nodes),
        workloads=np.zeros(data.nodes),
    )


@jit
def _count_routes_to_go(data: Data, split: Labels, tour: Ints) -> None:
    to_go = split.routes_to_go
    to_go[len(tour)] = 0
    for start in range(len(tour) - 1, -1, -1):
        head, fewest = visit(data, 0), UNREACHABLE
        for end in range(start + 1, len(tour) + 1):
            head = join(data, head, visit(data, tour[end - 1]))
            split.effort += 4
            if is_hopeless(data, head):
                break
            if to_go[end] + 1 < fewest and not faults_of(
                data, join(data, head, visit(data, 0)), tour[start:end]
            ):
                fewest = to_go[end] + 1
        to_go[start] = fewest


@inline
def _group_of(data: Data, split: Labels, end: int, routes: int) -> int:
    """Groups are centred on the number of routes that the tour is likely to have by this place."""
    if split.groups == 1 or end == data.nodes - 1:
        return end * split.groups
    needed = split.routes_to_go[0]
    likely = (needed - split.routes_to_go[end]) * max(data.fewest_routes, needed) // needed
    lowest = max(min(likely - split.groups // 2 + 1, data.most_routes - split.groups + 1), 1)
    return end * split.groups + min(max(routes - lowest, 0), split.groups - 1)


@jit
def _full_balance(data: Data, split: Labels, parent: int, workload: float) -> float:
    count = split.labels[parent].routes + 1
    split.workloads[count - 1] = workload
    for place in range(count - 2, -1, -1):
        split.workloads[place], parent = split.labels[parent].workload, split.labels[parent].parent
    split.effort += 20 + 4 * count
    return balance_of(data, split.workloads[0:count])


@jit
def _keep(split: Labels, group: int, place: int, label: Label, prune: bool) -> None:
    """Put the label at this place of its group, dropping those that it dominates or leaves no room for."""
    labels = split.labels[group * (split.limit + 1) : (group + 1) * (split.limit + 1)]
    size = split.sizes[group]
    while prune and place > 0 and labels[place - 1].cost >= label.cost * (1 - TIE):
        place -= 1
    stop = place
    while prune and stop < size and labels[stop].balance >= label.balance - split.balance_tie:
        stop += 1
    if stop == place:
        for index in range(size, place, -1):
            labels[index] = labels[index - 1]
    for index in range(stop, size if stop > place + 1 else 0):
        labels[index - stop + place + 1] = labels[index]
    labels[place] = label
    size += 1 - (stop - place)
    if size > split.limit:
        weakest, least = size - 1, math.inf
        for index in range(1, size - 1):
            this = labels[index]
            area = (labels[index + 1].cost - this.cost) * (labels[index - 1].balance - this.balance)
            if area < least:
                weakest, least = index, area
        size -= 1
        for index in range(weakest, size):
            labels[index] = labels[index + 1]
    split.sizes[group] = size
    split.effort += 20 + size


@jit
def _extend(data: Data, split: Labels, source: int, end: int, distance: float, workload: float) -> None:
    """Add one route, ending at `end`, to each label of the source group."""
    row, left = split.limit + 1, data.nodes - 1 - end
    prune, group, place = left == 0 or not split.exact, -1, 0
    for parent in range(source * row, source * row + split.sizes[source]):
        old = split.labels[parent]
        routes = old.routes + 1
        if routes + split.routes_to_go[end] > data.most_routes or routes + left < data.fewest_routes:
            continue
        least, greatest = min(old.least, workload), max(old.greatest, workload)
        if extremes_suffice(data):
            balance = balance_of_extremes(data, least, greatest)
        else:
            balance = _full_balance(data, split, parent, workload)
        cost, target = old.cost + distance, _group_of(data, split, end, routes)
        if target != group or split.exact:
            group, place = target, 0
        rivals, size = split.labels[group * row : (group + 1) * row], split.sizes[group]
        place = min(place, size)
        while place < size and rivals[place].cost <= cost * (1 + TIE):
            place += 1
        if not prune or place == 0 or balance < rivals[place - 1].balance - split.balance_tie:
            _keep(split, group, place, Label(cost, balance, least, greatest, workload, routes, parent), prune)
            place = max(place - 2, 0) if split.sizes[group] > size else 0
    split.effort += 15 + 5 * split.sizes[source]


@jit
def split_tour(data: Data, split: Labels, tour: Ints) -> int:
    """Return the number of non-dominated feasible splits."""
    for group in range(len(split.sizes)):
        split.sizes[group] = 0
    split.labels[0], split.sizes[0] = Label(0.0, 0.0, math.inf, 0.0, 0.0, 0, 0), 1
    if data.most_routes < len(tour) or data.fewest_routes > 1:
        _count_routes_to_go(data, split, tour)
    for start in range(len(tour) if split.routes_to_go[0] <= data.most_routes else 0):
        head = visit(data, 0)
        for end in range(start + 1, len(tour) + 1):
            head = join(data, head, visit(data, tour[end - 1]))
            if is_hopeless(data, head):
                break
            route = join(data, head, visit(data, 0))
            split.effort += 8
            if not faults_of(data, route, tour[start:end]):
                for source in range(start * split.groups, (start + 1) * split.groups):
                    if split.sizes[source]:
                        _extend(data, split, source, end, route.distance, workload_of(data, route))
    return split.sizes[len(tour) * split.groups]


@inline
def final_label(data: Data, split: Labels, choice: int) -> int:
    return (data.nodes - 1) * split.groups * (split.limit + 1) + choice


@jit
def write_split(data: Data, split: Labels, tour: Ints, choice: int, plan: Ints) -> None:
    """Pack the chosen split of the tour last split, or `_least_bad_split` if it has none."""
    for position in range(len(tour)):
        plan[position] = tour[position]
    if split.sizes[len(tour) * split.groups] == 0:
        _least_bad_split(data, plan)
        return
    index = final_label(data, split, choice)
    while index:
        index = split.labels[index].parent
        start = index // (split.groups * (split.limit + 1))
        plan[start] = -plan[start]


@jit
def _least_bad_split(data: Data, plan: Ints) -> None:
    """Fill each vehicle in turn and give the last all that is left, so that the excess measures the tour."""
    head, routes = visit(data, 0), 0
    for position in range(len(plan)):
        customer, left = plan[position], len(plan) - position
        head = join(data, head, visit(data, customer))
        room_ahead = (data.most_routes - routes) * data.most_stops >= left
        full = is_hopeless(data, join(data, head, visit(data, 0))) and room_ahead
        if position == 0 or full or routes + left <= data.fewest_routes:
            plan[position], routes = -customer, routes + 1
            head = join(data, visit(data, 0), visit(data, customer))
