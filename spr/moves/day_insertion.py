"""Where an order fits best in one route of a day: in a gap, with its delivery in a second, or as a trip of its own."""

import math
from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.kernel.backhauls import added_disorder
from spr.kernel.data import Data, data_in_slot, distance
from spr.kernel.loads import overload_of, overload_with
from spr.kernel.routes import Routes, leg_row, legs_of, size_of, visits_of
from spr.kernel.segments import Segment, earliest_end, join, join_over, setting_out, timed_visit
from spr.kernel.shipments import delivery_of
from spr.kernel.trips import count_reloads, is_reload, release_of
from spr.moves.day_estimates import (
    carry_over,
    estimated_rise,
    exact_rise,
    head_for,
    lateness_by_clock,
    new_visit,
    old_visit,
    overload_by_shipment,
)
from spr.moves.place import Place, at_price, in_gap, spare_visits
from spr.problems.pricing import Aim


class Quest(NamedTuple):
    """An order's search for a place in one route."""

    order: int
    route: int
    skip: Place
    exactly: bool  # whether each place that seems best is worked out in full
    penalty: float  # that every place in the route pays
    floor: float  # no place costs less than this and the distance that it adds


@jit
def _consider(
    data: Data, routes: Routes, aim: Aim, quest: Quest, place: Place, outline: Segment, best: Place
) -> Place:
    """`place` comes with the price of its overload. `outline` is that of the route with the order there."""
    skip = quest.skip
    if (place.route, place.gap, place.second_gap, place.reload) == (
        skip.route,
        skip.gap,
        skip.second_gap,
        skip.reload,
    ):
        return best
    route = quest.route
    rise = -math.inf
    if data.monotone:
        rise = quest.penalty + place.price + estimated_rise(data, routes, aim, route, quest.order, outline)
    if data.monotone and data.needs_clock and rise < best.price and not place.reload:
        foreseen = routes.totals[route].lateness + outline.lateness - routes.notes.outlines[route].lateness
        unforeseen = lateness_by_clock(data, routes, place, quest.order) - foreseen
        rise += aim.penalties.time * unforeseen if unforeseen > data.lateness_allowed else 0.0
    if rise < best.price and (quest.exactly or not data.monotone):
        rise = exact_rise(data, routes, aim, place, quest.order)
    return at_price(place, rise) if rise < best.price else best


@inline
def _time_to_spare(data: Data, aim: Aim, quest: Quest, best: Place) -> float:
    """How much lateness a place can afford."""
    return (best.price - quest.floor) / aim.penalties.time + data.lateness_allowed


@inline
def _is_too_early(data: Data, routes: Routes, row: int, customer: int, spare: float) -> bool:
    """Whether the rest of the route cannot wait for the customer's window."""
    return routes.tails[row].latest + spare < data.opens[customer] + data.service[customer]


@inline
def _added_overload(data: Data, routes: Routes, delivery_row: int, pickup_row: int, customer: int) -> float:
    now = overload_with(data.loads, routes.peaks, delivery_row, pickup_row, 0)
    return overload_with(data.loads, routes.peaks, delivery_row, pickup_row, customer) - now


@jit
def _best_gap(data: Data, routes: Routes, aim: Aim, quest: Quest, best: Place) -> Place:
    route = quest.route
    order = quest.order
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    is_pickup = delivery_of(data.shipments, order) != 0
    spare = _time_to_spare(data, aim, quest, best)
    routes.effort += 25 + 3 * len(legs)
    for gap in range(len(legs)):
        row = leg_row(data, routes, route, gap)
        if _is_too_early(data, routes, row, order, spare):
            continue
        if earliest_end(routes.heads[row]) > data.closes[order] + spare:
            continue
        inward = distance(data, visits[gap], order)
        onward = distance(data, order, visits[gap + 1])
        floor = quest.floor + data.distance_rate * (inward + onward - legs[gap])
        routes.effort += 4
        if floor >= best.price:
            continue
        overload = added_disorder(data.backhauls, visits[gap], order, visits[gap + 1])
        overload += _added_overload(data, routes, row, row, order)
        place = in_gap(route, gap, aim.penalties.load * overload)
        routes.effort += 8
        if floor + place.price >= best.price:
            continue
        head = head_for(data, routes, route, gap, order)
        head = join_over(data, head, inward, new_visit(data, visits[gap], order, visits[gap + 1]))
        if is_pickup:
            best = _best_second_gap(data, routes, aim, quest, place, head, floor, best)
        else:
            best = _consider(
                data, routes, aim, quest, place, join_over(data, head, onward, routes.tails[row]), best
            )
        spare = _time_to_spare(data, aim, quest, best)
    return best


