"""Builds the kernel's `Data` for a fleet: one for each kind of vehicle, and one for the fleet as a whole.

To the kernel, any instance that is not plain has a fleet, even if its vehicles are all alike.
"""

import math
import statistics
from typing import Any, NamedTuple

import numpy as np

from spr.jit.spans import Ints, ints
from spr.kernel.backhauls import Backhauls
from spr.kernel.data import NO_PLACE, Data
from spr.kernel.editions import FLEET
from spr.kernel.flatten import common_fields, most_stops, with_slack
from spr.kernel.flatten_day import day_fields, padded, vehicle_day_fields
from spr.kernel.loads import Loads
from spr.kernel.neighbours import likeliest_first
from spr.kernel.packing import TAG_OF_SLOT_0
from spr.kernel.roads import Roads
from spr.model.driver import Driver
from spr.model.instance import Instance
from spr.model.left_out import shortfall_weights
from spr.model.reach import may_serve

DISORDER_IN_MEAN_LOADS = 50  # so much that a leg out of order is hardly ever worth its penalty
LARGEST_ENTRY = 2**31 - 1  # of a packed plan


class FlatFleet(NamedTuple):
    data: Data  # its rates and its share are typical ones
    kinds: list[Data]


def flatten_fleet(instance: Instance, tell_all_apart: bool, on_a_day: bool, **objectives: Any) -> FlatFleet:
    """`tell_all_apart` is for a user's function that takes the vehicle, and `on_a_day` chooses the edition.

    `objectives` are as for `flatten`.
    """
    nodes = instance.n_customers + 1
    misfits = _misfits(instance)
    if instance.fleet:
        kinds = _kinds(instance, misfits, tell_all_apart)
    else:
        enough = instance.vehicles if instance.idle_counts else min(instance.vehicles or nodes, nodes - 1)
        kinds = [list(range(min(enough or 1, LARGEST_ENTRY // nodes - TAG_OF_SLOT_0)))]
    shared = common_fields(instance, sum(map(len, kinds))) | _fleet_fields(instance, kinds) | objectives
    if on_a_day:
        shared |= day_fields(instance, shared)
    if on_a_day or instance.pickups is not None or len(instance.quantities) > 1:
        shared["loading_matters"] = True
        shared["loads"] = _loads_of_any_vehicle(instance, shared["mean_load"], on_a_day)
    is_pickup = shared["backhauls"].is_pickup if "backhauls" in shared else None
    shared["neighbours"] = likeliest_first(instance, shared["nearest"], is_pickup)
    roads = Roads(instance, shared["nearest"])
    own_data = []
    for number, kind in enumerate(kinds):
        driver = instance.driver(kind[0])
        own = shared | roads.fields_of(driver) | _vehicle_fields(instance, driver, shared)
        own.update(kind=number, misfits=misfits[driver.number])
        if on_a_day:
            own |= vehicle_day_fields(instance, driver, own)
        own_data.append(Data(**own))
    shared["data_in_slot"][:] = np.repeat([each._address for each in own_data], list(map(len, kinds)))
    whole = Data(**shared | _typical_fields(instance, roads, kinds))
    whole.keep_alive(own_data)
    return FlatFleet(whole, own_data)


def _misfits(instance: Instance) -> list[Ints]:
    """For each driver, 1 at the nodes that it may not serve. Equal arrays are one object."""
    by_cause: dict[object, Ints] = {}
    by_content: dict[bytes, Ints] = {}
    found = []
    for driver in instance.drivers:
        cause = (driver.skills, driver.name if instance.allowed_vehicles else "")
        if cause not in by_cause:
            marks = (~may_serve(instance, driver)).astype(np.int32)
            by_cause[cause] = by_content.setdefault(marks.tobytes(), marks)
        found.append(by_cause[cause])
    return found


def _kinds(instance: Instance, misfits: list[Ints], tell_all_apart: bool) -> list[list[int]]:
    """Vehicles that nothing in the search tells apart."""
    ignored = {"name", "skills"} if tell_all_apart else {"name", "skills", "number"}
    kinds: dict[object, list[int]] = {}
    for driver in instance.drivers:
        key = (id(misfits[driver.number]), driver.traits(ignored))
        kinds.setdefault(key, []).append(driver.number)
    return list(kinds.values())


def _fleet_fields(instance: Instance, kinds: list[list[int]]) -> dict[str, Any]:
    nodes = instance.n_customers + 1
    slots = sum(map(len, kinds))
    most_routes = min(slots, nodes - 1)
    drivers = instance.drivers
    optional = instance.optional[:nodes].astype(np.int32)
    prizes = np.zeros(nodes) if instance.prizes is None else instance.prizes[:nodes]
    mean_load = float(instance.handled[:nodes].mean()) or 1.0
    largest = max(driver.capacities[0] for driver in drivers) if instance.pickups is None else math.inf
    fields = {
        "edition": FLEET,
        "data_in_slot": np.zeros(slots),
        "vehicle_in_slot": np.concatenate(kinds, dtype=np.int32) if instance.fleet else ints(slots),
        "kind_starts": np.cumsum([0, *map(len, kinds)], dtype=np.int32),
        "count_idle": instance.idle_counts,
        "timed": instance.time_windows is not None or any(each.durations is not None for each in drivers),
        "most_stops": most_stops(instance, largest, most_routes, slots),
        "mean_load": mean_load,
        "is_optional": optional,
        "any_optional": bool(optional.any()),
        "prizes": np.where(np.isfinite(prizes), prizes, 0.0),
        "shortfalls": shortfall_weights(instance)[:nodes].copy(),
    }
    if instance.backhauls and instance.pickups is not None:
        fields["backhauls"] = Backhauls(
            is_pickup=np.array(instance.picked_up[:nodes].any(axis=1), dtype=np.int32),
            pickups_alone=instance.pickups_alone,
            weight=float(math.ceil(DISORDER_IN_MEAN_LOADS * mean_load)),  # whole, so that its sums are exact
        )
    if optional[1:].all() and not instance.use_all_vehicles:
        fields["fewest_routes"] = 0
    return fields


def _vehicle_fields(instance: Instance, driver: Driver, shared: dict[str, Any]) -> dict[str, Any]:
    longest = driver.max_duration
    if not shared["timed"]:
        longest = min(longest, driver.closes - driver.opens)  # nobody waits, so only a shift's length matters
    fields: dict[str, Any] = {
        "vehicle": driver.number,
        "start": NO_PLACE if driver.start is None else driver.start,
        "end": NO_PLACE if driver.end is None else driver.end,
        "shift_opens": driver.opens,
        "shift_closes": driver.closes,
        "service": driver.service_times[: instance.n_customers + 1],
        "capacity": with_slack(driver.capacities[0]),
        "max_duration": with_slack(longest),
        "max_distance": with_slack(driver.max_distance),
        "max_stops": driver.max_stops,
        "fixed_cost": driver.fixed_cost,
        "distance_rate": driver.cost_per_length,
        "time_rate": driver.cost_per_time,
        "per_share": 1 / driver.share,
        "carried": driver.carried,
    }
    if "loads" in shared:
        fields |= {"capacity": math.inf, "loads": _with_capacities(shared["loads"], driver)}
    return fields


def _loads_of_any_vehicle(instance: Instance, mean_load: float, on_a_day: bool) -> Loads:
    delivered = instance.delivered
    picked_up = instance.picked_up
    amounts = delivered + picked_up + np.abs(instance.shipped)
    if on_a_day:
        delivered = padded(instance, delivered)
        picked_up = padded(instance, picked_up)
    elif instance.backhauls:  # they are never aboard together, and as two quantities each excess shows
        delivered = np.hstack([delivered, picked_up])
        picked_up = np.zeros_like(delivered)
        amounts = delivered
    means = amounts.sum(axis=0) / np.maximum(np.count_nonzero(amounts, axis=0), 1)
    return Loads(
        quantities=len(means),
        delivered=delivered,
        picked_up=picked_up,
        capacities=np.full(len(means), math.inf),
        weights=mean_load / np.where(means > 0, means, 1.0),
    )


def _with_capacities(loads: Loads, driver: Driver) -> Loads:
    return Loads(
        quantities=loads.quantities,
        delivered=loads.delivered,
        picked_up=loads.picked_up,
        capacities=np.resize([with_slack(capacity) for capacity in driver.capacities], loads.quantities),
        weights=loads.weights,
    )


def _typical_fields(instance: Instance, roads: Roads, kinds: list[list[int]]) -> dict[str, Any]:
    of_kinds = [roads.pace_and_rate(instance.driver(kind[0])) for kind in kinds]
    paces, rates = np.repeat(of_kinds, list(map(len, kinds)), axis=0).T.tolist()

    def typical(name: str) -> float:
        return statistics.median_high(getattr(driver, name) for driver in instance.drivers)

    return {
        "pace": statistics.median_low(paces),
        "capacity": max(driver.capacities[0] for driver in instance.drivers) or math.inf,
        "fixed_cost": max(driver.fixed_cost for driver in instance.drivers),
        "distance_rate": statistics.median_high(rates),
        "time_rate": typical("cost_per_time"),
        "per_share": 1 / typical("share"),
        "misfits": ints(instance.n_customers + 1),
    }
