"""Depots and homes: how they are found, and that every source of travel covers them."""

import json
from urllib.parse import parse_qs, unquote, urlsplit

import pytest

from spr import Instance, SprError
from spr.model.evaluator import Evaluator
from spr.model.vehicle import Vehicle
from tests.io.fleets import crew, day, described, read
from tests.io.forms import as_csv, refusal
from tests.io.servers import serving


def rows(*names, **columns):
    stops = [{"name": name, "lat": 48 + k / 100, "lon": 16} for k, name in enumerate(names)]
    return [stop | {title: cells[k] for title, cells in columns.items()} for k, stop in enumerate(stops)]


def ways(instance):
    def name(node):
        return None if node is None else instance.names[node]

    return [(name(driver.start), name(driver.end)) for driver in instance.drivers]


def test_several_depots_ask_for_a_fleet_table_and_with_one_none_is_served():
    stops = rows("Depot North", "Kiln", "Depot South", "Loft", window=["6-18", "", "9-12", ""])
    assert "--fleet" in refusal(stops)
    instance = read(stops, fleet=crew({"Depot": "south|Depot North", "End": "North|"}))
    assert (instance.names, instance.warnings) == (("Depot North", "Kiln", "Loft", "Depot South"), ())
    assert ways(instance) == [("Depot South", "Depot North"), ("Depot North", "Depot North")]
    assert (instance.drivers[0].opens, instance.drivers[0].closes) == (9 * 60, 18 * 60)


def test_among_several_depots_a_blank_start_and_an_unused_depot_are_named():
    instance = read(rows("Depot", "Depot 2", "Kiln"), fleet=crew({}))
    assert instance.n_customers == 1
    assert "row 1 (Ida) and 1 more: it has no start" in instance.warnings[0]
    assert "(Depot 2): it is a depot, but no vehicle" in instance.warnings[1]


def test_a_column_that_names_each_stop_s_depot_allows_the_vehicles_that_start_there():
    stops = rows("Depot North", "Depot South", "Kiln", "Loft", "Moor", Depot=["", "", "South", "north", ""])
    instance = read(stops, fleet=crew({"start": "North|South"}))
    assert (instance.allowed_vehicles[1:4], instance.warnings) == (({"Jon"}, {"Ida"}, None), ())
    assert "row 3 (Kiln): no vehicle starts at its Depot" in refusal(stops, fleet=crew({"start": "North"}))
    stops[4]["Depot"] = "East"
    assert "'Depot' is not obeyed" in read(stops, fleet=crew({"start": "North|South"})).warnings[0]


def test_a_driver_starts_at_the_depot_that_has_the_same_name():
    instance = read(rows("Jon", "Ida", "Kiln", type=["depot", "depot", "stop"]), fleet=crew({}))
    assert (ways(instance), instance.warnings) == ([("Ida", "Ida"), ("Jon", "Jon")], ())


def test_a_row_that_the_fleet_starts_at_is_a_depot_unless_it_has_a_demand():
    instance = read(rows("Kiln", "Barn", "Loft"), fleet=crew({"start": "Barn"}))
    assert (instance.names, instance.warnings) == (("Barn", "Kiln", "Loft"), ())
    message = refusal(rows("Depot", "Kiln", load=[0, 4]), fleet=crew({"start": "Kiln"}))
    assert "'Kiln' is a stop with a demand" in message


@pytest.mark.parametrize(
    "columns",
    [
        {"Home lat": "48.3|", "Home lon": "16.5|"},
        {"start": "48.3, 16.5|Depot"},
        {"start": "home|Depot", "lat": "48.3|", "lon": "16.5|"},
        {"lon, lat": "16.5 48.3|"},
    ],
)
def test_a_home_is_given_by_coordinates(columns):
    instance = day(fleet=columns)
    assert (ways(instance), instance.warnings) == ([("Ida's start",) * 2, ("Depot",) * 2], ())
    assert (instance.n_customers, instance.coordinates[5].tolist()) == (4, [48.3, 16.5])


def test_a_driver_may_load_at_the_depot_and_end_at_home():
    instance = day(fleet={"start": "Depot", "end": "home", "home lat": "48.3|48.1", "home lon": "16.5"})
    assert (ways(instance), instance.warnings) == ([("Depot", "Ida's end"), ("Depot", "Jon's end")], ())


@pytest.mark.parametrize("start", ["48.3, 16.1|48.1, 16.1", "none"])
def test_where_no_vehicle_needs_a_depot_every_row_is_a_stop(start):
    instance = read(rows("Kiln", "Loft", load=[1, 2]), fleet=crew({"start": start}), capacity=5)
    assert (instance.names[1:3], instance.demands[1:3].tolist()) == (("Kiln", "Loft"), [1, 2])
    assert instance.warnings == ()


def test_the_places_of_a_vehicle_in_python_are_looked_up_likewise():
    fleet = [Vehicle("Ida", start="Depot 2", end=(48.3, 16.1)), Vehicle("Jon", end=None)]
    assert ways(read(rows("Depot", "Depot 2", "Kiln"), fleet=fleet)) == [
        ("Depot 2", "Ida's end"),
        ("Depot", None),
    ]


