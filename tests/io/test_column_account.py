"""Each column is obeyed, or only information, or named in a warning."""

import re
import shlex

import pytest

from spr import SprError, read_instance
from spr.io.columns.schema import schema_of
from spr.io.vocabulary import section
from tests.io.forms import refusal
from tests.io.lists import hours, read, town

INFORMATION = {
    "Street": "Ring 4|12 High Road|Am Markt 3-5",
    "House number": "12|14a|7|12-14",
    "Huisnummer": "12|14|7|120",
    "Postcode": "1010|1220|1100|1190",
    "Kod pocztowy": "00-950|31-100|02-495",
    "PSČ": "110 00|602 00",
    "Postnummer": "2100|8000",
    "Irányítószám": "1011|4025|6720|7621|9021",
    "Phone": "0612345678|+43 1 234 56|555-1234",
    "Puhelin": "040 1234567|050 7654321",
    "Invoice": "17|18|25",
    "Faktura": "1700000012|1700000013|1700000014",
    "Rechnungsdatum": "01.12.2031|02.12.2031",
    "Order date": "01/12/2031|02/12/2031",
    "Created at": "2031-12-01 10:33:12|2031-12-02 11:00:01",
    "Delivery date": "2031-12-24",
    "Amount (€)": "12,50|99",
    "Paid": "yes|no",
    "Payment status": "paid|open",
    "Load no": "17|12|99",
    "Shipment ID": "S1|S2|S3|S4",
    "Gate code": "1230|0815",
    "Notes": "ring twice|closed 12-13|call 30 min before|",
    "Surname": "Van|High|Rush",
    "Driver": "Ida|Jon",
    "Vehicle": "Van 1|Van 2",
    "Status": "confirmed",
    "Customer type": "retail|school",
    "Last delivery": "2031-01-05|2031-02-09",
    "Shirt": "L|G",
    "Easting": "130000|131000",
}
RULES = {
    "Cubic feet": "1|2",
    "Paletten": "1|2",
    "Tömeg": "1200|3400|2500",
    "Kiszállás": "5 perc|10 perc",
    "Parking": "5 min|10 min",
    "Godzina": "08:00|09:00",
    "Ura": "0800|0930",
    "Okno": "8-12|13-17",
    "Přijem": "od 8:00 do 12:00",
    "Aika": "1700035200|1700037600",
    "Päivä": "24.12.2031|25.12.2031",
    "Nap": "24 Dec|25 Dec",
    "Weekday": "Mon|Tue",
    "Odbiór": "tak|nie",
    "P/D": "P|D",
    "Auftragsart": "Abholung|Zustellung",
    "Stan": "ok|cancelled",
    "Active": "yes|no",
    "Cancelled": "x|||",
    "Returns": "1|0",
    "Pickup address": "Ring 4|Quay 9",
    "Shipment ID": "1|1|2|2",
    "Tail lift": "x|",
    "Required driver": "Ida|",
    "Max vehicle weight": "7.5|12",
    "Prio": "A|B",
    "UOM": "PAL|EA",
    "Jednostka": "kg|t",
    "Order state": "new|Cancelled by the buyer",
    "Rodzaj": "dostawa|odbiór",
    "Invoice qty": "3|5",
    "Last delivery time": "16:00|11:30",
    "Wtorek": "9-17|nieczynne",
    "Window": "2031-08-12",
    "Warehouse": "East|West",
    "Lunch break": "12-13|",
    "Opening hours": "Mo-Fr 8-17|Mo-Sa 9-18",
    "Time slot": "early|late",
    "Appointment": "10:30|11:00",
    "Notes": "before 12:00|after 14:00",
}


@pytest.mark.parametrize("title", INFORMATION)
def test_information_is_carried_without_a_word(title):
    instance = read(town({title: INFORMATION[title]}))
    assert instance.warnings == ()
    assert (instance.demands.any(), instance.service_times.any(), instance.time_windows) == (
        False,
        False,
        None,
    )
    assert list(instance.columns) == [title]


@pytest.mark.parametrize("title", RULES)
def test_a_rule_that_is_not_obeyed_is_named_with_the_option_that_silences_it(title):
    stops = town({title: RULES[title]})
    (warning,) = read(stops).warnings
    assert repr(title) in warning
    role, _, header = shlex.split(warning.rpartition("--column ")[2].removesuffix("."))[0].partition("=")
    silenced = read(stops, columns={role: header})
    assert silenced.warnings == ()
    assert title in silenced.columns


