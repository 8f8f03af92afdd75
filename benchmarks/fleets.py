"""Real fleets: the cheapest plan beside PyVRP's on five public families, and under time windows."""

import dataclasses
import math
from pathlib import Path
from statistics import fmean

from benchmarks import instances
from benchmarks.instances import FAMILIES
from benchmarks.runner import Runner
from benchmarks.scoring import Result, cost_of_solution, grouped
from benchmarks.tables import Row, conditions, markdown, percent
from spr import SprError

INSTANCES = (
    "mixed/X101-FSMFD",
    "mixed/X110-HD",
    "mixed/X115-HVRP",
    "mixed/X200-HD",
    "depots/PR11A",
    "depots/PR17B",
    "sites/PR01",
    "sites/PR03",
    "sites/PR07",
    "prizes/C1_10_1",
    "prizes/RC2_10_4",
    "backhauls/X-n536-80-k77",
    "backhauls/X-n548-50-k25",
)
WINDOWS = ("windows/C1_10_4", "windows/R1_10_1", "windows/RC2_10_1", "windows/R2_10_4")
METHODS = ("spr", "pyvrp-on-file")
SECONDS, SECONDS_IF_LARGE = 30, 60
MOST_CUSTOMERS_IF_SMALL = 500


def fleets(runner: Runner, _: Path) -> str:
    names = runner.instances or INSTANCES
    large = [name for name in names if instances.load(name).n_customers > MOST_CUSTOMERS_IF_SMALL]
    small = [name for name in names if name not in large]
    results: list[Result] = []
    for group, seconds in ((small, SECONDS), (large, SECONDS_IF_LARGE)):
        if group:
            results += dataclasses.replace(runner, instances=group).run(group, METHODS, seconds)
    by_family = grouped(results, lambda job: job.instance.partition("/")[0])
    by_instance = grouped(results, lambda job: job.instance)
    families = [{"Family": name} | gaps(runs) for name, runs in by_family.items()]
    rows = [{"Instance": name} | gaps(runs) for name, runs in by_instance.items()]
    return markdown("The cheapest plan above the best known", families) + "\n" + markdown("By instance", rows)


def windows(runner: Runner, _: Path) -> str:
    """On its own files PyVRP gives a cost and no balance, so fronts are not compared."""
    results = runner.run(WINDOWS, METHODS, SECONDS_IF_LARGE)
    rows = [
        {"Instance": name} | gaps(runs) for name, runs in grouped(results, lambda job: job.instance).items()
    ]
    return markdown(f"The cheapest plan above the best known ({conditions(results)})", rows)


def gaps(runs: list[Result]) -> Row:
    row: Row = {}
    for method, own in grouped(runs, lambda job: job.method).items():
        row[method] = percent(fmean(map(_gap, own)))
        if method == "spr":
            row["Plans"] = f"{fmean(len(run.points) for run in own):.0f}"
    return row


def _gap(run: Result) -> float:
    stated = cost_of_solution(run.job.instance)
    family = FAMILIES.get(run.job.instance.partition("/")[0])
    if stated is None or family is None:
        raise SprError(f"{run.job.instance} has no best-known cost.\nName one such as {INSTANCES[0]}.")
    return 100 * (run.points[:, 0].min(initial=math.inf) / (stated * family.solution_scale) - 1)
