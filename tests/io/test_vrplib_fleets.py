"""PyVRP's dialect of VRPLIB: unlike vehicles, several depots, allowed clients, prizes and backhauls."""

import pytest
import vrplib

from spr import read_instance
from spr.model.evaluator import Evaluator
from tests.io.forms import refusal

# The rounding, and what a stated cost is multiplied by to give ours
FAMILIES = {
    "mixed": ("none", 100),
    "depots": ("none", 0.001),
    "sites": ("none", 0.001),
    "prizes": ("truncate1", 0.1),
    "backhauls": ("nearest", 1),
    "reloads": ("truncate1", 0.1),
}
TWO_DEPOTS = """TYPE: MDVRP
DIMENSION: 4
VEHICLES: 2
NODE_COORD_SECTION
1 0 0
2 30 0
3 3 4
4 30 10
DEMAND_SECTION
1 0
2 0
3 4
4 5
CAPACITY_SECTION
1 4
2 9
VEHICLES_DEPOT_SECTION
2 2
1 1
VEHICLES_FIXED_COST: 100
DEPOT_SECTION
1
2
EOF
"""


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("family", FAMILIES)
def test_each_published_solution_is_feasible_at_its_stated_cost(data, family):
    rounding, scale = FAMILIES[family]
    paths = sorted((data / "rich" / family).glob("*.vrp"))
    assert paths
    for path in paths:
        instance = read_instance(path, rounding=rounding)
        solution = vrplib.read_solution(path.with_suffix(".sol"))
        # A solution counts the depots first.
        routes = [[place - instance.further_depots for place in route] for route in solution["routes"]]
        plan = Evaluator(instance).evaluate(routes, range(len(routes)))
        assert (plan.cost, plan.faults) == (pytest.approx(solution["cost"] * scale, rel=1e-5), ())
        assert (instance.fleet is None) == (family in ("prizes", "backhauls", "reloads"))
        assert not instance.idle_counts
        assert instance.detours


def test_the_nodes_that_a_file_lists_as_backhauls_are_pickups(data):
    instance = read_instance(data / "dialects" / "BHR101A.vrpbtw")
    assert (instance.pickups > 0).nonzero()[0].tolist() == [2, 8, 29, 32, 48, 53, 65, 76, 81, 84, 89]
    assert (instance.backhauls, instance.pickups[2], instance.demands[2]) == (True, 7, 0)


def test_in_the_backhaul_set_no_route_has_pickups_alone(data):
    instance = read_instance(data / "rich" / "backhauls" / "X-n548-50-k25.vrp")
    assert (instance.backhauls, instance.pickups_alone) == (True, False)


def test_further_depots_go_last_and_vehicles_keep_their_numbers(write):
    instance = read_instance(write(TWO_DEPOTS))
    assert instance.coordinates.tolist() == [[0, 0], [3, 4], [30, 10], [30, 0]]
    assert [(driver.name, driver.start, driver.capacities) for driver in instance.drivers] == [
        ("Vehicle 1", 0, (4,)),
        ("Vehicle 2", 3, (9,)),
    ]
    assert Evaluator(instance).evaluate([[1], [2]]).cost == 100 + 10 + 100 + 20
    assert read_instance(write(TWO_DEPOTS), count_idle=True).idle_counts


def test_like_vehicles_need_no_fleet_and_a_prize_of_0_is_a_required_stop(write):
    text = "DIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 2 2\nDEMAND_SECTION\n1 0\n2 1\n3 1\n"
    instance = read_instance(write(text + "CAPACITY_SECTION\n1 5\n2 5\nPRIZE_SECTION\n1 0\n2 0\n3 7\n"))
    assert (instance.fleet, instance.vehicles, instance.capacity) == (None, 2, 5)
    assert instance.optional.tolist() == [False, False, True]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2 9\n", "", "CAPACITY_SECTION has no row for vehicle 2"),
        ("2 9\n", "1 9\n", "vehicle 1 is in CAPACITY_SECTION twice"),
        ("2 9\n", "3 9\n", "there is no vehicle 3"),
        ("2 9\n", "2 -9\n", "line 16: this is no row of CAPACITY_SECTION"),
        ("2 2\n", "2 3\n", "node 3 is no depot"),
        ("2 0\n", "2 1\n", "node 2: it is the depot, but has a demand"),
        ("VEHICLES: 2", "VEHICLES: 1000000000", "5,000 at most"),
        ("EOF", "CAPACITY: 5", "both CAPACITY and CAPACITY_SECTION"),
        ("EOF", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 3\n2 5", "there is no node 5"),
        ("EOF", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 3 4\n2 3", "node 4: demand 5 fits no vehicle"),
    ],
)
def test_a_refusal_names_its_cause(write, old, new, cause):
    assert cause in refusal(write(TWO_DEPOTS.replace(old, new)))
