"""The columns of a fleet table: what each means, and that none is dropped in silence."""

import math
import shlex
from pathlib import Path

import pytest

from spr.io.columns.schema import schema_of
from spr.io.vocabulary import section
from tests.io.fleets import crew, day, read, refused
from tests.io.forms import refusal
from tests.io.lists import town

MILE = 1.609344
# A column, its cells, a field of the two drivers, and what that must be in km and minutes
OBEYED = [
    ("share", "0.5|", "share", [0.5, 1]),
    ("Share", "50%|0,8", "share", [0.5, 0.8]),
    ("Share (%)", "50|100", "share", [0.5, 1]),
    ("Share (%)", "0.5|1", "share", [0.5, 1]),
    ("carried", "6|", "carried", [6, 0]),
    ("Carried", "2h|1:30", "carried", [120, 90]),
    ("carried (h)", "1.5|-20min", "carried", [90, -20]),
    ("carried", "12 km|1 mi", "carried", [12, MILE]),
    ("Shift", "8-12|22:00-02:00", "opens", [480, 1320]),
    ("Shift", "8-12|22:00-02:00", "closes", [720, 1560]),
    ("Working hours", "9-5|", "closes", [1020, math.inf]),
    ("Schichtbeginn", "6.30|14 Uhr", "opens", [390, 840]),
    ("Start", "8:00|1:00 PM", "opens", [480, 780]),
    ("Van", "8:00|9:00", "opens", [480, 540]),
    ("End time", "17:00|", "closes", [1020, math.inf]),
    ("Heure de début", "8h30|9h", "opens", [510, 540]),
    ("Max hours", "8|4.5", "max_duration", [480, 270]),
    ("Max (h)", "8|4.5", "max_duration", [480, 270]),
    ("max_duration", "7h30|240", "max_duration", [450, 240]),
    ("Shift length", "8:00|no limit", "max_duration", [480, math.inf]),
    ("Durée max (min)", "480|200", "max_duration", [480, 200]),
    ("max_distance", "120|90", "max_distance", [120, 90]),
    ("Max km", "120|", "max_distance", [120, math.inf]),
    ("Range (miles)", "100|80 km", "max_distance", [100 * MILE, 80]),
    ("Reichweite", "150|90000 m", "max_distance", [150, 90]),
    ("Max stops", "3|unlimited", "max_stops", [3, math.inf]),
    ("Max. Stopps", "3|4", "max_stops", [3, 4]),
    ("speed", "30|", "speed", [0.5, 40 / 60]),
    ("Speed (mph)", "30|60 km/h", "speed", [MILE / 2, 1]),
    ("Vitesse moyenne km/h", "30|60", "speed", [0.5, 1]),
    ("Fixed cost", "€ 45|45,50 EUR", "fixed_cost", [45, 45.5]),
    ("Fixkosten (€)", "45|", "fixed_cost", [45, 0]),
    ("Cost per day", "45|$50", "fixed_cost", [45, 50]),
    ("Cost per km", "0.30|0.5 €/km", "cost_per_distance", [0.3, 0.5]),
    ("cost_per_distance", "2|3", "cost_per_distance", [2, 3]),
    ("$/mile", "1|2", "cost_per_distance", [1 / MILE, 2 / MILE]),
    ("Kosten (€/km)", "0,3|0,4", "cost_per_distance", [0.3, 0.4]),
    ("cost_per_hour", "30|", "cost_per_time", [0.5, 0]),
    ("Hourly rate", "30|60/h", "cost_per_time", [0.5, 1]),
    ("Stundenlohn", "30|15", "cost_per_time", [0.5, 0.25]),
    ("Cost per minute", "0.5|1", "cost_per_time", [0.5, 1]),
    ("Skills", "fridge, crane|-", "skills", [{"fridge", "crane"}, set()]),
    ("Tail lift", "yes|no", "skills", [{"tail lift"}, set()]),
    ("End", "none|start", "end", [None, 0]),
    ("Start", "anywhere|depot", "start", [None, 0]),
    ("Return to depot", "yes|no", "end", [0, None]),
]
INFORMATION = {
    "Phone": "0612345678|+43 1 234 56",
    "Licence plate": "W-123|W-456",
    "Vehicle type": "van|bike",
    "Van": "large|small",
    "Van no": "V17|V4",
    "Email": "ida@example.org|jon@example.org",
    "Employee no": "10417|10588",
    "No": "1|2",
    "Notes": "new this week|",
    "Address": "Ring 4|Quay 9",
    "Status": "active",
}
RULES = {
    "FTE": "0.5|1",
    "Part time": "x|",
    "Hours": "20|40",
    "Lunch break": "30 min|",
    "Status": "active|sick",
    "Available": "yes|no",
    "Home address": "Ring 4|Quay 9",
    "Zone": "north|south",
    "Shift": "early|late",
    "Overtime cost": "12|14",
    "Max. Wartezeit": "1h",
    "Carried over": "30|10",
    "Profile": "bike|car",
    "Max tolls": "2|1",
    "Quantity": "3|2",
    "Number": "3|2",
    "Seats": "3|8",
    "Munkaidő": "8-16|9-17",
    "Ledolgozott": "120|45",
    "Zongora": "x|",
}


