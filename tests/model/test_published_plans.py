"""The plain evaluator and the kernel, held against figures that others have published."""

import numpy as np
import pytest
import vrplib
from pytest import approx

from spr import SPR, VRPRB, read_instance
from spr.model.evaluator import Evaluator
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule
from tests.oracles import front_of

BEST_KNOWN = {
    "cmt/CMT6.vrp": ("none", 555.43),
    "x/X-n101-k25.vrp": ("nearest", 27591),
    "x/X-n200-k36.vrp": ("nearest", 58578),
    "x/X-n303-k21.vrp": ("nearest", 21736),
    "x/X-n502-k39.vrp": ("nearest", 69226),
    "x/X-n1001-k43.vrp": ("nearest", 72355),
    "xxl/Leuven1.vrp": ("nearest", 192848),
    "xxl/Ghent1.vrp": ("nearest", 469531),
    "solomon/C101.txt": ("truncate1", 827.3),
    "solomon/R101.txt": ("truncate1", 1637.7),
    "solomon/RC101.txt": ("truncate1", 1619.8),
    "solomon/R201.txt": ("truncate1", 1143.2),
}


def best_routes(path):
    return vrplib.read_solution(path.with_suffix(".sol"))["routes"]


@pytest.mark.parametrize("name", BEST_KNOWN)
def test_a_best_known_plan_is_feasible_at_its_published_cost(name, data):
    rounding, cost = BEST_KNOWN[name]
    problem, routes = VRPRB(read_instance(data / name, rounding=rounding)), best_routes(data / name)
    plan = problem.routing.evaluator().evaluate(routes)
    assert plan.feasible and plan.cost == approx(cost, abs=0.005)
    assert problem.routing.scored([routes]).scores[0] == approx([plan.cost, plan.balance, 0, 0])


def test_balance_counts_service_time_as_the_tables_of_the_paper_do(data):
    path = data / "cmt/CMT6.vrp"
    assert Evaluator(read_instance(path)).evaluate(best_routes(path)).balance == approx(116.79, abs=0.01)


@pytest.mark.parametrize(
    ("name", "cost", "balance"),
    [
        ("CMT1", 524.61, 20.07),
        ("CMT6", 555.43, 116.79),
        ("CMT7", 909.68, 32.76),
        ("CMT8", 865.94, 48.58),
        ("CMT14", 866.37, 532.57),
    ],
)
def test_spr_reaches_the_best_known_plan_with_its_published_balance(name, cost, balance, data):
    problem = VRPRB(read_instance(data / f"cmt/{name}.vrp"), max_extra_cost=0)
    # Any one short run may end a little above the best cost.
    cheapest = (front_of(problem, SPR(effort=0.08), seed=seed)[0] for seed in range(12))
    best = next(plan for plan in cheapest if plan.cost < cost + 0.01)
    assert (best.cost, best.balance) == approx((cost, balance), abs=0.01)


def pyvrp_data(pyvrp, path):
    """Read by vrplib, and in tenths, since PyVRP takes whole numbers."""
    read = vrplib.read_instance(path, instance_format="solomon")
    legs = np.floor(10 * read["edge_weight"]).astype(int)
    windows, service = (10 * read["time_window"]).tolist(), (10 * read["service_time"]).tolist()
    hours = [{"tw_early": opens, "tw_late": closes} for opens, closes in windows]
    clients = [
        pyvrp.Client(
            node, delivery=[int(read["demand"][node])], service_duration=service[node], **hours[node]
        )
        for node in range(1, len(legs))
    ]
    locations = [pyvrp.Location(x, y) for x, y in read["node_coord"].tolist()]
    fleet = pyvrp.VehicleType(read["vehicles"], [read["capacity"]], **hours[0])
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0, **hours[0])], [fleet], [legs], [legs])


@pytest.mark.parametrize("name", ["C101", "R101", "RC101", "R201"])
def test_pyvrp_agrees_on_the_feasibility_distance_and_duration_of_routes(name, data):
    pyvrp, path = pytest.importorskip("pyvrp"), data / f"solomon/{name}.txt"
    instance, theirs = read_instance(path, rounding="truncate1"), pyvrp_data(pyvrp, path)
    front = front_of(VRPRB(instance), SPR(effort=0.02, front_size=20))
    good = {route for plan in front for route in plan.routes} | set(map(tuple, best_routes(path)))
    swapped = {route[1::-1] + route[2:] for route in good}
    verdicts = set()
    for route in good | swapped:
        peer, driven = pyvrp.Route(theirs, [customer - 1 for customer in route], 0), schedule(instance, route)
        verdicts.add(peer.is_feasible())
        assert peer.is_feasible() == (not schedule_faults(instance, driven))
        assert peer.is_feasible() or route not in good
        assert driven.distance == approx(peer.distance() / 10)
        assert driven.duration == approx(peer.duration() / 10) or not peer.is_feasible()
    assert verdicts == {True, False}
