"""A matrix with no stop list: its labels, and its further columns, make one."""

import dataclasses
import os
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain, islice, pairwise

from spr.io import limits
from spr.io.columns.titles import read_title
from spr.io.delimited import ROWS_SAMPLED
from spr.io.matrices.labels import loosely
from spr.io.matrices.legs import Layout, find_layout, value_kinds
from spr.io.matrices.margins import Margins, find_margins
from spr.io.matrices.values import is_value
from spr.io.request import Request
from spr.io.rows import Row
from spr.io.tables import Recogniser, Table
from spr.model.errors import SprError

_POSITION_IDEAS = frozenset({"lat", "lon", "x", "y", "position"})


def as_stop_list(table: Table, path: str, request: Request, recognise: Recogniser) -> tuple[Table, Request]:
    """Return a matrix's stops as a table, and a request that names the matrix. A stop list stays as it is.

    Parameters
    ----------
    table
        The table in the input file.
    path
        That file.
    request
        The caller's options.
    recognise
        Says how much some rows look like a stop list.
    """
    rest = iter(table.rows)
    top = list(islice(rest, ROWS_SAMPLED))
    rows = chain(top, rest)
    kinds = ["durations" if request.duration_unit and not request.durations else "distances"]
    if (margins := find_margins(top, lambda labels: True)) and _is_labelled_square(top, margins):
        stops = _from_margins(islice(rows, margins.body, None), top[margins.head], margins.side, table.source)
    elif layout := _list_of_legs(top, table.source, request):
        stops = _from_legs(rows, layout, table.source)
        kinds = next((value_kinds(row) for row in top if row.number == layout.header), []) or kinds
    elif not recognise(top) and (names := _names_of_bare_square(top)):
        stops = [Row(0, ["name"]), *(Row(k, [name]) for k, name in enumerate(names, 1))]
    else:
        return dataclasses.replace(table, rows=rows), request

    given = [os.fspath(other) for other in (request.distances, request.durations) if other]
    if path not in given:
        request = dataclasses.replace(
            request,
            distances=request.distances or (path if "distances" in kinds else None),
            durations=request.durations or (path if "durations" in kinds or request.distances else None),
        )
    return Table(table.source, stops, warnings=table.warnings), dataclasses.replace(
        request, matrix_alone=path
    )


def _is_labelled_square(top: list[Row], margins: Margins) -> bool:
    head, first = top[margins.head].cells, top[margins.body].cells
    if len(first) <= margins.side:
        return False
    labels = [row.cells[margins.side] for row in top[margins.body :] if len(row.cells) > margins.side]
    if not all(map(is_value, labels)):
        # The leg from a place to itself is 0 or blank, and a list's row has no such cell.
        own = [k for k in range(margins.side + 1, len(head)) if loosely(head[k]) == loosely(labels[0])]
        return all(k >= len(first) or is_value(first[k]) for k in own)
    # The first row and column of a bare symmetric matrix are alike too.
    corner = head[margins.side]
    if corner or not all(loosely(label).isdecimal() for label in labels):
        return not is_value(corner)
    has_zeros = any(loosely(cell) == "0" for cell in first[margins.side + 1 :])
    numbers = [int(loosely(label)[:20]) for label in labels]
    return has_zeros or (numbers[0] <= 1 and all(b == a + 1 for a, b in pairwise(numbers)))


def _from_margins(body: Iterable[Row], head: Row, side: int, source: str) -> list[Row]:
    # Which columns are places is known only from all the rows' labels, and a large square is not to be kept.
    edge = 20
    kept = []
    for row in body:
        cells = row.cells + [""] * (len(head.cells) - len(row.cells))
        outer = {k: cells[k] for k in range(len(cells)) if k < edge or k >= len(head.cells) - edge}
        kept.append((row.number, outer))
        limits.require_customers(len(kept) - 1, source, matrix=True)
    labels = {loosely(cells[side]) for _, cells in kept} - {""}
    titles = dict(enumerate(head.cells))
    columns = sorted({k for _, cells in kept for k in cells if cells[k]} - {side})
    extras = [k for k in columns if k < side or loosely(titles.get(k, "")) not in labels]
    has_names = any("name" in read_title(titles.get(k, "")).ideas for k in extras)
    header = ["id" if has_names else "name", *(titles.get(k, "") for k in extras)]
    stops = [Row(number, [cells.get(k, "") for k in (side, *extras)]) for number, cells in kept]
    return [Row(head.number, header), *(stop for stop in stops if stop.cells[0])]


def _list_of_legs(top: list[Row], source: str, request: Request) -> Layout | None:
    """A stop list's windows may be headed from and to as well, but it has coordinates or a matrix."""
    for kind in ("distances", "durations"):
        with suppress(SprError):
            layout = find_layout(top, kind, source)
            header = next((row for row in top if layout and row.number == layout.header), None)
            if layout is None or header is None or not layout.has_titles:
                continue
            ideas = {idea for cell in header.cells for idea in read_title(cell).ideas}
            has_matrix = bool(request.distances or request.durations)
            if ideas.isdisjoint(_POSITION_IDEAS) and not has_matrix:
                return layout
    return None


def _from_legs(rows: Iterable[Row], layout: Layout, source: str) -> list[Row]:
    first_seen: dict[str, int] = {}
    for row in rows:
        if row.number > layout.header:
            for column in layout.columns[:2]:
                if column < len(row.cells):
                    first_seen.setdefault(row.cells[column], row.number)
            limits.require_customers(len(first_seen) - 1, source, matrix=True)
    return [Row(layout.header, ["name"]), *(Row(number, [name]) for name, number in first_seen.items())]


def _names_of_bare_square(top: list[Row]) -> list[str]:
    """The names above a square, or its rows' numbers if it has none. Its diagonal must be 0 or blank."""
    if len(top) < 2:
        return []
    has_head = not all(map(is_value, top[0].cells))
    body, width = top[has_head:], len(top[0].cells)
    is_square = len(body) == width or (len(body) < width and len(top) == ROWS_SAMPLED)
    for k, row in enumerate(body if is_square else []):
        diagonal = row.cells[k] if k < len(row.cells) else "?"
        if diagonal.strip("0.,-+e") or not all(map(is_value, row.cells[:ROWS_SAMPLED])):
            return []
    if not is_square:
        return []
    return top[0].cells if has_head else [f"place {k + 1}" for k in range(width)]
