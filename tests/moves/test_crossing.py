import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from spr import VRPRB, Instance
from spr.jit.decorators import lazy_entry
from spr.jit.spans import Ints
from spr.kernel.data import Data
from spr.kernel.routes import Routes
from spr.kernel.writing import commit, store_plan
from spr.moves.crossing import uncross_around
from spr.problems.edits import load_plan
from spr.problems.pricing import Aim
from tests.cases import random_instance, random_tour, seeds
from tests.oracles import CLOSE


@lazy_entry
def uncross_plan(data: Data, routes: Routes, aim: Aim, plan: Ints, customers: Ints) -> None:
    load_plan(data, routes, plan)
    uncross_around(data, routes, aim, customers)
    commit(routes)
    store_plan(routes, plan)


def uncrossed(routing, plan, customers):
    plan = plan.copy()
    uncross_plan(routing.data, routing.routes, routing.strict_aim(), plan, np.array(customers, np.int32))
    return routing.evaluator(allow_detours=True).evaluate(routing.forms.routes(plan))


def test_two_full_routes_trade_pieces_that_are_longer_than_any_string():
    """Two roads run out from the depot. Each van changes road for 12 stops, and its last stop cannot move."""
    north = [(10 * step, 20) for step in range(1, 17)]
    south = [(10 * step, -20) for step in range(1, 17)]
    demands = [3] + [1] * 14 + [1] + [1] + [1] * 14 + [3]
    routing = VRPRB(Instance.from_coordinates([(0, 0), *north, *south], demands, capacity=18)).routing
    tangled = [[1, 2, *range(19, 31), 15, 16], [17, 18, *range(3, 15), 31, 32]]
    plan = uncrossed(routing, routing.scored([tangled]).plans[0], [2])
    assert sorted(map(list, plan.routes)) == [list(range(1, 17)), list(range(17, 33))]


def test_a_route_round_a_ring_ends_in_the_order_of_the_ring():
    angles = np.linspace(0, 2 * np.pi, 11, endpoint=False)
    routing = VRPRB(Instance.from_coordinates(np.column_stack([np.cos(angles), np.sin(angles)]))).routing
    plan = uncrossed(routing, routing.scored([[random_tour(1, 10)]]).plans[0], list(range(1, 11)) * 5)
    assert plan.cost == approx(22 * np.sin(np.pi / 11))


@settings(max_examples=80)
@given(seed=seeds, customers=st.integers(2, 40))
def test_a_feasible_plan_stays_feasible_and_gets_no_dearer(seed, customers):
    routing = VRPRB(random_instance(seed, customers).replace(detours=True)).routing
    before = routing.split_packed(random_tour(seed, customers).astype(np.int32)).feasible()
    assume(before.size)
    plan = uncrossed(routing, before.plans[0], range(1, customers + 1))
    assert plan.feasible, plan.faults
    assert plan.cost <= before.costs[0] + CLOSE
    assert plan.cost == approx(routing.routes.cost, abs=CLOSE)
