"""The rows below a header, read by role. Faults are gathered, to be reported together."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import zip_longest
from typing import TypeVar

import numpy as np

from spr.io import limits
from spr.io.cell_faults import cell_fault
from spr.io.cells.looks import Cells
from spr.io.columns.header import Header
from spr.io.columns.titles import Title, read_title
from spr.io.numerals import decimal_mark, joined, parse_number, proven_marks
from spr.io.rows import Row
from spr.io.tables import Table
from spr.io.text import quoted
from spr.io.vocabulary import ideas_by_word, minutes_in, words_in
from spr.model.errors import SprError, refuse
from spr.model.metrics import Floats

Value = TypeVar("Value")

_NUMERIC = ("lat", "lon", "x", "y", "demand", "service")
_VERBATIM = ("id", "name", "place")  # a stop may be called "NA"


class Sheet:
    """The body of a table, and what has been made of its columns so far.

    Parameters
    ----------
    table
        The table, for its name and separator.
    header
        Its header.
    rows
        The rows below the header.
    decimal
        "point" or "comma", if the caller has said.

    Attributes
    ----------
    titles
        A title for each column, no two alike.
    meanings
        Each column's title, understood.
    roles
        The column that has each role.
    information
        The columns that are known to be only information.
    names
        What messages call each row.
    warnings
        Whole messages, in the order found.
    """

    def __init__(self, table: Table, header: Header, rows: Iterable[Row], decimal: str | None) -> None:
        self.source = table.source
        self.header = header
        self.titles = _distinct(header.titles)
        affix = _shared_word(header.titles)
        self.meanings: list[Title] = [read_title(title, affix) for title in header.titles]
        self.roles: dict[str, int] = {}
        self.information: set[int] = set()
        self.rows: list[Row] = []
        self.warnings: list[str] = []
        self.separator = table.separator
        self._decimal = decimal
        self._faults: dict[tuple[int, str], None] = {}
        self._columns: list[tuple[str, ...]] = []
        self._looks: dict[int, Cells] = {}
        repeated = [row.cells for row in header.rows]  # at the top of each page
        for row in rows:
            if row.cells not in repeated and not _is_ruled_line(row):
                self.rows.append(row)
                limits.require_customers(len(self.rows) - 1, self.source)
                limits.require_cells(len(self.rows) * len(self.titles), self.source)
        self.names = [""] * len(self.rows)

    def leave_out(self, stops: Iterable[int]) -> None:
        """Remove rows. Do so before any fault is noted.

        Parameters
        ----------
        stops
            Their places among the rows.
        """
        for stop in sorted(stops, reverse=True):
            del self.rows[stop], self.names[stop]
            self._columns.clear()
            self._looks.clear()

    def check_widths(self) -> list[str]:
        """Note a fault for each row that runs past the header. Return warnings of those that may have."""
        width = len(self.titles)
        for stop, row in enumerate(self.rows):
            if any(row.cells[width:]):
                self.fault(
                    stop, f"it has more cells than the header; quote any that holds {self.separator!r}"
                )
        # An unquoted 52,1 pushes the cells after it to the right, unseen if the last one is blank.
        usual = Counter([width, *(len(row.cells) for row in self.rows)]).most_common(1)[0][0]
        return [
            f"{self.source}, row {row.number}: it has more commas than the others. Check its cells."
            for row in self.rows
            if self.separator == "," and len(row.cells) > max(usual, width)
        ]

    def column(self, index: int) -> list[str]:
        """Return a column's cells as they are.

        Parameters
        ----------
        index
            The column's place, from 0.
        """
        if not self._columns:
            width = len(self.titles)
            self._columns = list(zip_longest(*(row.cells[:width] for row in self.rows), fillvalue=""))
        return list(self._columns[index]) if index < len(self._columns) else [""] * len(self.rows)

    def looks(self, index: int) -> Cells:
        """Return what a column's cells look like.

        Parameters
        ----------
        index
            The column's place, from 0.
        """
        if index not in self._looks:
            self._looks[index] = Cells(self.column(index))
        return self._looks[index]

    def cells(self, role: str) -> list[str]:
        """Return the cells of a role, with the words for nothing made blank.

        Parameters
        ----------
        role
            A role that some column has.
        """
        cells = self.column(self.roles[role])
        blanks = set() if role in _VERBATIM else self.looks(self.roles[role]).words_for_nothing
        return ["" if cell in blanks else cell for cell in cells] if blanks else cells

    def title(self, role: str) -> str:
        """Return the title of a role's column.

        Parameters
        ----------
        role
            A role that some column has.
        """
        return " ".join(self.titles[self.roles[role]].split())

    def unit(self, role: str) -> str:
        """Return the plain unit in the title of a role's column, or nothing.

        Parameters
        ----------
        role
            A role that some column has.
        """
        return self.meanings[self.roles[role]].unit

    def minutes_per_unit(self, role: str) -> float | None:
        """Return the minutes in the unit that a column's title states, or None if it states none.

        Parameters
        ----------
        role
            A role that holds times.
        """
        unit = self.unit(role)
        if unit in ("d", "ms") or ideas_by_word().get(unit) == {"date"}:
            raise SprError(
                f"{self.source}: {quoted(self.title(role))} has an unknown unit.\nUse s, min or h."
            )
        return minutes_in(unit)

    def place(self, stop: int) -> str:
        """Return what a message calls a row: "row 14 (Elm Street 4)".

        Parameters
        ----------
        stop
            Its place among the rows.
        """
        name = " ".join(self.names[stop].split())[:60]
        return f"row {self.rows[stop].number}" + (f" ({name})" if name else "")

    def number_reader(self, cells: Iterable[str]) -> Callable[[str], float]:
        """Return a reader of numbers.

        Parameters
        ----------
        cells
            The cells that it will read, which settle among themselves what 1,234 means.
        """
        marks = proven_marks(joined(self.cells(role)) for role in _NUMERIC if role in self.roles)
        commas_likely = "," in marks or (self.separator == ";" and not marks)
        mark = decimal_mark([joined(cells)], self._decimal, commas_likely)

        def read(cell: str) -> float:
            value = parse_number(cell, mark)
            if abs(value) > 1e100:
                raise SprError("is out of range")
            return value

        return read

    def parsed(self, role: str, parse: Callable[[str], Value]) -> list[Value | None]:
        """Return what a role's cells hold, with None for a blank or faulty one.

        Parameters
        ----------
        role
            A role that some column has.
        parse
            Reads one cell. The message of its `SprError` is noted as a fault, after the column's title.
        """
        values: list[Value | None] = []
        known: dict[tuple[type, str], Value] = {}  # a stored 1.234 is not a typed one
        for stop, cell in enumerate(self.cells(role)):
            key = (type(cell), cell)
            if cell and key not in known:
                try:
                    if cause := cell_fault(cell):
                        raise SprError(cause)
                    known[key] = parse(cell)
                except SprError as fault:
                    self.fault(stop, f"{self.title(role)} {fault}")
            values.append(known.get(key))
        return values

    def values(self, role: str, parse: Callable[[str], float]) -> Floats:
        """Return a role's numbers, with NaN for a blank or faulty cell.

        Parameters
        ----------
        role, parse
            As for `parsed`.
        """
        return np.array([math.nan if value is None else value for value in self.parsed(role, parse)])

    def fault(self, stop: int, cause: str) -> None:
        """Note a fault, for `require_no_faults` to report.

        Parameters
        ----------
        stop
            The row's place among the rows.
        cause
            What is wrong, without a full stop.
        """
        self._faults[stop, cause] = None

    def require_no_faults(self) -> None:
        """Raise all the faults noted as one error, if there are any."""
        faults = sorted(self._faults, key=lambda fault: fault[0])
        refuse(
            [f"{self.source}, {self.place(stop)}: {cause}." for stop, cause in faults],
            "Correct these rows, or remove them.",
        )


def _is_ruled_line(row: Row) -> bool:
    """Database tools draw a row of dashes under the header."""
    line = "".join(row.cells)
    return len(line) > 2 and not line.strip("-=_")


def _distinct(titles: list[str]) -> list[str]:
    distinct: dict[str, None] = {}
    for number, title in enumerate(titles, 1):
        name = title or f"column {number}"
        while name in distinct:
            name += f" (column {number})"
        distinct[name] = None
    return list(distinct)


def _shared_word(titles: list[str]) -> str:
    """An unknown word that most titles have, such as the "tbl" of tbl_lat and tbl_from."""
    words = Counter(word for title in titles for word in dict.fromkeys(words_in(title[:100])))
    for word, count in words.most_common(1):
        if count >= 3 and 2 * count > len(titles) and word not in ideas_by_word():
            return word
    return ""
