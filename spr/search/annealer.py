"""The part of a run that anneals: it keeps each worker supplied with chains, and gathers what they find."""

import math
import time
from collections.abc import Callable
from random import Random

import numpy as np

from spr.annealing.aiming import front_chains
from spr.annealing.chains import CHAIN, PENALTIES, Chains, first_progress, random_from, restored, unstarted
from spr.annealing.regions import divided, is_worth_dividing, reunited, suit_regions
from spr.annealing.rounds import Round, current_round
from spr.annealing.savings import savings_apply, savings_routes
from spr.annealing.sharing import share_savings
from spr.annealing.tasks import Outcome, Task
from spr.jit.spans import Ints
from spr.kernel.archive import Gain
from spr.kernel.random import draw_seed
from spr.moves.move_set import MoveSet
from spr.parallel.workers import Workers
from spr.problems.vrprb import VRPRB
from spr.search.budget import Budget
from spr.search.findings import Findings
from spr.search.listing import listed_front
from spr.search.move_book import MoveBook
from spr.search.opening import Opening
from spr.search.reports import State, Tally, Work
from spr.search.route_pool import RoutePool

DONORS_FROM_THE_ARCHIVE = 12
PENALTY_MEMORY = 0.8
SHARING_RATE = 0.25  # of the generations after the opening
SHARING_SHARE = 0.25  # of such a generation


