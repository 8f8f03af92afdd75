"""Extends the labels of a fleet's split.

A label carries the fleet used so far (Duhamel, Lacomme and Prodhon, 2011), through its parents. Good labels may
use up a vehicle that the rest of the tour needs. So one more label at each place takes the slots strictly in
turn, and as few as it can: a tour that lists a feasible plan's routes by slot always has a feasible split.
"""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.archive import TIE
from spr.kernel.data import Data, data_of_kind, n_kinds
from spr.kernel.packing import LEFT_OUT
from spr.problems.balance import SUM, balance_of, balance_of_extremes, extremes_suffice, idle_workload
from spr.problems.labels import Label, Labels, keep_label, room_of, rough_balance


@inline
def vehicles_of_kind(data: Data, kind: int) -> int:
    return data.kind_starts[kind + 1] - data.kind_starts[kind]


@inline
def _used_by(data: Data, split: Labels, label: int) -> Ints:
    """How many of each kind a label has used. It must lie at the place that is being extended."""
    row = label % (split.groups * (split.limit + 1))
    return split.used[row * n_kinds(data) : (row + 1) * n_kinds(data)]


@jit
def count_used(data: Data, split: Labels, label: int) -> None:
    used = _used_by(data, split, label)
    for kind in range(len(used)):
        used[kind] = 0
    while label:
        if split.labels[label].kind != LEFT_OUT:
            used[split.labels[label].kind] += 1
        label = split.labels[label].parent
        split.effort += 3
    split.effort += len(used)


@jit
def _full_balance(data: Data, split: Labels, parent: int, kind: int, workload: float, whole: bool) -> float:
    """Of a label's routes and one more. Idle vehicles are known only once the plan is `whole`."""
    count = 0
    if kind != LEFT_OUT:
        split.workloads[0] = workload
        count = 1
    if whole and data.count_idle:
        used = _used_by(data, split, parent)
        for other in range(len(used)):
            for _ in range(vehicles_of_kind(data, other) - used[other] - (1 if other == kind else 0)):
                split.workloads[count] = idle_workload(data_of_kind(data, other))
                count += 1
    while parent:
        if split.labels[parent].kind != LEFT_OUT:
            split.workloads[count] = split.labels[parent].workload
            count += 1
        parent = split.labels[parent].parent
    split.effort += 20 + 4 * count
    return balance_of(data, split.workloads[0:count])


@inline
def _extended(data: Data, split: Labels, parent: int, piece: Label, whole: bool) -> Label:
    """`piece` has the figures of one route, or of one stop left out."""
    old = split.labels[parent]
    is_route = piece.kind != LEFT_OUT
    least = min(old.least, piece.workload) if is_route else old.least
    greatest = max(old.greatest, piece.workload) if is_route else old.greatest
    with_idle = whole and data.count_idle
    if not is_route and not with_idle and not (whole and split.rough):
        balance = old.balance
    elif extremes_suffice(data) and not with_idle and old.routes + piece.routes:
        balance = balance_of_extremes(data, least, greatest)
    elif data.measure == SUM and not with_idle:
        balance = old.balance + piece.workload
    elif split.rough and not whole:
        balance = rough_balance(old, piece.workload)
    else:
        balance = _full_balance(data, split, parent, piece.kind, piece.workload, whole)
    return Label(
        cost=old.cost + piece.cost,
        balance=balance,
        least=least,
        greatest=greatest,
        workload=piece.workload if is_route else old.workload,
        routes=old.routes + piece.routes,
        parent=parent,
        kind=piece.kind,
        shortfall=old.shortfall + piece.shortfall,
    )


@inline
def _group_of(data: Data, split: Labels, end: int, routes: int) -> int:
    """Where all vehicles are likely to be used, groups are centred on the routes due by this place."""
    by_routes = split.groups - 1  # the last group is for the label that takes the slots in turn
    if by_routes <= 1 or end == data.nodes - 1:
        return end * split.groups
    due = end * data.most_routes // (data.nodes - 1)
    lowest = max(min(due - by_routes // 2 + 1, data.most_routes - by_routes + 1), 1)
    return end * split.groups + min(max(routes - lowest, 0), by_routes - 1)


@inline
def _offer(split: Labels, group: int, label: Label, prune: bool) -> None:
    rivals = room_of(split, group)
    if not prune:
        keep_label(split, group, split.sizes[group], label, False)
        return
    if split.sizes[group] and label.shortfall != rivals[0].shortfall:
        if label.shortfall > rivals[0].shortfall:
            return
        split.sizes[group] = 0
    place = 0
    while place < split.sizes[group] and rivals[place].cost <= label.cost + TIE * abs(label.cost):
        place += 1
    if place == 0 or label.balance < rivals[place - 1].balance - split.balance_tie:
        keep_label(split, group, place, label, True)


@inline
def _extend_in_turn(data: Data, split: Labels, start: int, end: int, piece: Label) -> None:
    source = (start + 1) * split.groups - 1
    target = (end + 1) * split.groups - 1
    if split.sizes[source] == 0:
        return
    next_slot = split.next_slots[start]
    if piece.kind != LEFT_OUT:
        next_slot = max(next_slot, data.kind_starts[piece.kind]) + 1
        if next_slot > data.kind_starts[piece.kind + 1]:
            return
    label = _extended(data, split, source * (split.limit + 1), piece, False)
    rival = room_of(split, target)[0]
    merit = (label.shortfall, next_slot, label.cost)
    if split.sizes[target] == 0 or merit < (rival.shortfall, split.next_slots[end], rival.cost):
        room_of(split, target)[0] = label
        split.sizes[target] = 1
        split.next_slots[end] = next_slot


@jit
def extend_labels(data: Data, split: Labels, start: int, end: int, piece: Label) -> None:
    """Add the piece to each label at `start` that has a vehicle for it."""
    customers_left = data.nodes - 1 - end
    whole = customers_left == 0
    for source in range(start * split.groups, (start + 1) * split.groups):
        first = source * (split.limit + 1)
        for parent in range(first, first + split.sizes[source]):
            routes = split.labels[parent].routes + piece.routes
            split.effort += 4
            if routes + customers_left < data.fewest_routes:
                continue
            kind = piece.kind
            if kind == LEFT_OUT or _used_by(data, split, parent)[kind] < vehicles_of_kind(data, kind):
                label = _extended(data, split, parent, piece, whole)
                _offer(split, _group_of(data, split, end, routes), label, whole or not split.exact)
                split.effort += 12
    if not split.exact and not whole:
        _extend_in_turn(data, split, start, end, piece)
