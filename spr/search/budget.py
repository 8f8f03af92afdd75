"""How much work a run has left, whichever termination it was given."""

import math
import time
from collections.abc import Iterator
from typing import Any

from pymoo.core.termination import TerminateIfAll, Termination
from pymoo.termination.max_eval import MaximumFunctionCallTermination
from pymoo.termination.max_gen import MaximumGenerationTermination
from pymoo.termination.max_time import TimeBasedTermination

from spr.search.reports import State

# Work is counted in ticks of about a nanosecond. Unlike seconds, they are the same in every run.
TICKS_PER_SECOND = 8e8
TICKS_PER_CUSTOMER = 8e7
MOST_DEFAULT_TICKS = 5e10
GENERATION_TICKS = 5e7
LEAST_GENERATION_TICKS = 1e6
FEWEST_GENERATIONS = 30  # the chains learn from each other only between generations
# An executor's generations are longer and fewer, to hide its latency.
REMOTE_STRETCH = 6
FEWEST_REMOTE_GENERATIONS = 15
LEAST_REMOTE_TICKS = GENERATION_TICKS / 2

PACE_MEMORY = 0.9
MOST_OF_THE_TIME_LEFT = 0.6  # that one generation may take


class FixedEffort(Termination):
    """Ends a run of SPR after its default work, so that one seed gives one front."""

    def _update(self, algorithm: Any) -> float:
        return algorithm.default_progress


class Budget:
    def __init__(self, termination: Termination, customers: int, effort: float, remote: bool) -> None:
        self._default_ticks = effort * min(TICKS_PER_CUSTOMER * customers, MOST_DEFAULT_TICKS)
        self._usual_generation = GENERATION_TICKS * (REMOTE_STRETCH if remote else 1)
        self._fewest_generations = FEWEST_REMOTE_GENERATIONS if remote else FEWEST_GENERATIONS
        self._least_quota = LEAST_REMOTE_TICKS if remote else LEAST_GENERATION_TICKS
        self.spent = 0.0  # by each worker
        self.elapsed = 0.0
        self.deadline = math.inf  # by `time.time`, for work that can stop within a generation
        self.reserve = 0.0  # seconds kept for what follows the last generation
        # Until the pace is measured, it is taken for half the usual one.
        self._recent_ticks = LEAST_GENERATION_TICKS
        self._recent_seconds = 2 * LEAST_GENERATION_TICKS / TICKS_PER_SECOND
        self.follow(termination, generations_done=0)

    def follow(self, termination: Termination, generations_done: int) -> None:
        """Take the limits of this termination, which may replace another in mid-run."""
        self.termination = termination
        self.seconds = _least_limit(termination, TimeBasedTermination, "max_time")
        self.counts_tours = (
            _least_limit(termination, MaximumFunctionCallTermination, "n_max_evals") < math.inf
        )
        self.reserve = 0.0
        generations = _least_limit(termination, MaximumGenerationTermination, "n_max_gen")
        self._generation = self._usual_generation
        self._ticks = self.spent + max(generations - generations_done, 1) * self._generation
        if self.seconds == math.inf and generations == math.inf:
            self._ticks = self.spent + self._default_ticks
            self._generation = min(self._generation, self._default_ticks / self._fewest_generations)

    def charge(self, ticks: float, start_time: float) -> None:
        elapsed = time.time() - start_time
        self._recent_ticks = PACE_MEMORY * self._recent_ticks + ticks
        self._recent_seconds = PACE_MEMORY * self._recent_seconds + max(elapsed - self.elapsed, 1e-6)
        self.spent += ticks
        self.elapsed = elapsed

    @property
    def pace(self) -> float:
        """The ticks of a second, lately."""
        return self._recent_ticks / self._recent_seconds

    @property
    def _ticks_in_time(self) -> float:
        return max(self.seconds - self.reserve - self.elapsed, 0.0) * self.pace

    @property
    def horizon(self) -> float:
        """The ticks that the whole run is expected to take."""
        return max(min(self._ticks, self.spent + self._ticks_in_time), 1.0)

    @property
    def progress(self) -> float:
        return self.spent / self.horizon

    @property
    def quota(self) -> float:
        """The ticks of the next generation. Under a time limit they shrink towards the end, so as not to pass it."""
        if self.seconds == math.inf:
            return self._generation
        fair_share = self.horizon / self._fewest_generations
        quota = min(self._generation, fair_share, MOST_OF_THE_TIME_LEFT * self._ticks_in_time)
        return max(quota, self._least_quota)

    @property
    def by_clock_alone(self) -> bool:
        """Such a run cannot be repeated anyway, so its choices may depend on measured time."""
        return self._ticks == math.inf and not self.counts_tours

    @property
    def out_of_time(self) -> bool:
        return self.elapsed >= self.seconds - self.reserve

    def state(self) -> State:
        return {"spent": self.spent, "elapsed": self.elapsed}

    def restore(self, state: State) -> None:
        self.spent = float(state["spent"])
        self.elapsed = float(state["elapsed"])


def _least_limit(termination: Termination, kind: type, attribute: str) -> float:
    limits = [getattr(part, attribute) for part in _criteria(termination) if isinstance(part, kind)]
    return min((limit for limit in limits if limit is not None), default=math.inf)


def _criteria(termination: Termination) -> Iterator[Termination]:
    """The criteria of which any one ends the run."""
    yield termination
    if not isinstance(termination, TerminateIfAll):
        for part in getattr(termination, "criteria", None) or getattr(termination, "terminations", ()):
            yield from _criteria(part)
