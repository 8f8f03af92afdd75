import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from spr.annealing.chains import TICKS_PER_STEP, aim_anywhere, new_chains
from spr.annealing.tasks import Task, anneal
from spr.kernel.packing import pack, unpack
from spr.kernel.segments import Segment
from spr.model.evaluator import Evaluator
from spr.model.schedule import schedule
from tests.cases import random_problem, random_routes, seeds
from tests.oracles import CLOSE


@given(seeds, st.integers(1, 30))
def test_a_packed_plan_unpacks_to_its_routes(seed, customers):
    routes = random_routes(seed, customers, customers)
    assert unpack(pack(routes)) == routes


@settings(max_examples=50)
@given(seeds, st.integers(1, 40))
def test_the_running_totals_agree_with_the_plain_evaluator_after_many_edits_and_undos(seed, customers):
    problem = random_problem(seed, customers)
    routing, instance = problem.routing, problem.instance
    start = routing.scored([random_routes(seed, customers, customers)])
    chains = new_chains(routing, 1, 500 * TICKS_PER_STEP)
    aim_anywhere(routing, chains, start.scores[:, :2], np.random.default_rng(seed))
    outcome = anneal(
        routing, Task(chains, start.plans, start.plans, np.zeros((0, 2)), np.inf, 2**60, seed + 1)
    )

    state, routes = routing.routes, unpack(outcome.plans[0])
    evaluator = Evaluator(instance.replace(detours=True), routing.workload, rule=routing.rule)
    plan = evaluator.evaluate(routes)
    faulty = {fault.split(":")[0] for fault in plan.faults if fault.startswith("route")}
    assert sorted(np.concatenate(routes)) == list(range(1, customers + 1))
    assert (state.count, state.faults != 0) == (len(routes), bool(faulty))
    assert sum(state.verdicts[slot, 1] != 0 for slot in state.order[: state.count]) == len(faulty)
    for rank, route in enumerate(routes):
        slot, driven = state.order[rank], schedule(instance, route)
        total = Segment(*state.totals[slot])
        assert (state.route_of[route] == slot).all() and total.load == driven.load
        if f"route {rank + 1}" not in faulty:
            assert (total.distance, total.duration) == approx((driven.distance, driven.duration), abs=CLOSE)
            assert state.workloads[rank] == approx(plan.workloads[rank], abs=CLOSE)
    assert faulty or state.cost == approx(plan.cost, abs=CLOSE)