def leg(origin, destination):
    """A number that tells which leg it is."""
    return 0 if origin == destination else 10 * (origin + 1) + destination + 1


def square(labels=None, places=range(4), scale=1):
    lines = [[leg(a, b) * scale for b in places] for a in places]
    if labels:
        lines = [["", *labels], *([label, *line] for label, line in zip(labels, lines, strict=True))]
    return as_csv(lines)


@pytest.mark.parametrize(
    ("fleet", "matrix"),
    [
        ({"start": "Depot 2|Mill Lane"}, square(["Mill Lane", "Kiln", "Depot 2", "Depot"], [3, 2, 1, 0])),
        ({"start": "Depot 2|48.5, 16"}, square(["Depot", "Depot 2", "Kiln", "Jon"])),
        ({"start": "Depot 2|48.5, 16"}, square()),
    ],
)
def test_a_matrix_covers_depots_and_homes(write, fleet, matrix):
    instance = read(rows("Depot", "Depot 2", "Kiln"), fleet=crew(fleet), distances=write(matrix))
    costs = [Evaluator(instance).evaluate([[1]], [vehicle]).cost for vehicle in (0, 1)]
    assert costs == [leg(1, 2) + leg(2, 1), leg(3, 2) + leg(2, 3)]


def test_a_matrix_that_lacks_a_home_names_its_driver(write):
    matrix = write(square(["Depot", "Kiln"], range(2)))
    message = refusal(rows("Depot", "Kiln"), fleet=crew({"start": "|48.5, 16"}), distances=matrix)
    assert "the start of the fleet, row 2 (Jon)" in message


def test_a_vehicle_s_own_matrices_are_found_beside_its_table_and_again_from_elsewhere(write, tmp_path):
    stops = rows("Depot", "Kiln", "Loft", "Moor")
    write(square(scale=1000), "bike-m.csv")
    write(square(scale=60), "bike-s.csv")
    table = "name,count,distances (m),durations (s)\nBike,2,bike-m.csv,bike-s.csv\nVan,1,,\n"
    instance = read(stops, fleet=write(table, "fleet.csv"))
    bike, other_bike, van = instance.drivers
    assert (bike.distance(1, 2), bike.travel_time(2, 1)) == pytest.approx((leg(1, 2), leg(2, 1)))
    assert (bike.distances is other_bike.distances, van.distances is instance.distances) == (True, True)
    (tmp_path / "next").mkdir()
    again = read(stops, fleet=write(as_csv(instance.fleet_table), "next/fleet.csv"))
    assert described(again) == described(instance)
    assert "unit of its durations" in refusal(stops, fleet=write(table.replace(" (s)", ""), "fleet.csv"))


def test_too_many_matrices_are_refused_before_any_is_read(write):
    fleet = [{"name": f"Van {k}", "distances": str(write("no matrix", f"{k}.csv"))} for k in range(17)]
    assert "it names 17 matrices" in refusal(rows("Depot", "Kiln"), fleet=fleet)


def test_a_fleet_table_and_an_instance_have_one_limit_on_the_cells_of_own_matrices(write, monkeypatch):
    monkeypatch.setattr("spr.model.fleet.MOST_CELLS_IN_OWN_MATRICES", 8)  # two matrices of 2 by 2
    table = [{"name": f"Van {k}", "distances": str(write("no matrix", f"{k}.csv"))} for k in range(3)]
    assert "spr takes 2." in refusal(rows("Depot", "Kiln"), fleet=table)
    fleet = [Vehicle(f"Van {k}", distances=[[0, k], [k, 0]]) for k in (1, 2, 3)]
    with pytest.raises(SprError, match=r"spr takes 2\."):
        Instance.from_coordinates([(0, 0), (1, 1)], fleet=fleet)


@pytest.mark.usefixtures("cache")
def test_osrm_is_asked_for_depots_and_homes():
    def answer(path):
        """Roads run north and south, and the way north is twice as long."""
        url = urlsplit(path)
        lats = [float(point.split(",")[1]) for point in unquote(url.path).rpartition("/")[2].split(";")]
        query = parse_qs(url.query)
        origins, destinations = (
            [lats[int(k)] for k in query[side][0].split(";")] if side in query else lats
            for side in ("sources", "destinations")
        )
        metres = [[1e5 * (2 * (b - a) if b > a else a - b) for b in destinations] for a in origins]
        table = {
            "code": "Ok",
            "distances": metres,
            "durations": metres,
            "sources": [{"distance": 0}] * len(origins),
        }
        return 200, json.dumps(table).encode()

    with serving(answer) as (url, _):
        instance = read(
            rows("Depot", "Depot 2", "Kiln"), fleet=crew({"start": "Depot 2|48.05, 16"}), osrm=url
        )
    legs = [driver.distance([0, 1], [1, 0]).tolist() for driver in instance.drivers]
    assert legs == [pytest.approx([2, 1]), pytest.approx([3, 6])]
