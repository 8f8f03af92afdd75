"""Heads the columns of a stop list that hold today's plan as today's, so that no new sheet seems to mean them."""

from collections.abc import Sequence

from spr.io.plans.columns import ROUTE, SEQUENCE, Columns
from spr.model.instance import Instance
from spr.model.trips import customers_among


def with_todays_titles(instance: Instance, routes: Sequence[Sequence[int]]) -> Instance:
    """Return the instance with " (today)" after the title of each carried column that holds the plan.

    Parameters
    ----------
    instance
        The instance.
    routes
        Today's plan.
    """
    titles = list(instance.columns)
    table = Columns("", titles, [])
    stops = [customers_among(instance, route) for route in routes]
    candidates = [titles[column] for tier in ROUTE for column in table.titled(tier)]
    todays = [title for title in candidates if _labels_routes(instance, instance.columns[title], stops)]
    if not todays:
        return instance
    todays += [titles[column] for column in table.titled(SEQUENCE)]
    columns = {}
    for title, cells in instance.columns.items():
        is_renamed = title in todays and "today" not in title.casefold() and f"{title} (today)" not in titles
        columns[f"{title} (today)" if is_renamed else title] = cells
    return instance.replace(columns=columns)


def _labels_routes(instance: Instance, cells: Sequence[str], routes: list[tuple[int, ...]]) -> bool:
    """Whether each route has one label at most. A column that locks stops to vehicles holds tomorrow too."""
    labels = [{cells[customer].casefold() for customer in route} - {""} for route in routes]
    allowed = instance.allowed_vehicles
    is_lock = allowed is not None and all(allowed[c] for route in routes for c in route if cells[c])
    return any(labels) and all(len(each) <= 1 for each in labels) and not is_lock
