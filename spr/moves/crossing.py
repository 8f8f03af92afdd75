"""A local search around the customers that a step has put back.

Strings are short, and go back one customer at a time. So they rarely mend two legs that cross, or let two full
routes trade long pieces. This looks for pairs of legs that are shorter the other way round.
"""

from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, data_in_slot, distance, neighbours_of
from spr.kernel.routes import UNROUTED, Routes, append, customers_of, legs_of, position_of, size_of, visits_of
from spr.problems.edits import rewrite
from spr.problems.previews import may_follow
from spr.problems.pricing import Aim, price_change

NEIGHBOURS_TRIED = 6
NEIGHBOURS_TRIED_IF_FEW_FIT = 10  # as under windows, or a band
LONGEST_PIECE = 30  # but for a whole tail
LEAST_SAVING = 1e-6  # of a short leg
FORWARDS, BACKWARDS = 1, -1


class Cut(NamedTuple):
    """The leg from the visit at this position to the next in this direction. A piece starts after it."""

    route: int
    position: int
    direction: int


class Trade(NamedTuple):
    """The sizes of the pieces that change places."""

    ours: int
    theirs: int


@inline
def _node(routes: Routes, cut: Cut, steps: int) -> int:
    return visits_of(routes, cut.route)[cut.position + steps * cut.direction]


@inline
def _leg(routes: Routes, cut: Cut, steps: int) -> float:
    """From that node to the next."""
    position = cut.position + steps * cut.direction
    return legs_of(routes, cut.route)[min(position, position + cut.direction)]


@inline
def _tail_size(routes: Routes, cut: Cut) -> int:
    return size_of(routes, cut.route) - cut.position if cut.direction == FORWARDS else cut.position - 1


@inline
def _distance(data: Data, one: int, other: int, direction: int) -> float:
    """Of the leg on which the other follows the one in this direction."""
    return distance(data, one if direction == FORWARDS else other, other if direction == FORWARDS else one)


@jit
def _saving(data: Data, routes: Routes, ours: Cut, theirs: Cut, trade: Trade) -> float:
    """Of joining the legs that end the two pieces the other way round."""
    old = _leg(routes, ours, trade.ours) + _leg(routes, theirs, trade.theirs)
    our_last = _node(routes, ours, trade.ours)
    their_last = _node(routes, theirs, trade.theirs)
    over = _distance(data, our_last, _node(routes, theirs, trade.theirs + 1), ours.direction)
    back = _distance(data, their_last, _node(routes, ours, trade.ours + 1), ours.direction)
    return old - over - back


@jit
def _is_in_time(data: Data, routes: Routes, one: Cut, steps: int, other: Cut, other_steps: int) -> bool:
    """Whether the one route, so many steps beyond its cut, could go on where the other does."""
    near = _node(routes, one, steps)
    far = _node(routes, other, other_steps + 1)
    if one.direction == BACKWARDS:
        return may_follow(data, routes, far, near)
    return may_follow(data, routes, near, far)


@inline
def _may_be_in_time(data: Data, routes: Routes, ours: Cut, theirs: Cut, trade: Trade) -> bool:
    if not data.timed:
        return True
    if not _is_in_time(data, routes, ours, trade.ours, theirs, trade.theirs):
        return False
    return _is_in_time(data, routes, theirs, trade.theirs, ours, trade.ours)


@jit
def _best_trade(data: Data, routes: Routes, ours: Cut, theirs: Cut, saved: float) -> Trade:
    """Pieces whose loads fit, and whose ends lose least of what their starts have `saved`. Empty if none pay."""
    our_room = max(data.capacity - routes.totals[ours.route].load, 0.0)
    their_room = max(data_in_slot(data, theirs.route).capacity - routes.totals[theirs.route].load, 0.0)
    tails = Trade(_tail_size(routes, ours), _tail_size(routes, theirs))
    gained = 0.0
    for steps in range(1, tails.theirs + 1):
        gained += data.demand[_node(routes, theirs, steps)]
    for steps in range(1, tails.ours + 1):
        gained -= data.demand[_node(routes, ours, steps)]
    routes.effort += 20 + tails.ours + tails.theirs
    if -their_room <= gained <= our_room:
        return tails
    best = Trade(0, 0)
    most = -saved + LEAST_SAVING * data.short_edge
    # As our piece grows, so does the least of theirs that makes room for it.
    least_size = 0
    gained_at_least = 0.0
    their_most = min(tails.theirs, LONGEST_PIECE)
    for our_size in range(1, min(tails.ours, LONGEST_PIECE) + 1):
        gained_at_least -= data.demand[_node(routes, ours, our_size)]
        while least_size < their_most and (gained_at_least < -their_room or least_size == 0):
            least_size += 1
            gained_at_least += data.demand[_node(routes, theirs, least_size)]
        size = least_size
        gained = gained_at_least
        routes.effort += 6
        while size and -their_room <= gained <= our_room:
            trade = Trade(our_size, size)
            saving = _saving(data, routes, ours, theirs, trade)
            routes.effort += 10
            if saving > most and _may_be_in_time(data, routes, ours, theirs, trade):
                best = trade
                most = saving
            if size == their_most:
                break
            size += 1
            gained += data.demand[_node(routes, theirs, size)]
    return best


