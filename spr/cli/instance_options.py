"""The options that say how to read an instance, shared by every command that takes one."""

import dataclasses
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

import typer

from spr.cli.progress import busy
from spr.io import benchmarks
from spr.io.reading import read
from spr.io.request import Notes, Request
from spr.model.errors import SprError
from spr.model.instance import Instance

_FLEET, _STOPS, _TRAVEL = "Fleet and rules", "Stop lists", "Distances and times"
_DAY = "The working day"


def _option(panel: str, text: str, *flags: str, metavar: str | None = None) -> typer.models.OptionInfo:
    return typer.Option(*flags, help=text, metavar=metavar, rich_help_panel=panel, show_default=False)


@dataclass(frozen=True, kw_only=True)
class InstanceOptions:
    """The keywords of `read_instance` as options. Each field's annotation holds its help."""

    fleet: Annotated[
        Path | None, _option(_FLEET, "A table of the vehicles or drivers, a row for each.", metavar="FILE")
    ] = None
    fleet_sheet: Annotated[
        str | None,
        _option(_FLEET, "That table's sheet; without --fleet, in the stops' own workbook.", metavar="NAME"),
    ] = None
    fleet_column: Annotated[
        list[str] | None,
        _option(_FLEET, "As --column, for that table, such as share=FTE.", metavar="ROLE=HEADER"),
    ] = None
    capacity: Annotated[float | None, _option(_FLEET, "What one vehicle carries.", metavar="AMOUNT")] = None
    max_duration: Annotated[
        str | None, _option(_FLEET, "The longest a route may take, such as 8h.", metavar="TIME")
    ] = None
    service_time: Annotated[
        str | None, _option(_FLEET, "The time spent at a stop, such as 5min.", metavar="TIME")
    ] = None
    vehicles: Annotated[int | None, _option(_FLEET, "The most routes a plan may have.", metavar="K")] = None
    use_all_vehicles: Annotated[
        bool, _option(_FLEET, "Give every vehicle a route.", "--use-all-vehicles")
    ] = False
    open_routes: Annotated[bool, _option(_FLEET, "Routes end at their last stop.", "--open-routes")] = False
    detours: Annotated[
        bool | None,
        _option(
            _FLEET,
            "May a route take a longer way for the sake of balance? By default only in benchmark files.",
            "--detours/--no-detours",
        ),
    ] = None
    count_idle: Annotated[
        bool | None,
        _option(
            _FLEET,
            "Does a driver with no route count in the balance? By default only with --fleet.",
            "--count-idle/--ignore-idle",
        ),
    ] = None
    serve_most: Annotated[
        bool, _option(_FLEET, "If not all stops fit, serve the most that do.", "--serve-most")
    ] = False
    backhauls: Annotated[
        bool, _option(_FLEET, "A route makes all its deliveries before any pickup.", "--backhauls")
    ] = False

    breaks: Annotated[
        list[str] | None,
        _option(
            _DAY,
            "A break and when it may start, such as 30min@11:30-13:30. Repeatable.",
            "--break",
            metavar="TIME@FROM-TO",
        ),
    ] = None
    start_time: Annotated[str | None, _option(_DAY, "When routes set out, such as 7:30.", metavar="TIME")] = (
        None
    )
    margin: Annotated[
        str | None, _option(_DAY, "Arrive this long before a window closes, such as 10min.", metavar="TIME")
    ] = None
    setup_time: Annotated[
        str | None, _option(_DAY, "Time paid once at a place, as for parking.", metavar="TIME")
    ] = None
    reloads: Annotated[bool, _option(_DAY, "Vehicles may go back to the depot for more.", "--reloads")] = (
        False
    )
    max_reloads: Annotated[int | None, _option(_DAY, "The same, at most so often.", metavar="K")] = None
    loading_time: Annotated[str | None, _option(_DAY, "The time that a reload takes.", metavar="TIME")] = None

    sheet: Annotated[str | None, _option(_STOPS, "The workbook's sheet.", metavar="NAME")] = None
    column: Annotated[
        list[str] | None,
        _option(
            _STOPS,
            "A column's role, such as demand=Kg; info=Volume if it is no rule. Repeatable.",
            metavar="ROLE=HEADER",
        ),
    ] = None
    depot: Annotated[
        str | None, _option(_STOPS, "The depot's name or id, or its coordinates.", metavar="NAME|LAT,LON")
    ] = None
    encoding: Annotated[
        str | None, _option(_STOPS, "The text's code page, such as cp1250.", metavar="NAME")
    ] = None
    decimal: Annotated[
        Literal["point", "comma"] | None, _option(_STOPS, "The decimal mark, where 1,234 could be either.")
    ] = None
    skip_hidden: Annotated[bool, _option(_STOPS, "Leave out hidden and filtered rows.", "--skip-hidden")] = (
        False
    )
    strict: Annotated[bool, _option(_STOPS, "Make each warning about the input an error.", "--strict")] = (
        False
    )

    rounding: Annotated[
        Literal["none", "nearest", "truncate1"] | None,
        _option(_TRAVEL, "Round distances between x, y points. Exact by default.", "--round"),
    ] = None
    speed: Annotated[float | None, _option(_TRAVEL, "The speed; 40 by default.", metavar="KM/H")] = None
    distances: Annotated[Path | None, _option(_TRAVEL, "A matrix of distances.", metavar="FILE")] = None
    distance_unit: Annotated[
        Literal["m", "km", "mi", "none"] | None, _option(_TRAVEL, "The unit of --distances, or of x and y.")
    ] = None
    durations: Annotated[Path | None, _option(_TRAVEL, "A matrix of travel times.", metavar="FILE")] = None
    duration_unit: Annotated[
        Literal["s", "min", "h", "none"] | None, _option(_TRAVEL, "The unit of --durations.")
    ] = None
    osrm: Annotated[
        str | None, _option(_TRAVEL, "Take distances and times from this OSRM server.", metavar="URL")
    ] = None

    def read(
        self, file: str, *, to_solve: bool = True, notes: Notes | None = None, with_day: bool = True
    ) -> Instance:
        """Read an instance, and say on standard error what was understood and what is in doubt.

        Parameters
        ----------
        file
            A path, or a benchmark's name.
        to_solve
            Whether something must divide the stops among vehicles. A plan can be checked without that.
        notes
            Takes what else the reading has found.
        with_day
            False if the rules of the day are not yet whole, and are to be stated later.
        """
        given = dataclasses.asdict(self)
        columns = _roles(given.pop("column") or [], "--column", "demand=Kg")
        fleet_columns = _roles(given.pop("fleet_column") or [], "--fleet-column", "share=FTE")
        max_reloads = given.pop("max_reloads")
        given["reloads"] = (self.reloads or None) if max_reloads is None else max_reloads
        request = Request(columns=columns, fleet_columns=fleet_columns, **given)
        notes = notes or Notes()
        try:
            with busy("Reading the input") as display:
                notes.on_progress = lambda done, total: display.show("Asking OSRM", done / total)
                instance = read(file, request, notes, to_solve=to_solve)
            if not with_day:
                notes.understood.pop("Day", None)
            for topic, fact in notes.understood.items():
                _say_understood(topic, fact)
        except SprError as error:
            raise SprError("\n".join(map(_printable, str(error).split("\n")))) from None
        finally:
            # A stop at 0,0 is often why the instance was refused.
            for warning in notes.warnings:
                _say(f"Warning: {warning}")
        return instance

    def input_files(self, file: str) -> list[Path]:
        """Return the files that a reading opens, so that no output is written over one.

        Parameters
        ----------
        file
            A path, or a benchmark's name.
        """
        named = benchmarks.benchmark_called(file)
        source = benchmarks.find_locally(named) if named else Path(file)
        fleet = None if self.fleet == source else self.fleet
        return [path for path in (source, fleet, self.distances, self.durations) if path]


def _roles(pairs: list[str], flag: str, example: str) -> dict[str, list[str]]:
    roles: dict[str, list[str]] = {}
    for pair in pairs:
        role, equals, header = pair.partition("=")
        if not equals:
            raise SprError(f"{flag} {pair}: give a role with its header, as in {flag} {example}.")
        roles.setdefault(role, []).append(header)
    return roles


def _printable(text: str) -> str:
    """Show control characters, so that a stop's name can't move the cursor or colour the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda match: repr(match[0])[1:-1], text)


def _say(line: str) -> None:
    print(_printable(line), file=sys.stderr)


def _say_understood(topic: str, fact: str) -> None:
    first, *others = fact.split("\n") if topic == "Fleet" else [fact]
    _say(f"{topic + ':':<11}{first}")
    for line in others:
        _say(f"{'':<13}{line}")
