"""Between a plan as users write it, a list of routes, and its packed form.

With a fleet, that list has a route for each vehicle in turn, and an empty one for those not in use.
Where vehicles reload, the node of a depot among a route's customers is a reload.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.editions import PLAIN
from spr.kernel.packing import LEFT_OUT, pack, pack_in_slots, slots_of, tour_of, unpack
from spr.model.errors import SprError
from spr.model.instance import Instance


class NotAPlanError(SprError):
    """Routes or a tour that do not hold each customer once."""


class PlanForms:
    def __init__(self, instance: Instance, data: Data) -> None:
        self._instance = instance
        self._data = data
        self._is_plain = data.edition <= PLAIN
        self._reload_depots = set(instance.depots if data.trips.most_reloads else ())
        self._vehicle_in_slot = data.vehicle_in_slot.tolist() if instance.fleet else range(data.slots)
        self._slot_of = {vehicle: slot for slot, vehicle in enumerate(self._vehicle_in_slot)}

    def routes(self, plan: Ints) -> list[list[int]]:
        if self._is_plain:
            return unpack(plan)
        in_slot = dict(zip(slots_of(plan).tolist(), unpack(plan), strict=True))
        if self._reload_depots:
            in_slot = {slot: self._renamed(route, self._data.places, 0) for slot, route in in_slot.items()}
        if not self._instance.fleet:
            return [route for slot, route in in_slot.items() if slot != LEFT_OUT]
        routes: list[list[int]] = [[] for _ in self._vehicle_in_slot]
        for first, stop in pairwise(self._data.kind_starts.tolist()):
            # Of vehicles that are alike, those listed first are used.
            in_use = [in_slot[slot] for slot in range(first, stop) if slot in in_slot]
            for slot, route in enumerate(in_use, first):
                routes[self._vehicle_in_slot[slot]] = route
        return routes

    @staticmethod
    def _renamed(route: Sequence[int], old: int, new: int) -> list[int]:
        """The kernel has a node of its own for a reload at the first depot."""
        return [new if node == old else node for node in route]

    def tour(self, routes: Sequence[Sequence[int]]) -> Ints:
        """The customers of the routes in turn, then those left out. It refuses what is no plan."""
        served = [node for route in routes for node in route if node not in self._reload_depots]
        if self._data.any_optional:
            may_miss = np.flatnonzero(self._data.is_optional[1:]) + 1
            served += sorted(set(may_miss.tolist()).difference(served))
        return self.checked_tour(served)

    def checked_tour(self, tour: object) -> Ints:
        given = np.asarray(tour)
        customers = self._instance.n_customers
        if not np.array_equal(np.sort(given, axis=None), np.arange(1, customers + 1)):
            optional = " A plan may leave out the optional ones." if self._data.any_optional else ""
            raise NotAPlanError(
                f"A tour or a plan must hold each customer 1 to {customers} once, and no 0.{optional}"
            )
        return given.astype(np.int32).ravel()

    def packed(self, routes: Sequence[Sequence[int]], tour: Ints) -> Ints | None:
        """None if the fleet cannot hold these routes. `tour` is theirs."""
        data = self._data
        if not self._instance.fleet:
            routes = [route for route in routes if len(route)]
        if len(routes) > data.slots or max(map(len, routes), default=0) > data.most_stops:
            return None
        if self._is_plain:
            return pack(routes)
        in_slots = [
            (self._slot_of[vehicle], self._renamed(route, 0, data.places))
            for vehicle, route in enumerate(routes)
        ]
        n_served = sum(node not in self._reload_depots for route in routes for node in route)
        left_out = tour[n_served:].tolist()
        return pack_in_slots([*in_slots, (LEFT_OUT, left_out)], len(tour))

    def of_one_vehicle(self, routes: Sequence[Sequence[int]], vehicle: int) -> Ints:
        """The routes packed one after the other, each as if the vehicle drove it alone."""
        if self._is_plain:
            return pack(routes)
        in_slot = [(self._slot_of[vehicle], self._renamed(route, 0, self._data.places)) for route in routes]
        return pack_in_slots(in_slot, self._instance.n_customers)

    def require_fit(self, plan: Ints) -> None:
        """For a packed plan from outside. Compiled code checks no index, so it must fit the kernel's rows."""
        data = self._data
        self.checked_tour(np.abs(plan) if self._is_plain else tour_of(plan))
        routes = unpack(plan) if plan[0] < 0 else []
        slots = list(range(len(routes))) if self._is_plain else slots_of(plan).tolist()
        in_use = [slot for slot in slots if slot != LEFT_OUT]
        fits = bool(routes) and len(set(in_use)) == len(in_use) and set(in_use) <= set(range(data.slots))
        for slot, route in zip(slots, routes, strict=False):
            may_reload = slot != LEFT_OUT and self._reload_depots
            if max(route) > (data.places if may_reload else data.nodes - 1):
                fits = False
            elif slot == LEFT_OUT:
                fits &= bool(data.is_optional[route].all())
            else:
                fits &= len(route) <= data.most_stops
        if not fits:
            raise SprError("A plan does not fit the fleet.")
