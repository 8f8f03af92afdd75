"""PyVRP, OR-Tools and VROOM. On the base problem, every plan that improves on their own objective counts for them."""

import datetime
import math
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from benchmarks.instances import FAMILIES, file_of, vroom_file
from spr import Instance, SprError
from spr.model.errors import import_extra

SCALE = 1000  # both take integers; this is PyVRP's round_func="exact", which scales the loads too
# Its reader keeps a vehicle from a stop by legs of 2**44, with which its search of PR03 never returns.
# This is still a hundred times any time window.
FORBIDDEN_LEG = 10**8
DURATION_LIMITS = 8
SPAN_WEIGHTS = (0, 1, 3, 10, 100)  # the last is that of OR-Tools' own example


class Found(NamedTuple):
    seconds: float  # that the whole search took
    plans: list[tuple[float, list[list[int]]]]  # each with the second at which it was found
    peak_mb: float | None = None  # of a program that ran in a process of its own


class Cheapest(NamedTuple):
    seconds: float
    cost: float | None  # by the peer's own count; None if it found no plan
    served: int | None = None
    priority: int | None = None


class Integers:
    """Rounded so that what a peer finds feasible is feasible."""

    def __init__(self, instance: Instance) -> None:
        if instance.time_windows is not None or instance.vehicles or instance.capacity == math.inf:
            raise SprError(
                f"{instance.name}: the peers are set up for a capacity and a duration limit only.\n"
                "Leave them out with --methods."
            )
        nodes = np.arange(instance.n_customers + 1)
        legs = instance.distance(nodes[:, None], nodes)
        times = instance.travel_time(nodes[:, None], nodes)
        given = (legs, times, instance.demands, instance.service_times)
        scale = 1 if all((each % 1 == 0).all() for each in given) else SCALE
        self.distances = np.round(scale * legs).astype(np.int64)
        self.times, self.demands, self.service = (
            np.ceil(scale * each).astype(np.int64) for each in given[1:]
        )
        self.capacity = int(scale * instance.capacity)
        self.round_trips = self.times[0] + self.service + self.times[:, 0]
        self.limit = int(min(scale * instance.max_duration, self.round_trips.sum()))
        self.limited = instance.max_duration < math.inf
        # Some peers need a fleet. Twice what the load or the service times call for leaves room for any good plan.
        fewest = max(self.demands.sum() / self.capacity, self.service.sum() / self.limit)
        self.ample_vehicles = 2 * math.ceil(fewest) + 2


def pyvrp_on_cost(instance: Instance, seconds: float, seed: int) -> Found:
    return pyvrp_sweep(instance, seconds, seed, runs=1)


def pyvrp_sweep(instance: Instance, seconds: float, seed: int, runs: int = DURATION_LIMITS) -> Found:
    """Default parameters. Each run starts from the last one's plan, under a tighter duration limit."""
    pyvrp, numbers = import_extra("pyvrp", "bench", "The method pyvrp"), Integers(instance)
    data = _pyvrp_data(pyvrp, instance, numbers, timed=numbers.limited or runs > 1)
    met: list[tuple[float, Any]] = []

    def note(_: Any, best: Any) -> None:
        met.append((time.perf_counter() - start, best))

    callbacks = type("Watcher", (pyvrp.IteratedLocalSearchCallbacks,), {"on_best": note})()
    params = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=callbacks))
    start, best = time.perf_counter(), None
    for run in range(1, runs + 1):
        if best is not None:
            durations = [route.duration() for route in best.routes()]
            tighter = min((max(durations) + np.mean(durations)) / 2, 0.99 * max(durations))
            limit = int(min(max(tighter, numbers.round_trips.max()), numbers.limit))
            data = data.replace(vehicle_types=[data.vehicle_type(0).replace(shift_duration=limit)])
            best = pyvrp.Solution(data, [[stop - 1 for stop in route] for route in _pyvrp_routes(best)])
        stop = _after(start + seconds * run / runs)
        best = pyvrp.solve(data, stop, seed, collect_stats=False, params=params, initial_solution=best).best
        note(None, best)
    return Found(time.perf_counter() - start, [(moment, _pyvrp_routes(plan)) for moment, plan in met])


def pyvrp_on_file(name: str, seconds: float | None, seed: int) -> Cheapest:
    """With its own reader and default parameters."""
    pyvrp = import_extra("pyvrp", "bench", "The method pyvrp-on-file")
    assert seconds is not None
    family = FAMILIES.get(name.partition("/")[0])
    if family is None:
        raise SprError(f"pyvrp-on-file is set up for the folders {', '.join(FAMILIES)}.\nLeave it out.")
    data = pyvrp.read(file_of(name), family.pyvrp_rounding)
    if name.startswith("sites/"):
        data = data.replace(
            distance_matrices=[np.minimum(matrix, FORBIDDEN_LEG) for matrix in data.distance_matrices()],
            duration_matrices=[np.minimum(matrix, FORBIDDEN_LEG) for matrix in data.duration_matrices()],
        )
    start = time.perf_counter()
    result = pyvrp.solve(data, _after(start + seconds), seed, collect_stats=False)
    seconds = time.perf_counter() - start
    return Cheapest(seconds, result.cost() * family.pyvrp_scale if result.is_feasible() else None)


