"""Whether `spr solve` keeps its time limit and answers Ctrl-C, on long routes and on many, in each edition."""

import math
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.runner import Runner
from benchmarks.tables import Row, markdown
from spr import SprError

LIMITS = (3, 20)
ANSWER_SECONDS = 2
# The command, which says when its search begins and when its front has been checked.
SOLVE = """
import time
from spr import SPR, Front
from spr.cli import main

def setup(*args, original=SPR.setup, **kwargs):
    algorithm = original(*args, **kwargs)
    print(time.time(), flush=True)
    return algorithm

def save(front, path, original=Front.save):
    print(time.time(), len(front), flush=True)
    original(front, path)

SPR.setup, Front.save = setup, save
main()
"""


class Case(NamedTuple):
    stops: int
    options: str
    vehicles: int = 0  # of a fleet table, in which no two are alike


CASES = {
    "two-vehicles": Case(3000, "--vehicles 2 --use-all-vehicles --detours"),
    "two-vehicles-no-detours": Case(3000, "--vehicles 2 --use-all-vehicles --no-detours"),
    "short-routes": Case(10_000, "--capacity 20 --detours"),
    "parcel-rounds": Case(10_000, "--capacity 150 --no-detours"),
    "fleet": Case(3000, "--no-detours", vehicles=20),
    "day": Case(1500, "--no-detours --break 30min@12:00-14:00", vehicles=10),
}


class Timing(NamedTuple):
    in_all: float
    to_checked_front: float  # from the start of the search
    after_signal: float  # until the process has ended
    plans: int


def limits(runner: Runner, _: Path) -> str:
    names = runner.instances or list(CASES)
    if strangers := [name for name in names if name not in CASES]:
        raise SprError(f"{strangers[0]} is not of this suite.\nName any of {', '.join(CASES)}.")
    rows = []
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            command = _command(CASES[name], Path(folder), (runner.seeds or [1])[0])
            _run([*command, "--time", "0.01"])  # compiles, if need be
            for limit in [runner.time] if runner.time else LIMITS:
                rows.append({"Case": name, "Stops": CASES[name].stops} | _figures(command, limit))
    return markdown("spr solve on one thread. Ctrl-C comes after that time, in a run twice as long", rows)


def _figures(command: list[str], limit: float) -> Row:
    whole = _run([*command, "--time", str(limit)])
    stopped = _run([*command, "--time", str(2 * limit)], signal_after=limit)
    overrun = whole.to_checked_front - limit
    return {
        "--time": f"{limit:g}",
        "Plans": whole.plans,
        "Seconds in all": f"{whole.in_all:.2f}",
        "Checked front, s past the limit": f"{overrun:+.2f}",
        "Within 5% or 0.5 s": "yes" if overrun <= max(0.05 * limit, 0.5) else "NO",
        "Ctrl-C to exit, s": f"{stopped.after_signal:.2f}",
        f"Within {ANSWER_SECONDS} s": "yes" if stopped.after_signal <= ANSWER_SECONDS else "NO",
    }


def _command(case: Case, folder: Path, seed: int) -> list[str]:
    """It writes the input files: stops of one parcel each, in a square of 10 km around the depot."""
    places = np.random.default_rng(case.stops).uniform(0, 10, (case.stops, 2))
    stops = [f"Stop {number},{x:.4f},{y:.4f},1" for number, (x, y) in enumerate(places, 1)]
    (folder / "stops.csv").write_text("\n".join(["name,x,y,demand", "Depot,5,5,0", *stops]))
    command = [sys.executable, "-c", SOLVE, "solve", str(folder / "stops.csv"), *case.options.split()]
    if case.vehicles:
        least = math.ceil(1.05 * case.stops / case.vehicles)
        fleet = [f"Van {number},{least + number},8:00-18:00" for number in range(1, case.vehicles + 1)]
        (folder / "fleet.csv").write_text("\n".join(["name,capacity,shift", *fleet]))
        command += ["--fleet", str(folder / "fleet.csv"), "--distance-unit", "km"]
    return [*command, "--workers", "1", "--seed", str(seed), "--out", str(folder / "front.json")]


def _run(command: list[str], signal_after: float | None = None) -> Timing:
    started = signalled = time.time()
    with (
        tempfile.TemporaryFile("w+") as errors,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True) as process,
    ):
        try:
            assert process.stdout is not None
            began = process.stdout.readline()
            if began and signal_after is not None:
                time.sleep(signal_after)
                signalled = time.time()
                process.send_signal(signal.SIGINT)
            lines = process.stdout.readlines()
            process.wait()
        finally:
            process.kill()
        ended = time.time()
        errors.seek(0)
        complaint = errors.read().strip()
    if not lines and "No feasible plan" in complaint:
        return Timing(ended - started, ended - float(began), ended - signalled, 0)
    if not lines:
        raise SprError(f"spr solve failed:\n{complaint}")
    checked, plans = lines[0].split()
    return Timing(ended - started, float(checked) - float(began), ended - signalled, int(plans))
