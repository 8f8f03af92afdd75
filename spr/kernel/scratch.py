"""Room to work out one route of a day. Each thread has its own."""

from typing import Annotated, NamedTuple

import numpy as np

from spr.jit.decorators import inline
from spr.jit.spans import Floats, Ints, Rows, ints, rows
from spr.jit.structs import Struct
from spr.kernel.breaks import Way, Ways
from spr.kernel.data import Data
from spr.kernel.editions import DAY


class Stage(NamedTuple):
    """A leg, and the visit that it leads to."""

    leg: float  # its distance
    driving: float
    length: float  # of the visit: its setup and its service
    release: float  # of the trip that it starts, if it is a reload


class Scratch(Struct):
    stages: Annotated[Rows, Stage]
    first_release: float = 0.0  # of the first trip
    spare_distance: float = 0.0  # about how much the route could add within the limits of `Mileage`
    on_legs: Floats  # a row of loads for each leg
    aboard: Ints  # for `stray_ends`
    peaks: Floats  # one for each quantity
    most_ways: int
    ways: Ways  # the clock
    noted_ways: Ways  # `most_ways` for each leg: the clock as it was there
    effort: int = 0


def new_scratch(data: Data) -> Scratch:
    legs = data.most_stops + 1 if data.edition == DAY else 0
    quantities = len(data.loads.capacities)
    return Scratch(
        stages=rows(Stage, legs),
        on_legs=np.zeros(legs * quantities),
        aboard=ints(data.places + 1),
        peaks=np.zeros(quantities),
        most_ways=data.most_breaks + 1,
        ways=rows(Way, data.most_breaks + 1),
        noted_ways=rows(Way, legs * (data.most_breaks + 1)),
    )


@inline
def load_on(scratch: Scratch, leg: int) -> Floats:
    return scratch.on_legs[leg * len(scratch.peaks) : (leg + 1) * len(scratch.peaks)]


@inline
def ways_at(data: Data, scratch: Scratch, table: Ways, row: int) -> Ways:
    """One row of a table with room for `most_ways` in each. `data` is that of the vehicle."""
    first = row * scratch.most_ways
    return table[first : first + len(data.breaks.lengths) + 1]
