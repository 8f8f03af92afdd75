"""What a stop needs of its vehicle: skills, or to be one of those that it allows."""

import re
from collections import defaultdict

from spr.io.cells.lists import names_in
from spr.io.columns.account import warning_about
from spr.io.columns.choices import Choices
from spr.io.columns.roles import add_role, free_columns, give_role
from spr.io.columns.schema import Suspicion, schema_of
from spr.io.columns.sheet import Sheet
from spr.io.columns.skills import read_skills, skill_of_flags
from spr.io.roster import Roster
from spr.io.text import folded, quoted
from spr.io.vocabulary import cell_words, plain
from spr.model.errors import SprError

_TODAYS_PLAN = Suspicion("today's plan, and so locks no stop to its driver", ("vehicles",))
_LIKE_SKILLS = Suspicion("skills that the fleet has", ("skills",))


def give_need_roles(sheet: Sheet, choices: Choices, roster: Roster | None) -> None:
    """Give the roles skills and vehicles to their columns. Without a fleet, they are only warned of.

    Parameters
    ----------
    sheet
        The stop list, with the caller's choices applied; its `roles` change.
    choices
        The caller's word.
    roster
        The fleet, if there is one.
    """
    roles = schema_of("stops").roles
    if roster is None:
        for role in ("skills", "vehicles", "served_from"):
            if role in sheet.roles:
                raise SprError(
                    f"{sheet.source}: the column {quoted(sheet.title(role))} chooses among vehicles, but they are "
                    "all alike.\nDescribe them in a table, and give it with --fleet."
                )
        return
    if "vehicles" not in choices.roles:
        give_role(sheet, roles["vehicles"])
    known = _spellings(roster)
    for column in free_columns(sheet) if "skills" not in choices.roles else ():
        # A column of crosses is a skill if some vehicle has one of that name.
        if roles["skills"].fit(sheet.meanings[column]) or plain(skill_of_flags(sheet, column)) in known:
            add_role(sheet, "skills", column)


def _spellings(roster: Roster) -> dict[str, str]:
    return {plain(skill) or skill: skill for vehicle in roster.vehicles for skill in sorted(vehicle.skills)}


def read_needed_skills(sheet: Sheet, roster: Roster) -> list[frozenset[str]]:
    """Return the skills that each row needs, spelt as the fleet spells them.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    roster
        The fleet.
    """
    return read_skills(sheet, _spellings(roster))


def _by_name(roster: Roster) -> dict[str, frozenset[str]]:
    """Each vehicle by its name, and "Van 1" to "Van 3" together by "Van"."""
    groups = defaultdict(set)
    for vehicle in roster.vehicles:
        groups[re.sub(r" \d+$", "", folded(vehicle.name))].add(vehicle.name)
    own = {folded(vehicle.name): frozenset([vehicle.name]) for vehicle in roster.vehicles}
    return {name: frozenset(members) for name, members in groups.items()} | own


def read_allowed_vehicles(sheet: Sheet, roster: Roster) -> list[frozenset[str] | None]:
    """Return the names of the vehicles that each row allows. None allows all. Faults go to the sheet.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    roster
        The fleet.
    """
    if "vehicles" not in sheet.roles:
        return [None] * len(sheet.rows)
    called = _by_name(roster)

    def read(cell: str) -> frozenset[str] | None:
        if folded(cell) in called:  # a name may hold a comma
            return called[folded(cell)]
        if plain(cell) in cell_words("unlimited"):
            return None
        names = names_in(cell)
        for name in names:
            if folded(name) not in called:
                raise SprError(
                    f"{quoted(name)} is no vehicle of {roster.source}; check the spelling, or add it"
                )
        return frozenset().union(*(called[folded(name)] for name in names)) or None

    return sheet.parsed("vehicles", read)


def doubtful_columns(sheet: Sheet, roster: Roster) -> dict[int, str]:
    """Return a warning for each column that is not obeyed, and whose cells name the fleet's vehicles or skills.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    roster
        The fleet.
    """
    schema = schema_of("stops")
    called, skills = _by_name(roster), _spellings(roster)
    warnings = {}
    for column in free_columns(sheet):
        title, cells = sheet.meanings[column], sheet.looks(column)
        if "former" in title.ideas or not cells.filled:
            continue
        worded = [cell for cell in cells.sample if "vehicle" in title.ideas or not cell.isdecimal()]
        named = sum(any(folded(name) in called for name in (cell, *names_in(cell))) for cell in worded)
        if named and (2 * named >= len(cells.sample) or "vehicle" in title.ideas):
            suspicion = (
                _TODAYS_PLAN
                if "wanted" not in title.ideas
                else Suspicion("a choice of driver", ("vehicles",))
            )
            warnings[column] = warning_about(sheet, schema, column, suspicion)
        elif any(plain(name) in skills for cell in worded if len(cell) < 60 for name in names_in(cell)):
            warnings[column] = warning_about(sheet, schema, column, _LIKE_SKILLS)
    return warnings
