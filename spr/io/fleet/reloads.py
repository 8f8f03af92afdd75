"""How often, and where, the vehicles of a fleet table may reload."""

import math
from contextlib import suppress

from spr.io.cells.angles import parse_point
from spr.io.cells.lists import names_in, says_yes
from spr.io.columns.sheet import Sheet
from spr.io.roster import Base
from spr.io.text import quoted
from spr.io.vocabulary import cell_words, plain
from spr.model.errors import SprError


def read_reloads(sheet: Sheet) -> list[tuple[float | None, list[Base]]]:
    """Return each row's most reloads, or None where it says nothing, and the depots that it names for them.

    Parameters
    ----------
    sheet
        The fleet table, with its roles given. It takes the faults.
    """
    rows = []
    columns = (_counts(sheet, "reloads", 0), _counts(sheet, "max_trips", 1), _cells(sheet, "reload_at"))
    for row, (reloads, trips, place) in enumerate(zip(*columns, strict=True)):
        limits = [limit for limit in (reloads, trips and trips - 1) if limit is not None]
        most = min(limits, default=None)
        word = plain(place)
        depots = []
        if word in cell_words("nowhere") | cell_words("no") and not word.isdecimal():
            if most:
                sheet.fault(row, f"it may reload, but {sheet.title('reload_at')} says {quoted(place)}")
            most = 0
        elif word in cell_words("same_place") or (says_yes(place) and not word.isdecimal()):
            most = math.inf if most is None else most  # at its own depot
        elif place and most != 0:
            depots = [Base(name) for name in _names(place)]
        rows.append((most, depots))
    return rows


def _cells(sheet: Sheet, role: str) -> list[str]:
    if role not in sheet.roles:
        return [""] * len(sheet.rows)
    written = sheet.column(sheet.roles[role])
    cells = sheet.parsed(role, str)
    return [cell or ("no" if raw.lower() == "none" else "") for cell, raw in zip(cells, written, strict=True)]


def _counts(sheet: Sheet, role: str, least: int) -> list[float | None]:
    counts: list[float | None] = []
    for row, cell in enumerate(_cells(sheet, role)):
        digits = cell.removesuffix(".0")
        count = None
        if digits.isdecimal() and len(digits) < 7 and int(digits) >= least:
            count = float(digits)
        elif plain(cell) in cell_words("unlimited") or (cell[:1].isalpha() and says_yes(cell)):
            count = math.inf
        elif cell[:1].isalpha() and plain(cell) in cell_words("no"):
            count = least
        elif cell:
            sheet.fault(
                row, f"{sheet.title(role)} {quoted(cell)} is not yes, no, or a whole number from {least}"
            )
        counts.append(count)
    return counts


def _names(cell: str) -> list[str]:
    with suppress(SprError):
        if "." in cell and parse_point(cell):  # its comma separates no names
            return [cell]
    return names_in(cell)
