"""Shipments in a stop list: two rows with one id."""

import random

import pandas as pd
import pytest

from spr.model.evaluator import Evaluator
from tests.io.fleets import day
from tests.io.forms import refusal
from tests.io.lists import read, town

IDS = "A|B|B|A"  # Kiln to Nook, and Moor to Loft
TYPES = "pickup|delivery|pickup|delivery"


@pytest.mark.parametrize(
    "columns",
    [
        {"shipment": IDS, "type": TYPES, "demand": "5|3|3|5"},
        {"Shipment ID": "7|8|8.0|7", "P/D": "P|D|P|D", "qty": "5||3|"},
        {"Pair": "0|a|B|b|A", "Action": "|Collect|Drop off|Collect|Drop off", "kg": "0|0|3|0|5"},
        {"Sendung": IDS, "Art": "Abholung|Zustellung|Abholung|Zustellung", "Menge": "5|-3|3|-5"},
        {"shipment no": IDS, "End": "from|to|from|to", "weight": "5 kg|3 kg|3 kg|5 kg"},
        {"shipment": IDS, "demand": "+5|-3|3|-5"},
        {"shipment": IDS, "Pickup": "5||3|", "Delivery": "|3||5"},
        {"shipment": IDS, "Pickup qty": "5|0|3|0"},
        {"shipment": IDS, "Pickup": "x||x|", "Delivery": "|x||x", "demand": "5|3|3|5"},
        {"Order ID": IDS, "type": TYPES, "demand": "5|3|3|5"},
        {"Job": IDS, "type": TYPES, "demand": "5|3|3|5"},
    ],
)
def test_shipments_are_read_in_each_form(columns):
    instance = read(town(columns), capacity=9)
    assert (instance.shipments, instance.demands.tolist()) == (((1, 4), (3, 2)), [0, 0, 3, 0, 5])
    assert (instance.pickups, instance.warnings, next(iter(columns)) in instance.columns) == (None, (), True)


def test_the_load_is_aboard_only_between_the_two_ends():
    evaluator = Evaluator(read(town({"shipment": IDS, "type": TYPES, "demand": "5|3|3|5"}), capacity=6))
    feasible = [
        not evaluator.evaluate([route]).faults for route in ([1, 4, 3, 2], [1, 3, 4, 2], [4, 1, 3, 2])
    ]
    assert feasible == [True, False, False]


def test_shipments_need_no_amounts():
    instance = read(town({"shipment": IDS, "type": TYPES}))
    assert (instance.shipments, instance.warnings) == (((1, 4), (3, 2)), ())


def test_a_shipment_has_an_amount_in_each_quantity():
    stops = {"shipment": IDS, "type": TYPES, "kg": "50|30|30|", "pallets": "1|2|2|"}
    instance = day(stops, {"kg": "900", "pallets": "4"})
    assert instance.demands[1:].tolist() == [[0, 0], [30, 2], [0, 0], [50, 1]]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"shipment": "A|B|C|A"}, "row 3 (Loft): shipment 'B' is in no other row, so it is half a shipment"),
        ({"shipment": "A|A||A"}, "row 2 (Kiln): shipment 'A' is in rows 3, 5 too"),
        ({"demand": "5|3|4|5"}, "'B' has 4 picked up in row 4 (Moor), but 3 delivered in row 3 (Loft)"),
        ({"type": "pickup|pickup|pickup|delivery"}, "'B' is picked up both here and in row 4"),
        ({"type": "pickup|delivery|delivery|delivery"}, "'B' is picked up neither here nor in row 4"),
        ({"type": "", "demand": "5|3|3|-5"}, "'B' has the same sign"),
        ({"shipment": "A|||A", "demand": "5|-3|3|5"}, "row 3 (Loft): demand -3 is negative"),
        ({"shipment": "A|#N/A|#N/A|A"}, "shows the error #N/A"),
        (
            {"name": "Ash|Elm|Fir|Oak|Yew", "shipment": "A||A||", "type": f"pickup|{TYPES}"},
            "taken as the depot",
        ),
    ],
)
def test_a_shipment_that_is_not_one_pickup_and_one_delivery_is_refused_by_row(columns, cause):
    assert cause in refusal(town({"shipment": IDS, "type": TYPES, "demand": "3"} | columns), capacity=9)


