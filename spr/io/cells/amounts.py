"""Amounts with a unit, such as 12 kg."""

import re
from functools import cache
from typing import NamedTuple

from spr.io.vocabulary import ideas_by_word, plain, section, spellings

_WITH_UNIT = re.compile(r"([-+]?[.,]?\d[\d.,' \xa0\u202f]{0,30}?)\s*([^\W\d_]{1,20}[23]?(?:\(s\))?)\.?")


class Unit(NamedTuple):
    """A unit of demand.

    Parameters
    ----------
    kind
        What it measures. Units of one kind convert into each other.
    size
        Its size among the units of its kind.
    """

    kind: str
    size: float = 1.0


def split_unit(cell: str) -> tuple[str, str]:
    """Return a cell's number and the word after it. Any other cell comes back whole, with no word.

    Parameters
    ----------
    cell
        Any cell.
    """
    match = _WITH_UNIT.fullmatch(cell)
    return (match[1], match[2]) if match else (cell, "")


def unit_called(word: str) -> Unit:
    """Return the unit that a word names. Each thing that is counted, such as pallets, is a kind of its own.

    Parameters
    ----------
    word
        The word after a number, or the unit in a header.
    """
    word = plain(word)
    return _measures().get(word) or Unit(re.sub(r"(?<=..)(?:e?s|e?n|[aeio])$", "", word))


def is_unit(word: str) -> bool:
    """Return whether a word is a known unit of demand.

    Parameters
    ----------
    word
        The word after a number.
    """
    word = plain(word)
    ideas = ideas_by_word().get(word, frozenset())
    return word in _measures() or not ideas.isdisjoint(("goods", "mass", "volume"))


@cache
def _measures() -> dict[str, Unit]:
    return {
        word: Unit(kind, float(size))
        for kind, sizes in section("measures").items()
        for size, words in sizes.items()
        for word in spellings(words)
    }
