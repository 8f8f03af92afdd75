"""The split for a fleet: it also gives each route a vehicle, and may leave optional stops out between routes."""

import math

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.backhauls import disorder
from spr.kernel.data import Data, data_of_kind, n_kinds
from spr.kernel.editions import WITH_DAY
from spr.kernel.loads import overload_after
from spr.kernel.packing import LEFT_OUT, first_entry
from spr.kernel.routes import Verdict, append
from spr.kernel.segments import join, visit, with_overload
from spr.kernel.whole_route import whole_route
from spr.kernel.writing import pack_visits
from spr.problems.cuts import choose_cuts, next_cut
from spr.problems.day_split import (
    grow_route,
    grow_whole_route,
    judge_between,
    paired_tour,
    visits_between,
)
from spr.problems.fleet_labels import count_used, extend_labels, vehicles_of_kind
from spr.problems.labels import Label, Labels, first_label, room_of
from spr.problems.rules import OVERLOADED, is_hopeless, violation
from spr.problems.verdicts import judge, judging_ticks


@inline
def _route_label(verdict: Verdict, kind: int) -> Label:
    return Label(verdict.cost, 0.0, 0.0, 0.0, verdict.workload, 1, 0, kind, 0.0)


@jit
def _try_routes(data: Data, split: Labels, tour: Ints, start: int, kind: int) -> None:
    """All routes of one kind of vehicle that begin at this place."""
    own = data_of_kind(data, kind)
    head = visit(own, 0)
    disordered = 0.0
    for index in range(len(split.running_loads)):
        split.running_loads[index] = 0.0
    for end in range(start + 1, len(tour) + 1):
        customer = tour[end - 1]
        disordered += disorder(own.backhauls, head.last, customer)
        overload = disordered + overload_after(own.loads, split.running_loads, customer)
        head = join(own, head, visit(own, customer))
        split.effort += 20
        if is_hopeless(own, with_overload(head, overload)):
            break
        if split.skipped[end]:
            continue
        split.effort += judging_ticks(own, end - start)
        verdict = judge(own, join(own, head, visit(own, 0)), tour[start:end])
        if not verdict.faults:
            extend_labels(data, split, start, end, _route_label(verdict, kind))


@jit
def _try_routes_of_a_day(data: Data, split: Labels, tour: Ints, start: int, kind: int) -> None:
    own = data_of_kind(data, kind)
    for end in range(start + 1, len(tour) + 1):
        if not grow_route(own, split, tour, start, end):
            break
        if not split.may_cut[end] or split.skipped[end]:
            continue
        verdict = judge_between(own, split, tour, start, end)
        if not verdict.faults:
            extend_labels(data, split, start, end, _route_label(verdict, kind))
        elif verdict.faults & OVERLOADED and own.trips.most_reloads == 0:
            break


@inline
def _try_leaving_out(data: Data, split: Labels, tour: Ints, start: int) -> None:
    """One customer, or on a day all up to the next cut."""
    end = next_cut(split, start + 1)
    prizes = 0.0
    shortfall = 0.0
    for position in range(start, end):
        if not data.is_optional[tour[position]]:
            return
        prizes += data.prizes[tour[position]]
        shortfall += data.shortfalls[tour[position]]
    extend_labels(data, split, start, end, Label(prizes, 0.0, 0.0, 0.0, 0.0, 0, 0, LEFT_OUT, shortfall))


@jit
def split_for_fleet(data: Data, split: Labels, tour: Ints) -> int:
    """Return the number of non-dominated feasible splits."""
    if WITH_DAY:
        tour = paired_tour(data, split, tour)
    choose_cuts(data, split, tour)
    for group in range(len(split.sizes)):
        split.sizes[group] = 0
    split.labels[0] = first_label()
    split.sizes[0] = 1
    if not split.exact:
        room_of(split, split.groups - 1)[0] = first_label()
        split.sizes[split.groups - 1] = 1
        split.next_slots[0] = 0
    for start in range(len(tour)):
        n_labels = 0
        for group in range(start * split.groups, (start + 1) * split.groups):
            n_labels += split.sizes[group]
            for index in range(split.sizes[group]):
                count_used(data, split, group * (split.limit + 1) + index)
        if n_labels == 0:
            continue
        if not split.skipped[start]:
            for kind in range(n_kinds(data)):
                if WITH_DAY:
                    _try_routes_of_a_day(data, split, tour, start, kind)
                else:
                    _try_routes(data, split, tour, start, kind)
        _try_leaving_out(data, split, tour, start)
    return split.sizes[len(tour) * split.groups]


@inline
def _no_vehicle_used(data: Data, split: Labels) -> Ints:
    used = split.used[0 : n_kinds(data)]
    for kind in range(len(used)):
        used[kind] = 0
    return used


@jit
def write_fleet_split(data: Data, split: Labels, tour: Ints, label: int, plan: Ints) -> None:
    """Pack the split that ends in this label."""
    append(plan, 0, tour)
    used = _no_vehicle_used(data, split)
    start = len(tour)
    while start:
        end = start
        kind = split.labels[label].kind
        label = split.labels[label].parent
        start = label // (split.groups * (split.limit + 1))
        slot = LEFT_OUT
        if kind != LEFT_OUT:
            slot = data.kind_starts[kind] + used[kind]
            used[kind] += 1
        if WITH_DAY and kind != LEFT_OUT:
            own = data_of_kind(data, kind)
            grow_whole_route(own, split, tour, start, end)
            pack_visits(data.nodes, plan, start, visits_between(own, split, tour, start, end))
        plan[start] = first_entry(data.nodes, tour[start], slot)


@jit
def write_even_split(data: Data, split: Labels, tour: Ints, plan: Ints) -> None:
    """For a tour with no feasible split: equal pieces, each with the free vehicle that breaks the rules least."""
    append(plan, 0, tour)
    used = _no_vehicle_used(data, split)
    for piece in range(data.most_routes):
        start = next_cut(split, piece * len(tour) // data.most_routes)
        end = next_cut(split, (piece + 1) * len(tour) // data.most_routes)
        if start == end:
            continue
        customers = tour[start:end]
        best = 0
        least = math.inf
        for kind in range(len(used)):
            if used[kind] < vehicles_of_kind(data, kind):
                own = data_of_kind(data, kind)
                total = whole_route(own, split.scratch, customers)
                broken = violation(own, total, judge(own, total, customers))
                split.effort += 30 + 8 * len(customers)
                if broken <= least:
                    best = kind
                    least = broken
        plan[start] = first_entry(data.nodes, tour[start], data.kind_starts[best] + used[best])
        used[best] += 1
