"""The rule that a shipment's pickup and its delivery are on one route, in that order.

An order is what goes into a route as one: a shipment, named by its pickup, or any other customer.
"""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints
from spr.jit.structs import Struct
from spr.kernel.editions import WITH_DAY


class Shipments(Struct, frozen=True):
    count: int
    delivery_of: Ints  # for each pickup; 0 for any other node
    pickup_of: Ints  # and the other way round
    changes: Floats  # to the load, a row for each node


@inline
def delivery_of(shipments: Shipments, customer: int) -> int:
    if WITH_DAY:
        return shipments.delivery_of[customer]
    return 0


@inline
def other_end(shipments: Shipments, customer: int) -> int:
    return shipments.delivery_of[customer] + shipments.pickup_of[customer]


@jit
def stray_ends(shipments: Shipments, visits: Ints, aboard: Ints) -> int:
    """How many visits lack the other end of their shipment. `aboard` is all 0, before and after."""
    strays = 0
    n_aboard = 0
    for position in range(len(visits)):
        node = visits[position]
        pickup = shipments.pickup_of[node]
        if shipments.delivery_of[node]:
            aboard[node] = 1
            n_aboard += 1
        elif pickup and aboard[pickup]:
            aboard[pickup] = 0
            n_aboard -= 1
        elif pickup:
            strays += 1
    if n_aboard:
        for position in range(len(visits)):
            aboard[visits[position]] = 0
    return strays + n_aboard
