"""Copies a few neighbouring routes from another plan, so that what one chain found can reach the others."""

import numpy as np

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.kernel.random import Random, below
from spr.kernel.routes import UNROUTED, Routes, append, clear_marks, customers_of, is_marked, mark, size_of
from spr.problems.edits import rewrite, take_out
from spr.problems.pricing import Aim


class Donors(Struct):
    plans: Ints  # packed
    places: Ints  # for each plan, where customer 1, 2, ... stands in it
    route: Ints  # the one being copied


def new_donors(plans: Ints) -> Donors:
    places = np.empty_like(plans)
    np.put_along_axis(places, np.abs(plans) - 1, np.arange(plans.shape[1], dtype=np.int32), axis=1)
    return Donors(plans=plans, places=places, route=np.zeros(plans.shape[1], dtype=np.int32))


@inline
def _donor_route(donors: Donors, donor: int, customer: int) -> Ints:
    n = len(donors.route)
    plan, first = donors.plans[donor * n : (donor + 1) * n], donors.places[donor * n + customer - 1]
    while plan[first] > 0:
        first -= 1
    stop = first + 1
    while stop < n and plan[stop] > 0:
        stop += 1
    append(donors.route, 0, plan[first:stop])
    donors.route[0] = -plan[first]
    return donors.route[0 : stop - first]


@jit
def _keep_those_in(routes: Routes, route: int, customers: Ints, kept: Ints) -> int:
    size = 0
    for index in range(len(customers)):
        if routes.route_of[customers[index]] == route:
            kept[size], size = customers[index], size + 1
    return size


@jit
def _copy_route(data: Data, routes: Routes, target: int, graft: Ints, n_loose: int) -> int:
    """Put `graft` in the target's place. The target's other customers come loose; return how many now are."""
    for index in range(len(graft)):
        route = routes.route_of[graft[index]]
        if route != UNROUTED:
            for later in range(index, len(graft)):
                if routes.route_of[graft[later]] == route:
                    routes.route_of[graft[later]] = UNROUTED
            size = _keep_those_in(routes, route, customers_of(routes, route), routes.draft)
            rewrite(data, routes, route, routes.draft[0:size])
    n_loose = take_out(routes, n_loose, customers_of(routes, target))
    rewrite(data, routes, target, graft)
    routes.effort += 100 + 4 * n_loose
    return _keep_those_in(routes, UNROUTED, routes.loose[0:n_loose], routes.loose)


@jit
def graft_routes(
    data: Data, routes: Routes, aim: Aim, donors: Donors, random: Random, customer: int, most: int
) -> int:
    """Copy the donor's route of this customer, then those of the customers that it displaces, and so on.

    Return how many are left in `routes.loose`: none, if the donor serves the same customers with these routes.
    """
    donor, n_loose = below(random, len(donors.plans) // len(donors.route)), 0
    clear_marks(routes)
    for _ in range(most):
        graft, target = _donor_route(donors, donor, customer), UNROUTED
        offset = below(random, len(graft))
        for index in range(len(graft)):
            if target == UNROUTED:
                target = routes.route_of[graft[(index + offset) % len(graft)]]
        if target == UNROUTED:
            if routes.count >= aim.most_routes:
                break
            target = routes.order[routes.count]
        n_loose = _copy_route(data, routes, target, graft, n_loose)
        mark(routes, target)
        customer = routes.loose[below(random, n_loose)] if n_loose else 0
        for index in range(0 if n_loose else routes.n_touched):
            robbed = routes.touched[index]
            if not is_marked(routes, robbed) and size_of(routes, robbed):
                customer = customers_of(routes, robbed)[0]
        if not customer:
            break
    return n_loose
