"""A matrix as from, to, value rows."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np

from spr.io.columns.header import listed
from spr.io.columns.titles import read_title
from spr.io.matrices.labels import Locator
from spr.io.matrices.values import Values, is_value
from spr.io.rows import Row
from spr.io.tables import Table
from spr.io.vocabulary import section, spellings
from spr.model.errors import SprError
from spr.model.metrics import Floats


class Layout(NamedTuple):
    """Where a table of legs keeps what.

    Parameters
    ----------
    header
        The number of the row above the first leg.
    columns
        The columns of the origin, the destination and the value.
    width
        The number of columns.
    unit
        The value's unit, if its title states one.
    has_titles
        Whether the columns were found by their titles.
    """

    header: int
    columns: tuple[int, int, int]
    width: int
    unit: str = ""
    has_titles: bool = False


@cache
def _words(key: str) -> frozenset[str]:
    return spellings(section("legs")[key])


def _name(cell: str) -> str:
    """A title without its unit. "Travel time" and "Distance km" both have a word of their own."""
    stems = read_title(cell).stems
    return stems[-1] if stems else ""


def value_kinds(header: Row) -> list[str]:
    """Return which of "distances" and "durations" a table of legs has a column for.

    Parameters
    ----------
    header
        Its header.
    """
    names = set(map(_name, header.cells))
    return [kind for kind in ("distances", "durations") if not names.isdisjoint(_words(kind))]


def find_layout(top: list[Row], kind: str, source: str) -> Layout | None:
    """Return the layout of a table of legs, or None for a square matrix.

    Parameters
    ----------
    top
        The table's first rows.
    kind
        "distances" or "durations".
    source
        Its file, for a message.
    """
    for row in top:
        names = {k: _name(cell) for k, cell in enumerate(row.cells) if cell} if len(row.cells) < 30 else {}
        ends = [
            [k for k, name in names.items() if name.removesuffix("id").removesuffix("name") in _words(end)]
            for end in ("from", "to")
        ]
        # A square's stops may be called I and J, or Start and End; then its rows are called so too.
        if all(ends) and not any(row.cells[ends[0][0]] in other.cells for other in top if other is not row):
            # "A" is "to" in Italian, but no further end beside a column headed "to".
            others = [k for k in names if k not in ends[0] + ends[1] or (names[k] == "a" and k != ends[1][0])]
            fitting = [k for k in others if names[k] in _words(kind)]
            misfits = _words("durations" if kind == "distances" else "distances")
            fitting = fitting or [k for k in others if names[k] not in misfits]
            if len(fitting) != 1:
                raise SprError(
                    f"{source}, row {row.number}: it is not clear which of {listed(row.cells)} holds the {kind}.\n"
                    f"Head one column {kind[:-1]!r}."
                )
            unit = read_title(row.cells[fitting[0]]).unit or names[fitting[0]]
            return Layout(row.number, (ends[0][0], ends[1][0], fitting[0]), len(row.cells), unit, True)
    if len(top) > 4 and all(len(row.cells) == 3 for row in top):
        return Layout(0 if is_value(top[0].cells[2]) else top[0].number, (0, 1, 2), 3)
    return None


def read_legs(
    table: Table,
    layout: Layout,
    rows: Iterable[Row],
    locator: Locator,
    values: Values,
    per_minute: float | None,
) -> Floats:
    """Return the matrix, with NaN for the legs that are not listed. Only the first node at a place has legs.

    Parameters
    ----------
    table, rows
        The table, and its rows from the first.
    layout
        Its layout.
    locator
        Finds the stops among its labels.
    values
        Reads its cells.
    per_minute
        What a minute of 1:30 counts for, or None where times are not allowed.
    """
    source, draft = table.source, locator.draft
    codes: dict[str, int] = defaultdict(count().__next__)
    ends = []
    for numbers, columns in table.column_batches(rows, layout.header, layout.width):
        origins, destinations, cells = (columns[k] for k in layout.columns)
        ends.append([np.fromiter(map(codes.__getitem__, side), np.int32) for side in (origins, destinations)])
        values.add(cells, numbers.__getitem__)

    labels = list(dict.fromkeys(label.strip() for label in codes))
    node_called: dict[str, int] = {}
    for node, place in enumerate(locator.locate(labels, "leg")):
        node_called.setdefault(labels[place], node)
    node_of = np.array([node_called.get(label.strip(), -1) for label in codes])
    matrix = np.full((len(draft.places),) * 2, np.nan)
    for (starts, stops), legs in zip(ends, values.batches(per_minute), strict=True):
        wanted = (node_of[starts] >= 0) & (node_of[stops] >= 0)
        pairs, legs = (node_of[starts[wanted]], node_of[stops[wanted]]), legs[wanted]
        earlier = matrix[pairs]
        matrix[pairs] = legs
        clash = (matrix[pairs] != legs) | (~np.isnan(earlier) & (earlier != legs))
        if clash.any():
            origin, destination = (draft.places[side[clash.argmax()]] for side in pairs)
            raise SprError(f"{source}: the leg from {origin} to {destination} has two values.\nKeep one.")
    return matrix
