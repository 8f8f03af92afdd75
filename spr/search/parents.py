"""The plans that the opening breeds from: cheap ones, and unlike each other."""

import numpy as np

from spr.jit.spans import Floats, Ints
from spr.kernel.packing import tour_of
from spr.problems.routing import Routing
from spr.search.reports import State

# The share of their legs in which parents should differ. It shrinks as the opening goes on, so that the
# search ends around its best plan.
FIRST_SPACING = 0.4
LAST_SPACING = 0.005


class Parents:
    def __init__(self, routing: Routing) -> None:
        self._routing = routing
        self.plans = np.zeros((0, routing.n_customers), dtype=np.int32)  # packed and feasible

    def choose(self, newcomers: Ints, size: int, progress: float) -> None:
        """Keep up to `size` of the parents and these plans. `progress` is that of the opening, from 0 to 1."""
        batch = self._routing.rescored(np.concatenate([newcomers, self.plans])).feasible()
        order = np.lexsort((batch.costs, batch.shortfalls))
        spacing = max(FIRST_SPACING * (1 - progress), LAST_SPACING)
        plans = batch.plans[order]
        self.plans = plans[spaced_rows(plans, size, spacing)]

    def state(self) -> State:
        return {"plans": self.plans}

    def restore(self, state: State) -> None:
        self.plans = self._routing.checked_packed(state["plans"])


def spaced_rows(plans: Ints, size: int, spacing: float) -> list[int]:
    """Again and again the first plan that is `spacing` from all those chosen, or else the farthest. No plan twice."""
    before, after = _neighbours_in_routes(plans)
    nearest: Floats = np.ones(len(plans))
    rows: list[int] = []
    while len(rows) < size and nearest.any():
        row = int(np.argmax(np.minimum(nearest, spacing)))
        rows.append(row)
        lost = (before != before[row]) & (before != after[row])
        lost_too = (after != before[row]) & (after != after[row])
        nearest = np.minimum(nearest, (lost.mean(axis=1) + lost_too.mean(axis=1)) / 2)
    return rows


def _neighbours_in_routes(plans: Ints) -> tuple[Ints, Ints]:
    """For each plan and customer, the customer before it and the one after it, or 0."""
    tours = tour_of(plans)
    starts = plans < 0
    before = np.empty_like(tours)
    after = np.empty_like(tours)
    np.put_along_axis(before, tours - 1, np.where(starts, 0, np.roll(tours, 1, axis=1)), axis=1)
    np.put_along_axis(after, tours - 1, np.roll(np.where(starts, 0, tours), -1, axis=1), axis=1)
    return before, after
