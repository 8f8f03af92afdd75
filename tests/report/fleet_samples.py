"""Fronts of real fleets, made without the solver."""

import math

import numpy as np

from spr import Front, Instance, SprError
from spr.model.evaluator import Evaluator
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule
from spr.model.vehicle import Vehicle
from tests.report.samples import HOSTILE


def yard(**details):
    """Figures that can be worked out on paper. Ann goes from the yard to her home, and Bo has no start."""
    fleet = [
        Vehicle("Ann", end=(0, 40), capacity={"kg": 100, "pallets": 4}, shift=(480, 720), share=0.5),
        Vehicle("Bo", start=None, end=0, capacity={"kg": 50, "pallets": 2}, fixed_cost=100, carried=30),
        Vehicle("Cy", capacity={"kg": 50, "pallets": 2}, carried=90),
    ]
    defaults = {
        "fleet": fleet,
        "names": ["Yard", "Mill", "Inn", "Farm", "Lab"],
        "pickups": {"kg": [0, 25, 0, 0]},
        "skills": {4: ["cold"]},
        "serve_most": True,
        "service_times": 5,
        "time_unit": "min",
    }
    points = [(0, 0), (30, 0), (30, 40), (-20, 0), (0, -10)]
    demands = {"kg": [60, 10, 20, 5], "pallets": [2, 1, 1, 0]}
    return Instance.from_coordinates(points, demands, **defaults | details)


def yard_front(**details):
    instance = yard(**details)
    return Front([Evaluator(instance).evaluate([[1, 2], [3], []])], instance)


def crew(names=("Ann", "Bo", "Chidi Okonkwo-Baptiste", "Dee", "Eve"), customers=30):
    """Five unlike drivers in a town. Nobody has the skill for stop 3, and stop 7 fits no van."""
    random = np.random.default_rng(3)
    points = np.vstack([[60, 10], np.array([60, 10]) + random.uniform(-0.2, 0.2, (customers, 2))]).round(5)
    big, small = {"kg": 800, "pallets": 20}, {"kg": 400, "pallets": 12}
    fleet = [
        Vehicle(names[0], capacity=big, shift=(480, 1020), fixed_cost=40, cost_per_distance=0.6),
        Vehicle(names[1], capacity=small, start=(60.12, 9.85), shift=(480, 780), share=0.5),
        Vehicle(names[2], capacity=big, end=(59.85, 10.15), shift=(420, 1020), carried=75),
        Vehicle(names[3], capacity=small, end=None, shift=(540, 1020)),
        Vehicle(names[4], capacity=small, carried=150, fixed_cost=90),
    ]
    kg = random.integers(5, 60, customers)
    kg[6] = 900
    return Instance.from_coordinates(
        points,
        {"kg": kg, "pallets": random.integers(0, 3, customers)},
        geographic=True,
        fleet=fleet,
        pickups={"kg": random.integers(0, 30, customers) * (random.random(customers) < 0.3)},
        skills={3: [HOSTILE[0]]},
        serve_most=True,
        name="Tuesday",
        names=["Depot", *(f"Shop {k}" for k in range(1, customers + 1))],
        speed=40 / 60,
        time_unit="min",
        service_times=5,
    )


def dealt_front(instance, tries=6, seed=0, **objective):
    """The best of some plans that give each stop, in a sweep, to the first vehicle in turn that can take it."""
    random = np.random.default_rng(seed)
    evaluator = Evaluator(instance, **objective)
    plans = [evaluator.evaluate(_dealt(instance, random)) for _ in range(tries)]
    return Front([plan for plan in plans if plan.feasible], instance, objective, plans[0])


