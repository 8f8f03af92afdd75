"""A run's first chains, which are hot and after cost alone. Temperatures are in small changes of cost."""

import numpy as np

from spr.annealing.chains import TICKS_PER_STEP, mild_chain
from spr.annealing.walker import Chain
from spr.problems.routing import Routing

# The opening takes this share of a run, or less if that is this many settlings.
OPENING_SHARE = 0.48
ENOUGH_SETTLINGS = 70
LEAST_OPENING_SHARE = 0.1
# The first and the last opening chain. Later ones stay nearer the cheapest plan, so more of their routes fit it.
FIRST_HOT, LAST_HOT = 1.5, 0.65
COLD = 0.13
OPENINGS_TO_TAPER = 30  # fewer have not found a plan worth staying near, and taper less
MOST_OPENINGS = 100
# The least length of each. Many rough plans have more routes to join than a few good ones, but the more
# customers there are, the less often their routes fit together.
FEWEST_SETTLINGS, MOST_SETTLINGS = 0.6, 3.0
MOST_CUSTOMERS_FOR_ROUGH_PLANS = 200
REMOVAL = 8
REMOVAL_PER_STOP = 0.5  # of a mean route: on long routes, steps do not shrink below this for lack of time
# Under time windows a stop often cannot follow its nearest, so changes are larger and need more heat.
HEAT_UNDER_WINDOWS = 2.5
REMOVAL_UNDER_WINDOWS = 14
LEAST_SHARE_WITH_WINDOWS = 0.15
# A route that lives on prizes pays only once it is long. So a chain starts by serving too many, and then sheds.
OVERRATING = 1.0

LONG_CHAIN_SHARE = 0.012  # of the whole run
LEAST_TIME_FACTOR = 0.08
REMOVAL_POWER = 0.2  # of the time factor, by which steps shrink


def settling_ticks(routing: Routing) -> float:
    """About what a hot chain needs to end on a plan as good as the archive's."""
    n = routing.n_customers
    return n * n * max(n / 200, 1) * TICKS_PER_STEP


def time_factor(routing: Routing, horizon: float) -> float:
    """1, or less if the instance is large for the time given.

    Heat then undoes more than a chain can mend, and many small steps gain more than a few large ones.
    """
    factor = (LONG_CHAIN_SHARE * horizon / settling_ticks(routing)) ** 0.4
    return min(max(factor, LEAST_TIME_FACTOR), 1.0)


def opening_ticks(routing: Routing, horizon: float) -> float:
    enough = max(ENOUGH_SETTLINGS * settling_ticks(routing), LEAST_OPENING_SHARE * horizon)
    return min(OPENING_SHARE * horizon, enough)


def opening_chain(routing: Routing, horizon: float, ticks_left: float, feasible: bool) -> Chain:
    """The opening is shared among several of these, if each is still long enough.

    It copies no routes: grafts would pull it back to the plans that it is meant to get away from.
    """
    ticks = opening_ticks(routing, horizon)
    size = routing.n_customers / MOST_CUSTOMERS_FOR_ROUGH_PLANS
    settlings = min(max(FEWEST_SETTLINGS * size**2, FEWEST_SETTLINGS), MOST_SETTLINGS)
    openings = min(max(ticks // (settlings * settling_ticks(routing)), 1), MOST_OPENINGS)
    length = ticks / openings
    if ticks_left < 1.5 * length:
        length = ticks_left
    taper = 0.0
    if feasible:
        taper = (1 - ticks_left / ticks) * min(openings / OPENINGS_TO_TAPER, 1)
    unit = routing.scales.cost
    removal = REMOVAL
    if _has_windows(routing):
        unit *= HEAT_UNDER_WINDOWS
        removal = REMOVAL_UNDER_WINDOWS
    stops_per_route = routing.n_customers / routing.fewest_possible_routes
    least_removal = min(REMOVAL_PER_STOP * stops_per_route, REMOVAL)
    return mild_chain(routing, length)._replace(
        hot=unit * FIRST_HOT * (LAST_HOT / FIRST_HOT) ** taper,
        overrating=OVERRATING,
        cold=unit * COLD,
        removal=max(removal * time_factor(routing, horizon) ** REMOVAL_POWER, least_removal),
    )


def _has_windows(routing: Routing) -> bool:
    """Whether a fair share of the stops have a window that is much shorter than the day."""
    data = routing.data
    day = max(driver.closes - driver.opens for driver in routing.instance.drivers)
    widths = (data.closes - data.opens)[1 : data.nodes]
    return bool(np.mean(widths < day / 2) >= LEAST_SHARE_WITH_WINDOWS)
