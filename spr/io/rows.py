"""What every kind of table is read into: rows of text cells."""

import datetime
from collections.abc import Iterable
from numbers import Integral, Real
from typing import NamedTuple

_DAY_ZERO = datetime.datetime(1899, 12, 31)  # Excel gives a time of 24:00 or more as a date from here


class Row(NamedTuple):
    """A row of a table.

    Parameters
    ----------
    number
        As a spreadsheet shows it.
    cells
        Its cells, trimmed.
    """

    number: int
    cells: list[str]


class Numeral(str):
    """The text of a cell that was stored as a number, so its point is known to be a decimal point."""

    __slots__ = ()


def rows_of_values(records: Iterable[Iterable[object]], first: int = 1) -> Iterable[Row]:
    """Yield the rows that are not blank.

    Parameters
    ----------
    records
        The values of each row.
    first
        The number of the first row.
    """
    for number, values in enumerate(records, first):
        cells = [value.strip() if type(value) is str else cell_text(value) for value in values]
        if any(cells):
            yield Row(number, cells)


def cell_text(value: object) -> str:
    """Return a value as the text of a cell.

    Parameters
    ----------
    value
        What a workbook or a data frame holds.
    """
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return Numeral(repr(float(value)).removesuffix(".0")) if value == value else ""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):  # pandas's blanks
        return ""
    if isinstance(value, Real) and not isinstance(value, Integral):
        return Numeral(value) if value == value else ""
    if isinstance(value, datetime.date) and 0 <= value.toordinal() - _DAY_ZERO.toordinal() < 7:
        value = datetime.datetime.fromisoformat(value.isoformat()).replace(tzinfo=None) - _DAY_ZERO
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value, None) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
    return str(value)
