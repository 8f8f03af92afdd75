"""Finds the rows of a stop list that are totals or subtotals, and no stops."""

import math
import re
from contextlib import suppress

from spr.io.cells.amounts import split_unit
from spr.io.columns.sheet import Sheet
from spr.io.numerals import parse_number
from spr.io.stops.columns import POSITION_ROLES
from spr.io.vocabulary import cell_words, plain, words_in
from spr.model.errors import SprError

_MOST_CHECKED = 1000  # rows whose sums are tried; a list with more rows without a position is refused anyway


def find_totals(sheet: Sheet) -> list[int]:
    """Return the places of the totals among the rows.

    A total has no position. It is called one, or else it adds up the rows above it.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    """
    position = [sheet.roles[role] for group in POSITION_ROLES for role in group if role in sheet.roles]
    totals: list[int] = []
    checked = 0
    for stop, row in enumerate(sheet.rows):
        cells = row.cells
        if any(column < len(cells) and re.search(r"\d", cells[column]) for column in position):
            continue
        labels = [cell for cell in cells if re.search(r"[^\W\d_]", split_unit(cell)[0])]
        says_total = any(not cell_words("total").isdisjoint(words_in(label)) for label in labels[:2])
        if labels and plain(labels[0]) in cell_words("total"):
            # Without positions, a customer called Total is told from a sum by its place or its amount.
            is_total = bool(position) or stop == len(sheet.rows) - 1 or _adds_up(sheet, stop, totals)
        elif checked < _MOST_CHECKED and (says_total or (not labels and _is_nameless(sheet, stop, position))):
            checked += 1
            is_total = _adds_up(sheet, stop, totals)
        else:
            is_total = False
        if is_total:
            totals.append(stop)
    return totals


def _is_nameless(sheet: Sheet, stop: int, position: list[int]) -> bool:
    cells = sheet.rows[stop].cells
    keys = [sheet.roles[role] for role in ("name", "id") if role in sheet.roles]
    return bool(keys or position) and not any(column < len(cells) and cells[column] for column in keys)


def _adds_up(sheet: Sheet, stop: int, totals: list[int]) -> bool:
    """Whether some cell of a row is the sum of its column since the last total, or since the top."""
    if any(cell.upper().startswith(("=SUM", "=SUBTOTAL")) for cell in sheet.rows[stop].cells):
        return True  # a formula with no saved value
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
                        return True
    return False
