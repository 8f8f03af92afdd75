"""The plan being worked on: its routes, their running totals, and a journal to undo changes.

A route is named by its slot. With a fleet, each vehicle has a slot of its own.
"""

from typing import Annotated, NamedTuple

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Floats, Ints, Rows, ints, rows
from spr.jit.structs import Struct
from spr.kernel.breaks import Way, Ways
from spr.kernel.data import Data
from spr.kernel.editions import DAY, WITH_DAY, WITH_FLEET
from spr.kernel.loads import Peaks
from spr.kernel.scratch import Scratch, new_scratch
from spr.kernel.segments import Segment
from spr.kernel.trial import OrderMemory, Trial, new_order_memory, new_trial
from spr.kernel.trips import is_reload

UNROUTED = -1
MOST_FLIPS = 2  # of one customer between commits: recalled, and left out again


class Verdict(NamedTuple):
    """What a route is worth, and what is wrong with it."""

    cost: float
    workload: float
    excess: float  # by a user's function
    faults: int  # one bit for each kind of broken rule
    has_no_detour: int  # 1 if that is known


class InsertionBound(NamedTuple):
    """What can be said of a customer's price in a route before any gap is tried."""

    route: int
    price_now: float  # of the route without the customer
    least_rise: float


class DayNotes(Struct):
    """What `day_notes` keeps beside the heads, tails and peaks. On a day, all of those have a row for each leg."""

    outlines: Annotated[Rows, Segment]  # for each route
    spare_distances: Floats
    clock_is_noted: Ints
    releases: Floats  # for each leg: that of its trip
    on_legs: Floats  # its load
    leaving: Ways  # the clock at its start, going forwards
    due: Ways  # and at its end, going backwards
    rows: Ints  # of the legs of the route being noted


class Routes(Struct):
    width: int
    visits: Ints  # a row of `width` for each route: the depot, its customers, the depot
    legs: Floats  # the distance from each of those visits to the next
    route_of: Ints
    positions: Ints  # of each customer among the visits of its route
    totals: Annotated[Rows, Segment]
    verdicts: Annotated[Rows, Verdict]
    heads: Annotated[Rows, Segment]  # from the depot up to each customer; kept only if `data.timed`
    tails: Annotated[Rows, Segment]
    order: Ints  # the `count` routes in use, then the empty ones
    rank: Ints  # each route's place in `order`
    workloads: Floats  # in that order too
    count: int = 0
    cost: float = 0.0
    faults: int = 0  # the sum of the verdicts'
    # Only with a fleet
    peaks: Peaks  # these two are kept if `data.loading_matters`
    disorders: Floats
    left_out: Ints  # 1 for each customer that is. Their prizes are part of `cost`.
    n_left_out: int = 0
    shortfall: float = 0.0
    # Only on a day
    notes: DayNotes
    scratch: Scratch
    # The journal: how the touched routes were at the last commit.
    touched: Ints
    n_touched: int = 0
    is_touched: Ints
    old_totals: Annotated[Rows, Segment]
    old_verdicts: Annotated[Rows, Verdict]
    old_visits: Ints
    old_legs: Floats
    n_old_visits: int = 0
    old_cost: float = 0.0
    flipped: Ints  # customers, each time that one was left out or recalled
    n_flipped: int = 0
    prize_change: float = 0.0
    old_shortfall: float = 0.0
    # For the operators
    trial: Trial
    order_memory: OrderMemory
    draft: Ints  # a route being tried out
    beside: Ints  # positions in a route
    loose: Ints  # customers taken out
    candidates: Ints  # routes, with repeats
    first_listed: Ints  # where among them each first stands
    bounds: Annotated[Rows, InsertionBound]
    marks: Ints  # a route is marked if its entry is `stamp`
    stamp: int = 0
    effort: int = 0  # work done, in ticks of about a nanosecond; unlike time, the same in every run


