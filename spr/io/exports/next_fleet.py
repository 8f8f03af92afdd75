"""The fleet table for the next day: the user's own, with a plan's work added to `carried`."""

import csv
import io
import re
from pathlib import Path

from spr.front.cells import Cell, cell_text, defused
from spr.front.front import Front
from spr.front.origin import digest_of
from spr.io.exports.worksheet import Worksheet
from spr.io.tables import Table, open_table
from spr.io.text import read_bytes
from spr.model.errors import SprError, import_extra
from spr.model.instance import Instance
from spr.model.plan import Plan

DIGITS = 8  # of `carried`: enough that a year of days adds up, and few enough to read

_DECIMAL_COMMA = re.compile(r"-?\d+,(\d{1,2}|\d{4,})")
_DECIMAL_POINT = re.compile(r"-?\d+\.(\d{1,2}|\d{4,})")
# Such as "-33.92, 18.42" or "+31 6 1234". A spreadsheet can run nothing that has no letters.
_FIGURES_ONLY = re.compile(r"[\d\s.,;+-]*")


def fleet_for_next_day(front: Front, plan: Plan, path: Path) -> bytes:
    """The content of the file that `--fleet` reads on the next day.

    Parameters
    ----------
    front
        A front whose fleet came from a table.
    plan
        The plan that is driven.
    path
        The file, ending in .csv or .xlsx. If it holds this fleet's table already, its separator is kept.
    """
    if not front.instance.fleet_table:
        raise SprError(
            "--next-fleet writes the fleet table again, but this front was solved without one.\n"
            "List the drivers in a table, and solve with --fleet FILE."
        )
    if path.suffix.lower() == ".xlsx":
        return _workbook(front.instance, plan)
    if path.suffix.lower() != ".csv":
        raise SprError(f"{path}: --next-fleet writes CSV or XLSX.\nEnd the name in .csv or .xlsx.")
    earlier = _text_table(path)
    separator = earlier.separator if earlier and earlier.separator in (";", "\t") else ","
    if _has_decimal_commas(front.instance) and separator == ",":
        separator = ";"
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(_csv_rows(front.instance, plan))
    # Without the byte-order mark, Excel reads UTF-8 as its own code page.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def loses_nothing(front: Front, path: Path) -> bool:
    """Whether a file holds only this front's fleet table: as it was read, or as spr wrote it since.

    A workbook never does, since it may have formulas, formats and other sheets.

    Parameters
    ----------
    front
        The front.
    path
        A file that exists.
    """
    table = _text_table(path)
    if table is None or not front.instance.fleet_table:
        return False
    present = [row.cells for row in table.rows]
    digest = digest_of(path)
    if any(file.sha256 == digest and not file.start for file in front.inputs):
        return _is_row_for_row(present, front.instance)
    return any(present == _csv_rows(front.instance, plan) for plan in front)


def _is_row_for_row(rows: list[list[str]], instance: Instance) -> bool:
    """Whether a file is a header and then each vehicle's own row, so that the fleet table has all its cells."""
    if len(rows) != len(instance.fleet_table):
        return False
    return all(
        driver.name in (" ".join(cell.split()) for cell in row)
        and sum(map(bool, row)) <= sum(map(bool, kept))
        for row, kept, driver in zip(rows[1:], instance.fleet_table[1:], instance.drivers, strict=True)
    )


def _text_table(path: Path) -> Table | None:
    """The table in a file of UTF-8. In another encoding, the user's --encoding would misread what we write."""
    try:
        content = read_bytes(path) if path.is_file() else b""
        content.decode()
        table = open_table(content, str(path))
    except (SprError, UnicodeDecodeError):
        return None
    return table if table.text else None


def _carried_column(instance: Instance) -> int:
    return [title.strip().casefold() for title in instance.fleet_table[0]].index("carried")


def _carried_after(instance: Instance, plan: Plan) -> list[float]:
    work = dict(zip(plan.vehicles, plan.workloads, strict=True))
    return [
        float(f"{driver.carried + work.get(driver.number, 0.0):.{DIGITS}g}") for driver in instance.drivers
    ]


def _has_decimal_commas(instance: Instance) -> bool:
    carried = _carried_column(instance)  # the table always has that column with points
    cells = [cell for row in instance.fleet_table for column, cell in enumerate(row) if column != carried]
    return any(map(_DECIMAL_COMMA.fullmatch, cells)) and not any(map(_DECIMAL_POINT.fullmatch, cells))


def _csv_rows(instance: Instance, plan: Plan) -> list[list[str]]:
    rows = [
        [cell if _FIGURES_ONLY.fullmatch(cell) else defused(cell) for cell in row]
        for row in instance.fleet_table
    ]
    column = _carried_column(instance)
    mark = "," if _has_decimal_commas(instance) else "."
    for row, carried in zip(rows[1:], _carried_after(instance, plan), strict=True):
        whole, point, decimals = cell_text(carried).partition(".")
        if len(decimals) == 3:
            decimals += "0"  # 1.234 could be read as a thousand and more
        row[column] = whole + mark + decimals if point else whole
    return rows


def _workbook(instance: Instance, plan: Plan) -> bytes:
    xlsxwriter = import_extra("xlsxwriter", "excel", "Writing a workbook")
    header, *rows = instance.fleet_table
    column = _carried_column(instance)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = Worksheet(book, "Fleet")
        sheet.add(header, "header")
        for row, carried in zip(rows, _carried_after(instance, plan), strict=True):
            cells = list(map(_number_or_text, row))
            cells[column] = carried
            sheet.add(cells)
    return content.getvalue()


def _number_or_text(cell: str) -> Cell:
    """A number only where it will read back as the same text, so that 007 and 1.200 stay as they are."""
    is_plain_number = cell.isascii() and (cell.isdecimal() or _DECIMAL_POINT.fullmatch(cell))
    return float(cell) if is_plain_number and len(cell) < 12 and cell_text(float(cell)) == cell else cell
