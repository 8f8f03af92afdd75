"""What a stop list says of loads, pickups, skills, drivers, prizes and priorities."""

import math

import pytest

from tests.io import lists
from tests.io.fleets import day, read, refused
from tests.io.forms import refusal
from tests.io.lists import town


@pytest.mark.parametrize(
    ("stops", "fleet", "capacities"),
    [
        ({"demand": "2"}, {"capacity": "9"}, (9,)),
        ({"demand": "2"}, {"Capacity (kg)": "9"}, (9,)),
        ({"Pallets": "2"}, {"capacity": "9"}, (9,)),
        ({"Gewicht (kg)": "2"}, {"Nutzlast (t)": "1,5"}, (1500,)),
        ({"weight": "2 kg"}, {"capacity": "1 t"}, (1000,)),
        ({"weight": "2", "volume": "2"}, {"volume": "8", "weight": "9"}, (9, 8)),
        ({"Weight (kg)": "2", "Volume (m3)": "2"}, {"capacity_kg": "9", "Max litres": "8000"}, (9, 8)),
        ({"kg": "2", "No. of pallets": "2"}, {"Paletten": "8", "Payload": "9"}, (9, 8)),
        (
            {"Frozen (kg)": "2", "Chilled (kg)": "2"},
            {"capacity frozen": "9", "capacity chilled": "8"},
            (9, 8),
        ),
        ({"Flowers": "2", "demand": "2"}, {"Max flowers": "9", "capacity": "inf"}, (9, math.inf)),
    ],
)
def test_capacities_are_matched_to_quantities_by_name_and_converted(stops, fleet, capacities):
    stops = {title: f"0|{cell}|{cell}|{cell}|{cell}" for title, cell in stops.items()}
    instance = day(stops, fleet)
    assert instance.drivers[0].capacities == pytest.approx(capacities)
    assert (instance.delivered[1].tolist(), instance.warnings) == ([2] * len(capacities), ())


@pytest.mark.parametrize(
    ("stops", "fleet", "cause"),
    [
        ({"weight": "2", "volume": "2"}, {"Max kg": "9"}, "'volume' is a quantity with no capacity"),
        ({"weight": "2", "Pallets": "2"}, {"capacity": "9"}, "'Pallets' is a quantity with no capacity"),
        ({"Pallets": "2"}, {"Max kg": "9"}, "'Pallets' is a quantity with no capacity"),
        (
            {"kg": "2", "m3": "2", "pickup qty": "3"},
            {"kg": "9", "m3": "9"},
            "'pickup qty' is a quantity with no",
        ),
        ({"Gross weight": "2", "Net weight": "1"}, {"kg": "9"}, "both 'Gross weight' and 'Net weight'"),
        ({"demand": "2 pallets"}, {"capacity": "9 kg"}, "is in kg, but the demands are in pallets"),
        ({"kg": "2", "m3": "1|7"}, {"kg": "9", "m3": "6"}, "row 3 (Loft): demand 7 m3 fits no vehicle"),
        ({"skills": "|crane"}, {"skills": "fridge"}, "row 3 (Loft): it needs crane, which no vehicle has"),
        ({"Required driver": "|Eva"}, {}, "row 3 (Loft): Required driver 'Eva' is no vehicle of the fleet"),
    ],
)
def test_what_is_impossible_or_unclear_is_refused_by_name(stops, fleet, cause):
    assert cause in refused(stops, fleet)


def test_a_quantity_that_limits_nothing_is_named_or_marked_as_information():
    assert day({"weight": "2", "volume": "2"}, {"kg": "9"}, columns={"info": "volume"}).warnings == ()
    assert "'demand' is a quantity with no capacity" in day({"demand": "2"}).warnings[0]
    assert "row 2 (Jon): it has no capacity" in day({"demand": "2"}, {"capacity": "9|"}).warnings[0]
    instance = day({"demand": "2"}, {"capacity": "9|"}, capacity=5)
    assert ([driver.capacities for driver in instance.drivers], instance.warnings) == ([(9,), (5,)], ())


def test_a_limit_on_something_else_is_no_capacity_for_the_demand():
    instance = day({"demand": "2"}, {"Max tolls": "3"}, capacity=7)
    (warning,) = instance.warnings
    assert (instance.drivers[0].capacities, "'Max tolls' is not obeyed" in warning) == ((7,), True)


def test_pickups_are_read_in_each_quantity_and_in_its_unit():
    stops = {"kg": "5|", "Crates": "1|", "Pickup (t)": "|0.25", "Return crates": "1|0"}
    instance = day(stops, {"kg": "900", "crates": "9"})
    assert (instance.demands[1:3].tolist(), instance.pickups[1:3].tolist()) == (
        [[5, 1], [0, 0]],
        [[0, 1], [250, 0]],
    )
    assert (instance.quantities, instance.warnings) == (("kg", "Crates"), ())


