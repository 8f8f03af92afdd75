"""Time windows in one cell: 8:00-12:00, 8-12, 1-5pm, before 12:00, anytime."""

import re
from contextlib import suppress
from typing import NamedTuple

from spr.io.cells.moments import DAY, NOON, Moment, clock_without_colon, parse_moment, tidied
from spr.io.text import quoted
from spr.io.vocabulary import cell_words, minutes_in, plain, words_in
from spr.model.errors import SprError

_LONGEST_CELL = 120
_DASH = re.compile(r"[-\u2010-\u2015\u2212~/]+|\.{2,}|->|\u2192")
_WORDS = re.compile(r"(?<![a-z])(?=([a-z]+(?: l[a-z]+)?))")
_LEAD = re.compile(r"[a-z'\u2019 ]+?(?= ?(?:\d|noon|midday|midnight|midi|mittag))|[<>\u2264\u2265]=?")
_LIST_MARK = re.compile(r"[;&+|/\n]|,(?!\d\d\b(?![-:.]))| (?:and|or|und|oder|et|ou|y|o|e|en|of) | (?=\d)")
_WORD_BEFORE = re.compile(r"[a-z]+(?:-[a-z]+)?[-.,:( ]+(?=\d)")
_WORD_AFTER = re.compile(r" \(?[a-z]+\)?$")
_EARLY_HOURS = re.compile(r"(?:\d|12)(?::\d\d)? ?- ?(?:\d|1[01])(?::\d\d)?")
_IN_MINUTES = re.compile(r"\d+ ?([a-z]+)\.?")
_HALF_OF_DAY = re.compile(r"\d ?[ap]\.?(?: ?m\.?)?$")


class Window(NamedTuple):
    """A time window as written.

    Parameters
    ----------
    start, end
        Its ends. None is no limit.
    """

    start: Moment | None = None
    end: Moment | None = None


def parse_windows(cell: str) -> list[Window]:
    """Return the windows in a cell: one, or several as in 8-12, 14-18.

    Parameters
    ----------
    cell
        A cell that is not blank.
    """
    if len(cell) <= _LONGEST_CELL:
        text = tidied(cell.replace("\n", ";")).strip("[]()")
        if window := _window(text) or _window(_undecorated(cell)):
            return [window]
        if windows := _several(text):
            return windows
        # [480, 720], as programs write a pair
        if cell[0] in "[(" and (window := _window(text.replace(",", "-"))):
            return [window]
    raise SprError(f"{quoted(cell)} is not a window, such as 8:00-12:00")


def day_and_zone(cell: str) -> str:
    """Return the weekday before a window and the time zone after it. The window is read without them.

    Parameters
    ----------
    cell
        Any cell.
    """
    words = words_in(cell)
    day = [word for word in words[:1] if word in cell_words("weekday")]
    zone = [word for word in words[-1:] if word in cell_words("zones")]
    return " ".join(day + zone)


def _undecorated(cell: str) -> str:
    """The 9-11 of "Tue 9-11", "9-11 CET" and "Morning (9-11)"."""
    text = tidied(cell)
    late = cell_words("afternoon") | cell_words("evening")
    names = late | cell_words("morning")
    before = _WORD_BEFORE.match(text)
    if before and plain(before[0]) in names | cell_words("weekday") | cell_words("oclock"):
        text = text[before.end() :]
    after = _WORD_AFTER.search(text)
    # The PM of "1-5 pm" is no name, but that of "13-17 (pm)" is.
    if after and (plain(after[0]) in cell_words("zones") or ("(" in after[0] and plain(after[0]) in names)):
        text = text[: after.start()]
    text = text.strip("() .")
    is_late = any(word and plain(word[0]) in late for word in (before, after))
    return f"{text} pm" if is_late and _EARLY_HOURS.fullmatch(text) else text


def parse_end(cell: str, side: str) -> Moment | None:
    """Read a cell that holds one end of a window. It may say so, as "by 12:00" does.

    Parameters
    ----------
    cell
        A cell that is not blank.
    side
        "start" or "end".
    """
    try:
        return parse_moment(cell)
    except SprError:
        window = _window(tidied(cell)) if len(cell) <= _LONGEST_CELL else None
        if window is None or (window.end if side == "start" else window.start) is not None:
            raise
        return window.start if side == "start" else window.end


