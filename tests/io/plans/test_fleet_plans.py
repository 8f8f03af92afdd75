import pytest

from spr import SprError
from spr.io.exports import write_plan
from spr.io.plans import read_plans, read_start
from spr.model.vehicle import Vehicle
from tests.report.fleet_samples import yard, yard_front


def written(text, tmp_path):
    (tmp_path / "plan.txt").write_text(text)
    return tmp_path / "plan.txt"


@pytest.mark.parametrize(
    "text",
    [
        "name,driver\nYard,\nMill,Cy\nInn, cy\nFarm,ANN\nLab,-\n",
        "name,route,driver\nMill,1,Cy\nInn,1,\nFarm,2,Ann\n",
        "name,route,driver\nMill,1,Cy\nInn,1,Cy\nFarm,1,Ann\n",
        "name,van,driver,sequence\nInn,Cy,Pat,2\nMill,Cy,Pat,1\nFarm,Ann,Lee,1\n",
        "name,driver\nAnn's end,Ann\nFarm,Ann\nYard,Cy\nMill,Cy\nInn,Cy\n",
        "Route #1: 4\nRoute #2:\nRoute #3: 2 3\n",
        "Route #3: 0 2 3 1\nRoute #1: 4\n",
    ],
)
def test_a_plan_is_read_as_a_route_for_each_vehicle_in_turn(text, tmp_path):
    assert read_plans(written(text, tmp_path), yard()) == [[[3], [], [1, 2]]]


def test_routes_that_are_only_numbered_go_to_the_vehicles_in_turn_with_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="names no vehicle of the fleet"):
        assert read_start(written("name,route\nMill,3\nInn,3\nFarm,1\n", tmp_path), yard()) == [
            [3],
            [],
            [1, 2],
        ]


@pytest.mark.filterwarnings("ignore:.*names no vehicle")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,driver\nMill,Ann\nInn,Zed\n", "named 'Zed'.\n.*'Ann', 'Bo', 'Cy'"),
        ("name,route\nMill,North\n", "named 'North'"),
        ("name,route\nMill,4\n", "a route 4, but the fleet's vehicles are 1 to 3"),
        ("name,route,driver\nMill,1,Ann\nInn,2,Ann\n", "'Ann' has more than one route"),
        ("Route #4: 2\n", "a route 4, but the fleet's vehicles are 1 to 3"),
        ("Route #1: 2 1 3\n", "'1' is no customer; the instance has 2 to 5"),
    ],
)
def test_a_plan_that_does_not_fit_the_fleet_is_refused(text, message, tmp_path):
    with pytest.raises(SprError, match=message):
        read_plans(written(text, tmp_path), yard())


@pytest.mark.parametrize("name", ["front.json", "plan.csv", "plan.xlsx"])
def test_yesterdays_plan_is_a_start_when_a_driver_is_off_and_her_home_is_gone(name, tmp_path):
    front = yard_front()
    front.save(tmp_path / name) if name == "front.json" else write_plan(front, tmp_path / name)
    today = yard(fleet=[Vehicle(driver, capacity={"kg": 99, "pallets": 9}) for driver in ("Cy", "Bo")])
    with pytest.warns(UserWarning, match="vehicles that the fleet does not have: 'Ann'") as caught:
        assert read_start(tmp_path / name, today) == [[], [3]]
    assert len(caught) == 1


def test_a_stop_left_out_is_served_by_filling_in_its_row(tmp_path):
    write_plan(yard_front(), tmp_path / "plan.csv")
    text = (tmp_path / "plan.csv").read_text("utf-8-sig").replace(",,4,Lab", "Ann,1.5,4,Lab")
    assert read_plans(written(text, tmp_path), yard()) == [[[1, 4, 2], [3], []]]
