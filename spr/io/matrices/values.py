"""The cells of a matrix as numbers, many at a time."""

import math
import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from spr.io.cell_faults import cell_fault
from spr.io.numerals import BLANKS, decimal_mark, joined, parse_number
from spr.io.tables import Table
from spr.model.errors import SprError
from spr.model.metrics import Floats

_NO_LEG = BLANKS | {"inf", "+inf", "infinity", "\N{INFINITY}"}
_AS_INFINITY = {spelt: "inf" for word in _NO_LEG for spelt in (word, word.upper(), word.title())}
_TIME = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?")


def is_value(cell: str) -> bool:
    """Return whether a cell stands in the place of a leg's value, and so is no label.

    Parameters
    ----------
    cell
        Any cell.
    """
    if cell_fault(cell):
        return True
    try:
        _value(cell, ".", 1.0)
    except SprError:
        return False
    return True


def _value(cell: str, mark: str | None, per_minute: float | None) -> float:
    if cell.lower() in _NO_LEG:
        return math.inf
    if cause := cell_fault(cell):
        raise SprError(f"a cell {cause}")
    if time := _TIME.fullmatch(cell):
        if per_minute is None:
            raise SprError(f"{cell} is a time; give such a matrix as --durations, with --duration-unit min")
        hours, minutes, seconds = map(int, time.groups("0"))
        return (hours * 60 + minutes + seconds / 60) * per_minute
    return parse_number(cell, mark)


class Values:
    """Keeps batches of cells as compact text, since a late cell may settle what an early 1,234 means.

    Parameters
    ----------
    table
        The table that they come from.
    decimal
        "point" or "comma", if the caller has said.
    """

    def __init__(self, table: Table, decimal: str | None) -> None:
        self._table, self._decimal = table, decimal
        self._texts: list[str] = []
        self._rows: list[Callable[[int], int]] = []

    def add(self, cells: list[str], row_of: Callable[[int], int]) -> None:
        """Keep a batch of cells.

        Parameters
        ----------
        cells
            The cells.
        row_of
            Gives a cell's row from its place in the batch, for a message.
        """
        text = "\n".join(cells) if self._table.separator else joined(cells)
        if cells and text.count("\n") >= len(cells):
            text = joined(cell.replace("\n", " ") for cell in cells)
        self._texts.append(text)
        self._rows.append(row_of)

    def batches(self, per_minute: float | None) -> list[Floats]:
        """Return the numbers of each batch, with infinity for no leg. This uses the batches up.

        Parameters
        ----------
        per_minute
            What a minute of 1:30 counts for, or None where times are not allowed.
        """
        mark = decimal_mark(self._texts, self._decimal, self._table.separator == ";")
        self._texts.reverse()
        return [self._batch(self._texts.pop(), row_of, mark, per_minute) for row_of in self._rows]

    def _batch(
        self, text: str, row_of: Callable[[int], int], mark: str | None, per_minute: float | None
    ) -> Floats:
        if not any(other in text for other in {".", ",", "_"} - {mark}):
            with suppress(ValueError):
                cells = text.replace(",", ".").split("\n")
                values = np.array(list(map(_AS_INFINITY.get, cells, cells)), dtype=float)
                return np.where(np.isnan(values), np.inf, values)
        cells = text.split("\n")
        values = np.empty(len(cells))
        for k, cell in enumerate(cells):
            try:
                values[k] = _value(cell.strip(), mark, per_minute)
            except SprError as fault:
                raise SprError(
                    f"{self._table.source}, row {row_of(k)}: {fault}.\n"
                    "Give a number, or an empty cell for a leg that no plan may use."
                ) from None
        return values
