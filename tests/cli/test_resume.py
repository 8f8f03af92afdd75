import io
import json
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from spr import SPR, VRPRB, Front, read_instance
from spr.search.checkpoint import FORMAT, Checkpoint
from tests.oracles import routes_in
from tests.report.samples import run_spr

SAMPLE = Path(__file__).parents[2] / "examples/sample.vrp"
FIXTURES = Path(__file__).parents[1] / "fixtures"
RESUME = ["--checkpoint", "run.npz", "--resume"]
# With a checkpoint after every generation, a kill often falls in the middle of a write.
EAGER_SPR = "import spr.cli, spr.cli.run; spr.cli.run.CHECKPOINT_SECONDS = 0; spr.cli.main()"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def checkpoint(capsys):
    run_spr(
        capsys, "solve", SAMPLE, "--effort", 0.005, "--seed", 1, "--workers", 1, "--checkpoint", "run.npz"
    )
    Path("front.json").rename("first.json")
    return Path("run.npz")


def stopped(arguments, number, delay):
    """Start spr, signal it a while after it has written a checkpoint, and return its exit status."""

    def written():
        return Path("run.npz").exists() and Path("run.npz").stat().st_mtime_ns

    before, command = written(), [sys.executable, "-c", EAGER_SPR, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            while written() == before and process.poll() is None:
                time.sleep(0.005)
            time.sleep(delay)
            process.send_signal(number)
            return process.wait(60)
        finally:
            process.kill()


def with_header(content, **changes):
    arrays, rewritten = dict(np.load(io.BytesIO(content))), io.BytesIO()
    header = json.loads(arrays["header"].tobytes()) | changes
    np.savez(rewritten, **arrays | {"header": np.frombuffer(json.dumps(header).encode(), dtype=np.uint8)})
    return rewritten.getvalue()


def test_a_run_killed_at_random_moments_resumes_to_the_front_of_an_unbroken_one(capsys):
    command = ["solve", SAMPLE, "--effort", 0.15, "--seed", 3, "--workers", 2]
    run_spr(capsys, *command, "--out", "unbroken.json")
    moments, numbers = random.Random(0), (signal.SIGKILL, signal.SIGTERM, signal.SIGKILL)
    statuses = [stopped([*command, *RESUME], number, moments.uniform(0, 0.1)) for number in numbers]
    assert statuses == [-signal.SIGKILL, 128 + signal.SIGTERM, -signal.SIGKILL]
    assert run_spr(capsys, "solve", SAMPLE, *RESUME)[0] == 0  # the checkpoint knows the effort and the seed
    assert routes_in(Front.load("front.json")) == routes_in(Front.load("unbroken.json"))


def test_resuming_a_finished_run_gives_its_front_again(checkpoint, capsys):
    assert run_spr(capsys, "solve", SAMPLE, *RESUME)[0] == 0
    assert routes_in(Front.load("front.json")) == routes_in(Front.load("first.json"))


def test_resuming_gets_only_the_rest_of_the_time(capsys):
    run_spr(capsys, "solve", SAMPLE, "--time", 0.2, "--checkpoint", "run.npz", "--out", "first.json")
    assert run_spr(capsys, "solve", SAMPLE, *RESUME)[0] == 0
    assert routes_in(Front.load("front.json")) == routes_in(Front.load("first.json"))


def test_resuming_without_a_checkpoint_yet_starts_afresh_and_says_so(capsys):
    status, _, err = run_spr(capsys, "solve", SAMPLE, "--effort", 0.005, *RESUME)
    assert status == 0 and "starting afresh" in err and Path("run.npz").exists()


def assert_refused(checkpoint, capsys, arguments, message):
    before = checkpoint.read_bytes()
    status, _, err = run_spr(capsys, "solve", *arguments)
    assert status == 1 and "Error: run.npz: " in err and message in err
    assert checkpoint.read_bytes() == before and not Path("front.json").exists()


def test_a_checkpoint_is_not_overwritten_without_resume(checkpoint, capsys):
    assert_refused(checkpoint, capsys, [SAMPLE, "--checkpoint", "run.npz"], "Add --resume")


def test_a_checkpoint_of_another_instance_is_refused(checkpoint, capsys):
    Path("moved.vrp").write_text(SAMPLE.read_text().replace("\n2 17 72\n", "\n2 17 73\n"))
    assert_refused(checkpoint, capsys, ["moved.vrp", *RESUME], "another instance")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--capacity 150", "other limits"),
        ("--no-detours", "other limits"),
        ("--round nearest", "another instance"),
        ("--balance std", "balance range, not std"),
        ("--max-extra-cost 5%", "max_extra_cost"),
        ("--seed 2", "seed 1, not 2"),
        ("--workers 2", "workers 1, not 2"),
        ("--effort 1", "effort 0.005, not 1"),
        ("--time 1", "it was made with"),
        ("--algorithm paper", "algorithm spr, not paper"),
    ],
)
def test_a_checkpoint_of_other_settings_is_refused(options, message, checkpoint, capsys):
    assert_refused(checkpoint, capsys, [SAMPLE, *RESUME, *options.split()], message)


DAMAGE = {
    "empty": (lambda whole: b"", "damaged"),
    "cut short": (lambda whole: whole[: len(whole) // 2], "damaged"),
    "overwritten": (lambda whole: whole[:2000] + b"\xff" * 99 + whole[2099:], "damaged"),
    "a front": (lambda whole: Path("first.json").read_bytes(), "not a checkpoint"),
    "newer": (lambda whole: with_header(whole, format=99), "Upgrade spr"),
    "without its counters": (lambda whole: with_header(whole, counters={}), "damaged"),
}


@pytest.mark.parametrize(("damage", "message"), DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_or_newer_checkpoint_is_refused(damage, message, checkpoint, capsys):
    checkpoint.write_bytes(damage(checkpoint.read_bytes()))
    assert_refused(checkpoint, capsys, [SAMPLE, *RESUME], message)


def stored_run(path):
    """The front's points and the ticks spent, read without spr."""
    with np.load(path) as stored:
        header = json.loads(stored["header"].tobytes())
        if header["format"] == 1:
            return stored["elite_points"], header["spent"]
        return stored["parts/findings/archive/points"], header["parts"]["budget"]["spent"]


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_a_checkpoint_of_each_format_resumes_with_its_plans_and_the_rest_of_its_budget(number, capsys):
    instance = FIXTURES / "checkpoint-format-1.vrp"
    Path("run.npz").write_bytes((FIXTURES / f"checkpoint-format-{number}.npz").read_bytes())
    points, spent = stored_run("run.npz")
    settings = Checkpoint("run.npz").settings
    algorithm = SPR(effort=settings["effort"], workers=settings["workers"])
    algorithm.setup(VRPRB(read_instance(instance)), seed=7)
    whole_budget = algorithm.parts.budget.horizon
    Checkpoint("run.npz").restore(algorithm)
    assert 0.05 < spent / whole_budget < 0.95
    assert algorithm.termination.perc == pytest.approx(spent / whole_budget)

    status, _, errors = run_spr(capsys, "solve", instance, *RESUME)
    assert status == 0, errors
    assert stored_run("run.npz")[1] == pytest.approx(whole_budget, rel=0.1)
    front = Front.load("front.json")
    assert len(points) > 3 and front.settings["seed"] == 7
    for cost, balance in points:
        assert any(plan.cost <= cost + 1e-6 and plan.balance <= balance + 1e-6 for plan in front)
