"""A benchmark solution: lines of `Route #1: 5 3 8`, then `Cost 524.61`.

vrplib reads these too, but only from a path in the default encoding, and names no line in its errors.
"""

import re
from decimal import Decimal

from spr.io.plans.given import Given
from spr.io.text import quoted
from spr.model.errors import SprError, refuse
from spr.model.instance import Instance

_ROUTE = re.compile(r"^[^\S\n]*route[^\S\n]*(?:#[^\S\n]*)?(\d+)[^\S\n]*:(.*)", re.IGNORECASE | re.MULTILINE)
_COST = re.compile(r"\s*cost\b[\s:=]*(.*)", re.IGNORECASE)
# Where the cost is a user's function, `spr pick` says so, and states the distance on a line of its own.
_OWN_COST = re.compile(r"^Objective custom:", re.MULTILINE)
_DISTANCE = re.compile(r"\s*distance\b[\s:=]*(.*)", re.IGNORECASE)
_AMOUNT = re.compile(r"\d{1,30}([.,]\d{1,30})?(e[+-]?\d{1,2})?", re.IGNORECASE)


def is_solution(text: str) -> bool:
    """Whether a text is a solution. A table's title may also start with "Route 1:", but words follow it.

    Parameters
    ----------
    text
        The whole file.
    """
    return any(re.fullmatch(r"[\d\s,-]*\d\s*", line[2]) for line in _ROUTE.finditer(text))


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
    cost_line = _DISTANCE if _OWN_COST.search(text) else _COST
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
    if not routes:
        raise SprError(f"{source}: its routes are all empty.\nCheck that it was saved whole.")
    return Given(routes, labels, cost)


def _route(text: str, instance: Instance, place: str) -> list[int]:
    words = text.replace(",", " ").split()
    # Some solvers write the depot at both ends.
    words = words[words[:1] == ["0"] : -1 if words[-1:] == ["0"] else None]
    for word in words:
        if not (word.isdecimal() and len(word) < 10 and 1 <= int(word) <= instance.n_customers):
            raise SprError(
                f"{place}: {quoted(word)} is no customer; the instance has 1 to {instance.n_customers}.\n"
                "Check that the plan belongs to this instance."
            )
    return list(map(int, words))
