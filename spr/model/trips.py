"""A route's visits are its customers and its reloads. A reload is the node of a depot, and starts a new trip."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from spr.model.instance_data import InstanceData
from spr.model.metrics import Floats


def is_reload(instance: InstanceData, node: int) -> bool:
    return node == 0 or node > instance.n_customers


def customers_among(instance: InstanceData, visits: Sequence[int]) -> tuple[int, ...]:
    customers = instance.n_customers
    return tuple(node for node in visits if 1 <= node <= customers)


def reloads_among(instance: InstanceData, visits: Sequence[int]) -> tuple[tuple[int, int], ...]:
    """For each, how many customers come before it, and its depot."""
    found = [(index, node) for index, node in enumerate(visits) if is_reload(instance, node)]
    return tuple((index - earlier, node) for earlier, (index, node) in enumerate(found))


def trips(instance: InstanceData, visits: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The index of each trip's first customer, and that of the visit after its last."""
    reloads = [index for index, node in enumerate(visits) if is_reload(instance, node)]
    for before, stop in pairwise([-1, *reloads, len(visits)]):
        yield before + 1, stop


def loads_aboard(instance: InstanceData, visits: Sequence[int]) -> Floats:
    """A row for setting out and one for leaving each visit, with a column for each quantity.

    Deliveries are loaded as their trip starts, and pickups are unloaded as it ends. Shipments stay aboard.
    """
    nodes = list(visits)
    loads = np.zeros((len(nodes) + 1, instance.delivered.shape[1]))
    for first, stop in trips(instance, nodes):
        customers = nodes[first:stop]
        loads[first:stop] += np.cumsum(instance.delivered[customers][::-1], axis=0)[::-1]
        loads[first + 1 : stop + 1] += np.cumsum(instance.picked_up[customers], axis=0)
    if instance.shipments:
        loads[1:] += np.cumsum(instance.shipped[nodes], axis=0)
    return loads


def broken_shipments(instance: InstanceData, visits: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Those of which the route has only one end, or the delivery first."""
    if not instance.shipments:
        return
    position = {node: index for index, node in enumerate(visits)}
    for node in visits:
        if node not in instance.shipment_of:
            continue
        pickup, delivery = instance.shipment_of[node]
        is_whole = pickup in position and delivery in position
        if not is_whole or (node == delivery and position[delivery] < position[pickup]):
            yield pickup, delivery
