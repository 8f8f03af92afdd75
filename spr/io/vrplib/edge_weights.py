"""TSPLIB's distance functions and matrix layouts."""

import numpy as np

from spr.model.metrics import Floats, Rounding, rounded

EUCLIDEAN: dict[str, Rounding] = {"EUC_2D": "none", "EXACT_2D": "none", "CEIL_2D": "up", "FLOOR_2D": "down"}
TABULATED = ("MAN_2D", "ATT", "GEO")

# Whether the values fill the lower triangle row by row, and whether they hold the diagonal.
# In a symmetric matrix, one triangle by columns is the other by rows.
_TRIANGLES = {
    "LOWER_ROW": (True, False),
    "UPPER_COL": (True, False),
    "LOWER_DIAG_ROW": (True, True),
    "UPPER_DIAG_COL": (True, True),
    "UPPER_ROW": (False, False),
    "LOWER_COL": (False, False),
    "UPPER_DIAG_ROW": (False, True),
    "LOWER_DIAG_COL": (False, True),
}
LAYOUTS = ("FULL_MATRIX", *_TRIANGLES)

# TSPLIB's own values: its published optima depend on them.
_PI, _EARTH_RADIUS = 3.141592, 6378.388


def values_needed(layout: str, nodes: int) -> int:
    """Return how many numbers a matrix has in a layout.

    Parameters
    ----------
    layout
        One of `LAYOUTS`.
    nodes
        The number of nodes, with the depot.
    """
    if layout == "FULL_MATRIX":
        return nodes * nodes
    return nodes * (nodes + 1) // 2 if _TRIANGLES[layout][1] else nodes * (nodes - 1) // 2


def unfolded(values: Floats, layout: str, nodes: int) -> Floats:
    """Return the square matrix that a section lists.

    Parameters
    ----------
    values
        The section's numbers.
    layout
        One of `LAYOUTS`.
    nodes
        The number of nodes, with the depot.
    """
    if layout == "FULL_MATRIX":
        return values.reshape(nodes, nodes)
    lower, diagonal = _TRIANGLES[layout]
    triangle = np.tri(nodes, k=0 if diagonal else -1, dtype=bool)
    matrix = np.zeros((nodes, nodes))
    matrix[triangle if lower else triangle.T] = values
    matrix.T[triangle if lower else triangle.T] = values
    return matrix


def degrees(points: Floats) -> Floats:
    """Return points in decimal degrees.

    Parameters
    ----------
    points
        As GEO writes them: 38.24 for 38 degrees and 24 minutes.
    """
    whole = np.trunc(points)
    return whole + 5 * (points - whole) / 3


def tabulated(kind: str, points: Floats, rounding: Rounding) -> Floats:
    """Return the matrix of a distance function that no metric computes.

    Parameters
    ----------
    kind
        One of `TABULATED`.
    points
        A row for each node.
    rounding
        Applies to MAN_2D only.
    """
    matrix = np.empty((len(points), len(points)))
    if kind == "GEO":
        points = _PI * degrees(points) / 180
    for row, point in zip(matrix, points, strict=True):
        dx, dy = (points - point).T
        if kind == "MAN_2D":
            row[:] = rounded(np.abs(dx) + np.abs(dy), rounding)
        elif kind == "ATT":
            row[:] = np.ceil(np.sqrt((dx * dx + dy * dy) / 10))
        else:
            across = np.cos(dy)
            cosine = ((1 + across) * np.cos(dx) - (1 - across) * np.cos(points[:, 0] + point[0])) / 2
            row[:] = np.floor(_EARTH_RADIUS * np.arccos(np.clip(cosine, -1, 1)) + 1)
    return matrix
