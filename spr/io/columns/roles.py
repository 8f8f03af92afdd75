"""Gives roles to columns, by the caller's word, or else by their titles and cells."""

import copy
import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from spr.io.columns.choices import INFO, Choices, columns_called, numbered, option
from spr.io.columns.header import listed
from spr.io.columns.schema import Fit, Role, Schema
from spr.io.columns.sheet import Sheet
from spr.io.columns.titles import Title
from spr.io.text import quoted
from spr.io.vocabulary import cell_words, words_in
from spr.model.errors import SprError, refuse

_TIMES = ("moments", "windows", "lengths")


class Candidate(NamedTuple):
    """A column that could have a role.

    Parameters
    ----------
    fit
        How well its title fits.
    column
        Its place, from 0.
    """

    fit: Fit
    column: int


def apply_choices(sheet: Sheet, schema: Schema, choices: Choices) -> None:
    """Give the roles that the caller asks for.

    Parameters
    ----------
    sheet
        The table; its `roles` and `information` change.
    schema
        The kind of table.
    choices
        The caller's word.
    """
    place, faults = f"{sheet.source}, row {sheet.header.rows[0].number}", []
    chosen = [*choices.roles.items(), *((INFO, title) for title in choices.information)]
    for role, titles in choices.several.items():
        chosen += [(numbered(role, place), title) for place, title in enumerate(dict.fromkeys(titles))]
    for role, title in chosen:
        columns = columns_called(title, sheet.header.titles) or columns_called(title, sheet.titles)
        if role == INFO and columns:
            sheet.information.update(columns)
        elif len(columns) == 1:
            sheet.roles[role] = columns[0]
        elif title:
            how_many = "several columns are" if columns else "no column is"
            faults.append(f"{place}: {how_many} called {quoted(title)}.")
    refuse(faults, f"Its columns are {listed(sheet.header.titles)}.")
    # Whoever leaves a role empty knows of the column that would have had it.
    for role in (role for role, title in choices.roles.items() if not title):
        sheet.information.update(_best(candidates(sheet, schema.roles[role])))


def keys_of(sheet: Sheet, role: str) -> list[str]:
    """Return the keys in `sheet.roles` of all the columns with a role.

    Parameters
    ----------
    sheet
        The table.
    role
        The role's name.
    """
    return [key for key in sheet.roles if key.split()[0] == role]


def add_role(sheet: Sheet, role: str, column: int) -> str:
    """Give a role to one more column, and return its key in `sheet.roles`.

    Parameters
    ----------
    sheet
        The table; its `roles` change.
    role
        The role's name.
    column
        The column's place, from 0.
    """
    key = numbered(role, len(keys_of(sheet, role)))
    sheet.roles[key] = column
    return key


def free_columns(sheet: Sheet) -> list[int]:
    """Return the columns that have no role, and are not said to be information.

    Parameters
    ----------
    sheet
        The table.
    """
    taken = {*sheet.roles.values(), *sheet.information}
    return [column for column in range(len(sheet.titles)) if column not in taken]


def listed_roles(sheet: Sheet, schema: Schema) -> str:
    """Return each role with its column's title, for the summary.

    Parameters
    ----------
    sheet
        The table, with its roles given.
    schema
        The kind of table, which gives the order.
    """
    order = list(schema.roles)
    keys = sorted(sheet.roles, key=lambda key: order.index(key.split()[0]))
    shown = {key: key if schema.roles[key.split()[0]].repeats else key.split()[0] for key in keys}
    return ", ".join(f"{role} = {quoted(sheet.title(key))}" for key, role in shown.items())


def viewed_as(sheet: Sheet, roles: Mapping[str, str]) -> Sheet:
    """Return the sheet with only some roles, under other names. Its faults and warnings go to the original.

    That is how a vehicle's shift is read as a stop's window is.

    Parameters
    ----------
    sheet
        The table, with its roles given.
    roles
        For each role of the view, the role that it stands for.
    """
    view = copy.copy(sheet)
    view.roles = {role: sheet.roles[own] for role, own in roles.items() if own in sheet.roles}
    return view


