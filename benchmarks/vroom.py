"""Generated VROOM problems: pyvroom at its highest exploration level on one thread, then spr in that time."""

import dataclasses
import math
from pathlib import Path
from statistics import fmean

from benchmarks.runner import Runner
from benchmarks.scoring import Result
from benchmarks.tables import Row, markdown, percent
from benchmarks.vroom_problems import FLAVOURS

INSTANCES = tuple(f"vroom-{flavour}-{tasks}" for tasks in (100, 500) for flavour in FLAVOURS)
LEAST_SECONDS = 10


def vroom(runner: Runner, _: Path) -> str:
    names = runner.instances or INSTANCES
    peer = dataclasses.replace(runner, methods=None, seeds=None)
    pairs = []
    for theirs in peer.run(names, ["pyvroom"], None, seeds=[0]):  # it takes no seed
        seconds = max(math.ceil(theirs.figures["seconds"]), LEAST_SECONDS)
        own = dataclasses.replace(runner, instances=None).run([theirs.job.instance], ["spr"], seconds)
        pairs.append((theirs, own))
    runs = [(theirs, ours) for theirs, own in pairs for ours in own]
    alike = [_gap(theirs, ours) for theirs, ours in runs if _served(ours) == _served(theirs)]
    overall = {
        "Runs": len(runs),
        "spr serves more": sum(_served(ours) > _served(theirs) for theirs, ours in runs),
        "spr serves less": sum(_served(ours) < _served(theirs) for theirs, ours in runs),
        "spr serves fewer tasks": sum(_served(ours)[1] < _served(theirs)[1] for theirs, ours in runs),
        "Cost above pyvroom's, where both serve alike": percent(fmean(alike)) if alike else None,
        "In all runs": percent(fmean(_gap(theirs, ours) for theirs, ours in runs)),
    }
    title = "The cheapest plan. Serving more is a higher total priority, and then more tasks"
    return markdown(title, [overall]) + "\n" + markdown("By instance", [_row(*pair) for pair in pairs])


def _served(run: Result) -> tuple[float, int]:
    return run.figures["priority"], run.figures["served"]


def _cost(run: Result) -> float:
    return run.points[:, 0].min(initial=math.inf)


def _gap(theirs: Result, ours: Result) -> float:
    return 100 * (_cost(ours) / _cost(theirs) - 1)


def _row(theirs: Result, own: list[Result]) -> Row:
    def beside(figure: str) -> str:
        return f"{fmean(run.figures[figure] for run in own):.5g} / {theirs.figures[figure]:.5g}"

    return {
        "Instance": theirs.job.instance,
        "Seconds, spr / pyvroom": f"{own[0].job.time:g} / {theirs.figures['seconds']:.1f}",
        "Tasks served": beside("served"),
        "Priority": beside("priority") if theirs.figures["priority"] else None,
        "Cost": f"{fmean(map(_cost, own)):.0f} / {_cost(theirs):.0f}",
        "Above pyvroom's": percent(fmean(_gap(theirs, ours) for ours in own)),
        "Plans": f"{fmean(len(run.points) for run in own):.0f}",
    }
