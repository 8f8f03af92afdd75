"""Reads a table of stops."""

from collections.abc import Sequence
from itertools import chain, islice

import numpy as np

from spr.io.columns.choices import Choices, read_choices
from spr.io.columns.header import find_header, likeness, listed
from spr.io.columns.schema import schema_of
from spr.io.columns.sheet import Sheet
from spr.io.delimited import ROWS_SAMPLED
from spr.io.draft import Draft
from spr.io.request import Notes, Request
from spr.io.stops import identity, positions, service
from spr.io.stops.columns import give_roles
from spr.io.stops.demands import read_demands
from spr.io.stops.depot import find_depot
from spr.io.stops.nodes import Nodes
from spr.io.stops.other_columns import add_other_columns
from spr.io.stops.round_trip import returns_to_depot
from spr.io.stops.strays import warn_of_strays
from spr.io.stops.totals import find_totals
from spr.io.stops.windows import read_windows
from spr.io.tables import Recogniser, Table
from spr.io.text import quoted
from spr.model.errors import SprError


def recogniser(request: Request) -> Recogniser:
    """Return a function that says how much the first rows of a table look like a stop list.

    Parameters
    ----------
    request
        The caller's options, which may name columns.
    """
    schema = schema_of("stops")
    choices = read_choices(request.columns, schema)
    return lambda rows: max((likeness(row, schema, choices) for row in rows), default=0)


def read_stop_list(table: Table, name: str, request: Request, notes: Notes) -> Draft:
    """Read a stop list, and account for each of its columns.

    Parameters
    ----------
    table
        Its rows.
    name
        What to call the instance.
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    """
    notes.warnings += table.warnings
    choices = read_choices(request.columns, schema_of("stops"))
    has_matrix = bool(request.distances or request.durations)
    sheet = _open(table, request, choices, has_matrix, notes)
    keys = identity.name_stops(sheet)
    points, geographic = positions.read_positions(sheet, required=not has_matrix)
    identity.check_ids(sheet, points)
    demands = read_demands(sheet)
    service_times, has_time_units = service.read_service_times(sheet)
    delivered = [False] * len(sheet.rows) if demands is None else (demands > 0).tolist()
    wanted = request.depot_as_text()
    depot = find_depot(sheet, keys, wanted, delivered, may_be_absent=points is None)
    windows = read_windows(sheet, depot.stop)
    sheet.require_no_faults()
    windows.doubts.warnings_in_minutes += service.doubts_in_minutes(sheet, service_times, depot.stop)

    nodes = Nodes(sheet, depot)
    depot_point = (
        positions.given_position(depot.point, wanted or "", geographic) if depot.point else (0.0, 0.0)
    )
    windows.doubts.plain_windows = nodes.numbers(windows.doubts.plain_windows, (0.0, np.inf))
    draft = Draft(
        source=sheet.source,
        name=name,
        places=nodes.places(),
        labels=[nodes.texts(cells, depot.name) for cells in identity.matrix_labels(sheet, keys)],
        positions=nodes.positions(),
        names=nodes.names() if keys else None,
        coordinates=nodes.numbers(points, depot_point),
        geographic=geographic,
        demands=nodes.numbers(demands, 0.0),
        service_times=nodes.numbers(service_times, 0.0),
        time_windows=nodes.numbers(windows.minutes, (0.0, np.inf)),
        clock_times=has_time_units or windows.has_clock_times,
        time_doubts=windows.doubts,
        stop_list=True,
    )
    add_other_columns(draft, sheet, nodes, choices, notes)
    notes.warnings += sheet.warnings
    _settle_amounts(draft, notes)
    axes = (sheet.title("x"), sheet.title("y")) if "x" in sheet.roles else None
    warn_of_strays(draft, axes, notes)
    _say_what_was_understood(draft, sheet, depot.reason, notes)
    if windows.remark:
        notes.understood["Windows"] = windows.remark
    return draft


def _open(table: Table, request: Request, choices: Choices, has_matrix: bool, notes: Notes) -> Sheet:
    """The stops' rows, with a role for each column that has one."""
    schema, rows = schema_of("stops"), iter(table.rows)
    top = list(islice(rows, ROWS_SAMPLED))
    if not top:
        raise SprError(f"{table.source}: it is empty.\nGive a header, the depot, and a row for each stop.")
    header = find_header(top, schema, choices)
    if not choices.roles and not any(likeness(row, schema, choices) for row in header.rows):
        raise SprError(
            f"{table.source}: it is no VRPLIB or Solomon file, and has no stop list's header. "
            f"Row {header.rows[0].number} holds {listed(header.titles)}.\n"
            "Head the columns name, lat, lon and demand, or name them, as in --column lat=HEADER."
        )
    below = (row for row in top if row.number > header.rows[-1].number)
    sheet = Sheet(table, header, chain(below, rows), request.decimal)
    least_rows = 2 if request.depot is None else 1
    if len(sheet.rows) >= least_rows:
        give_roles(sheet, choices, has_matrix=has_matrix, has_capacity=request.capacity is not None)
        totals = find_totals(sheet)
        notes.warn_of(
            [
                f"{sheet.source}, {sheet.place(stop)}: it is a total or a footer, and is left out."
                for stop in totals
            ]
        )
        sheet.leave_out(totals)
        if not has_matrix and returns_to_depot(sheet):
            last = len(sheet.rows) - 1
            notes.warnings.append(
                f"{sheet.source}, {sheet.place(last)}: it is the return to the first row, and is left out."
            )
            sheet.leave_out([last])
    if len(sheet.rows) < least_rows:
        raise SprError(f"{table.source}: it has no stops.\nGive a row for the depot, and one for each stop.")
    notes.warn_of(sheet.check_widths())
    return sheet


def _settle_amounts(draft: Draft, notes: Notes) -> None:
    for what, values in (("demand", draft.demands), ("service time", draft.service_times)):
        if values is not None:
            if values[0] > 0:
                notes.warnings.append(
                    f"{draft.place(0)}: it is the depot, so its {what} of {values[0]:g} is not used. "
                    "If it is a stop, add a row for the depot, or give --depot the depot's coordinates."
                )
            values[0] = 0
    if draft.demands is not None:
        blank = np.flatnonzero(np.isnan(draft.demands)).tolist()
        notes.warn_of([f"{draft.place(node)}: its demand is blank, and counts as 0." for node in blank])
        draft.demands[blank] = 0


def _say_what_was_understood(draft: Draft, sheet: Sheet, depot_reason: str, notes: Notes) -> None:
    roles = [role for role in schema_of("stops").roles if role in sheet.roles]
    notes.understood["Read"] = f"{sheet.source}, {len(draft.places) - 1:,} stops and the depot"
    notes.understood["Columns"] = ", ".join(f"{role} = {quoted(sheet.title(role))}" for role in roles)
    if draft.columns:
        notes.understood["Carried"] = ", ".join(map(quoted, draft.columns))
    if repeats := _repeats(draft.names or ()):
        notes.understood["Orders"] = (
            f"{repeats:,} of the rows repeat a name, and each counts as an order of its own"
        )
    notes.understood["Depot"] = f"{draft.places[0]}, {depot_reason}"
    if draft.time_windows is not None and not draft.time_windows[0, 0]:
        notes.understood["Depot"] += "; it has no earliest time, so routes may leave from 0:00"


def _repeats(names: Sequence[str]) -> int:
    return len(names) - len(set(names))
