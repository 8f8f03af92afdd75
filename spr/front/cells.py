"""The cells of a route sheet, and their text."""

import re
from collections.abc import Iterable

from spr.model.units import clock

Cell = str | int | float | None

_NUMBER = re.compile(r"[+-]?[0-9]+([.,][0-9]+)?")
# Where the list separator is not a comma, a spreadsheet also starts a cell after ; or a tab or a line end.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[=+\-@])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


class Clock(int):
    """Whole minutes since midnight, or since leaving the depot where nothing gives a time of day."""

    def __str__(self) -> str:
        return clock(self, "min")


class Link(str):
    """An address that spr made. No text of a user's is ever one."""

    __slots__ = ()


def cell_text(cell: Cell) -> str:
    """A cell as text, with no exponent.

    Parameters
    ----------
    cell
        A text, a number, a time or None.
    """
    if isinstance(cell, float):
        return f"{cell:.9f}".rstrip("0").rstrip(".") if "e" in repr(cell) else repr(cell).removesuffix(".0")
    return "" if cell is None else str(cell)


def defused(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would run as a formula.

    Parameters
    ----------
    text
        A cell's text.
    """
    return text if _NUMBER.fullmatch(text) else _FORMULA_START.sub(r"\1'", text)


def csv_line(cells: Iterable[Cell]) -> str:
    """A row of CSV, without its line end, so that the report can join a row from parts.

    Parameters
    ----------
    cells
        The row, or a part of it.
    """
    texts = (defused(cell) if isinstance(cell, str) else cell_text(cell) for cell in cells)
    return ",".join(
        '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text for text in texts
    )
