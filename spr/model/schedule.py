"""One route, driven visit by visit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spr.model.driver import Driver, waypoints
from spr.model.instance_data import InstanceData
from spr.model.timing import Leg, TakenBreak, Timing, timing
from spr.model.tolerance import exceeds
from spr.model.trips import customers_among, loads_aboard, trips
from spr.model.windows import ANY_TIME


@dataclass(frozen=True)
class Schedule:
    route: tuple[int, ...]  # its visits: the customers, and the node of a depot for each reload
    vehicle: int
    stops: int  # its customers
    distance: float
    length: float  # what its legs are priced by: see `Driver.length`
    load: float  # delivered and picked up, in the first quantity
    departure: float  # from its start
    arrivals: tuple[float, ...]  # at each visit, then at the end of the route
    starts: tuple[float, ...]  # of each visit's setup and service
    drives: tuple[float, ...]  # the time of the leg to each visit, then to the end
    setups: tuple[float, ...]
    services: tuple[float, ...]  # at a reload, the loading time
    breaks: tuple[TakenBreak, ...]

    @property
    def duration(self) -> float:
        """The sum of `driving`, `service`, `waiting` and `resting`."""
        return self.arrivals[-1] - self.departure

    @property
    def driving(self) -> float:
        return sum(self.drives)

    @property
    def service(self) -> float:
        """With setup and loading."""
        return sum(self.setups) + sum(self.services)

    @property
    def resting(self) -> float:
        return sum(taken.end - taken.start for taken in self.breaks)

    @property
    def waiting(self) -> float:
        before_visits = sum(
            start - arrival for start, arrival in zip(self.starts, self.arrivals, strict=False)
        )
        return before_visits + sum(taken.start - taken.arrival for taken in self.breaks)

    @property
    def work(self) -> float:
        return self.driving + self.service

    @property
    def ends(self) -> tuple[float, ...]:
        """When it leaves each visit."""
        return tuple(map(sum, zip(self.starts, self.setups, self.services, strict=True)))


def schedule(instance: InstanceData, route: Sequence[int], vehicle: int = 0) -> Schedule:
    """Drive a route with one vehicle of the fleet. It ends as early as it can, and sets out as late as that allows."""
    driver = instance.driver(vehicle)
    visits = np.array(route, dtype=int)
    nodes = waypoints(route)
    drives = driver.travel_time(nodes[:-1], nodes[1:]).tolist()
    services = driver.service_times[visits].tolist()
    setups = [0.0] * len(route)
    stops = len(route)
    if instance.has_day_rules:
        stops = len(customers_among(instance, route))
        setups = _setups(instance, driver, route)
        for _, stop in list(trips(instance, route))[:-1]:
            services[stop] = driver.loading_time
    if instance.has_day_rules and math.isfinite(sum(drives)):
        timed = _whole_day(instance, driver, route, drives, np.add(setups, services).tolist())
    else:
        timed = _with_single_windows(instance, driver, visits, drives, services)
    distance = length = math.fsum(driver.distance(nodes[:-1], nodes[1:]).tolist())
    if driver.legs_are_priced:
        length = math.fsum(driver.length(nodes[:-1], nodes[1:]).tolist())
    return Schedule(
        route=tuple(route),
        vehicle=driver.number,
        stops=stops,
        distance=distance,
        length=length,
        load=math.fsum(instance.handled[visits].tolist()),
        departure=timed.departure,
        arrivals=timed.arrivals,
        starts=timed.starts,
        drives=tuple(drives),
        setups=tuple(setups),
        services=tuple(services),
        breaks=timed.breaks,
    )


def cost_of(instance: InstanceData, driven: Schedule, own_cost: float | None = None) -> float:
    """At its vehicle's rates. A user's `own_cost` takes the place of its length."""
    length = driven.length if own_cost is None else own_cost
    return instance.driver(driven.vehicle).cost(length, driven.duration, driven.service)


def _setups(instance: InstanceData, driver: Driver, route: Sequence[int]) -> list[float]:
    """A visit needs none if the vehicle is at its place already."""
    if driver.setup_times is None:
        return [0.0] * len(route)
    place = instance.place_numbers
    return [
        0.0 if before is not None and place[before] == place[node] else float(driver.setup_times[node])
        for before, node in zip([driver.start, *route], route, strict=False)
    ]


def _whole_day(
    instance: InstanceData, driver: Driver, route: Sequence[int], drives: list[float], lengths: list[float]
) -> Timing:
    windows = [*(instance.windows_kept[node] for node in route), ANY_TIME]
    earliest = driver.opens
    if instance.release_times is not None:
        for first, stop in trips(instance, route):
            release = float(instance.release_times[list(route[first:stop])].max(initial=0.0))
            if first == 0:
                earliest = max(earliest, release)
            else:
                opens, closes = windows[first - 1][0]
                windows[first - 1] = ((max(opens, release), closes),)
    legs = list(map(Leg, drives, windows, [*lengths, 0.0], _too_loaded(instance, driver, route)))
    return timing(legs, driver.breaks, earliest, put_off=instance.start_time is None)


def _too_loaded(instance: InstanceData, driver: Driver, route: Sequence[int]) -> list[frozenset[int]]:
    """For each leg, the breaks that its load forbids."""
    if all(min(rest.max_loads) == math.inf for rest in driver.breaks):
        return [frozenset()] * (len(route) + 1)
    limits = np.array([rest.max_loads for rest in driver.breaks])
    over = exceeds(loads_aboard(instance, route)[:, None], limits).any(axis=2)
    return [frozenset(np.flatnonzero(row).tolist()) for row in over]


def _with_single_windows(
    instance: InstanceData, driver: Driver, visits: np.ndarray, drives: list[float], services: list[float]
) -> Timing:
    departure = driver.opens
    if instance.time_windows is None:
        opens = [0.0] * len(visits)
    else:
        opens, closes = instance.window_bounds[visits].T.tolist()
        waited, room = 0.0, math.inf
        for arrival, start, close in zip(*_drive(departure, drives, services, opens), closes, strict=False):
            waited += start - arrival if start > arrival else 0.0
            room = min(room, waited + max(close - start, 0.0))
        departure += min(waited, room)
    arrivals, starts = _drive(departure, drives, services, opens)
    return Timing(departure, tuple(arrivals), tuple(starts), ())


def _drive(
    time: float, legs: list[float], services: list[float], opens: list[float]
) -> tuple[list[float], list[float]]:
    arrivals, starts = [], []
    for leg, service, earliest in zip(legs, services, opens, strict=False):
        arrivals.append(time + leg)
        starts.append(max(time + leg, earliest))
        time = starts[-1] + service
    return [*arrivals, time + legs[-1]], starts
