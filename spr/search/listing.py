"""Lists every plan of a tiny instance without detours.

There a route's customers settle its order, so a plan is a partition. The fairest ones are a few among a million,
with nothing to lead a chain to them. A set of customers has the bit `customer - 1` for each.
"""

import functools
from collections.abc import Callable

import moocore
import numpy as np
from numpy.typing import NDArray

from spr.jit.spans import Floats
from spr.kernel.editions import PLAIN
from spr.problems.routing import Routing

MOST_CUSTOMERS = 14
MOST_ROUTES_LISTED = 2_500_000  # about a tenth of a second: 14 customers on 3 vehicles, or 10 on any number

# Of many plans at once: a row for each vehicle, and a column for each plan. Idle vehicles are left out.
_MEASURES: dict[str, Callable[[Floats, NDArray[np.bool_]], Floats]] = {
    "range": lambda work, used: work.max(0) - work.min(0, where=used, initial=np.inf),
    "max": lambda work, used: work.max(0),
    "std": lambda work, used: work.std(0, where=used),
    "mad": lambda work, used: np.abs(work - work.mean(0, where=used)).mean(0, where=used),
    "sum": lambda work, used: work.sum(0),
}


def listed_front(routing: Routing) -> list[list[list[int]]]:
    """The routes of each non-dominated plan, in any order. Empty if the plans cannot be listed."""
    data = routing.data
    customers = routing.n_customers
    is_simple = data.edition <= PLAIN and not (data.detours or data.timed or data.n_route_functions)
    if not is_simple or callable(routing.balance) or customers > MOST_CUSTOMERS:
        return []
    if data.most_routes * _count_partitions(customers, data.most_routes) > MOST_ROUTES_LISTED:
        return []
    costs, workloads = _routes_by_set(routing)
    plans = _partitions(customers, data.most_routes)
    totals = costs[plans].sum(axis=0)
    is_allowed = np.isfinite(totals) & (plans[data.fewest_routes - 1] > 0)
    plans = np.compress(is_allowed, plans, axis=1)
    if not plans.size:
        return []
    points = np.column_stack([totals[is_allowed], _MEASURES[routing.balance](workloads[plans], plans > 0)])
    return [
        [[bit + 1 for bit in range(customers) if route >> bit & 1] for route in plan if route]
        for plan in plans[:, moocore.is_nondominated(points)].T.tolist()
    ]


@functools.cache
def _count_partitions(customers: int, most_routes: int, routes: int = 0) -> int:
    """The ways to add so many customers to a plan that has `routes`."""
    if customers == 0:
        return 1
    joining = routes * _count_partitions(customers - 1, most_routes, routes)
    return joining + (
        _count_partitions(customers - 1, most_routes, routes + 1) if routes < most_routes else 0
    )


def _partitions(customers: int, most_routes: int) -> NDArray[np.int16]:
    """A column for each, with the routes in use first."""
    plans = np.zeros((most_routes, 1), dtype=np.int16)
    for bit in range(customers):
        grown = []
        for route in range(most_routes):
            grown.append(np.compress(plans[route - 1] > 0, plans, axis=1) if route else plans.copy())
            grown[-1][route] |= 1 << bit
        plans = np.hstack(grown)
    return plans


def _routes_by_set(routing: Routing) -> tuple[Floats, Floats]:
    """The cost and the workload of each set in its shortest order. One that is not allowed costs infinitely much."""
    data = routing.data
    has = np.unpackbits(np.arange(1 << routing.n_customers, dtype="<u2").view(np.uint8), bitorder="little")
    has = has.reshape(-1, 16)[:, : routing.n_customers]
    nodes = np.arange(data.nodes)
    distances = _shortest_distances(routing.instance.driver(0).distance(nodes[:, None], nodes), has)
    totals = {
        "distance": distances,
        "duration": distances * data.pace + has @ data.service[1:],
        "load": has @ data.demand[1:],
        "stops": has.sum(axis=1, dtype=float),
    }
    totals["work"] = totals["duration"]
    fits = (totals["load"] <= data.capacity) & (totals["duration"] <= data.max_duration)
    return np.where(fits, distances, np.inf), totals[str(routing.workload)]


def _shortest_distances(legs: Floats, has: NDArray[np.uint8]) -> Floats:
    """By Held and Karp's recursion, for sets of one size after another."""
    sizes = has.sum(axis=1)
    rests = np.tile(legs[:, :1], len(has))  # from each node through each set to the end
    rests[:, 1:] = np.inf
    for size in range(1, has.shape[1] + 1):
        of_size = np.flatnonzero(sizes == size)
        for bit in range(has.shape[1]):
            sets = of_size[has[of_size, bit] == 1]
            rests[:, sets] = np.minimum(
                rests[:, sets], legs[:, bit + 1, None] + rests[bit + 1, sets ^ 1 << bit]
            )
    return np.append(0.0, rests[0, 1:])
