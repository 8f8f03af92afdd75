import math
from pathlib import Path

import pytest

from spr import read_instance
from tests.io.forms import WORKBOOKS, refusal

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*the depot is a guess")

TOWN = "name,lat,lon,demand\nDepot,52.1,5.1,0\nAsh,52.2,5.1,3\nElm,52.1,5.2,4\nOak,52.0,5.0,5\n"


def test_a_degree_of_latitude_is_111_km_at_40_km_an_hour():
    stops = [{"lat": 10, "lon": 7}, {"lat": 11, "lon": 7}]
    instance = read_instance(stops, max_duration="8h")
    assert instance.distance(0, 1) == pytest.approx(111.195, abs=1e-3)
    assert instance.travel_time(0, 1) == pytest.approx(111.195 * 1.5, abs=1e-2)
    assert (instance.distance_unit, instance.time_unit, instance.max_duration) == ("km", "min", 480)
    assert read_instance(stops, max_duration="8h", speed=60).travel_time(0, 1) == pytest.approx(
        111.195, abs=1e-3
    )


def test_x_and_y_are_plain_numbers_until_a_unit_or_a_speed_is_given():
    stops = [{"x": 0, "y": 0}, {"x": 3000, "y": 4000}]
    assert read_instance(stops, max_duration=1e4).travel_time(0, 1) == 5000
    assert "--speed" in refusal(stops, max_duration="8h")
    assert read_instance(stops, max_duration="8h", distance_unit="m").travel_time(0, 1) == pytest.approx(7.5)
    assert read_instance(stops, max_duration="8h", speed=5000).travel_time(0, 1) == pytest.approx(60)


def test_detours_are_forbidden_only_for_stop_lists_unless_asked():
    examples = Path(__file__).parents[2] / "examples"
    assert not read_instance(examples / "stops.csv", capacity=99).detours
    assert read_instance(examples / "stops.csv", capacity=99, detours=True).detours
    assert read_instance(examples / "sample.vrp").detours


@pytest.mark.parametrize(
    ("rows", "options", "names"),
    [
        ("A,stop\nB,Depot\ndepot,stop", {"depot": "a"}, ("A", "B", "depot")),
        ("A,stop\nB,Depot\ndepot,stop", {}, ("B", "A", "depot")),
        ("A,stop\nB,stop\nDEPOT,stop", {}, ("DEPOT", "A", "B")),
        ("A,stop\nB,stop\nC,stop", {}, ("A", "B", "C")),
    ],
)
def test_the_depot_is_asked_for_or_marked_or_so_called_or_first(write, rows, options, names):
    text = "name,type,x,y\n" + "".join(f"{row},{k},0\n" for k, row in enumerate(rows.split("\n")))
    instance = read_instance(write(text), max_duration=99, **options)
    assert instance.names == names
    assert instance.coordinates[0, 0] == [row.split(",")[0] for row in rows.split()].index(names[0])


def test_other_columns_are_carried_in_the_order_of_the_nodes(write):
    text = "id,name,x,y,route,Service\n01,Shop,1,1,7,express\n02,depot,0,0,,\n03,Shop,2,2,8,slow\n"
    instance = read_instance(write(text), max_duration=99)
    assert instance.names == ("02", "01", "03")
    assert instance.columns == {
        "name": ("depot", "Shop", "Shop"),
        "route": ("", "7", "8"),
        "Service": ("", "express", "slow"),
    }


def test_two_candidates_for_a_role_are_named_and_one_can_be_chosen(write):
    path = write("x,y,Quantity,Weight,Kg\n0,0,0,0,0\n1,1,2,3,4\n")
    assert "both 'Quantity' and 'Weight'" in refusal(path, capacity=9)
    instance = read_instance(path, capacity=9, columns={"demand": "kg", "info": ["Quantity", "Weight"]})
    assert (instance.demands[1], list(instance.columns)) == (4, ["Quantity", "Weight"])


