"""Shipments as benchmark files give them: each end names the other, and a delivery's demand is below 0."""

import numpy as np

from spr.io.draft import Draft
from spr.model.errors import refuse
from spr.model.metrics import Floats

TASK_COLUMNS = ("demand", "earliest time", "latest time", "service time", "pickup", "delivery")


def add_tasks(draft: Draft, tasks: Floats, ids: list[int]) -> None:
    """Give a draft its shipments, with their amounts, windows and service times.

    Parameters
    ----------
    draft
        What the file says so far.
    tasks
        The `TASK_COLUMNS` of each node.
    ids
        The file's number for each node.
    """
    amounts, _, _, service_times, pickups, deliveries = tasks.T
    node_of: dict[float, int] = {ids[node]: node for node in range(1, draft.n_customers + 1)}
    shipments = []
    faults = []
    for node in node_of.values():
        is_pickup = deliveries[node] != 0
        kind = "delivery" if is_pickup else "pickup"
        named = deliveries[node] if is_pickup else pickups[node]
        other = node_of.get(named)
        if (pickups[node] != 0) == is_pickup:
            faults.append(f"{draft.place(node)}: it must name either its pickup or its delivery.")
        elif other is None:
            faults.append(f"{draft.place(node)}: its {kind}, {named:g}, is no customer of the file.")
        elif (pickups if is_pickup else deliveries)[other] != ids[node]:
            faults.append(
                f"{draft.place(node)}: its {kind}, {draft.places[other]}, does not name it in turn."
            )
        elif is_pickup and not 0 <= amounts[node] == -amounts[other]:
            faults.append(
                f"{draft.place(node)}: its demand is {amounts[node]:g}, "
                f"and that of its delivery, {draft.places[other]}, is {amounts[other]:g}."
            )
        elif is_pickup:
            shipments.append((node, other))
    refuse(faults, "The two ends of a shipment name each other, and have demands such as 10 and -10.")
    draft.shipments = shipments
    draft.demands = np.where(amounts < 0, -amounts, 0.0)
    draft.demands[draft.depots] = amounts[draft.depots]
    draft.time_windows = tasks[:, 1:3]
    draft.service_times = service_times
