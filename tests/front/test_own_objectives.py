"""Fronts whose cost and workload are a user's functions, of any sign and with no unit."""

import json
import re

import matplotlib.pyplot as plt
import openpyxl
import pytest
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import Front, SprError
from spr.cli.summary import print_summary
from spr.front import choice
from spr.front.wording import Wording
from spr.io.exports import write_plan
from spr.io.plans.audit import audit
from spr.io.plans.reading import read_given
from spr.report import plot_fronts, plot_workloads
from spr.report.page_data import page_data
from tests.report.samples import figures_only, grid, own_front, run_spr

FRONT = own_front([0, -9, -4, -7, -1, -3, -8], [0, -5, 4, -6, 1, 2, -3])
values = st.lists(st.sampled_from([0, 0, -3, 2, 1e-7, -4e6]), min_size=7, max_size=7)


@settings(max_examples=25)
@given(costs=values, workloads=values, balance=st.sampled_from(["sum", "range", "max", "std"]))
def test_any_values_save_load_pass_the_check_and_are_worded(costs, workloads, balance, tmp_path_factory):
    front, path = own_front(costs, workloads, balance), tmp_path_factory.getbasetemp() / "own.json"
    front.save(path)
    loaded = Front.load(path)
    assert (loaded.plans, loaded.start) == (front.plans, front.start)
    words = Wording(loaded.instance, loaded.settings)
    findings = audit(read_given(path, front.instance), front.instance, words.objectives, words.objectives)
    assert findings == [(plan, [], None) for plan in front]
    texts = json.dumps([choice.answer(loaded, words), page_data(loaded)["plans"]], allow_nan=False)
    assert not re.search(r"\b(km|min|distance|far|nan|inf|unknown|custom)\b", texts)


@pytest.mark.parametrize("shift", [-5000, -1010, -1000])
def test_the_knee_is_the_same_wherever_the_costs_lie(shift):
    figures = [(1000, 90), (1005, 60), (1020, 10), (1100, 5), (1200, 0)]
    assert choice.suggested(figures_only(*figures)) == 2
    assert choice.suggested(figures_only(*((cost + shift, balance - 50) for cost, balance in figures))) == 2


def test_extra_cost_is_a_share_of_the_size_of_a_negative_cost():
    front = figures_only((-200, 9), (-197, 5), (-190, 1))
    assert front.pick(max_extra_cost=0.02).cost == -197
    assert [row["extra_cost"] for row in front.records()] == pytest.approx([0, 0.015, 0.05])


@pytest.mark.parametrize(("cheapest", "price"), [(200, "1.5%"), (0, "3"), (-200, "3")])
def test_a_price_is_in_percent_only_above_a_positive_cost(cheapest, price):
    front = figures_only((cheapest, 0.002), (cheapest + 3, -0.001))
    words = Wording(
        grid(time_unit="min"), {"cost": "custom:fuel", "workload": "custom:stops", "balance": "sum"}
    )
    sentence = f"For {price} more fuel, the total stops falls from 0.002 to -0.001."
    assert words.trade(front[1], front[0]) == sentence


def test_the_summary_and_the_plots_name_the_functions(capsys):
    print_summary(FRONT)
    out = capsys.readouterr().out
    assert re.search(r"Plan +profit +Extra +Total lateness", out) and "%" not in out
    axes = plot_fronts(FRONT)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("profit", "Total lateness")
    assert plot_workloads(FRONT).get_ylabel() == "lateness"
    plt.close("all")


def test_exports_give_each_route_its_own_figures_beside_its_distance(tmp_path):
    plan = FRONT.pick()
    for name in ("plan.xlsx", "plan.geojson", "plan.sol"):
        write_plan(FRONT, tmp_path / name)
    legs = [FRONT.instance.distance([0, *route], [*route, 0]).sum() for route in plan.routes]
    rows = list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values)
    header, first = (next(row for row in rows if row[0] == title) for title in ("Route", "Route 1"))
    in_sheet = dict(zip(header, first, strict=True))
    on_map = json.loads((tmp_path / "plan.geojson").read_text("utf-8"))["features"][0]["properties"]
    for figures, distance in ((in_sheet, "Distance (km)"), (on_map, "Distance")):
        assert figures[distance] == pytest.approx(legs[0], abs=0.005)
        assert figures["Cost: profit"] == pytest.approx(plan.costs[0])
        assert figures["Workload: lateness"] == pytest.approx(plan.workloads[0])
    solution = vrplib.read_solution(tmp_path / "plan.sol")
    assert (solution["cost"], solution["distance"]) == pytest.approx((plan.cost, sum(legs)))
    assert float(read_given(tmp_path / "plan.sol", FRONT.instance)[0].distance) == pytest.approx(sum(legs))


@pytest.mark.parametrize(("figure", "status"), [(None, 0), ("cost", 1), ("balance", 1)])
def test_check_trusts_the_functions_but_adds_up_their_values(figure, status, tmp_path, capsys):
    stops, path = tmp_path / "stops.csv", tmp_path / "front.json"
    front = own_front([0, -9, -4, -7], [0, -5, 4, -6], names=["Depot", "A", "B", "C"])
    places = zip(front.instance.names, front.instance.coordinates.tolist(), strict=True)
    stops.write_text("name,lat,lon\n" + "".join(f"{name},{lat},{lon}\n" for name, (lat, lon) in places))
    front.save(path)
    saved = json.loads(path.read_text())
    if figure:
        saved["plans"][0][figure] -= 1
    path.write_text(json.dumps(saved))
    code, out, _ = run_spr(capsys, "check", stops, path)
    assert code == status and "own cost, profit, is not saved" in out
    if figure == "cost":
        with pytest.raises(SprError, match="states the cost"):
            Front.load(path)
