"""Skills, as both a stop list and a fleet table give them: listed in a cell, or a column of yes and no for each."""

from spr.io.cells.lists import names_in, says_yes, skill_in_title
from spr.io.columns.roles import keys_of
from spr.io.columns.sheet import Sheet
from spr.io.vocabulary import cell_words, plain


def skill_of_flags(sheet: Sheet, column: int) -> str:
    """Return the skill that a column marks with yes and no, or nothing if it is no such column.

    Parameters
    ----------
    sheet
        The table.
    column
        The column's place, from 0.
    """
    return skill_in_title(sheet.titles[column]) if sheet.looks(column).are_flags() else ""


def read_skills(sheet: Sheet, spellings: dict[str, str]) -> list[frozenset[str]]:
    """Return each row's skills.

    Parameters
    ----------
    sheet
        The table, with its roles given.
    spellings
        How each skill is written, by its plain form. New ones are added, so "Tail-lift" is "tail lift".
    """
    skills: list[frozenset[str]] = [frozenset()] * len(sheet.rows)
    for key in keys_of(sheet, "skills"):
        marked = skill_of_flags(sheet, sheet.roles[key])

        def read(cell: str, marked: str = marked) -> frozenset[str]:
            if plain(cell) in cell_words("no"):
                return frozenset()
            names = [marked] if marked and says_yes(cell) else names_in(cell)
            return frozenset(spellings.setdefault(plain(name) or name, name) for name in names)

        skills = [had | new if new else had for had, new in zip(skills, sheet.parsed(key, read), strict=True)]
    return skills
