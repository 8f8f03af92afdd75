"""Refuses, before any search, an instance that can be seen to have no feasible plan."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spr.model.errors import SprError, refuse
from spr.model.instance_data import InstanceData
from spr.model.metrics import Floats, Matrix
from spr.model.tolerance import exceeds
from spr.model.units import clock, span

# Rounding can make a way through other customers quicker. Looking for one takes n² steps.
MOST_NODES_FOR_ROUNDED_SHORTCUTS = 3000


def require_solvable(instance: InstanceData) -> None:
    """Raise `SprError` if a stop fits no route by itself, or the fleet is too small for all.

    Parameters
    ----------
    instance
        The instance to check.
    """
    refuse(
        [
            f"{instance.describe(int(customer))}: demand {instance.demands[customer]:g} "
            f"is above the vehicle capacity {instance.capacity:g}."
            for customer in np.flatnonzero(exceeds(instance.demands, instance.capacity))
        ],
        "Raise --capacity, or split the stop into two.",
    )
    _require_reach(instance)
    if instance.vehicles is not None:
        _require_fleet(instance, instance.vehicles)


def _require_fleet(instance: InstanceData, vehicles: int) -> None:
    demand, service = math.fsum(instance.demands), math.fsum(instance.service_times)
    if exceeds(demand, vehicles * instance.capacity):
        raise SprError(
            f"The total demand {demand:g} is above the fleet's capacity {vehicles * instance.capacity:g} "
            f"({vehicles} vehicles of {instance.capacity:g}).\nRaise --vehicles or --capacity."
        )
    if exceeds(service, vehicles * instance.max_duration):
        raise SprError(
            f"Service alone takes {span(service, instance.time_unit)}, more than {vehicles} vehicles can do in "
            f"{span(instance.max_duration, instance.time_unit)} each.\nRaise --vehicles or --max-duration."
        )
    if instance.use_all_vehicles and vehicles > instance.n_customers:
        raise SprError(
            f"All {vehicles} vehicles must be used, but there are only {instance.n_customers} customers.\n"
            "Lower --vehicles, or drop --use-all-vehicles."
        )


def _require_reach(instance: InstanceData) -> None:
    def leg(origins: ArrayLike, destinations: ArrayLike) -> Floats:
        blocked = np.isinf(instance.distance(origins, destinations))
        return np.where(blocked, np.inf, instance.travel_time(origins, destinations))

    nodes = np.arange(instance.n_customers + 1)
    faults = _out_of_reach(instance, leg(0, nodes), leg(nodes, 0))
    may_have_shortcuts = (
        isinstance(instance.distances, Matrix)
        or isinstance(instance.durations, Matrix)
        or (instance.rounding != "none" and len(nodes) <= MOST_NODES_FOR_ROUNDED_SHORTCUTS)
    )
    if faults and may_have_shortcuts:
        outward = _quickest(lambda via: leg(via, nodes), instance.service_times)
        homeward = _quickest(lambda via: leg(nodes, via), instance.service_times)
        faults = _out_of_reach(instance, outward, homeward)
    refuse(faults, "Widen that limit, or leave the stop out.")


def _quickest(legs_of: Callable[[int], Floats], service_times: Floats) -> Floats:
    """Dijkstra's times between the depot and each node, serving the customers on the way."""
    times = np.array(legs_of(0))
    waiting = np.arange(len(times)) > 0
    while waiting.any():
        via = int(np.flatnonzero(waiting)[np.argmin(times[waiting])])
        waiting[via] = False
        times = np.minimum(times, times[via] + service_times[via] + legs_of(via))
    return times


def _out_of_reach(instance: InstanceData, outward: Floats, homeward: Floats) -> list[str]:
    unit, windows = instance.time_unit, instance.time_windows
    if windows is None:
        windows = np.tile([0.0, np.inf], (len(outward), 1))
    round_trip = outward + instance.service_times + homeward
    arrival = windows[0, 0] + outward
    end = np.maximum(arrival, windows[:, 0]) + instance.service_times + homeward
    checks: list[tuple[NDArray[np.bool_], Callable[[int], str]]] = [
        (np.isinf(round_trip), lambda c: "no allowed legs lead there from the depot and back"),
        (
            exceeds(round_trip, instance.max_duration),
            lambda c: (
                f"serving it alone takes {span(round_trip[c], unit)}, "
                f"above the duration limit {span(instance.max_duration, unit)}"
            ),
        ),
        (
            exceeds(arrival, windows[:, 1]),
            lambda c: (
                f"the earliest arrival is {clock(arrival[c], unit)}, "
                f"after its time window ends at {clock(windows[c, 1], unit)}"
            ),
        ),
        (
            exceeds(end, windows[0, 1]),
            lambda c: (
                f"its route ends at {clock(end[c], unit)} at the earliest, "
                f"after the depot closes at {clock(windows[0, 1], unit)}"
            ),
        ),
    ]
    causes: dict[int, str] = {}
    for broken, cause in checks:
        for customer in (np.flatnonzero(broken[1:]) + 1).tolist():
            if customer not in causes:
                causes[customer] = cause(customer)
    return [f"{instance.describe(customer)}: {cause}." for customer, cause in sorted(causes.items())]