def new_routes(data: Data) -> Routes:
    slots = data.slots
    width = data.most_stops + 2
    nodes = data.nodes
    on_a_day = data.edition == DAY
    most_visits = 2 * nodes if on_a_day else nodes
    legs = most_visits + slots
    peak_cells = legs * len(data.loads.capacities)
    return Routes(
        notes=_new_notes(data, legs if on_a_day else 0),
        scratch=new_scratch(data),
        trial=new_trial(data),
        order_memory=new_order_memory(data),
        peaks=Peaks(up_to=np.zeros(peak_cells), onward=np.zeros(peak_cells)),
        disorders=np.zeros(slots),
        left_out=ints(nodes),
        flipped=ints(MOST_FLIPS * nodes),
        width=width,
        visits=ints(slots * width),
        legs=np.zeros(slots * width),
        route_of=ints(data.places + 1),  # its entries for reloads mean nothing
        positions=ints(data.places + 1),
        totals=rows(Segment, slots),
        verdicts=rows(Verdict, slots),
        heads=rows(Segment, legs),
        tails=rows(Segment, legs),
        order=np.arange(slots, dtype=np.int32),
        rank=np.arange(slots, dtype=np.int32),
        workloads=np.zeros(slots),
        touched=ints(slots),
        is_touched=ints(slots),
        old_totals=rows(Segment, slots),
        old_verdicts=rows(Verdict, slots),
        old_visits=ints(most_visits + 2 * slots),
        old_legs=np.zeros(most_visits + 2 * slots),
        draft=ints(most_visits + 1),
        beside=ints(data.n_neighbours + 2),
        loose=ints(most_visits),
        candidates=ints(2 * data.n_neighbours + slots + 1),
        first_listed=ints(slots + 1),
        bounds=rows(InsertionBound, slots),
        marks=ints(slots + 1),
    )


def _new_notes(data: Data, legs: int) -> DayNotes:
    return DayNotes(
        outlines=rows(Segment, data.slots),
        spare_distances=np.zeros(data.slots),
        clock_is_noted=ints(data.slots),
        releases=np.zeros(legs),
        on_legs=np.zeros(legs * len(data.loads.capacities)),
        leaving=rows(Way, legs * (data.most_breaks + 1)),
        due=rows(Way, legs * (data.most_breaks + 1)),
        rows=ints(data.most_stops + 1),
    )


@inline
def size_of(routes: Routes, route: int) -> int:
    return routes.totals[route].stops


@inline
def visits_of(routes: Routes, route: int) -> Ints:
    """The route's customers, with the depot at both ends."""
    return routes.visits[route * routes.width : route * routes.width + size_of(routes, route) + 2]


@inline
def legs_of(routes: Routes, route: int) -> Floats:
    return routes.legs[route * routes.width : route * routes.width + size_of(routes, route) + 1]


@inline
def customers_of(routes: Routes, route: int) -> Ints:
    """With any reloads between them."""
    return visits_of(routes, route)[1 : size_of(routes, route) + 1]


@inline
def position_of(routes: Routes, customer: int) -> int:
    """Its index in `visits_of` its route."""
    return routes.positions[customer]


@inline
def leg_row(data: Data, routes: Routes, route: int, gap: int) -> int:
    """The row in `routes.peaks` of the leg after visit number `gap`."""
    visits = visits_of(routes, route)
    return row_of_leg(data, route, visits[gap], visits[gap + 1])


@inline
def row_of_leg(data: Data, route: int, origin: int, destination: int) -> int:
    if WITH_DAY and is_reload(data.trips, origin):
        return data.nodes + data.slots + destination
    return origin if origin else data.nodes + route


@inline
def n_counted(data: Data, routes: Routes) -> int:
    """How many of `routes.workloads` count in the balance."""
    return data.slots if WITH_FLEET and data.count_idle else routes.count


@inline
def counted_workloads(data: Data, routes: Routes) -> Floats:
    return routes.workloads[0 : n_counted(data, routes)]


@jit
def free_slot_of_kind(data: Data, routes: Routes, kind: int) -> int:
    """UNROUTED if all are in use."""
    for slot in range(data.kind_starts[kind], data.kind_starts[kind + 1]):
        if routes.rank[slot] >= routes.count:
            return slot
    return UNROUTED


@inline
def _extreme_route(routes: Routes, sign: float) -> int:
    best = 0
    for rank in range(routes.count):
        if sign * routes.workloads[rank] > sign * routes.workloads[best]:
            best = rank
    return routes.order[best]


@inline
def heaviest_route(routes: Routes) -> int:
    """The route in use with the greatest workload."""
    return _extreme_route(routes, 1.0)


@inline
def lightest_route(routes: Routes) -> int:
    return _extreme_route(routes, -1.0)


@inline
def append(target: Ints, size: int, items: Ints) -> int:
    """Copy the items to `target[size:]`, and return the new size."""
    for index in range(len(items)):
        target[size + index] = items[index]
    return size + len(items)
