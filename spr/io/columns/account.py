"""Accounts for every column: it is obeyed, or only information, or named in a warning."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from spr.io.cells.amounts import is_unit, unit_called
from spr.io.cells.looks import Cells
from spr.io.columns.choices import INFO, option
from spr.io.columns.schema import Fit, Schema, Suspicion
from spr.io.columns.sheet import Sheet
from spr.io.columns.titles import Title, patterns
from spr.io.vocabulary import cell_words

_PRICE = re.compile(r"[\d.,]*\d[.,]\d\d")
_NAMES_A_RULE = patterns("time, window, earliest, latest, service, duration, quantity, delivery from")


def account_for_columns(sheet: Sheet, schema: Schema, obeyed: Collection[int]) -> list[str]:
    """Return a warning for each column that looks like a rule and is not obeyed.

    Parameters
    ----------
    sheet
        The table, with its roles given.
    schema
        The kind of table.
    obeyed
        The columns whose whole meaning has been read.
    """
    warnings = []
    for column in range(len(sheet.titles)):
        if column not in obeyed and (suspicion := suspicion_of(sheet, schema, column)):
            warnings.append(warning_about(sheet, schema, column, suspicion))
    return warnings


def suspicion_of(sheet: Sheet, schema: Schema, column: int) -> Suspicion | None:
    """Return why a column looks like a rule, or None if it is only information.

    Parameters
    ----------
    sheet
        The table.
    schema
        The kind of table.
    column
        The column's place, from 0.
    """
    title, cells, information = sheet.meanings[column], sheet.looks(column), schema.information
    if column in sheet.information or not cells.filled:
        return None
    if title.has(information["records"]) and not title.has(information["never_records"]):
        return None
    is_note, is_label = title.has(information["notes"]), title.has(information["labels"])

    # From the surest sign to the faintest.
    for rule in schema.rules:
        if not is_note and title.has(rule.headers) and _holds(rule.when, cells):
            return Suspicion(rule.what, rule.roles)
    if spare := _spare_role(title, cells, schema, is_label):
        return spare
    if look := cells.plain_look():
        return schema.looks[look]
    if title.has(information["records"]) and "quantity" not in title.ideas:
        return None
    for rule in schema.rules:
        if rule.marks and not is_label and not cells.words.isdisjoint(cell_words(rule.marks)):
            return Suspicion(rule.what, rule.roles)
    if not cells.inner_words.isdisjoint(cell_words("called_off")):
        return Suspicion(next(rule.what for rule in schema.rules if rule.marks == "cancelled"))
    if _mixes_units(title, cells):
        return Suspicion("several units, and spr counts all demands in one: convert them")
    if is_note or is_label or _counts_rows(sheet, column):
        return None
    if "window" in title.ideas and "date" not in title.ideas and cells.are_day_numbers():
        return Suspicion("dates, which a spreadsheet makes of windows such as 8-12: type them as 8:00-12:00")
    if "date" in title.ideas and cells.are_day_numbers():
        return schema.looks["days"] if len(cells.distinct) > 1 else None
    look = cells.faint_look()
    if look == "numbers" and title.words and title.has_only(schema.fillers - {"link", "delivery", "wanted"}):
        return None  # "Customer" and "Order" over numbers
    if look == "numbers" and title.words and title.has_only({"total"}) and cells.share(_PRICE.fullmatch) == 1:
        return None
    return schema.looks[look] if look else _unreadable(title, cells)


def _holds(condition: str, cells: Cells) -> bool:
    if condition == "varied":
        # An "x" among blanks varies too. One blank may be the depot's.
        return len(cells.words) > 1 or (cells.words <= cell_words("yes") and cells.blanks > 1)
    if condition == "paired":
        return 2 in Counter(cells.filled).values()
    return cells.say_something()


def _mixes_units(title: Title, cells: Cells) -> bool:
    """A column beside the quantity, which says kg in one row and t or pallets in the next."""
    if cells.share(lambda cell: cell[0].isalpha()) < 1:
        return False
    # G and L alone may be sizes.
    are_units = cells.share(is_unit) == 1 and cells.share(lambda cell: len(cell) > 1) > 0
    return (are_units or "measure" in title.ideas) and len(set(map(unit_called, cells.sample))) > 1


def _spare_role(title: Title, cells: Cells, schema: Schema, is_label: bool) -> Suspicion | None:
    """A column that would have had a role, but for another column or for its number."""
    if not cells.say_something() or cells.are_day_numbers() or (is_label and "id" in title.words[-1]):
        return None
    for role in schema.roles.values():
        fit = role.fit(title)
        if not role.spare or not fit or (fit < Fit.PLAIN and cells.are_codes()):
            continue
        if cells.fit(role.cells, beyond_doubt=fit < Fit.PLAIN):
            return Suspicion(role.spare, (role.name,))
    return None


def _counts_rows(sheet: Sheet, column: int) -> bool:
    cells = sheet.looks(column).filled
    if (column and sheet.header.titles[column]) or not all(
        cell.isdecimal() and len(cell) < 9 for cell in cells
    ):
        return False
    return len(cells) == len(sheet.rows) and all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def _unreadable(title: Title, cells: Cells) -> Suspicion | None:
    """A title that names a rule, over cells that are in no known form."""
    if not title.has(_NAMES_A_RULE) or "type" in title.ideas or cells.are_day_numbers():
        return None
    if cells.words <= cell_words("no_limit") or not cells.say_something():
        return None
    # "Service" over words is the kind of service.
    if title.has_only({"service", "link"}) and not any(map(str.isdigit, "".join(cells.sample))):
        return None
    return Suspicion(f"a rule, but spr can't read cells such as {cells.distinct[0][:40]!r}")


def warning_about(sheet: Sheet, schema: Schema, column: int, suspicion: Suspicion) -> str:
    """Return the warning that a column is not obeyed, with the options that settle it.

    Parameters
    ----------
    sheet
        The table.
    schema
        The kind of table.
    column
        The column's place, from 0.
    suspicion
        Why it looks like a rule.
    """
    title = " ".join(sheet.titles[column].split())[:200]
    free = [role for role in suspicion.roles if role not in sheet.roles or schema.roles[role].several]
    message = f"{sheet.source}: the column {title!r} is not obeyed. It looks like {suspicion.what}."
    if free:
        others = f" (or {', '.join(f'{role}=' for role in free[1:])})" if free[1:] else ""
        message += f" To use it, give {option(free[0], title, schema.flag)}{others}."
    elif suspicion.roles:
        role = suspicion.roles[0]
        message += f" To use it in place of {sheet.title(role)!r}, give {option(role, title, schema.flag)}."
    return f"{message} If it is only information, give {option(INFO, title, schema.flag)}."
