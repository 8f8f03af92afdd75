"""Rows of CSV and TSV text, whatever their separator."""

import csv
import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, repeat

from spr.io import limits
from spr.io.rows import Row
from spr.io.text import blocks
from spr.model.errors import SprError

Batch = tuple[Sequence[int], list[list[str]]]

ROWS_SAMPLED = 50
_CHARACTERS_SAMPLED = 200_000
# On a tie the earlier wins: commas are also decimal marks, and tabs are seldom anything else.
_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_LONGEST_LINE = 64 * limits.MOST_COLUMNS


def separator_of(text: str, source: str, recognise: Callable[[list[Row]], int]) -> str:
    """The separator of a table: the one that it declares, or else the one that divides it best.

    Parameters
    ----------
    text
        The whole table.
    source
        Names the file in messages.
    recognise
        Rates the first rows as a separator divides them.
    """
    if declared := _DECLARED.match(text):
        return declared[1] if declared[1] != '"' else ","
    head = text[:_CHARACTERS_SAMPLED]

    samples: dict[str, list[Row]] = {separator: [] for separator in _SEPARATORS + " "}
    for separator, sample in samples.items():
        with suppress(SprError):
            sample.extend(islice(split(head, separator, source), ROWS_SAMPLED))

    def merit(separator: str) -> tuple[int, int]:
        widths = Counter(len(row.cells) for row in samples[separator] if len(row.cells) > 1)
        return recognise(samples[separator]), widths.total() + max(widths.values(), default=0)

    best = max(_SEPARATORS, key=merit)
    # Names hold spaces too, so spaces separate only bare numbers, or columns that nothing else does.
    bare_numbers = not re.search(r'[\t;|"a-df-z]|, | ,', head, re.IGNORECASE)
    only_way = not merit(best)[1] and all(len(row.cells) > 2 for row in samples[" "])
    return " " if (bare_numbers or only_way) and merit(" ")[1] and merit(" ") >= merit(best) else best


def split(text: str, separator: str, source: str, first: int = 1) -> Iterator[Row]:
    """The rows that are not blank, with their cells trimmed.

    Parameters
    ----------
    text
        The table, or a part of it.
    separator
        The character between cells. A space stands for any run of blanks.
    source
        Names the file in messages.
    first
        The number of the first row.
    """
    lines = (line for block in blocks(text) for line in block.removesuffix("\n").split("\n"))
    if declared := _DECLARED.match(text):
        next(lines)
    for number, line in enumerate(lines, first + bool(declared)):
        if len(line) > _LONGEST_LINE:
            raise SprError(
                f"{source}, row {number}: it is too long for a table.\nCheck the file's line ends."
            )
        if '"' in line:
            cells = _unquoted(line, lines, separator, f"{source}, row {number}")
        else:
            cells = line.split(None if separator == " " else separator)
        cells = list(map(str.strip, cells))
        if any(cells):
            yield Row(number, cells)


def quick_batches(text: str, separator: str, source: str, after: int, width: int) -> Iterator[Batch]:
    """`batches` of a whole text, several times as fast. Its cells may be left untrimmed.

    Parameters
    ----------
    text
        The whole table.
    separator
        The character between cells. A space stands for any run of blanks.
    source
        Names the file in messages.
    after
        The number of the last row to pass over, such as the header's.
    width
        The number of columns.
    """
    first = 1
    for block in blocks(text):
        lines = block.removesuffix("\n").split("\n")
        numbers = range(first, first + len(lines))
        if '"' in block:
            cells = _one_line_records(lines, separator, width)
            if cells is None:  # a cell may run on into the next block
                yield from batches(split(text, separator, source), source, max(after, first - 1), width)
                return
        elif set(map(str.count, lines, repeat(separator))) == {width - 1}:
            cells = separator.join(lines).split(separator)
        else:
            cells = None
        if cells and first > after:
            yield numbers, [cells[k::width] for k in range(width)]
        else:
            yield from batches(split(block, separator, source, first), source, after, width)
        first = numbers.stop


def _one_line_records(lines: list[str], separator: str, width: int) -> list[str] | None:
    """All cells in a row; none if the lines differ in width; None unless each line is one record."""
    cells: list[str] = []
    widths = []
    with suppress(csv.Error):
        for record in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            cells += record
            widths.append(len(record))
    if len(widths) < len(lines):
        return None
    return cells if set(widths) == {width} else []


def batches(rows: Iterable[Row], source: str, after: int, width: int) -> Iterator[Batch]:
    """The rows below row `after`, some thousands at a time, as their numbers and `width` columns.

    Parameters
    ----------
    rows
        The table's rows.
    source
        Names the file in messages.
    after
        The number of the last row to pass over, such as the header's.
    width
        The number of columns.
    """
    below = (row for row in rows if row.number > after)
    while batch := list(islice(below, 10_000)):
        for row in batch:
            if len(row.cells) < width or any(row.cells[width:]):
                raise SprError(
                    f"{source}, row {row.number}: it has {len(row.cells)} cells, not {width}.\n"
                    "Check that the file is whole, and quote any cell that holds the separator."
                )
        yield (
            array("i", (row.number for row in batch)),
            [[row.cells[k] for row in batch] for k in range(width)],
        )


def _unquoted(line: str, following: Iterator[str], separator: str, place: str) -> list[str]:
    record = [line + "\n"]

    def feed() -> Iterator[str]:
        yield record[0]
        for more in following:
            record.append(more + "\n")
            yield record[-1]

    try:
        cells = next(csv.reader(feed(), delimiter=separator, skipinitialspace=True))
        if len(record) > 1:
            # A stray quote would otherwise swallow the rows after it in silence.
            next(csv.reader(record, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise SprError(
            f'{place}: a cell opens with a quote (") that is not closed.\nClose the quote, or remove it.'
        ) from None
    # ="007" is how exports keep Excel from dropping leading zeros.
    return [kept[1] if (kept := re.fullmatch(r'="(\w*)"', cell)) else cell for cell in cells]
