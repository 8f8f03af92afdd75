import json

import openpyxl
import pytest
from geojson_pydantic import FeatureCollection

from spr import Front, Instance
from spr.io.exports import write_plan
from spr.io.plans import read_plans
from spr.model.evaluator import Evaluator
from tests.report.fleet_samples import crew, dealt_front, random_front, yard_front
from tests.report.samples import HOSTILE


def test_a_fleets_route_sheet_has_the_times_and_loads_worked_out_on_paper(tmp_path):
    front = yard_front()
    write_plan(front, tmp_path / "plan.csv")
    *lines, left_out = (tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()
    assert lines == [
        "Route,Order,Customer,Name,Arrival,Departure,On board (kg),On board (pallets),"
        "Demand (kg),Demand (pallets),Pickup (kg),Pickup (pallets),X,Y,Left out because,"
        "Driving (min),Waiting (min),Service (min)",
        "Ann,0,0,Yard,,08:00,70,3,,,,,0,0,,,,",
        "Ann,1,1,Mill,08:30,08:35,10,1,60,2,0,0,30,0,,30,0,5",
        "Ann,2,2,Inn,09:15,09:20,25,0,10,1,25,0,30,40,,40,0,5",
        "Ann,3,0,Ann's end,09:50,,25,0,,,,,0,40,,30,,",
        "Bo,1,3,Farm,00:00,00:05,0,0,20,1,0,0,-20,0,,0,0,5",
        "Bo,2,0,Yard,00:25,,0,0,,,,,0,0,,20,,",
    ]
    assert left_out.startswith(",,4,Lab,,,,,5,0,0,0,0,-10,") and front.left_out()[4] in left_out


def test_the_workbooks_summary_has_shares_idle_drivers_and_stops_left_out(tmp_path):
    front = yard_front()
    write_plan(front, tmp_path / "plan.xlsx")
    summary = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"]
    rows = [[cell for cell in row if cell is not None] for row in summary.values]
    assert ["Totals", "Cost", "Balance (min)", "Routes", "Detour"] in rows
    assert ["Ann", 100, 110, 2, 70, 3, 25, 0, 100, 100, 10, 0] in rows
    assert ["Ann", 0.5, 0, 110, 220] in rows
    assert ["Cy", 1, 90, 0, 90] in rows
    assert ["Lab", front.left_out()[4]] in rows


def test_vehicles_names_and_skills_stay_text_in_a_workbook(tmp_path):
    write_plan(dealt_front(crew(HOSTILE[1:6]), 1), tmp_path / "plan.xlsx")
    cells = [
        cell for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx") for row in sheet for cell in row
    ]
    assert "=1+1" in {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}


def test_geojson_draws_each_route_from_its_own_start_to_its_own_end(tmp_path):
    front = yard_front()
    write_plan(front, tmp_path / "plan.geojson")
    text = (tmp_path / "plan.geojson").read_text()
    FeatureCollection.model_validate_json(text)
    ann, bo, cy, *points = json.loads(text)["features"]
    assert ann["geometry"]["coordinates"] == [[0, 0], [30, 0], [30, 40], [0, 40]]
    assert bo["geometry"]["coordinates"] == [[-20, 0], [0, 0]]
    assert cy["geometry"] is None
    figures = [[one["properties"][key] for key in ("Route", "Fair workload")] for one in (ann, bo, cy)]
    assert figures == [["Ann", 220], ["Bo", 55], ["Cy", 90]]
    assert [one["properties"]["Name"] for one in points] == [
        "Yard",
        "Ann's end",
        "Mill",
        "Inn",
        "Farm",
        "Lab",
    ]
    assert points[-1]["properties"]["Left out because"] == front.left_out()[4]


def test_a_solution_numbers_the_depots_first_and_lists_every_vehicle(tmp_path):
    write_plan(yard_front(), tmp_path / "plan.sol")
    lines = (tmp_path / "plan.sol").read_text().splitlines()
    assert lines == ["Route #1: 2 3", "Route #2: 4", "Route #3:", "Cost 220", "Unserved: 5"]


@pytest.mark.parametrize("seed", range(30))
def test_each_export_reads_back_as_the_same_plan(seed, tmp_path):
    front = random_front(seed)
    evaluator = Evaluator(front.instance, **front.settings)
    for name in ("plan.csv", "plan.sol", "plan.xlsx")[: 2 if seed % 5 else 3]:
        write_plan(front, tmp_path / name, front[0])
        assert evaluator.evaluate(read_plans(tmp_path / name, front.instance)[0]) == front[0]
    front.save(tmp_path / "front.json")
    assert list(map(evaluator.evaluate, read_plans(tmp_path / "front.json", front.instance))) == list(front)
    if front.instance.coordinates is not None:
        write_plan(front, tmp_path / "plan.geojson")
        FeatureCollection.model_validate_json((tmp_path / "plan.geojson").read_text())


@pytest.mark.parametrize("name", ["plan.csv", "plan.sol", "plan.xlsx", "front.json"])
def test_a_plan_with_no_route_is_written_and_read(name, tmp_path):
    instance = Instance.from_coordinates([(0, 0), (30, 0), (30, 40)], prizes=[1, 2])
    Front([Evaluator(instance).evaluate([])], instance).save(tmp_path / "front.json")
    if name != "front.json":
        write_plan(Front.load(tmp_path / "front.json"), tmp_path / name)
    assert read_plans(tmp_path / name, instance) == [[]]
