"""Numbers as people type them: 1234.5, 1234,5, 1,234.5, 1.234,5 and 1 234,5."""

import re
from collections.abc import Iterable

from spr.io.rows import Numeral
from spr.io.text import quoted
from spr.model.errors import SprError

BLANKS = frozenset({"", "-", "na", "n/a", "nan", "null", "none"})  # as programs write an empty cell
MARKS = {"point": ".", "comma": ","}

_TO_ASCII = {0x2212: "-"} | {code + 0xFEE0: chr(code) for code in b"0123456789.,+-"}  # minus; full-width
_OTHER = {".": ",", ",": "."}
_PLAIN = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,\s'\u2019])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
# In cells joined by line feeds, what only a decimal mark can be: it is not followed by three digits,
# or it follows four digits, a lone 0, or a group of thousands.
_DECIMALS = r"(?m)\{mark}(?:(?:\d\d?|\d{{4,}})$|(?<=\d{{4}}.)|(?<=\D0.)|(?<=[{other}' \xa0\u202f]\d{{3}}.))"
_PROOF = {
    mark: (
        re.compile(_DECIMALS.format(mark=mark, other=other)),
        re.compile(rf"\{other}\d{{3}}\{other}\d{{3}}"),
    )
    for mark, other in _OTHER.items()
}


def parse_number(cell: str, mark: str | None) -> float:
    """Read a number, with or without marks between its thousands.

    Parameters
    ----------
    cell
        A cell that is not blank.
    mark
        The decimal mark, if it is known. It is needed only for the likes of 1,234.
    """
    if isinstance(cell, Numeral):
        return float(cell)
    text = cell.translate(_TO_ASCII).removeprefix("'")
    if either := _EITHER.fullmatch(text):
        if mark is None:
            large, small = text.replace(either[1], ""), float(text.replace(",", "."))
            raise SprError(
                f"{quoted(cell)} could be {large} or {small:g}; give --decimal point or --decimal comma"
            )
        text = text.replace(_OTHER[mark], "")
    elif grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    elif not _PLAIN.fullmatch(text):
        raise SprError(f"{quoted(cell)} is not a number")
    return float(text.replace(",", "."))


def joined(cells: Iterable[str]) -> str:
    """Return cells as one text. An exponent keeps a stored number from looking like a typed one.

    Parameters
    ----------
    cells
        The cells of a column.
    """
    return "\n".join(
        cell + "e0" if type(cell) is Numeral and "." in cell and "e" not in cell else cell for cell in cells
    )


def proven_marks(texts: Iterable[str]) -> set[str]:
    """Return the marks that some cell uses as only a decimal mark can be used.

    Parameters
    ----------
    texts
        Columns, as `joined` gives them.
    """
    found: set[str] = set()
    for text in texts:
        for mark, (decimals, groups) in _PROOF.items():
            if mark not in found and (
                (mark in text and decimals.search("\n" + text))
                or (_OTHER[mark] in text and groups.search(text))
            ):
                found.add(mark)
    return found


def decimal_mark(texts: list[str], stated: str | None, commas_likely: bool) -> str | None:
    """Return the decimal mark of a column, or None where it can't be told.

    Parameters
    ----------
    texts
        The column, as `joined` gives it, in one piece or several.
    stated
        "point" or "comma", if the caller has said.
    commas_likely
        Whether the rest of the file suggests decimal commas.
    """
    if stated:
        return MARKS[stated]
    commas = any("," in text for text in texts)
    if not commas and not commas_likely:
        return "."
    proven = proven_marks(texts)
    return proven.pop() if len(proven) == 1 else None
