"""Cells as people write them."""

from math import inf

import numpy as np
import pytest

from tests.io.forms import refusal
from tests.io.lists import hours, read, town

WINDOWS = {
    "9-13": (9, 13),
    "9-5": (9, 17),
    "7.45-11.15": (7.75, 11.25),
    "7,30 bis 11 Uhr": (7.5, 11),
    "0715-1130": (7.25, 11.5),
    "450-690": (7.5, 11.5),
    "2-4pm": (14, 16),
    "11-2 PM": (11, 14),
    "12:30-3:00 p.m.": (12.5, 15),
    "10am-2": (10, 14),
    "noon to 3pm": (12, 15),
    "de 9h à 12h30": (9, 12.5),
    "dalle 9 alle 12": (9, 12),
    "tussen 9 en 11": (9, 11),
    "by 11am": (0, 11),
    "antes de las 11": (0, 11),
    "ab 15 Uhr": (15, inf),
    "15:00+": (15, inf),
    "9:00-EOD": (9, inf),
    "vormittags": (0, 12),
    "600-720 min": (10, 12),
    "Thu 9:00-11:00": (9, 11),
    "9-11 AM CDT": (9, 11),
    "Evening: 6-9": (18, 21),
    "14:00-16:00 (Nachmittag)": (14, 16),
    "23:00-01:30": (23, 25.5),
    "9pm-1am": (21, 25),
    "19:00-00:00": (19, 24),
    "2031-05-06 09:00-11:00": (9, 11),
    "06.05.2031 23:00 - 07.05.2031 01:00": (23, 25),
}


@pytest.mark.parametrize("cell", WINDOWS)
def test_a_window_in_one_cell(cell):
    instance = read(town({"Receiving hours" if cell != "450-690" else "Slot": f"{cell}|all day"}))
    assert (hours(instance)[1:3], instance.warnings) == ([list(WINDOWS[cell]), [0, inf]], ())


@pytest.mark.parametrize(
    ("start", "end", "window"),
    [
        ("0915", "1330", [9.25, 13.5]),
        ("9.15", "13.30", [9.25, 13.5]),
        ("9:15", "COB", [9.25, inf]),
        ("after 9:15", "by 1:30 pm", [9.25, 13.5]),
        ("5/13/2031 9:15 AM", "5/13/2031 1:30 PM", [9.25, 13.5]),
        ("01/05/2031 22:00", "02/05/2031 03:00", [22, 27]),
        ("05/01/2031 22:00", "05/02/2031 03:00", [22, 27]),
        ("Tue, 6 May 2031 09:15", "6 mai 2031 13:30", [9.25, 13.5]),
        ("2031-05-06T09:15:00+02:00", "2031-05-06T11:30:00Z", [9.25, 13.5]),
        (str(20_000 * 86_400 + 33_300), str(20_000 * 86_400 + 48_600), [9.25, 13.5]),
        (f"{20_000 * 86_400 + 79_200}000", f"{20_001 * 86_400 + 3_600}000", [22, 25]),
        ("47000.375", "47000.5625", [9, 13.5]),
    ],
)
def test_a_window_in_two_cells(start, end, window):
    instance = read(town({"earliest": start, "latest": end}))
    assert (hours(instance)[1], instance.warnings) == (window, ())


def test_a_stand_in_for_no_limit_is_no_unix_time():
    instance = read(town({"earliest": "0", "latest": "2147483647|695"}))
    assert instance.time_windows[1:3, 1].tolist() == [2147483647, 695]


@pytest.mark.parametrize(
    ("cells", "window", "doubt"),
    [
        ("2-5|8-11", [14, 17], "in the afternoon"),
        ("2:00-5:00|8:00-11:00", [2, 5], "before dawn"),
        ("9-12, 2-5", [9, 12], "in the afternoon"),
        ("16:00-07:00", [16, 31], "not reversed"),
        ("01:00-04:00|21:30-23:30", [25, 28], "one night from 21:30"),
        ("05:00-07:00|20:00-22:00", [5, 7], "morning before"),
    ],
)
def test_a_doubtful_window_is_read_aloud(cells, window, doubt):
    instance = read(town({"window": cells}), vehicles=4)
    assert hours(instance)[1] == window
    assert doubt in instance.warnings[0]
    assert "'window'" in instance.warnings[0]


