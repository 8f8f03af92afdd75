"""Finds the stops that no vehicle could serve, even with nothing else to do."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spr.model.driver import Driver
from spr.model.instance_data import InstanceData
from spr.model.metrics import Euclidean, Floats, Matrix
from spr.model.tolerance import exceeds
from spr.model.units import clock, span

# Rounding can make a way through other customers quicker. Looking for one takes n² steps.
MOST_NODES_FOR_ROUNDED_SHORTCUTS = 3000
# What stops a vehicle, in the order in which it is checked. The vehicle that gets farthest tells the cause.
FIT, LOAD, REACH = range(3)

Mask = NDArray[np.bool_]
Legs = Callable[[ArrayLike, ArrayLike], Floats]


class Obstacle(NamedTuple):
    stage: int
    cause: str


class _Check(NamedTuple):
    stage: int
    broken: Mask  # for node 0 and each customer
    cause: Callable[[int], str]


def may_serve(instance: InstanceData, driver: Driver) -> Mask:
    """For node 0 and each customer, whether the vehicle has the skills for it and is allowed there."""
    nodes = instance.n_customers + 1
    fits = np.ones(nodes, dtype=bool)
    if instance.skills is not None:
        fits &= [needed <= driver.skills for needed in instance.skills[:nodes]]
    if instance.allowed_vehicles is not None:
        fits &= [allowed is None or driver.name in allowed for allowed in instance.allowed_vehicles[:nodes]]
    return fits


def obstacles(instance: InstanceData, among: Mask) -> dict[int, Obstacle]:
    """For each customer that no vehicle can serve, the reason. `among` marks the nodes to look at."""
    stuck = among[: instance.n_customers + 1].copy()
    stuck[0] = False
    drivers = _unlike_drivers(instance)
    checked: list[list[_Check]] = []
    for shortcuts in (False, True):
        checked = []
        for driver in drivers:
            if not stuck.any():
                return {}
            checked.append(_checks(instance, driver, shortcuts and _may_have_shortcuts(instance, driver)))
            stuck &= np.any([check.broken for check in checked[-1]], axis=0)
    found = {}
    for customer in np.flatnonzero(stuck).tolist():
        firsts = [next(check for check in checks if check.broken[customer]) for checks in checked]
        check, driver = max(zip(firsts, drivers, strict=True), key=lambda pair: pair[0].stage)
        cause = check.cause(customer)
        if check.stage == REACH and driver.name:
            cause = f"no vehicle can reach it within its limits. For {driver.name}, {cause}"
        found[customer] = Obstacle(check.stage, cause)
    for pair in instance.shipments:
        for one, other in (pair, pair[::-1]):
            if one in found and other not in found:
                cause = f"the other end of its shipment, {instance.describe(one)}, cannot be served"
                found[other] = Obstacle(found[one].stage, cause)
    return found


def _unlike_drivers(instance: InstanceData) -> list[Driver]:
    """The largest first, so that an order that fits none is held against that."""
    ignored = {"number"} if instance.allowed_vehicles else {"number", "name"}
    unlike: dict[tuple[object, ...], Driver] = {}
    for driver in instance.drivers:
        unlike.setdefault(driver.traits(ignored), driver)
    return sorted(unlike.values(), key=lambda driver: driver.capacities, reverse=True)


def _may_have_shortcuts(instance: InstanceData, driver: Driver) -> bool:
    if isinstance(driver.distances, Matrix) or isinstance(driver.durations, Matrix):
        return True
    rounded = isinstance(driver.distances, Euclidean) and driver.distances.rounding != "none"
    return rounded and instance.n_customers < MOST_NODES_FOR_ROUNDED_SHORTCUTS


def _checks(instance: InstanceData, driver: Driver, shortcuts: bool) -> list[_Check]:
    nodes = instance.n_customers + 1
    amounts = np.maximum(instance.delivered + np.abs(instance.shipped), instance.picked_up)[:nodes]
    too_much = exceeds(amounts, np.array(driver.capacities))

    def overload(customer: int) -> str:
        quantity = int(too_much[customer].argmax())
        amount = amounts[customer, quantity]
        what = "pickup" if amount == instance.picked_up[customer, quantity] else "demand"
        unit = f" {instance.quantities[quantity]}" if len(instance.quantities) > 1 else ""
        capacity = f"{driver.capacities[quantity]:g}"
        if not driver.name:
            return f"{what} {amount:g} is above the vehicle capacity {capacity}"
        return f"{what} {amount:g}{unit} fits no vehicle that may serve it. {driver.name} takes {capacity}"

    return [
        _Check(FIT, ~may_serve(instance, driver), lambda customer: _misfit(instance, customer)),
        _Check(LOAD, too_much.any(axis=1), overload),
        *_travel_checks(instance, driver, shortcuts),
    ]


def _misfit(instance: InstanceData, customer: int) -> str:
    needed = instance.skills[customer] if instance.skills else frozenset()
    if unknown := needed.difference(*(driver.skills for driver in instance.drivers)):
        return f"it needs {', '.join(sorted(unknown))}, which no vehicle has"
    skills = ", ".join(sorted(needed))
    if not any(needed <= driver.skills for driver in instance.drivers):
        return f"it needs {skills}, and no vehicle has them all"
    return f"it needs {skills}, which none of its allowed vehicles has" if needed else "it allows no vehicle"


def _travel_checks(instance: InstanceData, driver: Driver, shortcuts: bool) -> list[_Check]:
    def time_of(origins: ArrayLike, destinations: ArrayLike) -> Floats:
        blocked = np.isinf(driver.distance(origins, destinations))
        return np.where(blocked, np.inf, driver.travel_time(origins, destinations))

    nodes = instance.n_customers + 1
    unit = instance.time_unit
    service = driver.service_times[:nodes]
    opens, closes = instance.window_bounds[:nodes].T
    outward, homeward = _there_and_back(time_of, service, shortcuts)
    round_trip = outward + service + homeward
    arrival = driver.opens + outward
    if instance.release_times is not None:
        from_release = (
            outward if set(driver.reload_at) <= {driver.start} else 0.0
        )  # another depot may be nearer
        arrival = np.maximum(arrival, instance.release_times[:nodes] + from_release)
    limited = driver.max_driving_time < np.inf
    driving = np.add(*_there_and_back(time_of, np.zeros(nodes), shortcuts and limited))
    end = np.maximum(arrival, opens) + service + homeward
    limited = driver.max_distance < np.inf
    length = np.add(*_there_and_back(driver.distance, np.zeros(nodes), shortcuts and limited))
    day = "its shift ends" if driver.name else "the depot closes"
    with_margin = ", with the margin taken off" if instance.margin else ""
    causes: list[tuple[Mask, Callable[[int], str]]] = [
        (np.isinf(round_trip), lambda c: "no allowed legs lead there from the depot and back"),
        (
            exceeds(round_trip, driver.max_duration),
            lambda c: (
                f"serving it alone takes {span(round_trip[c], unit)}, "
                f"above the duration limit {span(driver.max_duration, unit)}"
            ),
        ),
        (
            exceeds(arrival, closes),
            lambda c: (
                f"the earliest arrival is {clock(arrival[c], unit)}, "
                f"after its time window ends at {clock(closes[c], unit)}{with_margin}"
            ),
        ),
        (
            exceeds(end, driver.closes),
            lambda c: (
                f"its route ends at {clock(end[c], unit)} at the earliest, "
                f"after {day} at {clock(driver.closes, unit)}"
            ),
        ),
        (
            exceeds(driving, driver.max_driving_time),
            lambda c: (
                f"its route drives for {span(driving[c], unit)} at least, "
                f"above the limit {span(driver.max_driving_time, unit)}"
            ),
        ),
        (
            exceeds(length, driver.max_distance),
            lambda c: f"its route is {length[c]:g} long at least, above the limit {driver.max_distance:g}",
        ),
    ]
    return [_Check(REACH, broken, cause) for broken, cause in causes]


def _there_and_back(legs: Legs, service: Floats, shortcuts: bool) -> tuple[Floats, Floats]:
    nodes = np.arange(len(service))
    if not shortcuts:
        return legs(0, nodes), legs(nodes, 0)
    return _quickest(lambda via: legs(via, nodes), service), _quickest(lambda via: legs(nodes, via), service)


def _quickest(legs_of: Callable[[int], Floats], service_times: Floats) -> Floats:
    """Dijkstra's times between the depot and each node, serving the customers on the way."""
    times = np.array(legs_of(0))
    waiting = np.arange(len(times)) > 0
    while waiting.any():
        via = int(np.flatnonzero(waiting)[np.argmin(times[waiting])])
        waiting[via] = False
        times = np.minimum(times, times[via] + service_times[via] + legs_of(via))
    return times
