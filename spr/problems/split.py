"""The multi-label split: cuts a giant tour into routes in every way worth having.

Labels are pruned by dominance on (cost, balance) and capped in number, as in the paper. That is not exact,
because a later route can hide an earlier imbalance.
"""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.archive import TIE
from spr.kernel.data import Data
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.routes import Verdict, append
from spr.kernel.segments import Segment, join, visit
from spr.problems.balance import SUM, balance_of, balance_of_extremes, extremes_suffice
from spr.problems.cuts import choose_cuts, try_all_cuts
from spr.problems.fleet_split import split_for_fleet, write_even_split, write_fleet_split
from spr.problems.labels import Label, Labels, first_label, keep_label, room_of, rough_balance
from spr.problems.rules import is_hopeless
from spr.problems.verdicts import judge, judging_ticks

UNREACHABLE = 2**30
NO_GROUP = -1


@inline
def _judge_closed(data: Data, split: Labels, head: Segment, customers: Ints) -> Verdict:
    """The verdict on a route that goes back to the depot after `head`."""
    split.effort += judging_ticks(data, len(customers))
    return judge(data, join(data, head, visit(data, 0)), customers)


@jit
def _count_routes_to_go(data: Data, split: Labels, tour: Ints) -> None:
    to_go = split.routes_to_go
    to_go[len(tour)] = 0
    for start in range(len(tour) - 1, -1, -1):
        to_go[start] = UNREACHABLE
        if split.skipped[start]:
            continue
        head = visit(data, 0)
        fewest = UNREACHABLE
        for end in range(start + 1, len(tour) + 1):
            head = join(data, head, visit(data, tour[end - 1]))
            split.effort += 4
            if is_hopeless(data, head):
                break
            if to_go[end] + 1 < fewest and not _judge_closed(data, split, head, tour[start:end]).faults:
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
    """The balance of a label's routes and one more, for a measure that needs all their workloads."""
    if data.measure == SUM:
        return split.labels[parent].balance + workload
    count = split.labels[parent].routes + 1
    split.workloads[count - 1] = workload
    for place in range(count - 2, -1, -1):
        split.workloads[place] = split.labels[parent].workload
        parent = split.labels[parent].parent
    split.effort += 20 + 4 * count
    return balance_of(data, split.workloads[0:count])


@jit
def _extend(data: Data, split: Labels, source: int, end: int, route_cost: float, workload: float) -> None:
    """Add one route, ending at `end`, to each label of the source group."""
    customers_left = data.nodes - 1 - end
    prune = customers_left == 0 or not split.exact
    first_parent = source * (split.limit + 1)
    # The parents come cheapest first, so the search for each one's place goes on from that of the last.
    group = NO_GROUP
    place = 0
    for parent in range(first_parent, first_parent + split.sizes[source]):
        old = split.labels[parent]
        routes = old.routes + 1
        if (
            routes + split.routes_to_go[end] > data.most_routes
            or routes + customers_left < data.fewest_routes
        ):
            continue
        cost = old.cost + route_cost
        least = min(old.least, workload)
        greatest = max(old.greatest, workload)
        if extremes_suffice(data):
            balance = balance_of_extremes(data, least, greatest)
        elif split.rough and customers_left and data.measure != SUM:
            balance = rough_balance(old, workload)
        else:
            balance = _full_balance(data, split, parent, workload)
        target = _group_of(data, split, end, routes)
        if target != group or split.exact:
            group = target
            place = 0
        rivals = room_of(split, group)
        size = split.sizes[group]
        place = min(place, size)
        while place < size and rivals[place].cost <= cost + TIE * abs(cost):
            place += 1
        if not prune or place == 0 or balance < rivals[place - 1].balance - split.balance_tie:
            label = Label(cost, balance, least, greatest, workload, routes, parent, 0, 0.0)
            keep_label(split, group, place, label, prune)
            place = max(place - 2, 0) if split.sizes[group] > size else 0
    split.effort += 15 + 5 * split.sizes[source]


@jit
def split_tour(data: Data, split: Labels, tour: Ints) -> int:
    """Return the number of non-dominated feasible splits."""
    try_all_cuts(split)
    if WITH_FLEET:
        return split_for_fleet(data, split, tour)
    choose_cuts(data, split, tour)
    for group in range(len(split.sizes)):
        split.sizes[group] = 0
    split.labels[0] = first_label()
    split.sizes[0] = 1
    if data.most_routes < len(tour) or data.fewest_routes > 1:
        _count_routes_to_go(data, split, tour)
    if split.routes_to_go[0] > data.most_routes:
        return 0
    for start in range(len(tour)):
        if split.skipped[start]:
            continue
        head = visit(data, 0)
        for end in range(start + 1, len(tour) + 1):
            head = join(data, head, visit(data, tour[end - 1]))
            if is_hopeless(data, head):
                break
            split.effort += 8
            if split.skipped[end]:
                continue
            verdict = _judge_closed(data, split, head, tour[start:end])
            if verdict.faults:
                continue
            for source in range(start * split.groups, (start + 1) * split.groups):
                if split.sizes[source]:
                    _extend(data, split, source, end, verdict.cost, verdict.workload)
    return split.sizes[len(tour) * split.groups]


@inline
def final_label(data: Data, split: Labels, choice: int) -> int:
    return (data.nodes - 1) * split.groups * (split.limit + 1) + choice


@jit
def write_split(data: Data, split: Labels, tour: Ints, choice: int, plan: Ints) -> None:
    """Pack the chosen split of the tour last split, or `_least_bad_split` if it has none."""
    has_none = split.sizes[len(tour) * split.groups] == 0
    if WITH_DAY:
        tour = split.tour[0 : len(tour)]
    if WITH_FLEET:
        if has_none:
            write_even_split(data, split, tour, plan)
        else:
            write_fleet_split(data, split, tour, final_label(data, split, choice), plan)
        return
    append(plan, 0, tour)
    if has_none:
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
    head = visit(data, 0)
    routes = 0
    for position in range(len(plan)):
        customer = plan[position]
        customers_left = len(plan) - position
        head = join(data, head, visit(data, customer))
        room_ahead = (data.most_routes - routes) * data.most_stops >= customers_left
        full = is_hopeless(data, join(data, head, visit(data, 0))) and room_ahead
        if position == 0 or full or routes + customers_left <= data.fewest_routes:
            plan[position] = -customer
            routes += 1
            head = join(data, visit(data, 0), visit(data, customer))
