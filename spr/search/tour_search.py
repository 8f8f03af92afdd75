"""The part of a run that works on giant tours: it makes them step by step, splits them and improves the plans."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TypeAlias

import numpy as np

from spr.jit.spans import Ints
from spr.problems.batch import Batch
from spr.problems.vrprb import VRPRB
from spr.search.findings import Findings, archive_state, restore_archive
from spr.search.local_search import LocalSearch
from spr.search.reports import State, Tally, Work

# A step makes giant tours. All of them are split and improved before the next step is taken.
Step: TypeAlias = Callable[[], Ints]

USUAL_SHARE = 0.02  # of the effort, beside the annealer's 1: see the ablation in docs/benchmarks.md
TOUR_OVERHEAD_TICKS = 200_000
PYTHON_SEARCH_SHARE = 2  # beside annealing, such a search may take this many times the work done before it


class TourSearch:
    """A subclass says which `steps` make up a round. `population` is the paper's POP."""

    usual_share = USUAL_SHARE

    def __init__(
        self,
        problem: VRPRB,
        findings: Findings,
        searches: Sequence[LocalSearch],
        pop_size: int,
        generator: np.random.Generator,
    ) -> None:
        self.problem = problem
        self.findings = findings
        self.searches = searches
        self.generator = generator
        self.population = problem.routing.new_archive(pop_size, problem.max_extra_cost)
        self.rounds_done = 0
        self.ticks_per_split = 0.0
        self.tally = Tally("paper's procedure", "procedure")
        self._steps_done = 0
        self._waiting = np.zeros((0, problem.routing.n_customers), dtype=np.int32)
        self._tours_done = 0
        self._ticks_spent = 0.0

    def steps(self) -> Iterator[Step]:
        raise NotImplementedError

    @property
    def ticks_per_turn(self) -> float:
        """Those of one tour."""
        return self._ticks_spent / self._tours_done if self._tours_done else 0.0

    def next_tours(self, allowance: float, at_least: int) -> Ints:
        """As many as the allowance pays for, from one step. There are none at the end of a round."""
        wanted = max(int(allowance / self.ticks_per_turn), at_least) if self._tours_done else 1
        while wanted and not len(self._waiting):
            # A generator can be neither copied nor saved, so it is made anew and wound forward.
            step = next(islice(self.steps(), self._steps_done, None), None)
            if step is None:
                self._steps_done = 0
                self.rounds_done += 1
                break
            self._steps_done += 1
            self._waiting = step()
        tours, self._waiting = self._waiting[:wanted], self._waiting[wanted:]
        return tours

    def split_and_improve(self, tours: Ints, sharing_effort: bool) -> Work:
        """Offer each tour's plans to the population and the front, before and after each local search."""
        if not len(tours):
            return Work()
        routing = self.problem.routing
        started = time.perf_counter()
        ticks_before = routing.effort
        batch = Batch.joined([routing.split_packed(tour) for tour in tours])
        self.ticks_per_split = (routing.effort - ticks_before) / len(tours)
        gain = self.findings.offer(batch)
        batch.add_to(self.population)
        self.tally.add(len(tours), time.perf_counter() - started, gain)
        ticks = len(tours) * (2 * self.ticks_per_split + TOUR_OVERHEAD_TICKS)  # pymoo has split them too
        hypervolume = gain.hypervolume
        for search in self.searches:
            batch, work = search.improve_splits(
                batch, PYTHON_SEARCH_SHARE * ticks if sharing_effort else math.inf
            )
            batch.add_to(self.population)
            ticks += work.ticks
            hypervolume += work.hypervolume
        self._tours_done += len(tours)
        self._ticks_spent += ticks
        return Work(ticks, hypervolume)

    def state(self) -> State:
        return {
            "population": archive_state(self.population),
            "waiting": self._waiting,
            "steps_done": self._steps_done,
            "rounds_done": self.rounds_done,
            "tours_done": self._tours_done,
            "ticks_spent": self._ticks_spent,
            "tally": self.tally.state(),
        }

    def restore(self, state: State) -> None:
        restore_archive(self.problem.routing, self.population, state["population"])
        self._waiting = state["waiting"]
        self._steps_done = int(state["steps_done"])
        self.rounds_done = int(state["rounds_done"])
        self._tours_done = int(state["tours_done"])
        self._ticks_spent = float(state["ticks_spent"])
        self.tally.restore(state["tally"])
