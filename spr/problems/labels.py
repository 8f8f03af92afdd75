"""The labels of the split. A label is one way to cut a giant tour up to some customer."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints, Rows, ints, rows
from spr.jit.structs import Struct
from spr.kernel.archive import TIE
from spr.kernel.data import Data
from spr.kernel.editions import DAY, PLAIN
from spr.kernel.packing import LEFT_OUT
from spr.kernel.scratch import Scratch, new_scratch
from spr.kernel.segments import Segment

# Up to this many customers there are so few cuts that no label is pruned before the end.
LONGEST_EXACT_TOUR = 10
# With a limited fleet, labels compete only with those of as many routes, in up to this many groups.
MOST_GROUPS = 8
# With a fleet, a short tour is split exactly if that takes no more labels than this at any place.
MOST_EXACT_LABELS = 8192
MOST_EXTENSIONS_FOR_GROUPS = 500_000  # by each label: with more, one group must do
# Up to this many customers, every cut is tried. Half as many where judging a route means walking along it.
LONGEST_TOUR_WITH_ALL_CUTS = 200
# On a longer tour, so many of the cuts within a vehicle's reach are tried: as many as the steps allow.
MOST_CUTS_PER_ROUTE = 40
FEWEST_CUTS_PER_ROUTE = 4
STEPS_IN_A_SPLIT = 4_000_000
USUAL_MOST_TRIPS = 4
# Beyond this many routes, a long tour's labels are too many to take a measure of all workloads for each.
MOST_ROUTES_MEASURED = 16


class Label(NamedTuple):
    cost: float
    balance: float
    least: float
    greatest: float
    workload: float  # of its last route
    routes: int
    parent: int  # the label that it extends
    # Only with a fleet
    kind: int  # of its last route's vehicle, or LEFT_OUT if it ends with a stop that is
    shortfall: float


class LastTrip(NamedTuple):
    """Of the best route from the place being extended to another."""

    reloads: int  # of that route; below 0 if there is none
    first: int  # the place where the trip starts
    reload: int  # the node before it, or 0 for the first trip


class Labels(Struct):
    limit: int
    groups: int
    exact: bool
    balance_tie: float
    rough: bool  # until a label is whole, its balance is a `rough_balance`
    labels: Annotated[Rows, Label]  # `limit` + 1 for each group of each place in the tour, cheapest first
    sizes: Ints
    routes_to_go: Ints  # the fewest routes that serve the rest of the tour
    workloads: Floats
    # See `cuts`
    cuts_per_route: int
    skipped: Ints  # for each place in the tour, whether no route or trip is to start or end there
    cut_prices: Floats
    # Only with a fleet: see `fleet_split`
    used: Ints
    next_slots: Ints
    running_loads: Floats
    # Only on a day: see `day_split`
    tour: Ints
    positions: Ints  # of each customer in it
    may_cut: Ints  # for each place in it
    heads: Annotated[Rows, Segment]  # of the route being grown, up to each place
    last_trips: Annotated[Rows, LastTrip]
    visits: Ints
    scratch: Scratch
    effort: int = 0


def kinds_of(data: Data) -> int:
    return max(len(data.kind_starts) - 1, 1)


def extensions_of(data: Data) -> float:
    """About how many routes a split tries."""
    return (data.nodes - 1) * data.most_stops / 2 * kinds_of(data)


def label_groups(data: Data) -> int:
    if data.edition > PLAIN:
        all_likely_used = data.count_idle or data.fewest_routes > 1
        by_routes = all_likely_used and extensions_of(data) <= MOST_EXTENSIONS_FOR_GROUPS
        return 1 + (min(data.most_routes, MOST_GROUPS) if by_routes else 1)
    limited_fleet = data.most_routes < data.nodes - 1 or data.fewest_routes > 1
    return min(data.most_routes, MOST_GROUPS) if limited_fleet else 1


def _cuts_per_route(data: Data) -> int:
    customers = data.nodes - 1
    judged_by_walking = data.edition == DAY or data.n_route_functions > 0
    if customers <= LONGEST_TOUR_WITH_ALL_CUTS // (2 if judged_by_walking else 1):
        return customers
    affordable = STEPS_IN_A_SPLIT / (customers * kinds_of(data))
    if judged_by_walking:  # once for each pair of cuts
        affordable = math.sqrt(affordable) / min(1 + data.trips.most_reloads, USUAL_MOST_TRIPS)
    return max(min(int(affordable), MOST_CUTS_PER_ROUTE), FEWEST_CUTS_PER_ROUTE)


def _labels_if_exact(data: Data) -> float:
    """Room for all ways to cut the tour."""
    customers = data.nodes - 1
    if customers > LONGEST_EXACT_TOUR:
        return math.inf
    # Each customer may stay in the route before it, start one of each kind, or be left out.
    choices = 1 + kinds_of(data) + int(data.any_optional)
    return max(choices ** (customers - 1), 2**customers, choices)


def new_labels(data: Data, limit: int, balance_tie: float) -> Labels:
    exact = _labels_if_exact(data) <= MOST_EXACT_LABELS
    limit = int(_labels_if_exact(data)) if exact else limit
    groups = 1 if exact else label_groups(data)
    return Labels(
        limit=limit,
        groups=groups,
        exact=exact,
        balance_tie=balance_tie,
        rough=data.nodes - 1 > LONGEST_TOUR_WITH_ALL_CUTS and data.most_routes > MOST_ROUTES_MEASURED,
        labels=rows(Label, data.nodes * groups * (limit + 1)),
        sizes=ints(data.nodes * groups),
        routes_to_go=ints(data.nodes),
        workloads=np.zeros(max(data.nodes, data.slots)),
        cuts_per_route=_cuts_per_route(data),
        skipped=ints(data.nodes),
        cut_prices=np.zeros(data.nodes),
        used=ints(groups * (limit + 1) * kinds_of(data)),
        next_slots=ints(data.nodes),
        running_loads=np.zeros(2 * len(data.loads.capacities)),
        tour=ints(data.nodes),
        positions=ints(data.nodes),
        may_cut=ints(data.nodes),
        heads=rows(Segment, data.nodes),
        last_trips=rows(LastTrip, data.nodes),
        visits=ints(2 * data.nodes),
        scratch=new_scratch(data),
    )


@inline
def first_label() -> Label:
    return Label(0.0, 0.0, math.inf, -math.inf, 0.0, 0, 0, LEFT_OUT, 0.0)


@inline
def rough_balance(old: Label, workload: float) -> float:
    """Stands in for any measure of spread, in constant time: the differences between successive routes."""
    return old.balance + abs(workload - old.workload) if old.routes else 0.0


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
