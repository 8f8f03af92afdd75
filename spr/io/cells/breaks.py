"""Breaks as people type them: 30min@11:30-13:30, 30 min at 12:00, 12:00-12:30, 11:30-13:30 (30 min)."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from spr.io.cells.moments import is_bare, parse_length, parse_moment, tidied
from spr.io.cells.windows import Window, parse_windows
from spr.io.text import quoted
from spr.io.vocabulary import cell_words, ideas_by_word, plain, words_in
from spr.model.errors import SprError

EXAMPLE = "30min@11:30-13:30"
_LONGEST_CELL = 200
_BETWEEN_ENTRIES = re.compile(r"[;|+&]")
_BETWEEN_PARTS = re.compile(r", | and |,(?!\d\d?\b(?![-:.@]))")
_DECIMAL_HOURS = re.compile(r"(?<![-\d:.@])(\d),(?=\d\d? ?(?:h|std))")
_NAME = re.compile(r"[a-z][a-z ]*?:? (?=\d)")  # "Lunch: 30 min"
_GAP = re.compile(r"[ ,:]* [(\[]?|[(\[]")


class WrittenBreak(NamedTuple):
    """A break as written.

    Parameters
    ----------
    length
        Its text, or nothing if only times are given.
    windows
        Its times. A single time is a window with that start and that end.
    """

    length: str
    windows: list[Window]


def parse_breaks(cell: str) -> list[WrittenBreak]:
    """Return the breaks in a cell, or in the value of an option.

    Parameters
    ----------
    cell
        A text that is not blank. After a break with a length, a comma adds further windows to it.
    """
    text = _DECIMAL_HOURS.sub(r"\1.", tidied(cell.replace("\n", ";")))
    if is_relative(words_in(text)):
        raise SprError(
            f"{quoted(cell)} has no fixed times, and spr plans a break only between two; write it like {EXAMPLE}"
        )
    entries = _BETWEEN_ENTRIES.split(text) if len(cell) <= _LONGEST_CELL else []
    found = [_listed(entry) for entry in entries if entry.strip()]
    if not found or not all(found):
        raise SprError(
            f"{quoted(cell)} is not a break; write its length and when it may start, as in {EXAMPLE}"
        )
    breaks = [each for listed in found for each in listed]
    if any(one.length and not other.length for one, other in pairwise(breaks)):
        raise SprError(
            f"{quoted(cell)} could be two breaks, or one with two windows; give each break its length, "
            "or join the windows with a comma"
        )
    return breaks


def is_relative(words: Iterable[str]) -> bool:
    """Return whether some word may count hours of work, as in "after 4h", which must not be taken for 4:00.

    Parameters
    ----------
    words
        In their plain form.
    """
    return not cell_words("relative").isdisjoint(words)


def _listed(text: str) -> list[WrittenBreak]:
    """The breaks between two semicolons, or none if some part is not understood."""
    breaks: list[WrittenBreak] = []
    waiting = ""  # a part that means something only with the next: "30 min, 12-13", "between 11 and 13"
    for part in filter(None, map(str.strip, _BETWEEN_PARTS.split(text))):
        joined = [f"{waiting} {part}", f"{waiting} and {part}"] if waiting else [part]
        found = next(filter(None, map(_one, joined)), None)
        waiting = "" if found else joined[0]
        if found and breaks and breaks[-1].length and not found.length:
            breaks[-1].windows.extend(found.windows)
        elif found:
            breaks.append(found)
    if breaks and not breaks[-1].length and _has_unit(waiting) and _is_length(waiting):  # "12-13, 30 min"
        return [*breaks[:-1], breaks[-1]._replace(length=waiting)]
    return [] if waiting else breaks


def _one(text: str) -> WrittenBreak | None:
    name = _NAME.match(text)
    if name and any(ideas_by_word().get(word, set()) & {"pause", "rest"} for word in words_in(name[0])):
        text = text[name.end() :]
    for length, times in _readings(text):
        with suppress(SprError):
            if not length or _is_length(length):
                return WrittenBreak(length, _times(times, may_be_single=bool(length) or ":" in times))
    return None


def _readings(text: str) -> Iterator[tuple[str, str]]:
    """The ways to cut a text into a length and times, the likeliest first."""
    if "@" in text:
        length, _, times = text.partition("@")
        yield length.strip(), times.strip()
        return
    yield "", text
    cuts = [(text[: gap.start()], text[gap.end() :].rstrip(")]")) for gap in _GAP.finditer(text)]
    # Without the @, only a unit tells the length from the times.
    yield from ((left, right) for left, right in reversed(cuts) if _has_unit(left))
    yield from ((right, left.removesuffix(" for")) for left, right in cuts if _has_unit(right))


def _is_length(text: str) -> bool:
    with suppress(SprError):
        return is_bare(text) or parse_length(text) >= 0
    return False


def _has_unit(text: str) -> bool:
    return re.search(r"\d ?[a-z'\u2019]", text) is not None


def _times(text: str, *, may_be_single: bool) -> list[Window]:
    word, _, rest = text.partition(" ")
    if plain(word) in cell_words("at"):
        text = rest
    with suppress(SprError):
        if text and may_be_single and (moment := parse_moment(text)):
            return [Window(moment, moment)]
    windows = parse_windows(text) if text else []
    if not windows or not all(start and end for start, end in windows):
        raise SprError("it lacks a start or an end")
    return windows
