"""Finds a table's header, which may stand below titles and take two rows."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest

from spr.io.columns.choices import Choices, columns_called, read_choices
from spr.io.columns.schema import Fit, Schema
from spr.io.columns.titles import UNIT_IDEAS, read_title
from spr.io.rows import Row
from spr.io.tables import Recogniser
from spr.io.text import quoted
from spr.io.vocabulary import plain

_MOST_TITLES = 500
_NUMBER = re.compile(r"[-+]?\d[\d.,:]*")
# Words that are no title by themselves, but complete the title above them.
_COMPLEMENTS = UNIT_IDEAS | {"from", "to", "earliest", "latest", "least", "most", "time", "link", "goods"}
_SUBTITLES = _COMPLEMENTS | {"lat", "lon", "x", "y", "breadth", "length", "quantity", "duration"}
_SUBTITLES |= {"address", "detail"}
_COMMON_CELLS = ("moments", "windows", "lengths", "amounts")
_TIME_FORMATS = ("hhmm", "hhmmss", "mmss")


@dataclass(frozen=True)
class Header:
    """A table's header.

    Parameters
    ----------
    rows
        The one or two rows that it takes.
    titles
        Each column's title, made of both rows if there are two.
    """

    rows: tuple[Row, ...]
    titles: list[str]


def likeness(row: Row, schema: Schema, choices: Choices) -> int:
    """Return how many roles a row's cells name.

    Parameters
    ----------
    row
        A row that may be the header.
    schema
        The kind of table.
    choices
        The titles that the caller has named.
    """
    cells = [cell for cell in row.cells[:_MOST_TITLES] if cell]
    words = [cell for cell in cells if not _NUMBER.fullmatch(cell)]
    # A row with numbers is likely a stop's own, which may well say "customer" or "open until noon".
    least = Fit.EXACT
    if len(words) == len(cells):
        least = Fit.LOOSE
    elif 4 * len(words) >= 3 * len(cells):
        least = Fit.PLAIN
    named = {role for role, title in choices.roles.items() if columns_called(title, cells)}
    for word in words:
        best, fit = _best_role(word, schema)
        # "Depot" and "Stop 1" are stops, and any table may have a "From" or a "Time".
        is_doubtful = word[-1].isdigit() or schema.roles[best].cells in _COMMON_CELLS
        if best != "type" and fit >= (max(least, Fit.PLAIN) if is_doubtful else least):
            named.add(best)
    return len(named)


def recogniser_of(schema: Schema, columns: Mapping[str, str | Sequence[str]] | None) -> Recogniser:
    """Return a function that says how much the first rows of a table look like one kind of table.

    Parameters
    ----------
    schema
        That kind.
    columns
        The caller's word on its columns.
    """
    choices = read_choices(columns, schema)
    return lambda rows: max((likeness(row, schema, choices) for row in rows), default=0)


@lru_cache(maxsize=4096)
def _best_role(cell: str, schema: Schema) -> tuple[str, Fit]:
    title = read_title(cell)
    fits = {name: role.fit(title) if title.ideas else Fit.NONE for name, role in schema.roles.items()}
    best = max(fits, key=fits.__getitem__)
    return best, fits[best]


def find_header(top: list[Row], schema: Schema, choices: Choices) -> Header:
    """Return the likeliest header. Where no row names a role, it is the first with several cells.

    Parameters
    ----------
    top
        The table's first rows; at least one.
    schema
        The kind of table.
    choices
        The titles that the caller has named.
    """
    merits = [likeness(row, schema, choices) for row in top]
    best = merits.index(max(merits))
    if not merits[best]:
        best = next((k for k, row in enumerate(top) if sum(map(bool, row.cells)) > 1), 0)
    # Among unknown titles, a stop's "open" and "x" may name more roles than the header does.
    if any(map(_NUMBER.match, top[best].cells)):
        width = sum(map(bool, top[best].cells))
        best = next((k for k in range(best) if merits[k] and _is_all_words(top[k], width)), best)
    row = top[best]
    if best + 1 < len(top):
        # A row of units may have a dash under each column that has none.
        below = ["" if cell == "-" else cell for cell in top[best + 1].cells]
        if _is_second_row(Row(top[best + 1].number, below), row):
            return Header((row, top[best + 1]), _joined(row.cells, below))
    if best and top[best - 1].number == row.number - 1:
        above = _headings(top[best - 1].cells, row.cells)
        if any(above):
            return Header((top[best - 1], row), list(map(_both, above, [*row.cells, *[""] * len(above)])))
    return Header((row,), row.cells)


def _is_all_words(row: Row, width: int) -> bool:
    return sum(map(bool, row.cells)) >= width and not any(map(_NUMBER.match, row.cells))


def _is_complement(cell: str, ideas: frozenset[str] = _COMPLEMENTS) -> bool:
    title = read_title(cell.strip("()[]"))
    return plain(cell) in _TIME_FORMATS or cell == "°" or (bool(title.words) and title.has_only(ideas))


def _is_second_row(row: Row, first: Row) -> bool:
    """Whether a row holds units and the likes of from and to, and so is no stop."""
    # A cell that is merged over both rows shows in both.
    own = [
        cell for cell, above in zip_longest(row.cells, first.cells, fillvalue="") if cell and cell != above
    ]
    if not own or any(_NUMBER.match(cell) for cell in own):
        return False
    complements = sum(_is_complement(cell, _SUBTITLES) for cell in own)
    # In a list of names alone, a stop may be called Start or A.
    has_gap = len(own) < sum(map(bool, first.cells)) and row.cells[0] not in own
    return 2 * complements >= len(own) and (has_gap or complements > 2)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    titles, heading = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        titles.append(_both(above or (heading if below else ""), below))
        # A heading reaches to the right for as long as there are titles under it.
        heading = (above or heading) if below else ""
    return titles


def _headings(upper: list[str], lower: list[str]) -> list[str]:
    """For each column, the cell of the row above that its title needs, if any."""
    filled = [cell for cell in upper if cell]
    is_page_title = len(set(filled)) == 1 and bool(upper[0]) and not _is_complement(lower[0])
    if is_page_title or any(_NUMBER.fullmatch(cell) or cell.endswith(":") for cell in filled):
        return []
    repeats = Counter(lower)
    headings, heading = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        needed = not below or repeats[below] > 1 or _is_complement(below)
        heading = (above or (heading if below else "")) if needed else ""
        headings.append(heading if any(read_title(heading).words) or repeats[below] > 1 else "")
    return headings


def _both(above: str, below: str) -> str:
    if not above or not below or above == below:
        return above or below
    unit = below.strip("()[]")
    is_unit = plain(unit) in _TIME_FORMATS or _is_complement(unit, UNIT_IDEAS)
    # Under "Time window", "min" stands beside "max".
    if is_unit and not (unit.lower() == "min" and "window" in read_title(above).ideas):
        return f"{above} ({unit})"
    return f"{above} {below}"


def listed(titles: Sequence[str]) -> str:
    """Return the first titles, for a message.

    Parameters
    ----------
    titles
        The cells of a header.
    """
    return ", ".join([quoted(title) for title in titles if title][:30])
