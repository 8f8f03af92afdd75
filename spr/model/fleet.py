"""Fits a fleet to its instance: finds each vehicle's places, and checks its own matrices and times."""

import dataclasses
from collections import Counter
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

from spr.model import validation
from spr.model.breaks import Break
from spr.model.errors import SprError, refuse
from spr.model.metrics import Floats, Matrix, Metric
from spr.model.vehicle import WHERE_IT_STARTED, Place, Vehicle

MOST_VEHICLES = 5000
MOST_OWN_MATRICES = 16
MOST_CELLS_IN_OWN_MATRICES = 200_000_000  # in all of them together


@dataclasses.dataclass(frozen=True)
class Setting:
    """What a fleet reads of its instance."""

    depots: tuple[int, ...]
    demands: Floats
    quantities: Sequence[str]
    names: Sequence[str] | None
    capacity: float
    max_duration: float
    time_windows: Floats | None
    open_routes: bool
    speed: float
    distances: Metric
    durations: Metric | None
    service_times: Floats
    setup_times: Floats | None
    breaks: Sequence[Break]
    reloads: float
    loading_time: float
    start_time: float | None


def require_fleet_size(size: int) -> None:
    """Refuse a fleet that is too large. Readers call it before they make the vehicles.

    Parameters
    ----------
    size
        The number of vehicles.
    """
    if size > MOST_VEHICLES:
        raise SprError(
            f"The fleet has {size:,} vehicles, and spr takes {MOST_VEHICLES:,} at most.\n"
            "List only as many as could be used."
        )


def most_own_matrices(nodes: int) -> int:
    """How many matrices of their own the vehicles may have. Readers ask before they load any.

    Parameters
    ----------
    nodes
        The number of customers, depots and homes.
    """
    return min(MOST_OWN_MATRICES, MOST_CELLS_IN_OWN_MATRICES // nodes**2)


def checked_fleet(given: object, setting: Setting) -> tuple[Vehicle, ...]:
    """Return the vehicles with nodes for their places, and metrics for their matrices.

    Parameters
    ----------
    given
        What the caller gave.
    setting
        The instance, with its other fields checked.
    """
    if not isinstance(given, Sequence) or not given or not all(isinstance(each, Vehicle) for each in given):
        raise SprError('fleet must be a list of one vehicle or more, as in [Vehicle("Ann"), Vehicle("Bo")].')
    require_fleet_size(len(given))
    names = Counter(vehicle.name for vehicle in given)
    refuse(
        [f"{count} vehicles are called {name!r}." for name, count in names.items() if count > 1],
        "Give each its own name.",
    )
    metrics = _own_metrics(given, len(setting.demands))
    times: dict[bytes, Floats] = {}
    return tuple(_with_own_times(_placed(vehicle, setting, metrics), setting, times) for vehicle in given)


def _with_own_times(vehicle: Vehicle, setting: Setting, known: dict[bytes, Floats]) -> Vehicle:
    """Equal times become one array, so that their vehicles are seen to be alike."""
    changes: dict[str, Any] = {}
    for name in ("service_times", "setup_times"):
        if (given := getattr(vehicle, name)) is not None:
            what = f"The {name} of vehicle {vehicle.name!r}"
            times = validation.per_node(given, len(setting.demands), what, len(setting.depots) - 1)
            changes[name] = known.setdefault(times.tobytes(), times)
    return dataclasses.replace(vehicle, **changes) if changes else vehicle


def _own_metrics(fleet: Sequence[Vehicle], nodes: int) -> dict[int, Metric]:
    """By the identity of what was given, so that vehicles go on sharing a matrix."""
    given = {
        id(matrix): (matrix, f"The {what} of vehicle {vehicle.name!r}")
        for vehicle in fleet
        for what in ("distances", "durations", "costs")
        if (matrix := getattr(vehicle, what)) is not None
    }
    most = most_own_matrices(nodes)
    to_convert = sum(
        not isinstance(matrix, Metric) or isinstance(matrix, Matrix) for matrix, _ in given.values()
    )
    if to_convert > most:
        raise SprError(
            f"The vehicles have {to_convert} matrices of their own, and with {nodes:,} nodes spr takes {most}.\n"
            "Let like vehicles share one, or give them a speed."
        )
    metrics: dict[int, Metric] = {}
    for key, (matrix, what) in given.items():
        metric = matrix if isinstance(matrix, Metric) else Matrix(validation.matrix(matrix, what))
        if isinstance(metric, Matrix):
            validation.require_length(metric.values, nodes, what)
        metrics[key] = metric
    return metrics


def _placed(vehicle: Vehicle, setting: Setting, metrics: Mapping[int, Metric]) -> Vehicle:
    end = vehicle.end
    if not goes_back(vehicle):
        end = _node(vehicle.end, f"Vehicle {vehicle.name!r} ends at", setting)
    return dataclasses.replace(
        vehicle,
        start=_node(vehicle.start, f"Vehicle {vehicle.name!r} starts at", setting),
        end=end,
        distances=metrics.get(id(vehicle.distances)),
        durations=metrics.get(id(vehicle.durations)),
        costs=metrics.get(id(vehicle.costs)),
        reload_at=[
            _depot(place, f"Vehicle {vehicle.name!r} reloads at", setting) for place in vehicle.reload_at
        ],
    )


def goes_back(vehicle: Vehicle) -> bool:
    """Whether its end is left at the default.

    Parameters
    ----------
    vehicle
        The vehicle.
    """
    return isinstance(vehicle.end, str) and vehicle.end == WHERE_IT_STARTED


def _node(place: Place, what: str, setting: Setting) -> int | None:
    return None if place is None else _depot(place, what, setting)


def _depot(place: Place, what: str, setting: Setting) -> int:
    depots = setting.depots
    names = setting.names
    if isinstance(place, Integral) and place in depots:
        return int(place)
    if isinstance(place, str) and names:
        found = [node for node in depots if names[node] == place]
        if len(found) == 1:
            return found[0]
    shown = ", ".join(f"{node} ({names[node]})" if names else str(node) for node in depots[:10])
    raise SprError(
        f"{what} {place!r}, which is not one of the depots and homes: {shown}.\n"
        "Give the node or the name of one. With a matrix, a home needs a row of its own: see further_depots."
    )