def _dealt(instance, random):
    customers = instance.n_customers
    tour = 1 + random.permutation(customers)
    if instance.coordinates is not None:
        offsets = instance.coordinates[1 : customers + 1] - instance.coordinates[0]
        tour = np.roll(1 + np.argsort(np.arctan2(*offsets.T)), random.integers(customers))
    size = instance.n_vehicles or 3
    order = random.permutation(size).tolist()
    in_use = max(size - random.integers(2), 1)
    routes = [[] for _ in range(size)]
    for place, customer in enumerate(tour.tolist()):
        if instance.prizes is not None and instance.prizes[customer] < math.inf and random.random() < 0.5:
            continue
        first = place * in_use // customers
        for vehicle in order[first:] + order[:first]:
            if not schedule_faults(instance, schedule(instance, [*routes[vehicle], customer], vehicle)):
                routes[vehicle].append(customer)
                break
    return routes


def random_front(seed):
    """Each option of a fleet and of its stops is on or off by chance."""
    random = np.random.default_rng(seed)
    while True:
        try:
            workload = str(random.choice(["duration", "distance", "stops", "load"]))
            balance = str(random.choice(["range", "max", "std"]))
            return dealt_front(_draw_instance(random), 4, seed, workload=workload, balance=balance)
        except SprError:
            continue


def _draw_instance(random):
    def sometimes(chance=0.4):
        return random.random() < chance

    customers = int(random.integers(1, 8))
    has_fleet = sometimes(0.8)
    further = int(random.integers(3)) if has_fleet else 0
    nodes = 1 + customers + further
    quantities = ["kg", "=m3"][: random.integers(3 if has_fleet else 2)]

    def amounts():
        columns = random.integers(0, 50, (2, customers)) / 10
        return dict(zip(quantities, columns, strict=False)) or columns[0]

    details = {"further_depots": further, "serve_most": sometimes(), "open_routes": sometimes(0.2)}
    if sometimes():
        details["pickups"] = amounts()
    if sometimes():
        details["prizes"] = [20.5 if sometimes(0.8) else None for _ in range(customers)]
    if sometimes():
        details["priorities"] = random.integers(0, 3, customers)
    if sometimes():
        details |= {"time_windows": [(0, math.inf)] + [(60, 2000)] * (nodes - 1), "time_unit": "min"}
    if sometimes(0.7):
        details["names"] = ["Depot", *HOSTILE][:nodes]
    if has_fleet:
        depots = [0, *range(customers + 1, nodes), None]
        own_matrix = random.uniform(5, 50, (nodes, nodes))
        names = random.permutation([*HOSTILE, "Nan", "007", "2", "1"])[: random.integers(1, 5)].tolist()
        details["fleet"] = [_draw_vehicle(random, name, depots, quantities, own_matrix) for name in names]
        details["count_idle"] = sometimes(0.7)
        details["skills"] = {1: ["cold"]} if sometimes() else None
        details["allowed_vehicles"] = {customers: names[-1:]} if sometimes() else None
    else:
        details |= {"vehicles": 3, "count_idle": sometimes()}
    if sometimes(0.6):
        return Instance.from_coordinates(random.integers(0, 100, (nodes, 2)), amounts(), **details)
    return Instance.from_matrix(random.uniform(5, 50, (nodes, nodes)), amounts(), **details)


def _draw_vehicle(random, name, depots, quantities, own_matrix):
    options = {
        "start": depots[random.integers(len(depots))],
        "end": depots[random.integers(len(depots))],
        "shift": (30, math.inf),
        "max_duration": 900,
        "max_distance": math.inf,
        "max_stops": 3,
        "skills": ["cold"],
        "distances": own_matrix,
        **({"speed": 2} if random.random() < 0.5 else {"durations": own_matrix}),
        "fixed_cost": 25,
        "cost_per_distance": 1.5,
        "cost_per_time": 0.25,
        "share": 0.5,
        "carried": 12.5,
    }
    chosen = {key: value for key, value in options.items() if random.random() < 0.35}
    return Vehicle(name, capacity=dict(zip(quantities, (12, math.inf), strict=False)) or 12, **chosen)
