"""Empties the route with the least workload into the others."""

from spr.jit.decorators import jit
from spr.kernel.data import Data
from spr.kernel.routes import Routes, lightest_route, size_of
from spr.kernel.writing import undo
from spr.moves.insertion import cheapest_place_anywhere
from spr.moves.place import NOWHERE, put
from spr.problems.edits import remove_string
from spr.problems.orders import whole_orders
from spr.problems.pricing import Aim


@jit
def close_shortest_route(data: Data, routes: Routes, aim: Aim) -> bool:
    """Close it at whatever penalty. Return False, with the plan undone, if the other rows are full."""
    shortest = lightest_route(routes)
    n_loose = whole_orders(data, routes, remove_string(data, routes, shortest, 0, size_of(routes, shortest)))
    for index in range(n_loose):
        place = cheapest_place_anywhere(data, routes, aim, routes.loose[index], shortest)
        if place.route == NOWHERE:
            undo(data, routes)
            return False
        put(data, routes, place, routes.loose[index])
    return True
