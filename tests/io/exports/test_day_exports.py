import json
import math
from urllib.parse import parse_qs, urlsplit

import numpy as np
import openpyxl
import pytest
import vrplib
from geojson_pydantic import FeatureCollection

from spr import Instance, SprError
from spr.front.setup_topics import setup_topics
from spr.front.wording import Wording
from spr.io.exports import write_plan
from spr.model.schedule import schedule
from spr.model.vehicle import Vehicle
from spr.report import write_report
from tests.io.exports.days import ANY, ON_PAPER, any_plan, checked, csv_rows, day_front, working_day
from tests.report.samples import front_of, grid, town


def test_a_days_sheet_has_the_break_the_reload_and_the_shipment_worked_out_on_paper(tmp_path):
    write_plan(day_front(), tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text("utf-8-sig").splitlines() == [
        "Route,Order,Customer,Name,Activity,Arrival,Departure,On board,Demand,Pickup,Shipment,Windows,X,Y,"
        "Driving (min),Waiting (min),Setup (min),Service (min),Break (min),Slack (min)",
        "1,0,0,Yard,start,,08:00,8,,,,08:00-18:00,0,0,,,,,,",
        "1,1,1,Mill,stop,08:20,08:35,0,8,0,,until 09:00,20,0,20,0,5,10,,40",
        "1,2,2,Farm,pickup,09:05,09:15,3,0,3,to Shop,,50,0,30,0,0,10,,",
        "1,3,0,Yard,reload,10:05,10:20,10,,,,08:00-18:00,0,0,50,0,,15,,",
        "1,,,Lunch,break,11:00,11:30,10,,,,,,,40,0,,,30,",
        '1,4,3,Inn,stop,11:50,13:10,3,7,0,,"08:00-09:00, 13:00-15:00",-60,0,20,70,0,10,,190',
        "1,5,4,Shop,delivery,14:00,14:10,0,3,0,from Farm,,-10,0,50,0,0,10,,",
        "1,6,0,Yard,end,14:20,,0,,,,08:00-18:00,0,0,10,,,,,",
    ]


def test_the_workbook_and_geojson_split_the_day_and_name_its_tightest_stop(tmp_path):
    write_plan(day_front(), tmp_path / "plan.xlsx")
    summary = list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values)
    assert ("Route 1", 220, 380, 4, 18, 3, 220, 60, 70, 30, "Mill", 40) in summary

    write_plan(day_front(), tmp_path / "plan.geojson")
    line, *points = FeatureCollection.model_validate_json((tmp_path / "plan.geojson").read_bytes()).features
    expected = {
        "Driving": 220,
        "Service": 60,
        "Waiting": 70,
        "Breaks": 30,
        "Tightest stop": "Mill",
        "Slack": 40,
    }
    assert line.properties.items() >= expected.items()
    assert line.properties["Customers"] == [1, 2, 3, 4]
    assert [position[0] for position in line.geometry.coordinates] == [0, 20, 50, 0, -60, -10, 0]
    placed = {point.properties.get("Activity"): point.geometry for point in points}
    assert placed["break"] is None and placed["reload"].coordinates[:2] == (0, 0)


def test_the_setup_names_the_break_the_start_time_and_the_margin():
    topics = setup_topics(Wording(working_day(), {}))
    assert topics["Day"] == "a break of 30 min, starting 11:00-11:30; reloads allowed; 1 shipment"
    assert topics["Times"] == "routes set out at 08:00; a margin of 10 min before each window closes"
    assert not {"Day", "Times"} & setup_topics(Wording(town(), {})).keys()


def test_a_solution_has_a_reload_as_its_depots_number(tmp_path):
    fleet = [Vehicle("Ann", reload_at=[0, 4], capacity=1)]
    instance = Instance.from_coordinates([(k, 0) for k in range(5)], 1, fleet=fleet, further_depots=1)
    write_plan(checked(instance, [1, 4, 2, 0, 3]), tmp_path / "plan.sol")
    assert vrplib.read_solution(tmp_path / "plan.sol") == {"routes": [[2, 1, 3, 0, 4]], "cost": 14}


def test_a_blank_window_stays_blank_and_a_margin_does_not_show(tmp_path):
    windows = [ANY, (0, 600), (540, math.inf), ANY]
    instance = grid(3, time_windows=windows, time_unit="min", margin=25)
    write_plan(checked(instance, [1, 2, 3]), tmp_path / "plan.csv")
    shown = [(row["Earliest"], row["Latest"]) for row in csv_rows(tmp_path / "plan.csv")]
    assert shown == [("", ""), ("", "10:00"), ("09:00", ""), ("", ""), ("", "")]


