"""`spr report`: a saved front as one page."""

from pathlib import Path
from typing import Annotated

import typer

from spr.cli.saved import open_front
from spr.cli.summary import say
from spr.front import choice
from spr.front.wording import Wording
from spr.report import write_report


def report(
    front_file: Annotated[Path, typer.Argument(metavar="FRONT", help="A front saved by `spr solve --out`.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="Where to write the page.")] = Path("report.html"),
) -> None:
    """Write a page for choosing a plan: one HTML file that works offline.

    Parameters
    ----------
    front_file
        The saved front.
    out
        Where to write the page.
    """
    front = open_front(front_file, out)
    write_report(front, out)
    say(choice.answer(front, Wording(front.instance, front.settings)))
    say(f"Wrote {out.resolve()}")
