"""`spr check --out`: fresh sheets, or a report, for the plan that was checked."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path

from spr.cli.maps import fetch_roads
from spr.cli.summary import say, showing_warnings
from spr.front.checked import CheckedPlan
from spr.front.front import Front
from spr.front.objectives import Settings
from spr.front.origin import InputFile
from spr.front.roster import LabelledPlan
from spr.io.exports import EXTENSIONS, write_plan
from spr.model.atomic import require_writable
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.plan import Plan
from spr.report.html import require_report_extra, write_report

_REPORTS = (".html", ".htm")
_MAPS = (*_REPORTS, ".geojson", ".gpx")


def require_output(out: Path, inputs: Sequence[Path]) -> None:
    """Refuse now what could not be written later.

    Parameters
    ----------
    out
        Where the plan is to be written.
    inputs
        The files that are read, the plan's among them.
    """
    if out.suffix.lower() in _REPORTS:
        require_report_extra()
    elif out.suffix.lower() not in EXTENSIONS:
        raise SprError(
            f"{out}: the extension names no format.\nEnd the name in one of {', '.join(EXTENSIONS)}, .html."
        )
    require_writable(out, inputs)


def checked_plan(
    plan: Plan, labels: Sequence[str], instance: Instance, settings: Settings, inputs: Sequence[Path]
) -> CheckedPlan:
    """A plan in the form that the outputs take.

    Parameters
    ----------
    plan
        The plan, with its true figures and its faults.
    labels
        What its file calls its routes, if anything.
    instance
        The instance whose stops are meant.
    settings
        The names of the objectives.
    inputs
        The files that the instance was read from.
    """
    # A sheet in which two routes shared a label would be read back as one route.
    if len({label.casefold() for label in labels}) == len(plan.routes):
        fields = {field.name: getattr(plan, field.name) for field in dataclasses.fields(Plan)}
        plan = LabelledPlan(**fields, labels=tuple(labels))
    return CheckedPlan([plan], instance, settings, inputs=tuple(map(InputFile.of, inputs)))


def write_checked(checked: Front, out: Path, osrm: str | None) -> None:
    """Write the file, and say so.

    Parameters
    ----------
    checked
        What `checked_plan` gave.
    out
        The file. Its extension chooses the format.
    osrm
        The server to ask for the roads of a map, if any.
    """
    if osrm and checked.instance.geographic and out.suffix.lower() in _MAPS:
        checked = fetch_roads(checked, osrm)
    if out.suffix.lower() in _REPORTS:
        write_report(checked, out)
    else:
        with showing_warnings():
            write_plan(checked, out)
    say(f"Wrote {out}" + (", with its faults marked" if checked[0].faults else ""))
