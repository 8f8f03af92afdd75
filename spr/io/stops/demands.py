"""A stop list's demands."""

from collections import Counter

import numpy as np

from spr.io.cells.amounts import Unit, is_unit, split_unit, unit_called
from spr.io.columns.sheet import Sheet
from spr.io.text import quoted
from spr.model.errors import SprError
from spr.model.metrics import Floats


def read_demands(sheet: Sheet) -> Floats | None:
    """Return each row's demand, with NaN for a blank; or None if no column has the role.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    """
    if "demand" not in sheet.roles:
        return None
    parts = list(map(split_unit, sheet.cells("demand")))
    number = sheet.number_reader(amount for amount, _ in parts)
    # The unit of a 0 says nothing.
    words = Counter(word for amount, word in parts if word and amount.strip("0., "))
    headed = sheet.unit("demand") if is_unit(sheet.unit("demand")) else ""
    main_word = headed or next((word for word, _ in words.most_common(1)), "")
    main = unit_called(main_word)

    def read(cell: str) -> float:
        amount, word = split_unit(cell)
        value = number(amount)
        if not word or not value:
            return value
        return value * _size(unit_called(word), main, cell, main_word)

    demands = sheet.values("demand", read)
    if not headed and len({unit_called(word) for word in words}) > 1:
        sheet.warnings.append(
            f"{sheet.source}: {quoted(sheet.title('demand'))} has several units, and is counted in {main_word}. "
            f"Give --capacity in {main_word} too."
        )
    for stop in np.flatnonzero(demands < 0).tolist():
        sheet.fault(
            stop, f"{sheet.title('demand')} {demands[stop]:g} is negative, and pickups are not supported"
        )
    return demands


def _size(unit: Unit, main: Unit, cell: str, main_word: str) -> float:
    if unit.kind != main.kind:
        raise SprError(f"{quoted(cell)} is not in {main_word}, as the rest of its column is; use one unit")
    return unit.size / main.size
