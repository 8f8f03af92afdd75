"""Shares effort among parts by the hypervolume that each has lately gained for its work."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from spr.jit.spans import Floats
from spr.search.reports import State, Work

MEMORY = 0.95  # how much of the past counts, after each generation that gains something
# Each part counts as having done this much average work already, so that one lucky find does not decide.
BENEFIT_OF_DOUBT = 0.02
# No share falls below this, or below this part of its usual share if that is less.
FLOOR = 0.005
FLOOR_OF_USUAL = 0.25


class Shares:
    """Each part gets its usual share, times its recent gain for its work relative to that of all.

    A part that gets more work gains less for each tick of it, so the shares settle.
    """

    def __init__(self, usual: ArrayLike) -> None:
        self._usual = np.asarray(usual, dtype=float) / np.sum(usual)
        self._floors = np.minimum(FLOOR, FLOOR_OF_USUAL * self._usual)
        self._gains = np.zeros(len(self._usual))
        self._work = np.zeros(len(self._usual))
        self._ticks_since_gain = np.zeros(len(self._usual))

    @property
    def current(self) -> Floats:
        merit = (self._gains + BENEFIT_OF_DOUBT) / (self._work + BENEFIT_OF_DOUBT)
        shares = self._usual * merit
        shares = np.maximum(shares / shares.sum(), self._floors)
        return shares / shares.sum()

    def learn(self, ticks: Floats, gains: Floats) -> None:
        """Gains shrink a thousandfold during a run, so only each part's share of them counts."""
        self._ticks_since_gain += ticks
        if gains.sum() > 0:
            self._gains = MEMORY * self._gains + gains / gains.sum()
            self._work = MEMORY * self._work + self._ticks_since_gain / self._ticks_since_gain.sum()
            self._ticks_since_gain[:] = 0

    def state(self) -> State:
        return {"gains": self._gains, "work": self._work, "ticks_since_gain": self._ticks_since_gain}

    def restore(self, state: State) -> None:
        self._gains[:] = state["gains"]
        self._work[:] = state["work"]
        self._ticks_since_gain[:] = state["ticks_since_gain"]


class Scheduler:
    """Keeps an account in ticks for each part. One whose turns are long saves up for them."""

    def __init__(self, usual_shares: Sequence[float]) -> None:
        self.shares = Shares(usual_shares)
        self._credit = np.zeros(len(usual_shares))

    def allowances(self, shares: Floats, quota: float) -> Floats:
        """What each part may spend in a generation of `quota` ticks."""
        return self._credit + shares * quota

    def settle(self, shares: Floats, works: Sequence[Work], ticks: float, most_credit: Floats) -> None:
        """After a generation that took `ticks` in all."""
        spent = np.array([work.ticks for work in works])
        self._credit = np.minimum(self._credit + shares * ticks - spent, most_credit)

    def state(self) -> State:
        return {"shares": self.shares.state(), "credit": self._credit}

    def restore(self, state: State) -> None:
        self.shares.restore(state["shares"])
        self._credit[:] = state["credit"]
