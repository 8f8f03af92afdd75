"""Gives a short trial route the shortest of all its allowed orders.

Held and Karp's recursion gives the shortest way to finish any part of the route, if there were no rules. With that
as its bound, a depth-first search goes straight to the best order, and past those that a rule forbids.
A set of stops has the bit `tag - 1` for each.
"""

import math

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, distance
from spr.kernel.editions import WITH_DAY
from spr.kernel.routes import Routes, append
from spr.kernel.trial import Trial
from spr.problems.exchanges import joined, standing_allows, take_order
from spr.problems.standing import LEAST_SAVING, order_matters
from spr.problems.verdicts import ask, judging_ticks

MOST_BRANCHES = 14_000  # enough for every order of 7 stops
MOST_STOPS_BY_OWN_COST = 7  # a user's cost has no bound


@inline
def _note_rests(data: Data, routes: Routes) -> None:
    trial = routes.trial
    stops = trial.stops
    legs = trial.short_legs
    rests = trial.rests
    for stop in range(stops):
        rests[stop] = distance(data, trial.nodes[stop + 1], 0)
        for other in range(stops):
            legs[other * stops + stop] = distance(data, trial.nodes[stop + 1], trial.nodes[other + 1])
    for remaining in range(1, 1 << stops):
        row = rests[remaining * stops : (remaining + 1) * stops]
        for stop in range(stops):
            row[stop] = math.inf
        for following in range(stops):
            if remaining >> following & 1:
                onward = rests[(remaining ^ 1 << following) * stops + following]
                for stop in range(stops):
                    row[stop] = min(row[stop], legs[following * stops + stop] + onward)
    routes.effort += 50 + (stops * stops << stops) // 3


@inline
def _breaks_a_rule(data: Data, trial: Trial, position: int, node: int, remaining: int) -> bool:
    """Whether no allowed order starts as drafted and has this node next. It notes the new head."""
    if WITH_DAY and data.shipments.count:
        pickup = data.shipments.pickup_of[node]
        if pickup and remaining >> (trial.tag_of[pickup] - 1) & 1:
            return True
    if not data.timed:
        return False
    trial.heads[position] = joined(data, trial.heads[position - 1], node)
    return trial.heads[position].lateness > 2 * data.lateness_allowed


@inline
def _own_cost_of_draft(data: Data, routes: Routes) -> float:
    trial = routes.trial
    for index in range(trial.stops):
        routes.draft[index] = trial.nodes[trial.drafted[index + 1]]
    routes.effort += judging_ticks(data, trial.stops)
    return ask(data, data.own_cost, routes.draft[0 : trial.stops])


@jit
def take_shortest_order(data: Data, routes: Routes, cost: float) -> bool:
    """Return whether it is proven. `cost` is the route's `cost_of_order`. If order matters, it must be feasible."""
    trial = routes.trial
    stops = trial.stops
    drafted = trial.drafted
    lengths = trial.legs  # up to each position of the draft. `take_order` puts them right in the end.
    append(trial.kept, 0, trial.tags[0 : stops + 2])
    if data.cost_is_distance:
        _note_rests(data, routes)
    remaining = (1 << stops) - 1
    branches = 0
    position = 1
    lengths[0] = 0.0
    drafted[1] = 0
    while position and branches < MOST_BRANCHES:
        drafted[position] += 1
        tag = drafted[position]
        routes.effort += 4
        if tag > stops:
            position -= 1
            if position:
                remaining |= 1 << (drafted[position] - 1)
            continue
        if not remaining >> (tag - 1) & 1:
            continue
        branches += 1
        others = remaining ^ 1 << (tag - 1)
        node = trial.nodes[tag]
        lengths[position] = lengths[position - 1] + distance(data, trial.nodes[drafted[position - 1]], node)
        least = -math.inf
        if data.cost_is_distance:
            least = lengths[position] + trial.rests[others * stops + tag - 1]
        elif not others:
            least = _own_cost_of_draft(data, routes)
        if not least < cost - LEAST_SAVING * abs(cost) or _breaks_a_rule(data, trial, position, node, others):
            continue
        if others:
            remaining = others
            position += 1
            drafted[position] = 0
        elif not order_matters(data) or standing_allows(data, routes, True, True):
            cost = least
            append(trial.kept, 0, drafted[0 : stops + 1])
    take_order(data, routes, trial.kept, 0, stops + 2)
    return position == 0
