import math

import numpy as np
import pytest
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import read_instance
from spr.model.evaluator import Evaluator
from tests.io.forms import all_legs, refusal

SMALL = """NAME : GEOFF
TYPE : CVRP
DIMENSION : 3
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 10.2 20.6
3 -5 7
DEMAND_SECTION
1 0
2 4
3 5
DEPOT_SECTION
1
-1
EOF
"""
GAPS = " \t\n"
COSTS = {
    "none": {"CMT6": 555.43, "tai75a": 1618.36, "Golden_1": 5623.47},
    "nearest": {"X-n101-k25": 27591, "X-n200-k36": 58578, "X-n303-k21": 21736, "X-n502-k39": 69226}
    | {"X-n1001-k43": 72355, "Leuven1": 192848, "Ghent1": 469531, "A-n32-k5": 784, "ORTEC-n242-k12": 123750},
    "truncate1": {"C101": 827.3, "R101": 1637.7, "RC101": 1619.8, "R201": 1143.2},
}


def instance_files(data):
    return sorted(path for path in data.glob("*/*") if path.suffix in (".vrp", ".txt"))


@pytest.mark.filterwarnings("ignore:--round is not used")
@pytest.mark.parametrize(
    ("name", "rounding"), [(name, rounding) for rounding, costs in COSTS.items() for name in costs]
)
def test_each_published_solution_is_feasible_at_its_published_cost(data, name, rounding):
    path = next(path for path in instance_files(data) if path.stem == name)
    routes = vrplib.read_solution(path.with_suffix(".sol"))["routes"]
    plan = Evaluator(read_instance(path, rounding=rounding)).evaluate(routes)
    assert (plan.cost, plan.faults) == (pytest.approx(COSTS[rounding][name], abs=0.006), ())


@pytest.mark.filterwarnings("error")
def test_every_public_instance_is_read_as_vrplib_reads_it(data):
    for path in instance_files(data):
        form = "solomon" if path.parent.name == "solomon" else "vrplib"
        ours, theirs = read_instance(path), vrplib.read_instance(path, form, compute_edge_weights=False)
        assert (ours.name, ours.capacity) == (theirs["name"], theirs["capacity"])
        assert (ours.max_duration, ours.vehicles) == (
            theirs.get("distance", math.inf),
            theirs.get("vehicles"),
        )
        assert np.array_equal(ours.coordinates, theirs["node_coord"])
        assert np.array_equal(ours.demands, theirs["demand"])
        assert np.array_equal(ours.time_windows, theirs.get("time_window"))
        assert (ours.service_times == theirs.get("service_time", 0))[1:].all()
        if "edge_weight" in theirs:
            assert np.array_equal(all_legs(ours), theirs["edge_weight"])


@pytest.mark.parametrize(
    ("kind", "distance"),
    {
        "EUC_2D": 22.98695,
        "EXACT_2D": 22.98695,
        "CEIL_2D": 23,
        "FLOOR_2D": 22,
        "MAN_2D": 30.8,
        "ATT": 8,
    }.items(),
)
def test_distance_functions(write, kind, distance):
    assert read_instance(write(SMALL.replace("EUC_2D", kind))).distance(0, 1) == pytest.approx(distance)


def test_geo_gives_the_published_distances_of_burma14(write):
    text = (
        SMALL.replace("EUC_2D", "GEO").replace("1 0 0", "1 16.47 96.10").replace("10.2 20.6", "16.47 94.44")
    )
    instance = read_instance(write(text.replace("-5 7", "20.09 92.54")))
    assert all_legs(instance).tolist() == [[0, 153, 510], [153, 0, 422], [510, 422, 0]]


def laid_out(matrix, layout):
    nodes = range(len(matrix))
    cells = [(i, j) if "COL" not in layout else (j, i) for i in nodes for j in nodes]
    kept = {"FULL": lambda i, j: True, "UPPER": lambda i, j: i < j, "LOWER": lambda i, j: i > j}
    return [
        matrix[i, j] for i, j in cells if kept[layout.split("_")[0]](i, j) or ("DIAG" in layout and i == j)
    ]


TRIANGLES = [
    f"{side}{diagonal}_{by}"
    for side in ("UPPER", "LOWER")
    for diagonal in ("", "_DIAG")
    for by in ("ROW", "COL")
]


