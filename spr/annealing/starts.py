"""Chooses the member of the front that a chain starts from, and the balance that it aims at."""

import bisect
import math
from random import Random
from typing import NamedTuple

import numpy as np

from spr.annealing.chains import guessed_slope, log_uniform
from spr.jit.spans import Floats
from spr.kernel.archive import USEFUL_EXTRA_COST
from spr.problems.balance import SUM
from spr.problems.routing import Routing

WIDE_GAP_RATE = 0.25  # how often a gap is chosen by its span of cost alone
WIDE_GAP_STRIDE = 0.7  # the most of its balance that a chain then tries to shed
AREA_POWER = 0.7
OVERSHOOT = 0.1  # chains aim past their target by about this share
NEARBY_RATE = 0.5  # how often a chain starts from a member near the gap, not at its edge
FAR_SHARE = (0.02, 1.0)  # the far end is reached by few, long strides
FAR_MEMBERS = 0.15  # the least share of the members that count as the far end
FAR_SLOPE = (1.0, 10.0)  # as a multiple of the front's, under a sum
ROOM_BELOW = 0.1  # of the front's height: where 0 means nothing, how much better a balance may be hoped for
SLOPE_REACH = 3  # members on each side


class Start(NamedTuple):
    member: int
    share: float  # of that member's imbalance, which the chain is to keep
    slope: float  # what a unit of balance costs there


class FrontSurvey:
    """Where a front has most to gain. `wander` is how far from a gap a chain may start, as a share of balance."""

    def __init__(self, routing: Routing, points: Floats) -> None:
        costs, balances = points.T
        self._routing = routing
        self._points = points.tolist()
        self._size = len(points)
        if routing.data.measure == SUM or balances[-1] < 0:
            room = max(ROOM_BELOW * (balances[0] - balances[-1]), routing.scales.workload)
            balances = balances - balances[-1] + room
        self._balances = balances.tolist()
        self._negated_balances = (-balances).tolist()
        useful_extra = USEFUL_EXTRA_COST * max(abs(costs[0]), routing.n_customers * routing.scales.cost)
        useful = max(int(np.searchsorted(costs, costs[0] + useful_extra)), 1)
        self._useful = useful
        # Between a member and the next lies an empty box. The larger it is, the more the front has to gain there.
        drops = (balances - np.append(balances[1:], 0.0))[:useful]
        spans = np.append(costs[1:useful], costs[0] + useful_extra) - costs[:useful]
        self._drops = drops.tolist()
        self._odds_by_area = np.cumsum(_shares((drops * spans) ** AREA_POWER) + _shares(drops)).tolist()
        self._odds_by_span = np.cumsum(_shares(spans)).tolist()

    def near_the_cheapest(self, random: Random, wander: float) -> Start:
        member = int(random.random() ** 3 * self._useful / 2)
        return Start(member, 1.0, self._slope_at(member))

    def beside_a_gap(self, random: Random, wander: float) -> Start:
        wide = random.random() < WIDE_GAP_RATE
        odds = self._odds_by_span if wide else self._odds_by_area
        (edge,) = random.choices(range(self._useful), cum_weights=odds)
        balance = self._balances[edge]
        stride = WIDE_GAP_STRIDE * balance if wide else self._drops[edge]
        target = (balance - stride * random.random()) * math.exp(-abs(random.gauss(0, OVERSHOOT)))
        member = edge
        if random.random() < NEARBY_RATE:
            nearby = balance * math.exp(random.gauss(0, wander))
            member = min(bisect.bisect_left(self._negated_balances, -nearby), self._useful, self._size - 1)
        share = target / self._balances[member] if self._balances[member] > 0 else 1.0
        return Start(member, share, self._slope_at(member))

    def near_the_fairest(self, random: Random, wander: float) -> Start:
        far_members = max(self._size - self._useful, FAR_MEMBERS * self._size)
        member = self._size - 1 - int(random.random() ** 3 * far_members)
        slope = self._slope_at(member)
        if self._routing.data.measure == SUM:
            slope *= log_uniform(random, FAR_SLOPE)
        return Start(member, log_uniform(random, FAR_SHARE), slope)

    def _slope_at(self, member: int) -> float:
        if self._size == 1:
            return guessed_slope(self._routing, *self._points[0])
        cheaper_cost, worse_balance = self._points[max(member - SLOPE_REACH, 0)]
        dearer_cost, better_balance = self._points[min(member + SLOPE_REACH, self._size - 1)]
        return (dearer_cost - cheaper_cost) / (worse_balance - better_balance)


def _shares(weights: Floats) -> Floats:
    total = weights.sum()
    return weights / total if total > 0 else np.full(len(weights), 1 / len(weights))
