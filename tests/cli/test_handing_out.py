"""What a dispatcher meets between a list of stops and the drivers' sheets."""

import csv
import math
import re
from itertools import groupby

import openpyxl
import pytest

from spr import Front, Instance, read_instance
from spr.cli.summary import print_summary
from spr.model.evaluator import Evaluator
from spr.model.vehicle import Vehicle
from tests.io.exports.days import ANY, csv_rows, day_front
from tests.report.samples import grid, run_spr

QUICK = ("--effort", "0.05", "--seed", "1", "--workers", "1")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_table(name, header, rows):
    with open(name, "w", encoding="utf-8", newline="") as file:  # noqa: PTH123
        csv.writer(file).writerows([header.split(","), *rows])


def ring(count, degrees=0.05):
    """Named stops round a depot at 45 north, 7 east."""
    angles = [2 * math.pi * k / count for k in range(count)]
    return [
        [f"Stop {k}", round(45 + degrees * math.sin(angle), 5), round(7 + degrees * math.cos(angle), 5)]
        for k, angle in enumerate(angles, 1)
    ]


def solved(capsys, options, stops, header="name,lat,lon"):
    write_table("stops.csv", header, [["Depot", 45, 7], *stops])
    status, output, errors = run_spr(capsys, "solve", "stops.csv", *options.split(), *QUICK)
    assert status == 0, errors
    return Front.load("front.json"), output, errors


def summary_of(capsys, instance, routes, **objective):
    print_summary(Front([Evaluator(instance, **objective).evaluate(routes)], instance, objective))
    return capsys.readouterr().out


def test_long_days_that_differ_by_minutes_get_the_cheapest_plan(capsys):
    stops = [["A", 45.02, 7.1], ["B", 45, 7.1], ["C", 45.02, 6.89], ["D", 45, 6.89]]
    front, output, _ = solved(capsys, "--vehicles 2 --use-all-vehicles --service-time 3h", stops)
    assert len(front) > 1 and front.pick() is front[0]
    assert "That is fair enough" in output


def test_three_drivers_get_about_as_many_stops_each(capsys):
    front, output, _ = solved(capsys, "--vehicles 3 --use-all-vehicles --workload stops", ring(18))
    assert sorted(front.pick().workloads) == [6, 6, 6]
    assert "Workloads are 6 stops each." in output


@pytest.mark.parametrize(("balance", "is_advised"), [("max", False), ("range", True)])
def test_only_a_measure_that_needs_it_is_advised_to_use_all_vehicles(balance, is_advised, capsys):
    front, output, errors = solved(capsys, f"--vehicles 3 --open-routes --balance {balance}", ring(7))
    assert ("--use-all-vehicles" in output + errors + "".join(front.instance.warnings)) == is_advised


def test_orders_at_one_door_go_in_one_visit_in_every_plan(capsys):
    orders = [[f"{name}/{k}", *place] for name, *place in ring(5) for k in range(1 + int(name[-1]) % 3)]
    front, _, _ = solved(capsys, "--vehicles 2 --use-all-vehicles --service-time 20min", orders)
    for plan in front:
        doors = [[front.instance.names[order].split("/")[0] for order in route] for route in plan.routes]
        assert sum(len(list(groupby(route))) for route in doors) == 5


def test_a_day_that_does_not_fit_is_refused_with_the_option_that_plans_the_rest(capsys, tmp_path):
    stops = [*ring(4), ["Far", 47, 7]]
    write_table("stops.csv", "name,lat,lon", [["Depot", 45, 7], *stops])
    options = "--vehicles 1 --max-duration 2h20 --service-time 30min"
    status, _, errors = run_spr(capsys, "solve", "stops.csv", *options.split(), *QUICK)
    assert status == 1 and "--serve-most" in errors

    _, output, _ = solved(capsys, options + " --serve-most", stops)
    assert "Left out: 2 stops." in output
    run_spr(capsys, "pick", "front.json", "--out", "routes.csv")
    left_out = {row["Name"] for row in csv_rows(tmp_path / "routes.csv") if row["Left out because"]}
    assert len(left_out) == 2 and "Far" in left_out


