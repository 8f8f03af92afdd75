"""`spr report`: a saved front as one page."""

from pathlib import Path
from typing import Annotated

import typer

from spr.cli.maps import TileOptions, fetch_roads
from spr.cli.progress import busy
from spr.cli.saved import open_front
from spr.cli.summary import say
from spr.front import choice
from spr.front.wording import Wording
from spr.report import write_report


def report(
    front_file: Annotated[Path, typer.Argument(metavar="FRONT", help="A front saved by `spr solve --out`.")],
    tiles: TileOptions,
    out: Annotated[Path, typer.Option(metavar="FILE", help="Where to write the page.")] = Path("report.html"),
    osrm: Annotated[
        str | None, typer.Option(metavar="URL", help="Draw the routes along this OSRM server's roads.")
    ] = None,
) -> None:
    """Write a page for choosing a plan: one HTML file that works offline.

    Parameters
    ----------
    front_file
        The saved front.
    tiles
        The options for a street map.
    out
        Where to write the page.
    osrm
        The server to ask for roads that the front lacks.
    """
    front = open_front(front_file, out)
    tiles.check(front.instance, has_report=True, report_flag="--out")
    if osrm:
        front = fetch_roads(front, osrm)
    with busy("Writing the report"):
        write_report(front, out, tiles=tiles.tiles, attribution=tiles.attribution)
    say(choice.answer(front, Wording(front.instance, front.settings)))
    say(f"Wrote {out.resolve()}")
