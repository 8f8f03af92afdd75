import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import SPR, VRPRB
from spr.annealing.chains import mild_chain, unstarted
from spr.annealing.regions import divided, reunited
from spr.annealing.tasks import anneal
from spr.kernel.packing import count_routes, tour_of
from spr.moves import Graft, StringRemoval
from spr.search import annealer
from tests.cases import nearest_few, seeds, task_for, town
from tests.oracles import front_of, routes_in


@settings(max_examples=15)
@given(seed=seeds, workers=st.integers(2, 5), spare=st.integers(0, 3), use_all=st.booleans())
def test_workers_keep_to_their_regions_and_together_to_the_fleet(seed, workers, spare, use_all):
    vehicles = 20 + (0 if use_all else spare)
    routing = VRPRB(town(120, seed, capacity=45, vehicles=vehicles, use_all_vehicles=use_all)).routing
    plan = routing.scored([np.arange(1, 121).reshape(20, 6).tolist()]).plans[0]
    chain = unstarted(routing, [mild_chain(routing, 1e6)])
    chains, plans = divided(routing, chain[0], plan, workers, np.random.default_rng(seed))
    task = task_for(routing, [mild_chain(routing, 1e6)], plan[None])
    outcomes = [
        anneal(routing, task._replace(chains=chains[[worker]], plans=plans[[worker]]))
        for worker in range(workers)
    ]
    for before, outcome in zip(plans, outcomes, strict=True):
        assert sorted(abs(outcome.plans[0])) == sorted(abs(before))
        assert outcome.found.size == 0
    _, whole = reunited(chain, chains, np.concatenate([outcome.plans for outcome in outcomes]))
    assert sorted(tour_of(whole)) == list(range(1, 121))
    assert (vehicles if use_all else 1) <= count_routes(whole) <= vehicles
    assert routing.rescored(whole[None]).costs[0] < routing.rescored(plan[None]).costs[0]


@pytest.mark.parametrize("detours", [True, False])
def test_a_run_whose_threads_share_a_chain_gives_one_checked_front_for_a_seed(monkeypatch, detours):
    divisions = []
    monkeypatch.setattr(annealer, "divided", lambda *args: divisions.append(1) or divided(*args))
    problem = VRPRB(town(450, detours=detours))
    first, second = (front_of(problem, SPR(effort=0.004, workers=2, front_size=10)) for _ in range(2))
    assert divisions
    assert routes_in(first) == routes_in(second)


@pytest.mark.parametrize("moves", [[Graft()], [StringRemoval(), nearest_few]], ids=["grafts", "a user's"])
def test_moves_that_need_the_whole_plan_are_never_given_a_region(monkeypatch, moves):
    monkeypatch.setattr(annealer, "divided", lambda *_: pytest.fail("The chain was divided."))
    assert len(front_of(VRPRB(town(450)), SPR(effort=0.002, workers=2, front_size=5, moves=moves)))
