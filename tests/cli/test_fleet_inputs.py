import pytest

from tests.report.samples import run_spr

STOPS = "name,x,y\ndepot,0,0\na,3,4\nb,0,5\n"
MATRIX = "0,5,5\n5,0,3\n5,3,0\n"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stops.csv").write_text(STOPS)


def solve(capsys, *options):
    return run_spr(capsys, "solve", "stops.csv", "--fleet", "fleet.csv", "--distance-unit", "km", *options)


@pytest.mark.parametrize(
    ("column", "workload", "held"),
    [
        ("carried\nAnn,2h", "stops", "duration"),
        ("carried (h)\nAnn,2", "distance", "duration"),
        ("carried\nAnn,12 km", "duration", "distance"),
    ],
)
def test_carried_work_in_another_unit_than_the_workloads_is_refused(column, workload, held, tmp_path, capsys):
    (tmp_path / "fleet.csv").write_text(f"name,{column}\n")
    status, _, errors = solve(capsys, "--workload", workload)
    assert status != 0 and f"holds a {held}, but --workload is {workload}" in errors


def test_a_vehicles_own_matrix_is_never_written_over(tmp_path, capsys):
    (tmp_path / "fleet.csv").write_text("name,distances\nAnn,bike.csv\n")
    (tmp_path / "bike.csv").write_text(MATRIX)
    status, _, errors = solve(capsys, "--out", "bike.csv")
    assert status != 0 and "bike.csv" in errors and "input" in errors
    assert solve(capsys, "--effort", "0.01")[0] == 0
    assert run_spr(capsys, "pick", "front.json", "--out", "bike.csv")[0] != 0
    assert (tmp_path / "bike.csv").read_text() == MATRIX
