"""What the keys of a problem mean, with figures that can be worked out on paper."""

import json
import math
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

from spr import SprError, read_instance
from spr.io.plans import read_start
from spr.model.evaluator import Evaluator
from spr.model.schedule import schedule
from tests.io.servers import serving
from tests.io.vroom.problems import GONE, SMALL, STEPS, read, saved, small, written

METRES = {"matrices.car.distances": (5000 * STEPS).tolist()}
MIDNIGHT = 1_600_387_200
ON_THE_EQUATOR = {
    "vehicles": [{"id": 1, "start": [0, 0], "end": [0, 0]}],
    "jobs": [{"id": 1, "location": [1, 0], "setup": 60}, {"id": 2, "location": [1, 0, 250], "setup": 60}],
}


def plan_of(instance, *routes):
    return Evaluator(instance.replace(detours=True)).evaluate(routes)


def test_the_second_example_of_vroom_costs_5461_and_gives_its_published_solution(data, tmp_path):
    instance = read_instance(data / "vroom" / "example_2.json")
    ours = written(instance, plan_of(instance, [1, 2]), tmp_path)
    del ours["summary"]["computing_times"]
    assert ours == json.loads((data / "vroom" / "example_2_sol.json").read_text())
    assert ours["summary"]["cost"] == 5461


def test_a_problem_serves_most_ignores_idle_vehicles_and_forbids_detours(tmp_path):
    instance = read(SMALL, tmp_path)
    assert (instance.serve_most, instance.idle_counts, instance.detours) == (True, False, False)
    assert instance.names == ("Depot", "Job 41", "Job 42", "Pickup 41", "Delivery 5", "Depot 2")
    assert instance.shipments == ((3, 4),) and instance.warnings == ()
    assert instance.durations is instance.distances and instance.distance_unit == "min"
    changed = read(SMALL, tmp_path, count_idle=True, detours=True, max_duration="1h", open_routes=True)
    assert (changed.idle_counts, changed.detours, changed.driver(0).max_duration) == (True, True, 60)
    assert changed.driver(0).end is None


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ({}, 2400),
        ({"vehicles.0.costs": {"fixed": 100, "per_hour": 1800}}, 100 + 1200),
        ({"vehicles.0.costs": {"per_hour": 0, "per_km": 3}} | METRES, 60),
        ({"vehicles.0.speed_factor": 0.9}, 2400 / 0.9),
        ({"vehicles.0.speed_factor": 0.9, "vehicles.1.time_window": [0, 9]}, 2400 * 1.11),
        (
            {"vehicles.0.costs": {"per_task_hour": 36}, "vehicles.0.breaks": [{"id": 1, "service": 700}]},
            2400 + 10,
        ),
        ({"matrices.car.costs": (7 * STEPS).tolist(), "vehicles.0.speed_factor": 2}, 28),
        ({"matrices": GONE, "matrix": STEPS.tolist()}, 4),
    ],
)
def test_a_routes_cost_is_vrooms(changes, cost, tmp_path):
    assert plan_of(read(small(changes), tmp_path), [1, 2], []).cost == pytest.approx(cost)


@pytest.mark.parametrize(
    ("kept", "broken"),
    [
        ({"vehicles.0.max_tasks": 2}, {"vehicles.0.max_tasks": 1}),
        ({"vehicles.0.max_travel_time": 2400}, {"vehicles.0.max_travel_time": 2399}),
        ({"vehicles.0.max_travel_time": 9999}, {"vehicles.0.max_travel_time": 0}),
        ({"vehicles.0.max_distance": 20000} | METRES, {"vehicles.0.max_distance": 19999} | METRES),
        ({"vehicles.0.capacity": [9]}, {"vehicles.0.capacity": [8]}),
        ({"jobs.0.delivery": GONE, "jobs.0.amount": [5]}, {"jobs.0.delivery": GONE, "jobs.0.amount": [6]}),
        ({"jobs.0.pickup": [5]}, {"jobs.0.pickup": [6]}),
        (
            {"jobs.0.skills": [3], "vehicles.0.skills": [3, 4]},
            {"jobs.0.skills": [3], "vehicles.1.skills": [3]},
        ),
        ({"vehicles.0.time_window": [7, 2707]}, {"vehicles.0.time_window": [7, 7]}),
        ({"jobs.1.time_windows": [[1500, 1500], [0, 5]]}, {"jobs.1.time_windows": [[1499, 1499], [0, 5]]}),
        (
            {"vehicles.0.breaks": [{"id": 1, "time_windows": [[0, 600 + 300]], "max_load": [5]}]},
            {"vehicles.0.breaks": [{"id": 1, "time_windows": [[0, 600 + 299]], "max_load": [5]}]},
        ),
    ],
)
def test_each_limit_holds_to_its_last_unit(kept, broken, tmp_path):
    assert plan_of(read(small(kept), tmp_path), [1, 2], []).feasible
    assert not plan_of(read(small(broken), tmp_path), [1, 2], []).feasible


def test_a_second_late_is_late_among_timestamps_which_become_times_of_day(tmp_path):
    eight = MIDNIGHT + 8 * 3600
    shifts = {f"vehicles.{number}.time_window": [eight, eight + 9000] for number in (0, 1)}
    in_time = read(small(shifts | {"jobs.0.time_windows": [[0, eight + 600]]}), tmp_path)
    assert schedule(in_time, [1]).arrivals[0] == 8 * 60 + 10
    assert (
        written(in_time, plan_of(in_time, [1], []), tmp_path)["routes"][0]["steps"][1]["arrival"]
        == eight + 600
    )
    late = read(small(shifts | {"jobs.0.time_windows": [[0, eight + 599]]}), tmp_path)
    assert not plan_of(late, [1], []).feasible
    stale = read(small(shifts | {"jobs.0.time_windows": [[5, MIDNIGHT - 1]]}), tmp_path)
    assert not plan_of(stale, [1], []).feasible and "are over before" in stale.warnings[0]


