"""Finds the visits of the trial route that are near to one of them."""

import math

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, distance
from spr.kernel.routes import Routes
from spr.kernel.trial import N_NEAR, Trial

MOST_STOPS_SCANNED = 32  # in a longer route, the instance's lists of neighbours are quicker


@jit
def nearness(data: Data, trial: Trial, tag: int, other: int) -> float:
    """The shorter of the legs between two visits. None leads to the start, or from the end."""
    lower = min(tag, other)
    higher = max(tag, other)
    leg = distance(data, trial.nodes[lower], trial.nodes[higher])
    if data.symmetric or lower == 0 or higher > trial.stops:
        return leg
    return min(leg, distance(data, trial.nodes[higher], trial.nodes[lower]))


@inline
def _listed_neighbours(data: Data, routes: Routes, node: int, radius: float) -> int:
    """As `find_within`, for a customer. -1 if its list does not reach that far."""
    trial = routes.trial
    width = len(data.nearest) // data.nodes
    count = 0
    for rank in range(width):
        other = data.nearest[node * width + rank]
        routes.effort += 4
        if radius == math.inf:
            if count == N_NEAR:
                return count
        elif distance(data, node, other) >= radius and distance(data, other, node) >= radius:
            return count
        tag = trial.tag_of[other]
        if tag <= trial.stops and trial.nodes[tag] == other:
            trial.found[count] = tag
            count += 1
    return count if radius == math.inf else -1


@jit
def find_within(data: Data, routes: Routes, tag: int, radius: float) -> int:
    """Write to `trial.found` all visits nearer than the radius, and maybe others. Return how many.

    With an infinite radius, a few of the nearest are enough.
    """
    trial = routes.trial
    node = trial.nodes[tag]
    if trial.stops > MOST_STOPS_SCANNED and 0 < node < data.nodes:
        count = _listed_neighbours(data, routes, node, radius)
        if count >= 0:
            for index in range(trial.n_depots):
                trial.found[count + index] = trial.depots[index]
            return count + trial.n_depots
    count = 0
    for other in range(trial.stops + 2):
        if other != tag and (radius == math.inf or nearness(data, trial, tag, other) < radius):
            trial.found[count] = other
            count += 1
    routes.effort += 4 * trial.stops
    return count


@jit
def list_nearest(data: Data, routes: Routes, tag: int) -> None:
    """Fill the visit's rows of `trial.near` and `trial.nearness`."""
    trial = routes.trial
    row = tag * N_NEAR
    size = 0
    count = find_within(data, routes, tag, math.inf)
    for index in range(count):
        other = trial.found[index]
        leg = nearness(data, trial, tag, other)
        if size == N_NEAR and leg >= trial.nearness[row + size - 1]:
            continue
        size = min(size + 1, N_NEAR)
        cell = row + size - 1
        while cell > row and trial.nearness[cell - 1] > leg:
            trial.near[cell] = trial.near[cell - 1]
            trial.nearness[cell] = trial.nearness[cell - 1]
            cell -= 1
        trial.near[cell] = other
        trial.nearness[cell] = leg
    trial.n_near[tag] = size
    routes.effort += 10 * count
