"""Small problems in VROOM's format, and pyvroom as their judge."""

import copy
import json
import math
import warnings
from itertools import pairwise

import numpy as np
import pytest

from spr import Front, read_instance
from spr.io.exports import write_plan
from spr.model.evaluator import Evaluator
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule

# Places on a line, 10 minutes and 5 km apart.
STEPS = np.abs(np.arange(4)[:, None] - np.arange(4))
SMALL = {
    "vehicles": [
        {"id": 7, "start_index": 0, "end_index": 0, "capacity": [10]},
        {"id": 8, "start_index": 3, "capacity": [10]},
    ],
    "jobs": [
        {"id": 41, "location_index": 1, "delivery": [4], "service": 300},
        {"id": 42, "location_index": 2, "delivery": [5]},
    ],
    "shipments": [
        {"amount": [1], "pickup": {"id": 41, "location_index": 2}, "delivery": {"id": 5, "location_index": 3}}
    ],
    "matrices": {"car": {"durations": (600 * STEPS).tolist()}},
}
GONE = object()


def small(changes=None, problem=SMALL):
    """`changes` has new values by paths such as "jobs.0.id"."""
    problem = copy.deepcopy(problem)
    for path, value in (changes or {}).items():
        *outer, last = (int(key) if key.isdigit() else key for key in path.split("."))
        holder = problem
        for key in outer:
            holder = holder[key]
        if value is GONE:
            del holder[last]
        else:
            holder[last] = value
    return problem


def saved(document, path):
    path.write_text(json.dumps(document))
    return path


def read(problem, folder, **options):
    with warnings.catch_warnings(action="ignore"):
        return read_instance(saved(problem, folder / "problem.json"), **options)


def written(instance, plan, folder):
    """The solution as `spr pick` writes it: from the saved front alone."""
    Front([plan], instance).save(folder / "front.json")
    write_plan(Front.load(folder / "front.json"), folder / "solution.json")
    return json.loads((folder / "solution.json").read_text())


def dealt(instance, seed):
    """A feasible plan, made without the search: each order goes to the first gap that takes it."""
    random = np.random.default_rng(seed)
    routes = [[] for _ in instance.drivers]
    for customer in random.permutation(instance.n_customers) + 1:
        order = instance.shipment_of.get(customer, (customer,))
        if customer != order[0]:
            continue
        gaps = [(vehicle, gap) for vehicle, route in enumerate(routes) for gap in range(len(route) + 1)]
        for vehicle, gap in random.permutation(gaps).tolist():
            before, after = routes[vehicle][:gap], routes[vehicle][gap:]
            longer = [*before, order[0], *after[:1], *order[1:], *after[1:]]
            if not schedule_faults(instance, schedule(instance, longer, vehicle)):
                routes[vehicle] = longer
                break
    return Evaluator(instance, detour_of=lambda route: 0.0).evaluate(routes)


def _pyvroom(problem, folder):
    instance = pytest.importorskip("vroom").Input.from_json(saved(problem, folder / "for-pyvroom.json"))
    instance._distances = any("distances" in each for each in problem.get("matrices", {}).values())
    return instance


def solved_by_pyvroom(problem, folder):
    return _pyvroom(problem, folder).solve(exploration_level=1, nb_threads=1).to_dict()


def with_steps(problem, solution):
    steps = {
        route["vehicle"]: [
            {key: step[key] for key in ("type", "id") if key in step} for step in route["steps"]
        ]
        for route in solution["routes"]
    }
    return problem | {
        "vehicles": [each | {"steps": steps.get(each["id"], [])} for each in problem["vehicles"]]
    }


def judged_by_pyvroom(problem, solution, folder):
    """Its plan mode times the routes anew, and lists the rules that they break."""
    return _pyvroom(with_steps(problem, solution), folder).check().to_dict()


def assert_times_keep_to(problem, solution):
    """pyvroom times a route anew, so the solution's own times are held against the problem here."""
    given = {("job", job["id"]): job for job in problem["jobs"]}
    for shipment in problem.get("shipments", ()):
        given |= {(kind, shipment[kind]["id"]): shipment[kind] for kind in ("pickup", "delivery")}
    for route in solution["routes"]:
        (vehicle,) = (each for each in problem["vehicles"] if each["id"] == route["vehicle"])
        given |= {("break", each["id"]): each for each in vehicle.get("breaks", ())}
        steps = route["steps"]
        opens, closes = vehicle.get("time_window", (0, math.inf))
        assert opens <= steps[0]["arrival"] and steps[-1]["arrival"] <= closes
        assert [step["type"] for step in steps].count("break") == len(vehicle.get("breaks", ()))
        for step in steps[1:-1]:
            windows = given[step["type"], step["id"]].get("time_windows", [(0, math.inf)])
            assert any(opens <= step["arrival"] + step["waiting_time"] <= closes for opens, closes in windows)
        seconds = problem["matrices"][vehicle.get("profile", "car")]["durations"]
        factor = round(1 / vehicle.get("speed_factor", 1), 2)
        for before, after in pairwise(step for step in steps if step["type"] != "break"):
            is_driven = ("start_index" in vehicle or before["type"] != "start") and (
                "end_index" in vehicle or after["type"] != "end"
            )
            leg = factor * seconds[before["location_index"]][after["location_index"]] if is_driven else 0
            assert abs(after["duration"] - before["duration"] - leg) <= (0 if factor % 1 == 0 else 2)
