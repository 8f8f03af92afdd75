"""Whether a column pairs the rows of a stop list into shipments. One that only numbers deliveries does not."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from spr.io.cells.lists import says_yes
from spr.io.columns.choices import Choices
from spr.io.columns.roles import candidates, free_columns, keys_of
from spr.io.columns.schema import Fit, schema_of
from spr.io.columns.sheet import Sheet
from spr.io.numerals import BLANKS
from spr.io.text import folded
from spr.io.vocabulary import cell_words, plain

_NOT_ZERO = re.compile(r"[1-9]")
_MINUS = ("-", "\N{MINUS SIGN}")


def shipment_ids(sheet: Sheet) -> list[str]:
    """Return each row's shipment id in the form in which ids are compared, or nothing where it has none.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    """
    if "shipment" not in sheet.roles:
        return [""] * len(sheet.rows)
    column = sheet.roles["shipment"]
    ids = _ids(sheet, column)
    # An ordinary delivery has no shipment id, but it may well have an order number.
    if "shipment" not in sheet.meanings[column].ideas:
        counts = Counter(ids)
        is_pickup = _pickup_rows(sheet, sheet.roles.get("direction"))
        return [name if counts[name] > 1 or is_pickup[row] else "" for row, name in enumerate(ids)]
    return ids


def end_called(cell: str) -> str:
    """Return "pickup" or "delivery" for a cell that names an end of a shipment, and nothing for another.

    Parameters
    ----------
    cell
        Any cell.
    """
    word = plain(cell[:30])
    if word in cell_words("pickup") or word in cell_words("shipment_start"):
        return "pickup"
    return "delivery" if word in cell_words("delivery") or word in cell_words("shipment_end") else ""


def give_shipment_role(sheet: Sheet, choices: Choices, position: Sequence[int]) -> None:
    """Give the role shipment to a column in which a pickup and a delivery share an id, and find what marks the two.

    Parameters
    ----------
    sheet
        The stop list, with the roles of its loads given; its `roles` change.
    choices
        The caller's word.
    position
        The columns that hold the coordinates.
    """
    if "shipment" in choices.roles:
        found = [(Fit.EXACT, sheet.roles["shipment"])] if "shipment" in sheet.roles else []
    else:
        found = list(candidates(sheet, schema_of("stops").roles["shipment"]))
    for fit, column in found:
        groups = rows_by_id(_ids(sheet, column))
        # What is delivered and collected at one door under one number is no shipment.
        pairs = [rows for rows in groups.values() if rows[1:] and _lie_apart(sheet, rows, position)]
        if not pairs:
            continue
        marks = _column_of_marks(sheet, pairs, choices)
        is_pickup = _pickup_rows(sheet, marks)
        mixed = [rows for rows in pairs if len({is_pickup[row] for row in rows}) == 2]
        # Under "Order" or "Job", every pickup must have its delivery.
        is_whole = len(mixed) == len(pairs) == sum(is_pickup) and all(len(rows) == 2 for rows in pairs)
        if fit == Fit.EXACT or (mixed and (fit >= Fit.PLAIN or is_whole)):
            sheet.roles["shipment"] = column
            if marks is not None:
                sheet.roles["direction"] = marks
                sheet.information.update(_opposite_marks(sheet, is_pickup))
            return


def column_like_shipments(sheet: Sheet, is_pickup: list[bool], position: Sequence[int]) -> int | None:
    """Return a column of ids in which half of the pickups or more have a delivery, or None.

    Parameters
    ----------
    sheet
        The stop list, in which no column has the role shipment.
    is_pickup
        Whether each row is one.
    position
        The columns that hold the coordinates.
    """
    for column in [*(sheet.roles[key] for key in keys_of(sheet, "id")), *free_columns(sheet)]:
        ideas = sheet.meanings[column].ideas
        if "shipment" in ideas or (ideas and ideas.isdisjoint(("id", "order", "job"))):
            continue  # the first kind has its own warning
        if not ideas.isdisjoint(("detail", "phone", "address", "vehicle", "plan")):
            continue
        pairs = [
            rows
            for rows in rows_by_id(_ids(sheet, column)).values()
            if sorted(is_pickup[row] for row in rows) == [False, True] and _lie_apart(sheet, rows, position)
        ]
        if 2 * len(pairs) >= sum(is_pickup):
            return column
    return None


def rows_by_id(ids: list[str]) -> dict[str, list[int]]:
    """Return the rows that have each id.

    Parameters
    ----------
    ids
        One for each row, or nothing where it has none.
    """
    groups = defaultdict(list)
    for row, name in enumerate(ids):
        if name:
            groups[name].append(row)
    return groups


def _ids(sheet: Sheet, column: int) -> list[str]:
    # A data frame turns 7 into 7.0 beside blanks.
    ids = ["" if cell.lower() in BLANKS else folded(cell).removesuffix(".0") for cell in sheet.column(column)]
    if ids.count("0") != 2:  # it stands for none
        return ["" if name == "0" else name for name in ids]
    return ids


def _lie_apart(sheet: Sheet, rows: list[int], position: Sequence[int]) -> bool:
    places = {tuple(tuple(sheet.rows[row].cells[column : column + 1]) for column in position) for row in rows}
    return not position or len(places) > 1


def _column_of_marks(sheet: Sheet, pairs: list[list[int]], choices: Choices) -> int | None:
    if "direction" in choices.roles:
        return sheet.roles.get("direction")
    role = schema_of("stops").roles["direction"]
    for column in [*(sheet.roles[key] for key in keys_of(sheet, "type")), *free_columns(sheet)]:
        title, looks = sheet.meanings[column], sheet.looks(column)
        if role.fit(title) and looks.are_flags() and looks.say_something():
            return column
        if not title.ideas.isdisjoint(("name", "note", "address")) or not looks.mostly(end_called):
            continue
        cells = sheet.column(column)
        if any(end_called(cells[row]) == "pickup" for rows in pairs for row in rows):
            return column
    return None


def _pickup_rows(sheet: Sheet, marks: int | None) -> list[bool]:
    """A first look, before the cells are read: by the marks, by an amount picked up, or by the signs."""
    if marks is not None:
        return [end_called(cell) == "pickup" or says_yes(cell) for cell in sheet.column(marks)]
    if amounts := [sheet.cells(key) for key in keys_of(sheet, "pickup")]:
        return [bool(_NOT_ZERO.search("".join(cells))) for cells in zip(*amounts, strict=True)]
    if "demand" in sheet.roles:
        # Each shipment has one row with a minus, whichever end that is.
        return [cell.startswith(_MINUS) for cell in sheet.cells("demand")]
    return [False] * len(sheet.rows)


def _opposite_marks(sheet: Sheet, is_pickup: list[bool]) -> list[int]:
    """A column "Delivery" over crosses says nothing new beside one headed "Pickup"."""
    return [
        column
        for column in free_columns(sheet)
        if end_called(sheet.titles[column]) == "delivery"
        and sheet.looks(column).are_flags()
        and not any(
            says_yes(cell) and mark for cell, mark in zip(sheet.column(column), is_pickup, strict=True)
        )
    ]
