"""The split of tours that are too long to try every cut."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from spr import VRPRB, Instance, Vehicle
from spr.model.breaks import Break
from spr.model.evaluator import Evaluator
from spr.operators import CloseShortestRoute, NearestNeighbourSampling, ShortenLongestRoute
from tests.cases import random_tour, seeds

KINDS = ["capacity", "all used", "fleet", "break", "reloads"]


def rounds(kind, customers, room=1.1, vehicles=3, seed=1):
    """Stops of one unit each, for a few vehicles that have `room` times their share."""
    places = np.vstack([(500, 500), np.random.default_rng(seed).uniform(0, 1000, (customers, 2))])
    capacity = math.ceil(room * customers / vehicles)
    fleet = [Vehicle(f"van {k}", capacity=capacity, fixed_cost=k) for k in range(vehicles)]
    rules = {
        "capacity": {"capacity": capacity, "vehicles": vehicles},
        "all used": {"vehicles": vehicles, "use_all_vehicles": True},
        "fleet": {"fleet": fleet},
        "break": {"fleet": fleet, "breaks": [Break(30, (0, 5000))]},
        "reloads": {"capacity": math.ceil(capacity / 2), "vehicles": vehicles, "reloads": 1},
    }
    return Instance.from_coordinates(places, 1, detours=True, **rules[kind])


def ticks_of_split(instance):
    routing = VRPRB(instance, labels=2).routing
    routing.split(random_tour(1, instance.n_customers))
    return routing.split_labels.effort


@pytest.mark.parametrize("kind", KINDS)
def test_routes_four_times_as_long_take_about_four_times_the_work_to_split(kind):
    assert ticks_of_split(rounds(kind, 2400)) < 6 * ticks_of_split(rounds(kind, 600))


@settings(max_examples=15)
@given(seeds, st.sampled_from(KINDS), st.integers(40, 80), st.sampled_from(["range", "std"]))
def test_a_tour_that_only_just_fits_the_fleet_keeps_a_split(seed, kind, sixth, balance):
    problem = VRPRB(rounds(kind, 6 * sixth, room=1, seed=seed), balance=balance)
    splits = problem.routing.split(random_tour(seed, 6 * sixth))
    assert splits
    evaluator = Evaluator(problem.instance, balance=balance, detour_of=lambda *_: 0.0)
    for routes, *objectives in splits:
        plan = evaluator.evaluate(routes)
        assert plan.feasible and objectives == approx([plan.cost, plan.balance])


@settings(max_examples=10)
@given(seeds, st.integers(2, 8))
def test_with_no_limits_the_cheapest_split_makes_the_cheapest_cuts(seed, vehicles):
    instance, tour = rounds("all used", 500, vehicles=vehicles, seed=seed), random_tour(seed, 500)
    legs = instance.distance(tour[:-1], tour[1:])
    added = instance.distance(tour[:-1], 0) + instance.distance(0, tour[1:]) - legs
    one_route = instance.distance(0, tour[0]) + legs.sum() + instance.distance(tour[-1], 0)
    cheapest = one_route + np.sort(added)[: vehicles - 1].sum()
    assert VRPRB(instance).routing.split(tour)[0].cost == approx(cheapest)


@pytest.mark.parametrize("kind", ["capacity", "fleet", "break"])
def test_routes_that_begin_and_end_near_the_depot_come_back_from_their_row(kind):
    instance = rounds(kind, 600, room=1.3)
    offsets = instance.coordinates[1:] - instance.coordinates[0]
    routes = []
    for wedge in np.array_split(np.argsort(np.arctan2(*offsets.T)), 3):
        outwards = wedge[np.argsort(np.hypot(*offsets[wedge].T))] + 1
        routes.append([*outwards[::2], *outwards[1::2][::-1]])
    problem = VRPRB(instance)
    wanted = problem.routing.scored([routes])
    found = problem.routing.scored([problem.decode(problem.encode(routes))])
    assert (found.points <= wanted.points + 1e-6).all() and not found.violations.any()


def test_a_measure_of_all_workloads_does_not_cost_the_square_of_the_routes():
    def ticks(customers):
        routing = VRPRB(
            rounds("capacity", customers, vehicles=customers // 10), balance="std", labels=2
        ).routing
        routing.split(random_tour(1, customers))
        return routing.split_labels.effort

    assert ticks(2400) < 6 * ticks(600)


@pytest.mark.parametrize("operator", [CloseShortestRoute, ShortenLongestRoute])
def test_an_operator_does_bounded_work_on_long_routes(operator):
    problem = VRPRB(rounds("all used", 8000, vehicles=2))
    routing, generator = problem.routing, np.random.default_rng(1)
    tour = NearestNeighbourSampling().tours(routing, 1, generator)[0]
    batch = routing.scored([[tour[:4000], tour[4000:]]])
    before = routing.effort
    improved = operator().improve(problem, batch, generator)
    assert routing.effort - before < 4000**2 / 2
    assert not improved.violations.any()