def test_the_released_columns_keep_their_places_and_titles_even_where_a_new_one_clashes(tmp_path):
    instance = town(2, columns={"Navigate": ["", "a", "b"], "Waiting (min)": ["", "1", "2"]})
    write_plan(checked(instance, [1, 2]), tmp_path / "plan.csv")
    header = (tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()[0]
    assert header == (
        "Route,Order,Customer,Name,Arrival,Departure,Running load,Demand,Latitude,Longitude,Navigate,Waiting (min),"
        "Driving (min),Waiting (min) (plan),Service (min),Navigate (plan)"
    )


def test_a_link_leads_to_its_stop_and_no_text_of_the_users_becomes_one(tmp_path):
    instance = town(9, columns={"Site": ["https://shop.example/?a=1"] * 10})
    write_plan(front_of(instance, 2), tmp_path / "plan.xlsx")
    _, *rows = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Routes"]
    for row in rows:
        assert [cell for cell in row if cell.hyperlink] == [row[-1]]
        query = parse_qs(urlsplit(row[-1].hyperlink.target).query)
        assert query.keys() == {"api", "destination"}
        position = [float(degrees) for degrees in query["destination"][0].split(",")]
        assert position == pytest.approx(instance.coordinates[row[2].value])


def test_names_in_any_script_and_of_any_length_wrap_within_their_column(tmp_path):
    names = ["Depot", "שוק 12", "مخبز 7", "東京都中央区の青果店", "Long " * 80 + "end"]
    write_plan(checked(grid(4, names=names), [1, 2, 3, 4]), tmp_path / "plan.xlsx")
    routes = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Routes"]
    cells = routes["D"][1:-1]
    assert [cell.value for cell in cells] == names
    assert {(cell.alignment.wrap_text, cell.alignment.horizontal) for cell in cells} == {(True, "left")}
    assert 20 < routes.column_dimensions["D"].width < 50


@pytest.mark.parametrize(
    ("route", "marked"),
    [
        ([3, 0, 1, 2, 4], {"Mill": "after its time window ends at 09:00"}),
        ([1, 4, 0, 3, 2], {"Shop": "before the pickup"}),
        ([1, 2, 3, 4], {"Yard": "its load 15 is above the capacity 10"}),
        ([1, 2, 4], {"Inn": "it must be served"}),
        ([*ON_PAPER, 3], {"Inn": "served 2 times"}),
    ],
)
def test_a_fault_is_marked_at_the_row_that_it_concerns(route, marked, tmp_path):
    write_plan(checked(working_day(), route), tmp_path / "plan.csv")
    faults = {row["Name"]: row["Fault"] for row in csv_rows(tmp_path / "plan.csv") if row["Fault"]}
    assert all(text in faults[name] for name, text in marked.items())
    assert faults.keys() - {"Yard"} <= marked.keys()


def minutes(clock):
    hours, rest = clock.split(":")
    return 60 * int(hours) + int(rest)


@pytest.mark.parametrize("seed", range(60))
def test_any_plans_sheet_adds_up_and_marks_every_fault_that_the_evaluator_finds(seed, tmp_path):
    front = any_plan(seed)
    plan = front[0]
    write_plan(front, tmp_path / "plan.csv")
    rows = csv_rows(tmp_path / "plan.csv")
    served = [int(row["Customer"]) for row in rows if row["Order"] and row["Customer"] != "0"]
    assert served == [customer for route in plan.routes for customer in route]

    spent = [title for title in rows[0] if title.endswith("(min)") and title != "Slack (min)"]
    durations = [
        schedule(front.instance, *pair).duration for pair in zip(plan.visits, plan.vehicles, strict=True)
    ]
    assert sum(int(row[title] or 0) for row in rows for title in spent) == pytest.approx(
        sum(durations), abs=2
    )
    for row in rows:
        at_the_stop = [int(row[title] or 0) for title in spent[1:]]
        assert min(at_the_stop) >= 0
        if row["Arrival"] and row["Departure"]:
            assert minutes(row["Departure"]) - minutes(row["Arrival"]) == sum(at_the_stop)

    marks = " ".join(row.get("Fault", "") for row in rows)
    assert bool(marks.strip()) == bool(plan.faults)
    for fault in plan.faults:
        assert fault.split(": ", 1)[-1] in marks or fault.endswith("is not served")


@pytest.mark.parametrize("seed", range(12))
def test_any_plan_is_written_whole_in_the_other_formats(seed, tmp_path):
    front = any_plan(seed)
    for suffix in (".xlsx", ".geojson", ".sol", ".json"):
        write_plan(front, tmp_path / f"plan{suffix}")
    write_report(front, tmp_path / "plan.html")
    assert len(json.loads((tmp_path / "plan.json").read_text())["routes"]) == len(front[0].routes)
    routes = [tuple(route) for route in vrplib.read_solution(tmp_path / "plan.sol")["routes"] if route]
    assert routes == list(front[0].visits)
    features = FeatureCollection.model_validate_json((tmp_path / "plan.geojson").read_bytes()).features
    assert [tuple(each.properties["Customers"]) for each in features[: len(routes)]] == list(front[0].routes)
    summary = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values
    assert tuple(row[1] for row in summary if row[0] == "Fault") == front[0].faults


def test_a_plan_on_a_closed_road_is_written_with_blanks_for_its_times(tmp_path):
    distances = np.array([[0, 1, 1], [1, 0, np.inf], [1, 1, 0]])
    front = checked(Instance.from_matrix(distances, coordinates=[(0, 0), (0, 1), (1, 0)]), [1, 2])
    for suffix in (".csv", ".xlsx", ".geojson", ".sol"):
        write_plan(front, tmp_path / f"plan{suffix}")
    write_report(front, tmp_path / "plan.html")
    rows = csv_rows(tmp_path / "plan.csv")
    assert [row["Arrival"] for row in rows[1:]] == ["1", "", ""]
    line = json.loads((tmp_path / "plan.geojson").read_text())["features"][0]["properties"]
    assert (line["Distance"], line["Faults"]) == (None, ["it uses a leg that no plan may use"])
    assert (tmp_path / "plan.sol").read_text() == "Route #1: 1 2\nFaults 1\n"
    with pytest.raises(SprError, match="only feasible plans"):
        front.save(tmp_path / "front.json")