def test_the_option_that_a_warning_suggests_makes_the_column_count():
    stops = town({"Okno dostawy": "9-11"})
    role, header = re.search(r"To use it, give --column '(\w+)=(.*?)'", read(stops).warnings[0]).groups()
    instance = read(stops, columns={role: header})
    assert (hours(instance)[1], instance.warnings) == ([9, 11], ())


def test_a_second_quantity_is_named_and_a_second_window_is_obeyed():
    columns = {"Poids": "4", "Colis": "2", "Créneau 1": "9h-11h", "Créneau 2": "14h-16h"}
    instance = read(town(columns), columns={"demand": "Poids"})
    assert (instance.demands[1], hours(instance)[1]) == (4, [9, 11])
    (warning,) = instance.warnings
    assert ("'Colis'" in warning, instance.more_windows[1]) == (True, ((840, 960),))


def test_a_window_beside_a_deadline_is_obeyed_and_the_deadline_is_named():
    instance = read(town({"Time window": "9:00-12:00", "Deadline": "11:00"}))
    assert hours(instance)[1] == [9, 12]
    assert "'Deadline' is not obeyed" in instance.warnings[0]


def test_of_two_equal_quantities_a_capacity_asks_which_and_otherwise_both_are_named():
    stops = town({"Menge": "1", "Gewicht": "2"})
    assert "both 'Menge' and 'Gewicht'" in refusal(stops, capacity=9)
    assert [title in " ".join(read(stops).warnings) for title in ("Menge", "Gewicht")] == [True, True]


def test_a_lone_count_of_goods_is_the_demand_once_there_is_a_capacity():
    instance = read(town({"No. of crates": "3"}), capacity=20)
    assert (instance.demands.tolist(), instance.warnings) == ([0, 3, 3, 3, 3], ())


@pytest.mark.parametrize(("title", "other"), [("Not before", "latest"), ("Spätestens", "earliest")])
def test_half_a_window_warns_until_the_other_half_is_said_to_be_missing(title, other):
    stops = town({title: "11:00"})
    (warning,) = read(stops).warnings
    assert title in warning
    assert f"--column {other}=" in warning
    assert read(stops, columns={other: ""}).warnings == ()


def test_a_role_that_is_left_empty_silences_its_column():
    instance = read(town({"weight": "5"}), columns={"demand": ""})
    assert (instance.demands.any(), instance.warnings) == (False, ())


def test_each_warning_is_a_python_warning_and_strict_makes_it_an_error():
    stops = town({"Priorité": "1|2", "Frigo": "oui|non"})
    with pytest.warns(UserWarning, match="is not obeyed") as caught:
        instance = read_instance(stops, max_duration="8h")
    assert [str(warning.message) for warning in caught] == list(instance.warnings)
    with pytest.raises(SprError, match=r"(?s)'Priorité'.*'Frigo'.*--strict"):
        read_instance(stops, max_duration="8h", strict=True)
    assert read(stops, strict=True, columns={"info": ["Priorité", "Frigo"]}).n_customers == 4


@pytest.mark.parametrize("title", ["name", "lat", "Peso", "Lostijd", "Hasta"])
def test_an_error_cell_is_refused_by_row_where_its_column_is_obeyed(title):
    stops = town({"Peso": "1", "Lostijd": "5", "Desde": "8:00", "Hasta": "12:00", "Email": "#N/A"})
    assert read(stops).warnings == ()
    stops[2][title] = "#N/A"
    assert re.search(rf"row 3 .*: {title} shows the error #N/A", refusal(stops, capacity=9))


def test_the_vocabulary_uses_only_ideas_and_marks_that_it_lists():
    schema, used = schema_of("stops"), set()
    for role in schema.roles.values():
        used.update(*role.plain, *role.weak, role.also, role.never)
    for patterns in [*(rule.headers for rule in schema.rules), *schema.information.values()]:
        used.update(*patterns)
    assert used <= set(section("ideas"))
    assert {rule.marks for rule in schema.rules} <= {"", *section("cells")}
