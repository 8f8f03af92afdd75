"""What the caller says of the columns with --column, and how a message tells them to say it."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from spr.io.columns.schema import Schema
from spr.io.text import folded
from spr.io.vocabulary import plain
from spr.model.errors import SprError

INFO = "info"  # stands in the place of a role, for a column that is only information


@dataclass(frozen=True)
class Choices:
    """The caller's word on the columns.

    Parameters
    ----------
    roles
        The title for each role. An empty title leaves the role empty. A role that repeats is numbered: "window 2".
    information
        The titles of the columns that are only information.
    several
        The titles for each role that several columns may have.
    """

    roles: dict[str, str] = field(default_factory=dict)
    information: list[str] = field(default_factory=list)
    several: dict[str, list[str]] = field(default_factory=dict)


def read_choices(columns: Mapping[str, str | Sequence[str]] | None, schema: Schema) -> Choices:
    """Check the roles that the caller names.

    Parameters
    ----------
    columns
        A title for each role; for "info", one or several.
    schema
        The kind of table.
    """
    choices = Choices()
    for given, value in (columns or {}).items():
        titles = [str(title).strip() for title in (value if isinstance(value, list | tuple) else [value])]
        word = plain(str(given))
        named = [name for name in schema.roles if word == plain(name)]
        role = next(iter(named or (name for name, role in schema.roles.items() if word in role.exact)), None)
        if word == INFO:
            choices.information.extend(titles)
        elif role is None:
            raise SprError(
                f"{schema.flag} {given}={', '.join(titles)}: there is no such role.\n"
                f"Use one of {', '.join(schema.roles)} or {INFO}."
            )
        elif schema.roles[role].several and any(titles):
            choices.several.setdefault(role, []).extend(titles)
        elif schema.roles[role].repeats and titles and all(titles):
            for place, title in enumerate(dict.fromkeys(titles)):
                choices.roles[numbered(role, place)] = title
        elif len(set(titles)) != 1:
            raise SprError(f"{schema.flag} {given}: give each role once, with one header.")
        else:
            choices.roles[role] = titles[0]
    return choices


def numbered(role: str, place: int) -> str:
    """Return the key of one of several columns with a role: "demand", "demand 2".

    Parameters
    ----------
    role
        The role's name.
    place
        The column's place among those, from 0.
    """
    return f"{role} {place + 1}" if place else role


def columns_called(wanted: str, titles: Sequence[str]) -> list[int]:
    """Return the columns that have a title, compared as strictly as finds any.

    Parameters
    ----------
    wanted
        The title as the caller typed it.
    titles
        The table's titles.
    """
    for same in (str, folded, plain):
        key = same(wanted)
        if key and (found := [k for k, title in enumerate(titles) if same(title) == key]):
            return found
    return []


def option(role: str, title: str, flag: str = "--column") -> str:
    """Return the option that gives a column a role, ready to paste into a shell.

    Parameters
    ----------
    role
        A role's name, or "info".
    title
        The column's title.
    flag
        The option's name, which depends on the kind of table.
    """
    return f"{flag} {shlex.quote(f'{role}={title}')}"
