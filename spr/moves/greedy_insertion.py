"""The recreate step: put the loose customers back one by one, each at its best place or nearly."""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, distance, neighbours_of
from spr.kernel.random import Random, below, shuffle, uniform
from spr.kernel.routes import Routes, size_of
from spr.moves.insertion import (
    NOWHERE,
    Place,
    better_place_in,
    cheapest_place,
    cheapest_place_anywhere,
    nowhere,
)
from spr.problems.edits import insert
from spr.problems.pricing import Aim, floor_change

OUTSIDER_RATE = 0.25  # how often a random route is tried too: it may pass by without a stop nearby
BLINK_RATE = 0.01  # how often a customer gets its second-best place
LIKELY_PRICE = 0.3  # putting a customer in seldom costs less than this share of its shortest leg


@inline
def _urgency(data: Data, customer: int, order: int) -> float:
    if order < 4:
        return data.demand[customer]
    if order < 7:
        return distance(data, 0, customer) * (1.0 if order < 6 else -1.0)
    return data.opens[customer] - data.closes[customer] if order == 11 else data.opens[customer]


@jit
def _sort(data: Data, random: Random, customers: Ints) -> None:
    """At random, by demand, far first or near first, in the proportions 4:4:2:1; or by time window."""
    shuffle(random, customers)
    order = below(random, 13 if data.timed else 11)
    for done in range(1, 0 if 7 <= order < 11 else len(customers)):
        customer, place = customers[done], done
        urgency = _urgency(data, customer, order)
        while place and _urgency(data, customers[place - 1], order) < urgency:
            customers[place] = customers[place - 1]
            place -= 1
        customers[place] = customer


@inline
def _likely_price(data: Data, customer: int) -> float:
    if not data.n_neighbours:
        return 0.0
    leg = distance(data, customer, neighbours_of(data, customer)[0])
    return LIKELY_PRICE * min(leg, 2 * data.short_edge)  # that leg may be one-way


@jit
def _best_place(
    data: Data, routes: Routes, aim: Aim, customer: int, skip: Place, outsider: int, credit: float
) -> Place:
    place = cheapest_place(data, routes, aim, customer, skip, outsider)
    if routes.count < aim.most_routes and distance(data, 0, customer) - credit < place.price:
        alone = better_place_in(data, routes, aim, routes.order[routes.count], customer, skip, nowhere())
        if alone.price - credit < place.price:
            place = alone
    return place if place.route != NOWHERE else cheapest_place_anywhere(data, routes, aim, customer, NOWHERE)


@jit
def recreate(
    data: Data,
    routes: Routes,
    aim: Aim,
    random: Random,
    n_loose: int,
    had_routes: int,
    scatter: float,
    limit: float,
) -> bool:
    """Return False as soon as the price is all but sure to rise by more than `limit`.

    A customer goes to any place at all with the probability `scatter`.
    """
    _sort(data, random, routes.loose[0:n_loose])
    # A route of one customer lies far below the band, so an emptied route would never come back by itself.
    credit = aim.band.pull * max(aim.band.low, 0.0) if uniform(random) < 0.5 else 0.0
    for index in range(n_loose):
        limit -= _likely_price(data, routes.loose[index])
    for index in range(n_loose):
        customer, chance = routes.loose[index], uniform(random)
        limit += _likely_price(data, customer)
        outsider = routes.order[below(random, routes.count)]
        if aim.fewest_routes - routes.count >= n_loose - index:
            place = Place(routes.order[routes.count], 0, 0.0)
        elif chance < scatter and size_of(routes, outsider) < data.most_stops:
            spare = routes.count < aim.most_routes and below(random, routes.count + 1) == 0
            route = routes.order[routes.count] if spare else outsider
            place = Place(route, below(random, size_of(routes, route) + 1), 0.0)
        else:
            outsider = outsider if uniform(random) < OUTSIDER_RATE else NOWHERE
            owed = credit if routes.count < had_routes else 0.0
            place = _best_place(data, routes, aim, customer, nowhere(), outsider, owed)
            if chance > 1 - BLINK_RATE and place.route != NOWHERE:
                second = _best_place(data, routes, aim, customer, place, outsider, owed)
                place = second if second.route != NOWHERE else place
        if place.route == NOWHERE:
            return False
        insert(data, routes, place.route, place.gap, customer)
        if place.price > limit / 4 and floor_change(data, routes, aim) > limit:
            return False
    return True
