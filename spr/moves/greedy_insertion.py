"""The recreate step: put the loose orders back one by one, each at its best place or nearly."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, data_in_slot, distance, n_kinds, neighbours_of
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.random import Random, below, shuffle, uniform
from spr.kernel.routes import Routes, size_of
from spr.moves.insertion import cheapest_place, cheapest_place_anywhere
from spr.moves.new_route import any_free_slot, place_alone
from spr.moves.place import NOWHERE, Place, in_gap, nowhere, put, spare_visits
from spr.moves.reloading import add_reloads, drop_reloads
from spr.problems.orders import leave_order_out, take_order_back, whole_orders
from spr.problems.pricing import Aim, floor_change, price_of_leaving_out

OUTSIDER_RATE = 0.25  # how often a random route is tried too: it may pass by without a stop nearby
BLINK_RATE = 0.01  # how often a customer gets its second-best place
CREDIT_RATE = 0.5  # how often a route that the ruin has emptied is helped to come back
LIKELY_PRICE = 0.3  # putting a customer in seldom costs less than this share of its shortest leg
WORRYING_SHARE = 0.25  # of the price limit: only after so dear a place is it worth asking whether to give up

# Optional stops that do not pay one by one may pay together. So some steps overrate them, and a few take them all.
OVERRATING_RATE = 0.4
MOST_OVERRATING = 3.0
TAKING_ALL_RATE = 0.1
SCATTERED_OUT_RATE = 0.3  # of the optional stops that go to any place at all, those that are left out instead
SCATTERED_RELOAD_RATE = 0.4

# The orders in which customers go back, each as often as it is listed.
AT_RANDOM, HEAVY_FIRST, FAR_FIRST, NEAR_FIRST, NARROW_WINDOW_FIRST, LATE_FIRST, DEAR_TO_MISS_FIRST = range(7)
ORDERS = (AT_RANDOM,) * 4 + (HEAVY_FIRST,) * 4 + (FAR_FIRST,) * 2 + (NEAR_FIRST,)
ORDERS_WITH_WINDOWS = (*ORDERS, NARROW_WINDOW_FIRST, LATE_FIRST)
DEAR_TO_MISS_RATE = 0.3  # where stops are optional


class Terms(NamedTuple):
    """On which one customer looks for a place."""

    outsider: int  # one more route to try
    credit: float  # by which a new route counts as cheaper
    price_to_beat: float  # else it is left out, or the step is given up


@inline
def _urgency(data: Data, customer: int, order: int) -> float:
    if order == HEAVY_FIRST:
        return data.demand[customer]
    if order == FAR_FIRST:
        return distance(data, 0, customer)
    if order == NEAR_FIRST:
        return -distance(data, 0, customer)
    if order == NARROW_WINDOW_FIRST:
        return data.opens[customer] - data.closes[customer]
    if WITH_FLEET and order == DEAR_TO_MISS_FIRST:
        return data.prizes[customer] + data.shortfalls[customer] if data.is_optional[customer] else math.inf
    return data.opens[customer]


@jit
def _sort(data: Data, random: Random, customers: Ints) -> None:
    shuffle(random, customers)
    order = ORDERS_WITH_WINDOWS[below(random, len(ORDERS_WITH_WINDOWS) if data.timed else len(ORDERS))]
    if WITH_FLEET and data.any_optional and uniform(random) < DEAR_TO_MISS_RATE:
        order = DEAR_TO_MISS_FIRST
    if order == AT_RANDOM:
        return
    for done in range(1, len(customers)):
        customer = customers[done]
        urgency = _urgency(data, customer, order)
        place = done
        while place and _urgency(data, customers[place - 1], order) < urgency:
            customers[place] = customers[place - 1]
            place -= 1
        customers[place] = customer


@inline
def _likely_price(data: Data, customer: int) -> float:
    if not data.n_neighbours:
        return 0.0
    leg = distance(data, customer, neighbours_of(data, customer)[0])
    likely = LIKELY_PRICE * data.distance_rate * min(leg, 2 * data.short_edge)  # that leg may be one-way
    if WITH_FLEET and data.is_optional[customer]:
        return min(likely, data.prizes[customer])
    return likely


@inline
def _is_misfit(data: Data, place: Place, customer: int) -> bool:
    """The vehicles that may serve a stop need not be among those near it."""
    return data_in_slot(data, place.route).misfits[customer] != 0


@jit
def _best_place(data: Data, routes: Routes, aim: Aim, customer: int, skip: Place, terms: Terms) -> Place:
    place = cheapest_place(data, routes, aim, customer, skip, terms.outsider, terms.price_to_beat)
    if routes.count < aim.most_routes:
        alone = place_alone(data, routes, aim, customer, place.price + terms.credit)
        if alone.price - terms.credit < place.price and alone.route != skip.route:
            place = alone
    if place.route == NOWHERE:
        look_farther = terms.price_to_beat == math.inf
    else:
        look_farther = WITH_FLEET and _is_misfit(data, place, customer)
    if not look_farther:
        return place
    farther = cheapest_place_anywhere(data, routes, aim, customer, NOWHERE)
    return farther if farther.price < place.price else place


@inline
def _with_any_extras(data: Data, routes: Routes, random: Random, place: Place, order: int) -> Place:
    """Any later gap for a delivery, and now and then a reload on either side."""
    second_gap = place.gap
    if data.shipments.delivery_of[order]:
        second_gap += below(random, size_of(routes, place.route) + 1 - place.gap)
    reload = 0
    may_reload = data.trips.most_reloads and spare_visits(data, routes, place.route, order) > 0
    if may_reload and uniform(random) < SCATTERED_RELOAD_RATE:
        reload = data.trips.reload_at[below(random, len(data.trips.reload_at))]
    return Place(place.route, place.gap, 0.0, second_gap, -reload if uniform(random) < 0.5 else reload)


@inline
def _random_place(data: Data, routes: Routes, aim: Aim, random: Random, route: int, customer: int) -> Place:
    """Any gap of this route, or now and then a new route."""
    if routes.count < aim.most_routes and below(random, routes.count + 1) == 0:
        return in_gap(any_free_slot(data, routes, random), 0, 0.0)
    gap = below(random, size_of(routes, route) + 1)
    if WITH_DAY:
        return _with_any_extras(data_in_slot(data, route), routes, random, in_gap(route, gap, 0.0), customer)
    return in_gap(route, gap, 0.0)


@inline
def _place_for(
    data: Data,
    routes: Routes,
    aim: Aim,
    random: Random,
    customer: int,
    scatter: float,
    credit: float,
    price_to_beat: float,
) -> Place:
    chance = uniform(random)
    random_route = routes.order[below(random, routes.count)]
    if (
        WITH_FLEET
        and chance < SCATTERED_OUT_RATE * scatter
        and data.is_optional[customer]
        and price_to_beat < math.inf
    ):
        return nowhere()
    if chance < scatter and spare_visits(data, routes, random_route, customer) >= 0:
        return _random_place(data, routes, aim, random, random_route, customer)
    outsider = random_route if uniform(random) < OUTSIDER_RATE else NOWHERE
    terms = Terms(outsider, credit, price_to_beat)
    best = _best_place(data, routes, aim, customer, nowhere(), terms)
    if chance < 1 - BLINK_RATE or best.route == NOWHERE:
        return best
    second = _best_place(data, routes, aim, customer, best, terms)
    return best if second.route == NOWHERE else second


@inline
def _overrating(random: Random) -> float:
    chance = uniform(random)
    if chance < TAKING_ALL_RATE:
        return math.inf
    return MOST_OVERRATING ** uniform(random) if chance < TAKING_ALL_RATE + OVERRATING_RATE else 1.0


@jit
def _serve_or_leave_out(data: Data, routes: Routes, customer: int, place: Place, break_no_rule: bool) -> None:
    if place.route == NOWHERE:
        leave_order_out(data, routes, customer)
        return
    had_faults = routes.verdicts[place.route].faults != 0
    put(data, routes, place, customer)
    if break_no_rule and routes.verdicts[place.route].faults and not had_faults:
        take_order_back(data, routes, customer)
        leave_order_out(data, routes, customer)


@inline
def _spent_so_far(data: Data, routes: Routes, aim: Aim) -> float:
    """Of the price limit. Knowing what is left spares the look at dear places.

    It is unknown where places are only estimated, and of no use where the vehicles that suit may lie farther away.
    """
    if WITH_DAY or not data.monotone or n_kinds(data) > 1:
        return -math.inf
    return floor_change(data, routes, aim)


@jit
def recreate(
    data: Data,
    routes: Routes,
    aim: Aim,
    random: Random,
    n_loose: int,
    routes_before: int,
    scatter: float,
    price_limit: float,
) -> bool:
    """Return False as soon as the price is all but sure to rise by more than `price_limit`.

    A customer goes to any place at all with the probability `scatter`.
    """
    n_loose = whole_orders(data, routes, n_loose)
    if WITH_DAY and data.trips.most_reloads:
        drop_reloads(data, routes, aim)
        add_reloads(data, routes, aim)
    _sort(data, random, routes.loose[0:n_loose])
    # A route of one customer lies far below the band, so an emptied route would never come back by itself.
    credit = 0.0
    if uniform(random) < CREDIT_RATE:
        credit = aim.band.pull * max(aim.band.low, 0.0)
    overrating = _overrating(random) if WITH_FLEET and data.any_optional else 1.0
    taking_all = overrating == math.inf
    for index in range(n_loose):
        price_limit -= _likely_price(data, routes.loose[index])
    spent = _spent_so_far(data, routes, aim)
    for index in range(n_loose):
        customer = routes.loose[index]
        is_optional = WITH_FLEET and data.is_optional[customer] != 0
        price_limit += _likely_price(data, customer)
        if aim.fewest_routes - routes.count >= n_loose - index:
            place = in_gap(any_free_slot(data, routes, random), 0, 0.0)
        else:
            owed = credit if routes.count < routes_before else 0.0
            worth = price_limit - spent
            if is_optional:
                worth = math.inf if taking_all else overrating * price_of_leaving_out(data, aim, customer)
            place = _place_for(data, routes, aim, random, customer, scatter, owed, worth)
        if WITH_FLEET and is_optional:
            _serve_or_leave_out(data, routes, customer, place, aim.rules_are_hard and not taking_all)
        elif place.route == NOWHERE:
            return False
        else:
            put(data, routes, place, customer)
            spent += place.price
        worrying = data.monotone and place.price > WORRYING_SHARE * price_limit
        if worrying and floor_change(data, routes, aim) > price_limit:
            return False
    if WITH_DAY and data.trips.most_reloads:
        add_reloads(data, routes, aim)
    return True