def pyvroom(name: str, seconds: float | None, _seed: int) -> Cheapest:
    """At its highest exploration level, on one thread. It ends by itself, unless the seconds are over first."""
    vroom = import_extra("vroom", "bench", "The method pyvroom")
    with vroom_file(name) as path:
        problem = vroom.Input.from_json(path)
    timeout = None if seconds is None else datetime.timedelta(seconds=seconds)
    start = time.perf_counter()
    solution = problem.solve(exploration_level=5, nb_threads=1, timeout=timeout)
    seconds = time.perf_counter() - start
    record = solution.to_dict()
    kinds = [step["type"] for route in record["routes"] for step in route["steps"]]
    served = sum(map(kinds.count, ("job", "pickup", "delivery")))
    return Cheapest(seconds, record["summary"]["cost"], served, record["summary"]["priority"])


def _after(deadline: float) -> Callable[[float], bool]:
    """PyVRP's own MaxRuntime leaves out the making of its first plan."""
    return lambda _: time.perf_counter() >= deadline


def _pyvrp_data(pyvrp: Any, instance: Instance, numbers: Integers, timed: bool) -> Any:
    """Without `timed` there are no durations, which spares PyVRP the work of checking them."""
    customers = range(1, instance.n_customers + 1)
    places = np.zeros((len(customers) + 1, 2)) if instance.coordinates is None else instance.coordinates
    limit = {"shift_duration": numbers.limit} if numbers.limited else {}
    return pyvrp.ProblemData(
        [pyvrp.Location(*place) for place in places],
        [
            pyvrp.Client(c, delivery=[numbers.demands[c]], service_duration=numbers.service[c] * timed)
            for c in customers
        ],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(len(customers), [numbers.capacity], **limit)],
        [numbers.distances],
        [numbers.times * timed],
    )


def _pyvrp_routes(solution: Any) -> list[list[int]]:
    return [[stop.idx + 1 for stop in route if stop.is_client()] for route in solution.routes()]


def ortools_sweep(instance: Instance, seconds: float, seed: int) -> Found:
    """Guided local search from the cheapest arcs, once for each weight on the span. It takes no seed."""
    api = import_extra("ortools.constraint_solver.pywrapcp", "bench", "The method ortools-sweep")
    from ortools.constraint_solver import routing_enums_pb2 as choices

    numbers, parameters = Integers(instance), api.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = choices.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    parameters.local_search_metaheuristic = choices.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    models = [_OrTools(api, numbers, weight) for weight in SPAN_WEIGHTS]
    start = time.perf_counter()
    for run, each in enumerate(models, 1):
        left = start + seconds * run / len(models) - time.perf_counter()
        parameters.time_limit.FromMilliseconds(max(int(1000 * left), 1))
        each.model.SolveWithParameters(parameters)
    plans = [(moment - start, routes) for each in models for moment, routes in each.plans]
    return Found(time.perf_counter() - start, plans)


class _OrTools:
    def __init__(self, api: Any, numbers: Integers, span_weight: int) -> None:
        self.manager = api.RoutingIndexManager(len(numbers.demands), numbers.ample_vehicles, 0)
        self.model = model = api.RoutingModel(self.manager)
        # Matrices, not Python callbacks, so that the search stays in C++.
        model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(numbers.distances.tolist()))
        loads = model.RegisterUnaryTransitVector(numbers.demands.tolist())
        model.AddDimension(loads, 0, numbers.capacity, True, "load")
        times = model.RegisterTransitMatrix((numbers.times + numbers.service[:, None]).tolist())
        model.AddDimension(times, 0, numbers.limit, True, "duration")
        model.GetDimensionOrDie("duration").SetGlobalSpanCostCoefficient(span_weight)
        self.best, self.plans = math.inf, list[tuple[float, list[list[int]]]]()
        model.AddAtSolutionCallback(self._note)

    def _note(self) -> None:
        if (cost := self.model.CostVar().Min()) < self.best:
            self.best = cost
            self.plans.append((time.perf_counter(), [*map(self._route, range(self.model.vehicles()))]))

    def _route(self, vehicle: int) -> list[int]:
        route, index = [], self.model.Start(vehicle)
        while not self.model.IsEnd(index := self.model.NextVar(index).Value()):
            route.append(self.manager.IndexToNode(index))
        return route
