"""The nodes of a problem: its first depot, its tasks, then the other places where vehicles start or end."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from spr.io.draft import Draft
from spr.io.vroom.clock import Clock
from spr.io.vroom.labels import LONGEST_IN_TITLE, Record, title, without_blanks
from spr.io.vroom.locations import Location
from spr.io.vroom.tasks import Task
from spr.io.vroom.vehicles import GivenVehicle
from spr.model import validation
from spr.model.metrics import Floats
from spr.model.stop_fields import MOST_SKILLS
from spr.model.vehicle import Vehicle
from spr.model.windows import ANY_TIME

LARGEST_ON_A_MAP = 1e9


class Nodes:
    """Fills a draft with all that belongs to a node.

    Parameters
    ----------
    tasks, vehicles
        Those of the problem.
    has_matrices
        Whether it has any. Indices then tell places apart, and otherwise coordinates do.
    source, name
        As in `Draft`.
    """

    def __init__(
        self,
        tasks: Sequence[Task],
        vehicles: Sequence[GivenVehicle],
        has_matrices: bool,
        source: str,
        name: str,
    ) -> None:
        self.tasks = tasks
        self._has_matrices = has_matrices
        depots: dict[object, Location] = {}
        for vehicle in vehicles:
            for location in filter(None, (vehicle.start, vehicle.end)):
                known = depots.setdefault(location.identity(has_matrices), location)
                if known.point is None:
                    depots[location.identity(has_matrices)] = location
        first, *others = depots.values()
        self.locations = [first, *(task.location for task in tasks), *others]
        numbers: dict[object, int] = {}
        self.places = [
            numbers.setdefault(each.identity(has_matrices), len(numbers)) for each in self.locations
        ]
        self.draft = Draft(
            source=source,
            name=name,
            places=[location.holder.place for location in self.locations],
            labels=[],
            positions=range(len(self.locations)),
            further_depots=len(others),
            count_idle=False,
        )
        self._depots = dict(zip(depots, self.draft.depots, strict=True))
        self._add_names()
        self._add_coordinates()
        self._add_loads(len(vehicles[0].capacity))
        self.draft.service_times = self.times("service")
        self.draft.setup_times = self.times("setup")

    def depot_at(self, location: Location | None) -> int | None:
        """Return the node of a vehicle's start or end."""
        return None if location is None else self._depots[location.identity(self._has_matrices)]

    def times(self, key: str, vehicle_type: str = "") -> Floats:
        """Return the minutes of "setup" or of "service" at each node, for a type of vehicle or by default."""
        by_type = (getattr(task, key) for task in self.tasks)
        return self._per_node([times.get(vehicle_type, times[""]) for times in by_type]) / 60

    def add_windows(self, clock: Clock, warnings: list[str]) -> None:
        """Give the draft the tasks' windows. No vehicle may serve a task whose windows are all over."""
        if not any(task.windows for task in self.tasks):
            return
        windows = [ANY_TIME] * len(self.locations)
        allowed: list[frozenset[str] | None] = [None] * len(self.locations)
        for customer, task in enumerate(self.tasks, 1):
            if own := clock.minutes(task.windows):
                windows[customer] = own
            else:
                allowed[customer] = frozenset()
                cause = "they are over before the day on which the vehicles start, so the task is left out"
                warnings.append(task.value["time_windows"].message(cause))
        self.draft.time_windows = np.array([each[0] for each in windows])
        if any(each[1:] for each in windows):
            self.draft.more_windows = [each[1:] for each in windows]
        self.draft.allowed_vehicles = allowed

    def add_needs(self, fleet: Sequence[Vehicle]) -> None:
        """Give the draft the tasks' priorities and skills."""
        draft = self.draft
        draft.priorities = self._per_node([task.priority for task in self.tasks])
        if len(frozenset().union(*(task.skills for task in self.tasks))) <= MOST_SKILLS:
            draft.skills = [task.skills for task in self.tasks]
            return
        # So many skills serve to lock tasks to vehicles, which a list of vehicles does as well.
        having = defaultdict(set)
        for vehicle in fleet:
            for skill in vehicle.skills:
                having[skill].add(vehicle.name)
        allowed = list(draft.allowed_vehicles or [None] * len(self.locations))
        for customer, task in enumerate(self.tasks, 1):
            if task.skills and allowed[customer] is None:
                allowed[customer] = frozenset(set.intersection(*(having[skill] for skill in task.skills)))
        draft.allowed_vehicles = allowed

    def records(self) -> list[Record]:
        """Return what a solution says of each node."""
        records = [
            without_blanks(location=each.point and list(each.point), location_index=each.index)
            for each in self.locations
        ]
        for customer, task in enumerate(self.tasks, 1):
            records[customer] |= without_blanks(type=task.kind, id=task.id, description=task.description)
        return records

    def _per_node(self, values: Sequence[float]) -> Floats:
        return np.pad(np.array(values, dtype=float), (1, self.draft.further_depots))

    def _add_names(self) -> None:
        draft = self.draft
        further = [f"Depot {number + 2}" for number in range(draft.further_depots)]
        draft.names = [
            "Depot",
            *(title(task.kind, task.id, task.description) for task in self.tasks),
            *further,
        ]
        descriptions = [task.description for task in self.tasks]
        if max(map(len, descriptions)) > LONGEST_IN_TITLE:
            draft.columns = {"Description": ["", *descriptions, *[""] * draft.further_depots]}

    def _add_coordinates(self) -> None:
        """Beside matrices they only draw the map, and may be any x and y."""
        points = [location.point for location in self.locations]
        if None in points or np.abs(np.array(points)).max() > LARGEST_ON_A_MAP:
            return
        draft = self.draft
        draft.geographic = all(location.is_on_earth for location in self.locations)
        coordinates = np.array(points)[:, ::-1] if draft.geographic else np.array(points)
        draft.coordinates = validation.coordinates(coordinates, draft.geographic)

    def _add_loads(self, quantities: int) -> None:
        draft = self.draft
        tasks = self.tasks
        draft.shipments = [(node, node + 1) for node, task in enumerate(tasks, 1) if task.kind == "pickup"]
        if not quantities:
            return
        if quantities > 1:
            draft.quantities = [f"amount {number + 1}" for number in range(quantities)]

        def table(amounts: list[list[int]]) -> Floats:
            columns = [self._per_node(column) for column in zip(*amounts, strict=True)]
            return np.column_stack(columns) if quantities > 1 else columns[0]

        draft.demands = table([task.delivery for task in tasks])
        if any(any(task.pickup) for task in tasks):
            draft.pickups = table([task.pickup for task in tasks])
