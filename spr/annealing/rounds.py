"""A run anneals in rounds, each several times as long as all before it, so that it has a whole front at any time.

Each round opens on cost, and then fills in the front.
"""

from typing import NamedTuple

from spr.annealing.chains import TICKS_PER_STEP
from spr.annealing.opening import opening_ticks
from spr.problems.routing import Routing

GROWTH = 8  # the early rounds take an eighth of the run. Doubling would take half from the longest chains.
FEWEST_TICKS = 1.5e8  # about three generations
FEWEST_STEPS_PER_CUSTOMER = 30


class Round(NamedTuple):
    length: float  # in ticks
    spent: float
    opening: float  # the ticks at its start that go to cost

    @property
    def in_opening(self) -> bool:
        return self.spent < self.opening


def current_round(routing: Routing, horizon: float, spent: float) -> Round:
    """In a run that is expected to take `horizon` ticks, of which so many are spent."""
    shortest = max(FEWEST_TICKS, FEWEST_STEPS_PER_CUSTOMER * routing.n_customers * TICKS_PER_STEP)
    end = horizon
    while end / GROWTH >= shortest:
        start = end / GROWTH
        if spent >= start:
            return Round(end - start, spent - start, opening_ticks(routing, end - start))
        end = start
    return Round(end, spent, opening_ticks(routing, end))
