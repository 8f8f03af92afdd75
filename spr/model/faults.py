"""The built-in rules that a route breaks."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from spr.model.driver import Driver
from spr.model.instance_data import InstanceData
from spr.model.schedule import Schedule
from spr.model.tolerance import exceeds
from spr.model.trips import broken_shipments, is_reload, loads_aboard, trips
from spr.model.units import clock, span
from spr.model.windows import lateness

Kind = Literal[
    "roads",
    "capacity",
    "duration",
    "window",
    "shift",
    "distance",
    "driving",
    "stops",
    "skills",
    "backhauls",
    "break",
    "shipment",
    "reloads",
]


class Fault(NamedTuple):
    kind: Kind
    text: str
    node: int | None = None  # the visit that it concerns, if it is not the route as a whole
    rest: int | None = None  # or the break, by its number


def schedule_faults(instance: InstanceData, driven: Schedule) -> list[str]:
    """Each in words."""
    return [fault.text for fault in broken_rules(instance, driven)]


def broken_rules(instance: InstanceData, driven: Schedule) -> list[Fault]:
    """The same, each with its kind."""
    if not math.isfinite(driven.distance + driven.length + driven.duration):
        return [Fault("roads", "it uses a leg that no plan may use")]
    driver = instance.driver(driven.vehicle)
    return [
        *_load_faults(instance, driver, driven),
        *_time_faults(instance, driver, driven),
        *_break_faults(instance, driver, driven),
        *_limit_faults(instance, driver, driven),
        *_fit_faults(instance, driver, driven.route),
        *_backhaul_faults(instance, driven.route),
        *_shipment_faults(instance, driven.route),
        *_reload_faults(instance, driver, driven),
    ]


def _load_faults(instance: InstanceData, driver: Driver, driven: Schedule) -> Iterator[Fault]:
    if instance.pickups is None and len(driver.capacities) == 1 and not instance.has_day_rules:
        loads = np.array([[driven.load]])
    else:
        loads = loads_aboard(instance, driven.route)
    for quantity, capacity in enumerate(driver.capacities):
        fullest = int(loads[:, quantity].argmax())
        load = loads[fullest, quantity]
        if exceeds(load, capacity):
            unit = f" {instance.quantities[quantity]}" if len(instance.quantities) > 1 else ""
            where = f" after {instance.describe(driven.route[fullest - 1])}" if fullest else ""
            text = f"its load {load:g}{unit}{where} is above the capacity {capacity:g}"
            yield Fault("capacity", text, driven.route[fullest - 1] if fullest else None)


def _time_faults(instance: InstanceData, driver: Driver, driven: Schedule) -> Iterator[Fault]:
    unit = instance.time_unit
    if exceeds(driven.duration, driver.max_duration):
        limit = span(driver.max_duration, unit)
        yield Fault("duration", f"it takes {span(driven.duration, unit)}, above the duration limit {limit}")

    def late(node: int, time: float, closes: float) -> str:
        reaches = f"it reaches {instance.describe(node)} at {clock(time, unit)}"
        if exceeds(time, closes):
            return f"{reaches}, after its time window ends at {clock(closes, unit)}"
        return f"{reaches}, less than {span(instance.margin, unit)} before its window ends at {clock(closes, unit)}"

    if instance.time_windows is not None:
        for node, time in zip(driven.route, driven.starts, strict=True):
            if lateness(instance.windows_kept[node], time):
                yield Fault("window", late(node, time, instance.windows_of(node)[-1][1]), node)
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


def _break_faults(instance: InstanceData, driver: Driver, driven: Schedule) -> Iterator[Fault]:
    unit = instance.time_unit
    for taken in driven.breaks:
        rest = driver.breaks[taken.number]
        name = f"its break {rest.name or taken.number + 1}"
        if lateness(rest.windows, taken.start):
            closes = clock(rest.windows[-1][1], unit)
            text = f"{name} starts at {clock(taken.start, unit)}, after its window ends at {closes}"
            yield Fault("break", text, rest=taken.number)
        if min(rest.max_loads) == math.inf:
            continue
        if exceeds(loads_aboard(instance, driven.route)[taken.leg], np.array(rest.max_loads)).any():
            yield Fault("break", f"it has more aboard than {name} allows", rest=taken.number)


def _limit_faults(instance: InstanceData, driver: Driver, driven: Schedule) -> Iterator[Fault]:
    if exceeds(driven.driving, driver.max_driving_time):
        driving, most = (span(time, instance.time_unit) for time in (driven.driving, driver.max_driving_time))
        yield Fault("driving", f"it drives for {driving}, above the limit {most}")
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
                yield Fault("skills", f"{needs}, which this vehicle lacks", customer)
    if instance.allowed_vehicles is not None:
        for customer in route:
            allowed = instance.allowed_vehicles[customer]
            if allowed is not None and driver.name not in allowed:
                yield Fault("skills", f"{instance.describe(customer)} does not allow this vehicle", customer)


def _backhaul_faults(instance: InstanceData, route: Sequence[int]) -> Iterator[Fault]:
    if not instance.backhauls:
        return
    for first, stop in trips(instance, route):
        trip = route[first:stop]
        is_pickup = [bool(instance.picked_up[customer].any()) for customer in trip]
        for position in range(1, len(trip)):
            if is_pickup[position - 1] and not is_pickup[position]:
                text = f"it serves {instance.describe(trip[position])} after a pickup"
                yield Fault("backhauls", text, trip[position])
        if trip and all(is_pickup) and not instance.pickups_alone:
            yield Fault("backhauls", "it has nothing but pickups" + " on a trip" * (len(trip) < len(route)))


def _shipment_faults(instance: InstanceData, route: Sequence[int]) -> Iterator[Fault]:
    for pickup, delivery in broken_shipments(instance, route):
        if pickup not in route:
            text = f"it delivers to {instance.describe(delivery)} without the pickup at {instance.describe(pickup)}"
        elif delivery not in route:
            text = f"it picks up at {instance.describe(pickup)} without the delivery to {instance.describe(delivery)}"
        else:
            text = f"it delivers to {instance.describe(delivery)} before the pickup at {instance.describe(pickup)}"
        yield Fault("shipment", text, delivery if delivery in route else pickup)


def _reload_faults(instance: InstanceData, driver: Driver, driven: Schedule) -> Iterator[Fault]:
    if driven.stops == len(driven.route):
        return
    depots = [node for node in driven.route if is_reload(instance, node)]
    if len(depots) > driver.max_reloads:
        yield Fault("reloads", f"it has {len(depots)} reloads, above the limit {driver.max_reloads:g}")
    elif strangers := set(depots).difference(driver.reload_at):
        yield Fault("reloads", f"it may not reload at {instance.describe(min(strangers))}", min(strangers))
    if any(first == stop for first, stop in trips(instance, driven.route)):
        yield Fault("reloads", "it has a trip with no stops")
