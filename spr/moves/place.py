"""A place for an order in a route, and how the order is put there."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.editions import WITH_DAY
from spr.kernel.routes import UNROUTED, Routes, append, customers_of, size_of
from spr.kernel.shipments import delivery_of
from spr.problems.edits import insert, rewrite

NOWHERE = UNROUTED


class Place(NamedTuple):
    route: int
    gap: int
    price: float  # what the plan's price rises by
    # Only on a day
    second_gap: int  # for a shipment's delivery. It may be the same.
    reload: int  # the node of one that follows the order, or minus that of one that comes before it


@inline
def in_gap(route: int, gap: int, price: float) -> Place:
    return Place(route, gap, price, gap, 0)


@inline
def nowhere() -> Place:
    return in_gap(NOWHERE, 0, math.inf)


@inline
def at_price(place: Place, price: float) -> Place:
    return Place(place.route, place.gap, price, place.second_gap, place.reload)


@inline
def spare_visits(data: Data, routes: Routes, route: int, order: int) -> int:
    """How many more the route's row would hold beside this order. Below 0, it has no room."""
    visits = 2 if delivery_of(data.shipments, order) else 1
    return data.most_stops - size_of(routes, route) - visits


@jit
def visits_with(data: Data, routes: Routes, place: Place, order: int) -> Ints:
    """Those of the place's route with the order in it, in `routes.draft`."""
    visits = customers_of(routes, place.route)
    draft = routes.draft
    size = append(draft, 0, visits[0 : place.gap])
    if place.reload < 0:
        draft[size] = -place.reload
        size += 1
    draft[size] = order
    size = append(draft, size + 1, visits[place.gap : place.second_gap])
    if delivery_of(data.shipments, order):
        draft[size] = delivery_of(data.shipments, order)
        size += 1
    if place.reload > 0:
        draft[size] = place.reload
        size += 1
    size = append(draft, size, visits[place.second_gap : len(visits)])
    return draft[0:size]


@inline
def put(data: Data, routes: Routes, place: Place, order: int) -> None:
    if WITH_DAY:
        rewrite(data, routes, place.route, visits_with(data, routes, place, order))
    else:
        insert(data, routes, place.route, place.gap, order)
