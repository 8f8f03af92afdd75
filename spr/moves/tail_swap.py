"""2-opt between two routes. Strings are too short to hand over half a long route."""

from spr.jit.decorators import jit
from spr.kernel.data import Data, data_in_slot, distance, neighbours_of
from spr.kernel.routes import UNROUTED, Routes, append, customers_of, legs_of, position_of, visits_of
from spr.problems.edits import rewrite
from spr.problems.previews import may_follow


@jit
def timely_neighbour(data: Data, routes: Routes, customer: int, first_rank: int, stop_rank: int) -> int:
    """The first of these neighbours with which a swap of tails keeps the windows. The customer itself, if none does."""
    route = routes.route_of[customer]
    after = visits_of(routes, route)[position_of(routes, customer) + 1]
    for rank in range(first_rank, stop_rank):
        neighbour = neighbours_of(data, customer)[rank]
        other = routes.route_of[neighbour]
        if other in (route, UNROUTED) or not may_follow(data, routes, customer, neighbour):
            continue
        if may_follow(data, routes, visits_of(routes, other)[position_of(routes, neighbour) - 1], after):
            return neighbour
    return customer


@jit
def swap_tails(
    data: Data, routes: Routes, customer: int, neighbour: int, backwards: bool, most_added: float
) -> bool:
    """Go from the customer straight to the neighbour and on along its route, and join the two loose ends.

    Return False, with nothing changed, if the new legs add `most_added` or more, or the move cannot be made.
    """
    route = routes.route_of[customer]
    other = routes.route_of[neighbour]
    if other == route or min(other, route) == UNROUTED:
        return False
    data = data_in_slot(data, route)  # near enough for the other route's end too
    position = position_of(routes, customer)
    other_position = position_of(routes, neighbour)
    our_loose_end = visits_of(routes, route)[position + 1]
    their_loose_end = visits_of(routes, other)[other_position + 1 if backwards else other_position - 1]
    their_old_leg = legs_of(routes, other)[other_position if backwards else other_position - 1]
    new_legs = distance(data, customer, neighbour) + distance(data, their_loose_end, our_loose_end)
    routes.effort += 30
    if new_legs - legs_of(routes, route)[position] - their_old_leg >= most_added:
        return False
    ours = customers_of(routes, route)
    theirs = customers_of(routes, other)
    their_cut = other_position - 1
    if backwards:
        for index in range(len(theirs)):
            routes.loose[len(theirs) - 1 - index] = theirs[index]
        theirs = routes.loose[0 : len(theirs)]
        their_cut = len(theirs) - other_position
    our_end = append(routes.draft, 0, ours[0:position])
    our_end = append(routes.draft, our_end, theirs[their_cut : len(theirs)])
    their_end = append(routes.draft, our_end, theirs[0:their_cut])
    their_end = append(routes.draft, their_end, ours[position : len(ours)])
    if max(our_end, their_end - our_end) > data.most_stops:
        return False
    rewrite(data, routes, route, routes.draft[0:our_end])
    rewrite(data, routes, other, routes.draft[our_end:their_end])
    return True
