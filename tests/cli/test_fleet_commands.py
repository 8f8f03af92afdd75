"""`spr pick` and `spr check` on a fleet, with files as a planner has them."""

import csv
import dataclasses

import pytest

from spr import Front, read_instance
from spr.cli.summary import print_summary
from spr.front.origin import InputFile
from spr.model.evaluator import Evaluator
from tests.report.fleet_samples import yard_front
from tests.report.samples import run_spr

# A 3-4-5 rectangle, so that the figures can be worked out on paper. Ann drives 14, and Bo 2.125.
STOPS = "name,x,y,demand\nDepot,0,0,0\nA,3,0,1\nB,3,4,1\nC,0,4,1\nD,-1.0625,0,1\nE,9,9,50\n"
DRIVERS = "name,capacity,share,carried,Phone\nAnn,3,1,10,007\nBo,3,0.5,,+31 6 12\nCy,3,1,4.5,\n"
OPTIONS = ("--serve-most", "--workload", "distance")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stops.csv").write_text(STOPS)


def solved(folder, drivers=DRIVERS):
    """Save a front of two plans, as `spr solve` would. In the cheapest, Cy is idle."""
    (folder / "drivers.csv").write_text(drivers)
    instance = read_instance("stops.csv", fleet="drivers.csv", serve_most=True)
    evaluator = Evaluator(instance, "distance")
    plans = map(evaluator.evaluate, ([[1, 2, 3], [4], []], [[1], [3, 4], [2]]))
    inputs = [InputFile.of(folder / name) for name in ("stops.csv", "drivers.csv")]
    Front(list(plans), instance, {"workload": "distance"}, inputs=inputs).save("front.json")
    return instance


def drivers_in(name):
    return read_instance("stops.csv", fleet=name, serve_most=True).drivers


@pytest.mark.parametrize("name", ["next.csv", "next.xlsx", "drivers.csv"])
@pytest.mark.parametrize("drivers", [DRIVERS, DRIVERS.replace(",", ";").replace(".", ",")])
def test_the_next_fleet_is_read_again_with_the_days_work_carried(name, drivers, tmp_path, capsys):
    before = solved(tmp_path, drivers).drivers
    status, _, errors = run_spr(capsys, "pick", "front.json", "--plan", 1, "--next-fleet", name)
    assert status == 0, errors
    after = drivers_in(name)
    assert [driver.carried for driver in after] == [24, 2.125, 4.5]
    assert [(d.name, d.capacities, d.share) for d in after] == [
        (d.name, d.capacities, d.share) for d in before
    ]


