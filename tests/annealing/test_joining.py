import numpy as np

from spr import VRPRB, Instance
from spr.annealing.chains import mild_chain
from spr.annealing.joining import join_routes
from spr.annealing.tasks import anneal
from spr.kernel.packing import pack, unpack
from tests.cases import task_for

# Two pairs of neighbours to the east of the depot, and two to the west.
PLACES = [(0, 0), (10, 5), (11, 5), (10, -5), (11, -5), (-10, 5), (-11, 5), (-10, -5), (-11, -5)]
GOOD_EAST, BAD_EAST = [[1, 2], [3, 4]], [[1, 3], [2, 4]]
GOOD_WEST, BAD_WEST = [[5, 6], [7, 8]], [[5, 7], [6, 8]]


def joined(best, *others):
    routing = VRPRB(Instance.from_coordinates(PLACES, demands=1, capacity=2)).routing
    plans = join_routes(routing, pack(best), np.array([pack(other) for other in others]), 10**8)
    return [sorted(unpack(plan)) for plan in plans]


def test_it_takes_the_good_half_of_each_plan():
    assert joined(GOOD_EAST + BAD_WEST, BAD_EAST + GOOD_WEST) == [GOOD_EAST + GOOD_WEST]


def test_it_uses_only_the_feasible_routes_of_an_infeasible_plan():
    overloaded = [[1, 2, 4], [3]]
    assert joined(BAD_EAST + BAD_WEST, overloaded + GOOD_WEST) == [BAD_EAST + GOOD_WEST]


def test_it_gives_no_plan_unless_it_has_a_cheaper_one():
    assert joined(GOOD_EAST + GOOD_WEST, BAD_EAST + BAD_WEST) == []


def test_only_hot_chains_leave_samples_and_no_more_than_there_is_room_for():
    places = np.random.default_rng(1).uniform(0, 100, (31, 2))
    routing = VRPRB(Instance.from_coordinates(places, demands=1, capacity=6)).routing
    plans = routing.split_packed(np.arange(1, 31, dtype=np.int32)).plans[[0, 0]]
    task = task_for(routing, [mild_chain(routing, 4e6)] * 2, plans, most_samples=10)
    assert len(anneal(routing, task).samples) == 0

    task.chains["hot"] = routing.data.short_edge
    outcome = anneal(routing, task)
    assert [sorted(abs(sample)) for sample in outcome.samples] == [list(range(1, 31))] * 6
    assert (outcome.samples[[2, 5]] == outcome.plans).all()
    assert (anneal(routing, task._replace(most_samples=4)).samples == outcome.samples[:4]).all()
