"""Random fleets and stops, with each option on or off by chance. Each follows from its seed."""

import math

import numba
import numpy as np

from spr import VRPRB, Break, Instance, SprError, Vehicle
from tests.cases import (
    gap_to_mean,
    mean_leg_above_a_limit,
    one_and_two_apart_and_never_three_then_four,
    tolls_and_rebates,
    wavy_work,
)

SKILLS = ("crane", "cold")


@numba.njit
def cost_by_vehicle(route, vehicle):
    total = 0.0
    for position, customer in enumerate(route):
        total += (customer * 7 + vehicle * 13 + position * position * 3) % 23
    return total


@numba.njit
def first_vehicle_never_serves_one(route, vehicle):
    meetings = 0
    for customer in route:
        meetings += customer == 1 and vehicle == 0
    return meetings == 0


def random_fleet_instance(seed, customers, day=False):
    """Nothing is seen to be infeasible, but a few instances are."""
    generator = np.random.default_rng([seed, customers, 3])
    while True:
        try:
            instance = (_DayDraw if day else _Draw)(generator, customers).instance()
        except SprError:
            continue
        if instance.has_day_rules if day else not instance.is_plain:
            return instance


def random_fleet_problem(seed, customers, day=False, **fixed):
    generator = np.random.default_rng([seed, customers, 4])
    instance = random_fleet_instance(seed, customers, day)
    options = {
        "workload": str(
            generator.choice(["duration", "duration", "distance", "stops", "load", *["work"] * day])
        ),
        "balance": str(generator.choice(["range", "range", "max", "std", "mad", "sum"])),
        "max_extra_cost": 0.2 if generator.random() < 0.1 else None,
    }
    own = [
        ("cost", tolls_and_rebates),
        ("workload", wavy_work),
        ("excess", mean_leg_above_a_limit),
        ("rule", one_and_two_apart_and_never_three_then_four),
        ("balance", gap_to_mean),
    ]
    if instance.fleet:
        own += [("cost", cost_by_vehicle), ("rule", first_vehicle_never_serves_one)]
    options |= {role: function for role, function in own if generator.random() < 0.06}
    return VRPRB(instance, **options | fixed)


