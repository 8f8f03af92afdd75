import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

from spr import SPR, VRPRB, Instance, SprError, Vehicle
from spr.model.evaluator import Evaluator
from spr.model.faults import schedule_faults
from spr.model.left_out import LeftOut
from spr.model.schedule import schedule
from tests.cases import seeds
from tests.oracles import front_of

LINE = [(0, 0), (10, 0), (20, 0), (30, 0)]


def on_a_line(*fleet, demands=1, **details):
    return Instance.from_coordinates(LINE, demands, fleet=list(fleet) or None, **details)


@settings(max_examples=150)
@given(seeds)
def test_pyvrp_gives_a_route_the_same_verdict_and_cost(seed):
    pyvrp, generator = pytest.importorskip("pyvrp"), np.random.default_rng(seed)
    integers = generator.integers
    distances, durations = integers(1, 30, (2, 7, 7)) * (1 - np.eye(7, dtype=int))
    demands, pickups = integers(0, 6, (2, 7, 2)) * np.array([0, 1, 1, 1, 1, 0, 0])[:, None]
    service = integers(0, 9, 7) * np.array([0, 1, 1, 1, 1, 0, 0])
    opens = integers(0, 70, 7) * np.array([0, 1, 1, 1, 1, 0, 0])
    closes = opens + integers(40, 200, 7) + 200 * np.array([1, 0, 0, 0, 0, 1, 1])
    start, end = generator.choice([0, 5, 6], 2).tolist()
    capacity, shift = integers(8, 20, 2).tolist(), (int(integers(20)), int(integers(100, 200)))
    longest, farthest, fixed, per_distance, per_time = integers(
        [80, 50, 0, 0, 0], [200, 130, 50, 4, 4]
    ).tolist()
    vehicle = Vehicle(
        "van",
        start=start,
        end=end,
        capacity=dict(zip("ab", capacity, strict=True)),
        shift=shift,
        max_duration=longest,
        max_distance=farthest,
        fixed_cost=fixed,
        cost_per_distance=per_distance,
        cost_per_time=per_time,
    )
    instance = Instance.from_matrix(
        distances,
        dict(zip("ab", demands.T, strict=True)),
        pickups=dict(zip("ab", pickups.T, strict=True)),
        durations=durations,
        service_times=service,
        time_windows=np.column_stack([opens, closes]),
        fleet=[vehicle],
        further_depots=2,
        serve_most=True,
    )
    depots = [0, 5, 6]
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in range(7)],
        [
            pyvrp.Client(
                c,
                delivery=demands[c].tolist(),
                pickup=pickups[c].tolist(),
                service_duration=service[c],
                tw_early=opens[c],
                tw_late=closes[c],
            )
            for c in range(1, 5)
        ],
        [pyvrp.Depot(node) for node in depots],
        [
            pyvrp.VehicleType(
                capacity=capacity,
                start_depot=depots.index(start),
                end_depot=depots.index(end),
                fixed_cost=fixed,
                tw_early=shift[0],
                tw_late=shift[1],
                shift_duration=longest,
                max_distance=farthest,
                unit_distance_cost=per_distance,
                unit_duration_cost=per_time,
            )
        ],
        [distances],
        [durations],
    )
    route = (generator.permutation(4)[: integers(1, 5)] + 1).tolist()
    theirs = pyvrp.Route(data, [customer - 1 for customer in route], 0)
    plan = Evaluator(instance).evaluate([route])
    assert plan.feasible == theirs.is_feasible(), plan.faults
    if plan.feasible:
        assert plan.cost == theirs.fixed_vehicle_cost() + theirs.distance_cost() + theirs.duration_cost()


@pytest.mark.parametrize(
    ("places", "distance"),
    [
        ({}, 40),
        ({"end": None}, 20),
        ({"start": None, "end": None}, 10),
        ({"start": None, "end": 0}, 30),
        ({"start": (10, 5)}, 5 + 10 + math.hypot(10, 5)),
        ({"end": (20, 7)}, 27),
    ],
)
def test_a_route_runs_from_its_vehicles_start_to_its_end(places, distance):
    instance = on_a_line(Vehicle("other"), Vehicle("Ann", **places))
    assert instance.n_customers == 3
    assert schedule(instance, [1, 2], vehicle=1).distance == approx(distance)


def test_vehicles_share_a_home_and_keep_it_when_the_instance_changes():
    fleet = [Vehicle("Ann", start=(5, 5)), Vehicle("Bo", end=(5, 5))]
    instance = on_a_line(names=["depot", "a", "b", "c"], prizes={2: 7}).replace(fleet=fleet)
    changed = pickle.loads(pickle.dumps(instance.replace(demands=[2, 3, 4], capacity=6)))
    assert changed.depots == (0, 4) and changed.names[4] == "Ann's start"
    assert [(each.start, each.end, each.capacities) for each in changed.drivers] == [
        (4, 4, (6,)),
        (0, 4, (6,)),
    ]
    assert changed.demands.tolist() == [0, 2, 3, 4, 0] and changed.prizes[2] == 7


@pytest.mark.parametrize(("count_idle", "balance"), [(None, 120 - 8), (False, 120 - 45)])
def test_balance_is_measured_on_fair_workloads(count_idle, balance):
    fleet = Vehicle("half", share=0.5), Vehicle("idle", carried=8), Vehicle("ahead", carried=5)
    plan = Evaluator(on_a_line(*fleet, count_idle=count_idle)).evaluate([[3], [1, 2]], vehicles=[0, 2])
    assert (plan.workloads, plan.balance) == ((60, 40), balance)


