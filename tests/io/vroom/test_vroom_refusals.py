import json
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import vroom_problems
from spr import Front, SprError, read_instance
from spr.front.objectives import Objectives
from spr.io.exports import write_plan
from spr.io.plans.audit import audit
from spr.io.plans.reading import read_given
from spr.io.vroom import document
from spr.model.evaluator import Evaluator
from tests.front.test_fleet_front_file import places_in
from tests.io.vroom.problems import GONE, SMALL, STEPS, dealt, read, saved, small, written

JOB = {"type": "job", "id": 41}
ODD_VALUES = st.sampled_from(
    [
        *(
            None,
            True,
            -1,
            0,
            1,
            2,
            0.5,
            1e-320,
            2**32 - 1,
            2**32,
            10**400,
            float("nan"),
            float("inf"),
            1_600_000_000,
        ),
        *(
            "",
            "job",
            "car",
            "\ud800",
            [],
            [0],
            [0, 0],
            [[0, 0]],
            [200, 100],
            [[]],
            {},
            {"id": 1},
            [{"id": 1}],
            GONE,
        ),
    ]
)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"jobs.1.time_windows": [0, 60]}, "jobs[1].time_windows (id 42): it is [0, 60]."),
        ({"jobs.1.time_windows": []}, "jobs[1].time_windows (id 42): it is []."),
        ({"jobs.1.time_windows": [[9, 5]]}, "jobs[1].time_windows[0] (id 42): it is [9, 5]."),
        (
            {"jobs.1.time_windows": [[0, 1_600_000_000_000]]},
            "time_windows[0][1] (id 42): it is 1600000000000",
        ),
        ({"jobs.1.service": "5"}, 'jobs[1].service (id 42): it is "5".\nGive a whole number'),
        ({"jobs.1.service": True}, "jobs[1].service (id 42): it is true"),
        ({"jobs.1.service": 2.5}, "jobs[1].service (id 42): it is 2.5"),
        ({"jobs.1.priority": 101}, "from 0 to 100."),
        ({"jobs.1.id": GONE}, "jobs[1]: it has no id"),
        ({"jobs.1.id": 41}, "jobs[1] (id 41): its id is also that of jobs[0]"),
        ({"vehicles.1.id": 7}, "vehicles[1] (id 7): its id is also that of vehicles[0]"),
        ({"shipments": SMALL["shipments"] * 2}, "shipments[1].pickup (id 41): its id is also"),
        ({"vehicles.0.breaks": [{"id": 1}] * 2}, "vehicles[0].breaks[1] (id 1): its id is also"),
        ({"jobs.1.location_index": 4}, "jobs[1].location_index (id 42): 4 is outside matrices.car.durations"),
        ({"vehicles.1.start_index": 9}, "vehicles[1].start_index (id 8): 9 is outside"),
        (
            {"jobs.1.location_index": GONE, "jobs.1.location": [0, 0]},
            "jobs[1] (id 42): it has no location_index",
        ),
        ({"matrices": GONE}, "vehicles[0].start_index (id 7): the file has no matrices"),
        (
            {"matrices.car.durations.2": [0, 1]},
            "matrices.car.durations[2]: its length is 2, but the matrix has 4",
        ),
        ({"matrices.car.durations.2.1": None}, "matrices.car.durations[2][1]: it is null"),
        ({"matrices.car.durations.2.1": -5}, "matrices.car.durations[2][1]: it is -5"),
        ({"matrices.car": {"distances": STEPS.tolist()}}, "matrices.car.distances: there are no durations"),
        ({"vehicles.1.profile": "bike"}, "the profile 'bike' of vehicles[1] (id 8) has no durations"),
        ({"vehicles.1.costs": {"per_km": 1}}, "vehicles[1].costs.per_km (id 8) has no distances"),
        (
            {"matrices.car.costs": STEPS.tolist(), "vehicles.1.costs": {"per_hour": 1}},
            "vehicles[1].costs.per_hour (id 8): matrices.car.costs already",
        ),
        ({"shipments.0.delivery": GONE}, "shipments[0].pickup (id 41): the shipment has no delivery"),
        ({"shipments.0.amount": [1, 1]}, "shipments[0].amount (pickup id 41): its length is 2"),
        ({"vehicles.1.capacity": GONE}, "vehicles[1] (id 8): it has no capacity"),
        ({"vehicles.0.capacity": [1] * 17}, "vehicles[0].capacity (id 7): it has 17 quantities"),
        ({"vehicles.1.start_index": GONE}, "vehicles[1] (id 8): it has neither a start nor an end"),
        ({"vehicles.1.speed_factor": 0}, "vehicles[1].speed_factor (id 8): it is 0"),
        ({"vehicles.0.breaks": [{"id": k} for k in range(21)]}, "vehicles[0].breaks (id 7): there are 21"),
        (
            {"vehicles.0.time_window": [0, 99], "vehicles.0.breaks": [{"id": 3, "service": 100}]},
            "vehicles[0].breaks[0] (id 3): it does not fit",
        ),
        ({"vehicles.0.steps": [{"type": "job", "id": 5}]}, "steps[0] (id 5): there is no job with this id"),
        ({"vehicles.0.steps": [JOB], "vehicles.1.steps": [JOB]}, "is also at vehicles[0].steps[0]"),
        ({"vehicles.0.steps": [{"type": "pickup", "id": 41}]}, "its delivery does not follow"),
        ({"vehicles.0.steps": [{"type": "delivery", "id": 5}]}, "its pickup does not come before"),
        ({"options": {"c": True}}, "options.c: it asks for VROOM's plan mode"),
        ({"vehicles": []}, "vehicles: there are 0"),
        ({"jobs": [], "shipments": GONE}, "it has no tasks"),
        ({"jobs": [{}] * 30_001}, "more than 30,000 customers"),
    ],
)
def test_a_refusal_names_the_path_and_the_id(changes, message, tmp_path):
    with pytest.raises(SprError) as refusal:
        read(small(changes), tmp_path)
    assert message in str(refusal.value) and str(refusal.value).startswith(str(tmp_path / "problem.json"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps(SMALL)[:200], r"line 1, column \d+: it is cut short"),
        ('{"vehicles": [1,,]}', "line 1, column 17: it is not valid JSON"),
        ('{"a": "' + '\\"' * 100_000, "cut short"),
        ("[" * 100_000, "nested deeper than the limit of 32"),
        ('{"a": ' + "9" * 5000 + "}", "thousands of digits"),
        ('{"jobs": [{"id": 4, "service": 1, "service": 2}]}', "id 4 has the key 'service' twice"),
        ("// Monday\n{}", "line 1, column 1: it is not valid JSON"),
        ("[]", "not in VROOM's format"),
        ('{"format": 2, "plans": []}', "this is a saved front"),
        ('{"code": 0, "routes": []}', "this is a solution"),
    ],
    ids=range(10),
)
def test_a_file_that_is_no_problem_is_refused(text, message, tmp_path):
    (tmp_path / "problem.json").write_text(text)
    with pytest.raises(SprError, match=message):
        read_instance(tmp_path / "problem.json")


