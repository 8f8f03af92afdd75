"""The custom matrices of a problem, cut down to the places in use."""

from collections.abc import Collection, Sequence

import numpy as np

from spr.io.vroom.locations import Location
from spr.io.vroom.values import LARGEST, Value
from spr.io.vroom.vehicles import DEFAULT_PROFILE
from spr.model.metrics import Floats, Matrix
from spr.model.validation import frozen

KINDS = ("durations", "distances", "costs")


def given_matrices(problem: Value, warnings: list[str]) -> dict[str, dict[str, Value]]:
    """Return each profile's matrices by their kind, not yet checked.

    Parameters
    ----------
    problem
        The whole file.
    warnings
        Takes whole messages.
    """
    matrices = problem.get("matrices")
    old_matrix = problem.get("matrix")
    if matrices is None:
        return {DEFAULT_PROFILE: {"durations": old_matrix}} if old_matrix else {}
    if old_matrix:
        warnings.append(old_matrix.message("as in VROOM, it is not used beside matrices"))
    given = {}
    for name in matrices.own_keys():
        profile = matrices[name]
        profile.note_unknown_keys(KINDS, "profile")
        if own := {kind: profile[kind] for kind in KINDS if profile.get(kind)}:
            given[name] = own
    return given


class Matrices:
    """Makes metrics of matrices. Equal ones become one, so that their vehicles are seen to be alike.

    Parameters
    ----------
    locations
        One for each node.
    """

    def __init__(self, locations: Sequence[Location]) -> None:
        self._locations = locations
        self._known: list[Matrix] = []

    def read(self, matrix: Value, per_unit: float) -> Matrix:
        """Return a matrix of the file, divided by `per_unit`."""
        values = _numbers(matrix)
        for location in self._locations:
            assert location.index is not None
            if location.index >= len(values):
                raise location.holder[f"{location.key}_index"].fault(
                    f"{location.index} is outside {matrix.path}, whose indices are 0 to {len(values) - 1}",
                    "Check the index, which counts from 0.",
                )
        indices = np.array([location.index for location in self._locations])
        return self.shared(values[np.ix_(indices, indices)] / per_unit)

    def shared(self, values: Floats) -> Matrix:
        """Return the metric with these values for the nodes."""
        np.fill_diagonal(values, 0.0)
        for known in self._known:
            if np.array_equal(known.values, values):
                return known
        self._known.append(Matrix(frozen(values)))
        return self._known[-1]


def _numbers(matrix: Value) -> Floats:
    rows = matrix.elements()
    if not rows:
        raise matrix.wrong("a row for each index")
    for row in rows:
        length = len(row.raw if isinstance(row.raw, list) else row.elements())
        if length != len(rows):
            raise row.fault(
                f"its length is {length:,}, but the matrix has {len(rows):,} rows", "Give a square matrix."
            )
    values = np.empty((len(rows), len(rows)))
    for index, row in enumerate(rows):
        values[index] = row.raw if _is_sound(row.raw) else [cell.whole() for cell in row.elements()]
    return values


def _is_sound(row: Collection[int]) -> bool:
    """Far quicker than asking each cell, which is left for naming the one at fault."""
    return set(map(type, row)) == {int} and min(row) >= 0 and max(row) <= LARGEST
