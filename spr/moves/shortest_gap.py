"""The gap of one route in which a customer adds least distance."""

import math

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, distance, is_plane, neighbours_of, plane_distance
from spr.kernel.editions import WITH_FLEET
from spr.kernel.routes import Routes, legs_of, position_of, visits_of
from spr.moves.place import NOWHERE, Place, in_gap, nowhere
from spr.problems.previews import new_legs

LONG_ROUTE = 25  # in a route with more stops, looking beside neighbours is quicker than trying every gap
NEIGHBOURS_LOOKED_FOR = 20
MOST_NEIGHBOURS_TRIED = 6


@inline
def shortest_gap(data: Data, routes: Routes, route: int, customer: int, skip: int) -> Place:
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    inward = distance(data, 0, customer)
    best = NOWHERE
    least = math.inf
    # Most of a run is spent here, so the usual cases have loops of their own, free of branches.
    if WITH_FLEET and skip == NOWHERE and data.symmetric:
        for gap in range(len(legs)):
            onward = distance(data, customer, visits[gap + 1])
            added = inward + onward - legs[gap]
            best = gap if added < least else best
            least = min(added, least)
            inward = onward
    elif not WITH_FLEET and skip == NOWHERE and data.symmetric and len(data.distances):
        row = data.distances[customer * data.nodes : (customer + 1) * data.nodes]
        for gap in range(len(legs)):
            onward = row[visits[gap + 1]]
            added = inward + onward - legs[gap]
            best = gap if added < least else best
            least = min(added, least)
            inward = onward
    elif not WITH_FLEET and skip == NOWHERE and is_plane(data):
        for gap in range(len(legs)):
            onward = plane_distance(data, customer, visits[gap + 1])
            added = inward + onward - legs[gap]
            best = gap if added < least else best
            least = min(added, least)
            inward = onward
    else:
        for gap in range(len(legs)):
            added = new_legs(data, routes, route, gap, customer).added
            if added < least and gap != skip:
                best = gap
                least = added
    routes.effort += 25 + len(legs)
    return in_gap(route, best, least)


@jit
def shortest_gap_beside_neighbours(
    data: Data, routes: Routes, route: int, customer: int, price_to_beat: float
) -> Place:
    """Or at either end of the route. Nowhere, if the customer has no neighbour here and no good place elsewhere."""
    neighbours = neighbours_of(data, customer)[0 : min(NEIGHBOURS_LOOKED_FOR, data.n_neighbours)]
    positions = routes.beside
    found = 0
    for rank in range(len(neighbours)):  # with no branch, since none could be predicted
        positions[found] = position_of(routes, neighbours[rank])
        found += 1 if routes.route_of[neighbours[rank]] == route else 0
    if not found and price_to_beat > data.distance_rate * distance(
        data, customer, neighbours[len(neighbours) - 1]
    ):
        return nowhere()
    visits = visits_of(routes, route)
    legs = legs_of(routes, route)
    found = min(found, MOST_NEIGHBOURS_TRIED)
    positions[found] = 1
    positions[found + 1] = len(legs) - 1
    best = NOWHERE
    least = math.inf
    for index in range(found + 2):
        position = positions[index]
        to_there = distance(data, customer, visits[position])
        from_there = to_there if data.symmetric else distance(data, visits[position], customer)
        before = distance(data, visits[position - 1], customer) + to_there - legs[position - 1]
        after = from_there + distance(data, customer, visits[position + 1]) - legs[position]
        gap = position - 1 if before < after else position
        added = min(before, after)
        best = gap if added < least else best
        least = min(added, least)
    routes.effort += 50 + 5 * found
    return in_gap(route, best, least)
