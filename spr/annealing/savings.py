"""A first plan by savings (Clarke and Wright, 1964). On a large instance, annealing has no time to find its layout."""

import numpy as np

from spr.jit.spans import Ints
from spr.kernel.editions import PLAIN
from spr.problems.routing import Routing

NEIGHBOURS_TRIED = 30
MOST_ENDS_IN_ALL_PAIRS = 1500
PAIRS_AT_ONCE = 2000  # of which numpy turns most away before Python looks at them


def savings_apply(routing: Routing) -> bool:
    """It knows only the load and the duration of identical vehicles, and drives routes in either direction."""
    data = routing.data
    return data.edition <= PLAIN and data.cost_is_distance and not data.timed


def savings_routes(routing: Routing) -> list[list[int]]:
    """They may be more than the fleet has."""
    merger = _Merger(routing)
    near = routing.data.neighbours[1:, :NEIGHBOURS_TRIED]
    merger.join(np.repeat(np.arange(1, len(near) + 1), near.shape[1]), near.ravel())
    # Near neighbours alone leave routes that are far from full.
    ends = np.array(merger.open_ends()[:MOST_ENDS_IN_ALL_PAIRS], dtype=np.int32)
    ones, others = np.triu_indices(len(ends), 1)
    merger.join(ends[ones], ends[others])
    return merger.routes()


class _Merger:
    """Routes that are joined end to end. Only a route's two ends hold its figures."""

    def __init__(self, routing: Routing) -> None:
        self._routing = routing
        instance = routing.instance
        nodes = np.arange(routing.data.nodes)
        self._capacity = routing.data.capacity
        self._max_duration = routing.data.max_duration
        self._to_depot = (instance.distance(0, nodes) + instance.distance(nodes, 0)) / 2
        self._links: list[list[int]] = [[] for _ in nodes]
        self._other_end = nodes.tolist()
        self._loads = routing.data.demand.copy()
        self._is_end = np.ones(len(nodes), dtype=bool)
        self._durations = (2 * self._to_depot * routing.data.pace + routing.data.service).tolist()

    def join(self, ones: Ints, others: Ints) -> None:
        """Link these pairs of customers where the limits allow, the greatest saving first."""
        with np.errstate(invalid="ignore"):  # blocked legs save nothing
            savings = (
                self._to_depot[ones] + self._to_depot[others] - self._routing.instance.distance(ones, others)
            )
        order = np.argsort(-savings, kind="stable")
        order = order[np.isfinite(savings[order]) & (savings[order] > 0)]
        for first in range(0, len(order), PAIRS_AT_ONCE):
            pairs = order[first : first + PAIRS_AT_ONCE]
            loads = self._loads[ones[pairs]] + self._loads[others[pairs]]
            pairs = pairs[self._is_end[ones[pairs]] & self._is_end[others[pairs]] & (loads <= self._capacity)]
            self._join_in_turn(ones[pairs].tolist(), others[pairs].tolist(), savings[pairs].tolist())

    def _join_in_turn(self, ones: list[int], others: list[int], savings: list[float]) -> None:
        links = self._links
        pace = self._routing.data.pace
        for one, other, saving in zip(ones, others, savings, strict=True):
            if len(links[one]) == 2 or len(links[other]) == 2 or self._other_end[one] == other:
                continue
            load = self._loads[one] + self._loads[other]
            duration = self._durations[one] + self._durations[other] - saving * pace
            if load <= self._capacity and duration <= self._max_duration:
                self._link(one, other, load, duration)

    def _link(self, one: int, other: int, load: float, duration: float) -> None:
        self._links[one].append(other)
        self._links[other].append(one)
        self._is_end[one] = len(self._links[one]) < 2
        self._is_end[other] = len(self._links[other]) < 2
        ends = (self._other_end[one], self._other_end[other])
        for end, opposite in (ends, ends[::-1]):
            self._other_end[end] = opposite
            self._loads[end] = load
            self._durations[end] = duration

    def open_ends(self) -> list[int]:
        """Those of the emptiest routes first."""
        ends = [customer for customer in range(1, len(self._links)) if len(self._links[customer]) < 2]
        return sorted(ends, key=self._loads.__getitem__)

    def routes(self) -> list[list[int]]:
        routes = []
        for end in self.open_ends():
            if end > self._other_end[end]:
                continue
            route = [end]
            while route[-1] != self._other_end[end]:
                route.append(next(link for link in self._links[route[-1]] if link not in route[-2:]))
            routes.append(route)
        return routes
