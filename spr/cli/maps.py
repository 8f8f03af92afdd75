"""What the commands add to a map: the course of the roads, and a street map beneath."""

from dataclasses import dataclass
from typing import Annotated

import typer

from spr.cli.progress import busy
from spr.cli.summary import showing_warnings
from spr.front.front import Front
from spr.io.osrm import with_roads
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.report.street_map import checked_street_map


@dataclass(frozen=True)
class TileOptions:
    """The options for a street map in the report.

    Parameters
    ----------
    tiles, attribution
        As `write_report` takes them.
    """

    tiles: Annotated[
        str | None,
        typer.Option(
            metavar="URL", help="Put a street map beneath the routes: https://HOST/{z}/{x}/{y}.png."
        ),
    ] = None
    attribution: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The credit that the street map's provider asks for.")
    ] = None

    def check(self, instance: Instance, *, has_report: bool, report_flag: str) -> None:
        """Refuse now, rather than after a long wait, what the report would refuse.

        Parameters
        ----------
        instance
            The instance to be drawn.
        has_report
            Whether a report is to be written.
        report_flag
            The command's option that asks for one.
        """
        if checked_street_map(self.tiles, self.attribution, instance) and not has_report:
            raise SprError(
                f"--tiles is for the report, but none is asked for.\nAdd {report_flag} report.html."
            )


def fetch_roads(front: Front, url: str) -> Front:
    """`with_roads`, with a progress bar on a terminal and its warnings printed.

    Parameters
    ----------
    front
        A front whose stops have latitudes and longitudes.
    url
        The server's address, as --osrm gives it.
    """
    text = "Asking OSRM for the roads"
    with showing_warnings(), busy(text) as display:
        return with_roads(front, url, lambda done, total: display.show(text, done / total))
