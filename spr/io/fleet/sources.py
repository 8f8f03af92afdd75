"""Finds the fleet: in a file, in a sheet of the stops' own workbook, in records, or in a list of `Vehicle`."""

import os
import shlex
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from spr.io import workbooks
from spr.io.columns.header import recogniser_of
from spr.io.columns.quantities import quantity_of
from spr.io.columns.schema import schema_of
from spr.io.columns.titles import read_title
from spr.io.fleet.table import SAYS_CAPACITY, FleetTable, read_fleet_table
from spr.io.request import Notes, Request
from spr.io.roster import Base, Capacity, Roster, reload_bases
from spr.io.stops.records import table_of
from spr.io.tables import Recogniser, fitting_sheets, merit_of, open_table, table_in_workbook
from spr.io.text import quoted, read_bytes
from spr.model import validation
from spr.model.errors import SprError
from spr.model.fleet import MOST_VEHICLES, goes_back, require_fleet_size
from spr.model.homes import is_coordinates
from spr.model.vehicle import Vehicle


class Workbook(NamedTuple):
    """The stops' workbook, unpacked.

    Parameters
    ----------
    path, content
        Its file, and that file's bytes.
    sheets
        Its sheets.
    """

    path: str
    content: bytes
    sheets: list[workbooks.Sheet]


class Fleet(NamedTuple):
    """A fleet as given.

    Parameters
    ----------
    roster
        Its vehicles.
    table
        Their table, unless they came as a list of `Vehicle`.
    """

    roster: Roster
    table: FleetTable | None = None


def sheets_of_vehicles(book: Workbook, request: Request) -> list[str]:
    """Return the names of the sheets that hold vehicles, and so are no stop list.

    Parameters
    ----------
    book
        The stops' workbook.
    request
        The caller's options.
    """
    as_fleet, as_stops = _recogniser(request), recogniser_of(schema_of("stops"), request.columns)
    if request.fleet_sheet is not None and _is_in(book, request):
        name = fitting_sheets(book.sheets, book.path, str(request.fleet_sheet), as_fleet)[0].name
        return (
            [name]
            if any(sheet.visible and sheet.values and sheet.name != name for sheet in book.sheets)
            else []
        )
    sheets = [sheet for sheet in book.sheets if sheet.visible and sheet.values]
    if len(sheets) < 2:
        return []
    stop_merits = {sheet.name: merit_of(sheet, book.path, as_stops) for sheet in sheets}
    found = []
    for sheet in sheets:
        merit = merit_of(sheet, book.path, as_fleet)
        title = read_title(sheet.name)
        # "Drivers" is a list of them, and "Driver 2" is the route of one.
        is_called_so = not title.ideas.isdisjoint(("vehicle", "fleet")) and not sheet.name[-1].isdigit()
        is_called_so = is_called_so and title.has_only({"vehicle", "fleet", "link"})
        if (is_called_so and merit) or merit > max(stop_merits[sheet.name], 1):
            found.append(sheet.name)
    if request.sheet is not None:
        stops = fitting_sheets(book.sheets, book.path, str(request.sheet), as_stops)[0]
        return [name for name in found if name != stops.name]
    best_of_the_rest = max((merit for name, merit in stop_merits.items() if name not in found), default=-1)
    return found if best_of_the_rest >= min(max(stop_merits.values()), 2) else []


def open_fleet(request: Request, notes: Notes, book: Workbook | None, in_book: Sequence[str]) -> Fleet | None:
    """Return the fleet that the caller gives, if any.

    Parameters
    ----------
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    book
        The stops' workbook, if they are in one.
    in_book
        The names of its sheets of vehicles.
    """
    given = request.fleet
    if book and _is_in(book, request):
        return _from_own_workbook(book, in_book, request, notes)
    if isinstance(given, str | os.PathLike):
        return _from_file(os.fspath(given), request, notes)
    if request.fleet_sheet is not None:
        raise SprError("--fleet-sheet names a sheet, but there is no workbook.\nGive one with --fleet.")
    if given is not None:
        return _from_python(given, request, notes)
    if request.fleet_columns:
        raise SprError("--fleet-column is for a fleet table, and there is none.\nGive one with --fleet.")
    if book and in_book:
        notes.warnings.append(
            f"{book.path}: the sheet {quoted(in_book[0])} looks like a fleet table, and is not used. "
            f"To use it, give --fleet-sheet {shlex.quote(in_book[0])}."
        )
    return None


