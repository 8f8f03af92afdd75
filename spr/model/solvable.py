"""Refuses, before any search, an instance that can be seen to have no feasible plan."""

import math

import numpy as np

from spr.model.errors import SprError, refuse
from spr.model.instance_data import InstanceData
from spr.model.reach import FIT, LOAD, REACH, obstacles
from spr.model.tolerance import exceeds
from spr.model.units import span

SERVE_MOST = "To plan the stops that do fit, add --serve-most."


def require_solvable(instance: InstanceData) -> None:
    """Raise `SprError` if a stop that must be served fits no route by itself, or the fleet is too small for all.

    Parameters
    ----------
    instance
        The instance to check.
    """
    found = obstacles(instance, ~instance.optional)
    larger = "Add a larger vehicle" if instance.fleet else "Raise --capacity"
    ways_out = {
        FIT: "Check the spelling, or let a vehicle serve it.",
        LOAD: f"{larger}, or split the stop into two.",
        REACH: "Widen that limit, or leave the stop out.",
    }
    for stage, way_out in ways_out.items():
        refuse(
            [
                f"{instance.describe(stop)}: {each.cause}."
                for stop, each in found.items()
                if each.stage == stage
            ],
            f"{way_out} {SERVE_MOST}",
        )
    vehicles = instance.n_vehicles
    if vehicles is None:
        return
    _require_room(instance, vehicles)
    _require_time(instance, vehicles)
    orders = instance.n_customers - len(instance.shipments)
    if instance.use_all_vehicles and vehicles > orders:
        what = "shipments and other stops" if instance.shipments else "customers"
        fewer = "List fewer" if instance.fleet else "Lower --vehicles"
        raise SprError(
            f"All {vehicles} vehicles must be used, but there are only {orders} {what}.\n"
            f"{fewer}, or drop --use-all-vehicles."
        )


def _require_room(instance: InstanceData, vehicles: int) -> None:
    required = ~instance.optional
    copies = 1 if instance.fleet else vehicles
    way_out = "Add vehicles." if instance.fleet else "Raise --vehicles or --capacity."
    for quantity in range(instance.delivered.shape[1]):
        carrying = [driver for driver in instance.drivers if driver.capacities[quantity]]
        room = copies * math.fsum(each.capacities[quantity] * (1 + each.max_reloads) for each in carrying)
        unit = f" {instance.quantities[quantity]}" if len(instance.quantities) > 1 else ""
        each = "" if instance.fleet else f" of {instance.capacity:g}"
        for what, amounts in (("demand", instance.delivered), ("pickup", instance.picked_up)):
            total = math.fsum(amounts[required, quantity])
            if exceeds(total, room):
                raise SprError(
                    f"The total {what} {total:g}{unit} is above the fleet's capacity {room:g} "
                    f"({vehicles} vehicles{each}).\n{way_out} {SERVE_MOST}"
                )
    stops = int(required[1 : instance.n_customers + 1].sum())
    most_stops = copies * sum(driver.max_stops for driver in instance.drivers)
    if stops > most_stops:
        raise SprError(
            f"There are {stops} stops, but the vehicles' limits allow {most_stops:g} in all.\n"
            f"Add vehicles, or raise their limits. {SERVE_MOST}"
        )


def _require_time(instance: InstanceData, vehicles: int) -> None:
    unit = instance.time_unit
    distinct = {id(driver.service_times): driver.service_times for driver in instance.drivers}
    service = math.fsum(np.min(list(distinct.values()), axis=0)[~instance.optional])
    days = [min(driver.max_duration, driver.closes - driver.opens) for driver in instance.drivers]
    if instance.fleet:
        if exceeds(service, math.fsum(days)):
            raise SprError(
                f"Service alone takes {span(service, unit)}, but the fleet works {span(math.fsum(days), unit)} "
                f"in all.\nAdd vehicles, or lengthen their shifts. {SERVE_MOST}"
            )
    elif exceeds(service, vehicles * days[0]):
        raise SprError(
            f"Service alone takes {span(service, unit)}, more than {vehicles} vehicles can do in "
            f"{span(days[0], unit)} each.\nRaise --vehicles or --max-duration. {SERVE_MOST}"
        )
