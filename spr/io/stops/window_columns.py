"""Which columns of a stop list hold time windows. Each window stands in one column, or in two."""

import dataclasses
import re
from collections import Counter, defaultdict
from functools import cache

from spr.io.columns.choices import numbered
from spr.io.columns.roles import free_columns, give_role, keys_of
from spr.io.columns.schema import Fit, Role, schema_of
from spr.io.columns.sheet import Sheet
from spr.io.columns.titles import read_title
from spr.io.vocabulary import plain, section, spellings
from spr.model.errors import SprError

_HALVES = ("earliest", "latest")
_ROLES = ("window", *_HALVES)
_WORD = re.compile(r"[^\W_]+")
_COPY = re.compile(r"(.+)\.(\d)")  # as pandas renames a header that repeats


def give_window_roles(sheet: Sheet, open_roles: dict[str, Role]) -> None:
    """Give the roles of the first window to their columns, and those of further ones, such as "earliest 2".

    Parameters
    ----------
    sheet
        The stop list, with the caller's choices applied; its `roles` and `meanings` change.
    open_roles
        The roles of which the caller says nothing.
    """
    _number_titles(sheet)
    chosen = [name for name in _ROLES if name in sheet.roles]
    for name in _ROLES:
        if name in open_roles and (not chosen or (name != "window" and "window" not in chosen)):
            give_role(sheet, open_roles[name])
    if "window" in sheet.roles:
        halves = [name for name in _HALVES if name in sheet.roles]
        filled = [name for name in halves if sheet.looks(sheet.roles[name]).filled]
        keep_halves = len(filled) == 2 or (filled and not sheet.looks(sheet.roles["window"]).filled)
        for name in ["window"] if keep_halves else halves:
            for key in keys_of(sheet, name):
                del sheet.roles[key]
    counts = [len(keys_of(sheet, name)) for name in _HALVES]
    if max(counts) > 1 and counts[0] != counts[1]:
        raise SprError(
            "--column gives several windows, but not both ends of each.\nRepeat earliest= and latest= equally often."
        )
    if "window" in sheet.roles:
        _give_further(sheet, ("window",))
    elif all(counts):
        _give_further(sheet, _HALVES)


@cache
def _ordinals() -> dict[str, int]:
    return {word: int(number) for number, words in section("ordinals").items() for word in spellings(words)}


def _number_titles(sheet: Sheet) -> None:
    """Read "Second window", "Afternoon from" and the second "From" as "Window 2" and "From 2"."""
    roles = [schema_of("stops").roles[name] for name in _ROLES]
    seen: Counter[str] = Counter()
    repeated = {title for title, count in Counter(sheet.header.titles).items() if count > 1}
    for column, text in enumerate(sheet.header.titles):
        seen[text] += 1
        words = [word for word in _WORD.findall(text[:100].partition("(")[0]) if plain(word) in _ordinals()]
        copy = _COPY.fullmatch(text)
        if words:
            rest, number = text.replace(words[0], " ", 1).strip(" _-"), _ordinals()[plain(words[0])]
        elif copy and copy[1] in seen:
            rest, number = copy[1], int(copy[2]) + 1
        elif seen[text] > 1 and len(repeated) > 1:  # one header alone that repeats is more likely a slip
            rest, number = text, seen[text]
        else:
            continue
        title = read_title(rest)
        if any(role.fit(title) and sheet.looks(column).fit(role.cells, beyond_doubt=False) for role in roles):
            # It loses its exact form, as a title with a number does.
            sheet.meanings[column] = dataclasses.replace(title, number=number, stems=())


def _give_further(sheet: Sheet, names: tuple[str, ...]) -> None:
    """A further window counts only if it is whole, and has one column for each part."""
    found: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for column in free_columns(sheet):
        for name in names:
            if _holds_further(sheet, column, name):
                found[sheet.meanings[column].number][name].append(column)
    for _, parts in sorted(found.items()):
        columns = [column for name in names for column in parts[name]]
        if all(len(parts[name]) == 1 for name in names) and len(set(columns)) == len(names):
            place = len(keys_of(sheet, names[0]))
            sheet.roles |= {numbered(name, place): parts[name][0] for name in names}


def _holds_further(sheet: Sheet, column: int, name: str) -> bool:
    role = schema_of("stops").roles[name]
    title = sheet.meanings[column]
    first = sheet.meanings[sheet.roles[name]]
    cells = sheet.looks(column)
    if title.number <= first.number or not cells.filled or cells.are_day_numbers():
        return False
    if title.texts == first.texts:
        return True  # its cells are refused by row, if they are no times
    fit = role.fit(title)
    return fit >= Fit.WEAK and cells.fit(role.cells, beyond_doubt=fit == Fit.WEAK)
