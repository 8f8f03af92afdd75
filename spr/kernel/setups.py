"""The rule that a stop's setup is paid only on coming to its place."""

from spr.jit.decorators import inline
from spr.jit.spans import Floats, Ints
from spr.jit.structs import Struct


class Setups(Struct, frozen=True):
    times: Floats  # empty if there are none
    places: Ints  # that of node 0 is where the vehicle starts


@inline
def setup_time(setups: Setups, previous: int, node: int) -> float:
    if len(setups.times) == 0 or setups.places[previous] == setups.places[node]:
        return 0.0
    return setups.times[node]


@inline
def added_setup(setups: Setups, before: int, node: int, after: int) -> float:
    """What a visit between these two adds: its own, and the change to that of the next."""
    next_changes = setup_time(setups, node, after) - setup_time(setups, before, after)
    return setup_time(setups, before, node) + next_changes
