"""The syntax of a VRPLIB file: keys with a value, and sections of numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from spr.io.text import blocks, quoted
from spr.model import validation
from spr.model.errors import SprError
from spr.model.metrics import Floats

_KEYWORD = re.compile(r"\n[^\S\n]*(?!inf\b|infinity\b|nan\b)([a-z]\w*)[^\S\n]*[:=]?", re.IGNORECASE)
_SIGN = re.compile(
    r"(?im)^[^\S\n]*(dimension[^\S\n]*[:= \t][^\S\n]*\S+[^\S\n]*$|\w+_section[^\S\n]*:?[^\S\n]*$)"
)
_MOST_ENTRIES = 1000


@dataclass(frozen=True)
class Entry:
    """A key with its value, or a section with its rows.

    Parameters
    ----------
    key
        In capitals.
    body
        All the text up to the next key.
    source, line
        The file, and the line of the key.
    """

    key: str
    body: str
    source: str
    line: int

    @property
    def place(self) -> str:
        """The file and the line, for a message."""
        return f"{self.source}, line {self.line}"

    @property
    def value(self) -> str:
        """The body without spaces and quotes around it."""
        return self.body.strip().strip('"').strip()

    def amount(self) -> float:
        """The value as a number, 0 or more."""
        amount = to_number(self.value, self.place)
        if not amount >= 0:
            raise SprError(f"{self.place}: {self.key} is {amount:g}.\nGive 0 or more.")
        return amount

    def count(self, least: int) -> int:
        """The value as a whole number.

        Parameters
        ----------
        least
            The least that is allowed.
        """
        amount = to_number(self.value, self.place)
        return validation.count(
            int(amount) if amount.is_integer() else amount, f"{self.place}: {self.key}", least
        )

    def rows(self) -> Iterator[tuple[str, list[str]]]:
        """The place and the words of each line."""
        lines = (line for block in blocks(self.body) for line in block.removesuffix("\n").split("\n"))
        for number, line in enumerate(lines, self.line):
            if words := line.split():
                yield f"{self.source}, line {number}", words

    def numbers(self) -> Floats:
        """All the numbers of a section, wherever its lines are wrapped."""
        try:
            parts = [
                np.array(block.split(), dtype=float) for block in blocks(self.body.replace("\n", " "), " ")
            ]
        except ValueError:
            parts = [np.array([to_number(word, place) for word in words]) for place, words in self.rows()]
        return np.concatenate([np.empty(0), *parts])


def is_vrplib(head: str) -> bool:
    """Return whether a text is in VRPLIB's format.

    Parameters
    ----------
    head
        The start of the text.
    """
    return _SIGN.search(head) is not None


def read_entries(text: str, source: str) -> dict[str, Entry]:
    """Return a file's entries by their keys.

    Parameters
    ----------
    text
        The whole file.
    source
        Its path, for messages.
    """
    text = re.sub(r"\n[^\S\n]*#.*", "\n", "\n" + text)
    marks = [mark for mark, _ in zip(_KEYWORD.finditer(text), range(_MOST_ENTRIES), strict=False)]
    entries: dict[str, Entry] = {}
    line = counted = 0
    for mark, following in pairwise([*marks, None]):
        assert mark is not None
        line += text.count("\n", counted, mark.end())
        counted = mark.end()
        entry = Entry(mark[1].upper(), text[counted : following.start() if following else None], source, line)
        earlier = entries.setdefault(entry.key, entry)
        if entry.key not in ("COMMENT", "EOF") and earlier.value != entry.value:
            raise SprError(f"{entry.place}: {entry.key} was given on line {earlier.line} too.\nKeep one.")
    return entries


def first_word(entries: dict[str, Entry], key: str) -> str:
    """Return the first word of a key's value in capitals, or nothing if the file lacks the key.

    Parameters
    ----------
    entries
        The file's keys and sections.
    key
        Such as "TYPE".
    """
    return "".join(entries[key].value.upper().split()[:1]) if key in entries else ""


def to_number(word: str, place: str) -> float:
    """Read a number.

    Parameters
    ----------
    word
        Its text.
    place
        The file and the line, for a message.
    """
    try:
        return float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        raise SprError(f"{place}: {quoted(word)} is not a number.\nWrite it like 1234.5.") from None
