import errno
import os
import signal
import sys
from pathlib import Path

import pytest
from pytest import approx

from spr import SPR, VRPRB, Front, __version__, read_instance
from spr.cli import run as runs
from tests.oracles import front_of, points_of, routes_in
from tests.report.samples import run_spr

SAMPLE = Path(__file__).parents[2] / "examples/sample.vrp"
QUICK = ["--effort", 0.01, "--seed", 1, "--workers", 1]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(runs, "solve", lambda *_: pytest.fail("the search began"))


def files():
    return sorted(path.name for path in Path().iterdir())


def write_plan(routes):
    lines = [f"Route #{k}: {' '.join(map(str, route))}\n" for k, route in enumerate(routes, 1)]
    Path("today.sol").write_text("".join(lines))


def after_generation(number, action, monkeypatch):
    status, seen = runs._status, []

    def spy(algorithm):
        seen.append(algorithm)
        if len(seen) == number:
            action()
        return status(algorithm)

    monkeypatch.setattr(runs, "_status", spy)
    return seen


def test_the_version_is_shown(capsys):
    assert run_spr(capsys, "--version")[:2] == (0, f"spr {__version__}\n")


def test_solve_saves_the_front_that_python_finds_and_prints_the_trade_off(capsys):
    status, out, _ = run_spr(capsys, "solve", SAMPLE, *QUICK)
    saved, expected = Front.load("front.json"), front_of(VRPRB(read_instance(SAMPLE)), SPR(effort=0.01))
    assert status == 0 and all(word in out for word in ("exact", "cheapest", "within", "most balanced"))
    assert saved[0].cost == approx(expected[0].cost) and saved[-1].balance == approx(expected[-1].balance)
    assert run_spr(capsys, "check", SAMPLE, "front.json")[0] == 0


@pytest.mark.parametrize("algorithm", ["spr", "paper", "nsga2"])
def test_every_option_reaches_each_algorithm(algorithm, capsys):
    options = "--workload load --balance std --vehicles 9 --use-all-vehicles --open-routes --no-detours"
    options += f" --max-extra-cost 5% --round nearest --front-size 4 --algorithm {algorithm} --time 0.3"
    assert run_spr(capsys, "solve", SAMPLE, *options.split(), "--out", "mine.json")[0] == 0
    front = Front.load("mine.json")
    wanted = {"algorithm": algorithm, "workload": "load", "balance": "std", "time": 0.3}
    assert wanted.items() <= front.settings.items() and front.instance.open_routes
    assert len(front) <= 4 and front[-1].cost <= 1.05 * front[0].cost
    assert {(len(plan.routes), plan.detour, plan.cost % 1) for plan in front} == {(9, 0, 0)}


@pytest.mark.parametrize("algorithm", ["spr", "nsga2"])
def test_the_recorded_seed_makes_the_front_again(algorithm, capsys):
    command = ["solve", SAMPLE, "--effort", 0.005, "--front-size", 10, "--algorithm", algorithm]
    run_spr(capsys, *command)
    first = Front.load("front.json")
    run_spr(capsys, *command, "--seed", first.settings["seed"])
    assert routes_in(Front.load("front.json")) == routes_in(first)


