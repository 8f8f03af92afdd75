"""Finds the customers that are orders at one place."""

from collections import defaultdict
from typing import Any

from spr.jit.spans import ints
from spr.model.instance import Instance
from spr.model.places import place_key


def shared_places(instance: Instance) -> dict[str, Any]:
    """The fields of `Data` on places. Where detours are allowed, a second visit is allowed too."""
    none_shared = {"place_of": ints(0), "next_at_place": ints(0), "n_places": instance.n_customers}
    if instance.detours:
        return none_shared
    orders_at: dict[bytes, list[int]] = defaultdict(list)
    for customer in range(1, instance.n_customers + 1):
        orders_at[place_key(instance.distances, customer, instance.n_customers + 1)].append(customer)
    if len(orders_at) == instance.n_customers:
        return none_shared
    place_of = ints(instance.n_customers + 1)  # the depot keeps place 0 to itself
    next_at_place = ints(instance.n_customers + 1)
    for place, orders in enumerate(orders_at.values(), 1):
        place_of[orders] = place
        next_at_place[orders] = orders[1:] + orders[:1]
    return {"place_of": place_of, "next_at_place": next_at_place, "n_places": len(orders_at)}
