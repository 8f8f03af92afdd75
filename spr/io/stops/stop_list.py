"""Reads a table of stops."""

from collections.abc import Sequence
from itertools import chain, islice

import numpy as np

from spr.io.columns.choices import Choices, read_choices
from spr.io.columns.header import find_header, likeness, listed
from spr.io.columns.roles import listed_roles
from spr.io.columns.schema import schema_of
from spr.io.columns.sheet import Sheet
from spr.io.delimited import ROWS_SAMPLED
from spr.io.draft import Draft
from spr.io.request import Notes, Request
from spr.io.roster import Roster
from spr.io.stops import identity, positions, service
from spr.io.stops.bases import find_bases
from spr.io.stops.columns import give_roles
from spr.io.stops.crew import fitted_vehicles, homes_among, open_capacities
from spr.io.stops.load_columns import Load
from spr.io.stops.loads import read_loads
from spr.io.stops.needs import read_allowed_vehicles, read_needed_skills
from spr.io.stops.nodes import Nodes
from spr.io.stops.other_columns import add_other_columns
from spr.io.stops.release import read_release_times
from spr.io.stops.round_trip import returns_to_depot
from spr.io.stops.served_from import limited_to_depots
from spr.io.stops.shipments import note_shipments_at_depots
from spr.io.stops.strays import warn_of_strays
from spr.io.stops.totals import find_totals
from spr.io.stops.windows import read_windows
from spr.io.stops.worth import read_priorities, read_prizes
from spr.io.tables import Table
from spr.io.text import quoted
from spr.model.errors import SprError
from spr.model.metrics import Floats


def read_stop_list(table: Table, name: str, roster: Roster | None, request: Request, notes: Notes) -> Draft:
    """Read a stop list, and account for each of its columns.

    Parameters
    ----------
    table
        Its rows.
    name
        What to call the instance.
    roster
        The fleet, if there is one.
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    """
    notes.warnings += table.warnings
    choices = read_choices(request.columns, schema_of("stops"))
    has_matrix = bool(request.distances or request.durations)
    sheet, load_columns = _open(table, request, choices, roster, notes)
    keys = identity.name_stops(sheet)
    located = positions.read_positions(sheet, required=not has_matrix)
    identity.check_ids(sheet, located.points)
    loads = read_loads(sheet, load_columns, choices, roster)
    service_times, service_has_units = service.read_lengths(sheet, "service")
    setup_times, setup_has_units = service.read_lengths(sheet, "setup")
    prizes = read_prizes(sheet)
    priorities, priority_remark = read_priorities(sheet)
    skills = read_needed_skills(sheet, roster) if roster else []
    allowed = read_allowed_vehicles(sheet, roster) if roster else []
    bases = find_bases(sheet, keys, loads.are_handled(len(sheet.rows)), located, roster, request)
    if roster:
        allowed = limited_to_depots(allowed, sheet, roster, bases, choices)
    depot_row = bases.spots[0] if isinstance(bases.spots[0], int) else None
    windows = read_windows(sheet, depot_row)
    releases = read_release_times(sheet, windows)
    note_shipments_at_depots(sheet, loads.shipments, bases.spots)
    sheet.require_no_faults()
    for role, times in (("service", service_times), ("setup", setup_times)):
        windows.doubts.warnings_in_minutes += service.doubts_in_minutes(sheet, role, times, depot_row)

    nodes = Nodes(sheet, bases.spots)
    doubts = windows.doubts
    doubts.plain_windows = nodes.numbers(doubts.plain_windows, (0.0, np.inf))
    doubts.plain_more_windows = doubts.plain_more_windows and nodes.entries(doubts.plain_more_windows, ())
    doubts.plain_release_times = nodes.numbers(doubts.plain_release_times, 0.0)
    draft = Draft(
        source=sheet.source,
        name=name,
        places=nodes.places(),
        labels=[nodes.labels(cells) for cells in identity.matrix_labels(sheet, keys)],
        positions=nodes.positions(),
        further_depots=len(bases.spots) - 1,
        names=nodes.names() if keys else None,
        coordinates=nodes.coordinates(located.points),
        geographic=located.geographic,
        quantities=loads.names if len(loads.names) > 1 else (),
        demands=nodes.numbers(_flat(loads.demands), 0.0),
        pickups=nodes.numbers(_flat(loads.pickups), 0.0),
        prizes=nodes.numbers(prizes, np.inf),
        priorities=nodes.numbers(priorities, 0.0),
        service_times=nodes.numbers(service_times, 0.0),
        time_windows=nodes.numbers(windows.minutes, (0.0, np.inf)),
        more_windows=windows.more and nodes.entries(windows.more, ()),
        setup_times=nodes.numbers(setup_times, 0.0),
        release_times=nodes.numbers(releases.minutes, 0.0),
        undated_releases=releases.are_undated,
        shipments=nodes.pairs(loads.shipments),
        homes=[nodes.of_depots[spot] for spot in homes_among(bases.spots, sheet, roster)],
        clock_times=service_has_units or setup_has_units or windows.has_clock_times,
        time_doubts=doubts,
        stop_list=True,
    )
    if roster:
        draft.fleet = fitted_vehicles(roster, bases, nodes, loads)
        draft.skills = nodes.entries(skills, frozenset())
        draft.allowed_vehicles = nodes.entries(allowed, None)
        if request.capacity is None:
            sheet.warnings += open_capacities(roster, loads, sheet.source)
    if located.points is not None and draft.coordinates is None:
        draft.geographic = False
        sheet.warnings.append(f"{sheet.source}: a depot or home has no coordinates, so no map is drawn.")
    add_other_columns(draft, sheet, nodes, choices, roster, notes)
    notes.warnings += sheet.warnings
    _settle_amounts(draft, notes)
    axes = (sheet.title("x"), sheet.title("y")) if "x" in sheet.roles else None
    warn_of_strays(draft, axes, notes)
    _say_what_was_understood(draft, sheet, bases.reason, notes)
    opens_at_midnight = draft.time_windows is not None and not draft.time_windows[0, 0]
    if opens_at_midnight and draft.fleet is None and request.start_time is None:
        notes.understood["Depot"] += "; it has no earliest time, so routes may leave from 0:00"
    remarks = {
        "Windows": windows.remark,
        "Priority": priority_remark,
        "Loads": loads.remark,
        "Shipments": loads.shipment_remark,
    }
    notes.understood |= {topic: remark for topic, remark in remarks.items() if remark}
    return draft


