"""Li and Lim's format for instances with shipments. It has no keywords, so the shape of its rows tells it."""

from pathlib import Path

import numpy as np

from spr.io import limits
from spr.io.draft import Draft
from spr.io.request import Notes
from spr.io.vrplib.entries import Entry, to_number
from spr.io.vrplib.reading import require_sound_nodes
from spr.io.vrplib.shipments import TASK_COLUMNS, add_tasks
from spr.model import validation
from spr.model.errors import SprError
from spr.model.metrics import Euclidean, Rounding

_COLUMNS = ("number", "x", "y", *TASK_COLUMNS)


def is_li_lim(head: str) -> bool:
    """Return whether a text starts with a line about the vehicles, and then the depot's row.

    Parameters
    ----------
    head
        The start of the text.
    """
    fleet, depot, *_ = [line.split() for line in head.lstrip().split("\n", 5) if line.strip()] + [[], []]
    if len(fleet) not in (2, 3) or len(depot) != len(_COLUMNS) or depot[0] != "0":
        return False
    return all(word.lstrip("-").replace(".", "", 1).isdecimal() for word in fleet + depot)


def read_li_lim(text: str, source: str, rounding: Rounding | None, notes: Notes) -> Draft:
    """Read a file in Li and Lim's format.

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
    lines = Entry("TASKS", text, source, 1).rows()
    first_line, words = next(lines)
    vehicles, capacity, *speed = (to_number(word, first_line) for word in words)
    if speed not in ([], [0], [1]):
        notes.warnings.append(f"{first_line}: the speed is not used. A leg takes as long as it is far.")
    rows: list[list[float]] = []
    for place, words in lines:
        if words == ["-1"]:  # some copies mark their end
            continue
        values = [to_number(word, place) for word in words]
        if len(values) != len(_COLUMNS) or not all(abs(value) < 1e100 for value in values):
            raise SprError(f"{place}: this is no task's row.\nGive its {', '.join(_COLUMNS)}.")
        if values[0] != len(rows):
            raise SprError(
                f"{place}: task {len(rows)} is due here, not {words[0]}.\nList each once, in order."
            )
        rows.append(values)
        limits.require_customers(len(rows) - 1, source)
    if len(rows) < 2:
        raise SprError(f"{source}: it has no tasks.\nCheck that the file is whole.")
    table = np.array(rows)
    ids = list(range(len(rows)))
    draft = Draft(
        source=source,
        name=Path(source.removesuffix(".gz")).stem,
        places=[f"task {node}" for node in ids],
        labels=[list(map(str, ids))],
        positions=ids,
        coordinates=table[:, 1:3],
        distances=Euclidean(validation.coordinates(table[:, 1:3], False), rounding or "none"),
        capacity=capacity,
        vehicles=validation.count(vehicles, f"{first_line}: the number of vehicles"),
    )
    add_tasks(draft, table[:, 3:], ids)
    require_sound_nodes(draft, notes)
    notes.understood["Read"] = f"{source}, Li and Lim, {len(ids) - 1:,} customers"
    return draft
