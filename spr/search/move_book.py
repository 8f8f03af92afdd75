"""Keeps account of the annealer's moves, and gives each a share of the steps by what it gains."""

import numpy as np

from spr.annealing.move_table import OWN_MOVE_TICKS, usual_call_ticks
from spr.annealing.tasks import MoveMix, Outcome
from spr.jit.spans import Floats, Ints
from spr.kernel.archive import Gain
from spr.moves.move_set import MoveSet
from spr.problems.routing import Routing
from spr.search.budget import TICKS_PER_SECOND, Budget
from spr.search.reports import State, Tally
from spr.search.scheduler import Shares


class MoveBook:
    def __init__(self, routing: Routing, moves: MoveSet, budget: Budget) -> None:
        self._routing = routing
        self._moves = moves
        self._budget = budget
        self._shares = Shares(moves.usual_shares)
        self._timed_call_ticks = np.zeros(len(moves))
        self.tallies = [Tally(name, "move") for name in moves.names]

    def mix(self, plan: Ints) -> MoveMix:
        """For the next tasks. A user's moves count no ticks, so the first time they are timed on this plan."""
        if self._moves.own and not self._timed_call_ticks.any():
            self._timed_call_ticks = self._time_calls(plan)
        return MoveMix(self._moves, self._shares.current, self._call_ticks)

    @property
    def _call_ticks(self) -> Floats:
        if self._budget.by_clock_alone:
            return self._timed_call_ticks
        return usual_call_ticks(self._moves)

    def _time_calls(self, plan: Ints) -> Floats:
        routing = self._routing
        ticks = np.zeros(len(self._moves))
        for index, move in self._moves.own.items():
            routing.rescored(plan[None])  # makes it the plan in hand
            seconds = move.seconds_per_call(routing.data, routing.routes)
            ticks[index] = max(seconds * TICKS_PER_SECOND, OWN_MOVE_TICKS)
        return ticks

    def add(self, outcomes: list[Outcome]) -> tuple[int, Gain]:
        """Return the steps of all the moves together, and their gain."""
        calls, ticks, plans, hypervolumes = np.sum([outcome.move_tallies for outcome in outcomes], axis=0).T
        self._shares.learn(ticks, hypervolumes)
        # Compiled code has no clock, so the tasks' time is divided by the work of each move.
        work = ticks + calls * (self._timed_call_ticks - self._call_ticks)
        seconds = sum(outcome.seconds for outcome in outcomes) * work / work.sum()
        for index, tally in enumerate(self.tallies):
            gain = Gain(int(plans[index]), float(hypervolumes[index]))
            tally.add(int(calls[index]), float(seconds[index]), gain)
        return int(calls.sum()), Gain(int(plans.sum()), float(hypervolumes.sum()))

    def state(self) -> State:
        return {"shares": self._shares.state(), "tallies": [tally.state() for tally in self.tallies]}

    def restore(self, state: State) -> None:
        self._shares.restore(state["shares"])
        for tally, saved in zip(self.tallies, state["tallies"], strict=True):
            tally.restore(saved)
