"""Finds the labels of a square matrix among further columns of labels and notes."""

from collections.abc import Callable
from typing import NamedTuple

from spr.io.matrices.labels import loosely
from spr.io.matrices.values import is_value
from spr.io.rows import Row

_MOST_HEAD_ROWS, _MOST_SIDE_COLUMNS = 8, 12


class Margins(NamedTuple):
    """Where a square's labels are.

    Parameters
    ----------
    head
        The place of the row that labels the columns, among the table's first rows.
    body
        The place of the first row of values.
    side
        The column that labels the rows.
    """

    head: int
    body: int
    side: int


def find_margins(top: list[Row], is_wanted: Callable[[list[str]], bool]) -> Margins | None:
    """Return a row and a column that hold the same labels, with values below and beside them.

    Parameters
    ----------
    top
        The table's first rows.
    is_wanted
        Whether some labels are those that are looked for.
    """
    for head, row in enumerate(top[:_MOST_HEAD_ROWS]):
        for side in range(min(len(row.cells), _MOST_SIDE_COLUMNS)):
            above = {loosely(cell) for cell in row.cells[side + 1 :] if cell}
            below = [loosely(_cell(other, side)) for other in top[head + 1 :]]
            shared = above.intersection(below)
            if len(shared) < 2 or 3 * len(shared) < 2 * min(len(above), len(below)):
                continue
            labels = [cell for cell in row.cells[side + 1 :] if loosely(cell) in shared]
            if is_wanted(labels):
                body = head + 1
                while below[body - head - 1] not in shared and not _has_values(top[body], side):
                    body += 1
                return Margins(head, body, side)
    return None


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _has_values(row: Row, side: int) -> bool:
    filled = [cell for cell in row.cells[side + 1 :] if cell]
    return bool(_cell(row, side)) and 2 * sum(map(is_value, filled)) > len(filled)


def extra_columns(top: list[Row], margins: Margins, is_label: Callable[[str], bool]) -> list[int]:
    """Return the columns that hold neither values nor the labels in use.

    Parameters
    ----------
    top
        The table's first rows.
    margins
        Where its labels are.
    is_label
        Whether a cell of the head names a place.
    """
    head = top[margins.head]
    extras = list(range(margins.side))
    for column in range(margins.side + 1, max(len(row.cells) for row in top[margins.head :])):
        if not is_label(_cell(head, column)):
            filled = [cell for row in top[margins.body :] if (cell := _cell(row, column))]
            if not filled or not all(map(is_value, filled)):
                extras.append(column)
    return extras