def test_the_drivers_of_todays_plan_are_headed_as_todays(capsys, tmp_path):
    stops = [[*stop, "Kim" if k % 2 else "Lou", k // 2 + 1, "blue"] for k, stop in enumerate(ring(6))]
    options = "--vehicles 2 --use-all-vehicles --start stops.csv"
    solved(capsys, options, stops, "name,lat,lon,Driver,sequence,door")
    run_spr(capsys, "pick", "front.json", "--out", "routes.csv")
    titles = csv_rows(tmp_path / "routes.csv")[0].keys()
    assert {"Driver (today)", "sequence (today)", "door"} <= titles and "Driver" not in titles
    assert run_spr(capsys, "check", "stops.csv", "routes.csv")[0] == 0


def idling(**details):
    """Two days of 200 minutes. One driver must be at a stop by 08:10, and then waits 160 minutes for the next."""
    points = [(0, 0), (10, 0), (20, 0), (-100, 0)]
    windows = [(480, 1080), (480, 490 + details.get("margin", 0)), (660, 700), ANY]
    return Instance.from_coordinates(points, time_windows=windows, time_unit="min", **details)


def test_the_summary_shows_the_waiting_that_makes_two_days_look_alike(capsys):
    text = " ".join(summary_of(capsys, idling(), [[1, 2], [3]]).split())
    assert (
        "Stops Distance Duration Driving Service Waiting 2 40 3 h 20 min 40 min 0 min 2 h 40 min Route 1"
        in text
    )
    assert "driving and service take from 40 min to 3 h 20 min" in text and "--workload work" in text
    assert "Route 1: Customer 1, 0 min to spare" in text
    assert "1 route reaches a stop within a minute of its closing" in text and "--margin" in text


def test_the_summary_gives_no_advice_that_has_been_taken(capsys):
    text = summary_of(capsys, idling(margin=5, vehicles=3), [[2], [1], [3]], workload="work")
    assert "by driving and service" in text
    assert not re.search("--|unused", text)


def test_the_summary_counts_a_break_and_a_reload(capsys):
    print_summary(day_front())
    text = " ".join(capsys.readouterr().out.split())
    assert "Waiting Breaks Reloads 4 220 6 h 20 min 3 h 40 min 1 h 1 h 10 min 30 min 1 Route 1" in text


def test_the_summary_says_when_vehicles_stay_unused(capsys):
    text = summary_of(capsys, grid(4, vehicles=4), [[1, 2], [3, 4]])
    assert "2 of 4 vehicles stay unused. Only those in use count in the balance." in text


def test_names_in_any_script_and_of_any_length_move_no_figure_and_no_other_name(capsys):
    drivers = ["דנה 2", "山田太郎", "x" * 300, "a\N{RIGHT-TO-LEFT OVERRIDE}b"]
    names = ["Depot", "سوق 14", "B", "C", "D"]
    instance = grid(4, fleet=list(map(Vehicle, drivers)), names=names, time_windows=[(0, 900)] * 5)
    lines = summary_of(capsys, instance, [[1], [2], [3], [4]]).splitlines()
    header = next(line for line in lines if line.endswith("Vehicle"))
    labels = [line[header.index("Vehicle") :] for line in lines[lines.index(header) + 1 :][:4]]
    assert labels == ["\u2067דנה 2\u2069", "山田太郎", "x" * 300, "a\\u202eb"]
    assert any(line.startswith("  \u2067דנה 2\u2069: \u2067سوق 14\u2069, ") for line in lines)


@pytest.fixture
def edited():
    """A kilometre takes a minute. Moved behind the farm, the mill is reached 20 minutes late."""
    stops = [["Depot", 0, 0, "8:00", "17:00"], ["Mill", 10, 0, "", "8:30"], ["Farm", 30, 0], ["Inn", 0, 5]]
    write_table("stops.csv", "name,x,y,earliest,latest", stops)
    write_table("plan.csv", "route,name", [["4", "Farm"], ["4", "Mill"], ["North", "Inn"]])
    return "check", "stops.csv", "plan.csv", "--speed", "60", "--distance-unit", "km"


def test_an_edited_plan_gets_fresh_times_keeps_its_labels_and_has_its_fault_marked(edited, capsys, tmp_path):
    status, output, _ = run_spr(capsys, *edited, "--out", "fresh.csv")
    assert status == 1 and "Wrote fresh.csv, with its faults marked" in output
    assert "Route 4: Mill, 20 min late" in output
    rows = {row["Name"]: row for row in csv_rows(tmp_path / "fresh.csv")}
    assert [rows["Mill"][title] for title in ("Route", "Arrival", "Slack (min)")] == ["4", "08:50", "-20"]
    assert rows["Inn"]["Route"] == "North"
    assert [name for name, row in rows.items() if row["Fault"]] == ["Mill"]


def test_a_marked_workbook_can_be_mended_and_checked_again(edited, capsys, tmp_path):
    run_spr(capsys, *edited, "--out", "fresh.xlsx")
    book = openpyxl.load_workbook("fresh.xlsx")
    (late,) = [row for row in book["Routes"].iter_rows(min_row=2) if row[-1].value]
    assert late[3].value == "Mill" and late[3].fill.fgColor.rgb == "FFFFE3E3"
    late[1].value = 0.5
    book.save("fresh.xlsx")
    assert run_spr(capsys, "check", "stops.csv", "fresh.xlsx", *edited[3:], "--out", "mended.csv")[0] == 0
    rows = csv_rows(tmp_path / "mended.csv")
    assert "Fault" not in rows[0] and (rows[1]["Name"], rows[1]["Arrival"]) == ("Mill", "08:10")


def test_an_edited_plan_can_be_a_report(edited, capsys, tmp_path):
    assert run_spr(capsys, *edited, "--out", "fresh.html")[0] == 1
    assert "after its time window ends at 08:30" in (tmp_path / "fresh.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("out", "message"),
    [("plan.csv", "one of the inputs"), ("stops.csv", "one of the inputs"), ("fresh.pdf", ".html")],
)
def test_check_writes_over_no_input_and_names_the_formats(out, message, edited, capsys, tmp_path):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, errors = run_spr(capsys, *edited, "--out", out)
    assert status == 1 and message in errors
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_of_a_front_check_writes_the_plan_that_pick_writes(capsys, tmp_path):
    front, _, _ = solved(capsys, "--vehicles 3 --use-all-vehicles --workload stops", ring(9))
    assert front.pick() is not front[0]
    assert run_spr(capsys, "check", "stops.csv", "front.json", "--out", "checked.csv")[0] == 0
    run_spr(capsys, "pick", "front.json", "--out", "picked.csv")
    assert (tmp_path / "checked.csv").read_bytes() == (tmp_path / "picked.csv").read_bytes()


def test_a_front_is_checked_under_the_rules_of_the_day_that_it_was_solved_with(capsys, tmp_path):
    stops = [[*stop, 4, "8:00", "15:00"] for stop in ring(3)]
    write_table("stops.csv", "name,lat,lon,demand,earliest,latest", [["Depot", 45, 7], *stops])
    day = {"breaks": "20min@8:30-9:30", "start_time": "8:10", "margin": "5min", "setup_time": "4min"}
    instance = read_instance("stops.csv", capacity=8, vehicles=1, reloads=2, loading_time="9min", **day)
    Front([Evaluator(instance).evaluate([[1, 2, 0, 3]])], instance).save("front.json")
    assert run_spr(capsys, "check", "stops.csv", "front.json", "--out", "checked.csv")[0] == 0
    run_spr(capsys, "pick", "front.json", "--out", "picked.csv")
    assert (tmp_path / "checked.csv").read_bytes() == (tmp_path / "picked.csv").read_bytes()
    assert {"break", "reload"} < {row["Activity"] for row in csv_rows(tmp_path / "checked.csv")}

    status, output, _ = run_spr(capsys, "check", "stops.csv", "front.json", "--margin", "6h30")
    assert status == 1 and "less than 6 h 30 min before its window ends" in output


def test_a_solved_day_has_its_start_time_its_lunch_and_its_margin_on_the_sheets(capsys, tmp_path):
    stops = [[*stop, *(("9:00", "10:00") if k % 2 else ("13:00", "14:00"))] for k, stop in enumerate(ring(6))]
    options = (
        "--vehicles 2 --use-all-vehicles --service-time 10min --workload work "
        "--start-time 8:15 --margin 20min --break 30min@11:30-12:30"
    )
    front, output, errors = solved(capsys, options, stops, "name,lat,lon,earliest,latest")
    for fact in ("Day:", "a break of 30 min", "set out at 08:15", "a margin of 20 min"):
        assert (output + errors).count(fact) == 1
    run_spr(capsys, "pick", "front.json", "--out", "routes.csv")
    rows = csv_rows(tmp_path / "routes.csv")
    assert {row["Departure"] for row in rows if row["Activity"] == "start"} == {"08:15"}
    assert {row["Latest"] for row in rows if row["Activity"] == "stop"} == {"10:00", "14:00"}
    assert min(int(row["Slack (min)"]) for row in rows if row["Activity"] == "stop") >= 20
    assert {row["Break (min)"] for row in rows if row["Activity"] == "break"} == {"30"}
    for number, workload in enumerate(front.pick().workloads, 1):
        own = [row for row in rows if row["Route"] == str(number)]
        work = sum(int(row[title] or 0) for row in own for title in ("Driving (min)", "Service (min)"))
        assert work == pytest.approx(workload, abs=2)