def test_a_number_for_each_row_pairs_nothing():
    instance = read(town({"Shipment no": "1|2|3|4", "type": "pickup|delivery", "demand": "5|3|4|6"}))
    assert (instance.shipments, instance.pickups.tolist(), instance.warnings) == ((), [0, 5, 0, 4, 0], ())


def test_a_delivery_and_its_empties_at_one_door_are_no_shipment():
    stops = town({"Order": "1|1|2|3", "type": "delivery|pickup|delivery|delivery", "demand": "5|2|4|6"})
    stops[2] |= {"lat": stops[1]["lat"], "lon": stops[1]["lon"]}
    assert read(stops).shipments == ()


def test_a_minus_that_may_mean_a_pickup_is_read_aloud():
    instance = read(town({"shipment": "A|||A", "demand": "-5|2|2|5"}))
    assert (instance.shipments, "from row 5 (Nook) to row 2 (Kiln)" in instance.warnings[0]) == (
        ((4, 1),),
        True,
    )


def test_the_caller_names_the_column_or_says_that_it_is_none():
    stops = town({"Fuvar": IDS, "type": TYPES, "demand": "5|3|3|5"})
    assert "--column shipment=Fuvar" in read(stops).warnings[0]
    assert len(read(stops, columns={"shipment": "Fuvar"}).shipments) == 2
    assert (
        read(town({"shipment": IDS, "type": TYPES, "demand": "1"}), columns={"info": "shipment"}).shipments
        == ()
    )


def test_order_numbers_that_pair_only_some_pickups_are_named_and_not_obeyed():
    stops = town({"Order": "A|A|B|C", "type": "pickup|delivery", "demand": "5|5|3|4"})
    (warning,) = read(stops).warnings
    assert ("--column shipment=Order" in warning, read(stops).shipments) == (True, ())
    assert read(stops, columns={"shipment": ""}).warnings == ()
    assert "row 4 (Moor): Order 'B' is in no other row" in refusal(stops, columns={"shipment": "Order"})


def test_beside_shipments_an_order_number_may_stand_alone_at_a_delivery():
    instance = read(town({"Order": "A|A|B|C", "type": "pickup|delivery|delivery|delivery", "demand": "5"}))
    assert (instance.shipments, instance.delivered.sum(), instance.warnings) == (((1, 2),), 10, ())


def test_a_shipment_may_start_in_a_row_that_is_called_as_the_depot_is():
    stops = town({"shipment": IDS, "type": TYPES, "demand": "5|3|3|5"})
    stops[1] |= {key: stops[0][key] for key in ("name", "lat", "lon")}
    instance = read(stops)
    assert (instance.n_customers, len(instance.shipments), instance.warnings) == (4, 2, ())


def test_shuffled_rows_among_other_stops_give_the_same_shipments():
    for seed in range(40):
        chance = random.Random(seed)
        amounts = {number: chance.randint(1, 9) for number in range(1, chance.randint(2, 6))}
        rows = [{"name": "Depot"}, {"name": "shop", "type": "delivery", "demand": 2}]
        rows.append({"name": "empties", "type": "pickup", "demand": 4})
        for number, amount in amounts.items():
            given = chance.choice([(amount, amount), (amount, None), (None, amount), (amount, -amount)])
            for kind, demand in zip(("pickup", "delivery"), given, strict=True):
                rows.append({"name": f"{kind} {number}", "type": kind, "shipment": number, "demand": demand})
        chance.shuffle(rows)
        instance = read(pd.DataFrame([row | {"x": place, "y": 0} for place, row in enumerate(rows)]))
        names = instance.names
        found = {(names[first], names[last], instance.demands[last]) for first, last in instance.shipments}
        assert found == {(f"pickup {k}", f"delivery {k}", amount) for k, amount in amounts.items()}, seed
        assert (instance.delivered.sum(), instance.picked_up.sum(), instance.warnings) == (2, 4, ())
