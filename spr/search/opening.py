"""Plans the chains of a round's opening: by breeding, by a few long chains, or after the fair end."""

from random import Random

import numpy as np

from spr.annealing.breeding import breeding_chains, is_worth_breeding, population_size
from spr.annealing.opening import (
    after_the_fair_end,
    evenly_cut,
    has_fair_opening,
    now_and_then_with_fewer_routes,
    opening_chain,
    ticks_on_cost,
)
from spr.annealing.rounds import Round
from spr.annealing.walker import Chain
from spr.jit.spans import Ints
from spr.problems.routing import Routing
from spr.search.findings import Findings
from spr.search.parents import Parents

LEAST_LEFT = 0.05  # of the opening: less is not worth another chain
RETRY_SHARE = 0.1  # of the round: the length of each further opening, while no plan is feasible
MOST_SHARE_OF_A_TRY = 0.4  # of the opening: only so short a chain is risked on fewer routes
MOST_CHAINS = 50  # planned at once


class Opening:
    def __init__(self, routing: Routing, findings: Findings) -> None:
        self._routing = routing
        self._findings = findings
        self.parents = Parents(routing)

    def is_over(self, now: Round) -> bool:
        return now.opening - now.spent <= LEAST_LEFT * now.opening

    def chains(self, now: Round, quota: float, random: Random) -> tuple[list[Chain], Ints]:
        """Chains for about `quota` ticks, and the plans that they start from."""
        routing = self._routing
        feasible = len(self._findings.archive) > 0
        on_cost = ticks_on_cost(routing, now.opening)
        if feasible and self._is_breeding(now):
            parents = self.parents.plans if len(self.parents.plans) else self._findings.cheapest_plan[None]
            return breeding_chains(routing, parents, on_cost, now.spent, quota, random)
        chain, plan = self._long_chain(now)
        chains = [chain] * min(int(quota / chain.length) + 1, MOST_CHAINS)
        if feasible and chain.length < MOST_SHARE_OF_A_TRY * now.opening:
            chains = [now_and_then_with_fewer_routes(routing, each, plan, random) for each in chains]
        return chains, np.tile(plan, (len(chains), 1))

    def take_offspring(self, plans: Ints, now: Round) -> None:
        if len(plans) and self._is_breeding(now):
            on_cost = ticks_on_cost(self._routing, now.opening)
            self.parents.choose(plans, population_size(self._routing, on_cost), now.spent / on_cost)

    def _is_breeding(self, now: Round) -> bool:
        on_cost = ticks_on_cost(self._routing, now.opening)
        return now.spent < on_cost and is_worth_breeding(self._routing, on_cost)

    def _long_chain(self, now: Round) -> tuple[Chain, Ints]:
        routing = self._routing
        archive = self._findings.archive
        cheapest = self._findings.cheapest_plan
        ticks_left = RETRY_SHARE * now.length if self.is_over(now) else now.opening - now.spent
        if not len(archive) and self._is_breeding(now):  # leave time for that
            ticks_left = min(ticks_left, RETRY_SHARE * now.opening)
        if not (len(archive) and has_fair_opening(routing)):
            return opening_chain(routing, now.opening, ticks_left), cheapest
        left_for_cost = ticks_on_cost(routing, now.opening) - now.spent
        if left_for_cost > LEAST_LEFT * now.opening:
            return opening_chain(routing, now.opening, left_for_cost), cheapest
        chain = after_the_fair_end(routing, opening_chain(routing, now.opening, ticks_left))
        return chain, evenly_cut(routing, archive.plans(slice(len(archive) - 1, None))[0])
