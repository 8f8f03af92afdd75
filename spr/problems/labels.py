"""The labels of the split. A label is one way to cut a giant tour up to some customer."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints, Rows, ints, rows
from spr.jit.structs import Struct
from spr.kernel.archive import TIE
from spr.kernel.data import Data

# Up to this many customers there are so few cuts that no label is pruned before the end.
LONGEST_EXACT_TOUR = 10
# With a limited fleet, labels compete only with those of as many routes, in up to this many groups.
MOST_GROUPS = 8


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


@inline
def room_of(split: Labels, group: int) -> Annotated[Rows, Label]:
    """The group's labels, and after them its empty places."""
    return split.labels[group * (split.limit + 1) : (group + 1) * (split.limit + 1)]


@inline
def _least_useful(labels: Annotated[Rows, Label]) -> int:
    """The one that adds least hypervolume. The cheapest always stays."""
    weakest = len(labels) - 1
    least_area = math.inf
    for index in range(1, len(labels) - 1):
        label = labels[index]
        area = (labels[index + 1].cost - label.cost) * (labels[index - 1].balance - label.balance)
        if area < least_area:
            weakest = index
            least_area = area
    return weakest


@jit
def keep_label(split: Labels, group: int, place: int, label: Label, prune: bool) -> None:
    """Put the label at this place of its group, dropping those that it dominates or leaves no room for."""
    labels = room_of(split, group)
    size = split.sizes[group]
    stop = place
    if prune:
        while place > 0 and labels[place - 1].cost >= label.cost - TIE * abs(label.cost):
            place -= 1
        stop = place
        while stop < size and labels[stop].balance >= label.balance - split.balance_tie:
            stop += 1
    dominated = stop - place
    if dominated == 0:
        for index in range(size, place, -1):
            labels[index] = labels[index - 1]
    elif dominated > 1:
        for index in range(stop, size):
            labels[index - dominated + 1] = labels[index]
    labels[place] = label
    size += 1 - dominated
    if size > split.limit:
        for index in range(_least_useful(labels[0:size]), size - 1):
            labels[index] = labels[index + 1]
        size -= 1
    split.sizes[group] = size
    split.effort += 20 + size