def test_picking_again_counts_the_day_once_and_keeps_the_other_columns(tmp_path, capsys):
    solved(tmp_path)
    for plan in (2, 1, 1):
        assert run_spr(capsys, "pick", "front.json", "--plan", plan, "--next-fleet", "drivers.csv")[0] == 0
    rows = list(csv.DictReader((tmp_path / "drivers.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["carried"], row["Phone"]) for row in rows] == [
        ("24", "007"),
        ("2.1250", "+31 6 12"),
        ("4.5", ""),
    ]


def test_a_front_still_passes_the_check_once_its_fleet_file_has_moved_on(tmp_path, capsys):
    solved(tmp_path)
    assert run_spr(capsys, "pick", "front.json", "--next-fleet", "drivers.csv")[0] == 0
    assert run_spr(capsys, "check", "stops.csv", "front.json", "--fleet", "drivers.csv")[0] == 0


def test_two_days_run_from_the_fleet_file_and_yesterdays_sheet(tmp_path, capsys):
    (tmp_path / "drivers.csv").write_text(DRIVERS)
    solve = ("solve", "stops.csv", "--fleet", "drivers.csv", "--serve-most", "--workload", "stops")
    for start in ((), ("--start", "plan.csv")):
        status, _, errors = run_spr(capsys, *solve, "--effort", 0.001, "--workers", 1, "--seed", 1, *start)
        assert status == 0, errors
        assert (
            run_spr(capsys, "pick", "front.json", "--out", "plan.csv", "--next-fleet", "drivers.csv")[0] == 0
        )
    assert Front.load("front.json").start.feasible
    assert sum(driver.carried for driver in drivers_in("drivers.csv")) == 10 + 4.5 + 2 * 4


def test_a_fleet_file_gains_the_column_carried(tmp_path, capsys):
    solved(tmp_path, "name,capacity\nAnn,3\nBo,3\nCy,3\n")
    assert run_spr(capsys, "pick", "front.json", "--plan", 1, "--next-fleet", "drivers.csv")[0] == 0
    assert [driver.carried for driver in drivers_in("drivers.csv")] == [14, 2.125, 0]


def test_counted_vehicles_get_a_row_each(tmp_path, capsys):
    before = solved(tmp_path, "name,count,capacity\nVan,3,3\n").drivers
    assert run_spr(capsys, "pick", "front.json", "--plan", 1, "--next-fleet", "next.csv")[0] == 0
    after = drivers_in("next.csv")
    assert [(d.name, d.carried) for d in after] == list(
        zip([d.name for d in before], [14, 2.125, 0], strict=True)
    )


@pytest.mark.parametrize(
    ("drivers", "added", "arguments", "message"),
    [
        (DRIVERS, "Dee,3,1,0,\n", ["--next-fleet", "drivers.csv"], "one of the inputs"),
        ("Week 12\n" + DRIVERS, "", ["--next-fleet", "drivers.csv"], "one of the inputs"),
        ("name,count,capacity\nVan,3,3\n", "", ["--next-fleet", "drivers.csv"], "one of the inputs"),
        (DRIVERS, "", ["--next-fleet", "stops.csv"], "one of the inputs"),
        (DRIVERS, "", ["--out", "drivers.csv"], "one of the inputs"),
        (DRIVERS, "", ["--out", "a.csv", "--next-fleet", "a.csv"], "the same file"),
        (DRIVERS, "", ["--out", "a.csv", "--next-fleet", "a.txt"], "End the name in .csv or .xlsx"),
        (DRIVERS, "", ["--out", "a.txt", "--next-fleet", "drivers.csv"], "names no format"),
    ],
)
def test_a_refusal_leaves_every_file_as_it_was(drivers, added, arguments, message, tmp_path, capsys):
    solved(tmp_path, drivers)
    (tmp_path / "drivers.csv").write_text(drivers + added)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, errors = run_spr(capsys, "pick", "front.json", *arguments)
    assert status == 1 and message in errors
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_fleet_without_a_table_has_no_next_fleet(capsys):
    yard_front().save("front.json")
    status, _, errors = run_spr(capsys, "pick", "front.json", "--next-fleet", "next.csv")
    assert status == 1 and "solved without one" in errors


def test_a_front_and_its_sheet_pass_the_check_with_the_stop_left_out_listed(tmp_path, capsys):
    solved(tmp_path)
    status, out, _ = run_spr(capsys, "check", "stops.csv", "front.json", "--fleet", "drivers.csv")
    assert status == 0 and "All 2 plans are feasible" in out and "  - E: demand 50" in out
    assert "  - E: demand 50" in run_spr(capsys, "pick", "front.json", "--plan", 1, "--out", "plan.csv")[1]
    status, out, _ = run_spr(capsys, "check", "stops.csv", "plan.csv", "--fleet", "drivers.csv", *OPTIONS)
    assert status == 0 and "balance 19.75, 2 routes, 1 stop left out" in out and "  - E: demand 50" in out


@pytest.mark.parametrize(
    ("sheet", "fault"),
    [
        ("name,driver\nA,Bo\nB,Bo\nC,Bo\nD,Bo\n", "Bo: its load 4 is above the capacity 3"),
        ("name,route,driver\nA,1,Bo\nB,2,Bo\n", "Bo has 2 routes"),
    ],
)
def test_a_planners_sheet_is_faulted_by_driver(sheet, fault, tmp_path, capsys):
    solved(tmp_path)
    (tmp_path / "plan.csv").write_text(sheet)
    status, out, _ = run_spr(capsys, "check", "stops.csv", "plan.csv", "--fleet", "drivers.csv", *OPTIONS)
    assert status == 1 and f"  - {fault}" in out


def test_the_summary_has_a_row_for_each_driver_and_the_stops_left_out(capsys):
    front = yard_front()
    today = Evaluator(front.instance).evaluate([[1], [3], []])
    print_summary(dataclasses.replace(front, start=today))
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert any(
        line.endswith("No plan beats it on both counts. But it leaves out 1 stop more.") for line in lines
    )
    assert "Plan Cost Extra Balance Routes Left out" in lines
    assert "2 100 1 h 50 min 1 h 40 min 10 min 0 min 100 0.5 0 min 3 h 40 min Ann" in lines
    assert "idle 1 1 h 30 min 1 h 30 min Cy" in lines
    assert lines[-2:] == ["Left out: 1 stop.", "- Lab: it needs cold, which no vehicle has"]
