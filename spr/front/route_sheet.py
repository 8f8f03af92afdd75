"""The rows of a route sheet, which the exports and the report share."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import accumulate

from spr.model.instance import Instance
from spr.model.plan import Plan
from spr.model.schedule import Schedule, schedule
from spr.model.units import clock


class Clock(int):
    """Whole minutes since midnight, or since leaving the depot where there are no time windows."""

    def __str__(self) -> str:
        return clock(self, "min")


Cell = str | int | float | None
Visit = tuple[int, float | None, float | None]  # node, arrival, departure

_NUMBER = re.compile(r"[+-]?[0-9]+([.,][0-9]+)?")
# Where the list separator is not a comma, a spreadsheet also starts a cell after ; or a tab or a line end.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[=+\-@])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


class RouteSheet:
    """A row is its route and order, the stop's `identity`, its times and running load, then its `details`.

    Parameters
    ----------
    instance
        The instance whose plans are to be listed.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.ticks_per_unit = 1 if instance.time_unit == "min" else 100  # times are shown to one tick
        self._services: list[float] = instance.service_times.tolist()
        self._demands: list[float] = instance.demands.tolist()
        self.header = ["Route", "Order", "Customer", *["Name"] * bool(instance.names)]
        self.header += ["Arrival", "Departure", "Running load", "Demand"]
        if instance.time_windows is not None:
            self.header += ["Earliest", "Latest"]
        if instance.coordinates is not None:
            self.header += ["Latitude", "Longitude"] if instance.geographic else ["X", "Y"]
        for title in instance.columns:
            while title.casefold() in ("name", *map(str.casefold, self.header)):
                title += " (input)"
            self.header.append(title)

    def identity(self, node: int) -> list[Cell]:
        """A stop's number, and its name if stops have names.

        Parameters
        ----------
        node
            A customer's number, or 0 for the depot.
        """
        return [node, self.instance.names[node]] if self.instance.names else [node]

    def details(self, node: int) -> list[Cell]:
        """What the input says of a stop: its demand, window, position and the user's own columns.

        Parameters
        ----------
        node
            A customer's number, or 0 for the depot.
        """
        instance = self.instance
        cells: list[Cell] = [self._demands[node] if node else None]
        if instance.time_windows is not None:
            cells += map(self._time, instance.time_windows[node].tolist())
        if instance.coordinates is not None:
            cells += instance.coordinates[node].tolist()
        return cells + [column[node] for column in instance.columns.values()]

    def visits(self, driven: Schedule) -> list[Visit]:
        """A route's visits: from the depot, and back to it unless routes are open.

        Parameters
        ----------
        driven
            The route's schedule.
        """
        ends = [start + self._services[node] for node, start in zip(driven.route, driven.starts, strict=True)]
        visits: list[Visit] = [
            (0, None, driven.departure),
            *zip(driven.route, driven.arrivals, ends, strict=False),
        ]
        return visits if self.instance.open_routes else [*visits, (0, driven.arrivals[-1], None)]

    def rows(self, plan: Plan) -> Iterator[list[Cell]]:
        """A row for each visit of each route.

        Parameters
        ----------
        plan
            A plan of the sheet's instance.
        """
        for number, route in enumerate(plan.routes, 1):
            visits = self.visits(schedule(self.instance, route))
            loads = accumulate(self._demands[node] for node, _, _ in visits)
            for order, ((node, arrival, departure), load) in enumerate(zip(visits, loads, strict=True)):
                progress = [self._time(arrival), self._time(departure), round(load, 6)]
                yield [number, order, *self.identity(node), *progress, *self.details(node)]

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
