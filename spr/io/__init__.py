"""Files in and out."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Literal

from spr.io.reading import read as _read
from spr.io.request import Notes, Request
from spr.io.stops.records import Records
from spr.model.atomic import PathLike
from spr.model.breaks import Break
from spr.model.instance import Instance
from spr.model.metrics import Rounding
from spr.model.vehicle import Vehicle

__all__ = ["read_instance"]


def read_instance(
    source: PathLike | Records,
    *,
    rounding: Rounding | None = None,
    capacity: float | None = None,
    max_duration: float | str | None = None,
    service_time: float | str | None = None,
    speed: float | None = None,
    vehicles: int | None = None,
    use_all_vehicles: bool = False,
    open_routes: bool = False,
    detours: bool | None = None,
    fleet: PathLike | Records | Sequence[Vehicle] | None = None,
    fleet_sheet: str | None = None,
    fleet_columns: Mapping[str, str | Sequence[str]] | None = None,
    count_idle: bool | None = None,
    serve_most: bool = False,
    backhauls: bool = False,
    breaks: str | Break | Sequence[str | Break] | None = None,
    setup_time: float | str | None = None,
    reloads: bool | int | None = None,
    loading_time: float | str | None = None,
    margin: float | str | None = None,
    start_time: float | str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    depot: str | tuple[float, float] | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    distances: PathLike | None = None,
    durations: PathLike | None = None,
    distance_unit: Literal["m", "km", "mi", "none"] | None = None,
    duration_unit: Literal["s", "min", "h", "none"] | None = None,
    osrm: str | None = None,
    skip_hidden: bool = False,
    strict: bool = False,
) -> Instance:
    """Read a stop list, a matrix, VROOM's JSON, a VRPLIB or Solomon file, or a benchmark by name, such as "CMT1".

    Each keyword is an option of `spr solve`, and overrules what the file says. Bad input raises `SprError`.
    Doubtful input gives a `UserWarning`, which `instance.warnings` keeps.

    Parameters
    ----------
    source
        The path of a file, a benchmark's name, a data frame, or a list of dicts. A table may be CSV, TSV,
        XLSX, XLS or ODS.
    rounding
        How distances between x, y points are rounded. By default they are exact.
    capacity
        What one vehicle carries, in the unit of the demands.
    max_duration
        The longest that a route may take: "8h", or a number in the instance's unit of time.
    service_time
        The time at each stop. In a stop list, only at those that have none of their own.
    speed
        In km/h; 40 by default. Between x, y points without a unit, in units of distance an hour.
    vehicles
        The most routes that a plan may have.
    use_all_vehicles
        Whether it must have exactly that many.
    open_routes
        Whether routes end at their last stop.
    detours
        Whether a route may take a longer way for the sake of balance. By default, not in a stop list.
    fleet
        The vehicles: a table in any form that a stop list takes, or a list of `Vehicle`. A table has a row for
        each, and needs only a column `name`. A `Vehicle` is in the instance's units, such as minutes.
    fleet_sheet
        The sheet that holds that table: of `fleet`, or without it, of the stop list's own workbook.
    fleet_columns
        As `columns`, for that table: `{"share": "FTE"}`.
    count_idle
        Whether a vehicle with no route counts in the balance. By default, only one of a fleet table does.
    serve_most
        Whether stops that do not fit may be left out.
    backhauls
        Whether a route makes all its deliveries before any pickup.
    breaks
        Those of each driver who has none of their own, such as `["30min@11:30-13:30"]`. A `Break` is in the
        instance's unit of time.
    setup_time
        As `service_time`, but paid once for all the stops that a vehicle serves in a row at one place.
    reloads
        Whether a vehicle may go back to its depot for more, or how often.
    loading_time
        What each reload takes.
    margin
        How long before a stop's window closes its service starts at the latest.
    start_time
        When the routes set out: "7:30", or a number in the instance's unit of time.
    sheet
        The name or number of a workbook's sheet.
    columns
        A header for each role, as in `{"demand": "Kg"}`. An empty header leaves the role empty. `{"info":
        ["Volume", "Status"]}` says that columns are only information, so they get no warning.
    depot
        The depot's name or id. For a list that holds only deliveries, its coordinates.
    encoding
        The encoding of a text file, such as "cp1250". By default it is guessed.
    decimal
        The decimal mark, where 1,234 could be either.
    distances, durations
        The paths of matrices.
    distance_unit, duration_unit
        Their units. The first is also the unit of x and y.
    osrm
        The URL of an OSRM server, which then gives distances and times.
    skip_hidden
        Whether to leave out a workbook's hidden and filtered rows.
    strict
        Whether each warning is an error.

    Examples
    --------
    >>> instance = read_instance("examples/stops.csv", capacity=120, max_duration="8h")
    """
    request = Request(**{name: value for name, value in locals().items() if name != "source"})
    notes = Notes()
    instance = _read(source, request, notes)
    for warning in notes.warnings:
        warnings.warn(warning, stacklevel=2)
    return instance
