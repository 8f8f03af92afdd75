"""A run anneals in rounds, each several times as long as all before it, so that it has a whole front at any time.

Each round opens on cost, and then fills in the front.
"""

from typing import NamedTuple

from spr.annealing.chains import TICKS_PER_STEP

GROWTH = 8  # the early rounds take an eighth of the run. Doubling would take half from the longest chains.
FEWEST_TICKS = 1.5e8  # about three generations
FEWEST_STEPS_PER_CUSTOMER = 30


class Round(NamedTuple):
    length: float  # in ticks
    spent: float


def current_round(customers: int, horizon: float, spent: float) -> Round:
    """In a run that is expected to take `horizon` ticks, of which so many are spent."""
    shortest = max(FEWEST_TICKS, FEWEST_STEPS_PER_CUSTOMER * customers * TICKS_PER_STEP)
    end = horizon
    while end / GROWTH >= shortest:
        start = end / GROWTH
        if spent >= start:
            return Round(end - start, spent - start)
        end = start
    return Round(end, spent)
