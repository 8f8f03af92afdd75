"""A sheet's rows as a person sees them: its values, with its looks applied."""

import io
import struct
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from spr.io import limits
from spr.io.looks.found import Looks, Merge
from spr.io.looks.ods import ods_looks
from spr.io.looks.xls import xls_looks
from spr.io.looks.xlsx import xlsx_looks
from spr.io.rows import Numeral, Row
from spr.io.workbooks import Sheet, is_xls

_ROWS_NAMED = 5
# What a part that is missing, damaged or of another format raises.
_UNREADABLE = (
    *(ValueError, LookupError, StopIteration, OverflowError, RuntimeError, EOFError, OSError),
    *(ParseError, BadZipFile, struct.error, zlib.error),
)

Cells = dict[int, list[str]]  # by row, counted from 0


def shown_rows(content: bytes, sheet: Sheet, source: str, skip_hidden: bool) -> tuple[list[Row], list[str]]:
    """Return the rows that are not blank, and the warnings about them.

    Parameters
    ----------
    content
        The workbook's bytes.
    sheet
        The values of one of its sheets.
    source
        Names the sheet in messages.
    skip_hidden
        Whether to leave out the rows that are hidden or filtered out.
    """
    rows = list(sheet.rows(source))
    try:
        looks = _looks_of(content, sheet.name)
    except _UNREADABLE:
        return rows, [
            f"{source}: only its values could be read, so error cells and merged cells may count as blank, "
            "and hidden rows as shown. Save it again as XLSX or CSV."
        ]
    cells = {row.number - 1: row.cells for row in rows}
    first_column = _write_texts(cells, sheet.first_column, looks, source)
    warnings = list(_fill_merges(cells, first_column, looks.merges, source))
    hidden = sorted(looks.hidden_rows & cells.keys())
    if skip_hidden:
        for row in hidden:
            del cells[row]
    elif hidden:
        warnings.append(_hidden_warning(hidden, source))
    return [Row(row + 1, cells[row]) for row in sorted(cells)], warnings


def _looks_of(content: bytes, sheet_name: str) -> Looks:
    if is_xls(content):
        return xls_looks(content, sheet_name)
    with ZipFile(io.BytesIO(content)) as archive:
        read = ods_looks if "content.xml" in archive.namelist() else xlsx_looks
        return read(archive, sheet_name)


def _write_texts(cells: Cells, first_column: int, looks: Looks, source: str) -> int:
    """Put the texts in place of the values. Return the first column, since a formula may lie outside them."""
    texts = looks.shown | looks.faults
    if not texts:
        return first_column
    old_width = len(next(iter(cells.values()), []))
    columns = {column for _, column in texts}
    left = min(first_column, *columns)
    width = max(first_column + old_width, max(columns) + 1) - left
    rows = cells.keys() | {row for row, _ in texts}
    limits.require_cells(len(rows) * width, source)
    for row in rows:
        known = [""] * (first_column - left) + cells.get(row, [])
        cells[row] = known + [""] * (width - len(known))
    for (row, column), text in texts.items():
        cells[row][column - left] = text
    return left


def _fill_merges(cells: Cells, first_column: int, merges: list[Merge], source: str) -> Iterator[str]:
    """Repeat each merged cell in the rows that it spans, and warn where that could multiply an amount.

    A row with no cell of its own stays blank: it is only the lower half of a tall row. Nothing is repeated
    to the right, since a title or a heading over several columns is no value of each.
    """
    last_row = max(cells, default=0)
    amounts = []
    for merge in merges:
        column = merge.left - first_column
        top_row = cells.get(merge.top, [])
        if not 0 <= column < len(top_row):
            continue
        below = [row for row in range(merge.top + 1, min(merge.bottom, last_row) + 1) if row in cells]
        for row in below:
            cells[row][column] = top_row[column]
        if below and isinstance(top_row[column], Numeral):
            amounts.append(merge)
    if amounts:
        first = min(amounts)
        number = cells[first.top][first.left - first_column]
        others = f" So it is with {len(amounts) - 1:,} more merged numbers." if amounts[1:] else ""
        yield (
            f"{source}, rows {first.top + 1} to {first.bottom + 1}: the merged cell {number} counts in full "
            f"for each row.{others} If the rows share it, unmerge it and give each its part."
        )


def _hidden_warning(hidden: list[int], source: str) -> str:
    numbers = ", ".join(str(row + 1) for row in hidden[:_ROWS_NAMED])
    if len(hidden) == 1:
        return (
            f"{source}: 1 row is hidden or filtered out (row {numbers}), and is read all the same. "
            "Give --skip-hidden to leave it out."
        )
    more = ", ..." if len(hidden) > _ROWS_NAMED else ""
    return (
        f"{source}: {len(hidden):,} rows are hidden or filtered out (rows {numbers}{more}), and are read all "
        "the same. Give --skip-hidden to leave them out."
    )
