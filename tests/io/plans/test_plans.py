from contextlib import suppress

import pandas as pd
import pytest
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import Front, SprError, read_instance
from spr.io.exports import write_plan
from spr.io.plans import read_plans, read_start
from spr.model.evaluator import Evaluator
from tests.report.samples import HOSTILE, front_of, fronts, grid, town

NAMED = grid(4, names=["Yard", "Mill", "Café", "007", "Van"])
NUMBERED = grid(4, names=["0", "4", "3", "2", "1"])


def listed(plan):
    return list(map(list, plan.routes))


def read(text, instance, folder, encoding="utf-8"):
    (folder / "plan.txt").write_bytes(text.encode(encoding))
    return read_start(folder / "plan.txt", instance)


@settings(max_examples=40)
@given(front=fronts() | fronts(names=st.sampled_from([*HOSTILE, "'=1+1", "7", "007", "a\nb", " x", "Route"])))
def test_our_own_files_read_back_whatever_they_are_called(front, tmp_path_factory):
    folder = tmp_path_factory.getbasetemp()
    for name in ("own.csv", "own.sol"):
        write_plan(front, folder / name)
        assert read_plans((folder / name).replace(folder / "own"), front.instance) == [listed(front.pick())]
    front.save(folder / "own")
    assert read_plans(folder / "own", front.instance) == list(map(listed, front))
    assert read_start(folder / "own", front.instance) == listed(front.pick())


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv", "front.json"])
def test_stops_are_found_by_name_after_the_stop_list_is_sorted(name, tmp_path):
    front = front_of(town())
    front.save(tmp_path / name) if name == "front.json" else write_plan(front, tmp_path / name)
    turned = front.instance.replace(names=["Depot", *front.instance.names[:0:-1]])
    assert read_start(tmp_path / name, turned) == [[25 - c for c in route] for route in front.pick().routes]


def test_a_route_sheet_keeps_its_order_when_its_rows_are_sorted(tmp_path):
    front = front_of(town())
    write_plan(front, tmp_path / "plan.csv")
    pd.read_csv(tmp_path / "plan.csv").sort_values("Name").to_csv(tmp_path / "plan.csv", sep=";", decimal=",")
    assert read_start(tmp_path / "plan.csv", front.instance) == listed(front.pick())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "name,route\nYard,-\nCafé,1\nMill,1\nVan,2\n007,2\nTotal,6\n",
        "Route 1: Monday\r\n\r\nRoute No.;Shop\r\n10;Van\r\n2;CAFÉ \r\n02;mill\r\n10.0;7\r\n;Total\r\n",
        "Driver\tStop\tSeq\nBo\t007\t20\nAl\tMill\t2,5\nal\tCafé\t2\nBo\tVan\t10\n",
        "name,driver,route,order\nMill,Al,A,2\nCafé,Bo,A,1\n007,Bo,B,2\nVan,Bo,B,1\nYard,,A,0\n",
        "name,RouteID,Order no\nCafé,1,9004\nMill,1,9001\nVan,2,9003\n007,2,9002\n",
        "Route #1: 2 1\nRoute #2:\nRoute #3: 4 3\nCost 12.5\nTime 3",
        "Solution\r\nroute 1 : 0 2 1 0\r\nROUTE 2 :\t0 4 3 0\r\n",
    ],
)
def test_forms_of_one_plan_read_the_same(text, encoding, tmp_path):
    assert read(text, NAMED, tmp_path, encoding) == [[2, 1], [4, 3]]


@pytest.mark.parametrize(
    ("instance", "text", "routes"),
    [
        (NUMBERED, "demand,id,route\n1,3,1\n2,4,1\n3,1,2\n4,2,2\n", [[2, 1], [4, 3]]),
        (NAMED, "name,route\nMill,1\nCafé,n/a\n007,NaN\nVan,-\n", [[1]]),
        (grid(4), "customer,route\n2,1\n1,1\n4,2\n3,2\n", [[2, 1], [4, 3]]),
        (grid(4), "x,y,route\n0,0,\n1,1,b\n2,2,a\n3,3,\n4,4,b\n", [[2], [1, 4]]),
        (grid(2, columns={"route": ["", "b", "a"]}), "x,y,route\n1,1,b\n0,0,\n2,2,a\n", [[2], [1]]),
        (grid(2, names=["Yard", "Inn", "Inn"]), "name,route\nYard,\nInn,2\nInn,1\n", [[2], [1]]),
        (NAMED, "name,route\nMill,1\nMill,2\nVan,\nCafé,2", [[1], [1, 2]]),  # the evaluator tells the faults
    ],
)
def test_stops_are_matched_by_name_number_or_place(instance, text, routes, tmp_path):
    assert read(text, instance, tmp_path) == routes


