"""A benchmark solution: lines of `Route #1: 5 3 8`, then `Cost 524.61`.

As in PyVRP, places are numbered from 0 with all depots first, and route k of a fleet is vehicle k's.
A depot within a route is a reload.
vrplib reads these too, but only from a path in the default encoding, and names no line in its errors.
"""

import re
from decimal import Decimal

from spr.io.plans.given import Given
from spr.io.plans.reloads import may_reload
from spr.io.plans.vehicles import by_number
from spr.io.text import quoted
from spr.model.errors import SprError, refuse
from spr.model.instance import Instance

_ROUTE = re.compile(
    r"^[^\S\n]*route[^\S\n]*(?:#[^\S\n]*)?(\d{1,18})[^\S\n]*:(.*)", re.IGNORECASE | re.MULTILINE
)
_COST = re.compile(r"\s*cost\b[\s:=]*(.*)", re.IGNORECASE)
# Where the cost is a user's function, `spr pick` says so, and states the distance on a line of its own.
_OWN_COST = re.compile(r"^Objective custom:", re.MULTILINE)
_DISTANCE = re.compile(r"\s*distance\b[\s:=]*(.*)", re.IGNORECASE)
_UNSERVED = re.compile(r"^Unserved: \d", re.MULTILINE)
_AMOUNT = re.compile(r"\d{1,30}([.,]\d{1,30})?(e[+-]?\d{1,2})?", re.IGNORECASE)


def is_solution(text: str) -> bool:
    """Whether a text is a solution. A table's title may also start with "Route 1:", but words follow it.

    Parameters
    ----------
    text
        The whole file.
    """
    routes = [line[2] for line in _ROUTE.finditer(text)]
    serves_nobody = bool(routes) and _UNSERVED.search(text) is not None
    return serves_nobody or any(re.fullmatch(r"[\d\s,-]*\d\s*", route) for route in routes)


def read_solution(text: str, instance: Instance, source: str) -> Given:
    """The plan in a solution.

    Parameters
    ----------
    text
        The whole file.
    instance
        The instance whose stops are meant.
    source
        Names the file in messages.
    """
    routes, labels, cost, faults = [], [], None, []
    has_own_cost = _OWN_COST.search(text) is not None
    cost_line = _DISTANCE if has_own_cost else _COST
    for number, line in enumerate(text.split("\n"), 1):
        place = f"{source}, line {number}"
        if found := _ROUTE.match(line):
            if route := _route(found[2], instance, place):
                routes.append(route)
                labels.append(found[1])
        elif found := cost_line.match(line):
            if _AMOUNT.fullmatch(stated := found[1].strip()):
                cost = Decimal(stated.replace(",", "."))
            else:
                faults.append(f"{place}: the cost {quoted(stated)} is no number.")
        elif re.match(r"\s*(route\b.*\d\s+\d|\d+(\s+\d+)*\s*$)", line, re.IGNORECASE):
            faults.append(f"{place}: {quoted(line.strip())} is not a whole route.")
    refuse(faults, "Write a line like `Route #1: 5 3 8` for each route, and `Cost 524.61` if you wish.")
    if not routes and not instance.optional.any():
        raise SprError(f"{source}: its routes are all empty.\nCheck that it was saved whole.")
    given = Given(routes, labels, distance=cost) if has_own_cost else Given(routes, labels, cost)
    return by_number(given, list(map(int, labels)), instance, source) if instance.fleet else given


def _route(text: str, instance: Instance, place: str) -> list[int]:
    words = text.replace(",", " ").split()
    first = instance.further_depots + 1
    last = instance.further_depots + instance.n_customers
    # Some solvers write the depot at both ends.
    depots = set(map(str, range(first)))
    if words and words[0] in depots:
        words = words[1:]
    if words and words[-1] in depots:
        words = words[:-1]
    reloads = dict(zip(map(str, range(first)), instance.depots, strict=True))
    for word in words:
        if word in reloads and may_reload(instance):
            continue
        if word in reloads:
            raise SprError(
                f"{place}: {quoted(word)} is no customer; the instance has {first} to {last}.\n"
                "If it is a reload, add --reloads. Else check that the plan belongs to this instance."
            )
        if not (word.isdecimal() and len(word) < 10 and first <= int(word) <= last):
            raise SprError(
                f"{place}: {quoted(word)} is no customer; the instance has {first} to {last}.\n"
                "Check that the plan belongs to this instance."
            )
    return [reloads.get(word, int(word) - instance.further_depots) for word in words]
