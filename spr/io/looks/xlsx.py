"""The looks of a sheet in an XLSX file."""

import io
import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from string import digits
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from spr.io.cell_faults import ErrorValue, UnsavedFormula
from spr.io.looks.found import Looks, Merge, Place
from spr.io.looks.number_formats import changes_meaning, shown_text

_CELL_WITHOUT_ADDRESS = re.compile(rb"<c(?! r=)[\s/>]")
_TRUE = ("1", "true")


def xlsx_looks(archive: ZipFile, sheet_name: str) -> Looks:
    """Read the looks of the sheet of that name.

    Parameters
    ----------
    archive
        The workbook, opened.
    sheet_name
        The sheet's name.
    """
    parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    book_part = next(target for _, kind, target in _links(archive, parts, "") if kind == "officeDocument")
    book = ElementTree.fromstring(archive.read(parts[book_part]))
    links = list(_links(archive, parts, book_part))
    entry = next(sheet for sheet in book.iterfind("{*}sheets/{*}sheet") if sheet.get("name") == sheet_name)
    link_id = next(value for key, value in entry.items() if key.endswith("}id"))
    sheet_part = parts[next(target for name, _, target in links if name == link_id)]
    formats: dict[str, str] = {}
    for _, kind, target in links:
        if kind == "styles" and target in parts:
            formats = _telling_formats(ElementTree.fromstring(archive.read(parts[target])))

    scan = _Scan(formats)
    sheet = _without_ordinary_cells(archive.read(sheet_part), formats)
    for _, element in ElementTree.iterparse(io.BytesIO(sheet)):
        if element.tag.endswith("}row"):
            scan.read_row(element)
            element.clear()
        elif element.tag.endswith("}mergeCell"):
            first, _, last = element.get("ref", "").partition(":")
            scan.looks.merges.append(Merge(*_place(first), *_place(last or first)))
    # Programs that cannot calculate write 0 for every formula, and ask Excel to calculate on opening.
    uncalculated = any(entry.get("fullCalcOnLoad") in _TRUE for entry in book.iterfind("{*}calcPr"))
    if uncalculated and not scan.any_calculated:
        scan.looks.faults |= scan.zero_formulas
    return scan.looks


def _links(archive: ZipFile, parts: dict[str, str], part: str) -> Iterator[tuple[str, str, str]]:
    """The id, the kind and the path of each part that `part` refers to."""
    folder, name = posixpath.split(part)
    listing = parts[posixpath.join(folder, "_rels", name + ".rels")]
    for link in ElementTree.fromstring(archive.read(listing)):
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", "").replace("\\", "/")))
        yield link.get("Id", ""), posixpath.basename(link.get("Type", "")), target.lstrip("/").lower()


def _telling_formats(styles: Element) -> dict[str, str]:
    """The number format of each style, by the style's number, where it changes what a cell means."""
    codes = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in styles.iterfind("{*}numFmts/*")}
    in_use = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/*"))
    return {str(number): code for number, code in enumerate(in_use) if changes_meaning(code)}


def _without_ordinary_cells(sheet: bytes, formats: dict[str, str]) -> bytes:
    """Drop the cells that plainly hold just a value, which is far quicker than parsing them."""
    if "0" in formats or _CELL_WITHOUT_ADDRESS.search(sheet):
        return sheet
    other_style = "".join(f'(?!{style}")' for style in formats)
    start = rf'<c r="\w+"(?: s="{other_style}\d+")?(?: t="(?:n|s|inlineStr)")?'
    rest = r" ?/>|><v>[^<]*</v></c>|><is><t>[^<]*</t></is></c>"
    return re.sub(f"{start}(?:{rest})".encode(), b"", sheet)


def _place(address: str) -> Place:
    letters = address.rstrip(digits)
    return int(address.removeprefix(letters)) - 1, _column(letters)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters!r} is no column")
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return column - 1


class _Scan:
    """Gathers the looks of a sheet, row by row."""

    def __init__(self, formats: dict[str, str]) -> None:
        self.looks = Looks()
        self.zero_formulas: dict[Place, str] = {}
        self.any_calculated = False
        self._formats = formats
        self._row = -1

    def read_row(self, row: Element) -> None:
        # A row or a cell without an address follows the one before.
        self._row = int(row.get("r", self._row + 2)) - 1
        if row.get("hidden") in _TRUE or float(row.get("ht", 1)) == 0:
            self.looks.hidden_rows.add(self._row)
        namespace = row.tag.removesuffix("row")
        formula_tag = namespace + "f"
        address, cells_since = "", -1
        for cell in row:
            cells_since += 1
            if own_address := cell.get("r"):
                address, cells_since = own_address, 0
            formula = cell.findtext(formula_tag)
            if formula is not None or cell.get("t") == "e" or cell.get("s", "0") in self._formats:
                column = cells_since + (_column(address.rstrip(digits)) if address else 0)
                self._read_cell((self._row, column), cell, formula, cell.findtext(namespace + "v"))

    def _read_cell(self, place: Place, cell: Element, formula: str | None, value: str | None) -> None:
        kind = cell.get("t", "n")
        if formula is not None:
            text = UnsavedFormula("=" + (formula or "..."))  # a copied formula is written only once
            saved_blank = kind == "inlineStr" or (kind == "str" and value == "")
            if not value and not saved_blank:
                self.looks.faults[place] = text
                return
            if value == "0":
                self.zero_formulas[place] = text
            else:
                self.any_calculated = True
        if kind == "e":
            self.looks.faults[place] = ErrorValue(value or "#N/A")
        elif kind == "n" and value:
            shown = shown_text(float(value), self._formats.get(cell.get("s", "0"), ""))
            if shown:
                self.looks.shown[place] = shown
