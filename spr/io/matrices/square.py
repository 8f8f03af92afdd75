"""A matrix as a square of cells, with labels above it, beside it, both or neither."""

from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile, islice

import numpy as np

from spr.io import limits
from spr.io.draft import Draft
from spr.io.matrices.labels import Locator, loosely, mostly_known
from spr.io.matrices.margins import extra_columns, find_margins
from spr.io.matrices.values import Values, is_value
from spr.io.rows import Row
from spr.io.tables import Table
from spr.model.errors import SprError
from spr.model.metrics import Floats


def _is_title(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return len(filled) == 1 and not is_value(filled[0])


def _filled(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _without_extras(top: list[Row], rest: Iterable[Row], draft: Draft) -> Iterator[Row]:
    """All the rows, without any further labels and notes around a square that is labelled on both sides."""
    margins = find_margins(top, lambda labels: mostly_known(labels, draft))
    known = {
        loosely(label) for way in (*draft.labels, *draft.other_labels.values()) for label in way if label
    }
    if margins is None:
        return chain(top, rest)
    corner = top[margins.head].cells[margins.side]
    known.update(loosely(row.cells[margins.side]) for row in top[margins.body :] if row.cells[margins.side :])
    extras = set(extra_columns(top, margins, lambda cell: bool(cell) and loosely(cell) in known))
    # In a bare symmetric matrix, rows and columns are alike too, and a corner holds a value.
    if (corner and is_value(corner)) or not (extras or margins.head or margins.body > 1):
        return chain(top, rest)
    if margins.head and all(map(is_value, top[margins.head].cells)) and all(map(is_value, top[0].cells)):
        return chain(top, rest)
    rows = chain([top[margins.head]], top[margins.body :], rest)
    kept = (Row(row.number, [cell for k, cell in enumerate(row.cells) if k not in extras]) for row in rows)
    return (row for row in kept if any(row.cells))


def read_square(
    table: Table,
    top: list[Row],
    rest: Iterable[Row],
    locator: Locator,
    values: Values,
    per_minute: float | None,
) -> Floats:
    """Return the matrix, with NaN for the cells that a short row lacks.

    Parameters
    ----------
    table, top, rest
        The table, its first rows, and the others.
    locator
        Finds the stops among its labels.
    values
        Reads its cells.
    per_minute
        What a minute of 1:30 counts for, or None where times are not allowed.
    """
    draft = locator.draft
    source, nodes = table.source, len(draft.places)
    rest = _without_extras(list(dropwhile(_is_title, top)), rest, draft)
    top = list(islice(rest, len(top)))
    if len(top) < 2:
        raise SprError(
            f"{source}: it holds no matrix{', only one row' if top else ''}.\n"
            "Give a square of numbers, or from, to, value rows."
        )
    margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in top)
    head, side, lengths, width = top[0].cells[margin:], [], [], 0
    for row in chain(top[1:], rest):
        cells = row.cells[margin:]
        if any(row.cells[:margin]):
            raise SprError(f"{source}, row {row.number}: it starts left of the rows above.\nAlign the rows.")
        side.append(cells[0])
        lengths.append(len(cells))
        width = max(width, len(_filled(cells)))
        limits.require_customers(max(len(side), width - 1) - 1, source, matrix=True)
        values.add(cells[1:], lambda _, number=row.number: number)  # type: ignore[misc]

    above, beside = _labels(head, side, width, draft)
    if above is None:
        values.add(head[1:], lambda _: top[0].number)
    if beside is None:
        values.add(side if above else [head[0], *side], lambda _: top[0].number)
    rows = values.batches(per_minute)
    firsts = rows.pop() if beside is None else None
    if above is None:
        rows.insert(0, rows.pop())
        lengths.insert(0, len(head))
        width = max(width, len(_filled(head)))
    width -= beside is not None
    columns = len(above) if above else len(rows)
    if width > columns or ((above is None or beside is None) and len(rows) != columns):
        raise _misshapen(source, len(rows), width, nodes)
    square = np.full((len(rows), columns), np.nan)
    for k, (cells_read, length) in enumerate(zip(rows, lengths, strict=True)):
        line = cells_read[: length - 1] if firsts is None else np.append(firsts[k], cells_read[: length - 1])
        square[k, : len(line)] = line[:columns]
    rows.clear()

    if labels := above or beside:
        origins = locator.locate(beside or labels, "row")
        return square[np.ix_(origins, locator.locate(labels, "column"))]
    if len(square) != nodes:
        raise _misshapen(source, len(square), width, nodes)
    return square[np.ix_(draft.positions, draft.positions)]


def _labels(
    head: list[str], side: list[str], width: int, draft: Draft
) -> tuple[list[str] | None, list[str] | None]:
    """The labels above the columns and beside the rows. Ids look like values, so the shape counts too."""
    corner, filled, nodes = head[0], _filled(head), len(draft.places)
    wordy_top, wordy_side = (2 * sum(map(is_value, cells)) < len(cells) for cells in (filled[1:], side))
    bare = len(side) + 1 == nodes and max(width, len(filled)) <= nodes and corner and is_value(corner)

    def are_labels(cells: list[str]) -> bool:
        return not bare and all(cells) and len(set(cells)) == len(cells) and mostly_known(cells, draft)

    if wordy_top or are_labels(filled) or are_labels(filled[1:]):
        if len(filled) == len(side) and corner and width == len(filled) + 1:  # no corner cell, as R writes
            return filled, side
        if len(filled) == len(side) >= width and corner and not wordy_side:
            return filled, None
        if wordy_top or not (corner and is_value(corner)) or len(filled) == len(side) + 1:
            return filled[1:], side
    if wordy_side or (are_labels([corner, *side]) and max(width, len(filled)) > len(side) + 1):
        return None, [corner, *side]
    return None, None


def _misshapen(source: str, rows: int, columns: int, nodes: int) -> SprError:
    return SprError(
        f"{source}: it has {rows} rows of up to {columns} values, for {nodes} stops with the depot.\n"
        "Give a row and a column for each, labelled or in the order of the stop list."
    )
