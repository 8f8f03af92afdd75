"""A file of distances or of travel times between the stops."""

from collections.abc import Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from spr.io import limits
from spr.io.delimited import ROWS_SAMPLED
from spr.io.draft import Draft
from spr.io.matrices.labels import Locator
from spr.io.matrices.legs import find_layout, read_legs
from spr.io.matrices.square import read_square
from spr.io.matrices.values import Values
from spr.io.request import Notes, Request
from spr.io.tables import open_table
from spr.io.text import read_bytes
from spr.model import validation
from spr.model.atomic import PathLike
from spr.model.errors import SprError
from spr.model.metrics import Floats
from spr.model.units import MINUTES_IN

_UNITS = {
    "distances": {"km": "km", "m": "m", "metres": "m", "meters": "m", "mi": "mi", "miles": "mi"},
    "durations": {word: {60.0: "h", 1.0: "min"}.get(minutes, "s") for word, minutes in MINUTES_IN.items()},
}


class Legs(NamedTuple):
    """A matrix as read.

    Parameters
    ----------
    values
        In the instance's order, with infinity for a leg that no plan may use.
    unit
        Their unit, if it is known.
    """

    values: Floats
    unit: str | None


def read_matrix(
    path: PathLike, kind: str, unit: str | None, draft: Draft, request: Request, notes: Notes
) -> Legs:
    """Read a file of distances or travel times, in any layout.

    Parameters
    ----------
    path
        The file.
    kind
        "distances" or "durations".
    unit
        The unit that the caller gave. Without one, the value column's header may tell it.
    draft
        What the file says.
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    """
    limits.require_customers(len(draft.places) - 1, draft.source, matrix=True)
    names = "dist" if kind == "distances" else "dura|time"
    sheet = request.sheet if str(path) == request.matrix_alone else None
    table = open_table(
        read_bytes(path),
        str(path),
        sheet,
        request.encoding,
        likely_sheet="" if sheet else names,
        skip_hidden=request.skip_hidden,
    )
    notes.warnings += table.warnings
    rows = iter(table.rows)
    top = list(islice(rows, ROWS_SAMPLED))
    layout = find_layout(top, kind, table.source)
    if layout and (headed := _UNITS[kind].get(layout.unit)):
        if unit not in (None, "none", headed):
            raise SprError(f"{table.source}: its header says {headed}, not {unit}.\nCorrect either.")
        unit = unit or headed
    per_minute = 1 / MINUTES_IN[unit] if kind == "durations" and unit in MINUTES_IN else None
    values = Values(table, request.decimal)
    locator = Locator(draft, table.source, notes)
    if layout:
        matrix = read_legs(table, layout, chain(top, rows), locator, values, per_minute)
    else:
        matrix = read_square(table, top, rows, locator, values, per_minute)
    draft.require_no_negative_leg(matrix, table.source)
    if len(set(locator.found)) == len(matrix):
        _complete(matrix, layout is not None, table.source, draft.places, notes)
        return Legs(matrix, unit)
    # Orders at one place have that place's legs, and none between them.
    _, firsts, place_of = np.unique(locator.found, return_index=True, return_inverse=True)
    matrix = matrix[np.ix_(firsts, firsts)]
    _complete(matrix, layout is not None, table.source, [draft.places[node] for node in firsts], notes)
    return Legs(matrix[np.ix_(place_of, place_of)], unit)


def _complete(matrix: Floats, listed: bool, source: str, places: Sequence[str], notes: Notes) -> None:
    np.fill_diagonal(matrix, 0.0)
    given = np.isfinite(matrix)
    # One triangle: read as it stands, no route could get back to where it started.
    if (np.sort(given.sum(axis=1)) == np.arange(1, len(matrix) + 1)).all() and (given | given.T).all():
        matrix[~given] = matrix.T[~given]
        notes.warnings.append(f"{source} gives each leg one way only. The way back is taken to be the same.")
    if (missing := np.isnan(matrix)).any():
        origin, destination = (places[node] for node in divmod(int(missing.argmax()), len(matrix)))
        first = f"from {origin} to {destination}"
        if not listed:
            raise SprError(
                f"{source}: a row is too short to hold the leg {first}.\nCheck that the file is whole."
            )
        notes.warnings.append(
            f"{source} lacks {missing.sum():,} legs, such as {first}. No plan will use them."
        )
        matrix[missing] = np.inf
    if (least := validation.least_stand_in(matrix)) < np.inf:
        matrix[matrix >= least] = np.inf
        notes.warnings.append(
            f"{source}: values of {least:.12g} or more are taken as legs that no plan may use."
        )
