"""Stops that the plan in hand leaves out. Such a stop is in no route, and is not loose either."""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data
from spr.kernel.editions import WITH_FLEET
from spr.kernel.routes import UNROUTED, Routes


@inline
def is_left_out(routes: Routes, customer: int) -> bool:
    return WITH_FLEET and routes.left_out[customer] != 0


@jit
def flip_left_out(data: Data, routes: Routes, customer: int) -> None:
    """Leave the customer out, or take that back. The journal does not learn of it."""
    sign = -1 if routes.left_out[customer] else 1
    routes.left_out[customer] += sign
    routes.route_of[customer] = UNROUTED
    routes.n_left_out += sign
    routes.cost += sign * data.prizes[customer]
    routes.prize_change += sign * data.prizes[customer]
    routes.shortfall += sign * data.shortfalls[customer]
    routes.effort += 8


@inline
def leave_out(data: Data, routes: Routes, customer: int) -> None:
    """For a loose customer."""
    routes.flipped[routes.n_flipped] = customer
    routes.n_flipped += 1
    flip_left_out(data, routes, customer)


@inline
def recall(data: Data, routes: Routes, customer: int) -> None:
    """If the customer is left out, it now waits for a place, as a loose one does."""
    if WITH_FLEET and routes.left_out[customer]:
        routes.flipped[routes.n_flipped] = customer
        routes.n_flipped += 1
        flip_left_out(data, routes, customer)


@jit
def missed_prizes(data: Data, routes: Routes) -> float:
    if routes.n_left_out == 0:
        return 0.0
    total = 0.0
    for customer in range(1, data.nodes):
        total += routes.left_out[customer] * data.prizes[customer]
    routes.effort += data.nodes
    return total
