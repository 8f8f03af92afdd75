"""The best plans of a run. Every part offers its plans here, and draws on them."""

import numpy as np

from spr.jit.spans import Ints
from spr.kernel.archive import Archive, Gain
from spr.problems.batch import Batch
from spr.problems.routing import Routing
from spr.problems.vrprb import VRPRB
from spr.search.reports import State


class Findings:
    """`archive` is the paper's GPOP. It holds more than the front shows, so that thinning loses less."""

    def __init__(self, problem: VRPRB, front_size: int) -> None:
        self._routing = problem.routing
        self.front_size = front_size
        self.archive = problem.routing.new_archive(2 * front_size, problem.max_extra_cost)
        self.least_bad = Batch.blank(0, problem.routing.n_customers)  # the plan nearest to feasible, if any

    def offer(self, batch: Batch) -> Gain:
        gain = batch.add_to(self.archive)
        if not len(self.archive) or not self.least_bad.size:
            both = Batch.joined([self.least_bad, batch])
            self.least_bad = both.take(np.lexsort((both.costs, both.violations))[:1])
        return gain

    @property
    def best(self) -> Batch:
        """The front so far, or the plan nearest to feasible."""
        if not len(self.archive):
            return self.least_bad
        members = self.archive.best_members(self.front_size)
        return Batch.of_members(self.archive, members)

    @property
    def cheapest_plan(self) -> Ints:
        """Or, until there is a feasible one, the nearest to it."""
        return self.archive.plans(slice(1))[0] if len(self.archive) else self.least_bad.plans[0]

    def state(self) -> State:
        return {"archive": archive_state(self.archive), "least_bad": self.least_bad.plans}

    def restore(self, state: State) -> None:
        restore_archive(self._routing, self.archive, state["archive"])
        self.least_bad = self._routing.rescored(self._routing.checked_packed(state["least_bad"]))


def archive_state(archive: Archive) -> State:
    return {"plans": archive.plans(), "points": archive.points}


def restore_archive(routing: Routing, archive: Archive, state: State) -> None:
    plans = routing.checked_packed(state["plans"])
    archive.clear()
    shortfall = float(routing.rescored(plans[:1]).shortfalls.sum()) if routing.shortfall_price else 0.0
    archive.add(plans, state["points"].reshape(len(plans), 2), shortfall)
