"""The rule that a vehicle is never over its capacity: in any quantity, on any leg, with pickups too.

Deliveries of one quantity need none of this, since their total tells all: see `Segment.load`.
"""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints
from spr.jit.structs import Struct


class Loads(Struct, frozen=True):
    quantities: int  # 0 where the total tells all
    delivered: Floats  # a row for each node
    picked_up: Floats
    capacities: Floats  # with their tolerance
    weights: Floats  # bring each quantity to one unit of overload


class Peaks(Struct):
    """A row for each leg: the greatest load up to and on it, and on and after it.

    A leg has the row of the customer that it leaves. A route's first leg has a row of its own.
    """

    up_to: Floats
    onward: Floats


@inline
def excess(loads: Loads, quantity: int, peak: float) -> float:
    return loads.weights[quantity] * max(peak - loads.capacities[quantity], 0.0)


@jit
def overload_of(loads: Loads, customers: Ints) -> float:
    overload = 0.0
    for quantity in range(loads.quantities):
        peak = 0.0
        picked_up = 0.0
        for position in range(len(customers)):
            cell = customers[position] * loads.quantities + quantity
            picked_up += loads.picked_up[cell]
            peak = max(peak + loads.delivered[cell], picked_up)
        overload += excess(loads, quantity, peak)
    return overload


@jit
def note_peaks(loads: Loads, peaks: Peaks, first_row: int, customers: Ints) -> float:
    """Fill in the rows of a route's legs, and return its overload."""
    width = loads.quantities
    overload = 0.0
    for quantity in range(width):
        load = 0.0
        for position in range(len(customers)):
            load += loads.delivered[customers[position] * width + quantity]
        peak = load
        peaks.up_to[first_row * width + quantity] = peak
        for position in range(len(customers)):
            cell = customers[position] * width + quantity
            load += loads.picked_up[cell] - loads.delivered[cell]
            peak = max(peak, load)
            peaks.up_to[cell] = peak
        peaks.onward[first_row * width + quantity] = peak
        overload += excess(loads, quantity, peak)
        peak = load
        for position in range(len(customers) - 1, -1, -1):
            cell = customers[position] * width + quantity
            peak = max(peak, load)
            peaks.onward[cell] = peak
            load -= loads.picked_up[cell] - loads.delivered[cell]
    return overload


@inline
def overload_with(loads: Loads, peaks: Peaks, delivery_row: int, pickup_row: int, customer: int) -> float:
    """Were the customer's delivery aboard up to the one leg, and its pickup from the other.

    For a customer in one gap, the two are the same. The route's first and last leg give the least of any gap.
    """
    width = loads.quantities
    overload = 0.0
    for quantity in range(width):
        cell = customer * width + quantity
        before = delivery_row * width + quantity
        after = pickup_row * width + quantity
        peak = max(peaks.up_to[before] + loads.delivered[cell], peaks.onward[after] + loads.picked_up[cell])
        overload += excess(loads, quantity, max(peak, peaks.onward[before]))
    return overload


@inline
def overload_after(loads: Loads, running: Floats, customer: int) -> float:
    """For a route that grows at its end. `running` starts at 0, and has each quantity's peak and pickups."""
    overload = 0.0
    for quantity in range(loads.quantities):
        cell = customer * loads.quantities + quantity
        running[2 * quantity + 1] += loads.picked_up[cell]
        running[2 * quantity] = max(running[2 * quantity] + loads.delivered[cell], running[2 * quantity + 1])
        overload += excess(loads, quantity, running[2 * quantity])
    return overload


@inline
def overload_before(loads: Loads, running: Floats, customer: int) -> float:
    """Likewise for a trip that grows at its start. `running` has each quantity's peak and deliveries."""
    overload = 0.0
    for quantity in range(loads.quantities):
        cell = customer * loads.quantities + quantity
        running[2 * quantity + 1] += loads.delivered[cell]
        running[2 * quantity] = max(running[2 * quantity] + loads.picked_up[cell], running[2 * quantity + 1])
        overload += excess(loads, quantity, running[2 * quantity])
    return overload
