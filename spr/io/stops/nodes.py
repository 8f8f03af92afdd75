"""Puts what was read for each row into the instance's order: the depot, the customers, further depots."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias, TypeVar

from numpy.typing import ArrayLike

from spr.io import limits
from spr.io.columns.sheet import Sheet
from spr.model.errors import SprError
from spr.model.metrics import Floats

Value = TypeVar("Value")


class Added(NamedTuple):
    """A depot or a home that is not in the list.

    Parameters
    ----------
    name, label
        What the outputs call it, and what a matrix does.
    point
        Its coordinates, if it has any.
    place
        What messages call it.
    is_home
        Whether the fleet gives it. A matrix without labels has homes after the rows, and --depot before them.
    """

    name: str
    label: str
    point: tuple[float, float] | None
    place: str
    is_home: bool = False


Spot: TypeAlias = int | Added  # a row, by its place among the rows, or a place that is none


class Nodes:
    """The order of the nodes.

    Parameters
    ----------
    sheet
        The stop list.
    depots
        Its depots and homes. The first becomes node 0.
    """

    def __init__(self, sheet: Sheet, depots: Sequence[Spot]) -> None:
        self._sheet = sheet
        taken = set(depots)
        customers = [stop for stop in range(len(sheet.rows)) if stop not in taken]
        if not customers:
            raise SprError(f"{sheet.source}: it has no stops.\nGive a row for each, besides the depot's.")
        limits.require_customers(len(customers), sheet.source)
        spots = [depots[0], *customers, *depots[1:]]
        self._added = {node: spot for node, spot in enumerate(spots) if isinstance(spot, Added)}
        self._rows = [0 if isinstance(spot, Added) else spot for spot in spots]
        self.of_depots = {spot: len(customers) + place if place else 0 for place, spot in enumerate(depots)}

    def entries(self, cells: Sequence[Value], added: Value) -> list[Value]:
        """Return an entry for each node.

        Parameters
        ----------
        cells
            An entry for each row.
        added
            The entry for a place that is not in the list.
        """
        entries = [cells[row] for row in self._rows]
        for node in self._added:
            entries[node] = added
        return entries

    def pairs(self, pairs: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        """Return the nodes of some pairs of rows.

        Parameters
        ----------
        pairs
            Places among the rows.
        """
        node_of = {row: node for node, row in enumerate(self._rows) if node not in self._added}
        return [(node_of[first], node_of[second]) for first, second in pairs]

    def _described(self, cells: Sequence[str], field: str) -> list[str]:
        texts = self.entries(cells, "")
        for node, added in self._added.items():
            texts[node] = getattr(added, field)
        return texts

    def labels(self, cells: Sequence[str]) -> list[str]:
        """Return what a matrix may call each node.

        Parameters
        ----------
        cells
            A label for each row.
        """
        return self._described(cells, "label")

    def numbers(self, values: Floats | None, added: ArrayLike) -> Floats | None:
        """Return a value for each node, or None if there are none.

        Parameters
        ----------
        values
            A number, or a row of numbers, for each row.
        added
            The value for a place that is not in the list.
        """
        if values is None:
            return None
        ordered = values[self._rows].astype(float)
        ordered[list(self._added)] = added
        return ordered

    def coordinates(self, points: Floats | None) -> Floats | None:
        """Return a point for each node, or None unless all have one.

        Parameters
        ----------
        points
            A point for each row.
        """
        if points is None or any(added.point is None for added in self._added.values()):
            return None
        ordered = points[self._rows]
        for node, added in self._added.items():
            ordered[node] = added.point
        return ordered

    def places(self) -> list[str]:
        """Return what messages call each node."""
        return self._described([self._sheet.place(stop) for stop in range(len(self._sheet.rows))], "place")

    def names(self) -> list[str]:
        """Return each node's name. A row without one is called by its number."""
        named = zip(self._sheet.names, self._sheet.rows, strict=True)
        return self._described([name or f"row {row.number}" for name, row in named], "name")

    def positions(self) -> list[int]:
        """Return each node's place in a matrix without labels."""
        before = [node for node, added in self._added.items() if not added.is_home]
        after = [node for node, added in self._added.items() if added.is_home]
        positions = [row + len(before) for row in self._rows]
        for position, node in enumerate(before):
            positions[node] = position
        for position, node in enumerate(after, len(before) + len(self._sheet.rows)):
            positions[node] = position
        return positions