def candidates(sheet: Sheet, role: Role) -> list[Candidate]:
    """Return the free columns whose title and cells suit a role, the best first.

    Parameters
    ----------
    sheet
        The table.
    role
        The role to fill.
    """
    taken = {*sheet.roles.values(), *sheet.information}
    found = []
    for column, title in enumerate(sheet.meanings):
        fit = Fit.NONE if column in taken else role.fit(title)
        if fit and (fit := _with_cells(fit, role, sheet, column)):
            found.append(Candidate(fit, column))
    return sorted(found, key=lambda candidate: -candidate.fit)


def _with_cells(fit: Fit, role: Role, sheet: Sheet, column: int) -> Fit:
    """A title's fit, corrected by the cells: "Service" may be the kind of service, and "Open" may say yes."""
    cells, title = sheet.looks(column), sheet.meanings[column]
    if role.cells == "flags":
        return fit if cells.are_flags() else Fit.NONE
    if fit == Fit.EXACT and (role.cells not in _TIMES or not cells.filled):
        return fit
    if role.cells in _TIMES and "date" in title.ideas and cells.are_day_numbers():
        return Fit.NONE
    if role.cells == "amounts" and _names_things(sheet, column, fit):
        return Fit.NONE
    if role.cells == "windows" and _may_be_length(title, fit) and cells.may_be_ranges_of_lengths():
        return Fit.NONE
    # "Earliest 2" is a second window, even where there is no first.
    if title.number > 1 and role.spare and role.cells != "angles":
        return Fit.NONE
    if cells.fit(role.cells, beyond_doubt=fit <= Fit.WEAK):
        return fit
    if fit == Fit.EXACT and cells.share(_may_be_mistyped_time) and not cells.are_day_numbers():
        return Fit.LOOSE  # unless another column fits, its cells are refused by row
    return Fit.NONE


def _may_be_length(title: Title, fit: Fit) -> bool:
    """Under "Service time", 10-15 is how long a stop takes. Under "Service hours", it is when."""
    return fit <= Fit.WEAK and "service" in title.ideas and title.ideas.isdisjoint(("hours", "open"))


def _names_things(sheet: Sheet, column: int, fit: Fit) -> bool:
    """ "Load no" and "Parcel ID" hold no amounts, though "No of parcels" does."""
    title = sheet.meanings[column]
    if "id" in title.words[-1]:
        return True
    return (fit < Fit.PLAIN or "id" in title.ideas) and sheet.looks(column).are_codes()


def _may_be_mistyped_time(cell: str) -> bool:
    return bool(re.search(r"\d", cell)) and cell_words("weekday").isdisjoint(words_in(cell))


def _best(found: list[Candidate]) -> list[int]:
    return [column for fit, column in found if fit == found[0].fit]


def give_role(sheet: Sheet, role: Role, *, needed: bool = False, least: Fit = Fit.LOOSE) -> None:
    """Give a role to the column that suits it best, if one does.

    Of several that suit it equally, none gets it, and the account of the columns then names each.

    Parameters
    ----------
    sheet
        The table; its `roles` change.
    role
        The role to fill.
    needed
        Whether the reading can't go on without it, so that a tie is an error. A tie of exact titles for a time
        always is.
    least
        The worst fit that will do.
    """
    if (column := best_column(sheet, role, needed=needed, least=least)) is not None:
        sheet.roles[role.name] = column


def best_column(sheet: Sheet, role: Role, *, needed: bool, least: Fit) -> int | None:
    """Return the one free column that suits a role best, or None.

    Parameters
    ----------
    sheet, role, needed, least
        As for `give_role`.
    """
    found = [candidate for candidate in candidates(sheet, role) if candidate.fit >= least]
    best = _best(found)
    if best[1:] and (needed or (found[0].fit == Fit.EXACT and role.cells != "amounts")):
        first, second = (sheet.titles[column] for column in best[:2])
        raise SprError(
            f"{sheet.source}, row {sheet.header.rows[0].number}: both {quoted(first)} and {quoted(second)} "
            f"could be the {role.name} column; choose, as in {option(role.name, first, role.flag)}."
        )
    return best[0] if len(best) == 1 else None


def carried(sheet: Sheet, used: Collection[int]) -> dict[str, list[str]]:
    """Return the cells of the columns that are held in no other way, by title.

    Parameters
    ----------
    sheet
        The table.
    used
        The columns to leave out.
    """
    columns = {}
    for column, title in enumerate(sheet.titles):
        if column not in used:
            cells = sheet.column(column)
            if sheet.header.titles[column] or any(cells):
                columns[title] = cells
    return columns
