"""What the columns of one kind of table can be. The vocabulary holds the facts; this gives them a form."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from spr.io.columns.titles import Pattern, Title, patterns
from spr.io.vocabulary import entries, section, spellings


class Fit(IntEnum):
    """How well a title fits a role."""

    NONE = 0
    LOOSE = 1
    WEAK = 2
    PLAIN = 3
    EXACT = 4


@dataclass(frozen=True)
class Role:
    """Something that a column can be, and that is obeyed.

    Parameters
    ----------
    name
        What `--column` calls it.
    flag
        The option that gives it to a column.
    exact, plain, weak, also, loose, never, cells, spare, several, repeats
        As vocabulary.toml describes them. `also` includes the table's fillers.
    """

    name: str
    flag: str
    exact: frozenset[str]
    plain: tuple[Pattern, ...]
    weak: tuple[Pattern, ...]
    also: frozenset[str]
    loose: bool
    never: frozenset[str]
    cells: str
    spare: str
    several: bool
    repeats: bool

    def fit(self, title: Title) -> Fit:
        """Return how well a title fits this role.

        Parameters
        ----------
        title
            A column's title.
        """
        if not self.exact.isdisjoint(title.stems):
            return Fit.EXACT
        for fit, listed in ((Fit.PLAIN, self.plain), (Fit.WEAK, self.weak)):
            if any(title.has([pattern]) and title.has_only(pattern | self.also) for pattern in listed):
                return fit
        if self.loose and title.has(self.plain) and self.never.isdisjoint(title.ideas):
            return Fit.LOOSE
        return Fit.NONE


@dataclass(frozen=True)
class Rule:
    """Something that a column can be, and that is not obeyed.

    Parameters
    ----------
    headers, when, marks, what, roles
        As vocabulary.toml describes them.
    """

    headers: tuple[Pattern, ...]
    when: str
    marks: str
    what: str
    roles: tuple[str, ...]


class Suspicion(NamedTuple):
    """Why a column looks like a rule.

    Parameters
    ----------
    what
        What it seems to hold, to follow "it looks like".
    roles
        The roles that could make use of it.
    """

    what: str
    roles: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Schema:
    """All that the columns of one kind of table can be.

    Parameters
    ----------
    roles
        By name.
    rules
        In the order in which they are tried.
    information
        The patterns of the titles that are only information, by their kind.
    fillers
        The ideas that any title may have.
    looks
        What a column under an unknown title may be, by the look of its cells.
    flag
        The option that gives a column its role.
    """

    roles: Mapping[str, Role]
    rules: tuple[Rule, ...]
    information: Mapping[str, tuple[Pattern, ...]]
    fillers: frozenset[str]
    looks: Mapping[str, Suspicion]
    flag: str


@cache
def schema_of(table: str) -> Schema:
    """Return the schema of one kind of table.

    Parameters
    ----------
    table
        Its name in the vocabulary, such as "stops".
    """
    facts = section(table)
    fillers = frozenset(entries(facts["fillers"]))
    roles = {
        name: Role(
            name=name,
            flag=facts["flag"],
            exact=spellings(role.get("exact", "")),
            plain=patterns(role.get("plain", "")),
            weak=patterns(role.get("weak", "")),
            also=fillers.union(entries(role.get("also", ""))),
            loose=role.get("loose", False),
            never=frozenset(entries(role.get("never", ""))),
            cells=role["cells"],
            spare=role.get("spare", ""),
            several=role.get("several", False),
            repeats=role.get("repeats", False),
        )
        for name, role in facts["roles"].items()
    }
    rules = tuple(
        Rule(
            patterns(rule["headers"]),
            rule["when"],
            rule.get("marks", ""),
            rule["what"],
            tuple(entries(rule.get("roles", ""))),
        )
        for rule in facts["rules"].values()
    )
    information = {kind: patterns(listing) for kind, listing in facts["information"].items()}
    looks = {look: Suspicion(what, tuple(entries(uses))) for look, (what, uses) in facts["looks"].items()}
    return Schema(roles, rules, information, fillers, looks, facts["flag"])
