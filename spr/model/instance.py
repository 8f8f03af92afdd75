"""A routing instance: a depot (node 0), customers 1..n, and the rules of the fleet."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self, Unpack

from numpy.typing import ArrayLike

from spr.model import validation
from spr.model.instance_checks import settle
from spr.model.instance_data import InstanceData
from spr.model.instance_keywords import Amounts, Changes, Details, MatrixDetails
from spr.model.metrics import Euclidean, GreatCircle, Matrix, Metric, Rounding
from spr.model.solvable import require_solvable
from spr.model.stop_fields import Nodes, checked_loads


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance(InstanceData):
    """A depot (node 0), its customers, and the rules of the fleet. It can't be changed.

    Build one with `from_coordinates`, `from_matrix` or `spr.read_instance`. Every array has one entry for each
    node, the depot first. Times share one unit: that of `durations`, or else of distance divided by `speed`.

    Parameters
    ----------
    distances
        How far each node is from each other.
    demands, service_times
        What each node takes of the capacity, and of the time. The depot has 0. With several `quantities`,
        `demands` has a column for each.
    name
        What reports call the instance.
    capacity
        What one vehicle carries.
    max_duration
        The longest that a route may take.
    time_windows
        (earliest, latest) for the start of service. The depot's row bounds the whole route.
    vehicles
        The most routes that a plan may have.
    use_all_vehicles
        Whether it must have exactly that many.
    open_routes
        Whether routes end at their last stop.
    detours
        Whether a route may take a longer way for the sake of balance.
    durations
        Travel times, as a square matrix.
    speed
        Distance per unit of time, where there are no `durations`.
    coordinates
        A point for each node, for maps.
    geographic
        Whether those are (latitude, longitude), and not (x, y).
    names
        What each node is called. Orders of one customer may share a name.
    columns
        The user's own columns, by title. They are carried to the outputs.
    distance_unit
        Such as "km", or "" for plain numbers.
    time_unit
        "min", and time windows then count from midnight; or "" for plain numbers.
    warnings
        Whole messages about the input, saved and shown with the front.
    fleet
        A `Vehicle` for each driver, in place of identical ones. See docs/fleets.md.
    fleet_table
        The table that the fleet was read from, as text: a header with a column `carried`, then a row for each
        vehicle. `spr pick --next-fleet` writes it again. Empty where the fleet came from no table.
    further_depots
        How many of the last nodes are depots or homes, and so no customers. A home that a vehicle gives as
        coordinates is added to them.
    count_idle
        Whether a vehicle with no route counts in the balance. By default it does if there is a `fleet`.
    quantities
        The names of what is carried. The builders take them from `demands={"kg": ..., "pallets": ...}`.
    pickups
        What is taken on board at each node, in the form of `demands`.
    backhauls
        Whether a route makes all its pickups after all its other stops.
    pickups_alone
        With backhauls, whether a route may have nothing but pickups.
    skills
        The skills that each stop needs. This and the next three take a list, or a dict by customer.
    allowed_vehicles
        The names of the vehicles that may serve each stop. None allows all.
    prizes
        What it costs to leave each stop out. None or infinity is a stop that must be served.
    priorities
        Whole numbers from 0. Under `serve_most`, the stops served have the highest total.
    serve_most
        Whether stops that do not fit may be left out.
    more_windows
        Further windows of each stop, beside that in `time_windows`: a list, or a dict by customer.
    margin
        How long before a stop's window closes its service starts at the latest.
    start_time
        When every route sets out, unless its shift starts later. By default each sets out as late as saves waiting.
    setup_times
        What each stop takes before its service, unless the vehicle is at its place already.
    places
        A label for each node, equal for those at one place. By default the distances tell.
    shipments
        Pairs (pickup, delivery) for one vehicle, in that order. The delivery's demand is aboard between them.
    breaks, reloads, loading_time
        As for a `Vehicle`, and for each that has none of its own. See docs/days.md.
    release_times
        When each stop's goods are ready. The trip that serves it starts no earlier.
    source
        What a reader keeps of its file for the outputs, such as VROOM's ids, as JSON values.
    """

    def __post_init__(self) -> None:
        settle(self)

    @classmethod
    def from_coordinates(
        cls,
        coordinates: ArrayLike,
        demands: Amounts = 0.0,
        capacity: float | None = None,
        *,
        rounding: Rounding = "none",
        geographic: bool = False,
        **details: Unpack[Details],
    ) -> Self:
        """Build an instance on straight lines or great circles. Refuse one that is plainly infeasible.

        Parameters
        ----------
        coordinates
            A row of (x, y) for each node, the depot first.
        demands
            One value for all customers, one for each customer, or one for each node. A dict of these gives
            several quantities by name.
        capacity
            What one vehicle carries. By default there is no limit.
        rounding
            How straight distances are rounded.
        geographic
            Whether the rows are (latitude, longitude). Distances are then great circles, in km.
        **details
            Other fields, such as `vehicles` and `time_windows`.
        """
        points = validation.coordinates(coordinates, geographic)
        metric = GreatCircle(points) if geographic else Euclidean(points, rounding)
        if geographic:
            details.setdefault("distance_unit", "km")
        placed = {**details, "coordinates": points, "geographic": geographic}
        return cls._build(metric, len(points), demands, capacity, placed)

    @classmethod
    def from_matrix(
        cls,
        distances: ArrayLike,
        demands: Amounts = 0.0,
        capacity: float | None = None,
        **details: Unpack[MatrixDetails],
    ) -> Self:
        """Build an instance on a matrix. Refuse one that is plainly infeasible.

        Parameters
        ----------
        distances
            A square, from row to column, the depot first. Infinity or NaN marks a leg that no plan may use.
        demands
            One value for all customers, one for each customer, or one for each node. A dict of these gives
            several quantities by name.
        capacity
            What one vehicle carries. By default there is no limit.
        **details
            Other fields, such as `durations` and `names`.
        """
        values = validation.matrix(distances, "distances")
        return cls._build(Matrix(values), len(values), demands, capacity, details)

    @classmethod
    def _build(
        cls,
        metric: Metric,
        nodes: int,
        demands: Amounts,
        capacity: float | None,
        details: Mapping[str, object],
    ) -> Self:
        # The fields are annotated as they are once checked, which is narrower than what they take.
        fields: dict[str, Any] = {"service_times": 0.0, **details, "capacity": capacity}
        further_depots = validation.count(fields.get("further_depots", 0), "further_depots", least=0)
        stops = Nodes(nodes, min(further_depots, nodes - 1))
        fields |= checked_loads(demands, fields.get("pickups"), fields.get("quantities", ()), stops)
        instance = cls(distances=metric, **fields)
        require_solvable(instance)
        return instance

    def replace(self, **changes: Unpack[Changes]) -> Self:
        """Return a copy with some fields changed: `instance.replace(vehicles=5, open_routes=True)`.

        Parameters
        ----------
        **changes
            The new value of each field.
        """
        fields: dict[str, Any] = dict(changes)
        if "demands" in fields:
            stops = Nodes(len(self.demands), fields.get("further_depots", self.further_depots))
            pickups = fields.get("pickups", self.pickups)
            fields |= checked_loads(
                fields["demands"], pickups, fields.get("quantities", self.quantities), stops
            )
        return dataclasses.replace(self, **fields)

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        return self

    def __repr__(self) -> str:
        limits = {"capacity": self.capacity, "max_duration": self.max_duration, "vehicles": self.n_vehicles}
        shown = "".join(f", {key}={value:g}" for key, value in limits.items() if value and value < math.inf)
        return f"Instance({self.name!r}, {self.n_customers} customers{shown})"
