from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spr import SPR, VRPRB, Instance
from spr.annealing.aiming import front_chains
from spr.annealing.tactics import FOR_MANY_ROUTES, USUAL, tactics_for


@given(st.integers(1, 30_000))
def test_each_setting_lies_between_its_two_values(routes):
    for setting, *ends in zip(tactics_for(routes), USUAL, FOR_MANY_ROUTES, strict=True):
        assert min(ends) - 1e-12 <= setting <= max(ends) + 1e-12


@pytest.mark.parametrize(("routes", "least", "most"), [(20, 0.5, 1.0), (400, 0.05, 0.25)])
def test_among_hundreds_of_routes_only_a_few_chains_take_long_strides(routes, least, most):
    places = np.random.default_rng(1).uniform(0, 100, (2 * routes + 1, 2))
    problem = VRPRB(Instance.from_coordinates(places, demands=[0, *[1] * (2 * routes)], capacity=2))
    findings = SPR().setup(problem, seed=1).parts.findings
    findings.offer(problem.routing.scored([np.arange(1, 2 * routes + 1).reshape(-1, 2).tolist()]))
    chains, _ = front_chains(problem.routing, findings.archive, 1e9, 1e10, Random(1))
    assert least < np.mean([chain.share < 0.85 for chain in chains]) < most