@pytest.mark.parametrize(
    "columns",
    [
        {"demand": "5|0|4|0", "Pickup": "0|7|0|2"},
        {"demand": "5|7|4|2", "Type": "depot|delivery|pickup|delivery|pickup"},
        {"Menge": "5|7|4|2", "Auftragsart": "Zustellung|Abholung"},
        {"demand": "5|7|4|2", "P/D": "D|P"},
        {"demand": "5|7|4|2", "Pickup": "|x"},
        {"demand": "5|7|4|2", "is_pickup": "0|1"},
    ],
)
def test_pickups_need_no_fleet(columns):
    instance = lists.read(town(columns), backhauls=True)
    assert (instance.demands.tolist(), instance.pickups.tolist()) == ([0, 5, 0, 4, 0], [0, 0, 7, 0, 2])
    assert (instance.backhauls, instance.warnings) == (True, ())


@pytest.mark.parametrize(
    "column",
    [
        {"Returns": "yes|no"},
        {"Pickup": "0830|0915"},
        {"Pickup no": "17|18"},
        {"Type": "pickup|both"},
        {"Pickup m3": "2"},
    ],
)
def test_what_may_not_be_a_pickup_is_only_named(column):
    instance = lists.read(town({"Weight (kg)": "5"} | column))
    assert instance.pickups is None
    assert f"{next(iter(column))!r} is not obeyed" in instance.warnings[0]


def test_pickups_that_match_the_deliveries_may_be_shipments_and_are_named():
    stops = town({"demand": "5|5|3|3", "type": "pickup|delivery"})
    assert "a column headed shipment" in lists.read(stops).warnings[0]
    assert lists.read(stops, columns={"direction": "type"}).warnings == ()


def test_skills_are_compared_without_case_and_may_be_columns_of_crosses():
    instance = day(
        {"Requires": "Fridge||FRIDGE; crane|", "Tail-lift": "|x||"}, {"skills": "fridge, Crane|tail lift"}
    )
    assert instance.skills[1:] == ({"fridge"}, {"tail lift"}, {"fridge", "Crane"}, set())
    assert instance.warnings == ()


def test_allowed_vehicles_are_names_or_the_name_of_a_count():
    stops = town({"Allowed vehicles": "ida|Van 2, Ida|van|any"})
    instance = read(stops, fleet=[{"name": "Ida"}, {"name": "Van", "count": 2}])
    assert instance.allowed_vehicles[1:] == ({"Ida"}, {"Van 2", "Ida"}, {"Van 1", "Van 2"}, None)


@pytest.mark.parametrize("title", ["Driver", "Route", "Preferred driver", "Sofőr"])
def test_a_column_of_drivers_locks_no_stop_unless_it_is_said_to(title):
    instance = day({title: "Ida|Jon"})
    (warning,) = instance.warnings
    assert instance.allowed_vehicles is None
    assert f"vehicles={title}" in warning
    assert day({title: "Ida|Jon"}, columns={"vehicles": title}).allowed_vehicles[2] == {"Jon"}


def test_a_column_headed_as_yesterday_s_drivers_is_information():
    instance = day({"Driver yesterday": "Ida|Jon"})
    assert (instance.allowed_vehicles, instance.warnings) == (None, ())


def test_cells_that_name_the_fleet_s_skills_are_never_passed_over():
    assert "skills=Product" in day({"Product": "piano|books"}, {"skills": "piano|"}).warnings[0]


def test_skills_without_a_fleet_ask_for_one():
    assert "--fleet" in lists.read(town({"skills": "fridge|"})).warnings[0]
    assert "--fleet" in refusal(town({"q": "fridge|"}), columns={"skills": "q"}, max_duration="8h")


def test_a_stop_with_a_prize_is_optional_and_a_blank_or_0_is_not():
    instance = lists.read(town({"Prize (€)": "12,50||0|€ 3"}))
    assert (instance.prizes[1:].tolist(), instance.warnings) == ([12.5, math.inf, math.inf, 3], ())


@pytest.mark.parametrize(
    ("column", "options", "priorities"),
    [
        ({"Priority": "3||10|1"}, {}, [3, 0, 10, 1]),
        ({"Priority": "3||2|1"}, {"rank": "Priority"}, [1, 0, 2, 3]),
        ({"Priorität": "hoch||niedrig|Urgent"}, {}, [100, 10, 1, 1000]),
        ({"Urgent": "x|||no"}, {}, [100, 10, 10, 10]),
    ],
)
def test_a_priority_counts_only_where_stops_may_be_left_out(column, options, priorities):
    instance = lists.read(town(column), columns=options, serve_most=True)
    assert (instance.priorities[1:].tolist(), instance.warnings) == (priorities, ())
    instance = lists.read(town(column), columns=options)
    assert instance.priorities is None
    assert "--serve-most" in instance.warnings[0]


@pytest.mark.parametrize("cells", ["A|B", "high|2|3", "1|2.5", "1|5000"])
def test_priorities_without_a_plain_order_are_refused(cells):
    assert "Correct these rows" in refused({"Priority": cells}, serve_most=True)
