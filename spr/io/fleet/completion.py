"""Gives the vehicles of a fleet table the fields that depend on the instance's units."""

import dataclasses
from collections.abc import Sequence
from typing import Any

from spr.io.day.breaks import on_the_day
from spr.io.day.clock import Clock
from spr.io.draft import Draft
from spr.io.fleet.amounts import Amounts
from spr.io.fleet.as_text import as_text
from spr.io.fleet.breaks import read_breaks
from spr.io.fleet.matrices import matrix_paths, read_matrices
from spr.io.fleet.shifts import read_shifts
from spr.io.fleet.table import FleetTable
from spr.io.request import Notes, Request
from spr.io.text import quoted
from spr.model.breaks import checked_breaks
from spr.model.errors import SprError


def complete_fleet(draft: Draft, table: FleetTable, request: Request, notes: Notes) -> None:
    """Add shifts, breaks, limits, speeds, matrices, costs, shares and carried work to a draft's vehicles.

    Parameters
    ----------
    draft
        The stops and their fleet, with travel and its units settled.
    table
        The table that the fleet comes from.
    request
        The caller's options.
    notes
        Takes the warnings.
    """
    assert draft.fleet is not None
    sheet = table.sheet
    amounts = Amounts(sheet, draft)
    columns: dict[str, Sequence[Any]] = {**amounts.by_field(), "shift": read_shifts(sheet, draft)}
    clock = Clock(draft, request.start_time)
    breaks = read_breaks(sheet, clock)
    notes.carried_workloads = amounts.carried_workloads
    paths = matrix_paths(table)
    if "speed" in columns and "durations" in paths:
        for row, (speed, path) in enumerate(zip(columns["speed"], paths["durations"], strict=True)):
            if speed and path:
                sheet.fault(row, "both its speed and its durations give its travel times; leave one blank")
    notes.warnings += sheet.warnings
    sheet.require_no_faults()
    notes.warnings += _blank_rates(table, columns)
    columns |= read_matrices(table, paths, draft, request, notes)
    fleet = [
        dataclasses.replace(
            vehicle, **{field: values[row] for field, values in columns.items() if values[row] is not None}
        )
        for vehicle, row in zip(draft.fleet, table.rows, strict=True)
    ]
    for number, (vehicle, row) in enumerate(zip(fleet, table.rows, strict=True)):
        if (own := breaks[row]) is not None:
            try:
                placed = checked_breaks(on_the_day(own, clock, vehicle))
            except SprError as fault:
                raise SprError(f"{sheet.source}, {sheet.place(row)}: {fault}") from None
            fleet[number] = dataclasses.replace(vehicle, breaks=placed)
    draft.fleet = fleet
    draft.fleet_table = as_text(table, draft.fleet, paths)


def _blank_rates(table: FleetTable, columns: dict[str, Sequence[Any]]) -> list[str]:
    """The default rate of 1 is no price, and may be several times that of the other vehicles."""
    rates = columns.get("cost_per_distance", ())
    blank = [row for row in table.rows if rates and rates[row] is None]
    if not blank or len(blank) == len(table.rows):
        return []
    sheet = table.sheet
    title = quoted(sheet.title("cost_per_distance"))
    return [f"{sheet.source}, {sheet.place(blank[0])}: {title} is blank, and counts as 1. Give each a rate."]
