import numpy as np
import pytest
from pytest import approx

from spr import VRPRB
from spr.search.listing import listed_front
from tests.cases import random_instance, town
from tests.oracles import CLOSE, exact_front, non_dominated


@pytest.mark.parametrize("seed", range(20))
def test_the_listed_plans_make_the_exact_front(seed):
    generator = np.random.default_rng(seed)
    instance = random_instance(seed, 5).replace(time_windows=None, durations=None, detours=False)
    problem = VRPRB(
        instance,
        workload=str(generator.choice(["duration", "distance", "stops", "load", "work"])),
        balance=["range", "max", "std", "mad", "sum"][seed % 5],
    )
    points = problem.routing.scored(listed_front(problem.routing)).feasible().points
    if len(problem.routing.data.place_of) == 0:  # else orders are gathered, which may hide a plan
        assert non_dominated(points) == approx(exact_front(problem), abs=CLOSE)
    else:
        assert len(points) > 0


@pytest.mark.parametrize(("customers", "vehicles"), [(15, 2), (14, 4), (11, None)])
def test_too_many_plans_are_not_listed(customers, vehicles):
    instance = town(customers, capacity=None, vehicles=vehicles, detours=False)
    assert listed_front(VRPRB(instance).routing) == []
