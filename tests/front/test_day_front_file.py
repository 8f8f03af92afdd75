import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import Front, Instance, SprError
from spr.model.breaks import Break
from spr.model.evaluator import Evaluator
from spr.model.metrics import Matrix
from spr.model.schedule import cost_of, schedule
from spr.model.vehicle import Vehicle
from tests.front.test_fleet_front_file import METRICS, fields_of, places_in
from tests.front.test_front_file import ODD_VALUES, assert_usable_or_refused, no_constants

CUSTOMERS = 6


def day_front(seed, chance=0.5):
    """A front of one plan, in which each rule of a day is on or off by chance."""
    random = np.random.default_rng(seed)

    def some_of(**options):
        return {key: value for key, value in options.items() if random.random() < chance}

    has_fleet = random.random() < 0.3 + chance
    nodes = 1 + CUSTOMERS + has_fleet
    sites = random.integers(4, size=nodes)  # so that some stops share a place

    def matrix():
        return Matrix((random.uniform(5, 30, (4, 4)) * (1 - np.eye(4)))[np.ix_(sites, sites)])

    distances = matrix()
    lunch = Break(
        10, [(20, 40), (60, math.inf)], always=random.random() < 0.5, max_load={"kg": 50}, name="Tea"
    )
    details = some_of(
        more_windows={2: [(0, 10), (90, math.inf)], 3: [(5, 6), (50, 900)]},
        margin=2.5,
        start_time=0.0,
        setup_times=4,
        shipments=[(1, 2)],
        breaks=[lunch],
        release_times={4: 70},
        source={"ids": [2**64 - 1, None]},
        durations=distances,
    )
    details |= {"reloads": [True, 2][random.integers(2)], **some_of(loading_time=3)}
    if has_fleet:
        own = matrix()
        options = {
            "breaks": [[], [Break(5, (0, 500))]][random.integers(2)],
            "reloads": 3,
            "reload_at": [0, nodes - 1],
            "loading_time": 0,
            "max_driving_time": 800,
            "speed_factor": 1.25,
            "service_times": random.uniform(0, 9, CUSTOMERS),
            "setup_times": random.uniform(0, 9, CUSTOMERS),
            "cost_per_driving_time": 0.5,
            "cost_per_service_time": 2,
            "costs": matrix(),
            "distances": own,
            "durations": [own, distances][random.integers(2)],
        }
        details |= {"fleet": [Vehicle(name, **some_of(**options)) for name in "ABC"], "further_depots": 1}
    fields = {"demands": np.array([0, 0, 2, 3, 4, 5, 6, 0][:nodes]), "quantities": ["kg"], "service_times": 1}
    instance = Instance(distances=distances, **fields, **details)
    depots = [instance.driver(vehicle).reload_at[-1] for vehicle in range(2)]
    plan = Evaluator(instance).evaluate([[1, 2, depots[0], 3], [4, depots[1], 5, 0, 6]], [0, 1])
    return Front([plan], instance, start=plan)


def saved(front, folder):
    front.save(folder / "front.json")
    return json.loads((folder / "front.json").read_text(), parse_constant=no_constants)


@pytest.mark.parametrize("seed", range(24))
def test_a_days_front_comes_back_whole_with_the_same_schedules(seed, tmp_path):
    front = day_front(seed)
    document = saved(front, tmp_path)
    loaded = Front.load(tmp_path / "front.json")
    assert document["format"] == 2
    assert (loaded.plans, loaded.start) == (front.plans, front.start)
    instances = loaded.instance, front.instance
    np.testing.assert_equal(*(fields_of(each, (*METRICS, "fleet", "places")) for each in instances))
    for pair in zip(*(each.fleet or () for each in instances), strict=True):
        np.testing.assert_equal(*(fields_of(vehicle, METRICS) for vehicle in pair))
    for visits, vehicle in zip(front[0].visits, front[0].vehicles, strict=True):
        after, before = (schedule(each, visits, vehicle) for each in instances)
        assert after == before
        assert cost_of(loaded.instance, after) == cost_of(front.instance, before)
    assert saved(loaded, tmp_path) == document


@pytest.mark.parametrize(
    ("details", "workload"), [({"margin": 1}, "duration"), ({"source": {"a": 1}}, "duration"), ({}, "work")]
)
def test_what_the_first_release_would_misread_is_not_format_1(details, workload, tmp_path):
    instance = Instance.from_coordinates([(0, 0), (3, 4)], time_windows=[(0, 99), (0, 50)], **details)
    front = Front([Evaluator(instance, workload).evaluate([[1]])], instance, {"workload": workload})
    assert saved(front, tmp_path)["format"] == 2


@pytest.mark.parametrize(
    ("reloads", "message"),
    [
        ([[]], "routes and reloads differ"),
        ([[[1, 3]], []], "not at a depot"),
        ([[[9, 0]], []], "outside its route"),
        ([[], []], "is missing|states the cost"),
    ],
)
def test_changed_reloads_are_refused_with_the_cause(reloads, message, tmp_path):
    document = saved(day_front(0), tmp_path)
    document["plans"][0]["reloads"] = reloads
    (tmp_path / "front.json").write_text(json.dumps(document))
    with pytest.raises(SprError, match=f"damaged: .*({message})"):
        Front.load(tmp_path / "front.json")


@settings(max_examples=50)
@given(choices=st.data())
def test_any_changed_rule_of_a_day_gives_a_usable_front_or_our_own_error(choices, tmp_path_factory):
    folder = tmp_path_factory.getbasetemp()
    document = saved(day_front(1, chance=1), folder)
    outer, key = choices.draw(st.sampled_from(list(places_in(document))))
    outer[key] = choices.draw(ODD_VALUES)
    assert_usable_or_refused(document, folder / "changed.json")
