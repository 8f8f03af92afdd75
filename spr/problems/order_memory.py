"""Remembers what `shorten_fully` made of each order.

The memory outlasts tasks, but is in no checkpoint, and each thread has its own. So what it held before the plan in
hand was loaded may only save time: the result and the work counted are the same as without it.
"""

import numpy as np

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, data_in_slot
from spr.kernel.day_notes import charge_scratch
from spr.kernel.routes import Routes, append, customers_of, size_of
from spr.kernel.trial import MOST_STOPS_REMEMBERED, Memory
from spr.problems.edits import rewrite
from spr.problems.shortening import shorten_fully

_ODD_BITS = 0x2545F4914F6CDD1D
# A route that comes unchanged from a loaded plan is nearly always remembered, so it counts for a part of its search.
LOADED_ROUTE_DISCOUNT = 8


@inline
def _key_of(data: Data, routes: Routes, route: int) -> int:
    """Never 0, which marks an empty memory."""
    customers = customers_of(routes, route)
    key = np.uint64(data_in_slot(data, route).kind + 1)
    for position in range(len(customers)):
        key = key * np.uint64(_ODD_BITS) + np.uint64(customers[position])
        key ^= key >> np.uint64(29)
    return int(np.int64(key * np.uint64(_ODD_BITS) >> np.uint64(2))) + 1


@jit
def shorten_from_memory(data: Data, routes: Routes, route: int, or_search: bool) -> bool:
    """Return whether the route is now fully shortened: if it has been since the plan was loaded, or `or_search`."""
    memory = routes.order_memory
    stops = size_of(routes, route)
    key = _key_of(data, routes, route)
    row = (key >> 20) % len(memory.memories)
    order = memory.orders[row * MOST_STOPS_REMEMBERED : (row + 1) * MOST_STOPS_REMEMBERED]
    known = memory.memories[row]
    is_recent = known.key == key and known.plan == memory.plan
    charge_scratch(routes)
    routes.effort += 30 + 2 * stops
    if not (is_recent or or_search):
        return False
    effort = routes.effort
    other_costs = routes.cost - routes.verdicts[route].cost
    if known.key != key:
        shorten_fully(data, routes, route)
        charge_scratch(routes)
        known = Memory(key, routes.effort - effort, int(_key_of(data, routes, route) != key), 0)
        if known.changed and (stops > MOST_STOPS_REMEMBERED or size_of(routes, route) != stops):
            return True
        if known.changed:
            append(order, 0, customers_of(routes, route))
    elif known.changed:
        rewrite(data, routes, route, order[0:stops])
        charge_scratch(routes)
    if known.changed:  # so that it is rounded alike, however often the route was written
        routes.cost = other_costs + routes.verdicts[route].cost
    memory.memories[row] = Memory(key, known.ticks, known.changed, memory.plan)
    if is_recent:
        routes.effort = effort + 10 * stops * known.changed
    else:
        routes.effort = effort + known.ticks // (1 if routes.is_touched[route] else LOADED_ROUTE_DISCOUNT)
    return True
