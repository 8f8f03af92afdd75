"""spr solve"""

import dataclasses
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer.models import OptionInfo

from spr.cli.instance_options import InstanceOptions
from spr.cli.maps import TileOptions, fetch_roads
from spr.cli.objective_options import ObjectiveOptions
from spr.cli.pick import parse_share
from spr.cli.progress import busy
from spr.cli.summary import print_summary, say, showing_warnings
from spr.front.origin import InputFile
from spr.io.plans import read_start
from spr.io.plans.todays_columns import with_todays_titles
from spr.io.request import Notes
from spr.model.atomic import require_writable
from spr.model.errors import SprError
from spr.report.html import require_report_extra, write_report


def _option(
    text: str,
    *flags: str,
    panel: str = "Search",
    metavar: str | None = None,
    min: int | None = None,
    max: int | None = None,
) -> OptionInfo:
    return typer.Option(
        *flags, help=text, rich_help_panel=panel, show_default=False, metavar=metavar, min=min, max=max
    )


@dataclass(frozen=True)
class SearchOptions:
    """The options for the search. None stands for one that was not given.

    Parameters
    ----------
    time, effort
        When to stop: after seconds, or after a multiple of the default work.
    seed, algorithm, front_size
        The seed, the method, and the most plans to keep.
    workers, scheduler
        The number of threads, or the address of a Dask cluster.
    checkpoint, resume
        Where to save the run, and whether to carry on from there.
    """

    time: Annotated[float | None, _option("Search for this long.", metavar="SECONDS")] = None
    effort: Annotated[
        float | None,
        _option(
            "Or for this many times the default work, so that one seed gives one front.", metavar="FACTOR"
        ),
    ] = None
    seed: Annotated[
        int | None, _option("By default a random one, which is recorded.", min=0, metavar="N")
    ] = None
    workers: Annotated[
        int | None, _option("Threads. By default all cores.", min=1, max=4096, metavar="N")
    ] = None
    algorithm: Annotated[Literal["spr", "paper", "nsga2"] | None, _option("spr by default.")] = None
    front_size: Annotated[
        int | None, _option("The most plans to keep; 200 by default.", min=2, max=100_000, metavar="N")
    ] = None
    scheduler: Annotated[str | None, _option("Search on this Dask cluster.", metavar="ADDRESS")] = None
    checkpoint: Annotated[Path | None, _option("Save the run here every few seconds.", metavar="FILE")] = None
    resume: Annotated[bool, _option("Carry on from the checkpoint.", "--resume")] = False


def solve(
    file: Annotated[
        str,
        typer.Argument(help="A stop list, VROOM's JSON, a VRPLIB or Solomon file, or a benchmark's name."),
    ],
    instance_options: InstanceOptions,
    objective: ObjectiveOptions,
    search: SearchOptions,
    tiles: TileOptions,
    max_extra_cost: Annotated[
        str | None,
        _option("Seek only plans within this much of the cheapest.", panel="Fairness", metavar="10%"),
    ] = None,
    start: Annotated[
        Path | None, _option("Today's plan, to start from and compare with.", metavar="FILE")
    ] = None,
    out: Annotated[Path, typer.Option(help="Where to save the front.", metavar="FILE")] = Path("front.json"),
    report: Annotated[Path | None, typer.Option(help="Also write the report page.", metavar="FILE")] = None,
) -> None:
    """Find the plans that trade distance against balance, and save them.

    Parameters
    ----------
    file
        The stop list, the instance file or the benchmark's name.
    instance_options
        The options that say how to read it.
    objective
        The options that say what a fair plan is.
    search
        The options for the search.
    tiles
        The options for a street map in the report.
    max_extra_cost
        The most that a plan may cost above the cheapest, as typed.
    start
        The file with today's plan.
    out, report
        Where to write the front and the report.
    """
    taken = [*instance_options.input_files(file), *filter(None, [start])]
    outputs = [out, *filter(None, (report, search.checkpoint))]
    _require_outputs(outputs, taken)
    workload = objective.workload or "duration"
    with _naming_stale_files([out, *filter(None, [report])]):
        if report:
            require_report_extra()
        extra = None if max_extra_cost is None else parse_share(max_extra_cost)
        notes = Notes(spreads_work=objective.balance == "max")
        instance = instance_options.read(file, notes=notes)
        _require_outputs(outputs, notes.further_files)
        _require_carried_in(workload, notes)
        tiles.check(instance, has_report=report is not None, report_flag="--report")
        with showing_warnings() as start_warnings:
            steps = file if instance.source.get("has_steps") else None  # of a VROOM problem's vehicles
            plan_file = start or steps
            today = read_start(plan_file, instance) if plan_file else None
        inputs = [InputFile.of(path) for path in [*instance_options.input_files(file), *notes.further_files]]
        if start:
            inputs.append(InputFile.of(start, start=True))

        from spr.cli import (
            run as runs,  # numba and pymoo take a second to import: bad input is refused before
        )
        from spr.problems import VRPRB

        run = runs.Run(**dataclasses.asdict(search))
        if run.resume and run.checkpoint and not run.checkpoint.exists():
            print(f"{run.checkpoint} does not exist yet: starting afresh.", file=sys.stderr)
        with busy("Preparing the search") as display:
            problem = VRPRB(
                instance, workload=workload, balance=objective.balance or "range", max_extra_cost=extra
            )
            front, signal, failure = runs.solve(problem, run, today, display)
        if start_warnings:
            instance = instance.replace(warnings=(*instance.warnings, *start_warnings))
        if today:
            instance = with_todays_titles(instance, today)
        front = dataclasses.replace(front, instance=instance, inputs=tuple(inputs))
        with busy("Saving the front"):
            front.save(out)
    print_summary(front, with_day="Day" not in notes.understood)
    say(f"Saved {'the front so far' if signal or failure else 'the front'} to {out}")
    if instance_options.osrm and instance.geographic and not signal:
        # The front is saved already, so nothing that happens here can lose it.
        with _naming_stale_files([report] if report else []):
            front = fetch_roads(front, instance_options.osrm)
            front.save(out)
    if report:
        with busy("Writing the report"):
            write_report(front, report, tiles=tiles.tiles, attribution=tiles.attribution)
        say(f"Report: {report.resolve()}")
    if failure:
        raise failure
    if signal:
        raise typer.Exit(128 + signal)


@contextmanager
def _naming_stale_files(outputs: list[Path]) -> Iterator[None]:
    """If the block fails, say that the outputs which exist are not its results."""
    try:
        yield
    except BaseException as failure:
        stale = [
            f"{path} is from an earlier run, and was left as it was." for path in outputs if path.exists()
        ]
        if stale and isinstance(failure, SprError):
            raise SprError("\n".join([str(failure), *stale])) from None
        for line in stale:
            print(line, file=sys.stderr)
        raise


def _require_carried_in(workload: str, notes: Notes) -> None:
    unit_of = "duration" if workload == "work" else workload
    for other in sorted(notes.carried_workloads - {unit_of}):
        raise SprError(
            f"The fleet table's column carried holds a {other}, but --workload is {workload}.\n"
            f"Give --workload {other}, or write the carried work as plain numbers of the workload."
        )


def _require_outputs(outputs: list[Path], inputs: list[Path]) -> None:
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise SprError("--out, --report and --checkpoint name the same file. Give each its own.")
    for path in outputs:
        require_writable(path, inputs)
