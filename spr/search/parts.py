"""A run's parts, and how they take turns in a generation."""

from collections.abc import Sequence

import numpy as np

from spr.jit.spans import Floats, Ints
from spr.search.annealer import Annealer
from spr.search.budget import Budget
from spr.search.findings import Findings
from spr.search.local_search import LocalSearch
from spr.search.reports import Saved, State, Tally
from spr.search.scheduler import Scheduler
from spr.search.tour_search import TourSearch

PROCEDURE = 0  # its place among the scheduler's parts; the local searches follow, and the annealer is last
COUNTED_TOURS_SHARE = 0.5  # of the effort, where the termination counts tours: else it would hardly come


class Parts:
    """Without an annealer, the procedure has all the effort, and applies every local search to every plan."""

    def __init__(
        self,
        findings: Findings,
        budget: Budget,
        procedure: TourSearch,
        searches: Sequence[LocalSearch],
        annealer: Annealer | None,
    ) -> None:
        self.findings = findings
        self.budget = budget
        self.procedure = procedure
        self.searches = searches
        self.annealer = annealer
        self._scheduler = Scheduler(
            [procedure.usual_share, *(search.usual_share for search in searches), Annealer.usual_share]
        )

    @property
    def _shares(self) -> Floats:
        shares = self._scheduler.shares.current
        if self.budget.counts_tours:
            shares[PROCEDURE] = COUNTED_TOURS_SHARE
        return shares

    def next_tours(self) -> Ints:
        """The giant tours of the next generation."""
        if self.annealer is None:
            return self.procedure.next_tours(self.budget.quota, at_least=1)
        allowances = self._scheduler.allowances(self._shares, self.budget.quota)
        return self.procedure.next_tours(allowances[PROCEDURE], at_least=0)

    def work(self, tours: Ints) -> float:
        """Split and improve the given tours while the workers anneal. Return the generation's ticks."""
        if self.annealer is None:
            return self.procedure.split_and_improve(tours, sharing_effort=False).ticks
        shares = self._shares
        quota = self.budget.quota
        allowances = self._scheduler.allowances(shares, quota)
        finish_annealing = self.annealer.start()
        works = [self.procedure.split_and_improve(tours, sharing_effort=True)]
        for place, search in enumerate(self.searches, PROCEDURE + 1):
            works.append(search.improve_front(allowances[place]))
        annealing, ticks = finish_annealing(sum(work.ticks for work in works))
        works.append(annealing)
        # The annealer takes what the others leave of a generation, so it saves nothing up.
        turns = [self.procedure.ticks_per_turn, *(search.ticks_per_turn for search in self.searches)]
        self._scheduler.settle(shares, works, ticks, most_credit=np.append(np.maximum(turns, quota), 0.0))
        # The opening is after cost alone, so beside it any other part would look good.
        if not self.annealer.in_opening:
            self._scheduler.shares.learn(*np.array(works).T)
        return ticks

    def tallies(self) -> list[Tally]:
        tallies = [self.procedure.tally, *(search.tally for search in self.searches)]
        if self.annealer:
            tallies += [self.annealer.tally, *self.annealer.moves.tallies]
        return tallies

    def state(self) -> State:
        return {name: part.state() for name, part in self._by_name().items()}

    def restore(self, state: State) -> None:
        for name, part in self._by_name().items():
            part.restore(state[name])

    def _by_name(self) -> dict[str, Saved]:
        parts: dict[str, Saved] = {
            "findings": self.findings,
            "budget": self.budget,
            "scheduler": self._scheduler,
            "procedure": self.procedure,
        }
        parts |= {f"search {number}": search for number, search in enumerate(self.searches, 1)}
        if self.annealer:
            parts["annealer"] = self.annealer
        return parts
