"""The second seam: what a route's workload is, and what balance means."""

import math

from spr.jit.callbacks import call_user
from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.kernel.segments import Segment

DURATION, DISTANCE, STOPS, LOAD = range(4)
WORKLOAD_CODES = {"duration": DURATION, "distance": DISTANCE, "stops": STOPS, "load": LOAD}

RANGE, MAX, STD, MAD, CUSTOM = range(5)
MEASURE_CODES = {"range": RANGE, "max": MAX, "std": STD, "mad": MAD}


class Band(Struct):
    """The workloads that a search aims for.

    A measure such as the range sees only two routes, and so gives no hint to the rest. A band does: each
    route pays `pull` for every unit above it and `lift` for every unit below, and can be priced by itself.
    """

    low: float = 0.0
    high: float = math.inf
    pull: float = 0.0
    lift: float = 0.0


@inline
def workload_of(data: Data, route: Segment) -> float:
    if data.workload == DURATION:
        return route.duration
    if data.workload == DISTANCE:
        return route.distance
    return float(route.stops) if data.workload == STOPS else route.load


@inline
def workload_per_distance(data: Data) -> float:
    """How a route's workload follows when its customers are put in a longer order, or 0 if it may not."""
    if data.workload == DURATION:
        return data.pace
    return 1.0 if data.workload == DISTANCE else 0.0


@inline
def extremes_suffice(data: Data) -> bool:
    """Whether the balance of any workloads is that of their least and their greatest."""
    return data.measure <= MAX


@inline
def balance_of_extremes(data: Data, least: float, greatest: float) -> float:
    return greatest - least if data.measure == RANGE else greatest


@jit
def balance_of(data: Data, workloads: Floats) -> float:
    count = len(workloads)
    if data.measure == CUSTOM:
        value = call_user(data.custom_measure, workloads)
        return value if value == value else math.inf
    if extremes_suffice(data):
        # Two at a time from both ends, since each comparison must wait for the one before it.
        least = greatest = other_least = other_greatest = workloads[0]
        for place in range((count + 1) // 2):
            one, other = workloads[place], workloads[count - 1 - place]
            least, greatest = min(least, one), max(greatest, one)
            other_least, other_greatest = min(other_least, other), max(other_greatest, other)
        return balance_of_extremes(data, min(least, other_least), max(greatest, other_greatest))
    total = spread = 0.0
    for place in range(count):
        total += workloads[place]
    for place in range(count):
        deviation = abs(workloads[place] - total / count)
        spread += deviation * deviation if data.measure == STD else deviation
    return math.sqrt(spread / count) if data.measure == STD else spread / count


@inline
def outside(band: Band, workload: float) -> float:
    return max(max(workload - band.high, band.low - workload), 0.0)


@jit
def band_width(data: Data, workloads: Floats, share: float) -> float:
    """The width of a band that allows this share of the workloads' present imbalance."""
    least, greatest, total = math.inf, 0.0, 0.0
    for place in range(len(workloads)):
        least, greatest = min(least, workloads[place]), max(greatest, workloads[place])
        total += workloads[place]
    if data.measure == MAX:
        return greatest - (1 - share) * max(greatest - total / len(workloads), greatest / 10)
    return share * (greatest - least)


@jit
def place_band(data: Data, band: Band, width: float, workloads: Floats) -> None:
    """Slide a band of this width to where the workloads stick out least. For MAX, it starts at 0."""
    low = 0.0 if data.measure == MAX else band.low
    for _ in range(0 if data.measure == MAX else 2 * len(workloads) + 1):
        # The best place has as many of the points w and w - width below it as above.
        under, next_down, next_up = 0, -math.inf, math.inf
        for place in range(2 * len(workloads)):
            point = workloads[place >> 1] - (place & 1) * width
            under += point < low
            next_down = max(next_down, point if point < low else -math.inf)
            next_up = min(next_up, point if point > low else math.inf)
        surplus = under - len(workloads)
        if surplus == 0 and next_up < math.inf:
            low = (next_down + next_up) / 2
        if surplus == 0 or (surplus < 0 and _points_up_to(workloads, width, low) >= len(workloads)):
            break
        low = next_down if surplus > 0 else next_up
    band.low, band.high = low, low + width


@jit
def hang_band(data: Data, band: Band, width: float, workloads: Floats) -> None:
    """Hang a band of this width from the greatest workload: only the lesser ones are to change."""
    band.high = width if data.measure == MAX else 0.0
    for place in range(0 if data.measure == MAX else len(workloads)):
        band.high = max(band.high, workloads[place])
    band.low = band.high - width


@jit
def _points_up_to(workloads: Floats, width: float, low: float) -> int:
    count = 0
    for place in range(len(workloads)):
        count += (workloads[place] <= low) + (workloads[place] - width <= low)
    return count
