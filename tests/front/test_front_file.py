import dataclasses
import json
import math
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import Front, Instance, SprError
from spr.io.exports.text import route_csv
from spr.model.evaluator import Evaluator
from spr.model.schedule import schedule
from spr.report.page_data import page_data
from tests.report.samples import front_of, fronts, grid, roads

FIXTURES = Path(__file__).parents[1] / "fixtures"
ODD_VALUES = st.sampled_from([None, -1, 0, 1.5, 10**400, True, "x", [], [[]], {}, math.nan])


def no_constants(word):
    raise AssertionError(f"{word} is not JSON")


@settings(max_examples=40)
@given(front=fronts(names=st.text(max_size=4)))
def test_a_front_comes_back_whole_from_strict_json(front, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / "whole.json"
    front.save(path)
    document, loaded = json.loads(path.read_text(), parse_constant=no_constants), Front.load(path)
    assert [plan["routes"] for plan in document["plans"]] == [list(map(list, p.routes)) for p in front]
    assert (loaded.plans, loaded.start, loaded.settings) == (front.plans, front.start, front.settings)
    for field in dataclasses.fields(Instance):
        if field.name not in ("distances", "durations"):
            np.testing.assert_equal(getattr(loaded.instance, field.name), getattr(front.instance, field.name))
    for plan in filter(None, [*front, front.start]):
        for route in plan.routes:
            assert schedule(loaded.instance, route) == schedule(front.instance, route)
    first = path.read_bytes()
    loaded.save(path)
    assert path.read_bytes() == first


def test_only_the_legs_in_use_are_kept_of_a_matrix(tmp_path):
    front = front_of(roads(60).replace(capacity=None), tries=3)
    front.save(tmp_path / "front.json")
    legs = json.loads((tmp_path / "front.json").read_text())["instance"]["distances"]
    used = {leg for plan in front for r in plan.routes for leg in zip((0, *r), (*r, 0), strict=True)}
    assert sorted(zip(legs["from"], legs["to"], strict=True)) == sorted(used)


def test_a_start_on_a_blocked_leg_and_odd_settings_are_saved(tmp_path):
    instance = Instance.from_matrix([[0, 1, 1], [1, 0, math.inf], [1, 1, 0]])
    plan, start = map(Evaluator(instance).evaluate, ([[2, 1]], [[1, 2]]))
    Front([plan], instance, {"seed": np.int64(3), "time": math.inf}, start).save(tmp_path / "front.json")
    loaded = Front.load(tmp_path / "front.json")
    assert (loaded.start.cost, loaded.start.faults) == (math.inf, start.faults)
    assert loaded.settings == {"seed": 3, "time": None}
    assert page_data(loaded)["today"]["text"]["cost"] == "unknown"


def test_rounding_is_kept(tmp_path):
    front_of(grid(rounding="truncate1")).save(tmp_path / "front.json")
    assert Front.load(tmp_path / "front.json").instance.rounding == "truncate1"


@pytest.mark.parametrize(
    "name", ["front-format-1.json", "front-format-1-legs.json", "front-format-1-plane.json"]
)
def test_files_of_format_1_go_on_loading(name):
    front, document = Front.load(FIXTURES / name), json.loads((FIXTURES / name).read_text())
    assert [plan.cost for plan in front] == [plan["cost"] for plan in document["plans"]]
    for plan in front:
        assert [schedule(front.instance, r).duration for r in plan.routes] == pytest.approx(plan.workloads)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d.update(format=3, version="9.0"), "format 3, from spr 9.0.*\nUpgrade"),
        (lambda d: d.pop("format"), "not a saved front"),
        (lambda d: d.pop("instance"), "the key 'instance' is missing"),
        (lambda d: d.update(plans=[]), "plans are missing"),
        (lambda d: d["plans"][0].update(cost=1), "plan 1 states the cost 1, but"),
        (lambda d: d["plans"][0].update(balance="1"), "'1' is no number"),
        (lambda d: d["plans"][0]["routes"][0].append(99), "outside 1 to"),
        (lambda d: d["plans"][0]["routes"][0].pop(), "does not serve each customer once"),
        (lambda d: d["instance"]["demands"].pop(), "damaged"),
    ],
)
def test_a_newer_or_damaged_file_is_refused_with_its_cause(damage, message, tmp_path):
    document = json.loads((FIXTURES / "front-format-1.json").read_text())
    damage(document)
    (tmp_path / "front.json").write_text(json.dumps(document))
    with pytest.raises(SprError, match=message):
        Front.load(tmp_path / "front.json")


def test_a_missing_or_cut_file_is_refused(tmp_path):
    with pytest.raises(SprError, match="cannot be read"):
        Front.load(tmp_path / "front.json")
    (tmp_path / "front.json").write_bytes((FIXTURES / "front-format-1.json").read_bytes()[:-40])
    with pytest.raises(SprError, match="cut short"):
        Front.load(tmp_path / "front.json")


@settings(max_examples=300)
@given(name=st.sampled_from(sorted(FIXTURES.glob("front-format-1*.json"))), choices=st.data())
def test_any_changed_value_gives_a_usable_front_or_our_own_error(name, choices, tmp_path_factory):
    document = inner = json.loads(name.read_text())
    while inner and isinstance(inner, dict | list) and (inner is document or choices.draw(st.integers(0, 3))):
        keys = list(inner) if isinstance(inner, dict) else range(len(inner))
        outer, key = inner, choices.draw(st.sampled_from(keys))
        inner = outer[key]
    outer[key] = choices.draw(ODD_VALUES)
    assert_usable_or_refused(document, tmp_path_factory.getbasetemp() / "changed.json")


def assert_usable_or_refused(document, path):
    path.write_text(json.dumps(document))
    with suppress(SprError):
        front = Front.load(path)
        assert route_csv(front, front.pick()).count("\n") > front.instance.n_customers
        assert len(json.loads(json.dumps(page_data(front), allow_nan=False))["plans"]) == len(front)
