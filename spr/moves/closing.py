"""Empties the route with the least workload into the others."""

from spr.jit.decorators import jit
from spr.kernel.data import Data
from spr.kernel.routes import Routes, lightest_route, size_of
from spr.kernel.writing import undo
from spr.moves.insertion import NOWHERE, cheapest_place_anywhere
from spr.problems.edits import insert, remove_string
from spr.problems.pricing import Aim


@jit
def close_shortest_route(data: Data, routes: Routes, aim: Aim) -> bool:
    """Close it at whatever penalty. Return False, with the plan undone, if the other rows are full."""
    shortest = lightest_route(routes)
    n_loose = remove_string(data, routes, shortest, 0, size_of(routes, shortest))
    for index in range(n_loose):
        place = cheapest_place_anywhere(data, routes, aim, routes.loose[index], shortest)
        if place.route == NOWHERE:
            undo(data, routes)
            return False
        insert(data, routes, place.route, place.gap, routes.loose[index])
    return True
