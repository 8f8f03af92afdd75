"""Scores fronts against those in `reference`, beside SPR_DATA, or else against the union of the runs."""

import csv
import json
import math
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import moocore
import numpy as np
from numpy.typing import ArrayLike

from benchmarks.instances import data_folder, file_of
from benchmarks.job import Job
from spr import SprError
from spr.model.metrics import Floats

CORNER = (1.25, 1.1)  # times the best cost, and the balance of the cheapest plan
# The paper's Table 2 prints costs to 0.1 and balances up to 0.014 low; its others cut off at 0.01.
SLACK_OF_TABLE_2, SLACK = (0.05, 0.015), (0.01, 0.01)


class Result(NamedTuple):
    job: Job
    path: Path
    points: Floats  # cost and balance, cheapest first; none if nothing feasible was found
    detours: Floats
    figures: dict[str, Any]


class Published(NamedTuple):
    method: str
    table: int
    cost: float
    balance: float


class Reference(NamedTuple):
    cost: float
    corner: Floats
    front: Floats
    published: list[Published]
    from_runs: bool

    def gap(self, points: Floats) -> float:
        """In per cent."""
        return 100 * (points[:, 0].min() / self.cost - 1) if len(points) else math.inf

    def ratio(self, points: ArrayLike) -> float:
        whole = self._hypervolume(self.front)
        return self._hypervolume(points) / whole if whole else math.nan

    def _hypervolume(self, points: ArrayLike) -> float:
        return moocore.hypervolume(points, ref=self.corner) if np.size(points) else 0.0

    def matched(self, points: Floats) -> int:
        bars = [np.add(p[2:], SLACK_OF_TABLE_2 if p.table == 2 else SLACK) for p in self.published]
        return sum(bool((points <= bar).all(axis=1).any()) for bar in bars)


def grouped(results: Iterable[Result], key: Callable[[Job], Any]) -> dict[Any, list[Result]]:
    groups: dict[Any, list[Result]] = {}
    for result in results:
        groups.setdefault(key(result.job), []).append(result)
    return groups


def union(results: Iterable[Result]) -> Floats:
    points = np.concatenate([result.points for result in results])
    return np.unique(moocore.filter_dominated(points), axis=0) if len(points) else points


def references_of(results: Sequence[Result]) -> dict[str, Reference]:
    known = json.loads(_reference_text("fronts.json") or "{}")
    rows = list(csv.DictReader(_reference_text("published.csv").splitlines()))
    references = {}
    for name, runs in grouped(results, lambda job: job.instance).items():
        published = [
            Published(row["method"], int(row["table"]), float(row["cost"]), float(row["balance"]))
            for row in rows
            if row["instance"] == name
        ]
        if best := known.get(name):
            cost, corner, front = best["best_known_cost"], np.array(best["corner"]), np.array(best["front"])
        else:
            front = union(runs)
            cheapest, balance = front[0] if len(front) else (math.nan, math.nan)
            cost = cost_of_solution(name) or cheapest
            corner = np.multiply(CORNER, (cost, balance))
        references[name] = Reference(cost, corner, front, published, from_runs=not best)
    return references


def _reference_text(name: str) -> str:
    folder = data_folder()
    path = folder and folder.parent / "reference" / name
    return path.read_text() if path and path.is_file() else ""


def cost_of_solution(instance: str) -> float | None:
    path = file_of(instance)
    text = path.with_suffix(".sol").read_text() if path and path.with_suffix(".sol").is_file() else ""
    stated = re.search(r"^Cost:? +([\d.]+)", text, re.MULTILINE)
    return float(stated[1]) if stated else None


def run_scorer(scorer: Path, results: Sequence[Result]) -> None:
    """`scorer INSTANCE FRONT...` must exit 0, and print one line of JSON for each front with our figures."""
    references = references_of(results)
    for name, runs in grouped((r for r in results if len(r.points)), lambda job: job.instance).items():
        if (file := file_of(name)) is None:
            raise SprError(f"{name} is generated, so --scorer has no file to read.\nLeave --scorer out.")
        command = [
            *[sys.executable] * (scorer.suffix == ".py"),
            scorer.resolve(),
            file,
            *(r.path for r in runs),
        ]
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
        lines, reference = done.stdout.splitlines(), references[name]
        if done.returncode or len(lines) != len(runs):
            last_words = (done.stderr.splitlines() or lines or ["no output"])[-1]
            raise SprError(
                f"{scorer} refuses a front of {name}: {last_words}\nTrust no table until it passes."
            )
        for run, line in zip(runs, lines, strict=True):
            ours: dict[str, float] = {"plans": len(run.points)}
            if not reference.from_runs:
                ours["gap_percent"] = reference.gap(run.points)
                ours["hypervolume_ratio"] = reference.ratio(run.points)
                ours["published_matched"] = reference.matched(run.points)
            theirs = json.loads(line)
            for key, value in ours.items():
                if not math.isclose(value, theirs.get(key, math.nan), abs_tol=1e-6):
                    raise SprError(
                        f"{run.path}: {scorer} disagrees on {key}: {theirs.get(key)}, not {value}.\n"
                        "Check that both read the same reference folder."
                    )
