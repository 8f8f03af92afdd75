"""The rows of a route sheet, which the exports and the report share."""

import math
from collections.abc import Iterator, Mapping
from itertools import accumulate

from spr.front.cells import Cell, Clock, Link, cell_text
from spr.front.fault_marks import NOT_SERVED, fault_marks
from spr.front.itinerary import Step, closing_time, itinerary, navigation_link, split_titles
from spr.front.roster import route_label, schedules, stop_title
from spr.model.instance import Instance
from spr.model.plan import Plan, Route
from spr.model.schedule import Schedule
from spr.model.trips import customers_among, loads_aboard
from spr.model.windows import ANY_TIME, Window

ACTIVITY_TITLE = "Activity"
CAUSE_TITLE = "Left out because"
FAULT_TITLE = "Fault"
LINK_TITLE = "Navigate"


class RouteSheet:
    """A row is a `Step`: its route and order, its `identity`, its times and loads, `details`, `spent` and link.

    A fleet's routes go by their vehicles' names. Stops left out come last, each with its cause.

    Parameters
    ----------
    instance
        The instance whose plans are to be listed.
    with_faults
        Whether a last column marks the rules that a plan breaks.
    """

    def __init__(self, instance: Instance, with_faults: bool = False) -> None:
        self.instance = instance
        self.with_faults = with_faults
        self.ticks_per_unit = 1 if instance.time_unit == "min" else 100  # times are shown to one tick
        has_reloads = any(driver.max_reloads for driver in instance.drivers)
        has_pickups = instance.pickups is not None or bool(instance.shipments)
        self.has_breaks = "Breaks" in split_titles(instance)
        self.has_setups = any(driver.setup_times is not None for driver in instance.drivers)
        self.has_activities = self.has_breaks or has_reloads or bool(instance.shipments)
        self.has_causes = bool(instance.optional.any())
        self.has_links = navigation_link(instance, 0) is not None
        self.shows_on_board = instance.fleet is not None or has_pickups or has_reloads

        self._amounts: list[list[float]] = (instance.delivered - instance.shipped.clip(max=0)).tolist()
        self.load_titles = self._by_quantity("On board") if self.shows_on_board else ["Running load"]
        self.detail_titles = self._by_quantity("Demand")
        self.total_titles = self._by_quantity("Load")
        if has_pickups:
            self.total_titles = self._by_quantity("Delivered") + self._by_quantity("Picked up")
            self.detail_titles += self._by_quantity("Pickup")
            picked_up = (instance.picked_up + instance.shipped.clip(min=0)).tolist()
            for amounts, pickups in zip(self._amounts, picked_up, strict=True):
                amounts += pickups
        self.detail_titles += self._fact_titles()
        self._settle_titles()

    def _by_quantity(self, title: str) -> list[str]:
        if not self.shows_on_board or not self.instance.quantities:
            return [title]
        return [f"{title} ({quantity})" for quantity in self.instance.quantities]

    def _fact_titles(self) -> list[str]:
        instance = self.instance
        titles = ["Shipment"] if instance.shipments else []
        if instance.release_times is not None:
            titles.append("Goods ready")
        if instance.time_windows is not None:
            titles += ["Windows"] if instance.more_windows else ["Earliest", "Latest"]
        if instance.coordinates is not None:
            titles += ["Latitude", "Longitude"] if instance.geographic else ["X", "Y"]
        return titles

    def _settle_titles(self) -> None:
        """Put the header together, so that no two columns share a title."""
        instance = self.instance
        first = ["Route", "Order", "Customer"]
        if instance.names:
            first.append("Name")
        if self.has_activities:
            first.append(ACTIVITY_TITLE)
        first += ["Arrival", "Departure", *self.load_titles]
        cause = [CAUSE_TITLE] if self.has_causes else []
        taken = {title.casefold() for title in ("Name", *first, *self.detail_titles, *cause)}

        def unique(title: str, suffix: str) -> str:
            while title.casefold() in taken:
                title += suffix
            taken.add(title.casefold())
            return title

        self.detail_titles += [unique(title, " (input)") for title in instance.columns]
        # The later columns stand after the user's and yield their titles, since programs read those.
        shown = {
            "Driving": True,
            "Waiting": True,
            "Setup": self.has_setups,
            "Service": True,
            "Break": self.has_breaks,
            "Slack": instance.time_windows is not None,
        }
        unit = f" ({instance.time_unit})" if instance.time_unit else ""
        self.spent_titles = [unique(title + unit, " (plan)") for title in shown if shown[title]]
        last = [LINK_TITLE] if self.has_links else []
        if self.with_faults:
            last.append(FAULT_TITLE)
        last = [unique(title, " (plan)") for title in last]
        self.header = [*first, *self.detail_titles, *cause, *self.spent_titles, *last]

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
        """What the input says of a stop: its amounts, shipment, windows, position and the user's own columns.

        Parameters
        ----------
        node
            Any node.
        """
        instance = self.instance
        is_customer = 1 <= node <= instance.n_customers
        cells: list[Cell] = [amount if is_customer else None for amount in self._amounts[node]]
        if instance.shipments:
            cells.append(self.shipment_text(node) or None)
        if instance.release_times is not None:
            cells.append(self._time(float(instance.release_times[node]) or None))
        if instance.more_windows:
            cells.append(self.windows_text(node) or None)
        elif instance.time_windows is not None:
            cells += self._window(instance.windows_of(node)[0])
        if instance.coordinates is not None:
            cells += instance.coordinates[node].tolist()
        return cells + [column[node] for column in instance.columns.values()]

    def shipment_text(self, node: int) -> str:
        """The other end of a stop's shipment: "to Mill" at its pickup, and "from Farm" at its delivery.

        Parameters
        ----------
        node
            Any node. The text is empty unless it has a shipment.
        """
        if node not in self.instance.shipment_of:
            return ""
        pickup, delivery = self.instance.shipment_of[node]
        if node == pickup:
            return f"to {stop_title(self.instance, delivery)}"
        return f"from {stop_title(self.instance, pickup)}"

    def windows_text(self, node: int) -> str:
        """All the true windows of a node, such as "until 12:00, 14:00-18:00". Empty if any time will do.

        Parameters
        ----------
        node
            Any node.
        """
        texts = []
        for window in self.instance.windows_of(node):
            opens, closes = map(cell_text, self._window(window))
            if opens and closes:
                texts.append(f"{opens}-{closes}")
            elif opens or closes:
                texts.append(f"from {opens}" if opens else f"until {closes}")
        return ", ".join(texts)

    def _window(self, window: Window) -> list[Cell]:
        """A blank cell is read as midnight, or as no end. On a plain scale, 0 is an opening time like any other."""
        opens, closes = window
        is_blank = window in ANY_TIME or (opens == 0 and self.instance.time_unit == "min")
        return [None if is_blank else self._time(opens), self._time(closes)]

    def spent(self, step: Step, since: float) -> list[Cell]:
        """The cells of `spent_titles`. They are differences of the times as shown, so that a row adds up.

        Parameters
        ----------
        step
            Any step.
        since
            When the step before it ended.
        """
        at_work = step.start + step.setup
        is_visit = step.is_customer or step.activity == "reload"
        is_break = step.activity == "break"
        cells = [
            None if step.activity == "start" else self._between(since, step.arrival),
            self._between(step.arrival, step.start) if is_visit or is_break else None,
        ]
        if self.has_setups:
            cells.append(self._between(step.start, at_work) if step.is_customer else None)
        cells.append(self._between(at_work, step.departure) if is_visit else None)
        if self.has_breaks:
            cells.append(self._between(step.start, step.departure) if is_break else None)
        if self.instance.time_windows is not None:
            cells.append(self._between(step.arrival, closing_time(self.instance, step)))
        return cells

    def load_totals(self, driven: Schedule) -> dict[str, float]:
        """What a route delivers and picks up in all, by the title of a column.

        Parameters
        ----------
        driven
            The route's schedule.
        """
        amounts = [self._amounts[customer] for customer in customers_among(self.instance, driven.route)]
        return {title: math.fsum(each[k] for each in amounts) for k, title in enumerate(self.total_titles)}

    def pages(self, plan: Plan, causes: Mapping[int, str]) -> Iterator[list[list[Cell]]]:
        """The rows of each route, then those of the stops left out, if there are any.

        Parameters
        ----------
        plan
            A plan of the sheet's instance.
        causes
            The stops that it leaves out, as `Front.left_out` gives them.
        """
        marks = fault_marks(self.instance, plan) if self.with_faults else []
        for place, driven in enumerate(schedules(self.instance, plan)):
            rows = list(self._route_rows(driven, route_label(self.instance, plan, place)))
            if self.with_faults:
                rows = [[*row, mark or None] for row, mark in zip(rows, marks[place], strict=True)]
            yield rows
        if causes:
            yield [self._left_out_row(customer, cause) for customer, cause in causes.items()]

    def _route_rows(self, driven: Schedule, label: Cell) -> Iterator[list[Cell]]:
        loads = self._loads(driven.route)
        since = driven.departure
        for step in itinerary(self.instance, driven):
            row = [label, *self._who(step, driven.vehicle)]
            row.append(None if step.activity == "start" else self._time(step.arrival))
            row.append(None if step.activity == "end" else self._time(step.departure))
            row += [round(load, 6) + 0.0 for load in loads[min(step.order, len(driven.route))]]
            row += [None] * len(self.detail_titles) if step.node is None else self.details(step.node)
            if self.has_causes:
                row.append(None)
            yield [*row, *self.spent(step, since), *self._link(step.node)]
            since = step.departure

    def _who(self, step: Step, vehicle: int) -> list[Cell]:
        """The order, the identity and the activity. A reload has its depot's node, so that it can be read back."""
        if step.node is None:
            name = self.instance.driver(vehicle).breaks[step.rest or 0].name or "Break"
            return [None, None, name, step.activity] if self.instance.names else [None, None, step.activity]
        number, *names = self.identity(step.node)
        cells = [step.order, step.node if step.activity == "reload" else number, *names]
        return [*cells, step.activity] if self.has_activities else cells

    def _left_out_row(self, customer: int, cause: str) -> list[Cell]:
        row = [None, None, *self.identity(customer)]
        if self.has_activities:
            row.append(None)
        row += [None, None, *[None] * len(self.load_titles), *self.details(customer)]
        may_be_left_out = self.instance.optional[customer]
        if self.has_causes:
            row.append(cause if may_be_left_out else None)
        row += [*[None] * len(self.spent_titles), *self._link(customer)]
        return [*row, None if may_be_left_out else NOT_SERVED] if self.with_faults else row

    def _link(self, node: int | None) -> list[Cell]:
        if not self.has_links:
            return []
        return [None if node is None else Link(navigation_link(self.instance, node))]

    def _loads(self, route: Route) -> list[list[float]]:
        """The load cells on setting out, and on leaving each visit."""
        if self.shows_on_board:
            return loads_aboard(self.instance, route).tolist()
        return [[load] for load in accumulate(self._amounts[node][0] for node in (0, *route))]

    def _time(self, time: float | None) -> Cell:
        if time is None or not math.isfinite(time):
            return None
        ticks = round(time * self.ticks_per_unit)
        return Clock(ticks) if self.ticks_per_unit == 1 else ticks / self.ticks_per_unit

    def _between(self, earlier: float, later: float) -> Cell:
        if not math.isfinite(later - earlier):
            return None
        ticks = round(later * self.ticks_per_unit) - round(earlier * self.ticks_per_unit)
        return ticks if self.ticks_per_unit == 1 else ticks / self.ticks_per_unit