@pytest.mark.parametrize("kind", ["csv", *WORKBOOKS])
def test_faults_are_reported_together_with_file_row_and_stop(write, kind):
    rows = [
        [],
        ["name", "lat", "lon", "demand", "earliest", "latest"],
        ["Depot", 52, 5, 0, "", ""],
        ["Ash", "", 5, 1, "", ""],
        ["Elm", 52, 5, -2, "", ""],
        ["Oak", 152, 5, 1, "", ""],
        ["Ash", 52, 5, 1, "", ""],
        ["Yew", 52, 5, 1, "12:00", "9:00"],
        ["Fir", 52, 5, "1,234", "", ""],
        ["Box", 52, 5, "some", "8:75", ""],
    ]
    text = "\n".join(";".join(map(str, row)) for row in rows)
    path = write(text if kind == "csv" else WORKBOOKS[kind](Stops=rows))
    assert refusal(path, capacity=9).replace(f"{path}, ", "").splitlines() == [
        "row 4 (Ash): lat is blank.",
        "row 5 (Elm): demand -2 is negative; put what is picked up in a column headed pickup.",
        "row 6 (Oak): lat 152 is out of range: it must lie between -90 and 90.",
        "row 8 (Yew): its time window ends at 9:00, before it starts at 12:00.",
        "row 9 (Fir): demand '1,234' could be 1234 or 1.234; give --decimal point or --decimal comma.",
        "row 10 (Box): demand 'some' is not a number.",
        "row 10 (Box): earliest '8:75' is not a time of day, such as 8:30.",
        "Correct these rows, or remove them.",
    ]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (TOWN, {"capacity": 4}, "stops.csv, row 5 (Oak): demand 5 is above the vehicle capacity 4"),
        (TOWN, {"max_duration": "35min"}, "stops.csv, row 5 (Oak): serving it alone takes 39 min"),
        (TOWN, {"capacity": 5, "vehicles": 2}, "stops.csv: The total demand 12"),
        (TOWN, {}, "Give --capacity, --max-duration, or --vehicles"),
        (TOWN, {"max_duration": "all day"}, "--max-duration: 'all day' is not a length of time"),
        (TOWN, {"capacity": 9, "depot": "Yew"}, "no stop is called 'Yew'"),
        (TOWN, {"capacity": 9, "columns": {"demand": "Kg"}}, "no column is called 'Kg'"),
        (TOWN, {"capacity": 9, "columns": {"colour": "name"}}, "no such role"),
        (TOWN, {"capacity": 9, "speed": 0}, "--speed must be a number above 0"),
        (TOWN.replace("demand", "Waga"), {"capacity": 9}, "--column demand=Waga"),
        (TOWN.replace("52.2", "52,2"), {"capacity": 9}, "row 3 (Ash): it has more cells than the header"),
        (TOWN.replace("Ash", '"Ash'), {"capacity": 9}, "row 3: a cell opens with a quote"),
        (TOWN.replace("Ash", "depot"), {"capacity": 9}, "several depots"),
        (TOWN.replace("lon", "Długość"), {"capacity": 9}, "no lat and lon columns"),
        ("Nazwa,Waga\nDepot,52\nAsh,53", {}, "Row 1 holds 'Nazwa', 'Waga'"),
        ("lat;lon;demand\n1,5;1;0\n1,5;1;1.234", {"capacity": 9}, "'1.234' could be 1234 or 1.234"),
        ("lat,lon,latest\n1,1,\n1,1,17", {}, "17 could be a time of day, or minutes"),
        ("lat,lon,latest\n1,1,\n1,1,1230", {}, "1230 could be a time of day, or minutes"),
        ("lat,lon,from,to\n1,1,,\n1,1,,2026-03-02 9:00\n1,1,2026-03-03 8:00,", {}, "one day at a time"),
        ("lat,lon,latest\n1,1,1705\n1,1,800", {}, "1705 could be a time of day, or minutes"),
        ("lat,lon,Service (days)\n1,1,\n1,1,2", {}, "has an unknown unit"),
        ("name,lat,lon\n", {}, "it has no stops"),
        (" \n", {}, "the file is empty"),
        ("\x89PNG\0\0\1\2 picture", {}, "neither text nor a workbook"),
    ],
)
def test_a_refusal_names_its_cause(write, text, options, cause):
    assert cause in refusal(write(text), **options)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    assert "no such file" in refusal(tmp_path / "stops.csv")
    assert "it is a folder" in refusal(tmp_path)
    assert "a list of dicts" in refusal([(1, 2), (3, 4)])


def test_the_decimal_mark_can_be_stated(write):
    path = write("x;y;demand\n0;0;0\n1;1;1,234\n")
    assert read_instance(path, capacity=math.inf, decimal="comma").demands[1] == 1.234
    assert read_instance(path, capacity=math.inf, decimal="point").demands[1] == 1234


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (TOWN + "Yew,0,0,1", r"row 6 \(Yew\): at 0, 0, it is 5,8\d\d km from the other stops.$"),
        (TOWN + "Yew,5.1,52.1,1", r"row 6 \(Yew\).*swapped"),
        (TOWN + "Yew,52,5,1,", r"row 6: it has more commas"),
        (TOWN + "Yew,52,5,", r"row 6 \(Yew\): its demand is blank"),
        (TOWN.replace("Depot,52.1,5.1,0\n", ""), r"row 2 \(Ash\): it is the depot, so its demand of 3"),
        (TOWN.replace("Depot", "Yew").replace("Oak", "Oak depot"), r"row 5 \(Oak depot\), give --depot"),
        (TOWN.replace("lat,lon", "y,x"), "look like degrees"),
        ("lat,lon,demand,service\n1,1,0,\n1,1,1,5:00", "row 3: its service time is read as 5 h"),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_doubtful_rows_are_read_with_a_warning(write, text, warning):
    with pytest.warns(UserWarning, match=warning):
        read_instance(write(text), capacity=9)
