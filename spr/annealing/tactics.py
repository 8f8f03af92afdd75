"""The settings of a front's chains that depend on how many routes a plan has.

Among hundreds of routes, a front hangs on the few longest, and a much narrower band strains all the others.
So chains take small strides and pull hard on those few. The far end is still sought in long strides.
"""

import math
from typing import NamedTuple

import numpy as np


class Tactics(NamedTuple):
    longest_stride: float  # the share of its imbalance that a chain within the front may try to shed
    long_effort_share: float  # of the work, what long chains get
    relaxed_rate: float  # of the chains that may be relaxed
    relaxed_pull: float  # as a multiple of what the chain would have had


USUAL = Tactics(longest_stride=1.0, long_effort_share=0.6, relaxed_rate=0.85, relaxed_pull=3.0)
FOR_MANY_ROUTES = Tactics(longest_stride=0.12, long_effort_share=0.3, relaxed_rate=0.6, relaxed_pull=20.0)
ROUTES = (50, 400)  # the most for the first, and the fewest for the second


def tactics_for(routes: int) -> Tactics:
    """Where chains may be relaxed. Between the two numbers of routes, each setting lies between its two values."""
    way = float(np.interp(math.log(routes), np.log(ROUTES), (0.0, 1.0)))
    pairs = zip(USUAL, FOR_MANY_ROUTES, strict=True)
    return Tactics(*(usual * (for_many / usual) ** way for usual, for_many in pairs))
