"""Pairs the two rows of each shipment in a stop list: which is the pickup, and what is aboard between them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from spr.io.columns.choices import INFO, option
from spr.io.columns.sheet import Sheet
from spr.io.stops.nodes import Spot
from spr.io.stops.shipment_columns import rows_by_id, shipment_ids
from spr.io.text import quoted
from spr.model.errors import SprError
from spr.model.metrics import Floats

_ROWS_NAMED = 4


def pair_rows(
    sheet: Sheet, demands: Floats, pickups: Floats, marked: NDArray[np.bool_]
) -> tuple[list[tuple[int, int]], str]:
    """Return the rows of each pickup and its delivery, and a line that says how they were told apart.

    Parameters
    ----------
    sheet
        The stop list, with the role shipment given. It takes the faults and the warnings.
    demands, pickups
        A row for each row, and a column for each quantity. A shipment's amount becomes its delivery's demand.
    marked
        Whether each row is marked as a pickup.
    """
    names = sheet.parsed("shipment", str)
    amounts = np.nan_to_num(demands)
    groups = rows_by_id(shipment_ids(sheet))
    in_shipment = np.isin(np.arange(len(marked)), [row for rows in groups.values() for row in rows])
    by_sign = not (marked | pickups.any(axis=1))[in_shipment].any() and (amounts < 0).any()
    pairs = []
    for rows in groups.values():
        try:
            _require_two(sheet, rows)
            pickup, delivery = _ends(sheet, rows, amounts, pickups, marked, by_sign=bool(by_sign))
            amount = _amount(sheet, pickup, delivery, amounts, pickups)
        except SprError as fault:
            sheet.fault(rows[0], f"{sheet.title('shipment')} {quoted(names[rows[0]] or '')} {fault}")
            continue
        is_blank = np.isnan(demands[rows]).all(axis=0) & (amount == 0)
        demands[pickup] = 0
        demands[delivery] = np.where(is_blank, np.nan, amount)
        pickups[rows] = 0
        pairs.append((pickup, delivery))
    remark = f"{len(pairs):,}, paired by {quoted(sheet.title('shipment'))}"
    if by_sign:
        _warn_of_signs(sheet, pairs, has_deliveries=bool((amounts[~in_shipment] > 0).any()))
        remark += "; an amount above 0 is picked up, and one below 0 delivered"
    return pairs, remark


def note_shipments_at_depots(sheet: Sheet, pairs: Sequence[tuple[int, int]], depots: Sequence[Spot]) -> None:
    """Note a fault for each depot that is an end of a shipment.

    Parameters
    ----------
    sheet
        The stop list.
    pairs
        The rows of each shipment.
    depots
        The depots and homes.
    """
    for row in {row for pair in pairs for row in pair}.intersection(depots):
        sheet.fault(
            row,
            "it is taken as the depot, but is an end of a shipment; give the depot a row of its own, "
            "or give --depot its coordinates",
        )


def _require_two(sheet: Sheet, rows: list[int]) -> None:
    if len(rows) == 1:
        raise SprError(
            "is in no other row, so it is half a shipment; add its other end, or leave the cell blank for a "
            f"stop that is served from the depot. If no row is a shipment, give {option(INFO, sheet.title('shipment'))}"
        )
    if len(rows) > 2:
        others = ", ".join(str(sheet.rows[row].number) for row in rows[1:_ROWS_NAMED])
        more = " and more" if rows[_ROWS_NAMED:] else ""
        raise SprError(
            f"is in rows {others}{more} too; a shipment is one pickup and one delivery, so give each such pair "
            "its own id"
        )


def _ends(
    sheet: Sheet,
    rows: list[int],
    amounts: Floats,
    pickups: Floats,
    marked: NDArray[np.bool_],
    *,
    by_sign: bool,
) -> tuple[int, int]:
    found = [row for row in rows if marked[row] or pickups[row].any()]
    if by_sign:
        found = [row for row in rows if not (amounts[row] < 0).any()]
    if len(found) == 1:
        return found[0], rows[found[0] == rows[0]]
    other = sheet.place(rows[1])
    if by_sign:
        raise SprError(
            f"has the same sign here and in {other}; write the amount at the delivery with a minus"
        )
    if found:
        raise SprError(f"is picked up both here and in {other}; make one of them the delivery")
    raise SprError(f"is picked up neither here nor in {other}; write pickup in a column headed type")


def _amount(sheet: Sheet, pickup: int, delivery: int, amounts: Floats, pickups: Floats) -> Floats:
    """Either row may give it, or both. Where a row has its column for each, only one may be filled."""
    if pickups[pickup].any() and amounts[pickup].any():
        raise SprError(
            f"has both a demand and a pickup in {sheet.place(pickup)}; give the demand its own row"
        )
    loaded = np.abs(amounts[pickup] + pickups[pickup])
    unloaded = np.abs(amounts[delivery])
    if loaded.any() and unloaded.any() and not np.allclose(loaded, unloaded, rtol=1e-9, atol=0):
        first, second = (" and ".join(f"{value:g}" for value in each) for each in (loaded, unloaded))
        raise SprError(
            f"has {first} picked up in {sheet.place(pickup)}, but {second} delivered in {sheet.place(delivery)}; "
            "make them agree, or leave one blank"
        )
    return np.maximum(loaded, unloaded)


def _warn_of_signs(sheet: Sheet, pairs: list[tuple[int, int]], *, has_deliveries: bool) -> None:
    """Some lists count what is delivered, and give a pickup the minus."""
    if pairs and (has_deliveries or all(delivery < pickup for pickup, delivery in pairs)):
        pickup, delivery = map(sheet.place, pairs[0])
        sheet.warnings.append(
            f"{sheet.source}: a shipment's amount below 0 is read as its delivery, so one goes from {pickup} to "
            f"{delivery}. To be sure, write pickup and delivery in a column headed type."
        )
