"""Plans with breaks, reloads, shipments and several windows, made without the solver."""

import csv
import math

import numpy as np

from spr import Front, Instance, SprError
from spr.front.checked import CheckedPlan
from spr.model.breaks import Break
from spr.model.evaluator import Evaluator
from spr.model.vehicle import Vehicle

ANY = (0, math.inf)
ON_PAPER = [1, 2, 0, 3, 4]


def working_day(**details):
    """Places on one road, a minute a unit apart, so that every time can be worked out on paper."""
    defaults = {
        "names": ["Yard", "Mill", "Farm", "Inn", "Shop"],
        "service_times": 10,
        "setup_times": [5, 0, 0, 0],
        "time_windows": [(480, 1080), (0, 540), ANY, (480, 540), ANY],
        "more_windows": {3: [(780, 900)]},
        "shipments": [(2, 4)],
        "breaks": [Break(30, (660, 690), name="Lunch")],
        "reloads": 1,
        "loading_time": 15,
        "start_time": 480,
        "margin": 10,
        "time_unit": "min",
    }
    points = [(0, 0), (20, 0), (50, 0), (-60, 0), (-10, 0)]
    return Instance.from_coordinates(points, [8, 0, 7, 3], 10, **defaults | details)


def checked(instance, *routes, vehicles=None):
    return CheckedPlan([Evaluator(instance).evaluate(routes, vehicles)], instance)


def day_front():
    instance = working_day()
    return Front([Evaluator(instance).evaluate([ON_PAPER])], instance)


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def any_plan(seed):
    """Each rule is on or off by chance, and the stops are dealt with no regard to any of them."""
    random = np.random.default_rng(seed)
    while True:
        try:
            instance = _any_instance(random)
            break
        except SprError:
            continue
    routes = [[], []]
    for customer in random.permutation(np.arange(1, 7)).tolist():
        for _ in range(random.choice([0, 1, 2], p=[0.04, 0.92, 0.04])):
            route = routes[random.integers(2)]
            if route and instance.reloads and random.random() < 0.3:
                route.append(int(random.choice(instance.depots)))
            route.append(customer)
    vehicles = [0, int(random.random() < 0.9)] if instance.fleet else None
    return checked(instance, *routes, vehicles=vehicles)


def _any_instance(random):
    opens = random.integers(480, 700, 6).tolist()
    options = {
        "names": ["Depot", *"ABCDEF"],
        "setup_times": random.integers(0, 9, 6),
        "shipments": [(1, 2)],
        "breaks": [Break(20, (520, 600)), Break(30, (690, 800))],
        "reloads": 2,
        "loading_time": 12,
        "start_time": 490,
        "release_times": random.integers(0, 560, 6),
        "max_duration": 400,
        "serve_most": True,
        "detours": False,
        "fleet": [Vehicle("Ann", end=None), Vehicle("Bo", start=None, end=0)],
        "time_windows": [(480, 1200), *((time, time + 150) for time in opens)],
    }
    details = {key: value for key, value in options.items() if random.random() < 0.5}
    if "time_windows" in details and random.random() < 0.6:
        details |= {"more_windows": {3: [(900, 1000)]}, "margin": 10}
    points = np.array([52, 5]) + random.uniform(-0.2, 0.2, (7, 2))
    demands = [0, *random.integers(1, 6, 5)]
    return Instance.from_coordinates(
        points, demands, 14, geographic=True, speed=0.6, time_unit="min", service_times=7.5, **details
    )
