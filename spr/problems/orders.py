"""Keeps the two ends of a shipment together as customers leave a plan, whichever move has taken one out."""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data
from spr.kernel.editions import WITH_DAY
from spr.kernel.left_out import is_left_out, leave_out, recall
from spr.kernel.routes import UNROUTED, Routes, customers_of
from spr.kernel.shipments import delivery_of, other_end
from spr.problems.edits import close_gaps, take_back, take_out


@inline
def whole_orders(data: Data, routes: Routes, n_loose: int) -> int:
    """Make `routes.loose` a list of orders that are wholly out of the plan, and return its new size."""
    if WITH_DAY and data.shipments.count:
        for entry in range(routes.n_touched):
            if routes.totals[routes.touched[entry]].misfits:
                n_loose = _take_out_strays(data, routes, routes.touched[entry], n_loose)
        return _with_other_ends(data, routes, n_loose)
    return n_loose


@jit
def _take_out_strays(data: Data, routes: Routes, route: int, n_loose: int) -> int:
    shipments = data.shipments
    customers = customers_of(routes, route)
    aboard = routes.scratch.aboard
    n_before = n_loose
    for position in range(len(customers)):
        node = customers[position]
        if shipments.delivery_of[node]:
            is_stray = routes.route_of[shipments.delivery_of[node]] != route
            aboard[node] = 0 if is_stray else 1
        else:
            is_stray = shipments.pickup_of[node] != 0 and not aboard[shipments.pickup_of[node]]
            aboard[shipments.pickup_of[node]] = 0
        if is_stray:
            n_loose = take_out(data, routes, n_loose, customers[position : position + 1])
    if n_loose > n_before:
        close_gaps(data, routes, route)
    return n_loose


@jit
def _with_other_ends(data: Data, routes: Routes, n_loose: int) -> int:
    for index in range(n_loose):
        other = other_end(data.shipments, routes.loose[index])
        if not other:
            continue
        if is_left_out(routes, other):
            recall(data, routes, other)
        elif routes.route_of[other] != UNROUTED:
            take_back(data, routes, other)
        else:
            continue
        routes.loose[n_loose] = other
        n_loose += 1
    n_orders = 0
    for index in range(n_loose):
        if not data.shipments.pickup_of[routes.loose[index]]:
            routes.loose[n_orders] = routes.loose[index]
            n_orders += 1
    routes.effort += 4 * n_loose
    return n_orders


@inline
def leave_order_out(data: Data, routes: Routes, order: int) -> None:
    leave_out(data, routes, order)
    if WITH_DAY and delivery_of(data.shipments, order):
        leave_out(data, routes, delivery_of(data.shipments, order))


@inline
def take_order_back(data: Data, routes: Routes, order: int) -> None:
    """For one that has just been put in."""
    if WITH_DAY and delivery_of(data.shipments, order):
        routes.route_of[delivery_of(data.shipments, order)] = UNROUTED
    take_back(data, routes, order)
