"""Benchmark files with shipments and reloads, and the day's options on top of any benchmark file."""

import json
import math
import random

import numpy as np
import pytest

from spr import SprError, read_instance
from spr.model.evaluator import Evaluator
from tests.io.fleets import read
from tests.io.forms import refusal

LI_LIM = """3\t10\t1
0\t0\t0\t0\t0\t500\t0\t0\t0
1\t3\t4\t-7\t50\t90\t5\t2\t0
2\t0\t4\t7\t0\t60\t5\t0\t1
"""
AS_VRPLIB = """TYPE: PDPTW
DIMENSION: 3
VEHICLES: 3
CAPACITY: 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 0 4
PICKUP_AND_DELIVERY_SECTION
1 0 0 500 0 0 0
2 -7 50 90 5 3 0
3 7 0 60 5 0 2
"""
RELOADS = """TYPE: MTVRP
DIMENSION: 4
VEHICLES: 2
CAPACITY: 5
NODE_COORD_SECTION
1 0 0
2 30 0
3 3 4
4 30 10
DEMAND_SECTION
1 0
2 0
3 4
4 5
SERVICE_TIME_SECTION
1 7
2 7
3 1
4 1
VEHICLES_DEPOT_SECTION
1 1
2 2
VEHICLES_RELOAD_DEPOT_SECTION
1 1 2
2
VEHICLES_MAX_RELOADS: 3
DEPOT_SECTION
1
2
"""


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", [LI_LIM, LI_LIM.replace("\t", "  ").replace("\n", "\r\n\r\n"), AS_VRPLIB])
def test_a_shipment_is_picked_up_first_and_costs_its_triangle(write, text):
    instance = read_instance(write(text, "any"))
    assert (instance.shipments, instance.demands.tolist(), instance.vehicles) == (((2, 1),), [0, 7, 0], 3)
    right, wrong = (Evaluator(instance).evaluate([route]) for route in ([2, 1], [1, 2]))
    assert (right.cost, right.faults, bool(wrong.faults)) == (12, (), True)


def test_li_and_lims_files_agree_with_their_own_columns(data):
    for path in sorted((data / "rich" / "shipments").glob("*.txt")):
        table = np.loadtxt(path, skiprows=1, dtype=int)
        instance = read_instance(path, vehicles=20)
        assert sorted(instance.shipments) == [(row[0], row[8]) for row in table if row[8]]
        assert instance.shipped[:, 0].tolist() == table[:, 3].tolist()
        assert (instance.time_windows.tolist(), instance.vehicles) == (table[:, 4:6].tolist(), 20)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("\t-7", "\t-6", "task 2: its demand is 7, and that of its delivery, task 1, is -6"),
        ("5\t0\t1", "5\t0\t9", "task 2: its delivery, 9, is no customer"),
        ("5\t2\t0", "5\t0\t0", "task 1: it must name either"),
        ("5\t0\t1", "5", "line 4: this is no task's row"),
        ("\n2\t", "\n1\t", "line 4: task 2 is due here"),
    ],
)
def test_a_broken_file_of_shipments_is_refused_with_its_cause(write, old, new, cause):
    assert cause in refusal(write(LI_LIM.replace(old, new)))


def test_each_vehicle_has_its_own_reload_depots_and_their_service_time_is_its_loading_time(write):
    instance = read_instance(write(RELOADS))
    found = [(each.reload_at, each.max_reloads, each.loading_time) for each in instance.drivers]
    assert found == [((0, 3), 3, 7), ((), 0, 0)]
    assert "differ in their service times" in refusal(write(RELOADS.replace("2 7", "2 8")))
    assert "node 3 is no depot" in refusal(write(RELOADS.replace("1 1 2", "1 3")))


def test_the_options_overrule_the_reloads_of_a_file(write):
    instance = read_instance(write(RELOADS), reloads=True, loading_time=2)
    found = [(each.reload_at, each.max_reloads, each.loading_time) for each in instance.drivers]
    assert found == [((0, 3), math.inf, 2), ((3,), math.inf, 2)]
    assert not read_instance(write(RELOADS), reloads=0).has_day_rules


def test_the_options_of_the_day_hold_on_a_benchmark_file_in_its_plain_numbers(write):
    path = write(LI_LIM)
    instance = read_instance(path, breaks="10@20-40", margin="5", start_time="8", setup_time=2)
    (rest,) = instance.driver().breaks
    assert (rest.length, rest.windows, instance.margin, instance.start_time) == (10, ((20, 40),), 5, 8)
    assert instance.setup_times.tolist() == [0, 2, 2]
    for options in ({"breaks": "10@8:00-9:00"}, {"margin": "5min"}, {"start_time": "7:30"}):
        assert "plain numbers" in refusal(path, **options)


def test_the_options_of_the_day_hold_on_a_vroom_problem(write):
    jobs = [{"id": 1, "location": [5.1, 52.1], "time_windows": [[30000, 40000], [50000, 60000]]}]
    path = write(json.dumps({"jobs": jobs, "vehicles": [{"id": 1, "start": [5.0, 52.0]}]}), "day.json")
    instance = read(path, breaks="30min@11-13", start_time="8:00", margin="5min")
    assert (instance.driver().opens, instance.driver().breaks[0].windows) == (480, ((660, 780),))
    assert (instance.margin, len(instance.windows_of(1))) == (5, 2)


def test_a_fleet_table_gives_a_benchmark_file_breaks_and_reloads(write):
    driver = read(write(LI_LIM), fleet=[{"name": "Ida", "break": "10@20-40", "reload at": "depot"}]).driver()
    assert (driver.breaks[0].windows, driver.reload_at) == (((20, 40),), (0,))


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_damaged_file_gives_an_instance_or_our_own_error(write):
    refusals = 0
    for seed in range(450):
        chance = random.Random(seed)
        lines = [line.split() for line in (LI_LIM, AS_VRPLIB, RELOADS)[seed % 3].splitlines()]
        line = chance.choice(lines)
        line[chance.randrange(len(line))] = chance.choice(
            ["", "0", "1", "2", "-1", "1.5", "nan", "inf", "1e99", "x"]
        )
        try:
            read(write("\n".join(map(" ".join, lines))))
        except SprError:
            refusals += 1
    assert 100 < refusals < 450
