"""A large instance has no matrix: the kernel works each leg out from the coordinates."""

import numpy as np
import pytest
from pytest import approx

from spr import SPR, VRPRB, Instance
from spr.kernel import travel
from spr.problems import Routing
from tests.cases import random_routes
from tests.oracles import assert_sound, solved

GEOMETRIES = [{"rounding": name} for name in ("none", "nearest", "truncate1", "up", "down")]
GEOMETRIES.append({"geographic": True})


def scattered(customers, **details):
    # Halves bring legs of exactly 2.5, at which ways to round differ, and customers at one spot.
    points = np.random.default_rng(0).integers(0, 24, (customers + 1, 2)) / 2
    return Instance.from_coordinates(points, 1, 10, **details)


@pytest.fixture
def forbid_matrices(monkeypatch):
    limits = dict.fromkeys(travel.MOST_NODES_IN_A_MATRIX, 0)
    return lambda: monkeypatch.setattr(travel, "MOST_NODES_IN_A_MATRIX", limits)


@pytest.mark.parametrize("open_routes", [False, True])
@pytest.mark.parametrize("geometry", GEOMETRIES, ids=str)
def test_legs_worked_out_on_the_fly_equal_those_of_the_matrix(geometry, open_routes, forbid_matrices):
    instance = scattered(80, open_routes=open_routes, **geometry)
    with_matrix = Routing(instance)
    forbid_matrices()
    without = Routing(instance)
    assert len(with_matrix.data.distances) and not len(without.data.distances)
    plans = [random_routes(seed, 80, 30) for seed in range(50)]
    assert without.scored(plans).scores == approx(with_matrix.scored(plans).scores, rel=1e-10)


@pytest.mark.parametrize("customers", [2, 80])
@pytest.mark.parametrize("geometry", [GEOMETRIES[1], GEOMETRIES[-1]], ids=str)
def test_a_search_without_a_matrix_is_sound(geometry, customers, forbid_matrices):
    forbid_matrices()
    problem = VRPRB(scattered(customers, **geometry), detours=False)
    assert_sound(problem, *solved(problem, SPR(effort=0.01)))


def test_a_large_instance_needs_no_matrix_and_each_customer_knows_its_nearest():
    instance = scattered(2000)
    data = Routing(instance).data
    assert not len(data.distances)
    for customer in range(1, 2001, 97):
        others = np.setdiff1d(np.arange(1, 2001), customer)
        nearest = np.sort(instance.distance(customer, others))[: data.n_neighbours]
        assert customer not in data.neighbours[customer]
        assert instance.distance(customer, data.neighbours[customer]) == approx(nearest)