def _flat(amounts: Floats | None) -> Floats | None:
    """One quantity is a plain list of numbers."""
    return amounts[:, 0] if amounts is not None and amounts.shape[1] == 1 else amounts


def _open(
    table: Table, request: Request, choices: Choices, roster: Roster | None, notes: Notes
) -> tuple[Sheet, list[Load]]:
    """The stops' rows, with a role for each column that has one, and the columns of each quantity."""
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
    least_rows = 2 if request.depot is None and roster is None else 1
    loads = []
    if len(sheet.rows) >= least_rows:
        loads = give_roles(sheet, choices, roster, request)
        totals = find_totals(sheet)
        notes.warn_of(
            [
                f"{sheet.source}, {sheet.place(stop)}: it is a total or a footer, and is left out."
                for stop in totals
            ]
        )
        sheet.leave_out(totals)
        if not (request.distances or request.durations) and returns_to_depot(sheet):
            last = len(sheet.rows) - 1
            notes.warnings.append(
                f"{sheet.source}, {sheet.place(last)}: it is the return to the first row, and is left out."
            )
            sheet.leave_out([last])
    if len(sheet.rows) < least_rows:
        raise SprError(f"{table.source}: it has no stops.\nGive a row for the depot, and one for each stop.")
    notes.warn_of(sheet.check_widths())
    return sheet, loads


def _settle_amounts(draft: Draft, notes: Notes) -> None:
    amounts = {
        "demand": draft.demands,
        "pickup": draft.pickups,
        "service time": draft.service_times,
        "setup time": draft.setup_times,
    }
    for what, values in amounts.items():
        if values is None:
            continue
        for depot in draft.depots:
            if (largest := np.nan_to_num(values[depot]).max()) > 0:
                notes.warnings.append(
                    f"{draft.place(depot)}: it is the depot, so its {what} of {largest:g} is not used. "
                    "If it is a stop, add a row for the depot, or give --depot the depot's coordinates."
                )
            values[depot] = 0
    if draft.demands is not None:
        blank = np.isnan(draft.demands)
        titles = [f"demand in {name}" for name in draft.quantities] or ["demand"]
        notes.warn_of(
            [
                f"{draft.place(node)}: its {titles[quantity]} is blank, and counts as 0."
                for node, quantity in np.argwhere(blank.reshape(len(blank), -1)).tolist()
            ]
        )
        draft.demands[blank] = 0


def _say_what_was_understood(draft: Draft, sheet: Sheet, depot_reason: str, notes: Notes) -> None:
    depots = f"{len(draft.depots):,} depots or homes" if draft.further_depots else "the depot"
    notes.understood["Read"] = f"{sheet.source}, {draft.n_customers:,} stops and {depots}"
    notes.understood["Columns"] = listed_roles(sheet, schema_of("stops"))
    if draft.columns:
        notes.understood["Kept"] = ", ".join(map(quoted, draft.columns))
    if repeats := _repeats(draft.names or ()):
        notes.understood["Orders"] = (
            f"{repeats:,} of the rows repeat a name, and each counts as an order of its own"
        )
    notes.understood["Depot"] = f"{draft.places[0]}, {depot_reason}"
    if draft.further_depots:
        notes.understood["Depot"] = draft.listed_depots()


def _repeats(names: Sequence[str]) -> int:
    return len(names) - len(set(names))
