"""Fits a fleet to its instance: finds each vehicle's places, matches its capacities, and settles its defaults."""

import dataclasses
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Protocol

from spr.model import validation
from spr.model.driver import Driver
from spr.model.errors import SprError, refuse
from spr.model.metrics import Floats, Matrix, Metric
from spr.model.vehicle import WHERE_IT_STARTED, Place, Vehicle

MOST_VEHICLES = 5000
MOST_OWN_MATRICES = 16
MOST_CELLS_IN_OWN_MATRICES = 200_000_000  # in all of them together


class Setting(Protocol):
    """What a fleet reads of its instance."""

    @property
    def depots(self) -> tuple[int, ...]: ...
    @property
    def demands(self) -> Floats: ...
    @property
    def quantities(self) -> Sequence[str]: ...
    @property
    def names(self) -> Sequence[str] | None: ...
    @property
    def capacity(self) -> float: ...
    @property
    def max_duration(self) -> float: ...
    @property
    def time_windows(self) -> Floats | None: ...
    @property
    def open_routes(self) -> bool: ...
    @property
    def speed(self) -> float: ...
    @property
    def distances(self) -> Metric: ...
    @property
    def durations(self) -> Metric | None: ...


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
    return tuple(_placed(vehicle, setting, metrics) for vehicle in given)


def _own_metrics(fleet: Sequence[Vehicle], nodes: int) -> dict[int, Metric]:
    """By the identity of what was given, so that vehicles go on sharing a matrix."""
    given = {
        id(matrix): (matrix, f"The {what} of vehicle {vehicle.name!r}")
        for vehicle in fleet
        for what, matrix in (("distances", vehicle.distances), ("durations", vehicle.durations))
        if matrix is not None
    }
    most = min(MOST_OWN_MATRICES, MOST_CELLS_IN_OWN_MATRICES // nodes**2)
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
    if place is None:
        return None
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


def identical_driver(setting: Setting) -> Driver:
    """Return what every vehicle is like where there is no fleet.

    Parameters
    ----------
    setting
        The instance.
    """
    opens, closes = _hours(0, setting)
    return Driver(
        end=None if setting.open_routes else 0,
        capacities=(setting.capacity,),
        opens=opens,
        closes=closes,
        max_duration=setting.max_duration,
        speed=setting.speed,
        distances=setting.distances,
        durations=setting.durations,
    )


def driver_of(vehicle: Vehicle, number: int, setting: Setting) -> Driver:
    """Return a vehicle with its defaults settled.

    Parameters
    ----------
    vehicle
        One that `checked_fleet` gave.
    number
        Its place in the fleet.
    setting
        The instance.
    """
    start = vehicle.start
    end = vehicle.end
    if goes_back(vehicle):
        end = None if setting.open_routes else start
    assert isinstance(start, int | None) and isinstance(end, int | None)
    assert isinstance(vehicle.distances, Metric | None) and isinstance(vehicle.durations, Metric | None)
    begins, ends = vehicle.shift or (0.0, math.inf)
    opens = max(begins, _hours(start, setting)[0])
    closes = min(ends, _hours(start if end is None else end, setting)[1])
    if closes < opens:
        raise SprError(
            f"Vehicle {vehicle.name!r}: its shift lies outside the hours of its depot.\n"
            "Change one of them, or leave the vehicle out."
        )
    return Driver(
        number=number,
        name=vehicle.name,
        start=start,
        end=end,
        capacities=_capacities(vehicle, setting),
        opens=opens,
        closes=closes,
        max_duration=vehicle.max_duration or setting.max_duration,
        max_distance=vehicle.max_distance or math.inf,
        max_stops=vehicle.max_stops or math.inf,
        skills=frozenset(vehicle.skills),
        speed=vehicle.speed or setting.speed,
        distances=vehicle.distances or setting.distances,
        durations=vehicle.durations or (None if vehicle.speed else setting.durations),
        fixed_cost=vehicle.fixed_cost,
        cost_per_distance=vehicle.cost_per_distance,
        cost_per_time=vehicle.cost_per_time,
        share=vehicle.share,
        carried=vehicle.carried,
    )


def _hours(node: int | None, setting: Setting) -> tuple[float, float]:
    if node is None or setting.time_windows is None:
        return 0.0, math.inf
    opens, closes = setting.time_windows[node].tolist()
    return opens, closes


def _capacities(vehicle: Vehicle, setting: Setting) -> tuple[float, ...]:
    quantities = setting.quantities
    given = vehicle.capacity
    if not isinstance(given, Mapping):
        if len(quantities) > 1:
            example = ", ".join(f'"{quantity}": ...' for quantity in quantities)
            raise SprError(
                f"Vehicle {vehicle.name!r} needs a capacity for each of {', '.join(quantities)}.\n"
                f"Give capacity={{{example}}}, with math.inf for no limit."
            )
        return (setting.capacity if given is None else given,)
    known = ", ".join(quantities) or "demands, which have no name"
    refuse(
        [f"Vehicle {vehicle.name!r} has a capacity in {name!r}." for name in given if name not in quantities],
        f"The stops have {known}. Name the capacities after those.",
    )
    refuse(
        [
            f"Vehicle {vehicle.name!r} has no capacity in {name!r}."
            for name in quantities
            if name not in given
        ],
        "Give one, or math.inf for no limit.",
    )
    return tuple(given[name] for name in quantities) or (setting.capacity,)
