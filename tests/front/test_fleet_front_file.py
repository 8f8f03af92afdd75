import dataclasses
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import Front, Instance, SprError
from spr.front.objectives import Objectives
from spr.io.exports import write_plan
from spr.io.plans.audit import audit
from spr.io.plans.reading import read_given
from spr.model.evaluator import Evaluator
from spr.model.schedule import schedule
from spr.model.vehicle import Vehicle
from tests.front.test_front_file import ODD_VALUES, assert_usable_or_refused, no_constants
from tests.report.fleet_samples import random_front, yard, yard_front
from tests.report.samples import front_of, grid

FIXTURE = Path(__file__).parents[1] / "fixtures" / "front-format-2.json"
METRICS = ("distances", "durations", "costs")


def fields_of(thing, but):
    return {
        each.name: getattr(thing, each.name) for each in dataclasses.fields(thing) if each.name not in but
    }


@pytest.mark.parametrize("seed", range(40))
def test_a_fleets_front_comes_back_whole_from_strict_json(seed, tmp_path):
    front = random_front(seed)
    path = tmp_path / "front.json"
    front.save(path)
    document = json.loads(path.read_text(), parse_constant=no_constants)
    assert document["format"] == (1 if front.instance.is_plain else 2)
    loaded = Front.load(path)
    assert (loaded.plans, loaded.start) == (front.plans, front.start)
    assert list(map(loaded.left_out, loaded)) == list(map(front.left_out, front))
    np.testing.assert_equal(*(fields_of(each.instance, (*METRICS, "fleet")) for each in (loaded, front)))
    for pair in zip(loaded.instance.fleet or (), front.instance.fleet or (), strict=True):
        assert fields_of(pair[0], METRICS) == fields_of(pair[1], METRICS)
    for plan in (*front, front.start):
        for driven in zip(plan.routes, plan.vehicles, strict=True):
            assert schedule(loaded.instance, *driven) == schedule(front.instance, *driven)
    first = path.read_bytes()
    loaded.save(path)
    assert path.read_bytes() == first


def test_a_plain_front_keeps_the_keys_of_format_1(tmp_path):
    front_of(grid()).save(tmp_path / "front.json")
    document = json.loads((tmp_path / "front.json").read_text())
    earlier = json.loads(FIXTURE.with_name("front-format-1.json").read_text())
    assert document["format"] == 1
    assert document["instance"].keys() == earlier["instance"].keys()
    assert document["plans"][0].keys() == earlier["plans"][0].keys()


def test_a_file_of_format_2_goes_on_loading():
    front = Front.load(FIXTURE)
    assert front[0].routes == ((1, 2), (3,))
    assert front[0].cost == 30 + 40 + 30 + 100 + 20
    assert front[0].balance == (100 + 10) / 0.5 - (30 + 20 + 5)
    assert front.records()[0]["vehicles"] == ("Ann", "Bo")
    assert front.records()[0]["left_out"] == 1
    assert list(front.left_out()) == [4] and "cold" in front.left_out()[4]


def test_a_users_functions_with_rates_prizes_and_shares_pass_the_check(tmp_path):
    instance = yard(prizes={4: 7})
    evaluator = Evaluator(instance, lambda route: 10 * len(route), cost=lambda route: -sum(route))
    settings = {"cost": "custom:profit", "workload": "custom:effort"}
    Front([evaluator.evaluate([[1, 2], [3], []])], instance, settings).save(tmp_path / "front.json")
    front = Front.load(tmp_path / "front.json")
    assert (front[0].cost, front[0].balance) == (-3 + 100 - 3 + 7, 90 - 40)
    own = Objectives.of(settings)
    assert audit(read_given(tmp_path / "front.json", instance), instance, own, own) == [(front[0], [], None)]
    write_plan(front, tmp_path / "plan.sol")
    (finding,) = audit(read_given(tmp_path / "plan.sol", instance), instance, Objectives(), Objectives())
    assert finding.plan.feasible and not finding.misreports


def test_the_causes_outlive_the_matrix_that_they_were_worked_out_on(tmp_path):
    instance = Instance.from_matrix(1 - np.eye(3), 4, fleet=[Vehicle("Ann", capacity=5)], serve_most=True)
    Front([Evaluator(instance).evaluate([[1]])], instance).save(tmp_path / "front.json")
    loaded = Front.load(tmp_path / "front.json")
    assert loaded.left_out() == {2: "the vehicles that could serve it are full"}
    assert "not known" in Front(loaded.plans, loaded.instance).left_out()[2]
    with pytest.raises(SprError, match="not a plan of this front"):
        loaded.left_out(yard_front()[0])


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d["plans"][0].pop("vehicles"), "the key 'vehicles' is missing"),
        (lambda d: d["plans"][0].update(vehicles=[0, 3]), "a vehicle outside 0 to 2"),
        (lambda d: d["plans"][0].update(vehicles=[0]), "routes and vehicles differ"),
        (lambda d: d["plans"][0].update(vehicles=[0, 2]), "states the cost 220, but"),
        (lambda d: d["plans"][0].update(costs=[1, 1]), "states the cost 220, but"),
        (lambda d: d["plans"][0].pop("costs"), "lacks a figure"),
        (lambda d: d.pop("causes"), "does not say why customer 4 is left out"),
        (lambda d: d["instance"].pop("serve_most"), "does not serve each customer once"),
        (lambda d: d["instance"]["skills"][1].append("crane"), "needs crane"),
        (lambda d: d["instance"]["fleet"][0]["capacity"].update(pallets=2), "3 pallets is above"),
        (lambda d: d["instance"]["fleet"][0].update(shift=[480, 500]), "after its shift"),
        (lambda d: d["instance"]["fleet"][0].update(max_stops=1), "it has 2 stops"),
        (lambda d: d["instance"]["fleet"][0].update(share=0), "its share is 0"),
        (lambda d: d["instance"]["fleet"][0].update(start=[1, 2]), "is no node"),
        (lambda d: d["instance"]["fleet"][0].update(distances=7), "are missing"),
    ],
)
def test_a_front_that_breaks_its_fleets_rules_is_refused_with_the_cause(damage, message, tmp_path):
    document = json.loads(FIXTURE.read_text())
    damage(document)
    (tmp_path / "front.json").write_text(json.dumps(document))
    with pytest.raises(SprError, match=f"damaged: .*{message}"):
        Front.load(tmp_path / "front.json")


@settings(max_examples=300)
@given(choices=st.data())
def test_any_changed_value_gives_a_usable_front_or_our_own_error(choices, tmp_path_factory):
    document = json.loads(FIXTURE.read_text())
    outer, key = choices.draw(st.sampled_from(list(places_in(document))))
    outer[key] = choices.draw(ODD_VALUES)
    assert_usable_or_refused(document, tmp_path_factory.getbasetemp() / "changed.json")


def places_in(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places_in(value[key])
