"""The looks of a sheet in an ODS file, which holds each cell's text beside its value."""

import re
from itertools import product
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from spr.io import limits
from spr.io.cell_faults import ErrorValue, UnsavedFormula, cell_fault
from spr.io.looks.found import Looks, Merge

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MOST_ROWS = 1 << 24  # as in LibreOffice
_ID = re.compile(r"0\d[^.,]*|[^\W\d][^.,]*\d|\d+([-:/]\d+)+")
_LONG_TIME = re.compile(r"PT(\d+)H(\d\d)M(\d\d)(?:\.\d+)?S")
_TIME_UNIT = re.compile(r"[\d.,]+ ?(h|hrs?|hours?|s|secs?)", re.IGNORECASE)


def ods_looks(archive: ZipFile, sheet_name: str) -> Looks:
    """Read the looks of the sheet of that name.

    Parameters
    ----------
    archive
        The workbook, opened.
    sheet_name
        The sheet's name.
    """
    looks, row, wanted = Looks(), 0, False
    with archive.open("content.xml") as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if element.tag == _TABLE + "table":
                if wanted:
                    break
                wanted = event == "start" and element.get(_TABLE + "name") == sheet_name
            elif event == "end" and element.tag == _TABLE + "table-row":
                if wanted:
                    rows = range(row, min(row + _count(element, "rows-repeated"), _MOST_ROWS))
                    _read_rows(element, rows, looks)
                    row = rows.stop
                element.clear()
    return looks


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _read_rows(element: Element, rows: range, looks: Looks) -> None:
    """One element stands for several rows, or several cells, that are alike."""
    filled = any(len(cell) or cell.get(_OFFICE + "value-type") for cell in element)
    if filled and element.get(_TABLE + "visibility") in ("collapse", "filter"):
        looks.hidden_rows.update(rows)
    column = 0
    for cell in element:
        columns = range(column, min(column + _count(cell, "columns-repeated"), limits.MOST_COLUMNS))
        column = columns.stop
        height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if height > 1 or width > 1:
            looks.merges.append(
                Merge(rows.start, columns.start, rows.start + height - 1, columns.start + width - 1)
            )
        text = "".join(part for line in cell.findall(_TEXT + "p") for part in line.itertext()).strip()
        for found, cells in ((_fault(cell, text), looks.faults), (_shown(cell, text), looks.shown)):
            if found:
                if len(cells) + len(rows) * len(columns) > limits.MOST_CELLS:
                    raise ValueError("a cell is repeated too often")
                cells.update(dict.fromkeys(product(rows, columns), found))


def _fault(cell: Element, text: str) -> str | None:
    formula = cell.get(_TABLE + "formula")
    if cell.get(_CALC + "value-type") == "error" or (formula and cell_fault(text)):
        return ErrorValue(text or "#N/A")
    # A formula whose result is blank has an empty paragraph.
    if formula and not cell.get(_OFFICE + "value-type") and cell.find(_TEXT + "p") is None:
        return UnsavedFormula("=" + formula.partition("=")[2])
    return None


def _shown(cell: Element, text: str) -> str | None:
    time = _LONG_TIME.fullmatch(cell.get(_OFFICE + "time-value", ""))
    if time and int(time[1]) >= 24:  # calamine leaves these as they are written
        return ":".join(time.groups())
    if cell.get(_OFFICE + "value-type") != "float":
        return None
    value = float(cell.get(_OFFICE + "value", "nan"))
    if unit := _TIME_UNIT.fullmatch(text):
        return f"{value:.12g} {unit[1]}"
    digits = re.sub(r"\D", "", text)
    if value >= 0 and value.is_integer() and digits.endswith(str(int(value))) and _ID.fullmatch(text):
        return text
    return None
