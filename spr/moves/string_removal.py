"""Takes strings of customers out of neighbouring routes (Christiaens and Vanden Berghe, 2020)."""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, neighbours_of
from spr.kernel.editions import WITH_DAY
from spr.kernel.marks import clear_marks, is_marked, mark
from spr.kernel.random import Random, below, uniform
from spr.kernel.routes import UNROUTED, Routes, append, customers_of, position_of
from spr.problems.edits import close_gaps, rewrite, take_out

LONGEST_STRING = 10
SPLIT_STRING_RATE = 0.5  # how often a string's middle stays in its route
# How often that middle is all the rest, so that the stops next to the depot come out. Under windows, those at
# the two ends are a day apart, and this is not done.
BOTH_ENDS_RATE = 0.6
MOST_REMOVAL_FROM_ONE_ROUTE = 4  # a larger step in a single route would mostly put all back as it was
ANOTHER_TRIP_RATE = 0.3  # where vehicles reload, how often a route may lose a second string
KEPT_RELOADS_RATE = 0.7  # how often those within a string stay


@inline
def _remove_string_at(
    data: Data, routes: Routes, random: Random, customer: int, longest: float, n_loose: int
) -> int:
    route = routes.route_of[customer]
    customers = customers_of(routes, route)
    size = len(customers)
    n_removed = min(1 + int(uniform(random) * min(longest, size)), size)
    n_kept = 0
    if 1 < n_removed < size and uniform(random) < SPLIT_STRING_RATE:
        n_kept = size - n_removed
        if data.timed or uniform(random) >= BOTH_ENDS_RATE:
            n_kept = 1 + below(random, n_kept)
    # The string, with any middle that stays, lies anywhere over the customer.
    span = n_removed + n_kept
    position = position_of(routes, customer) - 1
    earliest = max(position - span + 1, 0)
    latest = min(position, size - span)
    first = earliest + below(random, latest - earliest + 1)
    middle = first + 1 + below(random, n_removed - 1) if n_kept else first
    n_loose = take_out(data, routes, n_loose, customers[first:middle])
    n_loose = take_out(data, routes, n_loose, customers[middle + n_kept : first + span])
    if WITH_DAY and data.trips.most_reloads and uniform(random) < KEPT_RELOADS_RATE:
        close_gaps(data, routes, route)
        return n_loose
    n_left = append(routes.draft, 0, customers[0:first])
    n_left = append(routes.draft, n_left, customers[middle : middle + n_kept])
    n_left = append(routes.draft, n_left, customers[first + span : size])
    rewrite(data, routes, route, routes.draft[0:n_left])
    return n_loose


@jit
def remove_strings(data: Data, routes: Routes, random: Random, seed: int, removal: float) -> int:
    """Take about `removal` customers near the seed into `routes.loose`, and return how many."""
    longest = min(min(LONGEST_STRING, (data.nodes - 1 - routes.n_left_out) / max(routes.count, 1)), removal)
    strings = 1 + int(uniform(random) * (4 * removal / (1 + longest) - 1))
    if removal > MOST_REMOVAL_FROM_ONE_ROUTE:
        strings = max(strings, 2)
    neighbours = neighbours_of(data, seed)
    n_loose = 0
    clear_marks(routes)
    mark(routes, UNROUTED)
    for rank in range(-1, len(neighbours)):
        customer = neighbours[rank] if rank >= 0 else seed
        route = routes.route_of[customer]
        if not is_marked(routes, route):
            if not (WITH_DAY and data.trips.most_reloads and uniform(random) < ANOTHER_TRIP_RATE):
                mark(routes, route)
            n_loose = _remove_string_at(data, routes, random, customer, longest, n_loose)
            strings -= 1
            if strings == 0:
                break
    routes.effort += 150
    return n_loose