@pytest.mark.parametrize("limit", ["MOST_VALUES", "MOST_CONTAINERS"])
def test_a_file_past_a_limit_of_size_is_refused_but_brackets_in_texts_do_not_count(
    limit, tmp_path, monkeypatch
):
    monkeypatch.setattr(document, limit, 100)
    assert read(small({"jobs.0.description": "[{," * 200}), tmp_path).n_customers == 4
    with pytest.raises(SprError, match="more than the limit"):
        read(small({"extra": [[]] * 101}), tmp_path)


def test_an_option_for_tables_is_refused_by_name(tmp_path):
    with pytest.raises(SprError, match="--fleet is not for problems in VROOM's format"):
        read(SMALL, tmp_path, fleet="drivers.csv")


def changed(record, choices):
    record = json.loads(json.dumps(record))
    for _ in range(choices.draw(st.integers(1, 2))):
        places = [place for place in places_in(record) if not isinstance(place[1], int) or place[1] < 2]
        outer, key = choices.draw(st.sampled_from(places))
        if (value := choices.draw(ODD_VALUES)) is GONE:
            del outer[key]
        else:
            outer[key] = json.loads(json.dumps(value))
    return record


RICH = vroom_problems.problem("all", 6, seed=1)
RICH["vehicles"][0]["steps"] = [{"type": "job", "id": 1}, {"type": "break", "id": 1}]


@settings(max_examples=150)
@given(choices=st.data())
def test_a_damaged_problem_gives_a_usable_instance_or_our_own_error(choices, tmp_path_factory):
    folder = tmp_path_factory.getbasetemp()
    with_coordinates = {key: value for key, value in RICH.items() if key != "matrices"}
    problem = changed(choices.draw(st.sampled_from([RICH, with_coordinates, SMALL])), choices)
    try:
        instance = read(problem, folder, detours=True)
    except SprError as error:
        assert "problem.json" in str(error)
    else:
        plan = dealt(instance, 0)
        assert written(instance, plan, folder)["summary"]["unassigned"] == len(plan.unserved)


@settings(max_examples=100)
@given(start=st.integers(0, 400), length=st.integers(0, 400), inserted=st.binary(max_size=3))
def test_damaged_bytes_give_an_instance_or_our_own_error(start, length, inserted, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / "bytes.json"
    content = json.dumps(SMALL).encode()
    path.write_bytes(content[:start] + inserted + content[start + length :])
    try:
        with warnings.catch_warnings(action="ignore"):
            assert read_instance(path).fleet
    except SprError as error:
        assert "bytes.json" in str(error)


@settings(max_examples=50)
@given(choices=st.data())
def test_a_damaged_solution_or_source_gives_a_result_or_our_own_error(choices, tmp_path_factory):
    folder = tmp_path_factory.getbasetemp()
    instance = read(small({"vehicles.0.breaks": [{"id": 3}]}), folder)
    plan = Evaluator(instance).evaluate([[1], [3, 4]])
    solution = changed(written(instance, plan, folder), choices)
    try:
        if choices.draw(st.booleans()):
            given_plans = read_given(saved(solution, folder / "changed.json"), instance)
            assert len(audit(given_plans, instance, Objectives(), Objectives())) == 1
        else:
            damaged = instance.replace(source=changed(instance.source, choices))
            write_plan(Front([plan], damaged), folder / "changed.json")
            assert json.loads((folder / "changed.json").read_text())["summary"]["routes"] == 2
    except SprError as error:
        assert "\n" in str(error)