@pytest.mark.parametrize(("title", "cells", "field", "values"), OBEYED)
def test_a_column_is_obeyed_in_the_units_of_the_instance(title, cells, field, values):
    instance = day(fleet={title: cells})
    found = [getattr(driver, field) for driver in instance.drivers]
    assert found == (values if field in ("skills", "start", "end") else pytest.approx(values))
    assert instance.warnings == ()


def test_names_alone_are_a_fleet_of_people_who_count_when_idle():
    instance = day()
    assert [(driver.name, driver.start, driver.end) for driver in instance.drivers] == [
        ("Ida", 0, 0),
        ("Jon", 0, 0),
    ]
    assert (instance.idle_counts, instance.detours, instance.warnings) == (True, False, ())
    assert not day(count_idle=False).idle_counts


def test_a_count_stands_for_numbered_vehicles():
    rows = [
        {"Vehicle": "Van", "Count": 2},
        {"Vehicle": "Bike", "Count": 0},
        {"Vehicle": "Truck", "Count": None},
    ]
    assert [vehicle.name for vehicle in read(town({}), fleet=rows).fleet] == ["Van 1", "Van 2", "Truck"]


@pytest.mark.parametrize("title", INFORMATION)
def test_information_is_passed_over_without_a_word(title):
    assert day(fleet={title: INFORMATION[title]}).warnings == ()


@pytest.mark.parametrize("title", RULES)
def test_a_rule_that_is_not_obeyed_is_named_with_the_option_that_silences_it(title):
    (warning,) = day(fleet={title: RULES[title]}).warnings
    assert repr(title) in warning
    role, _, header = shlex.split(warning.rpartition("--fleet-column ")[2].removesuffix("."))[0].partition(
        "="
    )
    assert day(fleet={title: RULES[title]}, fleet_columns={role: header}).warnings == ()


def test_the_option_that_a_warning_suggests_makes_the_column_count():
    assert "--fleet-column share=FTE" in day(fleet={"FTE": "0.5|1"}).warnings[0]
    assert day(fleet={"FTE": "0.5|1"}, fleet_columns={"share": "FTE"}).drivers[0].share == 0.5


