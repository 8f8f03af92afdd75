import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pytest import approx

from spr import VRPRB, Front, read_instance
from spr.nsga2 import nsga2
from tests.cases import town
from tests.oracles import assert_sound, front_of, points_of, routes_in, solved


@pytest.mark.parametrize("number", range(1, 15))
def test_evaluating_x_gives_f_on_the_benchmark_of_the_paper(number, data):
    problem = VRPRB(read_instance(data / f"cmt/CMT{number}.vrp"))
    result, _ = solved(problem, nsga2(pop_size=8, n_offsprings=4), ("n_gen", 3))
    assert_sound(problem, result)
    points = np.unique(result.F.round(9), axis=0)  # F may hold one plan twice, summed in two orders
    assert points_of(Front.from_result(result)) == approx(points)


def test_one_seed_gives_one_front():
    first, second = (front_of(VRPRB(town(20)), nsga2(pop_size=10), ("n_gen", 4)) for _ in range(2))
    assert routes_in(first) == routes_in(second)


def test_our_operators_find_far_cheaper_plans_than_a_bare_nsga2():
    ours, bare = (front_of(VRPRB(town(40)), each(pop_size=20), ("n_gen", 5)) for each in (nsga2, NSGA2))
    assert ours[0].cost < 0.75 * bare[0].cost


def test_a_few_stops_with_few_good_plans_do_not_keep_a_generation_mating():
    algorithm = nsga2().setup(VRPRB(town(5)), termination=("n_gen", 5), seed=1)
    mate, matings = algorithm.mating._do, []
    algorithm.mating._do = lambda *args, **kwargs: matings.append(algorithm.n_gen) or mate(*args, **kwargs)
    algorithm.run()
    assert max(map(matings.count, matings)) == 3  # pymoo's own limit is 100


def test_a_start_is_in_the_first_population():
    problem = VRPRB(town(30))
    today = front_of(problem, nsga2(pop_size=20), ("n_gen", 5))[0]
    assert front_of(problem, nsga2(pop_size=5, start=today.routes), ("n_gen", 1))[0].cost <= today.cost + 1e-9


def test_the_result_keeps_within_the_extra_cost():
    result, _ = solved(VRPRB(town(30), max_extra_cost=0.02), nsga2(pop_size=20), ("n_gen", 5))
    assert result.F[:, 0].max() <= 1.02 * result.F[:, 0].min()
