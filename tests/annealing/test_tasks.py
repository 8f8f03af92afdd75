import numpy as np

from spr import VRPRB, Instance
from spr.annealing.chains import mild_chain
from spr.annealing.tasks import anneal, new_stop_flag
from tests.cases import task_for


def test_the_first_task_to_finish_stops_those_that_share_its_stop_flag():
    places = np.random.default_rng(1).uniform(0, 100, (31, 2))
    routing = VRPRB(Instance.from_coordinates(places, demands=1, capacity=6)).routing
    plans = routing.split_packed(np.arange(1, 31, dtype=np.int32)).plans[[0, 0]]
    task = task_for(routing, [mild_chain(routing, 4e6)] * 2, plans, quota=6 * 10**6)
    stop_flag = new_stop_flag()
    first, second = anneal(routing, task, stop_flag), anneal(routing, task, stop_flag)
    assert first.ticks >= task.quota > 10 * second.ticks > 0
    assert anneal(routing, task).ticks == first.ticks
