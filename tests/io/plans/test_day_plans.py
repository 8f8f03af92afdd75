import pytest

from spr import Instance, SprError, Vehicle
from spr.io.exports import write_plan
from spr.io.plans import read_plans, read_start
from spr.io.plans.reading import read_given
from tests.front.test_day_front_file import day_front
from tests.report.samples import run_spr

POINTS = [(0, 0), (1, 0), (2, 0), (3, 0), (9, 9)]
NAMES = ["Yard", "A", "B", "C", "Quay"]


def with_two_depots(**details):
    fleet = [Vehicle("Ann", reload_at=[0, 4])]
    return Instance.from_coordinates(POINTS, fleet=fleet, further_depots=1, **{"names": NAMES} | details)


@pytest.mark.parametrize("name", ["C201R0.25", "R204R0.5", "RC204R0.5"])
def test_a_published_plan_with_reloads_checks_at_its_stated_cost(name, data, capsys):
    stem = data / "rich" / "reloads" / name
    status, output, _ = run_spr(capsys, "check", f"{stem}.vrp", f"{stem}.sol", "--round", "truncate1")
    assert status == 0 and "which is this cost times 10" in output


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".sol", ".front"])
@pytest.mark.parametrize("seed", range(8))
def test_a_plan_with_breaks_and_reloads_comes_back_from_each_format(seed, suffix, tmp_path):
    front = day_front(seed)
    path = tmp_path / f"plan{suffix}"
    front.save(path) if suffix == ".front" else write_plan(front, path)
    (given,) = read_given(path, front.instance)
    assert tuple(map(tuple, given.routes)) == front[0].visits


@pytest.mark.parametrize(
    ("text", "visits"),
    [
        (
            "name,van\nYard,Ann\nA,Ann\nQuay,Ann\nB,Ann\nYard,Ann\nC,Ann\nYard,Ann\nTotal,Ann\n",
            [1, 4, 2, 0, 3],
        ),
        ("name,van,sequence\nYard,Ann,2\nA,Ann,1\nB,Ann,4\nC,Ann,3\n", [1, 0, 3, 2]),
        ("name,van,sequence\nYard,Ann,\nA,Ann,1\nB,Ann,3\nC,Ann,2\n", [1, 3, 2]),
        ("Route #1: 0 2 1 3 0 4 0\n", [1, 4, 2, 0, 3]),
    ],
)
def test_a_depot_between_two_stops_is_a_reload(text, visits, tmp_path):
    (tmp_path / "plan.txt").write_text(text)
    assert read_plans(tmp_path / "plan.txt", with_two_depots()) == [[visits]]


def test_a_trip_whose_stops_are_cancelled_takes_its_reload_with_it(tmp_path):
    (tmp_path / "plan.csv").write_text("name,van\nGone,Ann\nYard,Ann\nA,Ann\nB,Ann\nQuay,Ann\nC,Ann\n")
    with pytest.warns(UserWarning, match="Gone"):
        assert read_start(tmp_path / "plan.csv", with_two_depots()) == [[1, 2, 4, 3]]


def test_reloads_are_not_dropped_in_silence_where_no_vehicle_may_reload(tmp_path):
    front = day_front(0)
    plain = Instance.from_coordinates([(k, 0) for k in range(7)])
    write_plan(front, tmp_path / "plan.csv")
    with pytest.warns(UserWarning, match="reloads are passed over"):
        assert read_plans(tmp_path / "plan.csv", plain) == [[[1, 2, 3], [4, 5, 6]]]
    (tmp_path / "plan.sol").write_text("Route #1: 1 0 2\n")
    with pytest.raises(SprError, match="add --reloads"):
        read_plans(tmp_path / "plan.sol", plain)
