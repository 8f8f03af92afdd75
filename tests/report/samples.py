"""Small instances and fronts, made without the solver."""

import dataclasses
import sys

import numpy as np
from hypothesis import strategies as st

from spr import Front, Instance, Plan
from spr.cli import main
from spr.model.evaluator import Evaluator

HOSTILE = [
    "</script><b>",
    "=1+1",
    "{{7*7}}",
    "<img src=x onerror=alert(1)>",
    "[red]&amp;%{x}",
    "@SUM(1);-2+3",
]
HOSTILE += ['Café "Zoë", 007', "<r><t>x</t></r>", "<!--<script>"]


def town(customers=24, **details):
    """Named stops at 60 degrees north, where a degree east is half as long as a degree north."""
    random = np.random.default_rng(3)
    points = np.vstack([[60, 10], np.array([60, 10]) + random.uniform(-0.2, 0.2, (customers, 2))]).round(5)
    names = ["Depot", *HOSTILE, *(f"Shop {k}" for k in range(len(HOSTILE) + 1, customers + 1))]
    notes = {"Note": ["", *(f"=note {k}" for k in range(customers))], "Route": ["old"] * (customers + 1)}
    defaults = {"name": "<i>Town</i> {{7*7}}", "names": names[: customers + 1], "columns": notes}
    defaults |= {"speed": 40 / 60, "time_unit": "min", "service_times": 5}
    demands = random.integers(1, 30, customers) / 10
    return Instance.from_coordinates(points, demands, 15, geographic=True, **defaults | details)


def grid(customers=12, **details):
    points = np.random.default_rng(4).integers(0, 100, (customers + 1, 2))
    return Instance.from_coordinates(points, 1, 6, **details)


def roads(customers=12, **details):
    """Asymmetric distances and times, and no coordinates."""
    distances, durations = np.random.default_rng(5).uniform(5, 50, (2, customers + 1, customers + 1))
    return Instance.from_matrix(distances, 1, 6, durations=durations, **details)


def windows(customers=24):
    return [(480, np.inf), *((480 + 15 * (k % 7), np.inf if k % 2 else 1400) for k in range(customers))]


def front_of(instance, routes=4, tries=60, start=None, **objective):
    """The best of some plans that cut a sweep round the depot at random, with and without detours."""
    random, evaluator = np.random.default_rng(1), Evaluator(instance, **objective)
    tour, plans = np.arange(1, instance.n_customers + 1), []
    if instance.coordinates is not None:
        tour = 1 + np.argsort(np.arctan2(*(instance.coordinates[1:] - instance.coordinates[0]).T))
    for _ in range(tries):
        cuts = np.linspace(0, len(tour), routes + 1)[1:-1].astype(int) + random.integers(-1, 2, routes - 1)
        parts = np.split(np.roll(tour, random.integers(len(tour))), cuts.clip(0))
        plans.append(evaluator.evaluate(_nearest_first(instance, part.tolist()) for part in parts))
    today = evaluator.evaluate(start) if start else None
    return Front([plan for plan in plans if plan.feasible], instance, {"seed": 1, **objective}, today)


def own_front(costs, workloads, balance="sum", **details):
    """A front under a user's functions: each customer adds its entry, weighted by its place in the route."""

    def profit(route):
        return sum(costs[c] * (1 + k / 10) for k, c in enumerate(route))

    def lateness(route):
        return sum(workloads[c] * (len(route) - k) for k, c in enumerate(route))

    instance = town(len(costs) - 1, **details)
    evaluator = Evaluator(instance, lateness, balance, cost=profit)
    tours = np.random.default_rng(2).permuted(np.tile(np.arange(1, len(costs)), (30, 1)), axis=1)
    plans = [evaluator.evaluate(np.array_split(tour, 3)) for tour in tours]
    settings = {"cost": "custom:profit", "workload": "custom:lateness", "balance": balance}
    return Front(plans, instance, settings, plans[0])


def _nearest_first(instance, stops):
    route = [0]
    while stops:
        route.append(stops.pop(int(np.argmin(instance.distance(route[-1], stops)))))
    return route[1:]


def in_turn(instance, routes=4):
    """A poor plan, which deals the customers out like cards."""
    return [list(range(first, instance.n_customers + 1, routes)) for first in range(1, routes + 1)]


def figures_only(*figures, start=None, **details):
    """A front of (cost, balance) or (cost, balance, detour), for what never looks at routes."""
    plans = [Plan(((1,),), cost, balance, (balance,), *detour) for cost, balance, *detour in figures]
    return Front(plans, grid(1, **details), start=start and dataclasses.replace(plans[0], **start))


@st.composite
def fronts(draw, names=None):
    """Fronts over every kind of instance, objective and rule."""
    customers = draw(st.integers(1, 9))
    details = {"open_routes": draw(st.booleans()), "service_times": draw(st.sampled_from([0, 2.5]))}
    if draw(st.booleans()):
        details["time_windows"] = windows(customers)
    if names is not None:
        details["names"] = draw(st.lists(names, min_size=customers + 1, max_size=customers + 1))
    instance = draw(st.sampled_from([town, grid, roads]))(customers, **details).replace(capacity=None)
    workload = draw(st.sampled_from(["duration", "distance", "stops", "load"]))
    balance = draw(st.sampled_from(["range", "max", "std", "mad"]))
    start = draw(st.sampled_from([None, in_turn(instance, 2), [[1, 1]]]))
    return front_of(instance, min(customers, 3), 4, start, workload=workload, balance=balance)


def run_spr(capsys, *arguments):
    """The exit status, standard output and standard error of the command line."""
    before, sys.argv = sys.argv, ["spr", *map(str, arguments)]
    try:
        main()
    except SystemExit as stop:
        return stop.code, *capsys.readouterr()
    finally:
        sys.argv = before
    raise AssertionError("the command line always exits")
