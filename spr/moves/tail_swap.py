"""2-opt between two routes. Strings are too short to hand over half a long route."""

from spr.jit.decorators import jit
from spr.kernel.data import Data, distance
from spr.kernel.routes import Routes, append, customers_of, legs_of, position_of, visits_of
from spr.problems.edits import rewrite


@jit
def swap_tails(
    data: Data, routes: Routes, customer: int, neighbour: int, backwards: bool, most_added: float
) -> bool:
    """Go from the customer straight to the neighbour and on along its route, and join the two loose ends.

    Return False, with nothing changed, if the new legs add `most_added` or more, or the move cannot be made.
    """
    route, other = routes.route_of[customer], routes.route_of[neighbour]
    if other == route:
        return False
    cut, other_cut = position_of(routes, customer), position_of(routes, neighbour) - 1
    loose_end = visits_of(routes, other)[other_cut + 2 * backwards]
    added = distance(data, customer, neighbour) + distance(data, loose_end, visits_of(routes, route)[cut + 1])
    routes.effort += 30
    if added - legs_of(routes, route)[cut] - legs_of(routes, other)[other_cut + backwards] >= most_added:
        return False
    ours, theirs = customers_of(routes, route), customers_of(routes, other)
    if backwards:
        for position in range(len(theirs)):
            routes.loose[len(theirs) - 1 - position] = theirs[position]
        theirs, other_cut = routes.loose[0 : len(theirs)], len(theirs) - 1 - other_cut
    size = append(routes.draft, append(routes.draft, 0, ours[0:cut]), theirs[other_cut : len(theirs)])
    both = append(routes.draft, append(routes.draft, size, theirs[0:other_cut]), ours[cut : len(ours)])
    if max(size, both - size) > data.most_stops:
        return False
    rewrite(data, routes, route, routes.draft[0:size])
    rewrite(data, routes, other, routes.draft[size:both])
    return True
