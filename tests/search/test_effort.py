"""Effort follows results, and the result tells what each part has done."""

import moocore
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from benchmarks.plug_ins import nobody
from spr import SPR, VRPRB
from spr.kernel.packing import unpack
from spr.moves import StringRemoval
from spr.search.scheduler import FLOOR, Shares
from tests.cases import nearest_few, town
from tests.oracles import front_of, routes_in, solved


@pytest.fixture(scope="module")
def problem():
    return VRPRB(town(60))


def table_of(problem, algorithm, **more):
    return pd.DataFrame(solved(problem, algorithm, **more)[0].parts).set_index("part")


def shares_after(usual, gains_of, generations=300):
    shares = Shares(usual)
    for _ in range(generations):
        ticks = 1e6 * shares.current
        shares.learn(ticks, gains_of(ticks))
    return shares.current


@given(st.lists(st.floats(0.01, 1), min_size=1, max_size=6))
def test_parts_that_gain_alike_for_their_work_keep_their_usual_shares(usual):
    assert shares_after(usual, lambda ticks: ticks, 20) == approx(np.divide(usual, sum(usual)), rel=0.02)


def test_a_part_that_gains_nothing_sinks_but_does_not_starve():
    _, barren = shares_after([1, 1], lambda ticks: ticks * [1, 0])
    assert 0.99 * FLOOR <= barren < 0.05


def test_a_small_part_that_gains_everything_gets_most_of_the_effort():
    _, fruitful = shares_after([1, 0.05], lambda ticks: ticks * [0, 1])
    assert fruitful > 0.75


def test_the_table_has_a_row_for_each_part_and_the_annealer_sums_its_moves(problem):
    table = table_of(problem, SPR(effort=0.02))
    assert list(table.columns) == ["kind", "calls", "seconds", "plans", "hypervolume"]
    assert table["kind"].value_counts().to_dict() == {
        "procedure": 1,
        "local search": 3,
        "annealer": 1,
        "move": 5,
    }
    assert table.loc["VehicleSwap", "calls"] == 0  # all vehicles are alike
    assert (table.drop("VehicleSwap")[["calls", "seconds"]] > 0).all(axis=None)
    moves = table[table["kind"] == "move"]
    assert moves["calls"].sum() == table.loc["annealer", "calls"]
    assert 0 < moves["plans"].sum() <= table.loc["annealer", "plans"]


def test_a_plan_is_credited_with_the_area_that_it_adds():
    archive = VRPRB(town(3)).routing.new_archive(10, None)
    plans = np.tile(np.array([1, 2, -3], dtype=np.int32), (3, 1))
    points = np.array([(100.0, 50.0), (110.0, 10.0), (104.0, 20.0)])
    archive.add(plans[:2], points[:2])
    gains = [archive.add(plans[:1], point[None]) for point in (points[2], np.array([102.0, 40.0]))]
    areas = [
        moocore.hypervolume(known, ref=(200, 200))
        for known in (points[:2], points, np.vstack([points, (102, 40)]))
    ]
    assert [gain.plans for gain in gains] == [1, 1]
    assert gains[0].hypervolume / gains[1].hypervolume == approx(np.divide(*np.diff(areas)))


def test_a_useless_move_gets_far_less_time_than_a_good_one(problem):
    table = table_of(problem, SPR(moves=[nearest_few, nobody], effort=0.15))
    assert table.loc["nobody", "plans"] == 0
    # A move's seconds are its share of the counted work, so this does not depend on the clock.
    assert table.loc["nobody", "seconds"] < 0.2 * table.loc["nearest_few", "seconds"]


def test_a_python_search_gets_plans_from_the_front(problem):
    algorithm, from_the_front = None, []

    def note(problem, routes, random_state):
        front = algorithm.parts.findings.archive.plans()
        from_the_front.append(any(unpack(plan) == routes for plan in front))
        return routes

    algorithm = SPR(local_searches=[note], effort=0.1).setup(problem, seed=1)
    algorithm.run()
    assert sum(from_the_front) > 10


def test_a_python_search_that_gains_is_called_more_than_one_that_does_not(problem):
    answers = list(routes_in(front_of(problem, SPR(effort=0.2))))

    def oracle(problem, routes, random_state):
        return answers[random_state.integers(len(answers))]

    def idle(problem, routes, random_state):
        return routes

    weak = {"moves": [nobody], "effort": 0.1}
    table = table_of(problem, SPR(local_searches=[idle, oracle], **weak))
    assert table.loc["idle", "plans"] == 0 < table.loc["oracle", "plans"]
    assert table.loc["oracle", "calls"] > 2 * table.loc["idle", "calls"]


def test_the_paper_has_no_annealer_in_its_table():
    table = table_of(VRPRB(town(12)), SPR.paper(restarts=1))
    assert set(table["kind"]) == {"procedure", "local search"}


def test_a_move_that_is_left_out_is_not_in_the_table(problem):
    table = table_of(problem, SPR(moves=[StringRemoval()], effort=0.005))
    assert list(table.index[table["kind"] == "move"]) == ["StringRemoval"]
