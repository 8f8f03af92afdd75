"""The header of a table that holds a plan, and its columns."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice

from spr.io.delimited import ROWS_SAMPLED
from spr.io.rows import Row
from spr.io.tables import cell_fault, open_table
from spr.model.errors import SprError, refuse

# Headers, the likeliest first. A table with both a route and a driver is divided by route.
ROUTE = (("route",), ("tour", "trip", "round", "run"), ("vehicle", "van", "truck"), ("driver",))
SEQUENCE = ("sequence", "seq", "stop order", "visit order", "route order", "stop sequence")
MAYBE_SEQUENCE = ("order", "position", "stop")
NUMBER = ("customer", "node")
NAME = ("name", "id", "customer", "client", "stop", "location", "address")
_FILLERS = {"no", "nr", "number", "id", "name", "current", "today", "todays", "s"}
_OURS = ("Route", "Order", "Customer", "Arrival")


@dataclass(frozen=True)
class Columns:
    """A table below its header.

    Parameters
    ----------
    source
        Names the file in messages.
    titles
        The header's cells.
    rows
        The rows below it.
    """

    source: str
    titles: list[str]
    rows: list[Row]

    def cells(self, column: int) -> list[str]:
        """A column's cell in each row.

        Parameters
        ----------
        column
            The column's place, from 0.
        """
        return [row.cells[column] if column < len(row.cells) else "" for row in self.rows]

    def sound_cells(self, column: int) -> list[str]:
        """A column's cells, which may hold neither an error nor a formula with no saved value.

        Parameters
        ----------
        column
            The column's place, from 0.
        """
        cells = self.cells(column)
        faults = ((index, cell_fault(cell)) for index, cell in enumerate(cells))
        refuse([f"{self.place(index)}: {self.titles[column]} {fault}." for index, fault in faults if fault])
        return cells

    def titled(self, keys: Collection[str]) -> list[int]:
        """The places of the columns with one of these headers.

        Parameters
        ----------
        keys
            Headers in lower case, without words such as "number".
        """
        return [column for column, title in enumerate(self.titles) if _key(title) in keys]

    def ours(self, title: str) -> int | None:
        """A column of a route sheet that `spr pick` wrote.

        Parameters
        ----------
        title
            The column's header.
        """
        return self.titles.index(title) if {*_OURS, title} <= {*self.titles} else None

    def place(self, index: int) -> str:
        """Name a row for a message.

        Parameters
        ----------
        index
            Its place among the rows, from 0.
        """
        return f"{self.source}, row {self.rows[index].number}"


def open_columns(
    content: bytes, source: str, sheet: str | None, encoding: str | None, skip_hidden: bool = False
) -> Columns:
    """Find the table that holds a plan, and its header.

    Parameters
    ----------
    content
        The file's bytes.
    source
        Names the file in messages.
    sheet
        A workbook's sheet, by name or number. By default the likeliest.
    encoding
        The encoding of a text file. By default it is told by its mark, or guessed.
    skip_hidden
        Whether to leave out rows that are hidden or filtered out.
    """
    table = open_table(
        content,
        source,
        sheet,
        encoding,
        lambda rows: max(map(_header_merit, rows), default=0),
        skip_hidden=skip_hidden,
    )
    rows = list(table.rows)
    header = max(islice(rows, ROWS_SAMPLED), key=_header_merit, default=None)
    if header is None or not _header_merit(header):
        raise SprError(
            f"{table.source}: this is no plan, since it has no column headed route, vehicle or driver.\n"
            "Give a .sol file, a saved front, a route sheet, or a stop list with such a column."
        )
    body = [row for row in rows if row.number > header.number and row.cells != header.cells]
    return Columns(table.source, header.cells, body)


def _header_merit(row: Row) -> int:
    """Above 0 if a row can be the header. A cell such as "Van" in a row of data must not outdo it."""
    keys = {_key(cell) for cell in row.cells if cell}
    if len(row.cells) < 2 or all(keys.isdisjoint(tier) for tier in ROUTE):
        return 0
    return 1 + (not keys.isdisjoint((*NAME, *SEQUENCE, *MAYBE_SEQUENCE, "lat", "latitude", "x")))


def _key(title: str) -> str:
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).casefold())
    return " ".join([word for word in words if word not in _FILLERS] or words[-1:])


def number_in(cell: str) -> float:
    """A cell's number, or NaN.

    Parameters
    ----------
    cell
        The cell's text.
    """
    return float(cell.replace(",", ".")) if re.fullmatch(r"-?\d{1,18}([.,]\d+)?", cell) else math.nan
