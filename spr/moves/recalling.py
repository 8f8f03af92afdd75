"""Tries stops that were left out again."""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, neighbours_of
from spr.kernel.left_out import is_left_out, recall
from spr.kernel.random import Random, below, uniform
from spr.kernel.routes import Routes

MOST_RECALLED = 12
PASSING_RATE = 0.3  # so that the nearest few are not always the ones
FAR_RATE = 0.3  # how often one from anywhere is tried too: room in a route may be all that it lacks


@inline
def _recall_into_loose(data: Data, routes: Routes, customer: int, n_loose: int) -> int:
    if not is_left_out(routes, customer):
        return n_loose
    recall(data, routes, customer)
    routes.loose[n_loose] = customer
    return n_loose + 1


@jit
def recall_near(data: Data, routes: Routes, random: Random, seed: int, n_loose: int) -> int:
    """Add some that are left out near the seed to `routes.loose`, and return its new size."""
    enough = n_loose + 1 + below(random, MOST_RECALLED)
    n_loose = _recall_into_loose(data, routes, seed, n_loose)
    neighbours = neighbours_of(data, seed)
    for rank in range(len(neighbours)):
        if n_loose < enough and is_left_out(routes, neighbours[rank]) and uniform(random) > PASSING_RATE:
            n_loose = _recall_into_loose(data, routes, neighbours[rank], n_loose)
    routes.effort += 2 * len(neighbours)
    if routes.n_left_out and uniform(random) < FAR_RATE:
        customer = 1 + below(random, data.nodes - 1)
        while not is_left_out(routes, customer):
            customer = customer % (data.nodes - 1) + 1
            routes.effort += 1
        n_loose = _recall_into_loose(data, routes, customer, n_loose)
    return n_loose
