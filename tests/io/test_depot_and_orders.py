"""The depot is never a silent guess, and orders may share a customer or a place."""

import pytest

from tests.io.forms import all_legs, as_xlsx, refusal
from tests.io.lists import read

ROADS = [[0, 5, 8], [6, 0, 2], [9, 3, 0]]
SQUARE = ",Base,Kiln,Loft\nBase,0,5,8\nKiln,6,0,2\nLoft,9,3,0"


def called(*names, **columns):
    stops = [{"name": name, "lat": 48 + k / 100, "lon": 16} for k, name in enumerate(names)]
    return [stop | {title: cells[k] for title, cells in columns.items()} for k, stop in enumerate(stops)]


@pytest.mark.parametrize("name", ["Zentrallager", "Main warehouse", "Entrepôt", "ALMACEN 1", "Magazzino"])
def test_the_depot_is_known_by_its_name_in_any_row(name):
    instance = read(called("Kiln", "Home Depot", name))
    assert (instance.names[0], instance.warnings) == (name, ())


@pytest.mark.parametrize(
    "columns",
    [{"Tipo": ["cliente", "depósito"]}, {"is_depot": [False, True]}, {"Rodzaj": ["klient", "depot"]}],
)
def test_the_depot_is_known_by_a_mark(columns):
    assert read(called("Kiln", "Loft", **columns)).names[0] == "Loft"


@pytest.mark.parametrize(
    ("stops", "depot", "hint"),
    [
        (called("Kiln", "Loft"), "Kiln", "--depot Kiln"),
        (called("Kiln", "Hub"), "Hub", "--depot Hub"),
        (called("Kiln", "Depot Graz"), "Depot Graz", "--depot 'Depot Graz'"),
        (called("Kiln", "Loft", "Moor", load=[1, 0, 2]), "Kiln", "--depot Loft"),
        (called("Kiln", "Warehouse", load=[0, 4]), "Kiln", "--depot Warehouse"),
        (called("Kiln", "Kiln"), "Kiln", "--depot 'row 1'"),
    ],
)
def test_a_guess_is_said_aloud_with_the_option_that_settles_it(stops, depot, hint):
    instance = read(stops)
    assert instance.names[0] == depot
    assert "the depot is a guess" in instance.warnings[0]
    assert hint in instance.warnings[0]
    assert "guess" not in "".join(read(stops, depot=hint.removeprefix("--depot ").strip("'")).warnings)


@pytest.mark.parametrize("depot", ["47.9,16.1", "47.9, 16.1", "47°54'N 16°06'E", (47.9, 16.1)])
def test_coordinates_add_a_depot_to_a_list_of_deliveries(depot):
    stops = called("Kiln", "Loft", load=[1, 2], window=["9-10", "9-11"], phone=["01", "02"])
    instance = read(stops, depot=depot)
    assert (instance.names, instance.warnings) == (("Depot", "Kiln", "Loft"), ())
    assert instance.coordinates[0].tolist() == pytest.approx([47.9, 16.1])
    assert (instance.demands.tolist(), instance.time_windows[0, 1]) == ([0, 1, 2], float("inf"))
    assert instance.columns == {"phone": ("", "01", "02")}


def test_coordinates_of_a_depot_are_checked():
    assert "--depot 116,48 is out of range" in refusal(called("Kiln"), depot="116,48", capacity=1)


@pytest.mark.parametrize(
    "stops",
    [
        called("Lager Ost", "Kiln", "Lager Süd"),
        called("Warehouse A", "Kiln", "Warehouse B"),
        called("Depot Graz", "Kiln", "Depot Linz"),
        called("Ida", "Kiln", "Jon", kind=["depot", "", "depot"]),
    ],
)
def test_several_depots_are_refused_and_choosing_one_names_the_other(stops):
    message = refusal(stops, max_duration="8h")
    assert all(part in message for part in (stops[0]["name"], stops[2]["name"], "several depots", "Keep one"))
    (warning,) = read(stops, depot=stops[0]["name"]).warnings
    assert stops[2]["name"] in warning


def test_a_customer_may_have_several_orders_but_a_stop_has_one_position():
    orders = called("Depot", "Kiln", "Kiln", load=[0, 1, 2])
    assert read(orders).demands.tolist() == [0, 1, 2]
    assert read(called("Depot", "Kiln", "Kiln", customer_id=[0, 7, 7])).warnings == ()
    assert read(called("Depot", "Kiln", "Kiln", Auftragsnr=["", "A1", "A2"])).names == ("Depot", "A1", "A2")
    assert "'7' is repeated from row 2" in refusal(called("Depot", "Kiln", "Loft", id=[0, 7, 7]), capacity=1)


