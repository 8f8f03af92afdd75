"""Every option, with every other, in every algorithm."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling

from spr import SPR, VRPRB, Front, Instance, SprError, read_instance
from spr.nsga2 import nsga2
from tests.cases import any_problem, seeds, town
from tests.oracles import CLOSE, assert_sound, front_of, points_of, routes_in, solved


def permutation_nsga2():
    operators = {"crossover": OrderCrossover(), "mutation": InversionMutation()}
    return NSGA2(pop_size=8, sampling=PermutationRandomSampling(), **operators)


ALGORITHMS = {
    "spr": lambda: (SPR(effort=0.02), None),
    "paper": lambda: (SPR.paper(partners=1), ("n_gen", 3)),
    "bare nsga2": lambda: (NSGA2(pop_size=8), ("n_gen", 3)),
    "nsga2 with pymoo's operators": lambda: (permutation_nsga2(), ("n_gen", 3)),
    "nsga2 with ours": lambda: (nsga2(pop_size=8, n_offsprings=6), ("n_gen", 3)),
}
every_algorithm = pytest.mark.parametrize("make", ALGORITHMS.values(), ids=ALGORITHMS)


@every_algorithm
@settings(max_examples=20)
@given(seed=seeds, customers=st.integers(12, 40))
def test_every_plan_returned_is_feasible_and_rightly_scored(make, seed, customers):
    problem = any_problem(seed, customers)
    result, warned = solved(problem, *make(), seed=seed)
    if result.X is None:
        with pytest.raises(SprError, match="No feasible plan was found"):
            Front.from_result(result)
        return
    assert_sound(problem, result, warned)
    front = Front.from_result(result)
    if problem.max_extra_cost is not None:
        assert front[-1].cost - front[0].cost <= problem.max_extra_cost * abs(front[0].cost) + CLOSE
    assert problem.instance.detours or not any(plan.detour for plan in front)


@pytest.mark.parametrize("seed", range(4))
def test_at_a_hundred_customers_x_gives_f_or_a_warning_says_otherwise(seed):
    problem = any_problem(seed, 100)
    assert_sound(problem, *solved(problem, SPR(effort=0.02, front_size=20)))


@pytest.mark.parametrize(
    ("name", "options", "vehicles"),
    [
        ("dialects/ORTEC-VRPTW-ASYM-00c5356f-d1-n258-k12.txt", {}, 12),
        ("x/X-n101-k25.vrp", {"rounding": "nearest", "vehicles": 25}, 25),
    ],
)
def test_a_tight_fleet_gets_a_feasible_plan(name, options, vehicles, data):
    def stop_once_feasible(algorithm):
        if algorithm.opt.get("feas").any():
            algorithm.termination.terminate()

    problem = VRPRB(read_instance(data / name, **options))
    result, _ = solved(problem, SPR(front_size=2), callback=stop_once_feasible)
    assert max(len(plan.routes) for plan in Front.from_result(result)) <= vehicles


@every_algorithm
def test_one_customer_gets_one_route(make):
    front = front_of(VRPRB(Instance.from_coordinates([[0, 0], [3, 4]], [1], 5)), *make())
    assert routes_in(front) == [((1,),)] and points_of(front).tolist() == [[10, 0]]


@every_algorithm
def test_one_vehicle_gives_one_plan_in_perfect_balance(make):
    front = front_of(VRPRB(town(12, capacity=None, vehicles=1)), *make())
    assert [(len(plan.routes), plan.balance) for plan in front] == [(1, 0)]


@every_algorithm
def test_zero_demands_are_in_perfect_balance_of_load(make):
    front = front_of(VRPRB(town(12).replace(demands=0), workload="load"), *make())
    assert [plan.balance for plan in front] == [0]


@every_algorithm
@pytest.mark.parametrize(("spot", "cost"), [((0, 0), 0), ((3, 4), 40)], ids=["at the depot", "elsewhere"])
def test_customers_at_one_spot_cost_a_round_trip_for_each_vehicle(make, spot, cost):
    front = front_of(VRPRB(Instance.from_coordinates([(0, 0)] + [spot] * 12, 1, 3)), *make())
    assert points_of(front).tolist() == [[cost, 0]]


@every_algorithm
def test_as_many_vehicles_as_customers_serve_one_each_if_all_must_be_used(make):
    front = front_of(VRPRB(town(12, vehicles=12, use_all_vehicles=True)), *make())
    assert sorted(front[0].routes) == [(customer,) for customer in range(1, 13)]


@every_algorithm
def test_with_nothing_feasible_x_is_none_and_the_broken_rule_is_named(make):
    three_loads_in_two_vans = Instance.from_coordinates(np.arange(8).reshape(4, 2), 6, 10, vehicles=2)
    result, _ = solved(VRPRB(three_loads_in_two_vans), *make(), copy_algorithm=False)
    assert result.X is None and result.F is None
    with pytest.raises(SprError, match=r"(?s)No feasible plan was found.*load 12 is above the capacity 10"):
        Front.from_result(result)
