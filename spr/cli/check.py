"""`spr check`: is a plan feasible, and what are its cost and balance?"""

import dataclasses
from pathlib import Path
from typing import Annotated

import typer

from spr.cli.as_solved import instance_of_front
from spr.cli.instance_options import InstanceOptions
from spr.cli.maps import TileOptions
from spr.cli.objective_options import ObjectiveOptions
from spr.cli.progress import busy
from spr.cli.retimed import is_report, require_output, write_checked
from spr.cli.summary import say, say_faults, say_left_out, say_setup, say_vehicles, showing_warnings
from spr.front.amounts import counted
from spr.front.causes import likely_causes
from spr.front.checked import CheckedPlan
from spr.front.front import Front
from spr.front.front_file import Contents
from spr.front.objectives import Objectives
from spr.front.origin import InputFile
from spr.front.roster import labelled
from spr.front.wording import Wording
from spr.io.plans.audit import Finding, audit
from spr.io.plans.reading import from_front, read_given, saved_front
from spr.io.request import Notes
from spr.model.errors import FAULTS_SHOWN
from spr.model.evaluator import MEASURES
from spr.model.instance import Instance
from spr.model.metrics import Euclidean


def check(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="The stop list or instance, as for `spr solve`.")
    ],
    plan: Annotated[
        Path,
        typer.Argument(
            metavar="PLAN",
            help="A .sol file, a saved front, VROOM's solution, a route sheet, or a stop list with a route column.",
        ),
    ],
    options: InstanceOptions,
    objective: ObjectiveOptions,
    tiles: TileOptions,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write the plan with fresh times and its faults marked: as `spr pick` does, or as a report (.html).",
        ),
    ] = None,
) -> None:
    """Check a plan, or every plan of a front. Exits with 1 if one is infeasible or misreported.

    Parameters
    ----------
    file
        The stop list, the instance file or the benchmark's name.
    plan
        The file with the plan.
    options
        The options that say how to read the instance.
    objective
        The options that say what a fair plan is.
    tiles
        The options for a street map in the report.
    out
        Where to write the plan. Of a front, that is the suggested one.
    """
    notes = Notes()
    if out:
        require_output(out, [*options.input_files(file), plan])
    saved = saved_front(plan)
    if saved:
        instance = instance_of_front(file, options, saved, str(plan), notes)
        with showing_warnings():
            given = from_front(saved, instance, str(plan))
    else:
        # A planner's own plan may hold detours; only --no-detours makes them a fault.
        instance = dataclasses.replace(options, detours=options.detours is not False).read(
            file, to_solve=False, notes=notes
        )
        same_file = Path(file).resolve() == plan.resolve()
        sheet = options.sheet if same_file else None
        with showing_warnings():
            given = read_given(plan, instance, sheet, options.encoding, skip_hidden=options.skip_hidden)
    tiles.check(instance, has_report=bool(out and is_report(out)), report_flag="--out")
    stated = saved.settings if saved else {}
    settings = {**stated, **{key: value for key, value in dataclasses.asdict(objective).items() if value}}
    words = Wording(instance, settings)
    with busy("Checking the plans"):
        findings = audit(given, instance, words.objectives, Objectives.of(stated))
    say_setup(words, with_day="Day" not in notes.understood)
    _say_what_is_unchecked(words, Objectives.of(stated))
    _say_findings(findings, words)
    if len(findings) == 1:
        say_vehicles(labelled(findings[0].plan, given[0].labels), words)
    _say_stops_left_out(findings, instance)
    if not saved and findings[0].misreports and isinstance(instance.distances, Euclidean):
        say("If the stated cost is of rounded distances, give --round nearest or --round truncate1.")
    if out:
        inputs = [*options.input_files(file), *notes.further_files]
        require_output(out, inputs)
        place = _suggested_among(saved) if saved else 0
        if len(findings) > 1:
            say(f"The suggested one is plan {place + 1}.")
        chosen = labelled(findings[place].plan, given[place].labels)
        checked = CheckedPlan([chosen], instance, settings, inputs=tuple(map(InputFile.of, inputs)))
        write_checked(checked, out, options.osrm, tiles)
    if not all(map(_sound, findings)):
        raise typer.Exit(1)


def _suggested_among(saved: Contents) -> int:
    return saved.plans.index(Front(saved.plans, saved.instance, saved.settings).pick())


def _say_what_is_unchecked(words: Wording, stated: Objectives) -> None:
    if words.objectives.balance not in MEASURES:
        say("The front's own balance measure is not saved with it, so only the workloads are checked.")
    if stated.own_cost:
        say(f"The front's own cost, {words.cost_name}, is not saved with it, so only its total is checked.")
    if words.objectives.own_workload:
        say(
            f"The front's own workload, {words.workload_name}, is not saved with it, so it is taken as stated."
        )
    if stated.rule or stated.excess:
        say("The front's own route rule is not saved with it, so neither it nor the detours are checked.")
    elif stated.has_route_function:
        say("Detours are taken as stated.")


def _sound(finding: Finding) -> bool:
    return finding.plan.feasible and not finding.misreports


def _say_findings(findings: list[Finding], words: Wording) -> None:
    if len(findings) == 1:
        _say_finding("The plan", findings[0], words)
        return
    unsound = [place for place, finding in enumerate(findings) if not _sound(finding)]
    for place in unsound[:FAULTS_SHOWN] or (0, len(findings) - 1):
        _say_finding(f"Plan {place + 1}", findings[place], words)
    if unsound:
        say(f"Infeasible or misreported: {len(unsound)} of {counted(len(findings), 'plan')}.")
    else:
        say(f"All {len(findings)} plans are feasible and rightly reported.")


def _say_finding(title: str, finding: Finding, words: Wording) -> None:
    plan, misreports, remark = finding
    verdict = "infeasible" if plan.faults else "misreported" if misreports else "feasible"
    say(f"{title} is {verdict}: {words.figures(plan)}.")
    say_faults([*plan.faults, *misreports])
    if remark:
        say(remark)


def _say_stops_left_out(findings: list[Finding], instance: Instance) -> None:
    """Those of the first plan. One that had to be served is among its faults already."""
    plan = findings[0].plan
    optional = tuple(customer for customer in plan.unserved if instance.optional[customer])
    causes = likely_causes([dataclasses.replace(plan, unserved=optional)], instance, {})
    say_left_out(causes, instance, "Left out" if len(findings) == 1 else "Left out of plan 1")
