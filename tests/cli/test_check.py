import dataclasses
import json

import pytest

from spr import read_instance
from tests.report.samples import front_of, run_spr

# A 3-4-5 rectangle, so that the figures can be worked out on paper.
STOPS = "name,x,y,demand,driver\nDepot,0,0,0,\n[red]A,3,0,1,Ann\nC,0,4,1,Ann\nB,3,4,1,Ann\nD,-1,0,1,Bo\n"
TOWN = "name,lat,lon,demand\nDepot,52,5,0\n" + "".join(
    f"S{k},52.{k},5.{k * 7 % 10},1\n" for k in range(1, 10)
)


@pytest.fixture
def stops(tmp_path):
    (tmp_path / "stops.csv").write_text(STOPS)
    return tmp_path / "stops.csv"


def test_a_plan_of_today_is_feasible_with_its_detours_reported(stops, capsys):
    status, out, _ = run_spr(capsys, "check", stops, stops)
    assert status == 0
    assert "The plan is feasible: distance 18, balance 14, 2 routes, detours of 2." in out
    assert "balance 3 stops" in run_spr(capsys, "check", stops, stops, "--workload=stops", "--balance=max")[1]


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        (["--capacity", 2], "route Ann: its load 3 is above the capacity 2"),
        (["--no-detours"], "route Ann: it has a detour of 2"),
        (["--vehicles", 1], "it has 2 routes, but the fleet has only 1"),
    ],
)
def test_an_infeasible_plan_fails_with_its_faults(options, fault, stops, capsys):
    status, out, _ = run_spr(capsys, "check", stops, stops, *options)
    assert status == 1 and "is infeasible" in out and fault in out


def test_a_stop_left_out_is_named_as_typed(stops, tmp_path, capsys):
    (tmp_path / "plan.sol").write_text("Route #1: 2 3 4")
    assert "customer 1 ([red]A) is not served" in run_spr(capsys, "check", stops, tmp_path / "plan.sol")[1]


@pytest.mark.parametrize(("cost", "status"), [("16", 0), ("16.00", 0), ("17", 1), ("16.01", 1), ("2e1", 1)])
def test_a_stated_cost_must_be_true_to_its_last_digit(cost, status, stops, tmp_path, capsys):
    (tmp_path / "plan.sol").write_text(f"Route #1: 1 3 2\nRoute #2: 4\nCost {cost}\n")
    assert run_spr(capsys, "check", stops, tmp_path / "plan.sol")[0] == status


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (STOPS, {"rounding": "nearest", "capacity": 3, "service_time": 2, "open_routes": True}),
        (STOPS, {"distance_unit": "m", "speed": 7, "max_duration": "1h", "vehicles": 2}),
        (STOPS, {"distance_unit": "mi", "speed": 7, "vehicles": 2, "use_all_vehicles": True}),
        (TOWN, {"speed": 95, "service_time": "5min", "max_duration": "4h"}),
    ],
    ids=["plain", "metres", "miles", "degrees"],
)
def test_a_saved_front_is_checked_by_its_own_settings(text, options, stops, tmp_path, capsys):
    stops.write_text(text)
    front_of(read_instance(stops, detours=True, **options), 2, balance="std").save(tmp_path / "front.json")
    assert run_spr(capsys, "check", stops, tmp_path / "front.json")[0] == 0
    assert run_spr(capsys, "check", stops, tmp_path / "front.json", "--workload", "load")[0] == 0
    assert run_spr(capsys, "check", stops, tmp_path / "front.json", "--capacity", 1)[0] == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda plans: plans[0].update(cost=1), "its cost is stated as 1, but"),
        (lambda plans: plans[0].update(balance=999), "its balance is stated as 999, but"),
        (lambda plans: plans[0].update(detour=999), "its detour is stated as 999, but"),
        (lambda plans: plans[0].update(workloads=[999, 1]), "route 1's workload is stated as 999"),
        (lambda plans: plans.append(plans[0]), "another plan of the front is as cheap"),
        (lambda plans: plans[0]["routes"][0].append(1), "is served 2 times"),
    ],
)
def test_a_front_that_misreports_fails(change, message, stops, tmp_path, capsys):
    saved = tmp_path / "front.json"
    front_of(read_instance(stops, capacity=3, detours=True), 2).save(saved)
    document = json.loads(saved.read_text())
    change(document["plans"])
    saved.write_text(json.dumps(document))
    status, out, _ = run_spr(capsys, "check", stops, saved)
    assert status == 1 and message in out


