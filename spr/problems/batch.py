"""Plans in the form in which operators pass them."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from spr.jit.spans import Floats, Ints, rows
from spr.problems.edits import Score

COST, BALANCE, VIOLATION = range(len(Score._fields))


class Batch(NamedTuple):
    """Packed plans, and for each its cost, balance and violation."""

    plans: Ints
    scores: Floats

    @classmethod
    def blank(cls, size: int, customers: int) -> Self:
        return cls(np.empty((size, customers), dtype=np.int32), rows(Score, size))

    @classmethod
    def of_feasible(cls, plans: Ints, points: Floats) -> Self:
        return cls(plans, np.column_stack([points, np.zeros(len(points))]))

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

    def take(self, which: slice | NDArray[np.integer] | NDArray[np.bool_]) -> "Batch":
        return Batch(self.plans[which], self.scores[which])

    def copy(self) -> "Batch":
        return Batch(self.plans.copy(), self.scores.copy())

    def feasible(self) -> "Batch":
        return self.take(self.violations == 0)
