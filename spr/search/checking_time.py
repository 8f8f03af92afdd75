"""Foresees how long the plain evaluator will take over the front, so that a time limit can leave room for it."""

import time
from collections.abc import Callable

import numpy as np

from spr.annealing.levelling import may_relax
from spr.jit.spans import Ints
from spr.problems.routing import Routing
from spr.search.findings import Findings

MOST_SHARE = 0.02  # of the run, for each of the two measurements
# A large front changes quickly in the last seconds. Where its check takes this long, routes are counted more often.
LONG_CHECK_SECONDS = 0.1
MOST_SHARE_IF_LONG = 0.08
GROWTH = 1.05  # a measurement is repeated once the run is this much older
# Levelled plans differ in their lengthened routes, whose detours take up to so many times as long to measure.
LEVELLED_ROUTE_FACTOR = 5.0


class _Occasionally:
    """Lets a measurement be made ever more rarely, and never for more than a small share of the time."""

    def __init__(self) -> None:
        self._due = 0.0

    def run(self, measure: Callable[[], None], elapsed: float, share: float = MOST_SHARE) -> None:
        if elapsed >= self._due:
            started = time.perf_counter()
            measure()
            self._due = max(GROWTH * elapsed, elapsed + (time.perf_counter() - started) / share)


class CheckingTime:
    """The evaluator spends some time on each plan, and more on each route that it has not met in another."""

    def __init__(self, routing: Routing, findings: Findings) -> None:
        self._routing = routing
        self._findings = findings
        self._seconds_if_known = 0.0  # for a plan whose routes have all been met
        self._seconds_if_new = 0.0  # in addition, if none has
        self._new_share = 1.0  # of the stops of each plan but the first
        self._new_route_factor = LEVELLED_ROUTE_FACTOR if may_relax(routing.data) else 1.0
        self._timing = _Occasionally()
        self._counting = _Occasionally()

    @property
    def seconds(self) -> float:
        """For the front as it is now."""
        plans = max(min(len(self._findings.archive), self._findings.front_size), 1)
        new_plans = 1 + (plans - 1) * self._new_share * self._new_route_factor
        return plans * self._seconds_if_known + new_plans * self._seconds_if_new

    def update(self, elapsed: float) -> None:
        archive = self._findings.archive
        if len(archive):
            self._timing.run(self._time_one_plan, elapsed)
        if len(archive) > 1:
            share = MOST_SHARE_IF_LONG if self.seconds > LONG_CHECK_SECONDS else MOST_SHARE
            self._counting.run(self._count_new_stops, elapsed, share)

    def _time_one_plan(self) -> None:
        archive = self._findings.archive
        plan = archive.plans(np.array([len(archive) // 2]))[0]
        evaluator = self._routing.evaluator()
        times = []
        for _ in range(2):
            started = time.perf_counter()
            evaluator.evaluate(self._routing.forms.routes(plan))
            times.append(time.perf_counter() - started)
        self._seconds_if_known = min(times)
        self._seconds_if_new = times[0] - min(times)

    def _count_new_stops(self) -> None:
        plans = self._findings.best.plans
        self._new_share = (stops_in_distinct_routes(plans) / plans.shape[1] - 1) / max(len(plans) - 1, 1)


def stops_in_distinct_routes(plans: Ints) -> int:
    """Of packed plans. Routes are told apart by a sum over their legs, so two may rarely pass for one."""
    entries = plans.ravel().astype(np.int64)
    firsts = np.flatnonzero(entries < 0)
    previous = np.roll(entries, 1)
    previous[firsts] = 0
    sums = np.add.reduceat((entries * 1_000_003 + previous) ** 3, firsts)  # it may wrap round
    _, distinct = np.unique(sums, return_index=True)
    return int(np.diff(firsts, append=len(entries))[distinct].sum())
