"""Thousands of customers: FILO2 until it ends by itself, then spr in that time."""

import dataclasses
import math
import sys
from pathlib import Path
from statistics import fmean

from benchmarks.runner import Runner
from benchmarks.scoring import Result
from benchmarks.tables import standings

INSTANCES = ("Leuven1", "Leuven2", "Ghent1")
SECONDS_WITHOUT_FILO2 = 120


def large(runner: Runner, _: Path) -> str:
    results: list[Result] = []
    for name in runner.instances or INSTANCES:
        own = dataclasses.replace(runner, instances=[name])
        seconds = SECONDS_WITHOUT_FILO2
        if runner.filo2:
            theirs = dataclasses.replace(own, methods=None).run([name], ["filo2"], None)
            seconds = math.ceil(fmean(run.figures["seconds"] for run in theirs))
            results += theirs
        else:
            print(f"Without --filo2, {name} is given {runner.time or seconds:g} s.", file=sys.stderr)
        results += own.run([name], ["spr"], seconds)
    return standings(results)
