"""One sheet of a workbook that spr writes. Text stays text in it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from spr.front.cells import Cell, Clock, cell_text

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.format import Format

MINUTES_A_DAY = 1440
WIDEST_COLUMN = 45
MOST_CHARACTERS = 32_767  # of a cell, in UTF-16. XlsxWriter drops what lies beyond without a word.
CUT_MARK = " [cut short]"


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
        looks: dict[str, dict[str, object]] = {
            "plain": {},
            "header": {"bold": True, "bg_color": "#E3ECF4"},
            "first": {"top": 1},
        }
        self._formats = {
            (look, timed): book.add_format(style | ({"num_format": "[hh]:mm"} if timed else {}))
            for look, style in looks.items()
            for timed in (False, True)
        }

    def add(self, cells: Sequence[Cell], look: str = "plain", sets_widths: bool = True) -> None:
        """Add a row.

        Parameters
        ----------
        cells
            Its cells.
        look
            "plain", "header", or "first" for the first row of a route.
        sets_widths
            Whether columns are widened to fit it.
        """
        for column, cell in enumerate(cells):
            place, style = (self.next_row, column), self._formats[look, isinstance(cell, Clock)]
            if cell is None or cell == "":
                self.page.write_blank(*place, None, style)
            elif isinstance(cell, str):
                self._write_text(place, cell, style)
            else:
                self.page.write_number(
                    *place, cell / MINUTES_A_DAY if isinstance(cell, Clock) else cell, style
                )
            width = min(len(cell_text(cell)) + 4, WIDEST_COLUMN)
            if sets_widths and width > self._widths.get(column, 0):
                self._widths[column] = width
                self.page.set_column(column, column, width)
        self.next_row += 1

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
