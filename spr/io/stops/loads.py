"""What a stop list's rows have delivered and picked up, and the vehicles' capacities in the same units."""

import math
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import NDArray

from spr.io.cells.lists import says_yes
from spr.io.columns.choices import Choices, option
from spr.io.columns.quantities import conversion
from spr.io.columns.roles import free_columns
from spr.io.columns.schema import Fit, schema_of
from spr.io.columns.sheet import Sheet
from spr.io.roster import Roster
from spr.io.stops.columns import position_columns
from spr.io.stops.demands import read_amounts
from spr.io.stops.load_columns import Load, quantity_in
from spr.io.stops.shipment_columns import column_like_shipments, end_called, shipment_ids
from spr.io.stops.shipments import pair_rows
from spr.io.text import quoted
from spr.io.vocabulary import cell_words, plain
from spr.model.errors import SprError
from spr.model.metrics import Floats


@dataclass
class Loads:
    """What is carried. The arrays have a row for each row of the list, and a column for each quantity.

    Parameters
    ----------
    names
        What the outputs call each quantity.
    demands, pickups
        NaN for a blank demand. None where the list has none.
    capacities
        For each quantity, each vehicle's capacity in it; None where that is left open.
    remark
        Which column counts against which capacity, for the summary.
    shipments
        The rows of each pickup and its delivery. The delivery's demand is the amount.
    shipment_remark
        How the two were told apart, for the summary.
    """

    names: list[str] = field(default_factory=list)
    demands: Floats | None = None
    pickups: Floats | None = None
    capacities: list[list[float | None]] = field(default_factory=list)
    remark: str = ""
    shipments: list[tuple[int, int]] = field(default_factory=list)
    shipment_remark: str = ""

    def are_handled(self, rows: int) -> list[bool]:
        """Return whether each row has a demand or a pickup, or is an end of a shipment.

        Parameters
        ----------
        rows
            How many rows there are.
        """
        handled = np.zeros(rows, dtype=bool)
        for amounts in (self.demands, self.pickups):
            if amounts is not None:
                handled |= (amounts > 0).any(axis=1)
        handled[[row for pair in self.shipments for row in pair]] = True
        return handled.tolist()


def read_loads(sheet: Sheet, columns: list[Load], choices: Choices, roster: Roster | None) -> Loads:
    """Read the demands and the pickups. Faults and warnings go to the sheet.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    columns
        The columns of each quantity.
    choices
        The caller's word on the columns.
    roster
        The fleet, if there is one.
    """
    if not columns and "shipment" not in sheet.roles:
        if "direction" in sheet.roles:
            raise SprError(
                f"{sheet.source}: rows are marked as pickups, but have no amounts.\nAdd a column demand."
            )
        return Loads()
    loads = Loads()
    demands, pickups = np.zeros((2, len(sheet.rows), len(columns)))
    pairs = []
    for place, load in enumerate(columns):
        first = load.demand or load.pickup or ""
        values, unit = _read(sheet, first, roster)
        (demands if load.demand else pickups)[:, place] = values
        if load.demand and load.pickup:
            values, own_unit = _read(sheet, load.pickup, roster)
            pickups[:, place] = values * _factor(own_unit, unit, sheet.source, sheet.title(load.pickup))
            unit = unit or own_unit
        loads.names.append(_name(sheet, load, unit, loads.names, roster))
        if load.capacity and roster:
            factor = _factor(load.capacity.quantity.unit, unit, roster.source, load.capacity.title)
            loads.capacities.append([amount and amount * factor for amount in load.capacity.amounts])
            pairs.append(f"{quoted(sheet.title(first))} against {quoted(load.capacity.title)}")
    pickups = np.nan_to_num(pickups)
    marked = _marked_rows(sheet, choices)
    if "shipment" in sheet.roles:
        loads.shipments, loads.shipment_remark = pair_rows(sheet, demands, pickups, marked)
        marked[list(_shipment_rows(sheet))] = False
    demands[np.isnan(demands) & pickups.any(axis=1, keepdims=True)] = 0  # a row that is only a pickup
    _turn_marked_rows(sheet, demands, pickups, marked)
    if pickups.any() and "shipment" not in sheet.roles and "shipment" not in choices.roles:
        _warn_of_pairs(sheet, demands, pickups, choices)
    loads.demands = demands if columns else None
    loads.pickups = pickups if pickups.any() else None
    loads.remark = ", ".join(pairs)
    return loads


def _read(sheet: Sheet, key: str, roster: Roster | None) -> tuple[Floats, str]:
    is_compared = roster is not None or "pickup" in sheet.roles
    unit = quantity_in(sheet, sheet.roles[key]).unit if is_compared else ""
    return read_amounts(sheet, key, unit, signed_rows=_shipment_rows(sheet))


def _shipment_rows(sheet: Sheet) -> set[int]:
    return {row for row, name in enumerate(shipment_ids(sheet)) if name}