def test_the_depots_hours_settle_which_night_is_meant():
    night = read(town({"window": "20:00-05:00|19:00-23:00|00:15-02:00|23:30-00:30|"}))
    assert (hours(night), night.warnings) == ([[20, 29], [19, 23], [24.25, 26], [23.5, 24.5], [0, inf]], ())
    day = read(town({"window": "00:30-23:59|22:00-23:00|01:00-03:00||"}))
    assert (hours(day)[2], day.warnings) == ([1, 3], ())


def test_on_a_plane_bare_numbers_stay_plain_and_clock_times_ask_for_a_unit():
    def plane(window):
        return [{"name": "Depot", "x": 0, "y": 0}, {"name": "Kiln", "x": 3, "y": 4, "window": window}]

    plain = read(plane("9-13"))
    assert plain.time_windows[1].tolist() == [9, 13]
    assert "look like clock times" in plain.warnings[0]
    assert hours(read(plane("9-13"), distance_unit="km"))[1] == [9, 13]
    assert "--speed" in refusal(plane("0700-1100"))


@pytest.mark.parametrize("cell", ["1 Std 30 Min", "90 minuten", "90 mn", "90'", "PT1H30M", "1,5 ore"])
def test_a_length_of_time_in_other_words(cell):
    assert read(town({"service": cell})).service_times[1] == 90


@pytest.mark.parametrize(
    ("title", "cells", "demands"),
    [
        ("load", "3kg|1,250.5 KG", [3, 1250.5]),
        ("load", "1 Palette|3 Paletten", [1, 3]),
        ("load", "1 box|2 boxes", [1, 2]),
        ("load (kg)", "1,5 t|500 g", [1500, 0.5]),
        ("load (l)", "2 m³|40", [2000, 40]),
    ],
)
def test_a_demand_may_have_its_unit(title, cells, demands):
    instance = read(town({title: cells}))
    assert (instance.demands[1:3].tolist(), instance.warnings) == (demands, ())


def test_mixed_units_are_converted_aloud_or_refused():
    instance = read(town({"load": "30 kg|40 kg|50 kg|2 t"}))
    assert instance.demands[4] == 2000
    assert "counted in kg" in instance.warnings[0]
    assert "'2 crates' is not in kg" in refusal(town({"load": "30 kg|40 kg|50 kg|2 crates"}), capacity=99)


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("GPS", "-33.51, -70.625"),
        ("Ubicación", "(-33.51 -70.625)"),
        ("Koordinaten", "-33,51; -70,625"),
        ("Lng/Lat", "-70.625,-33.51"),
        ("Sijainti", "33°30'36\"S 70°37'30\"W"),
        ("Position", "W 70° 37.5' S 33° 30.6'"),
        ("the_geom", "SRID=4326;POINT(-70.625 -33.51)"),
        ("geometry", '{"type": "Point", "coordinates": [-70.625, -33.51]}'),
        ("Map", "geo:-33.51,-70.625"),
    ],
)
def test_coordinates_in_one_cell(title, cell):
    instance = read([{"name": name, title: cell} for name in ("Depot", "Kiln")])
    assert instance.coordinates[1].tolist() == pytest.approx([-33.51, -70.625])
    assert (instance.geographic, instance.warnings) == (True, ())


def test_points_beyond_degrees_lie_on_a_plane():
    instance = read([{"WKT": "POINT (130000 450000)"}, {"WKT": "POINT (130300 450400)"}])
    assert (instance.geographic, instance.distance(0, 1)) == (False, 500)


