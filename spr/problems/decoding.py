"""Compiled ways in and out of the split: whole populations, all plans of a tour, and a plan's own row.

A row is a permutation of 0..n. Without its 0 it is the giant tour; the place p of the 0 chooses number
floor(p * m / (n + 1)) of the tour's m non-dominated splits, cheapest first.
"""

import math
from typing import Annotated

from spr.jit.decorators import entry, inline, jit
from spr.jit.spans import Floats, Ints, Rows
from spr.kernel.archive import TIE
from spr.kernel.data import Data
from spr.kernel.routes import Routes, append
from spr.kernel.writing import store_plan
from spr.problems.detours import measure_detour, remove_forbidden_detours
from spr.problems.edits import Score, load_plan, score
from spr.problems.labels import Labels
from spr.problems.split import final_label, split_tour, write_split

Scores = Annotated[Rows, Score]


@inline
def plan_at(data: Data, plans: Ints, index: int) -> Ints:
    """One of several packed plans that follow each other."""
    n = data.nodes - 1
    return plans[index * n : (index + 1) * n]


@jit
def finish(data: Data, routes: Routes, plan: Ints) -> Score:
    """Take forbidden detours out of the plan in hand, pack it and score it."""
    remove_forbidden_detours(data, routes)
    store_plan(routes, plan)
    return score(data, routes)


@jit
def _chosen_split(data: Data, routes: Routes, split: Labels, tour: Ints, choice: int, plan: Ints) -> Score:
    write_split(data, split, tour, choice, plan)
    load_plan(data, routes, plan)
    return finish(data, routes, plan)


@entry
def decode_rows(data: Data, routes: Routes, split: Labels, rows: Ints, plans: Ints, scores: Scores) -> None:
    nodes = data.nodes
    n = nodes - 1
    for index in range(len(scores)):
        row = rows[index * nodes : (index + 1) * nodes]
        zero = 0
        while row[zero]:
            zero += 1
        tour = routes.loose[0:n]
        append(tour, 0, row[0:zero])
        append(tour, zero, row[zero + 1 : nodes])
        choice = zero * split_tour(data, split, tour) // nodes
        scores[index] = _chosen_split(data, routes, split, tour, choice, plan_at(data, plans, index))


@entry
def all_splits(data: Data, routes: Routes, split: Labels, tour: Ints, plans: Ints, scores: Scores) -> int:
    """Return how many plans were written: one, infeasible, if the tour has no feasible split."""
    count = max(split_tour(data, split, tour), 1)
    for choice in range(count):
        scores[choice] = _chosen_split(data, routes, split, tour, choice, plan_at(data, plans, choice))
    return count


@entry
def score_plans(data: Data, routes: Routes, plans: Ints, scores: Scores) -> None:
    for index in range(len(scores)):
        plan = plan_at(data, plans, index)
        load_plan(data, routes, plan)
        scores[index] = finish(data, routes, plan)


@entry
def nearest_split(data: Data, routes: Routes, split: Labels, tour: Ints, plan: Ints, scores: Scores) -> int:
    """Replace `plan` and its score by the tour's split most like it, and return the place of the 0 for that."""
    wanted = scores[0]
    count = split_tour(data, split, tour)
    zero = 0
    nearest = math.inf
    for choice in range(count):
        label = split.labels[final_label(data, split, choice)]
        place = (choice * data.nodes + count - 1) // count
        worse = max(label.cost - wanted.cost - TIE * abs(wanted.cost), 0.0)
        worse += max(label.balance - wanted.balance - split.balance_tie, 0.0)
        if worse < nearest and place < data.nodes and place * count // data.nodes == choice:
            zero = place
            nearest = worse
    scores[0] = _chosen_split(data, routes, split, tour, zero * count // data.nodes, plan)
    return zero


@entry
def measure_detours(data: Data, routes: Routes, packed: Ints, detours: Floats) -> None:
    """Each of the packed routes is loaded as a plan of its own, so they need not fit one fleet."""
    start = 0
    for index in range(len(detours)):
        stop = min(start + 1, len(packed))  # a route of reloads alone is packed as nothing
        while stop < len(packed) and packed[stop] > 0:
            stop += 1
        load_plan(data, routes, packed[start:stop])
        detours[index] = measure_detour(data, routes, routes.order[0])
        start = stop
