"""The rows of a route sheet, which the exports and the report share."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate

from spr.front.roster import schedules
from spr.model.instance import Instance
from spr.model.plan import Plan, Route
from spr.model.schedule import Schedule
from spr.model.trips import loads_aboard
from spr.model.units import clock


class Clock(int):
    """Whole minutes since midnight, or since leaving the depot where there are no time windows."""

    def __str__(self) -> str:
        return clock(self, "min")


CAUSE_TITLE = "Left out because"

Cell = str | int | float | None
Visit = tuple[int, float | None, float | None]  # node, arrival, departure

_NUMBER = re.compile(r"[+-]?[0-9]+([.,][0-9]+)?")
# Where the list separator is not a comma, a spreadsheet also starts a cell after ; or a tab or a line end.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[=+\-@])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


class RouteSheet:
    """A row is its route and order, the stop's `identity`, its times and loads, then its `details`.

    A fleet's routes go by their vehicles' names. Stops left out come last, with their cause in a last column.

    Parameters
    ----------
    instance
        The instance whose plans are to be listed.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.ticks_per_unit = 1 if instance.time_unit == "min" else 100  # times are shown to one tick
        self.shows_on_board = instance.fleet is not None or instance.pickups is not None
        self.has_causes = bool(instance.optional.any())
        self._services: list[float] = instance.service_times.tolist()
        self._amounts: list[list[float]] = instance.delivered.tolist()
        self.load_titles = self._by_quantity("On board") if self.shows_on_board else ["Running load"]
        self.detail_titles = self._by_quantity("Demand")
        self.total_titles = self._by_quantity("Load")
        if instance.pickups is not None:
            self.total_titles = self._by_quantity("Delivered") + self._by_quantity("Picked up")
            self.detail_titles += self._by_quantity("Pickup")
            for amounts, pickups in zip(self._amounts, instance.picked_up.tolist(), strict=True):
                amounts += pickups
        if instance.time_windows is not None:
            self.detail_titles += ["Earliest", "Latest"]
        if instance.coordinates is not None:
            self.detail_titles += ["Latitude", "Longitude"] if instance.geographic else ["X", "Y"]
        first = ["Route", "Order", "Customer", *["Name"] * bool(instance.names), "Arrival", "Departure"]
        last = [CAUSE_TITLE] if self.has_causes else []
        taken = {
            title.casefold() for title in ("Name", *first, *self.load_titles, *self.detail_titles, *last)
        }
        for title in instance.columns:
            while title.casefold() in taken:
                title += " (input)"
            taken.add(title.casefold())
            self.detail_titles.append(title)
        self.header = [*first, *self.load_titles, *self.detail_titles, *last]

    def _by_quantity(self, title: str) -> list[str]:
        if not self.shows_on_board or not self.instance.quantities:
            return [title]
        return [f"{title} ({quantity})" for quantity in self.instance.quantities]

    def identity(self, node: int) -> list[Cell]:
        """A stop's number, which is 0 for every depot and home, and its name if stops have names.

        Parameters
        ----------
        node
            Any node.
        """
        number = node if node <= self.instance.n_customers else 0
        return [number, self.instance.names[node]] if self.instance.names else [number]

    def details(self, node: int) -> list[Cell]:
        """What the input says of a stop: its demand, pickup, window, position and the user's own columns.

        Parameters
        ----------
        node
            Any node.
        """
        instance = self.instance
        is_customer = 1 <= node <= instance.n_customers
        cells: list[Cell] = [amount if is_customer else None for amount in self._amounts[node]]
        if instance.time_windows is not None:
            cells += map(self._time, instance.time_windows[node].tolist())
        if instance.coordinates is not None:
            cells += instance.coordinates[node].tolist()
        return cells + [column[node] for column in instance.columns.values()]

    def visits(self, driven: Schedule) -> list[Visit]:
        """A route's visits, from its vehicle's start to its end, where it has them.

        Parameters
        ----------
        driven
            The route's schedule.
        """
        driver = self.instance.driver(driven.vehicle)
        ends = [start + self._services[node] for node, start in zip(driven.route, driven.starts, strict=True)]
        visits: list[Visit] = [] if driver.start is None else [(driver.start, None, driven.departure)]
        visits += zip(driven.route, driven.arrivals, ends, strict=False)
        return visits if driver.end is None else [*visits, (driver.end, driven.arrivals[-1], None)]

    def load_totals(self, driven: Schedule) -> dict[str, float]:
        """What a route delivers and picks up in all, by the title of a column.

        Parameters
        ----------
        driven
            The route's schedule.
        """
        amounts = zip(*(self._amounts[customer] for customer in driven.route), strict=True)
        return dict(zip(self.total_titles, map(math.fsum, amounts), strict=True))

    def rows(self, plan: Plan, causes: Mapping[int, str]) -> Iterator[list[Cell]]:
        """A row for each visit of each route, then one for each stop left out.

        Parameters
        ----------
        plan
            A plan of the sheet's instance.
        causes
            The stops that it leaves out, as `Front.left_out` gives them.
        """
        no_cause: list[Cell] = [None] if self.has_causes else []
        for number, driven in enumerate(schedules(self.instance, plan), 1):
            driver = self.instance.driver(driven.vehicle)
            loads = self._loads(driven.route)
            first_order = 1 if driver.start is None else 0
            for order, (node, arrival, departure) in enumerate(self.visits(driven), first_order):
                progress = [self._time(arrival), self._time(departure)]
                progress += [round(load, 6) for load in loads[min(order, driven.stops)]]
                yield [
                    driver.name or number,
                    order,
                    *self.identity(node),
                    *progress,
                    *self.details(node),
                    *no_cause,
                ]
        no_progress = [None] * (2 + len(self.load_titles))
        for customer, cause in causes.items():
            yield [None, None, *self.identity(customer), *no_progress, *self.details(customer), cause]

    def _loads(self, route: Route) -> list[list[float]]:
        """The load cells on setting out, and on leaving each stop."""
        if self.shows_on_board:
            return loads_aboard(self.instance, route).tolist()
        return [[load] for load in accumulate(self._amounts[node][0] for node in (0, *route))]

    def _time(self, time: float | None) -> Cell:
        if time is None or not math.isfinite(time):
            return None
        ticks = round(time * self.ticks_per_unit)
        return Clock(ticks) if self.ticks_per_unit == 1 else ticks / self.ticks_per_unit


def cell_text(cell: Cell) -> str:
    """A cell as text, with no exponent.

    Parameters
    ----------
    cell
        A text, a number, a time or None.
    """
    if isinstance(cell, float):
        return f"{cell:.9f}".rstrip("0").rstrip(".") if "e" in repr(cell) else repr(cell).removesuffix(".0")
    return "" if cell is None else str(cell)


def defused(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would run as a formula.

    Parameters
    ----------
    text
        A cell's text.
    """
    return text if _NUMBER.fullmatch(text) else _FORMULA_START.sub(r"\1'", text)


def csv_line(cells: Iterable[Cell]) -> str:
    """A row of CSV, without its line end, so that the report can join a row from parts.

    Parameters
    ----------
    cells
        The row, or a part of it.
    """
    texts = (defused(cell) if isinstance(cell, str) else cell_text(cell) for cell in cells)
    return ",".join(
        '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text for text in texts
    )
