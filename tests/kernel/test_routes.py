import random

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from spr import VRPRB
from spr.annealing.chains import TICKS_PER_STEP, blind_chain, mild_chain
from spr.annealing.tasks import anneal
from spr.kernel.packing import pack, unpack
from spr.kernel.routes import Verdict
from spr.kernel.segments import Segment
from spr.model.schedule import schedule
from tests.cases import any_problem, random_routes, seeds, task_for, town
from tests.oracles import CLOSE


@given(seeds, st.integers(1, 30))
def test_a_packed_plan_unpacks_to_its_routes(seed, customers):
    routes = random_routes(seed, customers, customers)
    assert unpack(pack(routes)) == routes


@settings(max_examples=50)
@given(seeds, st.integers(1, 40))
def test_the_running_totals_agree_with_the_plain_evaluator_after_many_edits_and_undos(seed, customers):
    problem = any_problem(seed, customers)
    routing, instance = problem.routing, problem.instance
    start = routing.scored([random_routes(seed, customers, customers)])
    chain = blind_chain(routing, 500 * TICKS_PER_STEP, *start.points[0], random.Random(seed))
    outcome = anneal(routing, task_for(routing, [chain], start.plans, seed=seed + 1))

    state, routes = routing.routes, unpack(outcome.plans[0])
    evaluator = routing.evaluator(allow_detours=True)
    plan = evaluator.evaluate(routes)
    faulty = {fault.split(":")[0] for fault in plan.faults if fault.startswith("route")}
    assert sorted(np.concatenate(routes)) == list(range(1, customers + 1))
    assert (state.count, state.faults != 0) == (len(routes), bool(faulty))
    assert sum(Verdict(*state.verdicts[slot]).faults != 0 for slot in state.order[: state.count]) == len(
        faulty
    )
    for rank, route in enumerate(routes):
        slot, driven = state.order[rank], schedule(instance, route)
        total = Segment(*state.totals[slot])
        assert state.positions[route].tolist() == list(range(1, len(route) + 1))
        assert (state.route_of[route] == slot).all() and total.load == driven.load
        if f"route {rank + 1}" not in faulty:
            assert (total.distance, total.duration) == approx((driven.distance, driven.duration), abs=CLOSE)
            assert state.workloads[rank] == approx(plan.workloads[rank], abs=CLOSE)
    assert faulty or state.cost == approx(plan.cost, abs=CLOSE)


@settings(max_examples=20)
@given(seeds, st.integers(2, 80))
def test_the_times_kept_along_edited_routes_are_those_of_routes_written_afresh(seed, customers):
    opens = np.random.default_rng(seed).uniform(0, 600, customers)
    windows = np.vstack([(0, 2000), np.column_stack([opens, opens + 300])])
    routing = VRPRB(town(customers, seed, capacity=150, time_windows=windows)).routing
    start = routing.scored([random_routes(seed, customers, 4)])
    outcome = anneal(
        routing, task_for(routing, [mild_chain(routing, 300 * TICKS_PER_STEP)], start.plans, seed=seed + 1)
    )

    def times():
        return np.hstack([routing.routes.heads, routing.routes.tails])[1 : customers + 1]

    kept = times()
    routing.rescored(outcome.plans)
    assert kept == approx(times(), abs=CLOSE)
