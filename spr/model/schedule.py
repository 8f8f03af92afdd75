"""One route, driven stop by stop."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from spr.model.driver import Driver
from spr.model.instance_data import InstanceData
from spr.model.metrics import Floats
from spr.model.tolerance import exceeds
from spr.model.units import clock, span

Kind = Literal["roads", "capacity", "duration", "window", "shift", "distance", "stops", "skills", "backhauls"]


class Fault(NamedTuple):
    kind: Kind
    text: str


@dataclass(frozen=True)
class Schedule:
    route: tuple[int, ...]
    distance: float
    load: float  # delivered and picked up, in the first quantity
    departure: float  # from its start
    arrivals: tuple[float, ...]  # at each customer, then at the end of the route
    starts: tuple[float, ...]  # of service, at each customer
    vehicle: int = 0

    @property
    def duration(self) -> float:
        return self.arrivals[-1] - self.departure

    @property
    def stops(self) -> int:
        return len(self.route)


def schedule(instance: InstanceData, route: Sequence[int], vehicle: int = 0) -> Schedule:
    """Drive a route with one vehicle of the fleet, putting off its departure as far as that saves waiting."""
    driver = instance.driver(vehicle)
    nodes = np.array([0, *route, 0])
    customers = nodes[1:-1]
    legs = driver.travel_time(nodes[:-1], nodes[1:]).tolist()
    services = instance.service_times[customers].tolist()
    departure = driver.opens
    if instance.time_windows is None:
        opens = [0.0] * len(customers)
    else:
        opens, closes = instance.time_windows[customers].T.tolist()
        waited, room = 0.0, math.inf
        for arrival, start, close in zip(*_drive(departure, legs, services, opens), closes, strict=False):
            waited += start - arrival if start > arrival else 0.0
            room = min(room, waited + max(close - start, 0.0))
        departure += min(waited, room)
    arrivals, starts = _drive(departure, legs, services, opens)
    distance = math.fsum(driver.distance(nodes[:-1], nodes[1:]).tolist())
    load = math.fsum(instance.handled[customers].tolist())
    return Schedule(tuple(route), distance, load, departure, tuple(arrivals), tuple(starts), driver.number)


def _drive(
    time: float, legs: list[float], services: list[float], opens: list[float]
) -> tuple[list[float], list[float]]:
    arrivals, starts = [], []
    for leg, service, earliest in zip(legs, services, opens, strict=False):
        arrivals.append(time + leg)
        starts.append(max(time + leg, earliest))
        time = starts[-1] + service
    return [*arrivals, time + legs[-1]], starts


def loads_aboard(instance: InstanceData, route: Sequence[int]) -> Floats:
    """A row for setting out and one for leaving each stop, with a column for each quantity."""
    customers = list(route)
    loads = np.zeros((len(customers) + 1, instance.delivered.shape[1]))
    loads[:-1] += np.cumsum(instance.delivered[customers][::-1], axis=0)[::-1]
    loads[1:] += np.cumsum(instance.picked_up[customers], axis=0)
    return loads


def schedule_faults(instance: InstanceData, driven: Schedule) -> list[str]:
    """The built-in rules that a route breaks."""
    return [fault.text for fault in broken_rules(instance, driven)]


def broken_rules(instance: InstanceData, driven: Schedule) -> list[Fault]:
    """The same, each with its kind."""
    if not math.isfinite(driven.distance + driven.duration):
        return [Fault("roads", "it uses a leg that no plan may use")]
    driver = instance.driver(driven.vehicle)
    return [
        *_load_faults(instance, driver, driven),
        *_time_faults(instance, driver, driven),
        *_limit_faults(driver, driven),
        *_fit_faults(instance, driver, driven.route),
        *_backhaul_faults(instance, driven.route),
    ]


def _load_faults(instance: InstanceData, driver: Driver, driven: Schedule) -> Iterator[Fault]:
    if instance.pickups is None and len(driver.capacities) == 1:
        loads = np.array([[driven.load]])
    else:
        loads = loads_aboard(instance, driven.route)
    for quantity, capacity in enumerate(driver.capacities):
        fullest = int(loads[:, quantity].argmax())
        load = loads[fullest, quantity]
        if exceeds(load, capacity):
            unit = f" {instance.quantities[quantity]}" if len(instance.quantities) > 1 else ""
            where = f" after {instance.describe(driven.route[fullest - 1])}" if fullest else ""
            yield Fault("capacity", f"its load {load:g}{unit}{where} is above the capacity {capacity:g}")


def _time_faults(instance: InstanceData, driver: Driver, driven: Schedule) -> Iterator[Fault]:
    unit = instance.time_unit
    if exceeds(driven.duration, driver.max_duration):
        limit = span(driver.max_duration, unit)
        yield Fault("duration", f"it takes {span(driven.duration, unit)}, above the duration limit {limit}")

    def late(node: int, time: float, closes: float) -> str:
        return (
            f"it reaches {instance.describe(node)} at {clock(time, unit)}, "
            f"after its time window ends at {clock(closes, unit)}"
        )

    if instance.time_windows is not None:
        for node, time in zip(driven.route, driven.starts, strict=True):
            if exceeds(time, instance.time_windows[node, 1]):
                yield Fault("window", late(node, time, instance.time_windows[node, 1]))
    end = driven.arrivals[-1]
    if not exceeds(end, driver.closes):
        return
    if instance.fleet:
        closes = clock(driver.closes, unit)
        yield Fault(
            "shift", f"it ends at {clock(end, unit)}, after its shift or its depot's hours end at {closes}"
        )
    else:
        yield Fault("shift", late(0, end, driver.closes))


def _limit_faults(driver: Driver, driven: Schedule) -> Iterator[Fault]:
    if exceeds(driven.distance, driver.max_distance):
        limit = driver.max_distance
        yield Fault("distance", f"its distance {driven.distance:g} is above the limit {limit:g}")
    if driven.stops > driver.max_stops:
        yield Fault("stops", f"it has {driven.stops} stops, above the limit {driver.max_stops:g}")


def _fit_faults(instance: InstanceData, driver: Driver, route: Sequence[int]) -> Iterator[Fault]:
    if instance.skills is not None:
        for customer in route:
            if lacking := sorted(instance.skills[customer] - driver.skills):
                needs = f"{instance.describe(customer)} needs {', '.join(lacking)}"
                yield Fault("skills", f"{needs}, which this vehicle lacks")
    if instance.allowed_vehicles is not None:
        for customer in route:
            allowed = instance.allowed_vehicles[customer]
            if allowed is not None and driver.name not in allowed:
                yield Fault("skills", f"{instance.describe(customer)} does not allow this vehicle")


def _backhaul_faults(instance: InstanceData, route: Sequence[int]) -> Iterator[Fault]:
    if not instance.backhauls:
        return
    is_pickup = [bool(instance.picked_up[customer].any()) for customer in route]
    for position in range(1, len(route)):
        if is_pickup[position - 1] and not is_pickup[position]:
            yield Fault("backhauls", f"it serves {instance.describe(route[position])} after a pickup")
    if all(is_pickup) and not instance.pickups_alone:
        yield Fault("backhauls", "it has nothing but pickups")
