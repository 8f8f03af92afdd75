"""Solomon's format for instances with time windows."""

import re
from pathlib import Path

import numpy as np

from spr.io import limits
from spr.io.draft import Draft
from spr.io.request import Notes
from spr.io.vrplib.entries import Entry, to_number
from spr.io.vrplib.reading import require_sound_nodes
from spr.model import validation
from spr.model.errors import SprError
from spr.model.metrics import Euclidean, Rounding

_FLEET = re.compile(r"(?i)\bNUMBER\s+CAPACITY\s+(\S+)\s+(\S+)")
_HEADER = re.compile(r"(?i)\bCUST\s+NO\.?\s+XCOORD.*")
_COLUMNS = ("number", "x", "y", "demand", "ready time", "due date", "service time")


def is_solomon(head: str) -> bool:
    """Return whether a text is in Solomon's format.

    Parameters
    ----------
    head
        The start of the text.
    """
    return _HEADER.search(head) is not None and _FLEET.search(head) is not None


def read_solomon(text: str, source: str, rounding: Rounding | None, notes: Notes) -> Draft:
    """Read a file in Solomon's format.

    Parameters
    ----------
    text
        The whole file.
    source
        Its path, for messages.
    rounding
        How distances are rounded, if the caller has said.
    notes
        Takes the warnings, and what was understood.
    """
    fleet, header = _FLEET.search(text), _HEADER.search(text)
    assert fleet and header
    vehicles, capacity = (to_number(word, f"{source}, under VEHICLE") for word in fleet.groups())
    body = Entry("CUSTOMER", text[header.end() :], source, 1 + text.count("\n", 0, header.end()))
    rows: dict[float, list[float]] = {}
    for place, words in body.rows():
        values = [to_number(word, place) for word in words]
        if len(values) != len(_COLUMNS) or not all(abs(value) < 1e100 for value in values):
            raise SprError(f"{place}: this is no customer's row.\nGive its {', '.join(_COLUMNS)}.")
        if values[0] in rows:
            raise SprError(f"{place}: customer {words[0]} is listed twice.\nKeep one row for each.")
        rows[values[0]] = values
        limits.require_customers(len(rows) - 1, source)
    first = 0 if 0 in rows else 1
    ids = range(first, first + max(len(rows), 2))
    if missing := [node for node in ids if node not in rows]:
        raise SprError(f"{source}: customer {missing[0]} has no row.\nCheck that the file is whole.")
    table = np.array([rows[node] for node in ids])
    title = text[: fleet.start()].split()[:-1]
    draft = Draft(
        source=source,
        name=" ".join(title) or Path(source).stem,
        places=[f"customer {node}" for node in ids],
        labels=[list(map(str, ids))],
        positions=range(len(ids)),
        coordinates=table[:, 1:3],
        distances=Euclidean(validation.coordinates(table[:, 1:3], False), rounding or "none"),
        demands=table[:, 3],
        time_windows=table[:, 4:6],
        service_times=table[:, 6],
        capacity=capacity,
        vehicles=validation.count(vehicles, f"{source}: the number of vehicles"),
    )
    require_sound_nodes(draft, notes)
    notes.understood["Read"] = f"{source}, Solomon, {len(ids) - 1:,} customers"
    return draft