def test_a_vehicle_without_hours_may_set_out_before_the_midnight_of_the_first_window(tmp_path):
    instance = read(small({"jobs.1.time_windows": [[MIDNIGHT, MIDNIGHT + 1]]}), tmp_path)
    solution = written(instance, plan_of(instance, [1, 2], []), tmp_path)
    assert solution["routes"][0]["steps"][0]["arrival"] == MIDNIGHT - 1500


def test_times_by_type_and_profiles_go_to_their_vehicles_which_share_equal_matrices(tmp_path):
    changes = {
        "vehicles.1": SMALL["vehicles"][0] | {"id": 8, "type": "bike", "profile": "bike"},
        "matrices.bike": {"durations": (1200 * STEPS).tolist()},
        "matrices.cargo": {"durations": (1200 * STEPS).tolist()},
        "jobs.0.service_per_type": {"bike": 60},
        "jobs.0.setup_per_type": {"bike": 120, "boat": 9},
    }
    problem = small(changes)
    problem["vehicles"].append(problem["vehicles"][1] | {"id": 9, "profile": "cargo", "type": "cargo"})
    instance = read(problem, tmp_path)
    assert [schedule(instance, [1], vehicle).duration for vehicle in range(3)] == [20 + 5, 40 + 3, 40 + 5]
    assert instance.driver(1).durations is instance.driver(2).durations is instance.driver(2).distances


def test_more_skills_than_the_model_takes_still_lock_tasks_to_vehicles(tmp_path):
    skills = list(range(1200))
    instance = read(small({"jobs.0.skills": skills, "vehicles.1.skills": skills}), tmp_path)
    assert plan_of(instance, [], [1]).feasible and not plan_of(instance, [1], []).feasible


def test_coordinates_without_matrices_take_the_great_circle_with_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="as the crow flies, and travel times at 60 km/h"):
        instance = read_instance(saved(ON_THE_EQUATOR, tmp_path / "problem.json"), speed=60)
    driven = schedule(instance, [1, 2])
    assert driven.distance == pytest.approx(2 * 6371.0088 * math.pi / 180)
    assert driven.duration == pytest.approx(driven.distance + 1)  # one setup for both
    assert instance.coordinates[1].tolist() == [0, 1]


@pytest.mark.usefixtures("cache")
def test_coordinates_take_whole_seconds_and_metres_from_osrm(tmp_path):
    def table(path):
        address = urlsplit(path)
        east = np.array([float(point.split(",")[0]) for point in address.path.rpartition("/")[2].split(";")])
        query = {
            key: list(map(int, value[0].split(";")))
            for key, value in parse_qs(address.query).items()
            if key in ("sources", "destinations")
        }
        rows, columns = (east[query.get(key, slice(None))] for key in ("sources", "destinations"))
        apart = np.abs(rows[:, None] - columns)
        answer = {"durations": (99.6 * apart).tolist(), "distances": (1500.4 * apart).tolist()}
        snaps = {"sources": [{"distance": 1}] * len(rows), "destinations": [{"distance": 1}] * len(columns)}
        return 200, json.dumps({"code": "Ok", **answer, **snaps}).encode()

    with serving(table) as (url, _):
        instance = read(ON_THE_EQUATOR, tmp_path, osrm=url)
    summary = written(instance, plan_of(instance, [1, 2]), tmp_path)["summary"]
    assert (summary["cost"], summary["distance"], instance.warnings) == (200, 3000, ())


def test_steps_are_a_start(tmp_path):
    steps = [
        {"type": "start"},
        {"type": "pickup", "id": 41},
        {"type": "job", "id": 41},
        {"type": "delivery", "id": 5},
    ]
    instance = read(small({"vehicles.1.steps": steps}), tmp_path)
    assert read_start(tmp_path / "problem.json", instance) == [[], [3, 1, 4]]


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        (
            {"jobs.1.time_window": [0, 1]},
            r"jobs\[1\] \(id 42\): the key 'time_window' is unknown.*time_windows\?",
        ),
        ({"vehicles.0.costs": {"per_mile": 1}}, r"vehicles\[0\].costs \(id 7\): the key 'per_mile'"),
        ({"shipments.0.pickup.skills": [1]}, r"shipments\[0\].pickup \(id 41\): the key 'skills'"),
        ({"depots": []}, "the key 'depots' is unknown"),
        ({"options": {"g": True}}, "options.g: spr does not use"),
        ({"jobs.0.amount": [1]}, r"jobs\[0\].amount \(id 41\).*not used beside a delivery"),
        ({"matrix": [[0]]}, "matrix: .*not used beside matrices"),
        ({"vehicles.0.max_distance": 5}, r"max_distance \(id 7\).*limits nothing"),
        ({"vehicles.0.max_tasks": 0}, r"max_tasks \(id 7\): it is 0"),
        ({"vehicles.0.steps": [{"type": "job", "id": 42, "service_at": 5}]}, "service_at.*plan mode"),
        (
            {"matrices.car.costs": STEPS.tolist(), "vehicles.0.costs": {"per_km": 1}},
            "per_km.*not used beside",
        ),
    ],
)
def test_what_is_not_used_is_named_and_is_an_error_when_strict(changes, warning, tmp_path):
    path = saved(small(changes), tmp_path / "problem.json")
    with pytest.warns(UserWarning, match=warning):
        read_instance(path)
    with pytest.raises(SprError, match=warning):
        read_instance(path, strict=True)
