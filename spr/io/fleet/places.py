"""Where the rows of a fleet table start and end."""

import math
from typing import Any, NamedTuple

from spr.io.cells.lists import says_yes
from spr.io.columns.roles import viewed_as
from spr.io.columns.sheet import Sheet
from spr.io.roster import Base
from spr.io.stops.columns import POSITION_ROLES
from spr.io.stops.positions import read_positions
from spr.io.text import quoted
from spr.io.vocabulary import cell_words, ideas_by_word, plain
from spr.model.errors import SprError


class Places(NamedTuple):
    """The starts and ends of the rows. A row with neither leaves from the depot, and goes back.

    Parameters
    ----------
    bases
        For each row, the "start" and the "end" that it names.
    open_ends
        For each row, `start=None` or `end=None` where it has no such place.
    geographic
        Whether the coordinates are (latitude, longitude). None if there are none.
    """

    bases: list[dict[str, Base]]
    open_ends: list[dict[str, Any]]
    geographic: bool | None


def read_places(sheet: Sheet) -> Places:
    """Read the starts and ends, by name or by coordinates. Faults go to the sheet.

    Parameters
    ----------
    sheet
        The fleet table, with its roles given.
    """
    start_points, start_kind = _points(sheet, "")
    end_points, end_kind = _points(sheet, "end_")
    if {start_kind, end_kind} == {True, False}:
        raise SprError(
            f"{sheet.source}: it gives both lat and lon, and x and y.\nUse those of the stop list."
        )
    places = Places([], [], end_kind if start_kind is None else start_kind)
    columns = (_names(sheet, "start"), start_points, _names(sheet, "end"), end_points, _returns(sheet))
    for row, (start_name, start_point, end_name, end_point, returns) in enumerate(zip(*columns, strict=True)):
        start: Base | None = Base(start_name, start_point)
        end: Base | None = Base(end_name, end_point)
        if plain(start_name) in cell_words("nowhere"):
            start = None
        if "home" in ideas_by_word().get(plain(end_name), ()) and not end_point:
            end = Base(end_name, start_point)
        elif plain(end_name) in cell_words("same_place"):
            end = Base()
        elif plain(end_name) in cell_words("nowhere") or (returns is False and end == Base()):
            end = None
        if returns and end is None:
            sheet.fault(row, f"{sheet.title('returns')} says yes, but its end is {quoted(end_name)}")
        sides = {"start": start, "end": end}
        places.bases.append({side: base for side, base in sides.items() if base and base != Base()})
        places.open_ends.append({side: None for side, base in sides.items() if base is None})
    return places


def _names(sheet: Sheet, role: str) -> list[str]:
    """Elsewhere "none" is a word for a blank cell. Here it says that there is no such place."""
    if role not in sheet.roles:
        return [""] * len(sheet.rows)
    names = sheet.parsed(role, str)
    written = sheet.column(sheet.roles[role])
    return [
        name or ("none" if cell.lower() == "none" else "") for name, cell in zip(names, written, strict=True)
    ]


def _returns(sheet: Sheet) -> list[bool | None]:
    if "returns" not in sheet.roles:
        return [None] * len(sheet.rows)

    def read(cell: str) -> bool:
        if not says_yes(cell) and plain(cell) not in cell_words("no"):
            raise SprError(f"{quoted(cell)} is neither yes nor no")
        return says_yes(cell)

    marks = sheet.parsed("returns", read)
    # Beside crosses alone, a blank means no.
    return marks if False in marks or True not in marks else list(map(bool, marks))


def _points(sheet: Sheet, prefix: str) -> tuple[list[tuple[float, float] | None], bool | None]:
    """Each row's coordinates, and whether they are geographic."""
    view = viewed_as(sheet, {role: prefix + role for group in POSITION_ROLES for role in group})
    offered = set(view.roles)
    points, geographic = read_positions(view, required=False, may_be_blank=True)
    if unused := sorted(offered - view.roles.keys()):
        title = quoted(sheet.title(prefix + unused[0]))
        raise SprError(
            f"{sheet.source}: the column {title} is half of a position, or a second one.\n"
            "Give one position, as lat and lon or as x and y. Mark any other with --fleet-column info=HEADER."
        )
    if points is None:
        return [None] * len(sheet.rows), None
    pairs = [None if math.isnan(first + second) else (first, second) for first, second in points.tolist()]
    return pairs, geographic if any(pairs) else None
