"""`spr check --out`: fresh sheets, or a report, for the plan that was checked."""

from collections.abc import Sequence
from pathlib import Path

from spr.cli.maps import TileOptions, fetch_roads
from spr.cli.summary import say, showing_warnings
from spr.front.front import Front
from spr.io.exports import EXTENSIONS, write_plan
from spr.model.atomic import require_writable
from spr.model.errors import SprError
from spr.report.html import require_report_extra, write_report

_REPORTS = (".html", ".htm")
_MAPS = (*_REPORTS, ".geojson", ".gpx")


def is_report(out: Path) -> bool:
    """Whether the file's extension asks for a report.

    Parameters
    ----------
    out
        Where the plan is to be written.
    """
    return out.suffix.lower() in _REPORTS


def require_output(out: Path, inputs: Sequence[Path]) -> None:
    """Refuse now what could not be written later.

    Parameters
    ----------
    out
        Where the plan is to be written.
    inputs
        The files that are read, the plan's among them.
    """
    if is_report(out):
        require_report_extra()
    elif out.suffix.lower() not in EXTENSIONS:
        raise SprError(
            f"{out}: the extension names no format.\nEnd the name in one of {', '.join(EXTENSIONS)}, .html."
        )
    require_writable(out, inputs)


def write_checked(checked: Front, out: Path, osrm: str | None, tiles: TileOptions) -> None:
    """Write the file, and say so.

    Parameters
    ----------
    checked
        The plan.
    out
        The file. Its extension chooses the format.
    osrm
        The server to ask for the roads of a map, if any.
    tiles
        The options for a street map in a report.
    """
    if osrm and checked.instance.geographic and out.suffix.lower() in _MAPS:
        checked = fetch_roads(checked, osrm)
    if is_report(out):
        write_report(checked, out, tiles=tiles.tiles, attribution=tiles.attribution)
    else:
        with showing_warnings():
            write_plan(checked, out)
    say(f"Wrote {out}" + (", with its faults marked" if checked[0].faults else ""))
