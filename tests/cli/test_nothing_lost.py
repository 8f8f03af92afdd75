"""No command writes over an input, or lets an old or unsound front pass for a new one."""

import datetime
import io
import json
import shutil
import sys
from pathlib import Path

import pytest

from spr import Front, read_instance
from spr.cli import run as runs
from tests.report.samples import front_of, run_spr, town

STOPS = "name,x,y,demand\nDepot,0,0,0\nAsh,1,5,1\nBox,4,4,1\nElm,-3,2,1\nFir,-1,-6,1\n"
SOLVE = ["solve", "day.csv", "--capacity", 3]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A folder with a stop list. The search is replaced, since only the files around it matter here."""

    def search(problem, *_):
        return runs.Ending(front_of(problem.instance.replace(detours=True), 2), 0, None)

    monkeypatch.setattr(runs, "solve", search)
    monkeypatch.setattr(
        "spr.problems.VRPRB", lambda instance, **_: type("Problem", (), {"instance": instance})
    )
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    Path("day.csv").write_text(STOPS)
    return tmp_path / "work"


commands = pytest.mark.parametrize("command", ["pick", "report"])


def assert_protects(capsys, command, name):
    before = Path(name).read_bytes()
    status, _, error = run_spr(capsys, command, "front.json", "--out", name)
    assert status == 1 and "one of the inputs" in error
    assert Path(name).read_bytes() == before


@commands
def test_no_input_is_written_over_even_if_edited_renamed_or_moved(command, folder, capsys, monkeypatch):
    Path("today.csv").write_text("name,driver\nAsh,Al\nBox,Al\nElm,Bo\nFir,Bo\n")
    assert run_spr(capsys, *SOLVE, "--start", "today.csv")[0] == 0
    shutil.copy("day.csv", "renamed.csv")
    Path("link.csv").symlink_to("day.csv")
    Path("day.csv").write_text(STOPS + "Oak,2,2,1\n")
    for name in ("day.csv", "link.csv", "renamed.csv", "today.csv"):
        assert_protects(capsys, command, name)
    monkeypatch.chdir(folder.rename(folder.with_name("moved")))
    assert_protects(capsys, command, "day.csv")


@commands
def test_a_front_from_python_knows_its_input_by_name(command, capsys):
    front_of(read_instance("day.csv", capacity=3, detours=True), 2).save("front.json")
    assert_protects(capsys, command, "day.csv")
    assert [run_spr(capsys, command, "front.json", "--out", "day.xlsx")[0] for _ in range(2)] == [0, 0]


def test_a_route_sheet_that_was_the_start_can_be_replaced(capsys):
    for start in ([], ["--start", "routes.csv"]):
        assert run_spr(capsys, *SOLVE, *start)[0] == 0
        assert run_spr(capsys, "pick", "front.json", "--out", "routes.csv")[0] == 0


@commands
def test_the_input_and_the_time_are_named_and_so_is_a_later_change(command, folder, capsys):
    before = datetime.datetime.now(datetime.UTC).replace(microsecond=0)
    run_spr(capsys, *SOLVE)
    solved_at = Front.load("front.json").solved_at
    assert before <= solved_at <= datetime.datetime.now(datetime.UTC)
    _, out, error = run_spr(capsys, command, "front.json")
    assert f"Solved from {folder.resolve() / 'day.csv'} on {solved_at:%Y-%m-%d %H:%M}" in out
    assert "changed" not in error
    Path("day.csv").write_text(STOPS.replace("Ash,1", "Ash,2"))
    assert "day.csv has changed since" in run_spr(capsys, command, "front.json")[2]


def test_a_failed_solve_says_which_files_are_from_an_earlier_run(capsys):
    failing = ["solve", "day.csv", "--capacity", 0.5, "--report", "page.html"]
    assert "earlier run" not in run_spr(capsys, *failing)[2]
    run_spr(capsys, *SOLVE, "--report", "page.html")
    status, _, error = run_spr(capsys, *failing)
    assert status == 1
    assert all(f"{name} is from an earlier run" in error for name in ("front.json", "page.html"))


@commands
def test_cancelled_stops_are_warned_of_when_solving_and_afterwards(command, capsys):
    Path("today.csv").write_text("name,driver\nAsh,Al\nBox,Al\nYew,Al\nElm,Bo\nFir,Bo\n")
    for arguments in ([*SOLVE, "--start", "today.csv"], [command, "front.json"]):
        status, _, error = run_spr(capsys, *arguments)
        assert status == 0 and "Warning: today.csv: today's plan passes over 1 stop" in error


@commands
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"capacity": 4}, "above the capacity"),
        ({"max_duration": 60}, "above the duration limit"),
        ({"vehicles": 3}, "only 3 vehicles"),
        ({"vehicles": 5, "use_all_vehicles": True}, "all 5 vehicles must be used"),
        ({"time_windows": [[480, None]] + [[480, 500]] * 24}, "after its time window ends"),
        ({"detours": False}, "detours, which are forbidden"),
    ],
)
def test_a_front_that_breaks_its_own_rules_is_refused(command, change, cause, capsys):
    front_of(town(), tries=10).save("front.json")
    saved = json.loads(Path("front.json").read_text())
    saved["instance"] |= change
    Path("front.json").write_text(json.dumps(saved))
    status, _, error = run_spr(capsys, command, "front.json", "--out", "out.csv")
    assert status == 1 and "breaks its own rules" in error and cause in error
    assert not Path("out.csv").exists()


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_output_that_is_not_utf8_loses_no_file(encoding, capsys, monkeypatch):
    Path("Łódź.csv").write_text(STOPS.replace("Depot", "Depot 東京"), encoding="utf-8")
    streams = {name: io.TextIOWrapper(io.BytesIO(), encoding) for name in ("stdout", "stderr")}
    for name, stream in streams.items():
        monkeypatch.setattr(sys, name, stream)
    outputs = ["--out", "Łódź.json", "--report", "Łódź.html"]
    assert run_spr(capsys, "solve", "Łódź.csv", "--capacity", 3, *outputs)[0] == 0
    assert Path("Łódź.html").exists()
    streams["stdout"].flush()
    assert rb"Saved the front to \u0141" in streams["stdout"].buffer.getvalue()
