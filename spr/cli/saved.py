"""Opens a saved front for `spr pick` and `spr report`, so that nothing of the user's is lost or stale."""

import datetime
import os
from pathlib import Path

from spr.cli.progress import busy
from spr.cli.summary import say, warn
from spr.front.front import Front
from spr.front.origin import InputFile, digest_of, moment_text
from spr.io.exports.next_fleet import loses_nothing
from spr.io.plans.columns import open_columns
from spr.io.text import read_bytes
from spr.model.atomic import require_writable
from spr.model.errors import SprError

# How the report, a GeoJSON file, a .sol file and a GPX file of ours begin.
_OUR_OPENINGS = (
    b"<!doctype html>",
    b'{"type": "FeatureCollection"',
    b"Route #1:",
    b'{"code":0,"summary":{"cost":',
    b'<?xml version="1.0" encoding="UTF-8"?>\n<gpx creator="spr"',
)


def open_front(path: Path, out: Path | None, next_fleet: Path | None = None) -> Front:
    """Load a front, say where it comes from, and repeat its warnings.

    Parameters
    ----------
    path
        The saved front.
    out
        Where the command will write. It is refused if the front was solved from it.
    next_fleet
        Where it will write the fleet table. Of the inputs, it may be a text file with nothing but that table.
    """
    for output in filter(None, (out, next_fleet)):
        require_writable(output, [path])
    if out and next_fleet and out.resolve() == next_fleet.resolve():
        raise SprError("--out and --next-fleet name the same file. Give each its own.")
    with busy("Reading the front"):
        front = Front.load(path)
    if out and out.exists() and _is_input(out, front):
        raise SprError(
            f"{out}: cannot be written: it is one of the inputs that {path} was solved from.\n"
            "Choose another path; nothing was changed."
        )
    if (
        next_fleet
        and next_fleet.exists()
        and _is_input(next_fleet, front)
        and not loses_nothing(front, next_fleet)
    ):
        raise SprError(
            f"{next_fleet}: cannot be written: it is one of the inputs that {path} was solved from.\n"
            "Only an unchanged fleet file in UTF-8 CSV, with just a header and a row for each vehicle, is replaced. "
            "Choose another path; nothing was changed."
        )
    _say_origin(path, front)
    for warning in front.instance.warnings:
        warn(warning)
    return front


def _is_input(out: Path, front: Front) -> bool:
    if any(_is_at(file, out) for file in front.inputs if not file.start):
        return True
    if front.inputs:  # the folder may have been moved since, or the file renamed
        digest = digest_of(out)
        likely = any(
            out.name == file.name or digest == file.sha256 or _is_at(file, out) for file in front.inputs
        )
    else:  # a front from Python, or from an earlier release, knows only the name of its instance
        likely = out.stem.casefold() == front.instance.name.casefold()
    # Yesterday's route sheet may be today's start, and then be replaced by today's.
    return likely and not _is_our_output(out)


def _is_at(file: InputFile, path: Path) -> bool:
    return os.path.exists(file.path) and path.samefile(file.path)  # noqa: PTH110 (never raises)


def _is_our_output(path: Path) -> bool:
    try:
        content = read_bytes(path)
        if content.startswith(_OUR_OPENINGS):
            return True
        return open_columns(content, str(path), None, None).ours("Route") is not None
    except SprError:
        return False


def _say_origin(path: Path, front: Front) -> None:
    files = [file for file in front.inputs if not file.start]
    source = ", ".join(file.path for file in files) or front.instance.name or "an instance without a name"
    if front.solved_at:
        say(f"Solved from {source} on {moment_text(front.solved_at)}.")
    else:
        saved_at = moment_text(datetime.datetime.fromtimestamp(path.stat().st_mtime).astimezone())
        warn(f"{path} was solved from {source}, and does not say when. The file is dated {saved_at}.")
    for file in files:
        if file.sha256 and digest_of(Path(file.path)) not in (None, file.sha256):
            warn(f"{file.path} has changed since. Solve again to plan for what it holds now.")