@pytest.mark.parametrize(
    "matrix",
    [
        SQUARE,
        SQUARE.replace(",0", ","),
        "from,to,km\nBase,Kiln,5\nBase,Loft,8\nKiln,Base,6\nKiln,Loft,2\nLoft,Base,9\nLoft,Kiln,3",
    ],
)
@pytest.mark.parametrize(("title", "options"), [("customer", {}), ("town", {}), ("q", {"place": "q"})])
def test_orders_at_one_place_have_its_legs_and_none_between_them(write, matrix, title, options):
    places = [0, 2, 1, 2]
    orders = [{"order no": f"A{k}", title: ["Base", "Kiln", "Loft"][place]} for k, place in enumerate(places)]
    instance = read(orders, distances=write(matrix), depot="A0", columns=options)
    assert all_legs(instance).tolist() == [[ROADS[a][b] for b in places] for a in places]
    assert instance.warnings == ()


def test_numbered_orders_are_not_taken_for_numbered_places(write):
    matrix = write(",1,2,3\n1,0,5,8\n2,6,0,2\n3,9,3,0")
    orders = [{"order_id": k + 1, "site_id": place} for k, place in enumerate([1, 3, 3])]
    assert all_legs(read(orders, distances=matrix))[0].tolist() == [0, 8, 8]
    unclear = [{"id": k + 1, "zone": place} for k, place in enumerate([1, 3, 3])]
    assert "--column place=zone" in read(unclear, distances=matrix, depot="1").warnings[0]


def test_the_depot_may_be_a_place_that_only_the_matrix_has(write):
    instance = read([{"name": "Kiln"}, {"name": "Loft"}], distances=write(SQUARE), depot="Base")
    assert (instance.names[0], all_legs(instance).tolist()) == ("Base", ROADS)


def test_ids_match_with_or_without_a_decimal_zero(write):
    matrix = write("zip,10,20,30\n10,0,5,8\n20,6,0,2\n30,9,3,0")
    assert all_legs(read([{"id": f"{k}0.0"} for k in (1, 2, 3)], distances=matrix)).tolist() == ROADS


LABELLED = [
    SQUARE,
    "No,Site,Base,Kiln,Loft,Remark\n1,Base,0,5,8,gate 2\n2,Kiln,6,0,2,\n3,Loft,9,3,0,ring",
    "Road km\n,Street,Base,Kiln,Loft\nBase,Ring 1,0,5,8\nKiln,Quay 2,6,0,2\nLoft,Lane 3,9,3,0",
    ",,1,2,3\n,,Base,Kiln,Loft\n1,Base,0,5,8\n2,Kiln,6,0,2\n3,Loft,9,3,0",
]


@pytest.mark.parametrize("matrix", LABELLED)
def test_a_square_may_have_further_labels_and_notes(write, matrix):
    stops = [{"name": name} for name in ("Base", "Kiln", "Loft")]
    assert all_legs(read(stops, distances=write(matrix))).tolist() == ROADS


@pytest.mark.parametrize(
    "matrix",
    [
        *LABELLED,
        "0,5,8\n6,0,2\n9,3,0",
        ",5,8\n6,,2\n9,3,",
        "Base,Kiln,Loft\n0,5,8\n6,0,2\n9,3,0",
        "von;nach;km\nBase;Kiln;5\nBase;Loft;8\nKiln;Base;6\nKiln;Loft;2\nLoft;Base;9\nLoft;Kiln;3",
    ],
)
def test_a_matrix_by_itself_is_an_input(write, matrix):
    assert all_legs(read(write(matrix))).tolist() == ROADS


def test_a_bare_symmetric_matrix_does_not_lose_its_first_row_to_labels(write):
    assert all_legs(read(write(",4,6\n4,,3\n6,3,"))).tolist() == [[0, 4, 6], [4, 0, 3], [6, 3, 0]]


def test_the_further_columns_of_a_matrix_are_those_of_a_stop_list(write):
    rows = [["", "Kiln", "Depot", "Demand", "Priority"], ["Kiln", 0, 6, 3, 1], ["Depot", 5, 0, 0, 0]]
    instance = read(write(as_xlsx(Other=[["Nothing"]], Roads=rows)), sheet="Roads", capacity=5)
    assert (all_legs(instance).tolist(), instance.demands.tolist()) == ([[0, 5], [6, 0]], [0, 3])
    assert "'Priority'" in instance.warnings[0]


def test_a_matrix_by_itself_holds_times_if_their_unit_is_given(write):
    instance = read(write(SQUARE), duration_unit="h", max_duration="30h")
    assert (instance.travel_time(0, 1), instance.distance_unit) == (300, "min")


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [("name,Base,Kiln", "only one row"), (SQUARE.replace("2", "#N/A"), "row 3: a cell shows")],
)
def test_a_broken_matrix_is_refused(write, matrix, cause):
    stops = [{"name": name} for name in ("Base", "Kiln", "Loft")]
    assert cause in refusal(stops, distances=write(matrix), max_duration=99)


def test_the_end_of_a_round_trip_is_left_out_aloud_and_an_end_elsewhere_is_named(write):
    stops = "name,x,y\nStart,0,0\nKiln,1,4\nLoft,4,1\n"
    back, elsewhere = (read(write(f"{stops}End,{position}\n")) for position in ("0,0", "3,3"))
    assert (back.n_customers, elsewhere.n_customers) == (2, 3)
    assert "row 5: it is the return to the first row" in back.warnings[0]
    assert "row 5 (End) may be meant as a depot" in elsewhere.warnings[0]