def test_what_a_front_does_not_hold_is_said_to_be_unchecked(stops, tmp_path, capsys):
    front = front_of(read_instance(stops, capacity=3), 2, balance=lambda workloads: workloads[0] / 7)
    dataclasses.replace(front, settings={"balance": "custom:odd", "rule": "apart"}).save(tmp_path / "f.json")
    status, out, _ = run_spr(capsys, "check", stops, tmp_path / "f.json")
    assert status == 0 and "only the workloads are checked" in out and "own route rule" in out


def test_a_front_solved_on_a_matrix_asks_for_it(stops, tmp_path, capsys):
    matrix, saved = tmp_path / "km.csv", tmp_path / "front.json"
    matrix.write_text("\n".join(",".join(str(abs(a - b)) for b in range(5)) for a in range(5)))
    front_of(read_instance(stops, capacity=3, distances=matrix, distance_unit="km", speed=9), 2).save(saved)
    assert "Give the same --distances" in run_spr(capsys, "check", stops, saved)[2]
    assert run_spr(capsys, "check", stops, saved, "--distances", matrix, "--distance-unit", "km")[0] == 0


@pytest.mark.parametrize(
    ("name", "rounding", "status", "text"),
    [
        ("cmt/CMT6.vrp", "none", 0, "distance 555.43, balance 116.79"),
        ("x/X-n101-k25.vrp", "nearest", 0, "distance 27,591,"),
        ("x/X-n101-k25.vrp", "none", 1, "give --round nearest"),
        ("solomon/R101.txt", "truncate1", 0, "distance 1,637.7,"),
    ],
)
def test_best_known_solutions_have_their_published_figures(name, rounding, status, text, data, capsys):
    done = run_spr(capsys, "check", data / name, (data / name).with_suffix(".sol"), "--round", rounding)
    assert done[0] == status and text in done[1]


TILES = ("--tiles", "http://127.0.0.1:8080/{z}/{x}/{y}.png", "--attribution", "Our own map")


@pytest.fixture
def two_shops(tmp_path):
    path = tmp_path / "shops.csv"
    path.write_text("name,lat,lon,route\nDepot,45,7,\nMill,45.1,7,1\nFarm,45,7.1,2\n")
    return path


def test_the_report_of_a_checked_plan_takes_a_street_map(two_shops, tmp_path, capsys):
    status, _, errors = run_spr(capsys, "check", two_shops, two_shops, "--out", tmp_path / "a.html", *TILES)
    assert status == 0, errors
    page = (tmp_path / "a.html").read_text("utf-8")
    assert TILES[1] in page and "Our own map" in page and "img-src data: http://127.0.0.1:8080;" in page


@pytest.mark.parametrize("out", [(), ("--out", "fresh.csv")])
def test_a_street_map_without_a_report_is_refused(out, two_shops, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, _, errors = run_spr(capsys, "check", two_shops, two_shops, *out, *TILES)
    assert status == 1 and "Add --out report.html" in errors
    assert not (tmp_path / "fresh.csv").exists()


def test_check_states_the_rules_of_the_day_once(two_shops, capsys):
    day = ("--start-time", "7:30", "--break", "30min@11-13")
    _, output, errors = run_spr(capsys, "check", two_shops, two_shops, *day)
    assert [(output + errors).count(fact) for fact in ("Day:", "set out at 07:30")] == [1, 1]


def test_check_states_the_day_of_a_saved_front_once_and_with_its_breaks(two_shops, tmp_path, capsys):
    day = ("--start-time", "7:30", "--break", "30min@11-13")
    front = tmp_path / "front.json"
    run_spr(capsys, "solve", two_shops, *day, "--vehicles", 2, "--effort", 0.02, "--out", front)
    status, output, errors = run_spr(capsys, "check", two_shops, front)
    assert status == 0
    assert [(output + errors).count(fact) for fact in ("Day:", "07:30", "a break of 30 min")] == [1, 1, 1]
