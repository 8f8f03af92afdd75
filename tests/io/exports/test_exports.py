import csv
import datetime
import re

import openpyxl
import pandas as pd
import pytest
import vrplib
from geojson_pydantic import FeatureCollection
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import Front, Instance, SprError
from spr.front.cells import csv_line
from spr.io.exports import write_plan
from spr.model.evaluator import Evaluator
from tests.report.samples import HOSTILE, front_of, fronts, grid, roads, town


@pytest.fixture(scope="module")
def front():
    return front_of(town())


def routes_in(table):
    stops = table[table["Customer"] > 0].sort_values(["Route", "Order"])
    return tuple(tuple(rows["Customer"]) for _, rows in stops.groupby("Route"))


@settings(max_examples=25)
@given(front=fronts())
def test_independent_readers_find_the_same_plan_in_each_export(front, tmp_path_factory):
    stem, plan = tmp_path_factory.getbasetemp() / "plan", front[-1]
    for suffix in (".csv", ".xlsx", ".sol"):
        write_plan(front, stem.with_suffix(suffix), plan)
    assert routes_in(pd.read_csv(stem.with_suffix(".csv"))) == plan.routes
    assert routes_in(pd.read_excel(stem.with_suffix(".xlsx"), engine="openpyxl")) == plan.routes
    solution = vrplib.read_solution(stem.with_suffix(".sol"))
    assert (solution["routes"], solution["cost"]) == (list(map(list, plan.routes)), pytest.approx(plan.cost))


def test_a_route_sheet_has_the_times_and_loads_worked_out_on_paper(tmp_path):
    instance = Instance.from_coordinates(
        [(0, 0), (30, 0), (30, 40)],
        [0.1, 0.2],
        service_times=5,
        time_windows=[(480, 1020), (500, 520), (600, float("inf"))],
        time_unit="min",
        names=["Yard", "Mill", "Inn"],
        columns={"Phone": ["", "007", "12"], "route": ["", "a", "a"]},
    )
    front = Front([Evaluator(instance).evaluate([[1, 2]])], instance)
    write_plan(front, tmp_path / "plan.CSV")
    assert (tmp_path / "plan.CSV").read_text("utf-8-sig").splitlines() == [
        "Route,Order,Customer,Name,Arrival,Departure,Running load,Demand,"
        "Earliest,Latest,X,Y,Phone,route (input),Driving (min),Waiting (min),Service (min),Slack (min)",
        "1,0,0,Yard,,08:10,0,,08:00,17:00,0,0,,,,,,",
        "1,1,1,Mill,08:40,08:45,0.1,0.1,08:20,08:40,30,0,007,a,30,0,5,0",
        "1,2,2,Inn,09:25,10:05,0.3,0.2,10:00,,30,40,12,a,40,35,5,",
        "1,3,0,Yard,10:55,,0.3,,08:00,17:00,0,0,,,50,,,",
    ]
    write_plan(front, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert (book["Routes"]["E3"].value, book["Routes"]["M3"].value) == (
        datetime.timedelta(minutes=520),
        "007",
    )
    assert ("Route 1", 120, 165, 2, 0.3, 120, 10, 35, "Mill", 0) in book["Summary"].values


def test_a_workbook_holds_names_as_text_and_prints_a_route_a_page(front, tmp_path):
    write_plan(front, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert {cell.value for cell in book["Routes"]["D"]} >= set(HOSTILE)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert len(book["Routes"].row_breaks) == len(front.pick().routes) - 1


@given(st.lists(st.text("=+-@ \t\r\n;,\"'a1", max_size=6), min_size=2, max_size=3), st.sampled_from(",;\t"))
def test_no_cell_of_a_csv_is_a_formula_whatever_separator_opens_it(texts, separator):
    lines = csv_line([1, *texts]).splitlines(keepends=True)  # a sheet's row starts with the route's number
    for cell in (cell for row in csv.reader(lines, delimiter=separator) for cell in row):
        assert not re.match(r" *[=+\-@]", cell) or re.fullmatch(r"[+-]\d+(,\d+)?", cell)


def test_a_csv_changes_only_the_names_that_would_run(front, tmp_path):
    write_plan(front, tmp_path / "plan.csv")
    names = set(pd.read_csv(tmp_path / "plan.csv")["Name"])
    assert names - set(front.instance.names) == {"'=1+1", "'@SUM(1);'-2+3"}


@pytest.mark.parametrize("instance", [town(), town(open_routes=True), grid()], ids=["town", "open", "plane"])
def test_geojson_is_valid_and_its_lines_pass_the_stops_longitude_first(instance, tmp_path):
    front = front_of(instance)
    write_plan(front, tmp_path / "plan.geojson")
    features = FeatureCollection.model_validate_json((tmp_path / "plan.geojson").read_bytes()).features
    places = [tuple(point[::-1] if instance.geographic else point) for point in instance.coordinates]
    lines = [list(map(places.index, (p[:2] for p in f.geometry.coordinates))) for f in features[:4]]
    assert lines == [[0, *route] + [0] * (not instance.open_routes) for route in front.pick().routes]
    points = {f.properties["Customer"]: f.geometry.coordinates[:2] for f in features[4:]}
    assert points == dict(enumerate(places))


@pytest.mark.parametrize(("name", "message"), [("a.geojson", "needs coordinates"), ("a.pdf", ".csv, .xlsx")])
def test_what_cannot_be_written_leaves_an_earlier_file_alone(name, message, tmp_path):
    (tmp_path / name).write_text("earlier")
    with pytest.raises(SprError, match=message):
        write_plan(front_of(roads()), tmp_path / name)
    assert (tmp_path / name).read_text() == "earlier"


def test_a_plan_of_another_front_is_refused(front, tmp_path):
    with pytest.raises(SprError, match="not a plan of this front"):
        write_plan(front, tmp_path / "plan.csv", front_of(grid())[0])


def test_every_route_of_a_large_plan_is_printed_on_a_page_of_its_own(tmp_path):
    instance = grid(1030)
    front = Front([Evaluator(instance).evaluate([[c] for c in range(1, 1031)])], instance)
    with pytest.warns(UserWarning, match="at most 1,024 routes"):
        write_plan(front, tmp_path / "plan.xlsx")
    routes, _, rest = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert routes.max_row == 1 + 3 * 1030
    assert [one.id for one in routes.row_breaks.brk] == [1 + 3 * k for k in range(1, 1024)]
    assert routes.print_area.endswith(f"${1 + 3 * 1024}")
    assert [cell.value for cell in rest["A"][1::3]] == list(range(1025, 1031))
    assert len(rest.row_breaks.brk) == 5


@pytest.mark.parametrize("note", ["x" * 32_768, "\N{DELIVERY TRUCK}" * 20_000], ids=["plain", "wide"])
def test_a_text_too_long_for_a_cell_is_marked_and_warned_of(note, tmp_path):
    instance = grid(2, columns={"Note": ["", "y" * 32_767, note]})
    front = Front([Evaluator(instance).evaluate([[1, 2]])], instance)
    with pytest.warns(UserWarning, match="1 cell is cut short, first in row 4"):
        write_plan(front, tmp_path / "plan.xlsx")
    _, whole, cut, _ = pd.read_excel(tmp_path / "plan.xlsx")["Note"]
    assert whole == "y" * 32_767
    assert cut.endswith(" [cut short]") and len(cut.encode("utf-16-le")) <= 2 * 32_767
