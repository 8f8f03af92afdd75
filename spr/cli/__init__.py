"""The command line: one file a command."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from spr.cli.check import check
from spr.cli.option_groups import with_option_groups
from spr.cli.pick import pick
from spr.cli.report import report
from spr.cli.solve import solve
from spr.model.errors import SprError
from spr.model.version import __version__

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"spr {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Fair vehicle routing: see what balanced routes cost, and hand out a plan."""


for _command in (solve, report, pick, check):
    # The rest of a docstring is for programmers; each option has its own help.
    _summary = (_command.__doc__ or "").partition("\n\n")[0]
    app.command(help=_summary)(with_option_groups(_command))


def main() -> None:
    """Run the command that `sys.argv` names, and exit."""
    # Redirected output on Windows has a code page, which lacks most letters of names and paths.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    atexit.register(gc.freeze)  # a last search for garbage among numba's objects would take half a second
    try:
        app()
    except SprError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
