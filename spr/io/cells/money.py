"""Amounts with a currency, a rate or a percentage."""

import re

from spr.io.cells.moments import is_bare
from spr.io.vocabulary import words_in

_AMOUNT = re.compile(
    r"(?:[€$£]|[A-Z]{3})? ?([-+]?[.,]?\d[\d.,' \xa0\u202f]{0,30}?)(?:,-)?\s*([^\d.,]{0,30})\.?"
)


def split_amount(cell: str) -> tuple[str, list[str]]:
    """Return the number of "€ 0.30/km" or "50 %", and the words after it. Any other cell comes back whole.

    Parameters
    ----------
    cell
        Any cell.
    """
    match = None if is_bare(cell) else _AMOUNT.fullmatch(cell)
    if match is None:
        return cell, []
    return match[1], ["%"] if match[2].strip() == "%" else words_in(match[2])
