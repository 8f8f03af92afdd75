"""A fleet is the same in every form that it comes in, and when its table is written again."""

import datetime
import random

import pandas as pd
import pytest

from spr import SprError
from spr.model.vehicle import Vehicle
from tests.io.fleets import crew, described, read
from tests.io.forms import WORKBOOKS, as_csv, as_xlsx, refusal
from tests.io.lists import town

STOPS = town({"Weight (kg)": "0|100|250|40|75", "Pallets": "0|1|2|0|1"})
STOP_ROWS = [list(STOPS[0]), *(list(stop.values()) for stop in STOPS)]
DRIVERS = [
    ["Driver", "Max kg", "Pallets", "From", "To", "share"],
    ["Ida", 800, 4, datetime.time(8), datetime.time(16, 30), 1],
    ["Jon", 350.5, 2, datetime.time(8), datetime.time(12), 0.5],
]
AS_VEHICLES = [
    Vehicle("Ida", capacity={"kg": 800, "pallets": 4}, shift=(480, 990)),
    Vehicle("Jon", capacity={"kg": 350.5, "pallets": 2}, shift=(480, 720), share=0.5),
]


def the_fleet():
    return described(read(STOPS, fleet=AS_VEHICLES))


def test_vehicles_keep_their_own_names_for_the_quantities():
    instance = read(STOPS, fleet=AS_VEHICLES)
    assert (instance.quantities, instance.fleet_table) == (("kg", "pallets"), ())
    assert (instance.drivers[1].capacities, instance.demands[2].tolist()) == ((350.5, 2), [250, 2])


@pytest.mark.parametrize("form", [*WORKBOOKS, "csv", "semicolons"])
def test_a_table_in_any_form_is_the_same_fleet(write, form):
    rows = [["Drivers this week"], [], *DRIVERS, ["Total", 1150.5, 6]]
    texts = {"csv": as_csv(rows), "semicolons": as_csv(rows, ";", decimal=",")}
    path = write(texts.get(form) or WORKBOOKS[form](Sheet1=rows), "fleet")
    assert described(read(STOPS, fleet=path)) == the_fleet()


def test_records_and_data_frames_are_the_same_fleet():
    records = [
        {"name": each.name, "capacity": each.capacity, "shift": each.shift, "share": each.share, "skills": []}
        for each in AS_VEHICLES
    ]
    assert described(read(STOPS, fleet=records)) == the_fleet()
    frame = pd.DataFrame(DRIVERS[1:], columns=DRIVERS[0]).set_index("Driver")
    assert described(read(STOPS, fleet=frame)) == the_fleet()


@pytest.mark.parametrize("name", ["Fahrer", "Sheet2"])
def test_a_sheet_of_the_same_workbook_is_used_on_request_and_never_passed_over_in_silence(write, name):
    path = write(as_xlsx(**{name: DRIVERS, "Orders": STOP_ROWS}), "day.xlsx")
    for options in ({"fleet": path}, {"fleet_sheet": name}):
        instance = read(path, **options)
        assert (described(instance), instance.n_customers, instance.warnings) == (the_fleet(), 4, ())
    alone = read(path, max_duration="8h")
    assert (alone.fleet, alone.n_customers) == (None, 4)
    assert f"--fleet-sheet {name}" in alone.warnings[0]


def test_a_workbook_of_stops_alone_is_no_fleet(write):
    path = write(as_xlsx(Orders=STOP_ROWS), "day.xlsx")
    assert "--fleet-sheet" in refusal(path, fleet=path)
    assert "no workbook" in refusal(STOPS, fleet_sheet="Drivers")


def test_a_row_of_units_belongs_to_the_header(write):
    path = write("name,share,capacity,max distance\n,-,t,mi\nIda,1,2,100\n", "fleet.csv")
    (driver,) = read(town({"kg": "5"}), fleet=path).drivers
    assert (driver.capacities, driver.max_distance) == ((2000,), pytest.approx(160.9344))


def test_a_row_that_sounds_like_a_header_is_a_vehicle(write):
    path = write("Naam,Kleur,Vertrek\nVan,Depot,Depot\nTruck,Home,Depot\n", "fleet.csv")
    assert [vehicle.name for vehicle in read(town({}), fleet=path).fleet] == ["Van", "Truck"]


