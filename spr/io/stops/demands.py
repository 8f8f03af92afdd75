"""A column of amounts in one unit: demands, pickups or capacities."""

import math
from collections import Counter
from collections.abc import Collection

import numpy as np

from spr.io.cells.amounts import Unit, is_unit, split_unit, unit_called
from spr.io.columns.sheet import Sheet
from spr.io.text import quoted
from spr.io.vocabulary import cell_words, plain
from spr.model.errors import SprError
from spr.model.metrics import Floats


def read_amounts(
    sheet: Sheet, key: str, unit: str, *, may_be_unlimited: bool = False, signed_rows: Collection[int] = ()
) -> tuple[Floats, str]:
    """Return each row's amount, with NaN for a blank, and the word for their unit if they have one.

    Parameters
    ----------
    sheet
        A stop list or a fleet table. It takes the faults and the warnings.
    key
        The column's key in its roles.
    unit
        The unit that the column's title names outside brackets, or nothing.
    may_be_unlimited
        Whether a cell may say "no limit", as a capacity may.
    signed_rows
        The rows whose amount may be negative: the ends of shipments.
    """
    parts = list(map(split_unit, sheet.cells(key)))
    number = sheet.number_reader(amount for amount, _ in parts)
    # The unit of a 0 says nothing.
    words = Counter(word for amount, word in parts if word and amount.strip("0., "))
    headed = sheet.unit(key) if is_unit(sheet.unit(key)) else unit
    main_word = headed or next((word for word, _ in words.most_common(1)), "")
    main = unit_called(main_word)

    def read(cell: str) -> float:
        if may_be_unlimited and (plain(cell) in cell_words("unlimited") or cell == "\N{INFINITY}"):
            return math.inf
        amount, word = split_unit(cell)
        value = number(amount)
        if not word or not value:
            return value
        return value * _size(unit_called(word), main, cell, main_word)

    amounts = sheet.values(key, read)
    if not headed and len({unit_called(word) for word in words}) > 1:
        sheet.warnings.append(
            f"{sheet.source}: {quoted(sheet.title(key))} has several units, and is counted in {main_word}. "
            f"Give --capacity in {main_word} too."
        )
    hint = "; put what is picked up in a column headed pickup" if key.startswith("demand") else ""
    for stop in np.flatnonzero(amounts < 0).tolist():
        if stop not in signed_rows:
            sheet.fault(stop, f"{sheet.title(key)} {amounts[stop]:g} is negative{hint}")
    return amounts, main_word


def _size(unit: Unit, main: Unit, cell: str, main_word: str) -> float:
    if unit.kind != main.kind:
        raise SprError(f"{quoted(cell)} is not in {main_word}, as the rest of its column is; use one unit")
    return unit.size / main.size