def test_the_load_is_checked_along_the_route():
    instance = on_a_line(demands=[4, 0, 4], pickups=[0, 6, 0], capacity=9)
    assert not schedule_faults(instance, schedule(instance, [1, 3, 2]))
    assert schedule_faults(instance, schedule(instance, [1, 2, 3])) == [
        "its load 10 after customer 2 is above the capacity 9"
    ]


def test_routes_whose_vehicles_are_unclear_are_refused():
    with pytest.raises(SprError, match=r"evaluate\(plan.routes, plan.vehicles\)"):
        Evaluator(on_a_line(Vehicle("Ann"), Vehicle("Bo"))).evaluate([[1, 2, 3]])


ANN = Vehicle("Ann")
KG_AND_BOXES = {"kg": 1, "boxes": [1, 9, 1]}
IMPOSSIBLE = {
    "a skill that nobody has": (
        lambda: on_a_line(ANN, skills={2: "crane"}),
        r"customer 2: it needs crane, which no vehicle has.\n.*--serve-most",
    ),
    "skills that no one vehicle has": (
        lambda: on_a_line(Vehicle("A", skills="x"), Vehicle("B", skills="y"), skills={1: ["x", "y"]}),
        "needs x, y, and no vehicle has them all",
    ),
    "an order that fits no vehicle": (
        lambda: on_a_line(Vehicle("Ann", capacity={"kg": 50, "boxes": 8}), demands=KG_AND_BOXES),
        "customer 2: demand 9 boxes fits no vehicle that may serve it. Ann takes 8",
    ),
    "an order that fits only a vehicle that is not allowed": (
        lambda: on_a_line(ANN, Vehicle("Bo", capacity=2), demands=3, allowed_vehicles={3: "Bo"}),
        "customer 3: demand 3 fits no vehicle that may serve it. Bo takes 2",
    ),
    "a stop that no shift reaches": (
        lambda: on_a_line(Vehicle("Ann", shift=(100, 150))),
        "customer 3: no vehicle can reach it .* Ann, its route ends at 160 .* shift ends at 150",
    ),
    "a quantity with no capacity": (
        lambda: on_a_line(Vehicle("Ann", capacity={"kg": 5}), demands=KG_AND_BOXES),
        "'Ann' has no capacity in 'boxes'",
    ),
    "a capacity with no quantity": (
        lambda: on_a_line(Vehicle("Ann", capacity={"kg": 5, "litres": 2}), demands={"kg": 1}),
        "'Ann' has a capacity in 'litres'",
    ),
    "a share of 0": (lambda: Vehicle("Ann", share=0), "Vehicle 'Ann': its share is 0"),
    "too much in all": (
        lambda: on_a_line(Vehicle("Ann", capacity=2)),
        r"total demand 3 is above the fleet's capacity 2 .*\n.*--serve-most",
    ),
    "too many stops in all": (lambda: on_a_line(Vehicle("Ann", max_stops=2)), "3 stops, but .* allow 2"),
    "a stranger among the allowed": (
        lambda: on_a_line(ANN, allowed_vehicles={1: ["Anne"]}),
        "allowed vehicle 'Anne' is not in the fleet",
    ),
    "a start at a customer": (lambda: on_a_line(Vehicle("Ann", start=2)), "starts at 2, which is not one of"),
    "a home beside a matrix": (
        lambda: Instance.from_matrix(np.ones((3, 3)), fleet=[Vehicle("Ann", start=(1, 1))]),
        "travel comes from a matrix",
    ),
    "two of one name": (lambda: on_a_line(ANN, ANN), "2 vehicles are called 'Ann'"),
    "skills without a fleet": (lambda: on_a_line(skills={1: "x"}), "need skills, but no fleet"),
    "too many vehicles": (lambda: on_a_line(*[ANN] * 5001), "5,001 vehicles, and spr takes 5,000"),
    "too many quantities": (
        lambda: on_a_line(ANN, demands=dict.fromkeys(map(str, range(17)), 1)),
        "17 quantities",
    ),
    "too many skills": (lambda: on_a_line(ANN, skills={1: range(1001)}), "1,001 different skills"),
    "too many matrices": (
        lambda: on_a_line(*(Vehicle(str(k), distances=np.ones((4, 4))) for k in range(17))),
        "17 matrices of their own",
    ),
}


@pytest.mark.parametrize(("make", "message"), IMPOSSIBLE.values(), ids=IMPOSSIBLE)
def test_what_can_be_seen_to_be_impossible_is_refused_with_names_and_numbers(make, message):
    with pytest.raises(SprError, match=message):
        make()


def test_each_stop_left_out_has_its_cause():
    instance = Instance.from_coordinates(
        [*LINE, (500, 0), (0, 50)],
        [5, 5, 1, 1, 0],
        fleet=[Vehicle("Ann", capacity=6, max_distance=200)],
        skills={3: "crane"},
        priorities={2: 1},
        prizes={5: 3},
        serve_most=True,
    )
    plan = front_of(VRPRB(instance), SPR(effort=0.02))[0]
    assert plan.routes == ((2,),) and plan.cost == 43
    causes = LeftOut(instance).causes(plan)
    for stop, words in {1: "are full", 3: "needs crane", 4: "above the limit 200", 5: "prize of 3"}.items():
        assert words in causes.pop(stop)
    assert not causes