class _Draw:
    def __init__(self, generator, customers):
        self.generator, self.customers = generator, customers
        self.has_fleet = self.sometimes(0.85)
        self.size = int(generator.integers(2, 4)) + customers // 7
        self.further = int(generator.integers(1, 3)) if self.has_fleet and self.sometimes(0.5) else 0
        self.points = generator.random((1 + customers + self.further, 2)) * 100
        if customers > 6 and self.sometimes(0.2):  # several orders at one place; brute force knows none
            self.points = np.round(self.points / 25) * 25
        self.quantities = ["kg", "m3"] if self.has_fleet and self.sometimes(0.3) else ["kg"]
        self.room = 5 * customers / self.size
        self.own_matrix = self.matrix()

    def sometimes(self, chance):
        return self.generator.random() < chance

    def some_customers(self, chance):
        return [customer for customer in range(1, self.customers + 1) if self.sometimes(chance)]

    def matrix(self):
        straight = np.linalg.norm(self.points[:, None] - self.points, axis=2)
        matrix = straight * self.generator.uniform(0.6, 1.6, straight.shape)
        if self.sometimes(0.3):
            matrix[self.generator.random(matrix.shape) < 0.1] = np.inf
        return matrix

    def vehicle(self):
        uniform, integers = self.generator.uniform, self.generator.integers
        places = [0, None, *range(self.customers + 1, len(self.points))]
        chances = {
            "start": (0.5, places[integers(len(places))]),
            "end": (0.3, places[integers(len(places))]),
            "shift": (0.25, (uniform(0, 100), uniform(350, 700))),
            "max_duration": (0.15, uniform(200, 450)),
            "max_distance": (0.15, uniform(150, 400)),
            "max_stops": (0.15, int(integers(2, 4 + self.customers // self.size))),
            "skills": (0.8, [skill for skill in SKILLS if self.sometimes(0.7)]),
            "speed": (0.15, uniform(0.7, 2)),
            "distances": (0.08, self.own_matrix),
            "durations": (0.08, self.own_matrix),
            "fixed_cost": (0.3, uniform(0, 80)),
            "cost_per_distance": (0.3, float(self.generator.choice([0, 0.6, 1.7]))),
            "cost_per_time": (0.2, uniform(0, 1)),
            "share": (0.3, 0.5),
            "carried": (0.25, uniform(0, 60)),
        }
        fields = {name: value for name, (chance, value) in chances.items() if self.sometimes(chance)}
        limits = {name: round(self.room * uniform(0.7, 2.5)) for name in self.quantities}
        return fields | {"capacity": dict.fromkeys(limits, math.inf) if self.sometimes(0.2) else limits}

    def fleet(self):
        kinds = [self.vehicle()]
        while len(kinds) < self.size:
            kinds.append(kinds[0] if self.sometimes(0.3) else self.vehicle())
        fleet = [Vehicle(f"van {number}", **kind) for number, kind in enumerate(kinds)]
        details = {"fleet": fleet, "further_depots": self.further, "count_idle": self.sometimes(0.6)}
        if self.sometimes(0.3):
            details["skills"] = {stop: SKILLS[stop % 2] for stop in self.some_customers(0.3)}
        if self.sometimes(0.2):
            names = [vehicle.name for vehicle in fleet]
            details["allowed_vehicles"] = {
                stop: self.generator.choice(names, 2).tolist() for stop in self.some_customers(0.3)
            }
        return details

    def loads(self):
        def amounts():
            return {name: self.generator.integers(0, 10, self.customers) for name in self.quantities}

        demands = amounts()
        if self.sometimes(0.6):
            return {"demands": demands}
        if self.sometimes(0.6):
            return {"demands": demands, "pickups": amounts()}
        is_pickup = self.generator.random(self.customers) < 0.4
        return {
            "demands": {name: each * ~is_pickup for name, each in demands.items()},
            "pickups": {name: each * is_pickup for name, each in demands.items()},
            "backhauls": True,
            "pickups_alone": self.sometimes(0.6),
        }

    def details(self):
        generator, nodes = self.generator, len(self.points)
        details = self.loads() | {
            "service_times": generator.integers(0, 15, self.customers) * self.sometimes(0.5),
            "open_routes": self.sometimes(0.15),
            "detours": self.sometimes(0.6),
            "serve_most": self.sometimes(0.25),
        }
        if self.has_fleet:
            details |= self.fleet()
        else:
            details["capacity"] = round(self.room * generator.uniform(0.7, 2))
            details |= (
                {"vehicles": self.size, "count_idle": self.sometimes(0.5)} if self.sometimes(0.6) else {}
            )
        details["use_all_vehicles"] = self.sometimes(0.15)
        if details["serve_most"]:
            details["max_duration"] = generator.uniform(80, 250)
        if self.sometimes(0.3):
            details["priorities"] = generator.integers(0, 4, self.customers)
        if self.sometimes(0.25):
            details["prizes"] = {
                stop: generator.uniform(0, 90) for stop in self.some_customers(generator.random() * 1.5)
            }
        if self.sometimes(0.35):
            opens = generator.uniform(0, 250, nodes)
            windows = np.column_stack([opens, opens + generator.uniform(60, 300, nodes)])
            for depot in (0, *range(self.customers + 1, nodes)):
                windows[depot] = generator.choice([0, 20]), generator.choice([600, np.inf])
            details["time_windows"] = windows
        if self.sometimes(0.15):
            details["durations"] = self.matrix()
        return details

    def instance(self):
        details = self.details()
        if self.sometimes(0.7):
            return Instance.from_coordinates(self.points, **details)
        return Instance.from_matrix(self.matrix(), **details)


class _DayDraw(_Draw):
    """With the rules of a day too."""

    def __init__(self, generator, customers):
        super().__init__(generator, customers)
        self.may_reload = self.sometimes(0.35)
        if self.may_reload:
            self.room *= 0.5
        self.own_times = generator.integers(0, 20, (2, customers))

    def windows(self, first, count):
        times = np.sort(self.generator.uniform(first, first + 150 * count, 2 * count))
        return times.reshape(-1, 2).tolist()

    def breaks(self):
        always = self.sometimes(0.4)
        limit = dict.fromkeys(self.quantities, self.room * 0.6) if self.sometimes(0.2) else None
        return [
            Break(
                self.generator.uniform(0, 40),
                self.windows(30 + 220 * number, int(self.generator.integers(1, 3))),
                always=always,
                max_load=limit,
            )
            for number in range(self.generator.integers(1, 3))
        ]

    def vehicle(self):
        uniform = self.generator.uniform
        depots = [0, *range(self.customers + 1, len(self.points))]
        chances = {
            "breaks": (0.3, self.breaks()),
            "reloads": (0.3 * self.may_reload, int(self.generator.integers(3))),
            "reload_at": (0.4 * self.may_reload, self.generator.choice(depots, 2).tolist()),
            "max_driving_time": (0.1, uniform(150, 400)),
            "speed_factor": (0.15, uniform(0.7, 1.5)),
            "service_times": (0.1, self.own_times[0]),
            "setup_times": (0.1, self.own_times[1]),
            "cost_per_driving_time": (0.2, uniform(0, 2)),
            "cost_per_service_time": (0.1, uniform(0, 2)),
            "costs": (0.08, self.own_matrix),
        }
        return super().vehicle() | {
            name: value for name, (chance, value) in chances.items() if self.sometimes(chance)
        }

    def shipments(self, details):
        stops = self.generator.permutation(self.customers).tolist()
        count = int(self.generator.integers(self.customers // 2 + 1))
        pairs = list(zip(stops[:count], stops[count : 2 * count], strict=True))
        for pickup, delivery in pairs:
            for name in self.quantities:
                details["demands"][name][pickup] = 0
                if "pickups" in details:
                    details["pickups"][name][[pickup, delivery]] = 0
        return [(pickup + 1, delivery + 1) for pickup, delivery in pairs]

    def details(self):
        details, uniform = super().details(), self.generator.uniform
        if self.may_reload:
            details |= {
                "reloads": self.sometimes(0.6) or 1,
                "loading_time": uniform(0, 15) * self.sometimes(0.6),
            }
        if self.sometimes(0.4):
            details["shipments"] = self.shipments(details)
        chances = {
            "breaks": (0.3, self.breaks()),
            "more_windows": (
                0.3,
                {stop: self.windows(uniform(0, 200), 2) for stop in self.some_customers(0.5)},
            ),
            "setup_times": (0.25, self.generator.integers(0, 20, self.customers)),
            "places": (0.2, self.generator.integers(0, 3, len(self.points)).tolist()),
            "release_times": (0.25, {stop: uniform(0, 200) for stop in self.some_customers(0.4)}),
            "margin": (0.1, uniform(0, 30)),
            "start_time": (0.12, uniform(0, 60)),
        }
        return details | {name: value for name, (chance, value) in chances.items() if self.sometimes(chance)}
