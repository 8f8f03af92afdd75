"""Sifts out the moves that would miss a time window, without a schedule for each.

It knows only the span of each stop's windows, and no breaks, setups or release times. Those can only make a route
later, so it never sifts out a move that is allowed.
"""

import numpy as np
from numpy.typing import NDArray

from spr.model.driver import Driver, waypoints
from spr.model.instance_data import InstanceData
from spr.model.metrics import Floats
from spr.model.near_lists import Indexes
from spr.model.saving_moves import Moves

ROUNDING_ERROR = 1e-8  # as a share of the times added up: more than a schedule tolerates


class _Maxima:
    """The greatest of any range of the values, from two look-ups."""

    def __init__(self, values: Floats) -> None:
        levels = [values]
        while 2 ** len(levels) <= len(values):
            half = 2 ** (len(levels) - 1)
            levels.append(np.maximum(levels[-1], np.roll(levels[-1], -half)))
        self._levels = np.array(levels)

    def over(self, firsts: Indexes, lasts: Indexes) -> Floats:
        level = np.log2(lasts - firsts + 1).astype(int)
        return np.maximum(self._levels[level, firsts], self._levels[level, lasts + 1 - 2**level])


class _Pieces:
    """Any piece of a route that is driven in one direction. Times count from a `clock` on which nobody waits."""

    def __init__(self, steps: Floats, opens: Floats, closes: Floats) -> None:
        self._clock = np.append(0.0, np.cumsum(np.nan_to_num(steps, posinf=0.0)))
        self._opens = _Maxima(opens - self._clock)
        self._closes = _Maxima(self._clock - closes)
        self._closes_at = closes
        self.duration = float(self._clock[-1])

    def drive(self, arrivals: Floats, firsts: Indexes, lasts: Indexes) -> tuple[Floats, Floats]:
        """When the last visit of each piece starts, and a least measure of how late the piece is."""
        delays = arrivals - self._clock[firsts]
        starts = np.maximum(delays, self._opens.over(firsts, lasts)) + self._clock[lasts]
        return starts, np.maximum(delays + self._closes.over(firsts, lasts), starts - self._closes_at[lasts])


def may_be_on_time(
    instance: InstanceData, driver: Driver, route: list[int], moves: Moves
) -> NDArray[np.bool_]:
    nodes = waypoints(route)
    end = len(nodes) - 1
    is_customer = (nodes > 0) & (nodes <= instance.n_customers)
    opens = np.where(is_customer, instance.window_bounds[nodes, 0], 0.0)
    closes = np.where(is_customer, instance.window_bounds[nodes, 1], np.inf)
    closes[end] = driver.closes
    services = np.where(is_customer, driver.service_times[nodes], 0.0)
    forward = _Pieces(services[:-1] + driver.travel_time(nodes[:-1], nodes[1:]), opens, closes)
    steps_back = services[1:] + driver.travel_time(nodes[1:], nodes[:-1])
    backward = _Pieces(steps_back[::-1], opens[::-1], closes[::-1])

    def arrivals(starts: Floats, origins: Indexes, destinations: Indexes) -> Floats:
        legs = driver.travel_time(nodes[origins], nodes[destinations])
        return starts + services[origins] + np.nan_to_num(legs, posinf=0.0)

    # Each move cuts three legs, and swaps the two pieces between them. A reversal turns the earlier piece too.
    is_reversal = moves.sizes == 0
    cuts = [moves.firsts, np.where(is_reversal, moves.others, moves.firsts + moves.sizes)]
    first, middle, last = np.sort([*cuts, moves.others + is_reversal], axis=0)
    starts, _ = forward.drive(np.full(len(first), driver.opens), np.zeros_like(first), first)
    starts, late_in_later = forward.drive(arrivals(starts, first, middle + 1), middle + 1, last)
    straight = forward.drive(arrivals(starts, last, first + 1), first + 1, middle)
    turned = backward.drive(arrivals(starts, last, middle), end - middle, end - first - 1)
    starts, late_in_earlier = np.where(is_reversal, turned, straight)
    rejoining = arrivals(starts, np.where(is_reversal, first + 1, middle), last + 1)
    starts, late_in_rest = forward.drive(rejoining, last + 1, np.full_like(last, end))
    tolerance = ROUNDING_ERROR * (1 + starts + forward.duration + backward.duration)
    return np.max([late_in_later, late_in_earlier, late_in_rest], axis=0) <= tolerance
