"""Checks the fields of an instance that say what its stops need: loads, skills, vehicles, prizes."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from spr.model import validation
from spr.model.errors import SprError, refuse
from spr.model.metrics import Floats

MOST_QUANTITIES = 16
MOST_SKILLS = 1000
HIGHEST_PRIORITY = 1000


class Nodes(NamedTuple):
    """How many nodes there are, and how many of the last are depots or homes."""

    total: int
    further_depots: int

    def amounts(self, given: Any, what: str) -> Floats:
        """Return a read-only amount for each node. `given` and `what` are as in `validation.per_node`."""
        return validation.per_node(given, self.total, what, self.further_depots)

    def entries(self, given: Any, what: str, blank: object) -> list[Any]:
        """Return an entry for each node, from one for each, one for each customer, or a dict by customer."""
        customers = self.total - 1 - self.further_depots
        if isinstance(given, Mapping):
            refuse(
                [f"{what}: {key!r} is no customer." for key in given if key not in range(1, customers + 1)],
                f"The keys are customers' numbers, 1 to {customers}.",
            )
            return [given.get(node, blank) for node in range(self.total)]
        if isinstance(given, str) or not hasattr(given, "__len__"):
            raise SprError(f"{what} must be a list with an entry for each customer, or a dict by customer.")
        if len(given) == customers:
            return [blank, *given, *[blank] * self.further_depots]
        validation.require_length(given, self.total, what)
        return [entry if 1 <= node <= customers else blank for node, entry in enumerate(given)]


def checked_loads(demands: Any, pickups: Any, quantities: Sequence[str], nodes: Nodes) -> dict[str, object]:
    """Return the three fields. With several quantities, the arrays have a column for each.

    Parameters
    ----------
    demands, pickups
        Amounts, a table of them, or a dict of them by quantity.
    quantities
        The names of a table's columns.
    nodes
        The instance's.
    """
    named = [given for given in (demands, pickups) if isinstance(given, Mapping)]
    if named:
        quantities = [str(name) for given in named for name in given]
        quantities = list(dict.fromkeys(quantities))
    if isinstance(quantities, str) or len(set(quantities)) != len(quantities):
        raise SprError(f"quantities must be a list of different names, not {quantities!r}.")
    if len(quantities) > MOST_QUANTITIES:
        raise SprError(
            f"The stops have {len(quantities)} quantities, and spr takes {MOST_QUANTITIES} at most.\n"
            "Leave out those that never fill a vehicle."
        )
    return {
        "quantities": tuple(map(str, quantities)),
        "demands": _table(demands, "demands", quantities, nodes),
        "pickups": None if pickups is None else _table(pickups, "pickups", quantities, nodes),
    }


def _table(given: Any, what: str, quantities: Sequence[str], nodes: Nodes) -> Floats:
    if isinstance(given, Mapping):
        columns = [nodes.amounts(given.get(name, 0.0), f"{what} of {name}") for name in quantities]
        columns = columns or [nodes.amounts(0.0, what)]
    elif len(quantities) < 2:
        return nodes.amounts(given, what)
    else:
        table = validation.numbers(given, what)
        if not table.any():
            table = np.zeros((nodes.total, len(quantities)))
        if table.shape[1:] != (len(quantities),):
            raise SprError(f"{what} must say which of {', '.join(quantities)} they are. Give a dict by name.")
        columns = [nodes.amounts(table[:, k], f"{what} of {name}") for k, name in enumerate(quantities)]
    return columns[0] if len(columns) == 1 else validation.frozen(np.column_stack(columns))


def checked_skills(given: Any, nodes: Nodes) -> tuple[frozenset[str], ...] | None:
    """Return the skills that each node needs, or None if none needs any.

    Parameters
    ----------
    given
        What the caller gave.
    nodes
        The instance's.
    """
    entries = [] if given is None else nodes.entries(given, "skills", None)
    skills = tuple(validation.labels(entry, f"skills, node {node}") for node, entry in enumerate(entries))
    different = len(frozenset().union(*skills))
    if different > MOST_SKILLS:
        raise SprError(
            f"The stops need {different:,} different skills, and spr takes {MOST_SKILLS:,} at most.\n"
            "To lock stops to drivers, list their allowed vehicles instead."
        )
    return skills if different else None


def checked_allowed_vehicles(given: Any, nodes: Nodes) -> tuple[frozenset[str] | None, ...] | None:
    """Return the names of the vehicles that may serve each node. None stands for all.

    Parameters
    ----------
    given
        What the caller gave.
    nodes
        The instance's.
    """
    entries = [] if given is None else nodes.entries(given, "allowed_vehicles", None)
    allowed = tuple(
        None if entry is None else validation.labels(entry, f"allowed_vehicles, node {node}")
        for node, entry in enumerate(entries)
    )
    return allowed if any(entry is not None for entry in allowed) else None


def checked_prizes(given: Any, nodes: Nodes) -> Floats | None:
    """Return what it costs to leave each node out: infinity if it must be served. None if all must.

    Parameters
    ----------
    given
        What the caller gave.
    nodes
        The instance's.
    """
    if given is None:
        return None
    prizes = validation.numbers(nodes.entries(given, "prizes", None), "prizes")
    prizes[np.isnan(prizes)] = math.inf
    refuse(
        [f"prizes, node {node}: {prizes[node]:g} is negative." for node in np.flatnonzero(prizes < 0)],
        "Give 0 or more, or None for a stop that must be served.",
    )
    return validation.frozen(prizes) if np.isfinite(prizes).any() else None


def checked_priorities(given: Any, nodes: Nodes) -> Floats | None:
    """Return each node's priority, or None if all are 0.

    Parameters
    ----------
    given
        What the caller gave.
    nodes
        The instance's.
    """
    if given is None:
        return None
    priorities = nodes.amounts(nodes.entries(given, "priorities", 0), "priorities")
    wrong = np.flatnonzero((priorities % 1 != 0) | (priorities > HIGHEST_PRIORITY))
    refuse(
        [f"priorities, node {node}: {priorities[node]:g} is not allowed." for node in wrong],
        f"Give a whole number from 0 to {HIGHEST_PRIORITY}. Higher is served first.",
    )
    return priorities if priorities.any() else None
