"""Finds the rows of a stop list that are totals or subtotals, and no stops."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress

from spr.io.cells.amounts import split_unit
from spr.io.columns.sheet import Sheet
from spr.io.numerals import parse_number
from spr.io.stops.columns import position_columns
from spr.io.vocabulary import cell_words, plain, words_in
from spr.model.errors import SprError

_DIGIT = re.compile(r"\d")
_MOST_CHECKED = 1000  # rows whose sums are tried; a list with more rows without a position is refused anyway


def find_totals(sheet: Sheet) -> list[int]:
    """Return the places of the totals among the rows.

    A total is called one, or else it adds up the rows above it. It has no position, or one of zeros or sums.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    """
    position = position_columns(sheet)
    totals: list[int] = []
    checked = 0
    for stop, row in enumerate(sheet.rows):
        cells = row.cells
        if any(column < len(cells) and _DIGIT.search(cells[column]) for column in position):
            if checked < _MOST_CHECKED and _is_called_total(sheet, stop):
                checked += 1
                if _has_summed_position(sheet, stop, totals, position):
                    totals.append(stop)
            continue
        labels = [cell for cell in cells if re.search(r"[^\W\d_]", split_unit(cell)[0])]
        says_total = any(not cell_words("total").isdisjoint(words_in(label)) for label in labels[:2])
        if labels and plain(labels[0]) in cell_words("total"):
            # Without positions, a customer called Total is told from a sum by its place or its amount.
            is_total = bool(position) or stop == len(sheet.rows) - 1 or _adds_up(sheet, stop, totals)
        elif position and labels and _is_footer(cells, labels[0]):
            is_total = True
        elif checked < _MOST_CHECKED and (says_total or (not labels and _is_nameless(sheet, stop, position))):
            checked += 1
            is_total = _adds_up(sheet, stop, totals)
        else:
            is_total = False
        if is_total:
            totals.append(stop)
    return totals


def _is_called_total(sheet: Sheet, stop: int) -> bool:
    first = next(filter(None, sheet.rows[stop].cells))
    return plain(first) in cell_words("total")


def _has_summed_position(sheet: Sheet, stop: int, totals: list[int], position: list[int]) -> bool:
    """A formula that is dragged along the row adds up the coordinates too. A customer may be called Total."""
    cells = sheet.rows[stop].cells
    if not any(re.search(r"[1-9]", cells[column]) for column in position if column < len(cells)):
        return _adds_up(sheet, stop, totals)
    return stop > 1 and set(position) <= set(_summed_columns(sheet, stop, totals))


def _is_footer(cells: list[str], label: str) -> bool:
    """A report may end in "Average", "Page 1 of 2" or "Printed 4/3/31"."""
    words = words_in(label)
    if plain(label) in cell_words("average"):
        return True
    is_alone = sum(map(bool, cells)) == 1
    return is_alone and not cell_words("footer").isdisjoint(words[:1]) and any(map(str.isdecimal, words[1:3]))


def _is_nameless(sheet: Sheet, stop: int, position: list[int]) -> bool:
    cells = sheet.rows[stop].cells
    keys = [sheet.roles[role] for role in ("name", "id") if role in sheet.roles]
    return bool(keys or position) and not any(column < len(cells) and cells[column] for column in keys)


def _adds_up(sheet: Sheet, stop: int, totals: list[int]) -> bool:
    """Whether some cell of a row is the sum of its column since the last total, or since the top."""
    if any(cell.upper().startswith(("=SUM", "=SUBTOTAL")) for cell in sheet.rows[stop].cells):
        return True  # a formula with no saved value
    return next(_summed_columns(sheet, stop, totals), None) is not None


def _summed_columns(sheet: Sheet, stop: int, totals: list[int]) -> Iterator[int]:
    earlier = set(totals)
    for start in dict.fromkeys((totals[-1] + 1 if totals else 0, 0)):
        rows = [sheet.rows[k].cells for k in range(start, stop) if k not in earlier]
        for column, cell in enumerate(sheet.rows[stop].cells):
            for mark in ".," if rows and cell else "":
                with suppress(SprError):
                    total = parse_number(split_unit(cell)[0], mark)
                    above = [cells[column] for cells in rows if column < len(cells) and cells[column]]
                    parts = [parse_number(split_unit(part)[0], mark) for part in above]
                    if total and math.isclose(sum(parts), total, rel_tol=1e-3):
                        yield column