@jit
def _draft_with_piece(routes: Routes, size: int, cut: Cut, given: int, other: Cut, taken: int) -> int:
    """Add to `routes.draft` the route that gives up so many after its cut, and takes so many of the other's."""
    customers = customers_of(routes, cut.route)
    first = cut.position if cut.direction == FORWARDS else cut.position - 1 - given
    size = append(routes.draft, size, customers[0:first])
    for index in range(taken):
        steps = index + 1 if cut.direction == FORWARDS else taken - index
        routes.draft[size + index] = _node(routes, other, steps)
    return append(routes.draft, size + taken, customers[first + given : len(customers)])


@jit
def _make_trade(data: Data, routes: Routes, ours: Cut, theirs: Cut, trade: Trade) -> None:
    middle = _draft_with_piece(routes, 0, ours, trade.ours, theirs, trade.theirs)
    end = _draft_with_piece(routes, middle, theirs, trade.theirs, ours, trade.ours)
    rewrite(data, routes, ours.route, routes.draft[0:middle])
    rewrite(data, routes, theirs.route, routes.draft[middle:end])


@inline
def _after_growing(cut: Cut, growth: int) -> Cut:
    return Cut(cut.route, cut.position + (growth if cut.direction == BACKWARDS else 0), cut.direction)


@jit
def _try_trade(data: Data, routes: Routes, aim: Aim, ours: Cut, theirs: Cut) -> bool:
    saved = _saving(data, routes, ours, theirs, Trade(0, 0))
    routes.effort += 10
    if saved <= LEAST_SAVING * data.short_edge:
        return False
    if not _may_be_in_time(data, routes, ours, theirs, Trade(0, 0)):
        return False
    trade = _best_trade(data, routes, ours, theirs, saved)
    growth = trade.theirs - trade.ours
    longest = max(size_of(routes, ours.route) + growth, size_of(routes, theirs.route) - growth)
    if trade.ours + trade.theirs == 0 or longest > data.most_stops:
        return False
    before = price_change(data, routes, aim)
    _make_trade(data, routes, ours, theirs, trade)
    if price_change(data, routes, aim) < before and routes.count >= aim.fewest_routes:
        return True
    back = Trade(trade.theirs, trade.ours)
    _make_trade(data, routes, _after_growing(ours, growth), _after_growing(theirs, -growth), back)
    return False


@jit
def _reverse(data: Data, routes: Routes, route: int, first: int, last: int) -> None:
    """The visits at these positions and between them."""
    size = append(routes.draft, 0, customers_of(routes, route))
    visits = visits_of(routes, route)
    for position in range(first, last + 1):
        routes.draft[position - 1] = visits[first + last - position]
    rewrite(data, routes, route, routes.draft[0:size])


@jit
def _try_reversal(data: Data, routes: Routes, aim: Aim, cut: Cut, position: int) -> bool:
    """2-opt, so that the visit at `position` comes to lie beyond the cut."""
    other = Cut(cut.route, position, cut.direction)
    old = _leg(routes, cut, 0) + _leg(routes, other, 0)
    new = distance(data, _node(routes, cut, 0), _node(routes, other, 0))
    new += distance(data, _node(routes, cut, 1), _node(routes, other, 1))
    routes.effort += 10
    if old - new <= LEAST_SAVING * data.short_edge:
        return False
    first = min(cut.position, position) + (1 if cut.direction == FORWARDS else 0)
    last = max(cut.position, position) - (1 if cut.direction == BACKWARDS else 0)
    before = price_change(data, routes, aim)
    _reverse(data, routes, cut.route, first, last)
    if price_change(data, routes, aim) < before:
        return True
    _reverse(data, routes, cut.route, first, last)
    return False


@inline
def _uncross(data: Data, routes: Routes, aim: Aim, cut: Cut) -> None:
    """Give the customer at the cut a nearer neighbour beyond it. Its own vehicle's `data` is near enough for both."""
    customer = _node(routes, cut, 0)
    leg = _leg(routes, cut, 0)
    neighbours = neighbours_of(data, customer)
    may_turn = data.symmetric and not data.timed
    tried = NEIGHBOURS_TRIED_IF_FEW_FIT if data.timed or aim.band.pull else NEIGHBOURS_TRIED
    for rank in range(min(tried, len(neighbours))):
        neighbour = neighbours[rank]
        routes.effort += 6
        if _distance(data, customer, neighbour, cut.direction) >= leg:
            if may_turn:  # only then are neighbours in the order of their distance
                break
            continue
        route = routes.route_of[neighbour]
        position = position_of(routes, neighbour)
        along = Cut(route, position - cut.direction, cut.direction)
        against = Cut(route, position + cut.direction, -cut.direction)
        if route == cut.route:
            if may_turn and _try_reversal(data, routes, aim, cut, position):
                return
        elif route != UNROUTED:
            if _try_trade(data, routes, aim, cut, along):
                return
            if may_turn and _try_trade(data, routes, aim, cut, against):
                return


@jit
def uncross_around(data: Data, routes: Routes, aim: Aim, customers: Ints) -> None:
    """The price never rises."""
    for index in range(2 * len(customers)):
        customer = customers[index // 2]
        route = routes.route_of[customer]
        if route != UNROUTED:
            cut = Cut(route, position_of(routes, customer), BACKWARDS if index % 2 else FORWARDS)
            _uncross(data_in_slot(data, route), routes, aim, cut)
