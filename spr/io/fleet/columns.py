"""Which column of a fleet table has which role, and the account of the others."""

import dataclasses
import re

from spr.io.cells.amounts import split_unit
from spr.io.columns.account import account_for_columns, warning_about
from spr.io.columns.choices import Choices, option
from spr.io.columns.header import listed
from spr.io.columns.roles import add_role, apply_choices, candidates, free_columns, give_role
from spr.io.columns.schema import Fit, Suspicion, schema_of
from spr.io.columns.sheet import Sheet
from spr.io.columns.skills import skill_of_flags
from spr.io.columns.titles import Title, read_title
from spr.io.fleet.break_columns import BREAK_ROLES, give_break_roles
from spr.io.vocabulary import minutes_in
from spr.model.errors import SprError

INFO_MARK = "(info)"  # a title that ends so is only information
_GIVEN_APART = ("capacity", "skills", "name", *BREAK_ROLES)
_NOT_A_CAPACITY = (
    "money",
    "cost",
    "time",
    "duration",
    "date",
    "past",
    "each",
    "least",
    "distance",
    "speed",
    "hours",
    "pause",
    "reload",
    "driving",
)
_SHIFT_ROLES = ("shift", "shift_start", "shift_end")


def give_roles(sheet: Sheet, choices: Choices) -> None:
    """Give each role to its column.

    Parameters
    ----------
    sheet
        The fleet table; its `roles` and `information` change.
    choices
        The caller's word, which comes first.
    """
    schema = schema_of("fleet")
    sheet.meanings = [_with_unit(*pair) for pair in zip(sheet.titles, sheet.meanings, strict=True)]
    sheet.meanings = [_with_plain_van(sheet, column) for column in range(len(sheet.titles))]
    sheet.information.update(k for k, title in enumerate(sheet.titles) if title.lower().endswith(INFO_MARK))
    apply_choices(sheet, schema, choices)
    give_break_roles(sheet, choices)
    for name, role in schema.roles.items():
        if name not in choices.roles and name not in _GIVEN_APART:
            give_role(sheet, role)
    _keep_one_shift(sheet, choices)
    for column in free_columns(sheet):
        if "skills" not in choices.roles and _holds_skills(sheet, column):
            add_role(sheet, "skills", column)
        elif "capacity" not in choices.roles and _holds_capacities(sheet, column):
            add_role(sheet, "capacity", column)
    if "name" not in sheet.roles:
        sheet.roles["name"] = _name_column(sheet)


def _with_unit(text: str, title: Title) -> Title:
    """In "Cost (€/km)" and "Max (h)", the unit says what the column is."""
    if not re.search("[€$£]", text) and "cost" not in title.ideas and not title.has_only({"most"}):
        return title
    return read_title(re.sub(r"[()\[\]]", " ", re.sub("[€$£]", " eur ", text)))


def _with_plain_van(sheet: Sheet, column: int) -> Title:
    """A van is a vehicle, unless it stands over times: in Dutch it means "from"."""
    title = sheet.meanings[column]
    if "van" not in title.texts or sheet.looks(column).plain_look() in ("moments", "windows"):
        return title
    words = (
        ideas - {"from"} if text == "van" else ideas
        for text, ideas in zip(title.texts, title.words, strict=True)
    )
    return dataclasses.replace(title, words=tuple(words))


def _keep_one_shift(sheet: Sheet, choices: Choices) -> None:
    """A shift stands in one column, or in two. "Shift: morning" beside its hours is only their name."""
    halves = [role for role in _SHIFT_ROLES[1:] if role in sheet.roles]
    if "shift" in sheet.roles and halves:
        keep_halves = "shift" not in choices.roles and (len(halves) == 2 or halves[0] in choices.roles)
        for role in ["shift"] if keep_halves else halves:
            del sheet.roles[role]


def _holds_skills(sheet: Sheet, column: int) -> bool:
    title = sheet.meanings[column]
    if schema_of("fleet").roles["skills"].fit(title):
        return True
    return "skill" in title.ideas and bool(skill_of_flags(sheet, column))


def _holds_capacities(sheet: Sheet, column: int) -> bool:
    title, cells = sheet.meanings[column], sheet.looks(column)
    # "CAP" is also an Italian postcode.
    if not title.words or ("detail" in title.ideas and cells.are_codes()):
        return False
    if schema_of("fleet").roles["capacity"].fit(title):
        return True
    if not cells.fit("amounts", beyond_doubt=True) or title.words[-1] == {"id"}:
        return False
    if "capacity" in title.ideas:
        return True
    if cells.plain_look() not in (None, "amounts") or cells.mostly(
        lambda cell: minutes_in(split_unit(cell)[1].lower())
    ):
        return False
    # "Quantity" may as well count the vehicles.
    if title.has_only({"how_many", "link", "vehicle"}) and not title.unit:
        return False
    words = [ideas for ideas in title.words if ideas.isdisjoint(("mass", "volume"))]
    if any(not ideas.isdisjoint(_NOT_A_CAPACITY) for ideas in words):
        return False
    return not title.ideas.isdisjoint(("most", "quantity", "goods", "mass", "volume"))


def _name_column(sheet: Sheet) -> int:
    role = schema_of("fleet").roles["name"]

    def order(column: int) -> int:
        fitting = [k for k, pattern in enumerate(role.weak) if sheet.meanings[column].has([pattern])]
        return fitting[-1] if fitting else 0

    found = [
        each for each in candidates(sheet, role) if each.fit == Fit.EXACT or sheet.looks(each.column).filled
    ]
    if not found:
        raise SprError(
            f"{sheet.source}: no column names the vehicles. Its columns are {listed(sheet.titles)}.\n"
            f"Head one name, or choose it, as in {option('name', sheet.titles[0], role.flag)}."
        )
    return min(
        found, key=lambda each: (-each.fit, sheet.looks(each.column).blanks, order(each.column))
    ).column


def account(sheet: Sheet) -> list[str]:
    """Return a warning for each column that looks like a rule and is not obeyed.

    Parameters
    ----------
    sheet
        The fleet table, with its roles given.
    """
    schema = schema_of("fleet")
    settled = set(sheet.roles.values())
    if not sheet.roles.keys().isdisjoint(("lat", "x", "coordinates", "end_lat", "end_x", "end_coordinates")):
        settled.update(k for k, title in enumerate(sheet.meanings) if "address" in title.ideas)
    if {"shift_start", "shift_end"} <= sheet.roles.keys():
        names = (k for k, title in enumerate(sheet.meanings) if title.words and title.has_only({"shift"}))
        settled.update(k for k in names if not any(map(str.isdigit, "".join(sheet.looks(k).distinct))))
    counts = [column for column in free_columns(sheet) if _may_count_vehicles(sheet, column)]
    return [
        *(warning_about(sheet, schema, k, Suspicion("a number of vehicles", ("count",))) for k in counts),
        *account_for_columns(sheet, schema, settled.union(counts)),
    ]


def _may_count_vehicles(sheet: Sheet, column: int) -> bool:
    """ "Number" over 3 and 2 does. Over 1, 2 and 3, or 104 and 117, it names them."""
    title, cells = sheet.meanings[column], sheet.looks(column).filled
    if "count" in sheet.roles or not title.words or not title.has_only({"id", "how_many", "vehicle", "link"}):
        return False
    if "id" in title.texts or not cells or not all(cell.isdecimal() and len(cell) < 3 for cell in cells):
        return False
    return "how_many" in title.ideas or list(map(int, cells)) != list(range(1, len(cells) + 1))