@pytest.mark.parametrize("cell", ["S 33 30.6", "33 30 36 S", "-33:30:36", "33d30m36sS", "33º30’36’’ Z"])
def test_degrees_and_minutes(cell):
    assert read([{"lat": cell, "lon": 1}] * 2).coordinates[0, 0] == pytest.approx(-33.51)


def test_o_is_asked_about_unless_its_column_shows_the_other_side():
    def longitudes(*cells):
        return [{"lat": 45, "lon": cell} for cell in cells]

    assert "replace O by E or W" in refusal(longitudes("0.2° O", "0.1° O"), capacity=1)
    assert read(longitudes("0.2° O", "0.1° E")).coordinates[:, 1].tolist() == [-0.2, 0.1]
    assert read(longitudes("0.2° O", "0.1° W")).coordinates[:, 1].tolist() == [0.2, -0.1]
    assert "is not an angle" in refusal(longitudes("5° 75'", "5° 10'"), capacity=1)


def test_totals_are_left_out_aloud_and_a_stop_called_total_is_kept(write):
    rows = "Depot,1,1,0\nKiln,1,1,3\nLoft,1,1,4\nWest total,,,7\nTotal Garage,1,1,2\nSous-total,,,2\n,,,9"
    instance = read(write("name,lat,lon,load\n" + rows))
    assert instance.names == ("Depot", "Kiln", "Loft", "Total Garage")
    assert [f"row {row}" in text for row, text in zip((5, 7, 8), instance.warnings, strict=True)] == [
        True
    ] * 3


@pytest.mark.parametrize("row", ["Total Garage,,,2", ",,,2"])
def test_a_row_without_a_position_that_adds_up_nothing_is_a_fault(write, row):
    text = "name,lat,lon,load\nDepot,1,1,0\nKiln,1,1,3\n" + row
    assert "lat is blank" in refusal(write(text), capacity=9)


def test_without_coordinates_a_subtotal_is_known_by_its_sum(write):
    matrix = write("\n".join(",".join(map(str, row)) for row in 1 - np.eye(4, dtype=int)), "matrix.csv")
    stops = write("name,load\nDepot,0\nKiln,3\nTotal,5\nSubtotal,8\nLoft,1")
    assert read(stops, distances=matrix).names == ("Depot", "Kiln", "Total", "Loft")


@pytest.mark.parametrize(("position", "is_total"), [("0,0", True), ("16,47", True), ("9,4", False)])
def test_a_total_may_have_a_position_of_zeros_or_of_sums(write, position, is_total):
    instance = read(write(f"name,x,y,qty\nDepot,5,5,0\nKiln,1,40,4\nLoft,10,2,5\nTotal,{position},9\n"))
    assert ("Total" not in instance.names) == is_total


@pytest.mark.parametrize("cells", ["Tue 9-11|Wed 9-11", "9-11 EST|9-11 PST"])
def test_windows_on_several_days_or_in_several_zones_are_warned_of(cells):
    instance = read(town({"Slot": cells}))
    assert hours(instance)[1:3] == [[9, 11], [9, 11]]
    assert ["several days or time zones" in warning for warning in instance.warnings] == [True]


@pytest.mark.parametrize("cell", ["10-15", "10-15 min", "1 to 2 h"])
def test_a_range_of_service_times_is_no_window(cell):
    assert "is not a length of time" in refusal(town({"Service time": cell}), max_duration=999)


@pytest.mark.parametrize(
    ("cells", "title"),
    [("300|600", "Service (s)"), ("0.25|0.5", "Service (h)"), ("5:00|7:30", "Service (mm:ss)")],
)
def test_service_times_that_seem_to_be_in_another_unit_get_the_title_that_says_so(cells, title):
    (warning,) = read(town({"Service": cells})).warnings
    assert repr(title) in warning
    instance = read(town({title: cells}))
    assert (instance.service_times[1] in (5, 15), instance.warnings) == (True, ())
