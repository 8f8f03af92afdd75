"""The words of planners' tables, as vocabulary.toml lists them."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

_PUNCTUATION = re.compile(r"[\W_]+")
_ASCII_PUNCTUATION = bytes(code for code in range(128) if not chr(code).isalnum())
_WORD = re.compile(r"[^\W\d_]+|\d+")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


@cache
def section(name: str) -> dict[str, Any]:
    """Return one table of the vocabulary, as TOML gives it.

    Parameters
    ----------
    name
        The table's name, such as "ideas".
    """
    return dict(_load()[name])


@cache
def _load() -> dict[str, Any]:
    return tomllib.loads(files("spr.io").joinpath("vocabulary.toml").read_text(encoding="utf-8"))


def unaccented(text: str) -> str:
    """Return a text in lower case, without accents.

    Parameters
    ----------
    text
        Any text.
    """
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def plain(text: str) -> str:
    """Return a text without case, accents, spaces and punctuation: the form in which words are compared.

    Parameters
    ----------
    text
        A header, a cell or a word.
    """
    if text.isascii():  # several times as fast
        return text.encode().translate(None, _ASCII_PUNCTUATION).decode().lower()
    return _PUNCTUATION.sub("", unaccented(text))


def words_in(text: str) -> list[str]:
    """Return the runs of letters and of digits in a text, each in its plain form.

    Parameters
    ----------
    text
        A header or a cell.
    """
    return _WORD.findall(unaccented(text))


def entries(listing: str) -> list[str]:
    """Return the entries of one of the vocabulary's lists.

    Parameters
    ----------
    listing
        Entries separated by commas or line breaks.
    """
    return [entry.strip() for entry in re.split(r"[,\n]", listing) if entry.strip()]


def spellings(listing: str) -> frozenset[str]:
    """Return the plain forms of a list's entries. An umlaut may also be spelt out, as in Laenge.

    Parameters
    ----------
    listing
        Entries separated by commas or line breaks.
    """
    listed = entries(listing)
    return frozenset(map(plain, [*listed, *(entry.translate(_UMLAUTS) for entry in listed)]))


@cache
def cell_words(meaning: str) -> frozenset[str]:
    """Return the plain words that have one meaning in a cell.

    Parameters
    ----------
    meaning
        A key of the vocabulary's table "cells", such as "depot".
    """
    return spellings(section("cells")[meaning])


@cache
def ideas_by_word() -> dict[str, frozenset[str]]:
    """Return each plain word of a header, with the ideas that it may stand for."""
    ideas = defaultdict(set)
    for idea, listing in section("ideas").items():
        for word in spellings(listing):
            ideas[word].add(idea)
    return {word: frozenset(meant) for word, meant in ideas.items()}


@lru_cache(maxsize=256)
def km_in(unit: str) -> float | None:
    """Return the kilometres in a unit of distance or of speed, or None for another word.

    Parameters
    ----------
    unit
        A plain word of any language, such as "mi" or "kmh".
    """
    return next((float(size) for size, words in section("lengths").items() if unit in spellings(words)), None)


def minutes_in(unit: str) -> float | None:
    """Return the minutes in a unit of time, or None for another word.

    Parameters
    ----------
    unit
        A plain word of any language, such as "h" or "minuten".
    """
    ideas = ideas_by_word().get(unit, frozenset())
    for idea, minutes in (("hours", 60.0), ("minutes", 1.0), ("seconds", 1 / 60)):
        if idea in ideas:
            return minutes
    return None
