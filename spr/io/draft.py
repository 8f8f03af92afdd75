"""What a file says, before the caller's options are applied. Every format is read into one."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from spr.model.errors import refuse
from spr.model.metrics import Floats, Metric
from spr.model.vehicle import Vehicle
from spr.model.windows import Windows

_DEPOTS_NAMED = 4


@dataclass
class TimeDoubts:
    """What a stop list's windows mean depends on whether travel turns out to be timed in minutes.

    Parameters
    ----------
    error_in_minutes, warnings_in_minutes
        What to tell the caller if it is.
    plain_windows, plain_more_windows, plain_release_times, warning_in_plain_numbers
        The times to use, and what to tell the caller, if it is not.
    """

    error_in_minutes: str = ""
    warnings_in_minutes: list[str] = field(default_factory=list)
    plain_windows: Floats | None = None
    plain_more_windows: list[Windows] | None = None
    plain_release_times: Floats | None = None
    warning_in_plain_numbers: str = ""


@dataclass(kw_only=True)
class Draft:
    """What a file says. Every sequence has one entry for each node: the depot, the customers, further depots.

    Parameters
    ----------
    source
        The file, for messages.
    places
        Where each node stands in the source: "row 14 (Elm Street 4)".
    labels
        The ways in which a matrix may name the nodes: their names and their ids.
    other_labels
        The further columns in which a matrix's labels are looked for, by title.
    positions
        Each node's place in the source's own order, which a bare matrix follows.
    service_times
        NaN where the source leaves it open.
    possible_demands
        The titles of the columns that might hold demands, where none is known to.
    stop_list
        Whether the source is a stop list.
    clock_times
        Whether some time in the source is written with a unit, or as a time of day.
    time_doubts
        What is settled once the unit of time is known.
    undated_releases
        Whether the release times are times of day, which start again at midnight.
    has_own_fleet
        Whether the fleet is the file's, so that the caller's options overrule it.
    homes
        The nodes among the depots that are no place to load.
    name, demands, time_windows, coordinates, geographic, distances, durations, distance_unit, time_unit
        As in `Instance`.
    speed, capacity, max_duration, vehicles, open_routes, names, columns
        As in `Instance`. None where the source does not say.
    fleet, fleet_table, further_depots, count_idle, quantities, pickups, backhauls, pickups_alone
        As in `Instance`.
    skills, allowed_vehicles, prizes, priorities
        As in `Instance`.
    more_windows, setup_times, shipments, release_times, reloads, loading_time
        As in `Instance`. A setup time is NaN where the source leaves it open.
    """

    source: str
    name: str
    places: Sequence[str]
    labels: list[Sequence[str]]
    other_labels: dict[str, Sequence[str]] = field(default_factory=dict)
    positions: Sequence[int]
    demands: Floats | None = None
    possible_demands: list[str] = field(default_factory=list)
    service_times: Floats | None = None
    time_windows: Floats | None = None
    coordinates: Floats | None = None
    geographic: bool = False
    distances: Metric | None = None
    durations: Metric | None = None
    distance_unit: str = ""
    time_unit: str = ""
    speed: float = 1.0
    capacity: float | None = None
    max_duration: float | None = None
    vehicles: int | None = None
    open_routes: bool = False
    stop_list: bool = False
    clock_times: bool = False
    time_doubts: TimeDoubts = field(default_factory=TimeDoubts)
    undated_releases: bool = False
    has_own_fleet: bool = False
    homes: Sequence[int] = ()
    names: Sequence[str] | None = None
    columns: dict[str, Sequence[str]] = field(default_factory=dict)
    fleet: Sequence[Vehicle] | None = None
    fleet_table: Sequence[Sequence[str]] = ()
    further_depots: int = 0
    count_idle: bool | None = None
    quantities: Sequence[str] = ()
    pickups: Floats | None = None
    backhauls: bool = False
    pickups_alone: bool = True
    skills: Sequence[frozenset[str]] | None = None
    allowed_vehicles: Sequence[frozenset[str] | None] | None = None
    prizes: Floats | None = None
    priorities: Floats | None = None
    more_windows: list[Windows] | None = None
    setup_times: Floats | None = None
    shipments: Sequence[tuple[int, int]] = ()
    release_times: Floats | None = None
    reloads: float = 0
    loading_time: float = 0.0

    @property
    def n_customers(self) -> int:
        """The number of nodes without the depots and homes."""
        return len(self.places) - 1 - self.further_depots

    @property
    def depots(self) -> list[int]:
        """The nodes of the depots and homes."""
        return [0, *range(self.n_customers + 1, len(self.places))]

    def listed_depots(self) -> str:
        """Return where the first few depots stand in the source."""
        places = [self.places[node] for node in self.depots]
        more = f" and {len(places) - _DEPOTS_NAMED:,} more" if places[_DEPOTS_NAMED:] else ""
        return ", ".join(places[:_DEPOTS_NAMED]) + more

    def place(self, node: int) -> str:
        """Return the file and the row of a node, for a message.

        Parameters
        ----------
        node
            Its number; 0 is the depot.
        """
        return f"{self.source}, {self.places[node]}"

    def require_no_negative_leg(self, matrix: Floats, source: str) -> None:
        """Refuse a matrix with a negative value off its diagonal.

        Parameters
        ----------
        matrix
            A value for each pair of nodes.
        source
            Its file, for the message.
        """
        negative = matrix < 0
        np.fill_diagonal(negative, False)
        refuse(
            [
                f"{source}: from {self.places[i]} to {self.places[j]}, {matrix[i, j]:g} is negative."
                for i in np.flatnonzero(negative.any(axis=1)).tolist()
                for j in [int(negative[i].argmax())]
            ],
            "Give 0 or more, or inf for a leg that no plan may use.",
        )
