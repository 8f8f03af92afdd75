"""One sheet of a workbook that spr writes. Text stays text in it."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.cells import cell_len

from spr.front.cells import Cell, Clock, Link, cell_text

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.format import Format

MINUTES_A_DAY = 1440
WIDEST_COLUMN = 45
MOST_CHARACTERS = 32_767  # of a cell, in UTF-16. XlsxWriter drops what lies beyond without a word.
CUT_MARK = " [cut short]"
MOST_LINKS = 65_530  # of a sheet. Further ones are written as text.
LINK_TEXT = "Open map"

_LOOKS: dict[str, dict[str, object]] = {
    "plain": {},
    "header": {"bold": True, "bg_color": "#E3ECF4"},
    "first": {"top": 1},
    "fault": {"bold": True, "font_color": "#9C0006", "bg_color": "#FFE3E3"},
}
_KINDS: dict[str, dict[str, object]] = {
    "number": {},
    "time": {"num_format": "[hh]:mm"},
    "link": {"font_color": "#0563C1", "underline": 1},
    # A long text stays in its column, and starts at its left edge whichever way its script runs.
    "text": {"text_wrap": True, "align": "left"},
    # One of ours, which runs on over the empty cells beside it. It may begin with a name in another script.
    "sentence": {"reading_order": 1},
}


class Worksheet:
    """A sheet that is filled row by row.

    Parameters
    ----------
    book
        The workbook that it is added to.
    name
        Its name.
    """

    def __init__(self, book: "Workbook", name: str) -> None:
        self.page = book.add_worksheet(name)
        self.page.set_landscape()
        self.page.fit_to_pages(1, 0)
        self.next_row = 0
        self.cut_rows: list[int] = []  # for each text that was too long
        self._widths: dict[int, int] = {}
        self._links = 0
        self._formats = {
            (look, kind): book.add_format({"valign": "top"} | _LOOKS[look] | _KINDS[kind])
            for look in _LOOKS
            for kind in _KINDS
        }

    def add(self, cells: Sequence[Cell], look: str = "plain", sets_widths: bool = True) -> None:
        """Add a row.

        Parameters
        ----------
        cells
            Its cells.
        look
            "plain", "header", "fault", or "first" for the first row of a route.
        sets_widths
            Whether columns are widened to fit it. If not, its last cell is a sentence.
        """
        for column, cell in enumerate(cells):
            is_sentence = not sets_widths and column == len(cells) - 1
            shown = self._write((self.next_row, column), cell, look, is_sentence)
            width = min(cell_len(shown[:WIDEST_COLUMN]) + 4, WIDEST_COLUMN)
            if sets_widths and width > self._widths.get(column, 0):
                self._widths[column] = width
                self.page.set_column(column, column, width)
        self.next_row += 1

    def _write(self, place: tuple[int, int], cell: Cell, look: str, is_sentence: bool) -> str:
        """Write a cell, and return what it shows. A figure that is not finite is left blank."""
        if isinstance(cell, Link) and self._links < MOST_LINKS:
            self._links += 1
            self.page.write_url(*place, cell, self._formats[look, "link"], LINK_TEXT)
            return LINK_TEXT
        if isinstance(cell, str) and cell:
            self._write_text(place, cell, self._formats[look, "sentence" if is_sentence else "text"])
        elif isinstance(cell, Clock):
            self.page.write_number(*place, cell / MINUTES_A_DAY, self._formats[look, "time"])
        elif isinstance(cell, int | float) and math.isfinite(cell):
            self.page.write_number(*place, cell, self._formats[look, "number"])
        else:
            self.page.write_blank(*place, None, self._formats[look, "number"])
        return cell_text(cell)

    def _write_text(self, place: tuple[int, int], text: str, style: "Format") -> None:
        units = text.encode("utf-16-le", errors="replace")
        if len(units) > 2 * MOST_CHARACTERS:
            text = (
                units[: 2 * (MOST_CHARACTERS - len(CUT_MARK))].decode("utf-16-le", errors="ignore") + CUT_MARK
            )
            self.cut_rows.append(place[0] + 1)
        # Never `write`, which makes formulas and links of text. Even `write_string` takes <r>...</r> for
        # its own markup, so such a text goes in as several runs.
        if text.startswith("<r>") and text.endswith("</r>"):
            self.page.write_rich_string(*place, text[0], text[1], text[2:], style)
        else:
            self.page.write_string(*place, text, style)
