import numpy as np

from spr import VRPRB, Instance
from spr.annealing.chains import new_chains
from spr.annealing.tasks import Task, anneal, new_bell


def test_the_first_task_to_finish_stops_those_that_share_its_bell():
    places = np.random.default_rng(1).uniform(0, 100, (31, 2))
    routing = VRPRB(Instance.from_coordinates(places, demands=1, capacity=6)).routing
    plans = routing.split_packed(np.arange(1, 31, dtype=np.int32)).plans[[0, 0]]
    task = Task(new_chains(routing, 2, 4e6), plans, plans, np.zeros((0, 2)), np.inf, 6 * 10**6, 1)
    bell = new_bell()
    first, second = anneal(routing, task, bell), anneal(routing, task, bell)
    assert first.effort >= task.quota > 10 * second.effort > 0
    assert anneal(routing, task).effort == first.effort
