"""Instances and problems for the solver's tests. Each follows from its seed, so it is easy to repeat."""

import numba
import numpy as np
from hypothesis import strategies as st

from spr import VRPRB, Instance, SprError
from spr.annealing.chains import unstarted
from spr.annealing.tasks import MoveMix, Task
from spr.moves.move_set import MoveSet

seeds = st.integers(0, 2**31)


# Plain loops: each problem compiles these anew, and NumPy's functions take far longer to compile.
@numba.njit
def gap_to_mean(workloads):
    greatest = total = 0.0
    for workload in workloads:
        greatest, total = max(greatest, workload), total + workload
    return greatest - total / len(workloads)


@numba.njit
def one_and_two_apart_and_never_three_then_four(route):
    rivals = previous = 0
    for customer in route:
        rivals += customer <= 2
        if rivals == 2 or (previous == 3 and customer == 4):
            return False
        previous = customer
    return True


# A user's objectives, from tables of random numbers. None rises with each stop, and some go below 0.
_TABLES = np.random.default_rng(7).uniform(0, 1, (4, 101, 101))


@numba.njit
def _sum_over_legs(table, route):
    total, previous = 0.0, 0
    for customer in route:
        total += _TABLES[table, previous, customer]
        previous = customer
    return total + _TABLES[table, previous, 0]


@numba.njit
def tolls_and_rebates(route):
    return 100 * _sum_over_legs(0, route) - 60 * len(route)


@numba.njit
def cost_by_position(route, vehicle):
    total = 0.0
    for position, customer in enumerate(route):
        total += _TABLES[1, position, customer] * (position + 1)
    return total / 1000


@numba.njit
def wavy_work(route):
    return 40 * np.sin(3 * _sum_over_legs(2, route))


@numba.njit
def work_with_a_forbidden_ending(route):
    return np.inf if route[-1] == 2 and len(route) > 1 else 5 + _sum_over_legs(1, route)


@numba.njit
def mean_leg_above_a_limit(route):
    return _sum_over_legs(3, route) / (len(route) + 1) - 0.65


@numba.njit
def nearest_few(plan, customer, random):
    """A user's move."""
    return plan.neighbours(customer)[: random.integers(1, 9)]


def town(customers, seed=0, capacity=30, **details):
    """The base problem, with about six customers to a route."""
    generator = np.random.default_rng(seed)
    points, demands = generator.uniform(0, 100, (customers + 1, 2)), generator.integers(1, 10, customers)
    return Instance.from_coordinates(points, demands, capacity, **details)


def random_instance(seed, customers):
    """Each option is on or off by chance. Nothing is seen to be infeasible, but a few instances are."""
    generator = np.random.default_rng([seed, customers])
    while True:
        try:
            return _draw_instance(generator, customers)
        except SprError:
            continue


def random_problem(seed, customers, **fixed):
    generator = np.random.default_rng([seed, customers, 1])
    options = {
        "workload": str(generator.choice(["duration", "distance", "stops", "load"])),
        "balance": gap_to_mean
        if generator.random() < 0.1
        else str(generator.choice(["range", "max", "std", "mad"])),
        "rule": one_and_two_apart_and_never_three_then_four if generator.random() < 0.15 else None,
        "max_extra_cost": float(generator.choice([0, 0.05, 0.3])) if generator.random() < 0.2 else None,
    }
    return VRPRB(random_instance(seed, customers), **options | fixed)


def random_problem_of_a_user(seed, customers, **fixed):
    """At least one of cost, workload and excess is a user's function."""
    generator = np.random.default_rng([seed, customers, 2])
    choices = {
        "cost": [tolls_and_rebates, cost_by_position],
        "workload": [wavy_work, work_with_a_forbidden_ending],
        "excess": [mean_leg_above_a_limit],
    }
    certain = list(choices)[seed % 3]
    own = {
        role: functions[generator.integers(len(functions))]
        for role, functions in choices.items()
        if role == certain or generator.random() < 0.5
    }
    if generator.random() < 0.3:
        own["balance"] = "sum"
    return random_problem(seed, customers, **own | fixed)


def any_problem(seed, customers, **fixed):
    make = random_problem_of_a_user if seed % 4 == 1 else random_problem
    return make(seed, customers, **fixed)


def random_tour(seed, customers):
    return np.random.default_rng(seed).permutation(customers) + 1


def random_routes(seed, customers, most_routes):
    """Any plan at all: it need not be feasible."""
    generator = np.random.default_rng(seed)
    cuts = generator.permutation(np.arange(1, customers))[: generator.integers(min(most_routes, customers))]
    return [route.tolist() for route in np.split(random_tour(seed, customers), np.sort(cuts))]


def task_for(routing, chains, plans, seed=1, **more):
    """An annealing task with spr's own moves, which knows of no other plans."""
    mix = MoveMix.usual(MoveSet())
    return Task(unstarted(routing, chains), plans, plans, np.zeros((0, 2)), mix, seed, **more)


def _draw_instance(generator, customers):
    def sometimes(chance):
        return generator.random() < chance

    nodes = customers + 1
    # A coarse grid brings ties, and customers at one spot.
    points = (
        generator.integers(0, 4, (nodes, 2)) * 30 if sometimes(0.15) else generator.random((nodes, 2)) * 100
    )
    demands = generator.integers(0, 10, customers)
    capacity = None if sometimes(0.2) else int(generator.integers(10, 20 + customers))
    details = {
        "service_times": generator.integers(0, 15, customers) * sometimes(0.5),
        "max_duration": generator.uniform(200, 450) if sometimes(0.3) else None,
        "open_routes": sometimes(0.25),
        "detours": sometimes(0.6),
        "speed": 1.5 if sometimes(0.2) else 1.0,
    }
    if sometimes(0.45):
        needed = max(demands.sum() / (capacity or np.inf), customers / 7)
        details["vehicles"] = int(np.ceil(needed) + generator.integers(0, 3))
        details["use_all_vehicles"] = sometimes(0.5)
    if sometimes(0.35):
        opens = generator.uniform(0, 300, nodes)
        windows = np.column_stack([opens, opens + generator.uniform(30, 300, nodes)])
        windows[generator.random(nodes) < 0.2] = 0, np.inf
        windows[0] = generator.choice([0, 20]), generator.choice([600, np.inf])
        details["time_windows"] = windows
    straight = np.linalg.norm(points[:, None] - points, axis=2)
    if sometimes(0.25):
        details["durations"] = straight * generator.uniform(0.5, 1.5, straight.shape)
    if sometimes(0.55):
        rounding = str(generator.choice(["none", "none", "nearest", "truncate1"]))
        return Instance.from_coordinates(points, demands, capacity, rounding=rounding, **details)
    matrix = straight * generator.uniform(0.6, 1.6, straight.shape) if sometimes(0.7) else straight
    if sometimes(0.5):
        matrix[generator.random(matrix.shape) < 0.12] = np.inf
    return Instance.from_matrix(matrix, demands, capacity, **details)
