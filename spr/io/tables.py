"""The rows of a CSV, TSV, XLSX, XLS or ODS file. The content tells which it is."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from spr.io import delimited, workbooks
from spr.io.cell_faults import cell_fault
from spr.io.looks.shown import shown_rows
from spr.io.rows import Row
from spr.io.text import decode, quoted, read_bytes
from spr.model.atomic import PathLike
from spr.model.errors import SprError

__all__ = ["Recogniser", "Table", "cell_fault", "open_table", "read_table"]

# Given the first rows of a table, says how much they look like what is wanted; 0 for not at all.
Recogniser = Callable[[list[Row]], int]


@dataclass(frozen=True)
class Table:
    """Rows of text, as the sheet looks: a merged cell holds for all its rows, and an id keeps its zeros.

    Pass `warnings` on to the user: they count hidden rows, and tell of a doubtful encoding or sheet.
    An error cell holds its text (#N/A), and a formula with no saved value holds the formula (=B2*2).
    `cell_fault(cell)` tells both from ordinary cells. Refuse them by row in every column that is obeyed.

    Parameters
    ----------
    source
        Names the table in messages.
    rows
        The rows that are not blank. They can be gone through once.
    separator
        The character between the cells of a text file.
    text
        The whole of a text file.
    warnings
        Whole messages for the user.
    """

    source: str
    rows: Iterable[Row]
    separator: str = ""
    text: str = ""
    warnings: tuple[str, ...] = ()

    def column_batches(self, rows: Iterable[Row], after: int, width: int) -> Iterator[delimited.Batch]:
        """The cells by column, some thousands of rows at a time.

        Parameters
        ----------
        rows
            This table's rows, from the first.
        after
            The number of the last row to pass over, such as the header's.
        width
            The number of columns.
        """
        if self.text and self.separator != " ":
            return delimited.quick_batches(self.text, self.separator, self.source, after, width)
        return delimited.batches(rows, self.source, after, width)


def read_table(path: PathLike, sheet: str | None = None) -> list[Row]:
    """The rows that are not blank, as (number, cells). Rows may differ in length.

    Parameters
    ----------
    path
        The file.
    sheet
        A workbook's sheet, by name or number. By default the likeliest.
    """
    return list(open_table(read_bytes(path), str(path), sheet).rows)


def open_table(
    content: bytes,
    source: str,
    sheet: str | None = None,
    encoding: str | None = None,
    recognise: Recogniser = lambda rows: min(len(rows), 1),
    likely_sheet: str = "",
    *,
    skip_hidden: bool = False,
) -> Table:
    """Open the table in a file's bytes.

    Parameters
    ----------
    content
        The file's bytes.
    source
        Names the file in messages.
    sheet
        A sheet's name or number. By default the sheet that `recognise` rates best.
    encoding
        The encoding of a text file. By default it is told by its mark, or guessed.
    recognise
        Rates the first rows of a sheet, or of a text as each separator divides it.
    likely_sheet
        A pattern. The first sheet whose name matches it is read.
    skip_hidden
        Leave out the rows that are hidden or filtered out. Otherwise they are read, with a warning.
    """
    if workbooks.is_workbook(content):
        sheets = workbooks.read_sheets(content, source)
        if likely_sheet:
            sheet = next((name for name, *_ in sheets if re.search(likely_sheet, name, re.IGNORECASE)), None)
        return table_in_workbook(content, sheets, source, sheet, recognise, skip_hidden=skip_hidden)
    text, guess = decode(content, source, encoding)
    separator = delimited.separator_of(text, source, recognise)
    warnings = []
    if guess:
        warnings.append(
            f"{source} is not valid UTF-8, and was read as {guess}. If names look wrong, give --encoding."
        )
    return Table(source, delimited.split(text, separator, source), separator, text, tuple(warnings))


def table_in_workbook(
    content: bytes,
    sheets: list[workbooks.Sheet],
    source: str,
    sheet: str | None,
    recognise: Recogniser,
    *,
    skip_hidden: bool = False,
    passed_over: Collection[str] = (),
    flag: str = "--sheet",
) -> Table:
    """Open one sheet of a workbook that is unpacked already.

    Parameters
    ----------
    content, source, sheet, recognise, skip_hidden
        As for `open_table`.
    sheets
        The workbook's sheets.
    passed_over
        The names of those that hold another table, and are read only if asked for.
    flag
        The option that chooses a sheet, for a message.
    """
    among = sheets if sheet is not None else [each for each in sheets if each.name not in passed_over]
    chosen, *others = fitting_sheets(among, source, None if sheet is None else str(sheet), recognise)
    place = f"{source}, sheet {quoted(chosen.name)}" if len(sheets) > 1 else source
    rows, warnings = shown_rows(content, chosen, place, skip_hidden)
    if others:
        warnings.insert(0, f"{place} was read, and not {_names(others)}. Choose with {flag}.")
    return Table(place, iter(rows), warnings=tuple(warnings))


def merit_of(sheet: workbooks.Sheet, source: str, recognise: Recogniser) -> int:
    """Return how much a sheet looks like what is wanted.

    Parameters
    ----------
    sheet
        One of a workbook's.
    source, recognise
        As for `open_table`.
    """
    return recognise(list(islice(sheet.rows(source), delimited.ROWS_SAMPLED))) if sheet.values else 0


def fitting_sheets(
    sheets: list[workbooks.Sheet], source: str, wanted: str | None, recognise: Recogniser
) -> list[workbooks.Sheet]:
    """Return the sheets that may hold a table. The first is the one to read.

    Parameters
    ----------
    sheets
        The sheets to choose from.
    source, recognise
        As for `open_table`.
    wanted
        A sheet's name or number, if the caller has said.
    """
    if wanted is not None:
        fitting = [sheet for sheet in sheets if sheet.name.strip().casefold() == wanted.strip().casefold()]
        if not fitting and wanted.isdecimal():
            fitting = [sheet for k, sheet in enumerate(sheets, 1) if str(k) == wanted]
        if not fitting:
            raise SprError(f"{source}: it has no sheet {quoted(wanted)}.\nIts sheets are {_names(sheets)}.")
    else:
        filled = [sheet for sheet in sheets if sheet.visible and sheet.values != []]
        if not filled:
            raise SprError(f"{source}: the workbook is empty.\nCheck that it was saved.")
        merits = [merit_of(sheet, source, recognise) for sheet in filled]
        # A sheet of notes may well say "Name"; three roles make a stop list.
        fitting = [sheet for sheet, merit in zip(filled, merits, strict=True) if merit >= min(max(merits), 3)]
    return fitting


def _names(sheets: list[workbooks.Sheet]) -> str:
    return ", ".join(quoted(sheet.name) for sheet in sheets)
