"""The fields of `Data` for the rules of a day. Arrays by node go on past the customers, for the reloads."""

import math
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spr.jit.spans import ints
from spr.kernel.breaks import Breaks
from spr.kernel.data import Mileage
from spr.kernel.editions import DAY
from spr.kernel.flatten import ROUTE_CELLS, slack, with_slack
from spr.kernel.setups import Setups
from spr.kernel.shipments import Shipments
from spr.kernel.trips import Trips
from spr.kernel.windows import Windows
from spr.model import windows as plain
from spr.model.driver import Driver
from spr.model.instance import Instance

NOWHERE_YET = -1  # the place of a vehicle that starts at its first stop


def padded(instance: Instance, values: NDArray[Any]) -> NDArray[Any]:
    """With rows of 0 up to the last node of a reload."""
    missing = len(instance.demands) + 1 - len(values)
    return np.concatenate([values, np.zeros((missing, *values.shape[1:]), dtype=values.dtype)])


def day_fields(instance: Instance, shared: dict[str, Any]) -> dict[str, Any]:
    """Those that all vehicles share. `shared` has the fields of a fleet."""
    customers = instance.n_customers
    drivers = instance.drivers
    windows = [*instance.windows_kept, instance.windows_kept[0]]
    of_breaks = [rest.windows for driver in drivers for rest in driver.breaks]
    times = [time for each in chain(windows, of_breaks) for window in each for time in window if time]
    tolerance = slack(min([*times, *(driver.closes for driver in drivers)]))
    tolerance = min(tolerance, shared["lateness_allowed"] or math.inf) if tolerance < math.inf else 0.0
    most_visits = 2 * customers if any(driver.max_reloads for driver in drivers) else customers
    mean_stops = math.ceil(customers / shared["most_routes"])
    fields = {
        "edition": DAY,
        "timed": True,
        "demand": padded(instance, shared["demand"]),
        "opens": np.array([each[0][0] for each in windows]),
        "closes": np.array([each[-1][1] for each in windows]),
        "lateness_allowed": tolerance,
        "most_stops": min(most_visits, max(ROUTE_CELLS // shared["slots"], 2 * mean_stops + 2)),
        "windows": _windows(windows, tolerance),
        "shipments": _shipments(instance),
        "trips": _trips(instance, (), max(driver.max_reloads for driver in drivers)),
        "most_breaks": max(len(driver.breaks) for driver in drivers),
        "fixed_start": instance.start_time is not None,
    }
    if len(shared["place_of"]):
        fields["place_of"] = padded(instance, shared["place_of"])
        fields["next_at_place"] = np.arange(len(instance.demands) + 1, dtype=np.int32)
        fields["next_at_place"][: customers + 1] = shared["next_at_place"]
    return fields


def vehicle_day_fields(instance: Instance, driver: Driver, own: dict[str, Any]) -> dict[str, Any]:
    """Those of one kind of vehicle. `own` has all its other fields."""
    service = padded(instance, driver.service_times)
    service[instance.n_customers + 1 :] = driver.loading_time
    # A segment's distance is what its legs are priced by, and its stops include the reloads.
    mileage = Mileage(
        distances=own["true_distances"],
        per_distance=own["true_per_distance"],
        max_distance=own["max_distance"] if driver.legs_are_priced else math.inf,
        max_driving=with_slack(driver.max_driving_time),
        max_stops=driver.max_stops if driver.max_reloads else math.inf,
    )
    return {
        "service": service,
        "misfits": padded(instance, own["misfits"]),
        "max_distance": math.inf if driver.legs_are_priced else own["max_distance"],
        "max_stops": math.inf if driver.max_reloads else driver.max_stops,
        "mileage": mileage,
        "breaks": _breaks(driver, own["lateness_allowed"]),
        "needs_clock": bool(driver.breaks or instance.more_windows),
        "setups": _setups(instance, driver),
        "trips": _trips(instance, driver.reload_at, driver.max_reloads),
        "service_rate": driver.cost_per_service_time,
    }


def _windows(items: Sequence[plain.Windows], tolerance: float) -> Windows:
    return Windows(
        firsts=np.cumsum([0, *map(len, items)], dtype=np.int32),
        opens=np.array([opens for item in items for opens, _ in item], dtype=float),
        closes=np.array([closes for item in items for _, closes in item], dtype=float),
        tolerance=tolerance,
    )


def _breaks(driver: Driver, tolerance: float) -> Breaks:
    rests = driver.breaks
    closings = [math.inf if rest.always else rest.windows[-1][1] for rest in rests]
    openings = [-math.inf if rest.always else rest.windows[0][0] for rest in rests]
    max_loads = np.array([with_slack(limit) for rest in rests for limit in rest.max_loads], dtype=float)
    return Breaks(
        lengths=np.array([rest.length for rest in rests], dtype=float),
        windows=_windows([rest.windows for rest in rests], tolerance),
        skipped_from=np.array(list(accumulate(closings, max, initial=-math.inf))),
        enough_until=np.array(list(accumulate(reversed(openings), min, initial=math.inf))[::-1]),
        max_loads=max_loads if np.isfinite(max_loads).any() else np.zeros(0),
    )


def _setups(instance: Instance, driver: Driver) -> Setups:
    if driver.setup_times is None:
        return Setups(times=np.zeros(0), places=ints(0))
    numbers = instance.place_numbers
    start = NOWHERE_YET if driver.start is None else numbers[driver.start]
    places = np.array([start, *numbers[1:], numbers[0]], dtype=np.int32)
    return Setups(times=padded(instance, driver.setup_times), places=places)


def _shipments(instance: Instance) -> Shipments:
    delivery_of = ints(len(instance.demands) + 1)
    pickup_of = ints(len(instance.demands) + 1)
    for pickup, delivery in instance.shipments:
        delivery_of[pickup] = delivery
        pickup_of[delivery] = pickup
    return Shipments(
        count=len(instance.shipments),
        delivery_of=delivery_of,
        pickup_of=pickup_of,
        changes=padded(instance, instance.shipped),
    )


def _trips(instance: Instance, depots: Sequence[int], most_reloads: float) -> Trips:
    releases = instance.release_times
    return Trips(
        first_reload=instance.n_customers + 1,
        reload_at=np.array([depot or len(instance.demands) for depot in depots], dtype=np.int32),
        most_reloads=int(min(most_reloads, instance.n_customers)),
        releases=np.zeros(0) if releases is None else padded(instance, releases),
    )
