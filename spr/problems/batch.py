"""Plans in the form in which operators pass them."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from spr.jit.spans import Floats, Ints, rows
from spr.kernel.archive import Archive, Gain
from spr.problems.edits import Score

COST, BALANCE, VIOLATION, SHORTFALL = range(len(Score._fields))


class Batch(NamedTuple):
    """Packed plans, and for each its `Score`."""

    plans: Ints
    scores: Floats

    @classmethod
    def blank(cls, size: int, customers: int) -> Self:
        return cls(np.empty((size, customers), dtype=np.int32), rows(Score, size))

    @classmethod
    def of_feasible(cls, plans: Ints, points: Floats, shortfall: float = 0.0) -> Self:
        return cls(plans, np.column_stack([points, np.zeros(len(points)), np.full(len(points), shortfall)]))

    @classmethod
    def of_members(cls, archive: Archive, members: NDArray[np.integer]) -> Self:
        return cls.of_feasible(archive.plans(members), archive.points[members], archive.shortfall)

    @classmethod
    def joined(cls, batches: Sequence["Batch"]) -> Self:
        return cls(*map(np.concatenate, zip(*batches, strict=True)))

    @property
    def size(self) -> int:
        return len(self.plans)

    @property
    def points(self) -> Floats:
        """The costs and the balances."""
        return self.scores[:, :VIOLATION]

    @property
    def costs(self) -> Floats:
        return self.scores[:, COST]

    @property
    def balances(self) -> Floats:
        return self.scores[:, BALANCE]

    @property
    def violations(self) -> Floats:
        return self.scores[:, VIOLATION]

    @property
    def shortfalls(self) -> Floats:
        return self.scores[:, SHORTFALL]

    def take(self, which: slice | NDArray[np.integer] | NDArray[np.bool_]) -> "Batch":
        return Batch(self.plans[which], self.scores[which])

    def copy(self) -> "Batch":
        return Batch(self.plans.copy(), self.scores.copy())

    def feasible(self) -> "Batch":
        return self.take(self.violations == 0)

    def add_to(self, archive: Archive) -> Gain:
        """Offer it the feasible plans that serve most."""
        feasible = self.feasible()
        least = float(feasible.shortfalls.min(initial=np.inf))
        best = feasible.take(feasible.shortfalls == least)
        return archive.add(best.plans, best.points, least)
