"""Passes savings from plan to plan. The plans of a large front differ in a few places, each with its own routes.

Where some routes of one plan serve the same customers as some of another, either set can stand in for the other.
"""

import math

import numpy as np

from spr.annealing.offering import offer
from spr.jit.decorators import entry, inline, jit
from spr.jit.spans import Ints, ints
from spr.kernel.archive import TIE, Archive, Gain, forget_gains
from spr.kernel.data import Data, data_in_slot
from spr.kernel.editions import WITH_FLEET
from spr.kernel.packing import LEFT_OUT
from spr.kernel.routes import UNROUTED, Routes, customers_of, free_slot_of_kind
from spr.kernel.trips import is_reload
from spr.kernel.writing import commit, store_plan, undo
from spr.moves.grafting import Donors, donor_route, new_donors, note_places
from spr.problems.decoding import plan_at
from spr.problems.edits import is_feasible, load_plan, plan_balance, rewrite, take_out
from spr.problems.routing import Routing

# Mostly a saving is handed along the front. At this rate, members and other good plans meet in any order.
SHUFFLING_RATE = 0.3
SHUFFLED_MEMBERS = 30
LEAST_TICKS_PER_CUSTOMER = 12  # of each plan


def share_savings(
    routing: Routing, archive: Archive, others: Ints, ticks: int, generator: np.random.Generator
) -> Gain:
    """Among the archive's members, and now and then these other plans."""
    if generator.random() < SHUFFLING_RATE:
        members = generator.integers(len(archive), size=SHUFFLED_MEMBERS)
        plans = generator.permutation(np.concatenate([archive.plans(members), others]))
    else:
        count = max(ticks // (LEAST_TICKS_PER_CUSTOMER * routing.n_customers), 2)
        along = np.arange(len(archive))[:: generator.choice([1, -1])]
        first = max(int(generator.integers(1 - count, len(archive) - 1)), 0) if count < len(archive) else 0
        plans = archive.plans(along[first : first + count])
    return pass_savings_on(routing, plans, archive, ticks)


def pass_savings_on(routing: Routing, plans: Ints, archive: Archive, ticks: int) -> Gain:
    """Each plan in turn takes what the one before it does more cheaply, unless that makes it less fair.

    The archive is also offered each trade that is fairer but dearer, or the reverse.
    """
    donors = new_donors(routing.data, plans[:1].copy())
    seen = ints(routing.data.nodes)
    _pass_on(routing.data, routing.routes, archive, donors, plans[1:], seen, ticks)
    routing.objectives.report_failures()
    return archive.gain


@inline
def _are_equal(one: Ints, other: Ints) -> bool:
    if len(one) != len(other):
        return False
    index = 0
    while index < len(one) and one[index] == other[index]:
        index += 1
    return index == len(one)


@jit
def _empty_routes_of(data: Data, routes: Routes, visits: Ints, n_loose: int) -> int:
    for index in range(len(visits)):
        route = UNROUTED if is_reload(data.trips, visits[index]) else routes.route_of[visits[index]]
        if route != UNROUTED:
            n_loose = take_out(data, routes, n_loose, customers_of(routes, route))
            rewrite(data, routes, route, routes.draft[0:0])
    return n_loose


@inline
def _free_slot(data: Data, routes: Routes, donors: Donors, graft: Ints) -> int:
    """For the donor's route. UNROUTED if the plans serve other stops here, or if no such vehicle is free."""
    if routes.count >= data.most_routes:
        return UNROUTED
    if not WITH_FLEET:
        return routes.order[routes.count]
    for index in range(len(graft)):
        if not is_reload(data.trips, graft[index]) and routes.left_out[graft[index]]:
            return UNROUTED
    return free_slot_of_kind(data, routes, data_in_slot(data, donors.slot).kind)


@jit
def _copy_place(data: Data, routes: Routes, donors: Donors, customer: int, seen: Ints) -> bool:
    """Copy the donor's route of this customer, and those of all that it displaces. Return whether that was done."""
    routes.loose[0] = customer
    n_loose = _empty_routes_of(data, routes, routes.loose[0:1], 0)
    done = 0
    while done < n_loose:
        if routes.route_of[routes.loose[done]] == UNROUTED:
            graft = donor_route(donors, 0, routes.loose[done])
            if WITH_FLEET and donors.slot == LEFT_OUT:
                break
            n_loose = _empty_routes_of(data, routes, graft, n_loose)
            slot = _free_slot(data, routes, donors, graft)
            if slot == UNROUTED:
                break
            rewrite(data, routes, slot, graft)
        done += 1
    for index in range(n_loose):
        seen[routes.loose[index]] = 1
    routes.effort += 6 * n_loose
    return done == n_loose


@jit
def _take_savings(data: Data, routes: Routes, archive: Archive, donors: Donors, seen: Ints) -> None:
    for customer in range(data.nodes):
        seen[customer] = 0
    balance = plan_balance(data, routes)
    for customer in range(1, data.nodes):
        if seen[customer] or routes.route_of[customer] == UNROUTED:
            continue
        own = customers_of(routes, routes.route_of[customer])
        if _are_equal(own, donor_route(donors, 0, customer)):
            for index in range(len(own)):
                seen[0 if is_reload(data.trips, own[index]) else own[index]] = 1
            continue
        if _copy_place(data, routes, donors, customer, seen) and is_feasible(data, routes):
            offer(data, routes, archive, -math.inf)
            saves = routes.cost < routes.old_cost - TIE * abs(routes.old_cost)
            if saves and plan_balance(data, routes) <= balance + archive.balance_tie:
                commit(routes)
                balance = plan_balance(data, routes)
        undo(data, routes)
    routes.effort += 8 * data.nodes


@entry
def _pass_on(
    data: Data, routes: Routes, archive: Archive, donors: Donors, plans: Ints, seen: Ints, ticks: int
) -> None:
    forget_gains(archive)
    stop = routes.effort + ticks
    for row in range(len(plans) // donors.customers):
        load_plan(data, routes, plan_at(data, plans, row))
        _take_savings(data, routes, archive, donors, seen)
        store_plan(routes, donors.plans)
        note_places(donors)
        if routes.effort >= stop:
            break