@jit
def _best_second_gap(
    data: Data, routes: Routes, aim: Aim, quest: Quest, first: Place, head: Segment, floor: float, best: Place
) -> Place:
    """`head` is the route up to the pickup in the `first` place, and `floor` includes the pickup's distance."""
    route = quest.route
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    delivery = delivery_of(data.shipments, quest.order)
    first_row = leg_row(data, routes, route, first.gap)
    leg = distance(data, quest.order, visits[first.gap + 1])
    for gap in range(first.gap, len(legs)):
        row = leg_row(data, routes, route, gap)
        if gap > first.gap:
            head = join_over(data, head, leg, old_visit(data, routes, route, gap))
            leg = legs[gap]
        carry_over(data, routes, row, gap == first.gap)
        for_load = first.price + aim.penalties.load * overload_by_shipment(
            data, routes, first_row, quest.order
        )
        lateness = max(head.lateness - routes.heads[row].lateness - data.lateness_allowed, 0.0)
        spare = (best.price - floor - for_load) / aim.penalties.time - lateness + data.lateness_allowed
        routes.effort += 18
        if spare <= 0 or earliest_end(head) > data.closes[delivery] + spare:
            break
        if _is_too_early(data, routes, row, delivery, spare):
            continue
        inward = distance(data, head.last, delivery)
        onward = distance(data, delivery, visits[gap + 1])
        if floor + for_load + data.distance_rate * (inward + onward - leg) >= best.price:
            continue
        for_load += aim.penalties.load * added_disorder(data.backhauls, head.last, delivery, visits[gap + 1])
        outline = join_over(data, head, inward, new_visit(data, head.last, delivery, visits[gap + 1]))
        outline = join_over(data, outline, onward, routes.tails[row])
        best = _consider(data, routes, aim, quest, Place(route, first.gap, for_load, gap, 0), outline, best)
    return best


@inline
def _with_own_trip(data: Data, routes: Routes, route: int, gap: int, order: int, reload: int) -> Segment:
    """The route's outline. The trip comes before the one that starts at this gap, or after the last."""
    row = leg_row(data, routes, route, gap)
    release = release_of(data.trips, order)
    stop = new_visit(data, reload, order, reload)
    if gap == size_of(routes, route):
        trip = join(data, timed_visit(data, reload, release, data.service[reload]), stop)
        return join(data, join(data, routes.heads[row], trip), routes.tails[row])
    head = setting_out(data, release)
    if gap:
        depot = visits_of(routes, route)[gap]
        head = routes.heads[leg_row(data, routes, route, gap - 1)]
        head = join(data, head, timed_visit(data, depot, release, data.service[depot]))
    trip = join(data, stop, timed_visit(data, reload, routes.notes.releases[row], data.service[reload]))
    return join(data, join(data, head, trip), routes.tails[row])


@jit
def _best_own_trip(data: Data, routes: Routes, aim: Aim, quest: Quest, best: Place) -> Place:
    route = quest.route
    order = quest.order
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    if count_reloads(data.trips, visits) >= data.trips.most_reloads:
        return best
    routes.draft[0] = order
    overload = overload_of(data.loads, routes.draft[0:1]) + added_disorder(data.backhauls, 0, order, 0)
    for_load = aim.penalties.load * overload
    routes.effort += 20 + len(legs)
    for gap in range(len(legs)):
        is_last = gap == len(legs) - 1
        if gap and not is_last and not is_reload(data.trips, visits[gap]):
            continue
        for depot in range(len(data.trips.reload_at)):
            reload = data.trips.reload_at[depot]
            first, second = (reload, order) if is_last else (order, reload)
            added = distance(data, visits[gap], first) + distance(data, first, second)
            added += distance(data, second, visits[gap + 1]) - legs[gap]
            routes.effort += 8
            if quest.floor + for_load + data.distance_rate * added < best.price:
                place = Place(route, gap, for_load, gap, -reload if is_last else reload)
                outline = _with_own_trip(data, routes, route, gap, order, reload)
                best = _consider(data, routes, aim, quest, place, outline, best)
                routes.effort += 25
    return best


@inline
def _penalty_anywhere(data: Data, routes: Routes, aim: Aim, route: int, order: int) -> float:
    """For a vehicle that may not serve the order, or has no more stops to spare."""
    delivery = delivery_of(data.shipments, order)
    penalty = aim.penalties.rule * (data.misfits[order] + data.misfits[delivery])
    most_stops = min(data.max_stops, data.mileage.max_stops)
    new_stops = 2 if delivery else 1
    if size_of(routes, route) + new_stops > most_stops:
        stops = size_of(routes, route) - count_reloads(data.trips, visits_of(routes, route)) + new_stops
        penalty += aim.penalties.load * data.mean_load * min(max(stops - most_stops, 0.0), new_stops)
    return penalty


@jit
def better_place_in(
    data: Data, routes: Routes, aim: Aim, route: int, order: int, skip: Place, exactly: bool, best: Place
) -> Place:
    """The best place but `skip` in this route, if it beats `best`."""
    data = data_in_slot(data, route)
    room = spare_visits(data, routes, route, order)
    if room < 0 or size_of(routes, route) == 0:
        return best
    penalty = _penalty_anywhere(data, routes, aim, route, order)
    relief = aim.band.lift * max(aim.band.low - routes.verdicts[route].workload, 0.0)
    quest = Quest(order, route, skip, exactly, penalty, penalty - relief if data.monotone else -math.inf)
    least_overload = 0.0
    if data.trips.most_reloads == 0:
        last_leg = leg_row(data, routes, route, size_of(routes, route))
        least_overload = _added_overload(data, routes, leg_row(data, routes, route, 0), last_leg, order)
    routes.effort += 30
    if quest.floor + aim.penalties.load * least_overload >= best.price:
        return best
    best = _best_gap(data, routes, aim, quest, best)
    if data.trips.most_reloads and room > 0 and not delivery_of(data.shipments, order):
        return _best_own_trip(data, routes, aim, quest, best)
    return best
