"""Which stop each row of a table stands for: by name, else by number, else by its place."""

import re
from collections.abc import Sequence

from spr.io.plans.columns import NAME, NUMBER, Columns, number_in
from spr.io.plans.given import CANCELLED
from spr.io.plans.names import Names
from spr.io.tables import cell_fault
from spr.io.text import quoted
from spr.model.errors import SprError, refuse
from spr.model.instance import Instance

_SUMS = re.compile(r"((grand |sub)?totals?|sum)?:?", re.IGNORECASE)


def nodes_of(
    table: Columns, instance: Instance, labels: list[str], skip_cancelled: bool
) -> tuple[list[int], list[str]]:
    """Return the node of each row, and the names of the cancelled stops. Depots and rows without a route get 0.

    Parameters
    ----------
    table
        The table that holds the plan.
    instance
        The instance whose stops are meant.
    labels
        Each row's route; empty where it has none.
    skip_cancelled
        Whether to pass over named stops that the instance lacks. Otherwise they are refused.
    """
    cancelled: list[str] = []
    numbered = table.ours("Customer")
    if numbered is None and not instance.names:
        numbered = next(iter(table.titled(NUMBER)), None)
    numbers = [_node(cell, instance) for cell in table.cells(numbered)] if numbered is not None else []
    named = _name_column(table, instance)
    if named is not None:
        names, cells = Names(instance.names or ()), table.cells(named)
        # In the stop list itself, its place tells a row from another of the same name.
        is_the_list = tuple(cells) == (instance.names or ())[: instance.n_customers + 1]
        hints = numbers or (range(len(cells)) if is_the_list else [None] * len(cells))
        found = list(map(names.find, cells, hints))
        if skip_cancelled and numbered is not None:
            found = _paired(table.cells(numbered), cells, instance.names or ()) or found
        if instance.fleet:
            found = _with_depots_as_0(found, numbers, instance)
        # A line of sums is no stop. Were it one after all, the evaluator would report it as not served.
        found = [nodes or [0] * bool(_SUMS.fullmatch(cell)) for cell, nodes in zip(cells, found, strict=True)]
        if skip_cancelled:
            for row, label in enumerate(labels):
                if label and cells[row] and not found[row] and not cell_fault(cells[row]):
                    found[row] = [CANCELLED]
                    cancelled.append(cells[row])
        faults = [Names.fault(*case) for case in zip(cells, found, strict=True)]
    elif numbered is not None:
        found = [[] if number is None else [number] for number in numbers]
        known = f"the instance has 1 to {instance.n_customers}"
        faults = [f"{quoted(cell)} is no customer; {known}." for cell in table.cells(numbered)]
    else:
        return _by_place(table, instance, labels), cancelled
    refuse(
        [f"{table.place(k)}: {faults[k]}" for k, label in enumerate(labels) if label and len(found[k]) != 1],
        "Name each stop as the instance does, or empty its route cell.",
    )
    return [nodes[0] if label else 0 for nodes, label in zip(found, labels, strict=True)], cancelled


def _with_depots_as_0(
    found: list[list[int]], numbers: list[int | None], instance: Instance
) -> list[list[int]]:
    """A vehicle has its own start and end, so a row for any depot or home is passed over, even one that is gone."""
    settled = []
    for row, nodes in enumerate(found):
        customers = [node for node in nodes if 1 <= node <= instance.n_customers]
        is_numbered_0 = bool(numbers) and numbers[row] == 0
        # A home may bear the name of a stop. Our sheets tell them apart by the number.
        is_depot = (bool(nodes) or is_numbered_0) and not customers
        settled.append([0] if is_depot or (is_numbered_0 and customers != nodes) else customers)
    return settled


def _paired(numbers: list[str], cells: list[str], present: Sequence[str]) -> list[list[int]] | None:
    """Each row's node, by `Names.pair`. None if the sheet was edited so that its numbers and names disagree."""
    if not all(number.isdecimal() and len(number) < 10 for number in numbers):
        return None
    rows = list(zip(map(int, numbers), cells, strict=True))
    earlier = dict(rows)
    # All depots and homes have the number 0.
    if any(number and earlier[number] != name for number, name in rows):
        return None
    names = Names(present)
    paired = names.pair(earlier | {0: present[0]})
    return [paired[number] if number else names.find(name, 0) for number, name in rows]


def _node(cell: str, instance: Instance) -> int | None:
    number = number_in(cell)
    return int(number) if 0 <= number <= instance.n_customers and number.is_integer() else None


def _name_column(table: Columns, instance: Instance) -> int | None:
    """The column that holds the instance's names, whatever its header: --column may have chosen any."""
    if not instance.names:
        return None
    if table.ours("Customer") is not None:
        return table.ours("Name")
    names = Names(instance.names)
    known = [
        sum(bool(names.find(cell)) for cell in {*table.cells(c)} - {""}) for c in range(len(table.titles))
    ]
    # Where names are numbers, a column of orders or demands can look like them; so the header counts first.
    for columns in (table.titled(("name",)), table.titled(NAME), range(len(known))):
        best = max(columns, key=known.__getitem__, default=None)
        if best is not None and 2 * known[best] > min(len(table.rows), len(set(instance.names))):
            return best
    if partly := [c for c in table.titled(NAME) if known[c]]:
        return partly[0]
    raise SprError(
        f"{table.source}: no column holds the names of the stops, such as {quoted(instance.names[1])}.\n"
        "Add one, or check that the plan belongs to these stops."
    )


def _by_place(table: Columns, instance: Instance, labels: list[str]) -> list[int]:
    """With neither names nor numbers, the rows must be those of the stop list itself."""
    customers, blank = instance.n_customers, [k for k, label in enumerate(labels) if not label]
    if len(labels) == customers and not blank:
        return list(range(1, customers + 1))
    depot = blank[0] if len(blank) == 1 else 0
    in_nodes_order = [labels[depot], *labels[:depot], *labels[depot + 1 :]] if labels else []
    carried = any(tuple(in_nodes_order) == cells[: customers + 1] for cells in instance.columns.values())
    if len(labels) != customers + 1 or not (carried or blank[:1] == [0]):
        raise SprError(
            f"{table.source}: its {len(labels)} rows do not match the depot and {customers} customers.\n"
            "Give the stops a name column, or add a column headed customer with their numbers."
        )
    return [*range(1, depot + 1), 0, *range(depot + 1, customers + 1)]
