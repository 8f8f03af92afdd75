"""The evaluator's short cuts for long routes and for windows, against trying everything."""

import itertools

import numpy as np
import pytest
from pytest import approx

from spr import Instance
from spr.model import detour
from spr.model.evaluator import Evaluator
from spr.model.faults import schedule_faults
from spr.model.late_moves import may_be_on_time
from spr.model.metrics import KnownLegs
from spr.model.near_lists import near_lists
from spr.model.saving_moves import LongRoute, all_saving_moves
from spr.model.schedule import schedule
from tests.rounds import KINDS, a_round


def savings_by_move(batches):
    return {tuple(move[:3]): move[3] for moves in batches for move in zip(*moves, strict=True)}


def assert_the_same_moves(instance, route):
    driver = instance.driver(0)
    quick = LongRoute(driver, route, near_lists(driver, instance.n_customers)).batches()
    assert savings_by_move(quick) == approx(savings_by_move([all_saving_moves(driver, route)]))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_near_pairs_give_every_move_that_saves(kind, seed):
    assert_the_same_moves(*a_round(kind, 70, seed))


def test_near_pairs_give_every_move_among_the_legs_of_a_saved_front():
    instance, route = a_round("one-way", 40, 1)
    legs = instance.distances.values
    known = np.random.default_rng(1).random(legs.shape) < np.linspace(0, 0.6, len(legs))
    known[[0, *route], [*route, 0]] = True
    values = {(int(a), int(b)): legs[a, b] for a, b in np.argwhere(known)}
    assert_the_same_moves(instance.replace(distances=KnownLegs(values)), route)


@pytest.mark.parametrize("kind", ["windows", "day"])
@pytest.mark.parametrize("seed", range(3))
def test_the_sieve_keeps_every_move_that_is_on_time_and_few_others(kind, seed):
    instance, route = a_round(kind, 30, seed)
    moves = all_saving_moves(instance.driver(0), route)
    orders = [detour._moved(route, *move) for move in zip(*moves[:3], strict=True)]
    allowed = np.array([not schedule_faults(instance, schedule(instance, order)) for order in orders])
    kept = may_be_on_time(instance, instance.driver(0), route, moves)
    assert allowed.any() and kept[allowed].all()
    assert kept[~allowed].mean() < (0.05 if kind == "windows" else 0.8)


def test_a_long_route_round_a_circle_has_the_detour_of_its_swapped_stops():
    angles = np.linspace(0, 2 * np.pi, 401, endpoint=False)
    instance = Instance.from_coordinates(np.column_stack([np.cos(angles), np.sin(angles)]))
    direct = list(range(1, 401))
    swapped = list(itertools.chain.from_iterable(zip(direct[1::2], direct[::2], strict=True)))
    shortest, longer = (Evaluator(instance).evaluate([route]) for route in (direct, swapped))
    assert shortest.detour == 0
    assert longer.detour == approx(longer.cost - shortest.cost)