def _several(text: str) -> list[Window]:
    windows, start = [], 0
    for mark in _LIST_MARK.finditer(text):
        window = _window(text[start : mark.start()].strip())
        if window and window.end:
            windows.append(window)
            start = mark.end()
    last = _window(text[start:].strip())
    return [*windows, last] if windows and last else []


def _window(text: str) -> Window | None:
    word = plain(text)
    # 2-4h is a window, though 24h is none.
    if word in cell_words("no_limit") and not re.search(r"\d ?[-:.] ?\d", text):
        return Window()
    if word in cell_words("morning"):
        return Window(end=Moment(NOON))
    if word in cell_words("afternoon"):
        return Window(start=Moment(NOON))
    lead = _LEAD.match(text)
    said, rest = (lead[0], text[lead.end() :].strip()) if lead else ("", text)
    is_before = said.startswith(("<", "\u2264")) or plain(said) in cell_words("before")
    is_after = said.startswith((">", "\u2265")) or plain(said) in cell_words("after")
    if is_before:
        return _one_sided(rest, "end")
    if is_after or plain(said) in cell_words("between"):
        return _two_sided(rest) or (_one_sided(rest, "start") if is_after else None)
    if text.endswith("+"):
        return _one_sided(text[:-1].strip(), "start")
    return _two_sided(text)


def _one_sided(text: str, side: str) -> Window | None:
    with suppress(SprError):
        if text:
            return Window(**{side: _as_clock(parse_moment(text))})
    return None


def _two_sided(text: str) -> Window | None:
    cuts = [dash.span() for dash in _DASH.finditer(text)]
    words = [word.span(1) for word in _WORDS.finditer(text) if plain(word[1]) in cell_words("until")]
    cuts += [(left, right) for left, right in words if left > 0 and right < len(text)]
    # Dates hold dashes too, so the cut nearest to the middle is tried first.
    for left, right in sorted(cuts, key=lambda cut: abs(cut[0] + cut[1] - len(text))):
        first, second = text[:left].strip(), text[right:].strip()
        with suppress(SprError):
            start = parse_moment(first) if first else None
            end = parse_moment(second) if second else None
            # 8/12 is more likely a date than a window.
            if (first or second) and not (text[left] == "/" and any(m and m.bare for m in (start, end))):
                return _completed(start, end, first, second)
    return None


def _completed(start: Moment | None, end: Moment | None, first: str, second: str) -> Window:
    """Give each end what only the other one says: that it is a time of day, its PM, or its date."""
    if start is None or end is None or (start.bare and end.bare):
        return Window(start, end)
    unit = _IN_MINUTES.fullmatch(second)
    if start.bare.isdecimal() and unit and minutes_in(unit[1]) == 1:  # 600-720 min
        return Window(Moment(float(start.bare)), end)
    start, end = _as_clock(start) or start, _as_clock(end) or end
    if start.minutes is None or end.minutes is None:
        return Window(start, end)
    opens, closes = start.minutes, end.minutes
    first_says, second_says = _HALF_OF_DAY.search(first), _HALF_OF_DAY.search(second)
    if second_says and not first_says and 60 <= opens < NOON + 60 and not first.startswith("0"):
        # Of 1 AM and 1 PM, take the one that comes last before the end.
        opens = min(opens % NOON, opens % NOON + NOON, key=lambda time: (closes - time) % DAY or DAY)
    elif first_says and not second_says and 60 <= closes < NOON + 60:
        closes = min(closes % NOON, closes % NOON + NOON, key=lambda time: (time - opens) % DAY or DAY)
    return Window(start._replace(minutes=opens), end._replace(minutes=closes))


def _as_clock(moment: Moment | None) -> Moment | None:
    if moment is not None and (minutes := clock_without_colon(moment.bare)) is not None:
        return Moment(minutes)
    return moment
