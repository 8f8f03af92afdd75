"""The rule that a trip makes all its pickups after all its other stops."""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.jit.structs import Struct
from spr.kernel.editions import WITH_DAY


class Backhauls(Struct, frozen=True):
    is_pickup: Ints  # for each node; empty where the rule does not hold
    pickups_alone: bool  # whether a route may have nothing else
    weight: float  # the overload that one leg out of order counts as


@inline
def disorder(backhauls: Backhauls, origin: int, destination: int) -> float:
    """That of one leg."""
    if WITH_DAY:  # a reload ends one trip, and starts the next
        origin = origin if origin < len(backhauls.is_pickup) else 0
        destination = destination if destination < len(backhauls.is_pickup) else 0
    if len(backhauls.is_pickup) == 0 or destination == 0:
        return 0.0
    if backhauls.is_pickup[destination]:
        wrong = origin == 0 and not backhauls.pickups_alone
    else:
        wrong = backhauls.is_pickup[origin] != 0
    return backhauls.weight if wrong else 0.0


@jit
def disorder_of(backhauls: Backhauls, customers: Ints) -> float:
    total = 0.0
    previous = 0
    for position in range(len(customers)):
        total += disorder(backhauls, previous, customers[position])
        previous = customers[position]
    return total


@inline
def added_disorder(backhauls: Backhauls, before: int, customer: int, after: int) -> float:
    new_legs = disorder(backhauls, before, customer) + disorder(backhauls, customer, after)
    return new_legs - disorder(backhauls, before, after)