def _recogniser(request: Request) -> Recogniser:
    return recogniser_of(schema_of("fleet"), request.fleet_columns)


def _is_in(book: Workbook, request: Request) -> bool:
    if request.fleet is None:
        return request.fleet_sheet is not None
    is_path = isinstance(request.fleet, str | os.PathLike)
    return is_path and os.path.realpath(str(request.fleet)) == os.path.realpath(book.path)


def _from_own_workbook(book: Workbook, in_book: Sequence[str], request: Request, notes: Notes) -> Fleet:
    if not in_book:
        names = ", ".join(quoted(sheet.name) for sheet in book.sheets)
        raise SprError(
            f"{book.path}: it is not clear which sheet holds the stops, and which the vehicles. "
            f"Its sheets are {names}.\nGive each a sheet of its own, and choose with --fleet-sheet."
        )
    table = table_in_workbook(
        book.content,
        book.sheets,
        book.path,
        request.fleet_sheet,
        _recogniser(request),
        skip_hidden=request.skip_hidden,
        passed_over=[sheet.name for sheet in book.sheets if sheet.name not in in_book],
        flag="--fleet-sheet",
    )
    return Fleet(*read_fleet_table(table, Path(book.path).parent, request, notes))


def _from_file(path: str, request: Request, notes: Notes) -> Fleet:
    content = read_bytes(path)
    recognise = _recogniser(request)
    if workbooks.is_workbook(content):
        book = Workbook(path, content, workbooks.read_sheets(content, path))
        # Yesterday's workbook may hold its stops as well.
        found = sheets_of_vehicles(book, Request(fleet_columns=request.fleet_columns))
        return _from_own_workbook(book, found or [sheet.name for sheet in book.sheets], request, notes)
    if request.fleet_sheet is not None:
        raise SprError(f"{path}: --fleet-sheet is for workbooks, and this is none.\nLeave it out.")
    table = open_table(content, path, None, request.encoding, recognise)
    return Fleet(*read_fleet_table(table, Path(path).parent, request, notes))


def _from_python(given: Iterable[object], request: Request, notes: Notes) -> Fleet:
    if isinstance(given, Iterable) and not hasattr(given, "columns"):
        given = list(islice(given, MOST_VEHICLES + 1))
        vehicles = [each for each in given if isinstance(each, Vehicle)]
        if vehicles and len(vehicles) == len(given):
            require_fleet_size(len(vehicles))
            return Fleet(_roster_of(vehicles))
        if len(given) > MOST_VEHICLES:
            raise SprError(f"The fleet has more than the {MOST_VEHICLES:,} rows that spr takes.\nList fewer.")
    return Fleet(*read_fleet_table(table_of(given, "the fleet"), Path(), request, notes))


def _roster_of(vehicles: list[Vehicle]) -> Roster:
    # A capacity that is one number has no name.
    named = [
        each.capacity if isinstance(each.capacity, Mapping) else {"capacity": each.capacity}
        for each in vehicles
    ]
    titles = dict.fromkeys(
        title for amounts in named for title, amount in amounts.items() if amount is not None
    )
    return Roster(
        source="the fleet",
        vehicles=vehicles,
        places=[f"Vehicle {vehicle.name!r}" for vehicle in vehicles],
        bases=list(map(_bases_of, vehicles)),
        capacities=[
            Capacity(
                title, quantity_of(read_title(title), SAYS_CAPACITY), [each.get(title) for each in named]
            )
            for title in titles
        ],
    )


def _bases_of(vehicle: Vehicle) -> dict[str, Base]:
    bases = {}
    for side, place in (("start", vehicle.start), ("end", None if goes_back(vehicle) else vehicle.end)):
        if isinstance(place, str):
            bases[side] = Base(place)
        elif is_coordinates(place):
            try:
                first, second = validation.coordinates([place], False)[0].tolist()  # type: ignore[arg-type]
            except SprError:
                raise SprError(
                    f"Vehicle {vehicle.name!r}: {place!r} is no point. Give two coordinates."
                ) from None
            bases[side] = Base(point=(first, second))
    return bases | reload_bases([Base(place) for place in vehicle.reload_at if isinstance(place, str)])
