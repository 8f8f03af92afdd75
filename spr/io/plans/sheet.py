"""A table with a route column: a route sheet of ours, or a planner's stop list."""

import math
import re
from collections import defaultdict

from spr.io.plans.activities import depots_on_the_way, without_activities
from spr.io.plans.columns import (
    MAYBE_SEQUENCE,
    ROUTE,
    SEQUENCE,
    Columns,
    number_in,
)
from spr.io.plans.given import Given
from spr.io.plans.names import Names
from spr.io.plans.reloads import driven_visits
from spr.io.plans.stops import nodes_of
from spr.io.plans.vehicles import by_name, by_number, fleet_names, warn_of_numbers
from spr.io.text import quoted
from spr.model.errors import SprError, refuse
from spr.model.instance import Instance

_NO_ROUTE = re.compile(r"[-\u2013\u2014?]*|n/a|nan|null|none", re.IGNORECASE)


def read_sheet(table: Columns, instance: Instance, skip_cancelled: bool) -> Given:
    """The plan in a table.

    Parameters
    ----------
    table
        The table that holds the plan.
    instance
        The instance whose stops are meant.
    skip_cancelled
        Whether to pass over named stops and vehicles that the instance lacks. Otherwise they are refused.
    """
    table, reloads = without_activities(table, instance)
    fleet = fleet_names(instance)

    def without_blanks(cells: list[str]) -> list[str]:
        # A driver may well be called Nan.
        return [
            "" if not cell or (_NO_ROUTE.fullmatch(cell) and not fleet.find(cell)) else cell for cell in cells
        ]

    labels = without_blanks(_route_labels(table))
    nodes, cancelled = nodes_of(table, instance, labels, skip_cancelled)
    reloads = depots_on_the_way(table, instance, labels, nodes) | reloads
    served = [index for index, label in enumerate(labels) if label and (nodes[index] or index in reloads)]
    if not served and not (instance.optional.any() and table.ours("Route") is not None):
        raise _no_routes(table)
    column = _vehicle_column(table, instance)
    drivers = labels if column is None else without_blanks(table.sound_cells(column))
    groups = defaultdict(list)
    for index in served:
        groups[_naturally(labels[index])].append(index)
    routes = [groups[key] for key in sorted(groups)]
    if column is not None:
        routes = [part for route in routes for part in _divided_by_vehicle(route, drivers, fleet)]
    routes = _in_driving_order(table, routes, instance, cancelled)
    # Cancelled stops leave only now, since a column of orders is known by having no gaps.
    routes = [route for route in routes if any(nodes[k] > 0 for k in route)]
    stops = [
        driven_visits((nodes[k] or reloads[k] for k in route), instance, table.source) for route in routes
    ]
    given = Given(stops, [labels[route[0]] for route in routes], cancelled=cancelled)
    if not instance.fleet:
        return given
    numbers = list(map(number_in, given.labels))
    if column is None and numbers and all(number.is_integer() for number in numbers):
        warn_of_numbers(table.source)
        return by_number(given, list(map(int, numbers)), instance, table.source)
    names = [next((drivers[k] for k in route if drivers[k]), labels[route[0]]) for route in routes]
    return by_name(given, names, instance, table.source, skip_cancelled)


def _vehicle_column(table: Columns, instance: Instance) -> int | None:
    """The column that names vehicles of the fleet. Routes may be numbered as vehicles are, so they come last."""
    if not instance.fleet:
        return None
    fleet = fleet_names(instance)
    columns = [column for tier in reversed(ROUTE) for column in table.titled(tier)]
    if (ours := table.ours("Route")) is not None:
        # A driver column that our sheet carries from the input is not this plan's.
        columns = [ours] if any(map(fleet.find, set(table.cells(ours)))) else columns
    return next((column for column in columns if any(map(fleet.find, set(table.cells(column))))), None)


def _divided_by_vehicle(route: list[int], drivers: list[str], fleet: Names) -> list[list[int]]:
    """Rows of one route that name two vehicles are two routes. A row that names none goes with the row above."""
    parts = defaultdict(list)
    driver = next((drivers[row] for row in route if drivers[row]), "")
    for row in route:
        driver = drivers[row] or driver
        parts[tuple(fleet.find(driver)) or driver].append(row)
    return list(parts.values())


def _no_routes(table: Columns) -> SprError:
    return SprError(f"{table.source}: no stop has a route.\nFill in the route column.")


def _naturally(label: str) -> tuple[str | int, ...]:
    """Sorts route 2 before route 10, and takes 01, 1 and 1.0 for one route."""
    parts = re.split(r"(\d{1,18})", re.sub(r"^(\d+)[.,]0+$", r"\1", label).casefold())
    return tuple(int(part) if k % 2 else part.strip() for k, part in enumerate(parts))


def _route_labels(table: Columns) -> list[str]:
    if (column := table.ours("Route")) is not None:
        return table.sound_cells(column)
    filled = ([column for column in table.titled(tier) if any(table.cells(column))] for tier in ROUTE)
    if not (candidates := next(filter(None, filled), None)):
        raise _no_routes(table)
    first, *others = candidates
    labels = table.sound_cells(first)
    for other in others:
        rivals = table.cells(other)
        if not len(set(labels)) == len(set(rivals)) == len(set(zip(labels, rivals, strict=True))):
            raise SprError(
                f"{table.source}: both {quoted(table.titles[first])} and {quoted(table.titles[other])} "
                "could be the route column, and they disagree.\nRename one of them."
            )
    return labels


def _in_driving_order(
    table: Columns, routes: list[list[int]], instance: Instance, cancelled: list[str]
) -> list[list[int]]:
    """Sort each route's rows by the order column, if there is one."""
    served, ours = sorted(k for route in routes for k in route), table.ours("Order")
    for column in table.titled(SEQUENCE) + table.titled(MAYBE_SEQUENCE) if ours is None else [ours]:
        cells, title = table.cells(column), quoted(table.titles[column])
        places, sure = list(map(number_in, cells)), column == ours or column in table.titled(SEQUENCE)
        # "Order" is often a purchase's number, and "Stop" an id or a name.
        small = sum(0 <= places[k] <= instance.n_customers + len(cancelled) for k in served)
        names_stops = not sure and {cells[k] for k in served} <= {*(instance.names or ()), *cancelled}
        if not any(cells[k] for k in served) or names_stops or not (sure or 2 * small > len(served)):
            continue
        refuse(
            [
                f"{table.place(k)}: {title} is {quoted(cells[k])}, no number."
                for k in served
                if math.isnan(places[k])
            ],
            "Give each stop its place in its route; 2.5 puts it between 2 and 3.",
        )
        ordered = [sorted(route, key=places.__getitem__) for route in routes]
        if not (sure or ordered == routes or _counts_each_route(places, routes)):
            raise SprError(
                f"{table.source}: the column {title} may or may not be the order of driving.\n"
                "Rename it to sequence if it is, or to something else to drive the rows as they stand."
            )
        return ordered
    return routes


def _counts_each_route(places: list[float], routes: list[list[int]]) -> bool:
    counts = [{places[k] for k in route} for route in routes]
    return all(
        min(count) <= 1 and len(count) == len(route) for count, route in zip(counts, routes, strict=True)
    )