@pytest.mark.parametrize(
    ("instance", "text", "message"),
    [
        (NAMED, "name,route\nMill,1\n#REF!,1\nVan,2", "row 3: no stop is named '#REF!'"),
        (NAMED, "name,route\nMill,1\nCafé,#N/A\nVan,2", "row 3: route shows the error #N/A"),
        (NAMED, "name,route\nMill,\nCafé,\nVan,\nInn,2", "none of its stops is in the stop list"),
        (NAMED, "name,x,y\nMill,1,2\n", "no column headed route"),
        (NAMED, "name,route\nMill,\n", "no stop has a route"),
        (NAMED, "shop,route\nInn,1\n", "no column holds the names"),
        (NAMED, "name,route,seq\nMill,1,1\nVan,1,x\n", "row 3: 'seq' is 'x', no number"),
        (NAMED, "name,route,order\nMill,1,3\nVan,1,2\nCafé,1,3\n", "may or may not be the order"),
        (NAMED, "name,van,truck\nMill,1,1\nCafé,1,2\n", "both 'van' and 'truck'"),
        (grid(2, names=["Yard", "Inn", "Inn"]), "name,route\nInn,1\n", "2 stops are named 'Inn'"),
        (grid(4), "x,y,route\n1,1,1\n", "do not match the depot and 4 customers"),
        (grid(4), "customer,route\n9,1\n", "row 2: '9' is no customer"),
        (NAMED, "Route #1: 1 2\nRoute #2: 3 5\n", "line 2: '5' is no customer"),
        (NAMED, "Route #1: 1 2\n3 4\n", "line 2: '3 4' is not a whole route"),
        (NAMED, "Route #1: 1 2 3 4\nCost much", "the cost 'much' is no number"),
        (NAMED, '{"type": "FeatureCollection"}', "not a saved front"),
        (NAMED, "", "empty"),
    ],
)
def test_a_doubtful_plan_is_refused_with_its_place_and_cause(instance, text, message, tmp_path):
    with pytest.raises(SprError, match=message):
        read(text, instance, tmp_path)


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        (grid(5), "a front for 4 customers, but the instance has 5"),
        (grid(4, names=["Yard", "Mill", "Café", "007", "Inn"]), "no stop is named 'Van'"),
        (grid(4, names=["Mill", "Yard", "Café", "007", "Van"]), "its depot is 'Yard'"),
    ],
)
def test_a_front_of_other_stops_is_refused(instance, message, tmp_path):
    front_of(NAMED, 2).save(tmp_path / "front.json")
    with pytest.raises(SprError, match=message):
        read_plans(tmp_path / "front.json", instance)


@pytest.mark.parametrize(
    "text",
    [
        "name,route\nInn,1\nCafé,1\nMill,1\nForge,2\nVan,3\n007,3\n",
        "name,route,order\nMill,1,3\nInn,1,1\nCafé,1,2\nForge,2,1\n007,3,2\nVan,3,1\n",
    ],
)
def test_a_start_passes_over_cancelled_stops_but_a_plan_to_check_does_not(text, tmp_path):
    with pytest.warns(UserWarning, match="passes over 2 stops .*: 'Inn', 'Forge'"):
        assert read(text, NAMED, tmp_path) == [[2, 1], [4, 3]]
    with pytest.raises(SprError, match=r"no stop is named 'Inn'.\n.*no stop is named 'Forge'"):
        read_plans(tmp_path / "plan.txt", NAMED)


@pytest.mark.parametrize("name", ["front.json", "plan.csv", "plan.xlsx"])
def test_our_own_files_are_a_start_after_a_cancellation(name, tmp_path):
    front = front_of(town())
    front.save(tmp_path / name) if name == "front.json" else write_plan(front, tmp_path / name)
    names = front.instance.names
    today = town(23, names=[stop for stop in names if stop != "Shop 12"])
    with pytest.warns(UserWarning, match="1 stop .*'Shop 12'"):
        routes = read_start(tmp_path / name, today)
    expected = [[names[c] for c in route if c != 12] for route in front.pick().routes]
    assert [[today.names[c] for c in route] for route in routes] == expected


@pytest.mark.parametrize("name", ["front.json", "plan.csv"])
@pytest.mark.parametrize(
    ("left", "routes"),
    [(["Yard", "Inn", "Inn", "Van"], [[2], [1, 3]]), (["Yard", "Mill", "Inn", "Van"], [[1], [2, 3]])],
)
def test_orders_of_one_name_are_a_start_after_a_cancellation(name, left, routes, tmp_path):
    instance = grid(4, names=["Yard", "Mill", "Inn", "Inn", "Van"])
    front = Front([Evaluator(instance).evaluate([[1, 3], [2, 4]])], instance)
    front.save(tmp_path / name) if name == "front.json" else write_plan(front, tmp_path / name)
    with pytest.warns(UserWarning, match="passes over 1 stop"):
        assert read_start(tmp_path / name, grid(3, names=left)) == routes


@pytest.mark.filterwarnings("ignore:.*passes over")
@settings(max_examples=200)
@given(
    text=st.sampled_from(["name,route,order\nYard,,\nMill,1,2\nCafé,1,1\n", "Route #1: 2 1\nCost 12.5\n"]),
    instance=st.sampled_from([NAMED, grid(2)]),
    start=st.integers(0, 40),
    length=st.integers(0, 40),
    noise=st.text('019²٣,;:\n"-e #', max_size=4),
)
def test_damage_gives_customers_or_our_own_error(text, instance, start, length, noise, tmp_path_factory):
    with suppress(SprError):
        routes = read(text[:start] + noise + text[start + length :], instance, tmp_path_factory.getbasetemp())
        assert routes and all(route and set(route) <= {1, 2, 3, 4} for route in routes)


def test_public_solutions_read_as_vrplib_reads_them(data):
    solutions = sorted(data.glob("*/*.sol"))
    assert solutions
    for solution in solutions:
        instance = read_instance(next(p for p in solution.parent.glob(f"{solution.stem}.*") if p != solution))
        assert read_plans(solution, instance) == [vrplib.read_solution(solution)["routes"]]
