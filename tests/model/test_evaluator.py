import math
import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from spr import Instance, SprError
from spr.model.evaluator import Evaluator
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule
from tests.cases import random_instance, random_tour, seeds
from tests.oracles import CLOSE, neighbours

LINE = Instance.from_coordinates(
    [(0, 0), (1, 0), (2, 0), (5, 0), (9, 0)], [1, 2, 4, 8], service_times=[10, 20, 1, 2]
)
WORKLOADS = {"duration": (34, 11, 20), "distance": (4, 10, 18), "stops": (2, 1, 1), "load": (3, 4, 8)}
MEASURES = {
    "range": lambda values: max(values) - min(values),
    "max": max,
    "std": statistics.pstdev,
    "mad": lambda values: statistics.mean(abs(value - statistics.mean(values)) for value in values),
}


@pytest.mark.parametrize("workload", WORKLOADS)
@pytest.mark.parametrize("measure", MEASURES)
def test_balance_is_the_measure_of_the_workloads_of_the_routes_in_use(workload, measure):
    plan = Evaluator(LINE, workload, measure).evaluate([[1, 2], [], [3], [4]])
    assert plan.feasible and plan.cost == 32 and plan.workloads == WORKLOADS[workload]
    assert plan.balance == approx(MEASURES[measure](WORKLOADS[workload]))


def test_an_open_route_ends_at_its_last_customer():
    plan = Evaluator(LINE.replace(open_routes=True)).evaluate([[1, 2], [4, 3]])
    assert (plan.cost, plan.workloads) == (15, (32, 16))


def test_travel_times_make_the_duration_and_distances_the_cost():
    instance = Instance.from_matrix([[0, 1], [2, 0]], durations=[[0, 30], [50, 0]], service_times=5)
    plan = Evaluator(instance).evaluate([[1]])
    assert (plan.cost, plan.workloads) == (3, (85,))


@pytest.mark.parametrize(
    ("changes", "routes", "fault"),
    [
        ({}, [[1, 2], [3]], "customer 4 is not served"),
        ({}, [[1, 2], [3, 4], [1]], "customer 1 is served 2 times"),
        ({"capacity": 11}, [[1, 2], [3, 4]], "route 2: its load 12 is above the capacity 11"),
        ({"max_duration": 33}, [[1, 2], [3, 4]], "route 1: it takes 34"),
        ({"vehicles": 1}, [[1, 2], [3, 4]], "the fleet has only 1"),
        ({"vehicles": 3, "use_all_vehicles": True}, [[1, 2], [3, 4], []], "all 3 vehicles must be used"),
        (
            {"time_windows": [(0, 99), (0, 99), (0, 11), (0, 99), (0, 99)]},
            [[1, 2], [3, 4]],
            "customer 2 at 12",
        ),
        ({"time_windows": [(0, 33)] + [(0, 99)] * 4}, [[1, 2], [3, 4]], "the depot at 34"),
        ({"detours": False}, [[3, 1, 4, 2]], "a detour of 8"),
    ],
)
def test_a_broken_rule_is_the_one_fault_of_its_plan(changes, routes, fault):
    (found,) = Evaluator(LINE.replace(**changes)).evaluate(routes).faults
    assert fault in found


def test_a_blocked_leg_is_a_fault():
    evaluator = Evaluator(Instance.from_matrix([[0, 1, 1], [1, 0, math.inf], [1, 1, 0]]))
    assert evaluator.evaluate([[2, 1]]).feasible and not evaluator.evaluate([[1, 2]]).feasible


def test_rounding_error_is_no_overload():
    instance = Instance.from_coordinates([(0, 0), (1, 0), (2, 0)], [0.1, 0.2], 0.3)
    assert Evaluator(instance).evaluate([[1, 2]]).feasible


def test_a_customer_of_another_instance_is_refused():
    with pytest.raises(SprError, match="customer 5, but the instance has customers 1 to 4"):
        Evaluator(LINE).evaluate([[1, 2, 3, 4, 5]])


@given(seeds, st.integers(1, 5))
def test_the_duration_is_the_least_over_every_departure_that_keeps_the_windows(seed, stops):
    generator = np.random.default_rng(seed)
    times, service = generator.integers(1, 9, (stops + 1, stops + 1)), generator.integers(0, 4, stops)
    opens = np.sort(generator.integers(0, 60, stops + 1))
    windows = np.column_stack([opens, opens + generator.integers(0, 30, stops + 1)])
    windows[0, 1] = 70
    instance = Instance.from_matrix(times, service_times=service).replace(time_windows=windows)

    def duration(departure):
        clock = departure
        for stop in range(1, stops + 1):
            clock = max(clock + times[stop - 1, stop], windows[stop, 0])
            clock = clock + service[stop - 1] if clock <= windows[stop, 1] else math.inf
        clock += times[stops, 0]
        return clock - departure if clock <= 70 else math.inf

    driven = schedule(instance, range(1, stops + 1))
    found = math.inf if schedule_faults(instance, driven) else driven.duration
    assert found == min(map(duration, range(windows[0, 0], 71)))


@given(seeds, st.integers(2, 7))
def test_the_detour_is_what_a_naive_descent_can_save(seed, stops):
    instance = random_instance(seed, stops).replace(capacity=None, max_duration=None, detours=True)

    def length(route):
        driven = schedule(instance, route)
        return math.inf if schedule_faults(instance, driven) else driven.distance

    def savings(route, seen):
        """Of every steepest descent: equally good moves may lead to different ends."""
        lengths = {other: length(other) for other in neighbours(route)}
        least = min(lengths.values())
        if least > lengths[route] - CLOSE:
            yield start - lengths[route]
            return
        for other in lengths.keys() - seen:
            if lengths[other] < least + CLOSE:
                seen.add(other)
                yield from savings(other, seen)

    route = min((tuple(random_tour(seed + k, stops).tolist()) for k in range(3)), key=length)
    start, plan = length(route), Evaluator(instance).evaluate([route])
    possible = savings(route, set()) if start < math.inf else [0]
    assert any(plan.detour == approx(saving, abs=CLOSE) for saving in possible)
