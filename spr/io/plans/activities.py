"""The rows of a table that are no stops: breaks, which are passed over, and reloads."""

import dataclasses
import math
from collections.abc import Sequence

from spr.front.route_sheet import ACTIVITY_TITLE
from spr.io.plans.columns import MAYBE_SEQUENCE, NAME, SEQUENCE, Columns, number_in
from spr.io.plans.names import Names
from spr.io.plans.reloads import may_reload
from spr.io.rows import Row
from spr.model.instance import Instance


def without_activities(table: Columns, instance: Instance) -> tuple[Columns, dict[int, int]]:
    """Return a route sheet of ours without its breaks, and the depot of each row that says "reload".

    Those rows get the customer number 0, as every other row of a depot has.

    Parameters
    ----------
    table
        The table that holds the plan.
    instance
        The instance whose depots are meant.
    """
    column = table.ours(ACTIVITY_TITLE)
    numbered = table.ours("Customer")
    # A column of that title after the times is the user's own.
    if column is None or numbered is None or column > table.titles.index("Arrival"):
        return table, {}
    names = Names(instance.names or ())
    named = table.ours("Name")
    rows: list[Row] = []
    reloads = {}
    for row, activity in zip(table.rows, table.cells(column), strict=True):
        cells = [*row.cells, *[""] * (len(table.titles) - len(row.cells))]
        if activity.casefold() == "break":
            continue
        if activity.casefold() == "reload":
            found = [] if named is None else names.find(cells[named])
            depots = (int(node) for node in (*found, number_in(cells[numbered])) if node in instance.depots)
            reloads[len(rows)] = next(depots, 0)
            cells[numbered] = "0"
        rows.append(Row(row.number, cells))
    return dataclasses.replace(table, rows=rows), reloads


def depots_on_the_way(
    table: Columns, instance: Instance, labels: Sequence[str], nodes: Sequence[int]
) -> dict[int, int]:
    """Return the depot of each row that may be a reload: it stands between stops of its route, or has an order.

    Parameters
    ----------
    table
        The table that holds the plan.
    instance
        The instance whose depots are meant. If no vehicle may reload, there are no such rows.
    labels, nodes
        Each row's route and node. A depot has 0, as has a row of sums.
    """
    if not may_reload(instance):
        return {}
    last_stop = {label: row for row, label in enumerate(labels) if nodes[row]}
    first_stop = {label: row for row, label in reversed(list(enumerate(labels))) if nodes[row]}
    orders = [table.cells(column) for column in table.titled((*SEQUENCE, *MAYBE_SEQUENCE))]
    names = Names(instance.names or ())
    # The columns that are likely to hold a name come first.
    columns = [*table.titled(NAME), *range(len(table.titles))]
    depots = {}
    for row, label in enumerate(labels):
        if not label or nodes[row] or label not in first_stop:
            continue
        has_order = any(not math.isnan(number_in(cells[row])) for cells in orders)
        if not has_order and not first_stop[label] < row < last_stop[label]:
            continue
        cells = table.rows[row].cells
        found = (node for column in columns if column < len(cells) for node in names.find(cells[column]))
        depot = next((node for node in found if node in instance.depots), None if instance.names else 0)
        if depot is not None:
            depots[row] = depot
    return depots