def test_a_benchmark_file_takes_a_fleet_in_place_of_its_vehicles(write):
    text = "DIMENSION: 3\nCAPACITY: 9\nVEHICLES: 7\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 2 2\n"
    path = write(text + "DEMAND_SECTION\n1 0\n2 4\n3 5\n")
    instance = read(path, fleet=crew({"capacity": "4|", "x": "|5", "y": "|6"}))
    assert [(driver.capacities, driver.start) for driver in instance.drivers] == [((4,), 0), ((9,), 3)]
    assert instance.coordinates[3].tolist() == [5, 6]


def random_table(chance):
    """Columns as (usual header, role, header that needs an option, cells), and the fields that they stand for."""
    size = chance.randint(1, 4)

    def some(*values):
        return [chance.choice(values) for _ in range(size)]

    counts, shares, hours = some(1, 1, 3), some(0.5, 1.0, 1.125), some(6.5, 8.0, 7.125)
    carried, rates, loads = some(0.0, 1.5, 2.125), some(12.0, 31.125), some(0.5, 1.125)
    columns = [
        ("Driver", "name", "Név", [f"Kim {'ABCD'[k]}" for k in range(size)]),
        ("count", "count", "Darab", counts),
        ("share", "share", "FTE", shares),
        ("carried (h)", "carried", "Tegnap (h)", carried),
        ("Max hours", "max_duration", "Napi (h)", hours),
        ("Cost per hour", "cost_per_hour", "Bér", rates),
        ("Payload (t)", "capacity", "Weight (t)", loads),
    ]
    expected = [
        (shares[k], carried[k] * 60, hours[k] * 60, rates[k] / 60, loads[k] * 1000)
        for k in range(size)
        for _ in range(counts[k])
    ]
    return chance.sample(columns, len(columns)), expected


def test_a_random_table_is_read_rightly_and_reads_back_from_its_text_with_no_option(write):
    stops = town({"kg": "5"})
    for seed in range(40):
        chance = random.Random(seed)
        columns, expected = random_table(chance)
        chosen = {role: odd for _, role, odd, _ in columns if chance.random() < 0.4}
        header = [chosen.get(role, usual) for usual, role, _, _ in columns]
        rows = [[*row, 7] for row in zip(*(cells for *_, cells in columns), strict=True)]
        decimal = chance.choice(["point", "comma"])
        text = as_csv([[*header, "Szint"], *rows], ";", decimal="." if decimal == "point" else ",")
        options = {"fleet_columns": chosen | {"info": "Szint"}, "decimal": decimal}
        instance = read(stops, fleet=write(text, "fleet.csv"), **options)
        found = [
            (d.share, d.carried, d.max_duration, d.cost_per_time, *d.capacities) for d in instance.drivers
        ]
        assert (found, instance.warnings) == ([pytest.approx(each) for each in expected], ()), seed

        table = instance.fleet_table
        assert (len(table), "carried" in table[0]) == (len(expected) + 1, True)
        content = as_xlsx(Fleet=table) if seed % 20 == 0 else as_csv(table)
        again = read(stops, fleet=write(content, "next"), decimal=chance.choice([None, decimal]))
        assert (described(again), again.warnings, again.fleet_table) == (described(instance), (), table), seed


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_table_of_random_cells_gives_a_fleet_or_our_own_error():
    titles = [
        "count",
        "share",
        "carried",
        "shift",
        "start",
        "end",
        "capacity",
        "kg",
        "speed",
        "skills",
        "lat",
        "lon",
        "x",
        "y",
        "position",
        "returns",
        "distances",
        "max_stops",
        "max_duration",
        "max_distance",
        "fixed_cost",
        "cost_per_km",
        "cost_per_hour",
        "shift_start",
        "shift_end",
        "end_lat",
    ]
    cells = [
        "",
        "",
        "1",
        "2",
        "0",
        "-1",
        "48.2",
        "1,234",
        "8:00",
        "8-12",
        "50%",
        "x",
        "none",
        "Kiln",
        "1e999",
    ]
    cells += ["inf", "nan", "48.1, 16.2", "#N/A", "€", "2031-01-05 08:00", "9" * 400, "\0", "[]", "3 t", "²"]
    outcomes = set()
    for seed in range(300):
        chance = random.Random(seed)
        columns = {title: "|".join(chance.choices(cells, k=2)) for title in chance.sample(titles, 2)}
        try:
            outcomes.add(len(read(town({"kg": "1"}), fleet=crew(columns)).drivers) > 0)
        except SprError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
