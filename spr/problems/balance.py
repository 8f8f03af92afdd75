"""What a route's workload is, and what balance means."""

import math

from spr.jit.callbacks import call_user
from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints
from spr.kernel.data import Data
from spr.kernel.editions import WITH_FLEET
from spr.kernel.segments import Segment
from spr.kernel.trips import count_reloads
from spr.kernel.whole_route import driving_of, service_of, true_distance_of

DURATION, DISTANCE, STOPS, LOAD, WORK, OWN_WORKLOAD = range(6)
WORKLOAD_CODES = {"duration": DURATION, "distance": DISTANCE, "stops": STOPS, "load": LOAD, "work": WORK}

RANGE, MAX, STD, MAD, SUM, OWN_MEASURE = range(6)
MEASURE_CODES = {"range": RANGE, "max": MAX, "std": STD, "mad": MAD, "sum": SUM}


@inline
def fair(data: Data, workload: float) -> float:
    """What balance is measured on. All workloads in the kernel are these."""
    return (data.carried + workload) * data.per_share if WITH_FLEET else workload


@inline
def idle_workload(data: Data) -> float:
    return fair(data, 0.0)


@inline
def workload_of(data: Data, route: Segment) -> float:
    """A built-in workload. A user's own needs the customers: see `verdicts.judge`."""
    if data.workload == DURATION:
        return fair(data, route.duration)
    if data.workload == DISTANCE:
        return fair(data, route.distance)
    return fair(data, float(route.stops) if data.workload == STOPS else route.load)


@jit
def workload_on_a_day(data: Data, route: Segment, visits: Ints) -> float:
    """There, the totals do not tell them all."""
    if data.workload == WORK:
        return fair(data, driving_of(data, visits) + service_of(data, visits))
    if data.workload == STOPS:
        return fair(data, float(len(visits) - count_reloads(data.trips, visits)))
    if data.workload == DISTANCE and len(data.mileage.distances):
        return fair(data, true_distance_of(data, visits))
    return workload_of(data, route)


@inline
def workload_per_distance(data: Data) -> float:
    """How a route's workload follows when its customers are put in a longer order, or 0 if it may not."""
    if not data.cost_is_distance:
        return 0.0
    if data.workload in (DURATION, WORK):
        return data.pace * data.per_share
    return data.mileage.per_distance * data.per_share if data.workload == DISTANCE else 0.0


@inline
def workload_per_cost(data: Data) -> float:
    """Likewise, for what that order costs more."""
    rate = data.distance_rate + data.time_rate * data.pace
    return workload_per_distance(data) / rate if rate else 0.0


@inline
def extremes_suffice(data: Data) -> bool:
    """Whether the balance of any workloads is that of their least and their greatest."""
    return data.measure <= MAX


@inline
def balance_of_extremes(data: Data, least: float, greatest: float) -> float:
    return greatest - least if data.measure == RANGE else greatest


@jit
def balance_of(data: Data, workloads: Floats) -> float:
    """Infinite if a user's measure fails."""
    count = len(workloads)
    if WITH_FLEET and count == 0:  # every stop is left out
        return 0.0
    if extremes_suffice(data):
        # Two at a time from both ends, since each comparison must wait for the one before it.
        least = greatest = other_least = other_greatest = workloads[0]
        for place in range((count + 1) // 2):
            one, other = workloads[place], workloads[count - 1 - place]
            least, greatest = min(least, one), max(greatest, one)
            other_least, other_greatest = min(other_least, other), max(other_greatest, other)
        return balance_of_extremes(data, min(least, other_least), max(greatest, other_greatest))
    if data.measure == OWN_MEASURE:
        value = call_user(data.own_measure.address, workloads, 0)
        return math.inf if math.isnan(value) else value
    total = 0.0
    for place in range(count):
        total += workloads[place]
    if data.measure == SUM:
        return total
    spread = 0.0
    for place in range(count):
        deviation = abs(workloads[place] - total / count)
        spread += deviation * deviation if data.measure == STD else deviation
    return math.sqrt(spread / count) if data.measure == STD else spread / count