class Annealer:
    usual_share = 1.0

    def __init__(
        self,
        problem: VRPRB,
        moves: MoveSet,
        workers: Workers,
        findings: Findings,
        budget: Budget,
        generator: np.random.Generator,
    ) -> None:
        routing = problem.routing
        self._routing = routing
        self._max_extra_cost = problem.max_extra_cost
        self._workers = workers
        self._findings = findings
        self._budget = budget
        self._generator = generator
        self._pool = RoutePool(routing, budget)
        self._opening = Opening(routing, findings)
        self.moves = MoveBook(routing, moves, budget)
        self.tally = Tally("annealer", "annealer")
        # Each worker's chain in progress, and its plan. One that has spent its length is over.
        self._chains = np.zeros(workers.count, dtype=CHAIN)
        self._plans = np.zeros((workers.count, routing.n_customers), dtype=np.int32)
        # Where the steering of recent chains has taken the penalties. No chain starts below the usual ones.
        self._penalties = np.array([getattr(first_progress(routing), name) for name in PENALTIES])
        self._horizon = 1.0
        self._is_divided = False  # whether in this generation all workers share the first one's chain

    @property
    def in_opening(self) -> bool:
        return self._round.in_opening

    @property
    def _round(self) -> Round:
        return current_round(self._routing, self._budget.horizon, self._budget.spent)

    def start(self) -> Callable[[float], tuple[Work, float]]:
        """Set the workers going. The function returned takes the ticks that this thread has spent since.

        It waits for the workers, and gives one worker's mean work and the ticks of the whole generation.
        """
        if self._budget.spent == 0:
            self._offer_first_plans()
        if not self._findings.least_bad.size:
            return lambda ticks: (Work(), ticks)
        wait = self._workers.start(self._routing, self.tasks(), repeatable=not self._budget.by_clock_alone)

        def finish(ticks: float) -> tuple[Work, float]:
            joining = self._recombine()
            outcomes = wait(int(ticks + joining.ticks))
            hypervolume = self.absorb(outcomes)
            ticks += joining.ticks
            if self._workers.executor is None:
                ticks += outcomes[0].ticks  # this thread is the first worker
            mean_ticks = sum(outcome.ticks for outcome in outcomes) / len(outcomes)
            work = Work(joining.ticks + mean_ticks, joining.hypervolume + hypervolume / len(outcomes))
            return work, max(ticks, *(outcome.ticks for outcome in outcomes))

        return finish

    def _offer_first_plans(self) -> None:
        routing = self._routing
        self._findings.offer(routing.scored(listed_front(routing)))
        if savings_apply(routing):
            self._findings.offer(routing.scored([savings_routes(routing)]))

    def tasks(self) -> list[Task]:
        """One task for each worker."""
        budget = self._budget
        archive = self._findings.archive
        # Under a time limit the horizon is an estimate, and chains stretch as it does.
        for field in ("length", "spent"):
            self._chains[field] *= budget.horizon / self._horizon
        self._horizon = budget.horizon
        members = self._findings.cheapest_plan[None]
        if len(archive):
            members = archive.plans(self._generator.integers(len(archive), size=DONORS_FROM_THE_ARCHIVE))
        donors = np.concatenate([members, self._pool.donors])
        if self.in_opening:
            # The parents come first, where a chain looks for its mate.
            donors = np.concatenate([self._opening.parents.plans, donors])
        mix = self.moves.mix(self._findings.cheapest_plan)
        self._is_divided = suit_regions(mix.moves) and is_worth_dividing(
            self._routing, self._chains[0], self._plans[0], self._workers.count, budget.quota
        )
        chains_of_workers = self._chains_for_all()
        return [
            Task(
                chains,
                plans,
                donors=donors,
                known_points=archive.points,
                known_shortfall=archive.shortfall,
                mix=mix,
                seed=draw_seed(self._generator),
                quota=int(budget.quota),
                max_extra_cost=self._max_extra_cost,
                most_samples=0 if self._is_divided else self._pool.samples_wanted,
            )
            for chains, plans in chains_of_workers
        ]

    def _chains_for_all(self) -> list[tuple[Chains, Ints]]:
        count = self._workers.count
        if self._is_divided:
            chains, plans = divided(self._routing, self._chains[0], self._plans[0], count, self._generator)
            return list(zip(chains[:, None], plans[:, None], strict=True))
        random = random_from(self._generator)
        return [self._chains_for(worker, random) for worker in range(count)]

    def _chains_for(self, worker: int, random: Random) -> tuple[Chains, Ints]:
        """The worker's chain in progress, then new ones for the rest of the generation."""
        running = self._chains[worker : worker + 1]
        running_plan = self._plans[worker : worker + 1]
        ticks_left = float(running["length"][0] - running["spent"][0])
        if ticks_left >= self._budget.quota:
            return running, running_plan
        chains, plans = self._new_chains(max(ticks_left, 0), random)
        if ticks_left <= 0:
            return chains, plans
        return np.concatenate([running, chains]), np.concatenate([running_plan, plans])

    def _new_chains(self, delay: float, random: Random) -> tuple[Chains, Ints]:
        """Chains that start after `delay` more ticks."""
        archive = self._findings.archive
        quota = self._budget.quota - delay
        now = self._round
        now = now._replace(spent=now.spent + delay)
        if len(archive) and self._opening.is_over(now):
            planned, plans = front_chains(self._routing, archive, now.length, quota, random)
        else:
            planned, plans = self._opening.chains(now, quota, random)
        chains = unstarted(self._routing, planned)
        for name, penalty in zip(PENALTIES, self._penalties, strict=True):
            chains[name] = np.maximum(penalty, chains[name])
        return chains, plans

    def _recombine(self) -> Work:
        """Make new plans of known routes."""
        started = time.perf_counter()
        routing = self._routing
        archive = self._findings.archive
        ticks_before = routing.effort
        joined = self._pool.joined(archive)
        gain = self._findings.offer(routing.rescored(joined)) if len(joined) else Gain()
        self._opening.take_offspring(joined, self._round)
        if len(archive) > 1 and not self.in_opening and self._generator.random() < SHARING_RATE:
            ticks = int(SHARING_SHARE * self._budget.quota)
            gain = gain.plus(share_savings(routing, archive, self._pool.donors, ticks, self._generator))
        self.tally.add(0, time.perf_counter() - started, gain)
        return Work(routing.effort - ticks_before, gain.hypervolume)

    def absorb(self, outcomes: list[Outcome]) -> float:
        """Return the hypervolume that the workers have gained, each on its own copy of the front."""
        if self._is_divided:
            outcomes = self._reunited(outcomes)
        for worker, outcome in enumerate(outcomes):
            outcome.found.add_to(self._findings.archive)
            self._pool.add(outcome)
            last = np.flatnonzero(outcome.chains["spent"])[-1]
            self._chains[worker] = outcome.chains[last]
            self._plans[worker] = outcome.plans[last]
            penalties = np.array([outcome.chains[name][last] for name in PENALTIES])
            self._penalties = self._penalties**PENALTY_MEMORY * penalties ** (1 - PENALTY_MEMORY)
        offspring = np.concatenate([outcome.offspring for outcome in outcomes])
        self._opening.take_offspring(offspring, self._round)
        if not len(self._findings.archive):
            self._findings.offer(self._routing.rescored(self._plans))
        steps, gain = self.moves.add(outcomes)
        for outcome in outcomes:
            gain = gain.plus(outcome.levelling)
        self.tally.add(steps, sum(outcome.seconds for outcome in outcomes), gain)
        return gain.hypervolume

    def _reunited(self, outcomes: list[Outcome]) -> list[Outcome]:
        """As if each worker had run the whole chain."""
        chains = np.concatenate([outcome.chains for outcome in outcomes])
        plans = np.concatenate([outcome.plans for outcome in outcomes])
        chain, plan = reunited(self._chains[:1], chains, plans)
        archive = self._findings.archive
        cost_to_beat = archive.costs[0] if len(archive) else math.inf
        if sum(outcome.last_cost for outcome in outcomes) < cost_to_beat:  # scoring it shortens every route
            self._findings.offer(self._routing.rescored(plan[None]))
        return [outcome._replace(chains=chain, plans=plan[None]) for outcome in outcomes]

    def state(self) -> State:
        return {
            "chains": self._chains,
            "plans": self._plans,
            "penalties": self._penalties,
            "horizon": self._horizon,
            "pool": self._pool.state(),
            "parents": self._opening.parents.state(),
            "moves": self.moves.state(),
            "tally": self.tally.state(),
        }

    def restore(self, state: State) -> None:
        self._chains[:] = restored(state["chains"])
        self._plans[:] = state["plans"]
        self._routing.checked_packed(self._plans[self._chains["length"] > self._chains["spent"]])
        self._penalties[:] = state["penalties"]
        self._horizon = float(state["horizon"])
        self._pool.restore(state["pool"])
        self._opening.parents.restore(state["parents"])
        self.moves.restore(state["moves"])
        self.tally.restore(state["tally"])
