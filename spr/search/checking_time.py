"""Foresees how long the plain evaluator will take over the front, so that a time limit can leave room for it."""

import time
import timeit
from collections.abc import Callable

import numpy as np

from spr.jit.spans import Ints
from spr.problems.routing import Routing
from spr.search.findings import Findings

MOST_SHARE = 0.02  # of the run, for each of the two measurements
# A large front changes quickly in the last seconds. Where its check takes this long, routes are counted more often.
LONG_CHECK_SECONDS = 0.1
MOST_SHARE_IF_LONG = 0.08
INTERVAL = 0.2  # between measurements, of the time left: the last one is what counts
# Of the plan that stands for the others, from the cheapest to the fairest. Most new routes are near that end.
SAMPLED_PLACE = 0.95
LEAST_NEW_SHARE = 0.1  # of its stops: fewer are timed too roughly
# Two plans are a small sample, and a busy machine's speed may halve between the timing and the check.
SAFETY_FACTOR = 2.0
MEMORY = 0.8  # a timing counts as at least this share of the one before: its plan may have had few detours
GROWTH = 2  # one generation can multiply the plans by this, though it adds few routes


class _Occasionally:
    """Lets a measurement be made more often as the end nears, but never for more than a small share of the time."""

    def __init__(self) -> None:
        self._due = 0.0

    def run(
        self, measure: Callable[[], None], elapsed: float, left: float, share: float = MOST_SHARE
    ) -> None:
        if elapsed >= self._due:
            started = time.perf_counter()
            measure()
            self._due = elapsed + max(INTERVAL * left, (time.perf_counter() - started) / share)


class CheckingTime:
    """The evaluator spends some time on each plan, and more on each route that it has not met in another."""

    def __init__(self, routing: Routing, findings: Findings) -> None:
        self._routing = routing
        self._findings = findings
        self._seconds_if_known = 0.0  # for a plan whose routes have all been met
        self._seconds_if_first = 0.0  # in addition, for the first
        # Or for a later one with new routes alone, whose detours take longer to measure.
        self._seconds_if_new = 0.0
        self._new_share = 1.0  # of the stops of each plan but the first
        self._timing = _Occasionally()
        self._counting = _Occasionally()

    @property
    def seconds(self) -> float:
        """For the front as it is now."""
        front_size = self._findings.front_size
        plans = max(min(len(self._findings.archive), front_size), 1)
        for_plans = min(GROWTH * plans, front_size) * self._seconds_if_known
        for_routes = self._seconds_if_first + (plans - 1) * self._new_share * self._seconds_if_new
        return SAFETY_FACTOR * (for_plans + for_routes)

    def update(self, elapsed: float, left: float) -> None:
        """With so many seconds of the search behind it, and ahead."""
        archive = self._findings.archive
        if len(archive):
            self._timing.run(self._time_two_plans, elapsed, left)
        if len(archive) > 1:
            share = MOST_SHARE_IF_LONG if self.seconds > LONG_CHECK_SECONDS else MOST_SHARE
            self._counting.run(self._count_new_stops, elapsed, left, share)

    def _time_two_plans(self) -> None:
        archive = self._findings.archive
        plans = archive.plans(np.array([0, int(SAMPLED_PLACE * len(archive))]))
        evaluator = self._routing.evaluator()

        def seconds_for(plan: Ints) -> float:
            # It holds off the garbage collector. One pause of that would be foreseen for every plan.
            return timeit.timeit(lambda: evaluator.evaluate(self._routing.forms.routes(plan)), number=1)

        first, later, again = map(seconds_for, (plans[0], plans[1], plans[1]))
        known = min(first, later, again)
        self._seconds_if_known = known
        self._seconds_if_first = first - known
        if_new = (later - known) / max(_new_share(plans), LEAST_NEW_SHARE)
        self._seconds_if_new = max(if_new, first - known, MEMORY * self._seconds_if_new)

    def _count_new_stops(self) -> None:
        self._new_share = _new_share(self._findings.best.plans)


def _new_share(plans: Ints) -> float:
    """Of the stops of each plan but the first: those in a route that no earlier plan has."""
    return (stops_in_distinct_routes(plans) / plans.shape[1] - 1) / max(len(plans) - 1, 1)


def stops_in_distinct_routes(plans: Ints) -> int:
    """Of packed plans. Routes are told apart by a sum over their legs, so two may rarely pass for one."""
    entries = plans.ravel().astype(np.int64)
    firsts = np.flatnonzero(entries < 0)
    previous = np.roll(entries, 1)
    previous[firsts] = 0
    sums = np.add.reduceat((entries * 1_000_003 + previous) ** 3, firsts)  # it may wrap round
    _, distinct = np.unique(sums, return_index=True)
    return int(np.diff(firsts, append=len(entries))[distinct].sum())
