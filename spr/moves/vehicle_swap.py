"""Gives a route another vehicle: a free one, or that of another route, which gets its own in return."""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, data_in_slot, n_kinds, neighbours_of
from spr.kernel.random import Random, below, uniform
from spr.kernel.routes import UNROUTED, Routes, append, customers_of, free_slot_of_kind, size_of
from spr.moves.insertion import NEIGHBOURS_TRIED
from spr.problems.edits import close_gaps, rewrite, take_out
from spr.problems.orders import whole_orders
from spr.problems.pricing import Aim

NEIGHBOUR_RATE = 0.4  # how often the other vehicle is that of a route nearby
FREE_RATE = 0.7  # else, how often it is a free one, if its kind has any
DIVIDING_RATE = 0.3  # how often a free one takes only a part of the route
MOST_SHED = 15  # customers that one route gives up to fit its new vehicle


@inline
def _other_slot(data: Data, routes: Routes, random: Random, seed: int, own_kind: int) -> int:
    if data.n_neighbours and uniform(random) < NEIGHBOUR_RATE:
        neighbours = neighbours_of(data, seed)
        for rank in range(below(random, min(len(neighbours), NEIGHBOURS_TRIED)), len(neighbours)):
            slot = routes.route_of[neighbours[rank]]
            if slot != UNROUTED and data_in_slot(data, slot).kind != own_kind:
                return slot
    kind = (own_kind + 1 + below(random, n_kinds(data) - 1)) % n_kinds(data)
    free = free_slot_of_kind(data, routes, kind)
    if free != UNROUTED and uniform(random) < FREE_RATE:
        return free
    first = data.kind_starts[kind]
    return first + below(random, data.kind_starts[kind + 1] - first)


@jit
def _exchange(data: Data, routes: Routes, one: int, other: int) -> None:
    middle = append(routes.draft, 0, customers_of(routes, one))
    end = append(routes.draft, middle, customers_of(routes, other))
    rewrite(data, routes, one, routes.draft[middle:end])
    rewrite(data, routes, other, routes.draft[0:middle])


@inline
def _divide(data: Data, routes: Routes, random: Random, route: int, free: int) -> None:
    """Give the free vehicle the first or the last part. One stop at a time would never pay for setting out."""
    size = append(routes.draft, 0, customers_of(routes, route))
    cut = below(random, size + 1)
    first, second = (route, free) if uniform(random) < 0.5 else (free, route)
    rewrite(data, routes, first, routes.draft[0:cut])
    rewrite(data, routes, second, routes.draft[cut:size])


@jit
def _shed(data: Data, routes: Routes, random: Random, route: int, n_loose: int) -> int:
    """Take out customers, from a random one onwards, until the route keeps the rules."""
    position = below(random, size_of(routes, route))
    for _ in range(MOST_SHED):
        if not routes.verdicts[route].faults:
            break
        position = min(position, size_of(routes, route) - 1)
        n_loose = take_out(data, routes, n_loose, customers_of(routes, route)[position : position + 1])
        close_gaps(data, routes, route)
        n_loose = whole_orders(data, routes, n_loose)
    return n_loose


@jit
def swap_vehicles(
    data: Data, routes: Routes, aim: Aim, random: Random, route: int, seed: int, n_loose: int
) -> int:
    """Add to `routes.loose` those that then no longer fit, and return its new size."""
    other = _other_slot(data, routes, random, seed, data_in_slot(data, route).kind)
    may_divide = size_of(routes, other) == 0 and routes.count < aim.most_routes
    if may_divide and uniform(random) < DIVIDING_RATE:
        _divide(data, routes, random, route, other)
    else:
        _exchange(data, routes, route, other)
    n_loose = _shed(data, routes, random, route, whole_orders(data, routes, n_loose))
    return _shed(data, routes, random, other, n_loose)
