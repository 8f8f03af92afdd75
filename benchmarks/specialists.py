"""HGS, FILO2, VROOM and vrp-cli on the base problem. Each gives routes, which spr's evaluator scores."""

import datetime
import json
import math
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.instances import ROUNDINGS, file_of
from benchmarks.memory import peak_mb
from benchmarks.peers import Found, Integers
from spr import Instance, SprError
from spr.model.errors import import_extra

FILO2_VARIABLE = "SPR_BENCH_FILO2"  # carries --filo2 to the process of a run
FILO2_TRIAL_ITERATIONS = 2000
POLL_SECONDS = 0.02


def hgs(instance: Instance, seconds: float, seed: int) -> Found:
    """Default parameters. It is given the coordinates too, which its SWAP* needs."""
    hygese = import_extra("hygese", "bench", "The method hgs")
    Integers(instance)  # refuses what is beyond the base problem
    nodes = np.arange(instance.n_customers + 1)
    data = {
        "distance_matrix": instance.distance(nodes[:, None], nodes),
        "demands": instance.demands,
        "vehicle_capacity": instance.capacity,
        "service_times": instance.service_times,
    }
    if instance.coordinates is not None:
        data["x_coordinates"], data["y_coordinates"] = (instance.coordinates - instance.coordinates.min()).T
    if instance.max_duration < math.inf:
        data["duration_limit"] = instance.max_duration
    solver = hygese.Solver(hygese.AlgorithmParameters(timeLimit=seconds, seed=seed), verbose=False)
    start = time.perf_counter()
    routes = solver.solve_cvrp(data).routes
    return _one_plan(start, routes)


def filo2(instance: Instance, seconds: float | None, seed: int) -> Found:
    """It stops on iterations: its default number, or as many as two untimed trials say will fill the seconds."""
    program = os.environ.get(FILO2_VARIABLE)
    if not program:
        raise SprError("The method filo2 needs a program that you have built.\nGive its path with --filo2.")
    file = file_of(instance.name)
    if file is None or ROUNDINGS.get(file.parent.name) != "nearest":
        raise SprError(f"{instance.name}: FILO2 is set up for the folders x and xxl.\nLeave it out.")
    command = [program, str(file), "--seed", str(seed)]
    if seconds is None:
        return _call_filo2(command)
    command.append("--coreopt-iterations")
    setup = _call_filo2([*command, "1"]).seconds
    trial = _call_filo2([*command, str(FILO2_TRIAL_ITERATIONS)]).seconds
    iterations = FILO2_TRIAL_ITERATIONS * (seconds - setup) / max(trial - setup, POLL_SECONDS)
    return _call_filo2([*command, str(max(round(iterations), 1))])


def _call_filo2(command: list[str]) -> Found:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        peak = 0.0
        with subprocess.Popen([*command, "--outpath", folder + os.sep], stdout=subprocess.DEVNULL) as process:
            try:
                while process.poll() is None:
                    peak = max(peak, peak_mb(process.pid))
                    time.sleep(POLL_SECONDS)
            finally:
                process.kill()
        solutions = list(Path(folder).glob("*.sol"))
        if process.returncode or not solutions:
            raise SprError(f"{command[0]} wrote no solution.\nCheck that --filo2 names FILO2's program.")
        lines = re.findall(r"^Route #\d+:(.*)", solutions[0].read_text(), re.MULTILINE)
    routes = [[int(stop) for stop in line.split()] for line in lines]
    return _one_plan(start, routes)._replace(peak_mb=peak)


def vroom_on_matrix(instance: Instance, seconds: float, _seed: int) -> Found:
    """At its highest exploration level, on one thread. It takes no seed, and may end before the time is over."""
    vroom = import_extra("vroom", "bench", "The method pyvroom-on-matrix")
    numbers = Integers(instance)
    problem = vroom.Input()
    problem.set_costs_matrix("car", numbers.distances.astype(np.uint32))
    problem.set_durations_matrix("car", numbers.times.astype(np.uint32))
    shift = {"time_window": vroom.TimeWindow(0, numbers.limit)} if numbers.limited else {}
    for number in range(numbers.ample_vehicles):
        problem.add_vehicle(vroom.Vehicle(number, start=0, end=0, capacity=[numbers.capacity], **shift))
    for stop in range(1, instance.n_customers + 1):
        service = int(numbers.service[stop])
        problem.add_job(vroom.Job(stop, stop, default_service=service, delivery=[int(numbers.demands[stop])]))
    start = time.perf_counter()
    solution = problem.solve(exploration_level=5, nb_threads=1, timeout=datetime.timedelta(seconds=seconds))
    tours = [route["steps"] for route in solution.to_dict()["routes"]]
    return _one_plan(start, [[step["id"] for step in steps if step["type"] == "job"] for steps in tours])


def vrp_cli_balanced(instance: Instance, seconds: float, _seed: int) -> Found:
    """Half the time on cost alone, and half on cost and `balance-duration` together. It takes no seed."""
    vrp_cli = import_extra("vrp_cli", "bench", "The method vrp-cli")
    numbers = Integers(instance)
    matrix = {
        "profile": "car",
        "travelTimes": numbers.times.ravel().tolist(),
        "distances": numbers.distances.ravel().tolist(),
    }
    matrices = [json.dumps(matrix)]
    config = {
        "termination": {"maxTime": math.ceil(seconds / 2), "maxGenerations": 10**9},  # whole seconds
        "environment": {"logging": {"enabled": False}},
    }
    start = time.perf_counter()
    plans = []
    for aims in (["minimize-cost"], ["minimize-cost", "balance-duration"]):
        problem = _pragmatic_problem(numbers, aims)
        solution = json.loads(vrp_cli.solve_pragmatic(json.dumps(problem), matrices, json.dumps(config)))
        plans += _one_plan(start, [_pragmatic_route(tour) for tour in solution["tours"]]).plans
    return Found(time.perf_counter() - start, plans)


def _pragmatic_problem(numbers: Integers, aims: list[str]) -> dict[str, Any]:
    jobs = []
    for stop in range(1, len(numbers.demands)):
        place = {"location": {"index": stop}, "duration": int(numbers.service[stop])}
        delivery = {"places": [place], "demand": [int(numbers.demands[stop])]}
        jobs.append({"id": str(stop), "deliveries": [delivery]})
    depot = {"location": {"index": 0}}
    start = depot | {"earliest": "2000-01-01T00:00:00Z"}
    end = depot | {"latest": "2100-01-01T00:00:00Z"}
    vehicles = {
        "typeId": "van",
        "vehicleIds": [f"van {number}" for number in range(numbers.ample_vehicles)],
        "profile": {"matrix": "car"},
        "costs": {"fixed": 0, "distance": 1, "time": 0},
        "shifts": [{"start": start, "end": end}],
        "capacity": [numbers.capacity],
        "limits": {"maxDuration": numbers.limit} if numbers.limited else None,
    }
    return {
        "plan": {"jobs": jobs},
        "fleet": {"vehicles": [vehicles], "profiles": [{"name": "car"}]},
        "objectives": [[{"type": "minimize-unassigned"}], [{"type": aim} for aim in aims]],
    }


def _pragmatic_route(tour: dict[str, Any]) -> list[int]:
    activities = [activity for stop in tour["stops"] for activity in stop["activities"]]
    return [int(activity["jobId"]) for activity in activities if activity["type"] == "delivery"]


def _one_plan(start: float, routes: list[list[int]]) -> Found:
    seconds = time.perf_counter() - start
    return Found(seconds, [(seconds, routes)])
