"""`spr check`: is a plan feasible, and what are its cost and balance?"""

import dataclasses
import math
from pathlib import Path
from typing import Annotated, Any

import typer

from spr.cli.instance_options import InstanceOptions
from spr.cli.objective_options import ObjectiveOptions
from spr.cli.retimed import checked_plan, require_output, write_checked
from spr.cli.summary import say, say_faults, say_left_out, say_setup, say_vehicles, showing_warnings
from spr.front.amounts import counted
from spr.front.causes import likely_causes
from spr.front.front import Front
from spr.front.front_file import Contents
from spr.front.objectives import Objectives
from spr.front.wording import Wording
from spr.io.plans.audit import Finding, audit, require_same_travel, with_saved_carried, with_saved_times
from spr.io.plans.reading import from_front, read_given, saved_front
from spr.io.request import Notes
from spr.io.travel import KM_IN
from spr.model.errors import FAULTS_SHOWN, SprError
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
            help="A .sol file, a saved front, a route sheet, or a stop list with a route column.",
        ),
    ],
    options: InstanceOptions,
    objective: ObjectiveOptions,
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
    out
        Where to write the plan. Of a front, that is the suggested one.
    """
    notes = Notes()
    if out:
        require_output(out, [*options.input_files(file), plan])
    saved = saved_front(plan)
    if saved:
        instance = _instance_of_front(file, options, saved, str(plan), notes)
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
    stated = saved.settings if saved else {}
    settings = {**stated, **{key: value for key, value in dataclasses.asdict(objective).items() if value}}
    words = Wording(instance, settings)
    findings = audit(given, instance, words.objectives, Objectives.of(stated))
    say_setup(words)
    _say_what_is_unchecked(words, Objectives.of(stated))
    _say_findings(findings, words)
    if len(findings) == 1:
        say_vehicles(findings[0].plan, words)
    _say_stops_left_out(findings, instance)
    if not saved and findings[0].misreports and isinstance(instance.distances, Euclidean):
        say("If the stated cost is of rounded distances, give --round nearest or --round truncate1.")
    if out:
        inputs = [*options.input_files(file), *notes.further_files]
        require_output(out, inputs)
        place = _suggested_among(saved) if saved else 0
        if len(findings) > 1:
            say(f"The suggested one is plan {place + 1}.")
        checked = checked_plan(findings[place].plan, given[place].labels, instance, settings, inputs)
        write_checked(checked, out, options.osrm)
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


def _instance_of_front(
    file: str, options: InstanceOptions, saved: Contents, source: str, notes: Notes
) -> Instance:
    """Read the instance as it was read for the front, but for the options given now."""
    own = _options_of(saved.instance)
    unset: dict[str, Any] = {  # each value has the type of its own option
        name: value for name, value in own.items() if getattr(options, name) == getattr(InstanceOptions, name)
    }
    instance = dataclasses.replace(options, **unset).read(file, to_solve=False, notes=notes)
    if saved.instance.fleet and not instance.fleet:
        raise SprError(
            f"{source}: this front was solved for a fleet.\nGive the same --fleet or --fleet-sheet."
        )
    require_same_travel(instance, saved.instance, source)
    instance = with_saved_carried(instance, saved.instance)
    return with_saved_times(instance, saved.instance, source) if options.service_time is None else instance


def _options_of(instance: Instance) -> dict[str, object]:
    own = {
        name: getattr(instance, name) for name in ("vehicles", "use_all_vehicles", "open_routes", "detours")
    }
    if not instance.is_plain:
        own |= {name: getattr(instance, name) for name in ("serve_most", "count_idle", "backhauls")}
    if instance.capacity < math.inf:
        own["capacity"] = instance.capacity
    if instance.max_duration < math.inf:
        own["max_duration"] = instance.max_duration
    if isinstance(instance.distances, Euclidean):
        own |= {"rounding": instance.rounding, "distance_unit": instance.distance_unit or None}
    if instance.time_unit and instance.durations is None:
        own["speed"] = 60 * instance.speed * KM_IN.get(instance.distance_unit, 1.0)
    return own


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