@pytest.mark.parametrize("layout", ["FULL_MATRIX", *TRIANGLES])
@settings(max_examples=15)
@given(nodes=st.integers(2, 7), chance=st.randoms(use_true_random=False))
def test_a_random_instance_in_a_random_dialect_reads_back(tmp_path_factory, layout, nodes, chance):
    matrix = np.random.default_rng(chance.randrange(999)).integers(1, 999, (nodes, nodes)) / 4
    matrix = matrix if layout == "FULL_MATRIX" else matrix + matrix.T
    np.fill_diagonal(matrix, 0)
    depot, first = chance.randrange(nodes), chance.choice([0, 1])
    demands = [0 if node == depot else chance.randrange(9) for node in range(nodes)]
    case, colon = chance.choice([str.upper, str.lower]), chance.choice([" : ", ":", ":\t", " "])
    keys = {"NAME": "x", "DIMENSION": nodes, "CAPACITY": 9, "EDGE_WEIGHT_TYPE": "EXPLICIT"}
    parts = [f"{key}{colon}{value}" for key, value in (keys | {"EDGE_WEIGHT_FORMAT": layout}).items()]
    parts += [
        "EDGE_WEIGHT_SECTION\n"
        + "".join(f"{value}{chance.choice(GAPS)}" for value in laid_out(matrix, layout)),
        "DEMAND_SECTION\n"
        + "\n".join(f" {k + first}\t{demands[k]}" for k in chance.sample(range(nodes), nodes)),
        f"DEPOT_SECTION\n{depot + first}" + chance.choice(["", "\n-1"]),
    ]
    text = case("\n".join(chance.sample(parts, len(parts))) + chance.choice(["", "\nEOF\n"]))
    path = tmp_path_factory.getbasetemp() / "random-instance"
    path.write_text(
        text, chance.choice(["utf-8", "utf-8-sig", "utf-16"]), newline=chance.choice(["\n", "\r\n", "\r"])
    )

    instance, order = read_instance(path), [depot, *(node for node in range(nodes) if node != depot)]
    assert np.array_equal(all_legs(instance), matrix[np.ix_(order, order)])
    assert instance.demands.tolist() == [demands[node] for node in order]


def test_gzip_is_told_by_its_content(write):
    assert read_instance(write(write(SMALL, "small.gz").read_bytes())).demands.tolist() == [0, 4, 5]


def test_options_overrule_the_file_before_it_is_checked(write):
    path = write(SMALL.replace("CAPACITY : 10", "CAPACITY : 4\nDISTANCE : 1\nSERVICE_TIME : 9\nVEHICLES : 1"))
    assert f"{path}, node 3: demand 5 is above" in refusal(path)
    instance = read_instance(
        path, capacity=5, max_duration="99", service_time=2, vehicles=2, rounding="nearest"
    )
    assert (instance.max_duration, instance.service_times[1], instance.distance(0, 1)) == (99, 2, 23)
    assert "plain numbers" in refusal(path, max_duration="8h")
    assert "--osrm is for stop lists" in refusal(path, osrm="http://127.0.0.1")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1\n-1", "1\n2\n-1", "which vehicles start at each"),
        ("\nEOF", "\nPICKUP_SECTION\n1 0", "line 17: PICKUP_SECTION is not supported"),
        ("\nEOF", "\nVEHICLES_MAX_RELOADS : 5", "does not say where vehicles reload"),
        ("CVRP", "PDPTW", "PICKUP_AND_DELIVERY_SECTION is missing"),
        ("CVRP", "VRPB", "BACKHAUL_SECTION is missing"),
        ("CVRP", "VRPTW", "TIME_WINDOW_SECTION is missing"),
        ("EUC_2D", "XRAY1", "EDGE_WEIGHT_TYPE XRAY1 is not supported"),
        ("3 -5 7\n", "", "NODE_COORD_SECTION has no row for node 3"),
        ("3 -5 7", "2 -5 7", "line 9: node 2 is in NODE_COORD_SECTION twice"),
        ("3 -5 7", "3 -5", "line 9: a row of NODE_COORD_SECTION has 3 numbers, not 2"),
        ("10.2", "1O", "line 8: '1O' is not a number"),
        ("2 4", "2 -4", "node 2: demand -4 is negative"),
        ("1\n-1", "2\n-1", "node 2: it is the depot, but has a demand"),
        ("DIMENSION : 3", "DIMENSION : 2", "there is no node 3"),
        ("DIMENSION : 3\n", "", "DIMENSION is missing"),
        ("CAPACITY : 10\n", "", "Give --capacity"),
        ("\nEOF", "\nCAPACITY : 11", "CAPACITY was given on line 4 too"),
        (
            "EUC_2D",
            "EXPLICIT\nEDGE_WEIGHT_SECTION\n1 2 3",
            "has 3 numbers, but FULL_MATRIX with DIMENSION 3 needs 9",
        ),
    ],
)
def test_a_refusal_names_its_cause(write, old, new, cause):
    assert cause in refusal(write(SMALL.replace(old, new)))
