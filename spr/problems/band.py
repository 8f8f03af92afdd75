"""The workloads that a search aims for, stated so that each route can be priced by itself."""

import math

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.problems.balance import MAX

# Under MAX, the imbalance is the lead of the greatest workload over the mean, and at least this share of it.
LEAST_LEAD = 0.1
DOUBLING_SHARE = 1 / 60  # under MAX, a route that is this share above the band feels twice the pull


class Band(Struct):
    """A measure such as the range sees only two routes, and so gives no hint to the rest. A band does."""

    low: float = -math.inf
    high: float = math.inf
    pull: float = 0.0  # the price of each unit of workload above the band
    lift: float = 0.0  # and of each unit below it
    curve: float = 0.0  # the pull doubles over 1 / `curve` of workload above the band
    slope: float = 0.0  # and of every unit, where the balance is their sum


@inline
def is_relaxed(band: Band) -> bool:
    """Whether a route below it pays only for the detour that would bring it in."""
    return band.lift < band.pull


@inline
def is_strained(band: Band, workload: float) -> bool:
    return workload > band.high or (workload < band.low and not is_relaxed(band))


@inline
def rising_strain(band: Band, workload: float) -> float:
    """The part of `strain` that more workload cannot lessen."""
    above = max(workload - band.high, 0.0)
    return band.pull * above * (1 + band.curve * above / 2) + band.slope * workload


@inline
def strain(band: Band, workload: float) -> float:
    """What a route pays for its workload."""
    return rising_strain(band, workload) + band.lift * max(band.low - workload, 0.0)


@inline
def _greatest(workloads: Floats) -> float:
    greatest = -math.inf
    for place in range(len(workloads)):
        greatest = max(greatest, workloads[place])
    return greatest


@jit
def band_width(data: Data, workloads: Floats, share: float) -> float:
    """The width of a band that allows this share of the present imbalance. For MAX, it is the band's top.

    There, a share of 0 asks for the least that can be had.
    """
    if len(workloads) == 0:
        return 0.0
    greatest = _greatest(workloads)
    least = math.inf
    total = 0.0
    for place in range(len(workloads)):
        least = min(least, workloads[place])
        total += workloads[place]
    if data.measure == MAX and share == 0:
        return min(least, 0.0)
    if data.measure == MAX:
        lead = max(greatest - total / len(workloads), LEAST_LEAD * abs(greatest))
        return greatest - (1 - share) * lead
    return share * (greatest - least)


@jit
def place_band(band: Band, width: float, workloads: Floats, weight_below: float) -> None:
    """Slide a band of this width to where the workloads stick out least. Those below it have this weight."""
    # Each workload w gives the point w with that weight, and w - width with a weight of 1.
    # At the best place, the weights of the points below add up to the number of workloads.
    count = len(workloads)
    low = band.low
    for _ in range(2 * count + 1):
        below = 0.0
        level = 0.0
        next_down = -math.inf
        next_up = math.inf
        for index in range(2 * count):
            point = workloads[index // 2] - (width if index % 2 else 0.0)
            weight = 1.0 if index % 2 else weight_below
            if point < low:
                below += weight
                next_down = max(next_down, point)
            elif point > low:
                next_up = min(next_up, point)
            else:
                level += weight
        if below == count and next_up < math.inf:
            low = (next_down + next_up) / 2
        if below <= count <= below + level:
            break
        low = next_down if below > count else next_up
    band.low = low
    band.high = low + width


@jit
def hang_band(band: Band, width: float, workloads: Floats) -> None:
    """Hang a band of this width from the greatest workload: only the lesser ones are to change."""
    band.high = _greatest(workloads)
    band.low = band.high - width


@jit
def cap_band(band: Band, top: float, workloads: Floats, most_routes: int) -> None:
    """For MAX. The top is no lower than the mean: with all routes above it, none would gain by handing work on.

    The pull grows with the workload, so that work also passes between two routes that are both above it.
    """
    total = 0.0
    for place in range(len(workloads)):
        total += workloads[place]
    band.high = max(top, total / max(most_routes, len(workloads)))
    band.curve = 1 / (DOUBLING_SHARE * band.high) if band.high > 0 else 0.0
