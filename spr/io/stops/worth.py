"""What it is worth to serve a stop: its prize, or its priority."""

import math

import numpy as np

from spr.io.cells.lists import says_yes
from spr.io.cells.money import split_amount
from spr.io.columns.choices import Choices
from spr.io.columns.roles import give_role
from spr.io.columns.schema import schema_of
from spr.io.columns.sheet import Sheet
from spr.io.text import quoted
from spr.io.vocabulary import cell_words, plain, section, spellings
from spr.model.errors import SprError
from spr.model.metrics import Floats
from spr.model.stop_fields import HIGHEST_PRIORITY

_NORMAL, _HIGH = 10.0, 100.0  # as the vocabulary values these words


def give_worth_roles(sheet: Sheet, choices: Choices, *, serve_most: bool) -> None:
    """Give the roles prize, priority and rank to their columns.

    Parameters
    ----------
    sheet
        The stop list, with the caller's choices applied; its `roles` change.
    choices
        The caller's word.
    serve_most
        Whether stops may be left out. Otherwise a priority changes nothing, and is only warned of.
    """
    roles = schema_of("stops").roles
    if "prize" not in choices.roles:
        give_role(sheet, roles["prize"])
    if {"priority", "rank"} <= sheet.roles.keys():
        raise SprError("--column gives both a priority and a rank.\nKeep one.")
    for role in ("rank", "priority"):
        if not serve_most and role in sheet.roles:
            title = quoted(sheet.title(role))
            sheet.warnings.append(
                f"{sheet.source}: {title} changes nothing, as all stops are served. Add --serve-most."
            )
            sheet.information.add(sheet.roles.pop(role))
        elif serve_most and role not in choices.roles and sheet.roles.keys().isdisjoint(("rank", "priority")):
            give_role(sheet, roles[role])


def read_prizes(sheet: Sheet) -> Floats | None:
    """Return what it costs to leave each row out: infinity for a blank or 0, which must be served.

    Parameters
    ----------
    sheet
        The stop list, with its roles given. It takes the faults.
    """
    if "prize" not in sheet.roles:
        return None
    number = sheet.number_reader(split_amount(cell)[0] for cell in sheet.cells("prize"))

    def read(cell: str) -> float:
        amount, words = split_amount(cell)
        if words == ["%"] or number(amount) < 0:
            raise SprError(f"{quoted(cell)} is no cost, 0 or more")
        return number(amount)

    prizes = sheet.values("prize", read)
    return np.where(prizes > 0, prizes, math.inf)


def read_priorities(sheet: Sheet) -> tuple[Floats | None, str]:
    """Return each row's priority, the highest being served first, and a line that says how they were read.

    Parameters
    ----------
    sheet
        The stop list, with its roles given. It takes the faults.
    """
    if "rank" in sheet.roles:
        ranks = sheet.values("rank", lambda cell: _whole_number(cell, "1 for the first"))
        # A blank comes last, and so does the 0 of a depot's row.
        priorities = np.where(ranks > 0, np.nan_to_num(ranks).max() + 1 - ranks, 0.0)
        return priorities, f"under {quoted(sheet.title('rank'))}, 1 is served first"
    if "priority" not in sheet.roles:
        return None, ""
    title = quoted(sheet.title("priority"))
    if sheet.looks(sheet.roles["priority"]).mostly(lambda cell: cell[0].isdigit()):
        priorities = sheet.values("priority", lambda cell: _whole_number(cell, "as in the other rows"))
        remark = f"under {title}, higher numbers are served first; if 1 is first, give --column rank=HEADER"
        return np.nan_to_num(priorities), remark
    values = {
        word: float(value) for value, words in section("priorities").items() for word in spellings(words)
    }

    def read(cell: str) -> float:
        if plain(cell) in values:
            return values[plain(cell)]
        if plain(cell) in cell_words("no"):
            return _NORMAL
        if says_yes(cell) and not cell.isdecimal():
            return _HIGH
        raise SprError(
            f"{quoted(cell)} is not low, normal, high or urgent; use these, or numbers in all rows"
        )

    priorities = np.nan_to_num(sheet.values("priority", read), nan=_NORMAL)
    return priorities, f"under {title}, urgent comes before high or yes, then normal or blank, then low"


def _whole_number(cell: str, hint: str) -> float:
    digits = cell.removesuffix(".0")
    if not (digits.isdecimal() and len(digits) < 10 and int(digits) <= HIGHEST_PRIORITY):
        raise SprError(f"{quoted(cell)} is no whole number up to {HIGHEST_PRIORITY}; give one, {hint}")
    return float(digits)
