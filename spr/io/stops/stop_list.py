"""Reads a table of stops."""

from collections.abc import Sequence
from itertools import chain, islice

import numpy as np

from spr.io.columns.account import account_for_columns, suspicion_of
from spr.io.columns.choices import Choices, option, read_choices
from spr.io.columns.header import find_header, likeness, listed
from spr.io.columns.roles import carried
from spr.io.columns.schema import schema_of
from spr.io.columns.sheet import Sheet
from spr.io.delimited import ROWS_SAMPLED
from spr.io.draft import Draft
from spr.io.request import Notes, Request
from spr.io.stops import amounts, identity, positions
from spr.io.stops.columns import give_roles
from spr.io.stops.depot import find_depot
from spr.io.stops.nodes import Nodes
from spr.io.stops.strays import warn_of_strays
from spr.io.stops.totals import find_totals
from spr.io.stops.windows import read_windows
from spr.io.tables import Recogniser, Table
from spr.io.text import quoted
from spr.model.errors import SprError
from spr.model.units import span

_DOUBTFUL_SERVICE_MINUTES = 180  # 5:00 is five hours, but may have been meant as five minutes
_LABELS = ("id", "name", "place", "type")  # roles whose cells may say more than is read from them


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
    demands = amounts.read_demands(sheet)
    service_times, has_time_units = amounts.read_service_times(sheet)
    delivered = [False] * len(sheet.rows) if demands is None else (demands > 0).tolist()
    wanted = request.depot_as_text()
    depot = find_depot(sheet, keys, wanted, delivered, may_be_absent=points is None)
    windows = read_windows(sheet, depot.stop)
    sheet.require_no_faults()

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
    _add_other_columns(draft, sheet, nodes, choices, notes)
    notes.warnings += sheet.warnings
    _settle_amounts(draft, notes)
    axes = (sheet.title("x"), sheet.title("y")) if "x" in sheet.roles else ("x", "y")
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
            [f"{sheet.source}, {sheet.place(stop)}: it is a total, and is left out." for stop in totals]
        )
        sheet.leave_out(totals)
    if len(sheet.rows) < least_rows:
        raise SprError(f"{table.source}: it has no stops.\nGive a row for the depot, and one for each stop.")
    notes.warn_of(sheet.check_widths())
    return sheet


def _add_other_columns(draft: Draft, sheet: Sheet, nodes: Nodes, choices: Choices, notes: Notes) -> None:
    """Carry the columns that are not obeyed, and warn of those that look like rules."""
    schema = schema_of("stops")
    obeyed = {column for role, column in sheet.roles.items() if role not in _LABELS}
    labels = {role: sheet.roles[role] for role in _LABELS if role in sheet.roles}
    held = {column for column in labels.values() if sheet.column(column) == sheet.names}
    draft.columns = {title: nodes.texts(cells, "") for title, cells in carried(sheet, obeyed | held).items()}

    # A column of types may mark pickups as well as the depot, and an id that repeats may mark pairs.
    settled = obeyed | {labels[role] for role in ("name", "place") if role in labels}
    if "type" in labels and "depot" in sheet.meanings[labels["type"]].ideas:
        settled.add(labels["type"])
    if "id" in labels and "shipment" not in sheet.meanings[labels["id"]].ideas:
        settled.add(labels["id"])
    notes.warnings += account_for_columns(sheet, schema, settled | _unused_coordinates(sheet))
    notes.warnings += _half_window(sheet, choices)

    for column, title in enumerate(sheet.titles):
        cells = sheet.looks(column) if column not in settled and column not in sheet.information else None
        if cells is None or not cells.filled:
            continue
        is_suspect = suspicion_of(sheet, schema, column) is not None
        if not is_suspect and "place" not in sheet.roles:
            draft.other_labels[title] = nodes.texts(sheet.column(column), nodes.depot.name)
        is_unknown = not any(sheet.meanings[column].words)
        if (is_suspect or is_unknown) and cells.fit("amounts", beyond_doubt=True):
            draft.possible_demands.append(title)


def _unused_coordinates(sheet: Sheet) -> set[int]:
    """Lists often give each position twice, as degrees and on a national grid."""
    roles = schema_of("stops").roles
    free = [roles[name] for name in ("lat", "lon", "x", "y", "coordinates") if name not in sheet.roles]
    return {
        column
        for column, title in enumerate(sheet.meanings)
        if any(title.has(role.plain) and title.has_only(role.also.union(*role.plain)) for role in free)
        and not sheet.looks(column).plain_look()
    }


def _half_window(sheet: Sheet, choices: Choices) -> list[str]:
    for role, other, side in (("earliest", "latest", "end"), ("latest", "earliest", "start")):
        is_alone = role in sheet.roles and other not in sheet.roles and other not in choices.roles
        if is_alone and sheet.looks(sheet.roles[role]).filled:
            return [
                f"{sheet.source}: the column {sheet.title(role)!r} is obeyed as the {role} time, but no column "
                f"gives the {side} of the window. Name it with --column {other}=HEADER, or give "
                f"{option(other, '')} if there is none."
            ]
    return []


def _settle_amounts(draft: Draft, notes: Notes) -> None:
    for what, values in (("demand", draft.demands), ("service time", draft.service_times)):
        if values is not None:
            if values[0] > 0:
                notes.warnings.append(
                    f"{draft.place(0)}: it is the depot, so its {what} of {values[0]:g} is not used. "
                    "If it is a stop, add a row for the depot, or give --depot the depot's coordinates."
                )
            values[0] = 0
    if draft.service_times is not None and draft.clock_times:
        long = np.flatnonzero(draft.service_times >= _DOUBTFUL_SERVICE_MINUTES).tolist()
        notes.warn_of(
            [
                f"{draft.place(n)}: its service time is read as {span(draft.service_times[n], 'min')}."
                for n in long
            ]
        )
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
