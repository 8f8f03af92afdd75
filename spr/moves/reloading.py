"""Adds a reload to an overloaded trip, and drops one that does not pay."""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, data_in_slot, distance
from spr.kernel.loads import excess, overload_with
from spr.kernel.routes import Routes, customers_of, leg_row, legs_of, size_of, visits_of
from spr.kernel.trips import count_reloads, is_reload
from spr.moves.day_estimates import rise_with_visits
from spr.problems.edits import rewrite
from spr.problems.previews import customers_with, customers_without
from spr.problems.pricing import Aim

LEAST_GAIN = 1e-9  # in small changes of cost


@inline
def _overload_if_joined(data: Data, routes: Routes, route: int, position: int) -> float:
    """About what it adds to do without the reload at this position: the next trip's load comes along at once."""
    loads = data.loads
    before = leg_row(data, routes, route, position - 1) * loads.quantities
    after = leg_row(data, routes, route, position) * loads.quantities
    added = 0.0
    for quantity in range(loads.quantities):
        first_peak = routes.peaks.up_to[before + quantity]
        loaded = max(routes.notes.on_legs[after + quantity] - routes.notes.on_legs[before + quantity], 0.0)
        added += excess(loads, quantity, first_peak + loaded) - excess(loads, quantity, first_peak)
        added -= excess(loads, quantity, routes.peaks.onward[after + quantity])
    return added


@jit
def _drop_a_reload(data: Data, routes: Routes, aim: Aim, route: int) -> bool:
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    has_faults = routes.totals[route].lateness > data.lateness_allowed
    for position in range(2, size_of(routes, route)):
        if not is_reload(data.trips, visits[position]):
            continue
        saved = (
            legs[position - 1] + legs[position] - distance(data, visits[position - 1], visits[position + 1])
        )
        most_gain = data.distance_rate * saved + data.time_rate * (
            saved * data.pace + data.service[visits[position]]
        )
        if has_faults:
            most_gain += aim.penalties.time * routes.totals[route].lateness
        if (
            data.monotone
            and aim.penalties.load * _overload_if_joined(data, routes, route, position) > most_gain
        ):
            continue
        if (
            rise_with_visits(data, routes, aim, route, customers_without(routes, route, position - 1))
            < -LEAST_GAIN * data.cost_scale
        ):
            rewrite(data, routes, route, customers_without(routes, route, position - 1))
            return True
    routes.effort += 10 + 2 * len(visits)
    return False


@jit
def _add_a_reload(data: Data, routes: Routes, aim: Aim, route: int) -> bool:
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    most_gain = aim.penalties.load * routes.totals[route].overload
    best_rise = -LEAST_GAIN * data.cost_scale
    best_gap = 0
    best_reload = 0
    for gap in range(1, size_of(routes, route)):
        row = leg_row(data, routes, route, gap)
        if is_reload(data.trips, visits[gap]) or is_reload(data.trips, visits[gap + 1]):
            continue
        if not len(data.backhauls.is_pickup) and overload_with(data.loads, routes.peaks, row, row, 0) == 0:
            continue
        for depot in range(len(data.trips.reload_at)):
            reload = data.trips.reload_at[depot]
            added = distance(data, visits[gap], reload) + distance(data, reload, visits[gap + 1]) - legs[gap]
            if data.monotone and data.distance_rate * added - most_gain >= best_rise:
                continue
            rise = rise_with_visits(data, routes, aim, route, customers_with(routes, route, gap, reload))
            if rise < best_rise:
                best_rise = rise
                best_gap = gap
                best_reload = reload
    routes.effort += 10 + 6 * len(visits)
    if best_reload:
        rewrite(data, routes, route, customers_with(routes, route, best_gap, best_reload))
    return best_reload != 0


@inline
def _may_add_a_reload(data: Data, routes: Routes, route: int) -> bool:
    has_room = size_of(routes, route) < data.most_stops
    return has_room and count_reloads(data.trips, customers_of(routes, route)) < data.trips.most_reloads


@jit
def add_reloads(data: Data, routes: Routes, aim: Aim) -> None:
    """To the routes changed since the last commit, while that lowers their price."""
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        own = data_in_slot(data, route)
        while routes.totals[route].overload > 0 and _may_add_a_reload(own, routes, route):
            if not _add_a_reload(own, routes, aim, route):
                break


@jit
def drop_reloads(data: Data, routes: Routes, aim: Aim) -> None:
    """Likewise."""
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        while _drop_a_reload(data_in_slot(data, route), routes, aim, route):
            pass
