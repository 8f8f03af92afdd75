import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from spr import VRPRB, Instance
from tests.cases import any_problem, seeds


def lists_of(instance):
    data = VRPRB(instance).routing.data
    return data.neighbours.reshape(data.nodes, -1), data.nearest.reshape(data.nodes, -1)


def test_a_stop_whose_window_lies_hours_away_comes_after_a_farther_one_that_fits():
    places = [(0, 0), (10, 0), (11, 0), (15, 0), (19, 0)]
    windows = [(0, 900), (100, 110), (700, 710), (105, 125), (60, 100)]
    neighbours, nearest = lists_of(Instance.from_coordinates(places, time_windows=windows))
    assert nearest[1].tolist() == [2, 3, 4]
    assert neighbours[1].tolist() == [3, 4, 2]


def test_windows_that_hold_nobody_up_leave_the_nearest_first():
    places = np.random.default_rng(1).uniform(0, 100, (80, 2))
    neighbours, nearest = lists_of(Instance.from_coordinates(places, time_windows=[(0, np.inf)] * 80))
    assert np.array_equal(neighbours[1:], nearest[1:])


@given(seed=seeds, customers=st.integers(2, 12))
def test_the_neighbours_are_the_nearest_in_another_order(seed, customers):
    neighbours, nearest = lists_of(any_problem(seed, customers).instance)
    assert np.array_equal(np.sort(neighbours), np.sort(nearest))
