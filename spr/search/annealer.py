"""Keeps each worker supplied with annealing chains, and gathers what they find."""

import numpy as np

from spr.annealing.aiming import front_chains, opening_chain, opening_ticks
from spr.annealing.chains import CHAIN, PENALTIES, new_chains
from spr.annealing.cooling import NOVEL_HEAT
from spr.annealing.joining import join_routes
from spr.annealing.tasks import Outcome, Task
from spr.jit.spans import Ints
from spr.kernel.archive import Archive
from spr.kernel.random import draw_seed
from spr.problems.routing import Routing
from spr.search.budget import Budget

RETRY_SHARE = 0.1  # the length of each further opening, while no plan is feasible
DONORS_FROM_THE_ARCHIVE = 12
DONORS_FROM_THE_POOL = 20
POOL_STOPS = 15_000  # in all its plans together: a larger pool takes too long to join
SAMPLED_STOPS, SAMPLES_PER_TASK = 60_000, 100  # likewise
JOINING_INTERVAL = 0.1  # of a run
# The most that a joining may take, of the opening and of the run. After the opening few find anything.
OPENING_JOINING_SHARE, JOINING_SHARE = 0.03, 0.004
MOST_JOINING_TICKS = 2e8  # Ctrl-C waits for it
FEWEST_TO_JOIN, MOST_CUSTOMERS_TO_JOIN = 4, 1000
CHEAPEST_TO_JOIN = 20  # of the archive's plans


class Annealer:
    def __init__(self, routing: Routing, workers: int) -> None:
        self.routing = routing
        # Each worker's chain in progress; one that has spent its length is over.
        self.chains = np.zeros(workers, dtype=CHAIN)
        self.plans = np.zeros((workers, routing.n_customers), dtype=np.int32)
        self.pool = self.plans[:0].copy()  # where hot chains ended: good routes that the archive may not keep
        self.samples = self.pool  # where those of the opening were shortly before: more routes to join
        self.joins = routing.n_customers <= MOST_CUSTOMERS_TO_JOIN
        self.penalties = np.array(new_chains(routing, 1, 1)[PENALTIES][0].item())
        self.horizon = 1.0
        self.joined_at = 0.0  # in ticks
        self.steps = 0

    def tasks(
        self, archive: Archive, fallback: Ints, budget: Budget, generator: np.random.Generator
    ) -> list[Task]:
        """One task for each worker. Chains start from `fallback` until there is a feasible plan."""
        # Under a time limit the horizon is an estimate, and chains stretch as it does.
        for field in ("length", "spent"):
            self.chains[field] *= budget.horizon / self.horizon
        self.horizon, bar, tasks = budget.horizon, archive.points, []
        drawn = generator.integers(max(len(archive), 1), size=DONORS_FROM_THE_ARCHIVE)
        members = archive.plans(drawn) if len(archive) else fallback[None]
        donors = np.concatenate([members, self.pool[-DONORS_FROM_THE_POOL:]])
        samples = SAMPLES_PER_TASK * (self.joins and budget.spent < opening_ticks(self.routing, self.horizon))
        for worker, chain in enumerate(self.chains):
            left = max(chain["length"] - chain["spent"], 0)
            running = slice(worker, worker + int(left > 0))
            chains, plans = self.chains[running], self.plans[running]
            if left < budget.quota:
                new, starts = self._fresh(archive, fallback, budget, left, generator)
                chains, plans = np.concatenate([chains, new]), np.concatenate([plans, starts])
            quota, seed = int(budget.quota), draw_seed(generator)
            tasks.append(Task(chains, plans, donors, bar, archive.cost_ratio, quota, seed, samples))
        return tasks

    def _fresh(
        self, archive: Archive, fallback: Ints, budget: Budget, delay: float, generator: np.random.Generator
    ) -> tuple[np.ndarray, Ints]:
        opening = opening_ticks(self.routing, budget.horizon)
        opening_left = opening - budget.spent - delay
        if opening_left > 0.05 * opening or not len(archive):
            left = opening_left if opening_left > 0.05 * opening else RETRY_SHARE * budget.horizon
            chain = opening_chain(self.routing, budget.horizon, opening, left, feasible=len(archive) > 0)
            size = min(int((budget.quota - delay) / chain["length"][0]) + 1, 50)
            chains = np.repeat(chain, size)
            plans = np.tile(archive.plans(slice(1)) if len(archive) else fallback, (size, 1))
        else:
            chains, plans = front_chains(
                self.routing, archive, budget.horizon, budget.quota - delay, generator
            )
        for name, penalty in zip(PENALTIES, self.penalties, strict=True):
            chains[name] = np.maximum(penalty, chains[name] / 10)
        return chains, plans

    def joined(self, archive: Archive, budget: Budget) -> Ints:
        """Now and then, a plan made of the pool's routes that is cheaper than the archive's."""
        if not (self.joins and len(self.pool) >= FEWEST_TO_JOIN and len(archive)):
            return self.pool[:0]
        samples, opening = self.samples, opening_ticks(self.routing, budget.horizon)
        if len(samples) and budget.spent >= opening:
            self.samples = samples[:0]
        elif budget.spent < self.joined_at + JOINING_INTERVAL * budget.horizon:
            return self.pool[:0]
        self.joined_at, cheapest = budget.spent, archive.plans(slice(CHEAPEST_TO_JOIN))
        others = np.concatenate([cheapest[1:], self.pool, samples])
        ticks = OPENING_JOINING_SHARE * opening if len(samples) else JOINING_SHARE * budget.horizon
        return join_routes(self.routing, cheapest[0], others, int(min(ticks, MOST_JOINING_TICKS)))

    def absorb(self, outcomes: list[Outcome], archive: Archive) -> None:
        pool_size = max(POOL_STOPS // self.routing.n_customers, DONORS_FROM_THE_POOL)
        samples = np.concatenate([self.samples, *(outcome.samples for outcome in outcomes)])
        self.samples = samples[-SAMPLED_STOPS // self.routing.n_customers :]
        for worker, outcome in enumerate(outcomes):
            chains = outcome.chains
            archive.add(outcome.found_plans, outcome.found_points)
            novel = (chains["spent"] >= chains["length"]) & (
                chains["hot"] > NOVEL_HEAT * self.routing.data.short_edge
            )
            self.pool = np.concatenate([self.pool, outcome.plans[novel]])[-pool_size:]
            last = np.flatnonzero(chains["spent"])[-1]
            self.chains[worker], self.plans[worker] = chains[last], outcome.plans[last]
            self.penalties = self.penalties**0.8 * np.array(chains[PENALTIES][last].item()) ** 0.2
            self.steps += outcome.steps
