"""Opens a fleet table, and reads what the stop list must know of it: names, places, skills and capacities."""

import math
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from spr.io.columns.choices import Choices, read_choices
from spr.io.columns.header import Header, find_header, likeness
from spr.io.columns.quantities import quantity_of
from spr.io.columns.roles import keys_of, listed_roles, viewed_as
from spr.io.columns.schema import schema_of
from spr.io.columns.sheet import Sheet
from spr.io.columns.skills import read_skills
from spr.io.delimited import ROWS_SAMPLED
from spr.io.fleet.columns import account, give_roles
from spr.io.fleet.places import read_places
from spr.io.fleet.reloads import read_reloads
from spr.io.request import Notes, Request
from spr.io.roster import Capacity, Roster, reload_bases
from spr.io.rows import Row
from spr.io.stops.demands import read_amounts
from spr.io.stops.totals import find_totals
from spr.io.tables import Table
from spr.io.text import folded, quoted
from spr.model.errors import SprError
from spr.model.fleet import MOST_VEHICLES, require_fleet_size
from spr.model.stop_fields import MOST_QUANTITIES
from spr.model.vehicle import Vehicle

_MOST_WORDS_IN_A_NAME = 4
_SURE_SIGNS = ("capacity", "quantity", "goods")
SAYS_CAPACITY = ("capacity", "limit", "most", "vehicle", "fleet")  # the ideas that name no quantity


@dataclass(frozen=True)
class FleetTable:
    """A fleet table, opened.

    Parameters
    ----------
    sheet
        Its rows, with their roles given.
    rows
        For each vehicle, its place among the rows.
    choices
        The caller's word on the columns.
    folder
        Where the files that it names are looked for first.
    """

    sheet: Sheet
    rows: list[int]
    choices: Choices
    folder: Path


def read_fleet_table(table: Table, folder: Path, request: Request, notes: Notes) -> tuple[Roster, FleetTable]:
    """Read the part of a fleet table that does not depend on the instance's units, and account for its columns.

    Parameters
    ----------
    table
        Its rows.
    folder
        That of its file.
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    """
    notes.warnings += table.warnings
    choices = read_choices(request.fleet_columns, schema_of("fleet"))
    sheet = _open(table, choices, request.decimal, notes)
    notes.warnings += account(sheet)
    rows, names = _vehicle_names(sheet)
    skills = read_skills(sheet, {})
    places = read_places(sheet)
    reloads, reload_depots = zip(*read_reloads(sheet), strict=True)
    capacities = _capacities(sheet, rows, choices)
    sheet.require_no_faults()
    notes.understood["Vehicles"] = f"{sheet.source}, with {listed_roles(sheet, schema_of('fleet'))}"
    roster = Roster(
        source=sheet.source,
        vehicles=[
            Vehicle(name, skills=skills[row], reloads=reloads[row], **places.open_ends[row])
            for name, row in zip(names, rows, strict=True)
        ],
        places=[f"{sheet.source}, {sheet.place(row)}" for row in rows],
        bases=[places.bases[row] | reload_bases(reload_depots[row]) for row in rows],
        capacities=capacities,
        geographic=places.geographic,
        is_table=True,
    )
    return roster, FleetTable(sheet, rows, choices, folder)


def _open(table: Table, choices: Choices, decimal: str | None, notes: Notes) -> Sheet:
    rest = iter(table.rows)
    top = list(islice(rest, ROWS_SAMPLED))
    way_out = "Give a header with a column name, and a row for each vehicle."
    if not top:
        raise SprError(f"{table.source}: it is empty.\n{way_out}")
    header = _header(top, choices)
    below = (row for row in top if row.number > header.rows[-1].number)
    sheet = Sheet(table, header, islice(chain(below, rest), 2 * MOST_VEHICLES + 1), decimal)
    if len(sheet.rows) > 2 * MOST_VEHICLES or next(rest, None):
        raise SprError(
            f"{sheet.source}: it has more rows than the {MOST_VEHICLES:,} vehicles that spr takes.\n"
            "Check that it is the fleet table, and list only as many as could be used."
        )
    if not sheet.rows:
        raise SprError(f"{table.source}: it has no vehicles.\n{way_out}")
    give_roles(sheet, choices)
    sheet.names = sheet.column(sheet.roles["name"])
    totals = find_totals(viewed_as(sheet, {"name": "name"}))
    notes.warn_of([f"{sheet.source}, {sheet.place(row)}: it is a total, and is left out." for row in totals])
    sheet.leave_out(totals)
    notes.warn_of(sheet.check_widths())
    notes.warnings += _footnote(sheet)
    return sheet


