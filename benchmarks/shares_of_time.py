"""What a run holds when it is stopped early, and what two threads reach in half the time."""

import dataclasses
from pathlib import Path
from statistics import fmean

from benchmarks.instances import CMT
from benchmarks.methods import STOPPED
from benchmarks.runner import Runner
from benchmarks.scoring import Result, grouped, references_of
from benchmarks.tables import Row, conditions, markdown, percent

WHOLE_RUN_SECONDS = 20
ONE_THREAD_SECONDS = {"CMT5": 10, "X-n303-k21": 30, "Ghent1": 120}


def any_time(runner: Runner, _: Path) -> str:
    whole = runner.time or WHOLE_RUN_SECONDS
    runner = dataclasses.replace(runner, time=None, methods=None)
    tables = []
    for name, method in STOPPED.items():
        results = runner.run(CMT, ["spr", name], whole * method.stopped_at)
        title = f"Runs of {whole:g} s stopped early, against runs given that time ({conditions(results)})"
        tables.append(markdown(title, _side_by_side(results, name)))
    return "\n".join(tables)


def threads(runner: Runner, _: Path) -> str:
    results: list[Result] = []
    for name in runner.instances or ONE_THREAD_SECONDS:
        seconds = runner.time or ONE_THREAD_SECONDS.get(name, 30)
        own = dataclasses.replace(runner, instances=None, time=None, methods=None)
        results += own.run([name], ["spr"], seconds) + own.run([name], ["two-threads"], seconds / 2)
    title = f"Two threads in half the time of one ({conditions(results)})"
    return markdown(title, _side_by_side(results, "two-threads"))


def _side_by_side(results: list[Result], other: str) -> list[Row]:
    references = references_of(results)
    rows = []
    for name, runs in (grouped(results, lambda job: job.instance) | {"Mean": results}).items():
        row = {"Instance": name}
        ratios = {}
        for method, own in grouped(runs, lambda job: job.method).items():
            ratios[method] = fmean(references[run.job.instance].ratio(run.points) for run in own)
            gap = fmean(references[run.job.instance].gap(run.points) for run in own)
            row[f"{method}: cost gap"] = percent(gap)
            row[f"{method}: hypervolume ratio"] = f"{ratios[method]:.4f}"
        rows.append(row | {f"Lead of {other}": f"{ratios[other] - ratios['spr']:+z.4f}"})
    return rows
