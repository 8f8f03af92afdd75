"""Checks the fields of an instance that shape a working day: windows, setup, shipments, reloads, breaks."""

import math
from collections import Counter
from numbers import Integral
from typing import Any

import numpy as np

from spr.model import amounts, validation
from spr.model.breaks import checked_breaks
from spr.model.errors import SprError, refuse
from spr.model.instance_data import InstanceData
from spr.model.metrics import Floats
from spr.model.stop_fields import Nodes
from spr.model.windows import ANY_TIME, Windows, checked_windows


def checked_day_fields(instance: InstanceData, nodes: Nodes) -> dict[str, object]:
    """The instance's other fields are checked already."""
    start_time = instance.start_time
    return {
        **_checked_windows(instance, nodes),
        **_checked_shipments(instance),
        "margin": amounts.amount(instance.margin, "margin"),
        "start_time": None if start_time is None else amounts.amount(start_time, "start_time"),
        "setup_times": _amounts_if_any(instance.setup_times, "setup_times", nodes),
        "release_times": _amounts_if_any(instance.release_times, "release_times", nodes),
        "places": None
        if instance.places is None
        else validation.texts(instance.places, nodes.total, "places"),
        "breaks": checked_breaks(instance.breaks),
        "reloads": amounts.most_reloads(instance.reloads),
        "loading_time": amounts.amount(instance.loading_time, "loading_time"),
    }


def _amounts_if_any(given: Any, what: str, nodes: Nodes) -> Floats | None:
    if given is None:
        return None
    if isinstance(given, dict):
        given = nodes.entries(given, what, 0.0)
    values = nodes.amounts(given, what)
    return values if values.any() else None


def _checked_windows(instance: InstanceData, nodes: Nodes) -> dict[str, object]:
    """Each stop's earliest window goes to `time_windows`, and the rest to `more_windows`."""
    if instance.more_windows is None:
        return {}
    firsts = np.tile(ANY_TIME[0], (nodes.total, 1))
    if instance.time_windows is not None:
        firsts = instance.time_windows.copy()
    more: list[Windows] = []
    for node, entry in enumerate(nodes.entries(instance.more_windows, "more_windows", None)):
        what = f"more_windows, node {node}"
        windows = checked_windows(() if entry is None else entry, what)
        first = tuple(firsts[node].tolist())
        if windows and first != ANY_TIME[0]:
            windows = checked_windows([first, *windows], what)
        if windows:
            firsts[node] = windows[0]
        more.append(windows[1:])
    return {"time_windows": validation.frozen(firsts), "more_windows": tuple(more) if any(more) else None}


def _checked_shipments(instance: InstanceData) -> dict[str, object]:
    shipments = _pairs(instance.shipments, instance.n_customers)
    if not shipments:
        return {"shipments": ()}
    uses = Counter(stop for pair in shipments for stop in pair)
    refuse(
        [
            f"{instance.describe(stop)} is in shipments {count} times."
            for stop, count in uses.items()
            if count > 1
        ],
        "A stop is one end of one shipment. Give each end its own stop, at the same place if need be.",
    )
    demands = instance.demands.reshape(len(instance.demands), -1)
    pickups = np.zeros_like(demands) if instance.pickups is None else instance.pickups.reshape(demands.shape)
    refuse(
        [
            f"The shipment from {instance.describe(pickup)} to {instance.describe(delivery)} has further loads."
            for pickup, delivery in shipments
            if demands[pickup].any() or pickups[pickup].any() or pickups[delivery].any()
        ],
        "Give its amount once, as the demand of the delivery. Any other load needs a stop of its own.",
    )
    if instance.prizes is None:
        return {"shipments": shipments}
    prizes = instance.prizes.copy()
    for pair in map(list, shipments):
        if np.isfinite(prizes[pair]).any():  # a prize at one end is for the whole shipment
            prizes[pair] = np.where(prizes[pair] < math.inf, prizes[pair], 0.0)
    return {"shipments": shipments, "prizes": validation.frozen(prizes)}


def _pairs(given: Any, customers: int) -> tuple[tuple[int, int], ...]:
    try:
        pairs = [(pickup, delivery) for pickup, delivery in given]
    except (TypeError, ValueError):
        raise SprError("shipments must be a list of (pickup, delivery), each a customer's number.") from None
    refuse(
        [
            f"shipments: {stop!r} is no customer."
            for pair in pairs
            for stop in pair
            if not (isinstance(stop, Integral) and 1 <= int(stop) <= customers)
        ],
        f"Give customers' numbers, 1 to {customers}.",
    )
    return tuple((int(pickup), int(delivery)) for pickup, delivery in pairs)
