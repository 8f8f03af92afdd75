"""Copies a few neighbouring routes from another plan, so that what one chain found can reach the others."""

from typing import NamedTuple

import numpy as np

from spr.jit.decorators import entry, inline, jit
from spr.jit.spans import Ints, ints
from spr.jit.structs import Struct
from spr.kernel.data import Data, data_in_slot
from spr.kernel.editions import WITH_FLEET
from spr.kernel.left_out import recall
from spr.kernel.marks import clear_marks, is_marked, mark
from spr.kernel.packing import LEFT_OUT, customer_in, slot_in, unpack_entry
from spr.kernel.random import Random, below
from spr.kernel.routes import UNROUTED, Routes, customers_of, free_slot_of_kind, size_of
from spr.kernel.trips import is_reload
from spr.problems.edits import close_gaps, keep_those_in, rewrite, take_out
from spr.problems.pricing import Aim

MOST_GRAFTED_ROUTES = 12
NOBODY = 0


class Donors(Struct):
    plans: Ints  # packed
    places: Ints  # for each plan, where customer 1, 2, ... stands in it
    customers: int
    route: Ints  # the one being copied
    slot: int = 0  # that it has in the donor, with a fleet


class Source(NamedTuple):
    """Where a graft comes from."""

    donor: int
    customer: int  # in its first route
    most_routes: int


@inline
def any_source(donors: Donors, random: Random, customer: int) -> Source:
    donor = below(random, len(donors.plans) // donors.customers)
    return Source(donor, customer, 1 + below(random, MOST_GRAFTED_ROUTES))


def new_donors(data: Data, plans: Ints) -> Donors:
    customers = plans.shape[1]
    donors = Donors(plans=plans, places=np.empty_like(plans), customers=customers, route=ints(2 * customers))
    _note_places(data, donors)
    return donors


@jit
def note_places(donors: Donors) -> None:
    n = donors.customers
    for donor in range(len(donors.plans) // n):
        for place in range(n):
            donors.places[donor * n + customer_in(n + 1, donors.plans[donor * n + place]) - 1] = place


@entry
def _note_places(data: Data, donors: Donors) -> None:
    """`data` selects the edition, which knows how its plans are packed."""
    note_places(donors)


@jit
def donor_route(donors: Donors, donor: int, customer: int) -> Ints:
    n = donors.customers
    plan = donors.plans[donor * n : (donor + 1) * n]
    first = donors.places[donor * n + customer - 1]
    while plan[first] > 0:
        first -= 1
    stop = first + 1
    while stop < n and plan[stop] > 0:
        stop += 1
    size = 0
    for position in range(first, stop):
        size = unpack_entry(n + 1, plan[position], donors.route, size)
    if WITH_FLEET:
        donors.slot = slot_in(n + 1, plan[first])
    return donors.route[0:size]


@jit
def _copy_route(data: Data, routes: Routes, target: int, graft: Ints, n_loose: int) -> int:
    """Put `graft` in the target's place. The target's other customers come loose; return how many now are."""
    for index in range(len(graft)):
        if is_reload(data.trips, graft[index]):
            continue
        recall(data, routes, graft[index])
        route = routes.route_of[graft[index]]
        if route != UNROUTED:
            for later in range(index, len(graft)):
                if routes.route_of[graft[later]] == route:
                    routes.route_of[graft[later]] = UNROUTED
            close_gaps(data, routes, route)
    n_loose = take_out(data, routes, n_loose, customers_of(routes, target))
    rewrite(data, routes, target, graft)
    routes.effort += 100 + 4 * n_loose
    return keep_those_in(data, routes, UNROUTED, routes.loose[0:n_loose], routes.loose)


@inline
def _route_to_replace(routes: Routes, aim: Aim, random: Random, graft: Ints) -> int:
    """That of one of the graft's customers, or else an empty one. UNROUTED if there is neither."""
    offset = below(random, len(graft))
    for index in range(len(graft)):
        route = routes.route_of[graft[(index + offset) % len(graft)]]
        if route != UNROUTED:
            return route
    return routes.order[routes.count] if routes.count < aim.most_routes else UNROUTED


@inline
def _like_vehicle(data: Data, routes: Routes, random: Random, graft: Ints, slot: int) -> int:
    """With a fleet, the graft needs a vehicle like that in the donor's `slot`."""
    if slot == LEFT_OUT:
        return UNROUTED
    kind = data_in_slot(data, slot).kind
    offset = below(random, len(graft))
    for index in range(len(graft)):
        node = graft[(index + offset) % len(graft)]
        route = UNROUTED if is_reload(data.trips, node) else routes.route_of[node]
        if route != UNROUTED and data_in_slot(data, route).kind == kind:
            return route
    free = free_slot_of_kind(data, routes, kind)
    if free == UNROUTED:
        return slot
    return free if routes.count < data.most_routes else UNROUTED


@inline
def _displaced_customer(routes: Routes, random: Random, n_loose: int) -> int:
    """A loose one, or else one whose route has lost others to a graft."""
    if n_loose:
        return routes.loose[below(random, n_loose)]
    for index in range(routes.n_touched - 1, -1, -1):
        route = routes.touched[index]
        if not is_marked(routes, route) and size_of(routes, route):
            return customers_of(routes, route)[0]
    return NOBODY


@jit
def graft_routes(data: Data, routes: Routes, aim: Aim, donors: Donors, random: Random, source: Source) -> int:
    """Copy the donor's route of the customer, then those of the customers that it displaces, and so on.

    Return how many are left in `routes.loose`: none, if the donor serves the same customers with these routes.
    """
    customer = source.customer
    n_loose = 0
    clear_marks(routes)
    for _ in range(source.most_routes):
        graft = donor_route(donors, source.donor, customer)
        if WITH_FLEET:
            target = _like_vehicle(data, routes, random, graft, donors.slot)
        else:
            target = _route_to_replace(routes, aim, random, graft)
        if target == UNROUTED:
            break
        n_loose = _copy_route(data, routes, target, graft, n_loose)
        mark(routes, target)
        customer = _displaced_customer(routes, random, n_loose)
        if customer == NOBODY:
            break
    return n_loose