def _factor(unit: str, into: str, source: str, title: str) -> float:
    factor = conversion(unit, into)
    if factor is None:
        raise SprError(
            f"{source}: {quoted(title)} is in {unit}, but the demands are in {into}.\nUse one unit."
        )
    return factor


def _name(sheet: Sheet, load: Load, unit: str, taken: list[str], roster: Roster | None) -> str:
    """It follows a number in the outputs, so "kg" is better than "Weight (kg)"."""
    key = load.demand or load.pickup or ""
    name = sheet.title(key)
    if (
        load.capacity
        and roster
        and not roster.is_table
        and conversion(load.capacity.quantity.unit, unit) == 1
    ):
        name = load.capacity.title  # the caller's own key
    elif unit and not quantity_in(sheet, sheet.roles[key]).goods:
        name = unit
    return sheet.titles[sheet.roles[key]] if name in taken else name


def _marked_rows(sheet: Sheet, choices: Choices) -> NDArray[np.bool_]:
    """Whether each row is marked as a pickup. The column that marks them gets its role."""
    if "direction" not in choices.roles and "direction" not in sheet.roles:
        found = [column for column in free_columns(sheet) if _holds_directions(sheet, column)]
        if "type" in sheet.roles and _holds_directions(sheet, sheet.roles["type"]):
            found = [sheet.roles["type"]]
        if len(found) == 1:
            sheet.roles["direction"] = found[0]
    if "direction" not in sheet.roles:
        return np.zeros(len(sheet.rows), dtype=bool)
    read = partial(_is_pickup, among_shipments="shipment" in sheet.roles)
    return np.array([bool(mark) for mark in sheet.parsed("direction", read)])


def _turn_marked_rows(sheet: Sheet, demands: Floats, pickups: Floats, marked: NDArray[np.bool_]) -> None:
    """In a row that is marked as a pickup, the demand is picked up."""
    for stop in np.flatnonzero(marked & (demands > 0).any(axis=1) & pickups.any(axis=1)).tolist():
        sheet.fault(stop, "it is marked as a pickup, but has both a demand and a pickup; keep one")
    pickups[marked] += np.nan_to_num(demands[marked])
    demands[marked] = np.where(
        np.isnan(demands[marked]) & ~pickups[marked].any(axis=1, keepdims=True), math.nan, 0
    )


def _holds_directions(sheet: Sheet, column: int) -> bool:
    title, cells = sheet.meanings[column], sheet.looks(column)
    schema = schema_of("stops")
    if cells.are_flags():
        is_numeric = cells.words <= {"0", "1"} and title.texts[:1] != ("is",)
        return schema.roles["direction"].fit(title) == Fit.EXACT and cells.say_something() and not is_numeric
    if not title.ideas.isdisjoint(("name", "note", "detail", "address", "past", "money", "status")):
        return False
    if cells.words == {"p", "d"}:
        return "type" in title.ideas or title.stems[:1] in (("pd",), ("dp",))
    known = cell_words("pickup") | cell_words("delivery") | cell_words("depot") | {"stop", "customer"}
    has_all = len(cells.words) >= len({plain(cell) for cell in cells.sample})
    return has_all and not cells.words.isdisjoint(cell_words("pickup")) and cells.words <= known


def _is_pickup(cell: str, among_shipments: bool) -> bool:
    word = plain(cell)
    if among_shipments and (end := end_called(cell)):
        return end == "pickup"
    if word in cell_words("pickup") or word == "p" or says_yes(cell):
        return True
    if word in cell_words("delivery") | cell_words("depot") | cell_words("no") | {"stop", "customer"}:
        return False
    raise SprError(f"{quoted(cell)} is neither pickup nor delivery")


def _warn_of_pairs(sheet: Sheet, demands: Floats, pickups: Floats, choices: Choices) -> None:
    """Where pickups share an id with deliveries, or each has one of its size, the goods may go between them."""
    column = column_like_shipments(sheet, [any(row) for row in pickups.tolist()], position_columns(sheet))
    if column is not None:
        title = sheet.titles[column]
        sheet.warnings.append(
            f"{sheet.source}: under {quoted(title)}, pickups share an id with deliveries elsewhere, but they are not "
            f"kept together. To make them shipments, give {option('shipment', title)}. If pickups go to the depot, "
            f"give {option('shipment', '')}."
        )
        return
    delivered, picked_up = (
        sorted(row for row in each.tolist() if sum(row) > 0) for each in (demands, pickups)
    )
    if delivered == picked_up and "direction" in sheet.roles and "direction" not in choices.roles:
        title = sheet.title("direction")
        sheet.warnings.append(
            f"{sheet.source}: under {quoted(title)}, each pickup has a delivery of the same size, so they may be "
            "pairs. To keep each pair on one vehicle, give its two rows one id in a column headed shipment, or name "
            "such a column with --column shipment=HEADER. As it is, pickups go to the depot and deliveries come "
            f"from it. If that is right, give {option('direction', title)}."
        )
