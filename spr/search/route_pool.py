"""Plans that hot chains have passed through. The archive may not keep them, but their routes are good."""

import numpy as np

from spr.annealing.cooling import NOVEL_HEAT
from spr.annealing.joining import join_routes
from spr.annealing.rounds import current_round
from spr.annealing.tasks import Outcome
from spr.jit.spans import Ints
from spr.kernel.archive import Archive
from spr.problems.routing import Routing
from spr.search.budget import Budget
from spr.search.reports import State

DONORS = 20
# In all the plans together: more take too long to join.
POOL_STOPS = 15_000
SAMPLED_STOPS = 60_000
SAMPLES_PER_TASK = 100
JOINING_INTERVAL = 0.1  # of a run
# The most that a joining may take, of the opening and of the run. After the opening few find anything.
OPENING_JOINING_SHARE = 0.02
JOINING_SHARE = 0.004
MOST_JOINING_TICKS = 2e8  # Ctrl-C waits for it
FEWEST_TO_JOIN = 4
MOST_CUSTOMERS_TO_JOIN = 1000
CHEAPEST_TO_JOIN = 20  # of the archive's plans


class RoutePool:
    def __init__(self, routing: Routing, budget: Budget) -> None:
        self._routing = routing
        self._budget = budget
        self._joins = routing.n_customers <= MOST_CUSTOMERS_TO_JOIN
        self._no_plans = np.zeros((0, routing.n_customers), dtype=np.int32)
        self._endings = self._no_plans  # where hot chains ended
        self._samples = self._no_plans  # the opening's offspring, and where its long chains were late on
        self._joined_at = 0.0  # in ticks

    @property
    def donors(self) -> Ints:
        return self._endings[-DONORS:]

    @property
    def samples_wanted(self) -> int:
        """From each task."""
        now = current_round(self._routing, self._budget.horizon, self._budget.spent)
        return SAMPLES_PER_TASK if self._joins and now.in_opening else 0

    def add(self, outcome: Outcome) -> None:
        customers = self._routing.n_customers
        chains = outcome.chains
        ended = chains["spent"] >= chains["length"]
        hot = chains["hot"] > NOVEL_HEAT * self._routing.scales.cost
        most_endings = max(POOL_STOPS // customers, DONORS)
        self._endings = np.concatenate([self._endings, outcome.plans[ended & hot]])[-most_endings:]
        samples = [self._samples, outcome.samples, outcome.offspring]
        self._samples = np.concatenate(samples)[-SAMPLED_STOPS // customers :]

    def joined(self, archive: Archive) -> Ints:
        """Now and then, a plan made of these routes that is cheaper than the archive's."""
        budget = self._budget
        if not self._joins or len(self._endings) < FEWEST_TO_JOIN or not len(archive):
            return self._no_plans
        samples = self._samples
        now = current_round(self._routing, budget.horizon, budget.spent)
        if len(samples) and not now.in_opening:
            self._samples = self._no_plans  # this joining, at the end of the opening, is their last
        elif budget.spent < self._joined_at + JOINING_INTERVAL * now.length:
            return self._no_plans
        self._joined_at = budget.spent
        cheapest = archive.plans(slice(CHEAPEST_TO_JOIN))
        others = np.concatenate([cheapest[1:], self._endings, samples])
        ticks = OPENING_JOINING_SHARE * now.opening if len(samples) else JOINING_SHARE * now.length
        return join_routes(self._routing, cheapest[0], others, int(min(ticks, MOST_JOINING_TICKS)))

    def state(self) -> State:
        return {"endings": self._endings, "samples": self._samples, "joined_at": self._joined_at}

    def restore(self, state: State) -> None:
        self._endings = self._routing.checked_packed(state["endings"])
        self._samples = self._routing.checked_packed(state["samples"])
        self._joined_at = float(state["joined_at"])
