"""Puts what was read for each row into the instance's order: the depot first."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from spr.io import limits
from spr.io.columns.sheet import Sheet
from spr.io.stops.depot import Depot
from spr.model.errors import SprError
from spr.model.metrics import Floats


class Nodes:
    """The order of the nodes. A depot that is not in the list is added.

    Parameters
    ----------
    sheet
        The stop list.
    depot
        Its depot.
    """

    def __init__(self, sheet: Sheet, depot: Depot) -> None:
        self._sheet = sheet
        self.depot = depot
        self._customers = [stop for stop in range(len(sheet.rows)) if stop != depot.stop]
        if not self._customers:
            raise SprError(f"{sheet.source}: it has no stops.\nGive a row for each, besides the depot's.")
        limits.require_customers(len(self._customers), sheet.source)

    def texts(self, cells: Sequence[str], added: str) -> list[str]:
        """Return a text for each node.

        Parameters
        ----------
        cells
            A text for each row.
        added
            The text for a depot that is not in the list.
        """
        first = added if self.depot.stop is None else cells[self.depot.stop]
        return [first, *(cells[stop] for stop in self._customers)]

    def numbers(self, values: Floats | None, added: ArrayLike) -> Floats | None:
        """Return a value for each node, or None if there are none.

        Parameters
        ----------
        values
            A number, or a row of numbers, for each row.
        added
            The value for a depot that is not in the list.
        """
        if values is None:
            return None
        first = added if self.depot.stop is None else values[self.depot.stop]
        return np.concatenate([np.array([first], dtype=float), values[self._customers]])

    def places(self) -> list[str]:
        """Return what messages call each node."""
        rows = [self._sheet.place(stop) for stop in range(len(self._sheet.rows))]
        return self.texts(rows, f"--depot ({self.depot.name})")

    def names(self) -> list[str]:
        """Return each node's name. A row without one is called by its number."""
        named = zip(self._sheet.names, self._sheet.rows, strict=True)
        return self.texts([name or f"row {row.number}" for name, row in named], self.depot.name)

    def positions(self) -> list[int]:
        """Return each node's place in the order of the rows. An added depot comes before them all."""
        if self.depot.stop is None:
            return list(range(len(self._customers) + 1))
        return [self.depot.stop, *self._customers]
