"""Finds the last row of a list that is written as a round trip, from the depot and back."""

import re

from spr.io.columns.sheet import Sheet
from spr.io.stops.columns import position_columns
from spr.io.vocabulary import cell_words, words_in


def returns_to_depot(sheet: Sheet) -> bool:
    """Return whether the last row is the first once more: at its position, named as a depot, with no demand.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    """
    position = [sheet.column(column) for column in position_columns(sheet)]
    if len(sheet.rows) < 3 or not position or any(cells[0] != cells[-1] for cells in position):
        return False
    if "demand" in sheet.roles and re.search(r"[1-9]", sheet.cells("demand")[-1]):
        return False
    labels = [sheet.cells(role)[-1] for role in ("name", "id") if role in sheet.roles]
    known = cell_words("depot") | cell_words("route_end")
    return any(words[0] in known for words in map(words_in, labels) if words)
