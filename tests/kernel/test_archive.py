import math

import moocore
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from spr.kernel.archive import Archive
from tests.cases import seeds
from tests.oracles import non_dominated

# A small grid, so that there are many ties.
grid_points = st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=1, max_size=40)


def archive_of(points, capacity=100, max_extra_cost=math.inf):
    """Each point's plan is its place in `points`."""
    archive = Archive.empty(1, capacity, max_extra_cost, 1e-9)
    archive.add(np.arange(len(points), dtype=np.int32)[:, None], np.array(points, dtype=float))
    return archive


def near_a_front(seed, size):
    generator = np.random.default_rng(seed)
    costs = generator.uniform(1, 2, size)
    return np.column_stack([costs, 2 - costs + generator.uniform(0, 0.05, size)])


def thinned(front, size):
    while len(front) > size:
        shares = moocore.hv_contributions(front, ref=[9, 9])
        front = np.delete(front, 1 + np.argmin(shares[1:-1]), axis=0)
    return front


@given(grid_points)
def test_the_archive_holds_the_first_plan_of_each_non_dominated_point(points):
    archive = archive_of(points)
    front = sorted(map(tuple, moocore.filter_dominated(np.array(points, dtype=float)).tolist()))
    assert list(map(tuple, archive.points)) == front
    assert archive.plans()[:, 0].tolist() == [points.index(point) for point in front]


@given(grid_points, st.sampled_from([0.0, 0.5, 2.0]), st.sampled_from([0, -12]))
def test_no_member_costs_more_than_the_limit_allows(points, extra, offset):
    points = np.add(points, (offset, 0))
    front = non_dominated(points)
    within = front[front[:, 0] <= front[0, 0] + extra * abs(front[0, 0])]
    assert np.array_equal(archive_of(points, max_extra_cost=extra).points, within)


@given(seeds)
def test_the_gain_of_a_plan_is_the_hypervolume_that_it_adds_in_the_useful_box(seed):
    *old, new = near_a_front(seed, 30) * (1, 50) + (2, 0)
    archive = archive_of(old)
    cheapest = archive.points[0]
    corner = (1.25 * cheapest[0], 1.1 * max(cheapest[1], new[1]))
    added = moocore.hypervolume([*old, new], ref=corner) - moocore.hypervolume(old, ref=corner)
    gain = archive.add(np.zeros((1, 1), dtype=np.int32), new[None])
    assert gain.hypervolume == approx(added / (0.25 * cheapest[0] * corner[1]), abs=1e-12)
    assert gain.plans == (new.tolist() in non_dominated([*old, new]).tolist())


@given(seeds, st.integers(2, 12))
def test_a_full_archive_drops_the_plan_that_adds_least_hypervolume_and_never_an_end(seed, capacity):
    points, naive = near_a_front(seed, 40), np.zeros((0, 2))
    for point in points:
        naive = thinned(non_dominated([*naive, point]), capacity)
    archive = archive_of(points, capacity)
    assert np.array_equal(archive.points, naive)
    assert np.array_equal(points[archive.plans()[:, 0]], naive)
    assert np.array_equal(naive[[0, -1]], non_dominated(points)[[0, -1]])


@given(seeds, st.integers(2, 50))
def test_the_best_members_are_those_left_by_thinning(seed, count):
    archive = archive_of(near_a_front(seed, 40))
    assert np.array_equal(archive.points[archive.best_members(count)], thinned(archive.points, count))


def test_one_plan_summed_in_two_orders_is_one_member():
    assert len(archive_of([(0.1 + 0.2, 0.3), (0.3, 0.1 + 0.2)])) == 1


def test_a_plan_without_a_balance_is_no_member():
    assert len(archive_of([(1, math.inf), (2, math.nan)])) == 0
