"""Shipments and reloads: the cheapest plan above the best known, with PyVRP's beside it for the reloads."""

import dataclasses
import math
from pathlib import Path
from statistics import fmean

from benchmarks.fleets import gaps
from benchmarks.runner import Runner
from benchmarks.scoring import grouped
from benchmarks.tables import conditions, markdown, percent
from spr import SprError

# Li and Lim's instances, each held to the vehicles of its best-known plan, with that plan's distance.
SHIPMENTS = {"lc101@10": 828.94, "lr101@19": 1650.80, "lrc101@14": 1708.80, "lr201@4": 1253.23}
RELOADS = ("reloads/C201R0.25", "reloads/R204R0.5", "reloads/RC204R0.5")
SECONDS = 30


def days(runner: Runner, _: Path) -> str:
    names = runner.instances or (*SHIPMENTS, *RELOADS)
    if strangers := [name for name in names if name not in SHIPMENTS and not name.startswith("reloads/")]:
        raise SprError(f"{strangers[0]} is not of this suite.\nName {', '.join(SHIPMENTS)} or reloads/NAME.")
    tables = []
    if chosen := [name for name in names if name in SHIPMENTS]:
        tables.append(_shipments(dataclasses.replace(runner, instances=chosen)))
    if chosen := [name for name in names if name not in SHIPMENTS]:
        tables.append(_reloads(dataclasses.replace(runner, instances=chosen)))
    return "\n".join(tables)


def _shipments(runner: Runner) -> str:
    results = runner.run(list(SHIPMENTS), ["spr"], SECONDS)
    rows = []
    for (name, method), runs in grouped(results, lambda job: (job.instance, job.method)).items():
        above = [100 * (run.points[:, 0].min(initial=math.inf) / SHIPMENTS[name] - 1) for run in runs]
        rows.append(
            {"Instance": name, "Method": method, "Mean": percent(fmean(above)), "Worst": percent(max(above))}
        )
    return markdown(f"Shipments: the cheapest plan above the best known ({conditions(results)})", rows)


def _reloads(runner: Runner) -> str:
    results = runner.run(RELOADS, ["spr", "pyvrp-on-file"], SECONDS)
    groups = grouped(results, lambda job: job.instance) | {"Mean": results}
    rows = [{"Instance": name} | gaps(runs) for name, runs in groups.items()]
    return markdown(f"Reloads: the cheapest plan above the best known ({conditions(results)})", rows)
