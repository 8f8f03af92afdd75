"""The rule that a vehicle may go back to a depot for more. Each such reload starts a new trip.

A reload is a visit like a customer's, whose node is its depot's place. Since node 0 stands for a vehicle's own
start and end, a reload at the first depot has the node after the last place. No trip is empty.
"""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints
from spr.jit.structs import Struct
from spr.kernel.editions import WITH_DAY
from spr.kernel.loads import Loads, excess


class Trips(Struct, frozen=True):
    first_reload: int  # the nodes from this one on are reloads
    reload_at: Ints  # those that the vehicle may visit
    most_reloads: int
    releases: Floats  # when each order is ready; empty if all are from the start


@inline
def is_reload(trips: Trips, node: int) -> bool:
    return WITH_DAY and node >= trips.first_reload


@inline
def end_of_trip(trips: Trips, visits: Ints, first: int) -> int:
    """The position after the last customer of the trip that has the customer at `first`."""
    if trips.most_reloads == 0:
        return len(visits)
    while first < len(visits) and not is_reload(trips, visits[first]):
        first += 1
    return first


@inline
def count_reloads(trips: Trips, visits: Ints) -> int:
    count = 0
    if trips.most_reloads:
        for position in range(len(visits)):
            count += 1 if is_reload(trips, visits[position]) else 0
    return count


@inline
def release_of(trips: Trips, customer: int) -> float:
    return trips.releases[customer] if len(trips.releases) else 0.0


@jit
def release_of_trip(trips: Trips, visits: Ints, first: int) -> float:
    release = 0.0
    if len(trips.releases):
        for position in range(first, end_of_trip(trips, visits, first)):
            release = max(release, trips.releases[visits[position]])
    return release


@inline
def has_empty_trip(trips: Trips, visits: Ints) -> bool:
    if trips.most_reloads == 0 or len(visits) == 0:
        return False
    at_depot = True
    for position in range(len(visits)):
        if at_depot and is_reload(trips, visits[position]):
            return True
        at_depot = is_reload(trips, visits[position])
    return at_depot


@inline
def _allowed_like(trips: Trips, reload: int) -> int:
    for index in range(len(trips.reload_at)):
        if trips.reload_at[index] == reload:
            return reload
    return trips.reload_at[0]


@jit
def copy_tidily(trips: Trips, visits: Ints, target: Ints) -> int:
    """Copy the visits with no empty trip, and only reloads that this vehicle may make. Return how many."""
    size = 0
    reloads = 0
    waiting = 0  # a reload is written only once a customer follows it
    for position in range(len(visits)):
        node = visits[position]
        if is_reload(trips, node):
            waiting = node
            continue
        if waiting and size and reloads < trips.most_reloads:
            target[size] = _allowed_like(trips, waiting)
            size += 1
            reloads += 1
        waiting = 0
        target[size] = node
        size += 1
    return size


@jit
def note_loads(trips: Trips, loads: Loads, shipped: Floats, visits: Ints, on_legs: Floats) -> float:
    """Fill in a row of `on_legs` for each leg, and return the overload of all trips.

    Deliveries come aboard as their trip starts, and pickups leave as it ends. What is `shipped` stays aboard.
    """
    width = loads.quantities
    overload = 0.0
    for quantity in range(width):
        carried = 0.0
        first = 0
        while first <= len(visits):
            stop = end_of_trip(trips, visits, first)
            load = carried
            for position in range(first, stop):
                load += loads.delivered[visits[position] * width + quantity]
            peak = load
            on_legs[first * width + quantity] = load
            for position in range(first, stop):
                cell = visits[position] * width + quantity
                carried += shipped[cell]
                load += loads.picked_up[cell] - loads.delivered[cell] + shipped[cell]
                peak = max(peak, load)
                on_legs[(position + 1) * width + quantity] = load
            overload += excess(loads, quantity, peak)
            first = stop + 1
    return overload