def test_a_terminal_shows_progress_on_standard_error(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    _, out, err = run_spr(capsys, "solve", SAMPLE, *QUICK)
    assert all(part in err and part not in out for part in ("s left", "best cost", "best balance"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.vrp"], "missing.vrp"),
        (["broken.vrp"], "broken.vrp"),
        ([SAMPLE, "--capacity", 2], "is above the vehicle capacity 2"),
        ([SAMPLE, "--max-duration", 20], "above the duration limit 20"),
        ([SAMPLE, "--vehicles", 1], "is above the fleet's capacity 140"),
        ([SAMPLE, "--vehicles", 61, "--use-all-vehicles"], "only 60 customers"),
        ([SAMPLE, "--use-all-vehicles"], "--vehicles"),
        ([SAMPLE, "--time", 0], "--time must be a number above 0"),
        ([SAMPLE, "--effort", "nan"], "--effort must be a number above 0"),
        ([SAMPLE, "--time", 1, "--effort", 1], "Give one of them"),
        ([SAMPLE, "--max-extra-cost", "lots"], "lots"),
        ([SAMPLE, "--resume"], "add --checkpoint"),
        ([SAMPLE, "--checkpoint", "run.npz", "--algorithm", "nsga2"], "not nsga2"),
        ([SAMPLE, "--start", "missing.sol"], "missing.sol"),
        ([SAMPLE, "--out", "nowhere/front.json"], "its folder does not exist"),
        ([SAMPLE, "--out", "."], "it is a folder"),
        (["broken.vrp", "--out", "broken.vrp"], "it is one of the inputs"),
        ([SAMPLE, "--start", "broken.vrp", "--report", "broken.vrp"], "it is one of the inputs"),
        ([SAMPLE, "--checkpoint", "front.json"], "name the same file"),
    ],
)
def test_bad_input_gets_one_message_before_any_search(arguments, message, capsys, no_search):
    Path("broken.vrp").write_text(SAMPLE.read_text()[:300])
    status, out, err = run_spr(capsys, "solve", *arguments)
    assert (status, out, err.count("Error:")) == (1, "", 1) and message in err
    assert files() == ["broken.vrp"]


@pytest.mark.parametrize("algorithm", ["spr", "paper", "nsga2"])
def test_with_nothing_feasible_the_broken_rule_is_named_and_nothing_is_saved(algorithm, capsys):
    Path("stops.csv").write_text("name,x,y,demand\nDepot,0,0,0\nA,1,0,6\nB,2,0,6\nC,3,0,6\n")
    fleet = ["--capacity", 10, "--vehicles", 2, "--algorithm", algorithm]
    status, out, err = run_spr(capsys, "solve", "stops.csv", *fleet, *QUICK)
    assert (status, out) == (1, "") and "No feasible plan" in err and "above the capacity 10" in err
    assert not Path("front.json").exists()


@pytest.mark.parametrize("algorithm", ["spr", "paper", "nsga2"])
def test_a_feasible_start_is_shown_and_never_lost(algorithm, capsys):
    today = front_of(VRPRB(read_instance(SAMPLE)), SPR(effort=0.02))[0]
    write_plan(today.routes)
    brief = ["--time", 0.01, "--algorithm", algorithm]
    status, out, _ = run_spr(capsys, "solve", SAMPLE, "--start", "today.sol", *brief)
    front = Front.load("front.json")
    assert status == 0 and "Today's plan" in out and "infeasible" not in out
    assert front.start.routes == today.routes
    assert (points_of(front) <= points_of([today]) + 1e-6).all(axis=1).any()


@pytest.mark.parametrize(
    ("routes", "fault"),
    [
        ([range(1, 61)], "is above the capacity 140"),
        ([[customer] for customer in range(1, 61)], "the fleet has only 9"),
        ([[1, 2, 3]], "customer 4 is not served"),
        ([[1, 2], [2, 3]], "customer 2 is served 2 times"),
    ],
)
def test_an_infeasible_start_is_reported_with_its_faults_and_repaired(routes, fault, capsys):
    write_plan(routes)
    status, out, _ = run_spr(capsys, "solve", SAMPLE, "--vehicles", 9, "--start", "today.sol", *QUICK)
    assert status == 0 and "It is infeasible" in out and fault in out
    assert not Front.load("front.json").start.feasible


def test_a_start_with_detours_is_no_less_feasible_where_they_are_forbidden(capsys):
    write_plan([range(first, first + 5) for first in range(1, 61, 5)])
    run_spr(capsys, "solve", SAMPLE, "--no-detours", "--start", "today.sol", *QUICK)
    front = Front.load("front.json")
    assert front.start.feasible and front.start.detour and not any(plan.detour for plan in front)


@pytest.mark.parametrize("algorithm", ["spr", "paper", "nsga2"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_run_with_its_generation_and_saves_the_front(
    number, algorithm, capsys, monkeypatch
):
    handler, seen = (
        signal.getsignal(number),
        after_generation(1, lambda: signal.raise_signal(number), monkeypatch),
    )
    status, out, _ = run_spr(capsys, "solve", SAMPLE, "--time", 600, "--algorithm", algorithm)
    assert (status, len(seen)) == (128 + number, 1) and "Saved the front so far" in out
    assert Front.load("front.json")[0].feasible and signal.getsignal(number) == handler


def test_a_second_signal_still_saves_the_front(capsys, monkeypatch):
    after_generation(2, lambda: [signal.raise_signal(signal.SIGINT) for _ in range(2)], monkeypatch)
    assert run_spr(capsys, "solve", SAMPLE, "--time", 600)[0] == 130
    assert Front.load("front.json")[0].feasible


def fill_the_disk(monkeypatch, times):
    sync, failures = os.fsync, iter(range(times))

    def failing(descriptor):
        if next(failures, None) is not None:
            raise OSError(errno.ENOSPC, "No space left on device")
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", failing)


def test_a_full_disk_leaves_the_earlier_front_as_it_was(capsys, monkeypatch):
    Path("front.json").write_text("earlier")
    after_generation(1, lambda: fill_the_disk(monkeypatch, times=1), monkeypatch)
    status, _, err = run_spr(capsys, "solve", SAMPLE, *QUICK)
    assert status == 1 and "front.json: cannot be written: No space left" in err
    assert files() == ["front.json"] and Path("front.json").read_text() == "earlier"


def test_a_checkpoint_that_cannot_be_written_keeps_the_earlier_one_and_saves_the_front(capsys, monkeypatch):
    monkeypatch.setattr(runs, "CHECKPOINT_SECONDS", 0)
    after_generation(3, lambda: fill_the_disk(monkeypatch, times=1), monkeypatch)
    status, out, err = run_spr(capsys, "solve", SAMPLE, *QUICK, "--checkpoint", "run.npz")
    assert status == 1 and "run.npz: cannot be written" in err and "Saved the front so far" in out
    assert files() == ["front.json", "run.npz"]
    assert run_spr(capsys, "solve", SAMPLE, "--checkpoint", "run.npz", "--resume")[0] == 0
