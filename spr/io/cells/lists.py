"""Cells that list names, such as skills or vehicles."""

import re

from spr.io.vocabulary import cell_words, ideas_by_word, plain

_SEPARATOR = re.compile(r"[,;|\n]|(?<=\w)[/+&](?=\w)| [/+&] ")
_EMPTY_IN_PYTHON = ("set()", "frozenset()")


def names_in(cell: str) -> list[str]:
    """Return the names in `fridge, crane`, `fridge; crane` or `['fridge', 'crane']`.

    Parameters
    ----------
    cell
        Any cell.
    """
    if cell in _EMPTY_IN_PYTHON:
        return []
    if cell.startswith("frozenset("):
        cell = cell.removeprefix("frozenset(").removesuffix(")")
    if cell[:1] + cell[-1:] in ("[]", "()", "{}"):
        cell = cell[1:-1]
    names = (part.strip().strip("'\"") for part in _SEPARATOR.split(cell))
    return [name for name in names if name]


def says_yes(cell: str) -> bool:
    """Return whether a cell is a mark such as x, 1 or yes.

    Parameters
    ----------
    cell
        Any cell.
    """
    return plain(cell) in cell_words("yes")


def skill_in_title(title: str) -> str:
    """Return the skill that a column of yes and no is about: the "tail lift" of "Needs tail lift?".

    Parameters
    ----------
    title
        The column's title.
    """
    words = re.findall(r"[^\W_]+", title)
    about = (
        word
        for word in words
        if ideas_by_word().get(plain(word), frozenset()).isdisjoint(("ability", "locked"))
    )
    return " ".join(about).lower()
