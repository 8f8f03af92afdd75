"""The fair end under the balance "max", against the min-max literature."""

import dataclasses
import math
from pathlib import Path
from statistics import fmean

from benchmarks.runner import Runner
from benchmarks.scoring import Result
from benchmarks.tables import Row, conditions, markdown, percent
from spr import SprError

# The best-known longest route: of Helsgaun's LKH-3 for eil51 and eil76, else of He and Hao (2022, 2023).
BEST_KNOWN = {
    "eil51@3": 159.57,
    "eil51@5": 118.13,
    "eil76@3": 195.72,
    "eil76@7": 127.56,
    "kroA200@3": 10691.03,
    "kroA200@5": 7412.12,
    "lin318@3": 15663.54,
    "lin318@5": 11276.78,
    "rat783@3": 3052.41,
    "rat783@10": 1313.01,
    "pcb1173@5": 12406.59,
    "pcb1173@10": 7623.59,
}
SECONDS = {"eil51": 5, "eil76": 5, "kroA200": 10, "lin318": 30, "rat783": 30, "pcb1173": 60}
LARGER = tuple(name for name in BEST_KNOWN if not name.startswith("eil"))


def longest(runner: Runner, _: Path) -> str:
    names = runner.instances or LARGER
    if strangers := [name for name in names if name not in BEST_KNOWN]:
        raise SprError(f"{strangers[0]} is not of this suite.\nName any of {', '.join(BEST_KNOWN)}.")
    results: list[Result] = []
    for stem, seconds in SECONDS.items():
        if cases := [name for name in names if name.startswith(f"{stem}@")]:
            results += dataclasses.replace(runner, instances=cases).run(cases, ["longest-route"], seconds)
    rows = [_row(name, [run for run in results if run.job.instance == name]) for name in names]
    rows.append({"Instance": "All", **_gaps(results)})
    return markdown(f"The shortest longest route, above the best known ({conditions(results)})", rows)


def _longest_route(run: Result) -> float:
    return run.points[:, 1].min(initial=math.inf)


def _gaps(runs: list[Result]) -> Row:
    gaps = [100 * (_longest_route(run) / BEST_KNOWN[run.job.instance] - 1) for run in runs]
    return {"Mean gap": percent(fmean(gaps)), "Worst run": percent(max(gaps))}


def _row(name: str, runs: list[Result]) -> Row:
    return {
        "Instance": name,
        "Seconds": f"{runs[0].job.time:g}",
        "Longest route": f"{fmean(map(_longest_route, runs)):.2f}",
        "Best known": BEST_KNOWN[name],
        **_gaps(runs),
        "Plans": f"{fmean(len(run.points) for run in runs):.0f}",
    }