def _footnote(sheet: Sheet) -> list[str]:
    """Any text would do as a name, so a remark under the table would become a vehicle without limits."""
    if not sheet.rows or sum(map(bool, sheet.rows[-1].cells)) > 1:
        return []
    name = sheet.names[-1]
    if name and (len(name.split()) > _MOST_WORDS_IN_A_NAME or not name[0].isalnum() or ":" in name):
        place = sheet.place(len(sheet.rows) - 1)
        return [
            f"{sheet.source}, {place}: it has only a name, and is taken as a vehicle. If it is none, remove it."
        ]
    return []


def _header(top: list[Row], choices: Choices) -> Header:
    """A vehicle's row, such as "Van, Depot, fridge", may name more roles than the header above it does."""
    schema = schema_of("fleet")
    header = find_header(top, schema, choices)
    width = sum(map(bool, header.rows[-1].cells))
    for place, row in enumerate(top):
        is_above = row.number < header.rows[0].number
        if is_above and sum(map(bool, row.cells)) >= max(width, 2) and likeness(row, schema, choices):
            return find_header(top[: place + 1], schema, choices)
    return header


def _vehicle_names(sheet: Sheet) -> tuple[list[int], list[str]]:
    """Each vehicle's row and name. A row with a count of 3 is "Van 1", "Van 2" and "Van 3"."""
    counts = _counts(sheet)
    try:
        require_fleet_size(sum(counts))
    except SprError as fault:
        raise SprError(f"{sheet.source}: {fault}") from None
    rows, names = [], []
    first_row: dict[str, int] = {}
    for row, (name, count) in enumerate(zip(sheet.parsed("name", str), counts, strict=True)):
        if count and not sheet.names[row]:
            sheet.fault(row, f"{sheet.title('name')} is blank")
        for number in range(1, count + 1 if name else 0):
            rows.append(row)
            names.append(" ".join(str(name).split()) + (f" {number}" if count > 1 else ""))
            earlier = first_row.setdefault(folded(names[-1]), row)
            if earlier != row:
                sheet.fault(
                    row,
                    f"{quoted(names[-1])} is in row {sheet.rows[earlier].number} too; "
                    "give each vehicle its own name, or like ones a single row with a count",
                )
    if not rows:
        sheet.require_no_faults()
        raise SprError(f"{sheet.source}: it has no vehicles.\nGive a row with a count above 0.")
    return rows, names


def _counts(sheet: Sheet) -> list[int]:
    if "count" not in sheet.roles:
        return [1] * len(sheet.rows)
    number = sheet.number_reader(sheet.cells("count"))

    def read(cell: str) -> int:
        count = number(cell)
        if count < 0 or count % 1:
            raise SprError(f"{quoted(cell)} is no whole number, 0 or more")
        if count > MOST_VEHICLES:
            raise SprError(f"{quoted(cell)} is above the {MOST_VEHICLES:,} vehicles that spr takes")
        return int(count)

    return [1 if count is None else count for count in sheet.parsed("count", read)]


def _capacities(sheet: Sheet, rows: list[int], choices: Choices) -> list[Capacity]:
    keys = keys_of(sheet, "capacity")
    chosen = keys[: len(set(choices.several.get("capacity", ())))]
    if len(keys) > MOST_QUANTITIES:
        raise SprError(
            f"{sheet.source}: it has {len(keys)} capacities, and spr takes {MOST_QUANTITIES} at most.\n"
            "Leave out those that never fill a vehicle."
        )
    capacities = []
    # "Payload (kg)" is matched before "Weight", which may be that of the vehicle itself.
    for key in sorted(keys, key=lambda key: "capacity" not in sheet.meanings[sheet.roles[key]].ideas):
        title = sheet.meanings[sheet.roles[key]]
        quantity = quantity_of(
            title, (*SAYS_CAPACITY, "total") if "capacity" in title.ideas else SAYS_CAPACITY
        )
        values, unit = read_amounts(sheet, key, quantity.unit, may_be_unlimited=True)
        amounts = [None if math.isnan(values[row]) else float(values[row]) for row in rows]
        if set(amounts) != {None}:
            is_sure = key in chosen or bool(quantity.measure) or not title.ideas.isdisjoint(_SURE_SIGNS)
            capacities.append(Capacity(sheet.title(key), quantity.in_unit(unit), amounts, is_sure))
    return capacities
