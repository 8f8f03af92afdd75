"""A fleet table as text that reads back to the same fleet with no option, for `spr pick --next-fleet`."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from spr.io.columns.roles import keys_of
from spr.io.columns.schema import schema_of
from spr.io.columns.sheet import Sheet
from spr.io.columns.skills import skill_of_flags
from spr.io.fleet.amounts import LENGTHS_OF_TIME, number_reader, unit_words
from spr.io.fleet.break_columns import BREAK_ROLES, break_keys, holds_a_window
from spr.io.fleet.columns import INFO_MARK
from spr.io.fleet.table import FleetTable
from spr.io.rows import Numeral
from spr.io.vocabulary import km_in, minutes_in
from spr.model.vehicle import Vehicle

_NUMERIC = (
    *("share", "max_duration", "max_distance", "max_stops", "speed", "fixed_cost", "cost_per_distance"),
    *("cost_per_hour", "capacity", "x", "y", "end_x", "end_y", "max_driving_time", "loading_time"),
)
_READS_TWO_WAYS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")


def as_text(
    table: FleetTable, vehicles: Sequence[Vehicle], paths: dict[str, list[Path | None]]
) -> tuple[tuple[str, ...], ...]:
    """Return a header, and a row for each vehicle. There is a column `carried`, and no count.

    Parameters
    ----------
    table
        The fleet table, with no faults.
    vehicles
        The fleet that was read from it.
    paths
        Each row's own matrices, by kind.
    """
    sheet = table.sheet
    titles = _titles(table)
    columns = {
        k: sheet.column(k) for k in range(len(titles)) if sheet.header.titles[k] or any(sheet.column(k))
    }
    for key in (key for role in _NUMERIC for key in keys_of(sheet, role)):
        number = number_reader(sheet, key)
        columns[sheet.roles[key]] = [_unambiguous(cell, number) for cell in columns[sheet.roles[key]]]
    for kind, column in paths.items():
        columns[sheet.roles[kind]] = [str(path or "") for path in column]
    columns = {k: [str(cells[row]) for row in table.rows] for k, cells in columns.items()}
    columns[sheet.roles["name"]] = [vehicle.name for vehicle in vehicles]
    columns.pop(sheet.roles.get("count", -1), None)
    carried = sheet.roles.get("carried", len(titles))
    titles[carried : carried + 1] = ["carried"]
    columns[carried] = [_number(vehicle.carried) for vehicle in vehicles]
    return (tuple(titles[k] for k in columns), *zip(*columns.values(), strict=True))


def _titles(table: FleetTable) -> list[str]:
    """The titles, changed where the caller had to say what a column is."""
    sheet, choices = table.sheet, table.choices
    roles = schema_of("fleet").roles
    titles = [" ".join(title.split()) for title in sheet.titles]
    for role in choices.several:
        for key in keys_of(sheet, role):
            titles[sheet.roles[key]] = _title_of_one_among_several(sheet, role, key)
    chosen = [role for role in choices.roles if role in sheet.roles]
    for role in chosen:
        titles[sheet.roles[role]] = role.replace("_", " ") + _unit(sheet, role)
    # The columns of one break are found by their like titles, so if one is renamed, all are.
    if any(role.split()[0] in BREAK_ROLES for role in chosen):
        for keys in break_keys(sheet):
            for key in keys.values():
                titles[sheet.roles[key]] = _title_of_break(sheet, key, is_window=holds_a_window(sheet, keys))
    # A column that lost a role to the caller's choice, or to the count, must not gain it now.
    contested = [roles[role.split()[0]] for role in (*choices.roles, "count", "carried")]
    for column, title in enumerate(sheet.meanings):
        is_rival = column not in sheet.roles.values() and any(role.fit(title) for role in contested)
        if (is_rival or column in sheet.information) and not titles[column].lower().endswith(INFO_MARK):
            titles[column] += f" {INFO_MARK}"
    return titles


def _title_of_one_among_several(sheet: Sheet, role: str, key: str) -> str:
    column = sheet.roles[key]
    ideas = sheet.meanings[column].ideas
    if role == "capacity":
        return sheet.title(key) if "capacity" in ideas else f"capacity {sheet.title(key)}"
    if skill := skill_of_flags(sheet, column):
        return f"skill {skill}"
    return key


def _title_of_break(sheet: Sheet, key: str, *, is_window: bool) -> str:
    title = key.replace("_", " ")
    if is_window:
        title = title.replace("start", "earliest").replace("end", "latest")
    units = [word for word in unit_words(sheet, key) if minutes_in(word) or word == "hhmm"]
    return f"{title} ({units[0]})" if units else title


def _unit(sheet: Sheet, role: str) -> str:
    if role == "share":
        return " (%)" if "%" in sheet.title(role) else ""
    if role in ("lat", "lon", "end_lat", "end_lon") or role.startswith("shift"):
        units = [sheet.unit(role)]
    elif role in (*LENGTHS_OF_TIME, "cost_per_hour", "durations"):
        units = [word for word in unit_words(sheet, role) if minutes_in(word)]
    else:
        units = [word for word in unit_words(sheet, role) if km_in(word)]
    return f" ({units[0]})" if any(units) else ""


def _unambiguous(cell: str, number: Callable[[str], float]) -> str:
    if isinstance(cell, Numeral):
        return _number(float(cell))
    return _READS_TWO_WAYS.sub(lambda match: _number(number(match[0])), cell)


def _number(value: float) -> str:
    text = repr(float(value)).removesuffix(".0")
    return text + "0" if _READS_TWO_WAYS.search(text) else text