@pytest.mark.parametrize(
    ("title", "cells", "cause"),
    [
        ("share", "1|0", "row 2 (Jon): its share is 0"),
        ("share", "1|50", "write it like 0.5 or 50%"),
        ("share", "1|half", "row 2 (Jon): share 'half' is not a number"),
        ("share", "#N/A|1", "row 1 (Ida): share shows the error #N/A"),
        ("carried", "1|6 boxes", "'6 boxes' is not a length of time"),
        ("count", "1|1000000000", "above the 5,000 vehicles"),
        ("count", "4000|4000", "The fleet has 8,000 vehicles"),
        ("count", "1|1.5", "no whole number"),
        ("count", "0", "it has no vehicles"),
        ("name", "Ida|ida", "row 2 (ida): 'ida' is in row 1 too"),
        ("max duration", "8", "8 could be hours or minutes"),
        ("max duration (weeks)", "8", "unknown unit"),
        ("max stops", "0|9", "is 0, which allows no route"),
        ("max distance", "9 leagues", "a unit that spr does not know"),
        ("speed", "0.8|1", "not a factor"),
        ("fixed cost", "-5", "is negative"),
        ("cost per time", "30", "for an hour or a minute"),
        ("shift start", "8|9", "could be a time of day"),
        ("shift", "8-12|10:00-07:00", "row 2 (Jon): its time window ends at 07:00"),
        ("shift", "8:00-8:05", "row 2 (Kiln): no vehicle can reach it"),
        ("start", "Depot|Linz", "row 2 (Jon): its start 'Linz' is not in the stop list"),
        ("lat", "48.1", "half of a position"),
        ("durations", "no-such-file.csv", "is no file"),
    ],
)
def test_a_refusal_names_its_cause(title, cells, cause):
    assert cause in refused(fleet={title: cells})


def test_a_table_needs_names_and_the_options_need_a_table():
    assert "--fleet-column 'name=Szám'" in refusal(town({}), fleet=[{"Szám": "a", "share": 1}])
    assert "there is none" in refusal(town({}), fleet_columns={"share": "FTE"}, capacity=1)
    assert "--fleet-column speeed=x: there is no such role" in refused(fleet_columns={"speeed": "x"})


def test_times_need_a_unit_of_travel():
    plane = [{"name": "Depot", "x": 0, "y": 0}, {"name": "Kiln", "x": 3, "y": 4}]
    for title, cell in {
        "shift": "8:00-12:00",
        "max duration": "8h",
        "max km": "90",
        "cost per hour": "9",
    }.items():
        assert "--distance-unit" in refusal(plane, fleet=crew({title: cell}))
    driver = read(plane, fleet=crew({"max duration": "12", "speed": "2", "shift": "100-333"})).drivers[0]
    assert (driver.max_duration, driver.speed, driver.opens, driver.closes) == (12, 2, 100, 333)
    driver = read(plane, fleet=crew({"max km": "2", "speed": "30"}), distance_unit="m").drivers[0]
    assert (driver.max_distance, driver.speed) == pytest.approx((2000, 500))


def test_a_shift_in_the_small_hours_belongs_to_the_depot_s_night():
    instance = day({"window": "21:00-06:00||||"}, {"shift": "22:00-01:00|01:00-05:00"})
    assert [(driver.opens / 60, driver.closes / 60) for driver in instance.drivers] == [(22, 25), (25, 29)]


def test_a_remark_under_the_table_is_not_taken_for_a_vehicle_in_silence():
    rows = [*crew({"share": "1", "phone": "0612345678"}), {"name": "* draft"}]
    assert "row 3 (* draft): it has only a name" in read(town({}), fleet=rows).warnings[0]


def test_the_sample_fleet_has_two_sizes_of_van_and_a_half_timer():
    examples = Path(__file__).parents[2] / "examples"
    instance = read(examples / "stops.csv", fleet=examples / "drivers.csv", strict=True)
    assert {(driver.capacities, driver.share) for driver in instance.drivers} == {
        ((160,), 1),
        ((110,), 1),
        ((110,), 0.5),
    }


def test_a_blank_rate_beside_given_ones_is_named():
    assert "row 2 (Jon): 'cost per km' is blank" in day(fleet={"cost per km": "0.3|"}).warnings[0]


def test_the_vocabulary_uses_only_ideas_and_roles_that_it_lists():
    schema, used = schema_of("fleet"), set()
    for role in schema.roles.values():
        used.update(*role.plain, *role.weak, role.also, role.never)
    for patterns in [*(rule.headers for rule in schema.rules), *schema.information.values()]:
        used.update(*patterns)
    assert used <= set(section("ideas"))
    for each in (schema, schema_of("stops")):
        assert {role for hint in (*each.rules, *each.looks.values()) for role in hint.roles} <= set(
            each.roles
        )
