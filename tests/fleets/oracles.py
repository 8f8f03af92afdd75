"""Every plan that a fleet can make, tried one by one. Only routes are judged by spr, with the plain schedule."""

import functools
import inspect
import itertools
import math

import numpy as np

from spr.model.evaluator import MEASURES
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule
from tests.oracles import CLOSE, all_cuts, non_dominated


class BruteForce:
    def __init__(self, problem):
        self.problem, self.instance, self.routing = problem, problem.instance, problem.routing
        self.customers = range(1, self.instance.n_customers + 1)
        self.size = self.instance.n_vehicles or len(self.customers)
        self.worth = functools.cache(self._worth)

    def _worth(self, route, vehicle):
        """The cost before rates, the cost and the workload, or None if the route is not allowed."""

        def ask(function):
            takes = len(inspect.signature(function).parameters)
            return function(*(np.array(route, dtype=np.int32), vehicle)[:takes])

        routing, driver = self.routing, self.instance.driver(vehicle)
        driven = schedule(self.instance, route, vehicle)
        if schedule_faults(self.instance, driven) or (routing.rule and not ask(routing.rule)):
            return None
        if routing.excess and ask(routing.excess) > 0:
            return None
        bare = ask(routing.cost) if routing.cost else driven.length
        cost = driver.fixed_cost + driver.cost_per_length * bare + driver.cost_per_time * driven.duration
        cost += driver.cost_per_service_time * driven.service
        return (
            bare,
            cost,
            ask(routing.workload) if callable(routing.workload) else getattr(driven, routing.workload),
        )

    def can_be_shortened(self, route, vehicle):
        bare, cost, _ = self.worth(route, vehicle)
        fewer_reloads = [
            route[:k] + route[k + 1 :] for k in range(len(route)) if route[k] not in self.customers
        ]
        others = [*itertools.permutations(route), *fewer_reloads]
        rivals = filter(None, (self.worth(other, vehicle) for other in others))
        return any(other[0] < bare - 1e-9 * abs(bare) and other[1] <= cost + 1e-9 for other in rivals)

    def point(self, by_vehicle):
        """What a plan misses, as (priority, stops), with its cost and its balance. None if it is not allowed."""
        instance = self.instance
        worths = {
            vehicle: self.worth(route, vehicle * bool(instance.fleet))
            for vehicle, route in by_vehicle.items()
        }
        if None in worths.values() or (instance.use_all_vehicles and len(worths) < self.size):
            return None
        left_out = set(self.customers).difference(*by_vehicle.values())
        priced = {
            stop for stop in left_out if instance.prizes is not None and instance.prizes[stop] < math.inf
        }
        missed = left_out - priced
        if missed and not instance.serve_most:
            return None
        cost = sum(worth[1] for worth in worths.values()) + sum(instance.prizes[stop] for stop in priced)
        fair = [
            (instance.driver(vehicle).carried + worths.get(vehicle, (0, 0, 0))[2])
            / instance.driver(vehicle).share
            for vehicle in (range(self.size) if instance.idle_counts else worths)
        ]
        measure = MEASURES.get(self.routing.balance, self.routing.balance)
        priority = 0 if instance.priorities is None else sum(instance.priorities[stop] for stop in missed)
        return (priority, len(missed)), cost, measure(np.array(fair, dtype=float)) if fair else 0.0

    def best_of(self, plans):
        points = list(filter(None, map(self.point, plans)))
        least = min((point[0] for point in points), default=None)
        return non_dominated(point[1:] for point in points if point[0] == least)

    def splits(self, tour):
        """The front of all cuts of the tour, with each piece given to any vehicle, or left out."""

        def plans():
            for pieces in all_cuts(tour):
                for takers in itertools.product([None, *range(self.size)], repeat=len(pieces)):
                    plan = {
                        taker: tuple(piece)
                        for taker, piece in zip(takers, pieces, strict=True)
                        if taker is not None
                    }
                    if len(plan) + takers.count(None) == len(pieces):
                        yield plan

        return self.best_of(plans())

    def front(self):
        """The front of all plans: each stop with any vehicle or with none, and each route in each order."""

        @functools.cache
        def orders(stops, vehicle):
            between = [(), *((depot,) for depot in self.instance.driver(vehicle).reload_at)]
            routes = (
                sum(((*reload, stop) for reload, stop in zip(((), *reloads), order, strict=True)), ())
                for order in itertools.permutations(stops)
                for reloads in itertools.product(between, repeat=len(stops) - 1)
            )
            allowed = [route for route in routes if self.worth(route, vehicle)]
            return [
                route
                for route in allowed
                if self.instance.detours or not self.can_be_shortened(route, vehicle)
            ]

        def plans():
            choices = [
                [None] * bool(self.instance.optional[stop]) + list(range(self.size))
                for stop in self.customers
            ]
            for takers in itertools.product(*choices):
                used = list(dict.fromkeys(taker for taker in takers if taker is not None))
                if not self.instance.fleet and used != list(range(len(used))):
                    continue  # identical vehicles
                groups = [tuple(stop for stop in self.customers if takers[stop - 1] == each) for each in used]
                vehicles = used if self.instance.fleet else [0] * len(used)
                for routes in itertools.product(*map(orders, groups, vehicles)):
                    yield dict(zip(used, routes, strict=True))

        front, extra = self.best_of(plans()), self.problem.max_extra_cost
        if extra is not None and len(front):
            front = front[front[:, 0] <= front[0, 0] + extra * abs(front[0, 0]) + CLOSE]
        return front
