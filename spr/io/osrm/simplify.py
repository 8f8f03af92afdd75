"""Thins out a road's points, by Douglas and Peucker's method with the largest error first."""

import heapq
import math

import numpy as np

from spr.model.metrics import Floats

TOLERANCE_METRES = 5
MOST_POINTS = 80  # of one leg, so that the number of legs bounds the size of a front and of its report
_METRES_PER_DEGREE = 111_195


def simplified(line: Floats) -> Floats:
    """The points that keep a line within `TOLERANCE_METRES` of its course, or else the `MOST_POINTS` that matter most.

    Parameters
    ----------
    line
        A row of (latitude, longitude) for each point.
    """
    if len(line) < 3:
        return line
    north, east = line.T
    east = np.unwrap(east, period=360) * math.cos(math.radians(north.mean()))
    points = (east + 1j * north) * _METRES_PER_DEGREE
    kept = [0, len(line) - 1]
    pieces = [_piece(points, *kept)]
    while pieces and -pieces[0][0] > TOLERANCE_METRES and len(kept) < MOST_POINTS:
        _, first, farthest, last = heapq.heappop(pieces)
        kept.append(farthest)
        for start, end in ((first, farthest), (farthest, last)):
            if end - start > 1:
                heapq.heappush(pieces, _piece(points, start, end))
    return line[sorted(kept)]


def _piece(points: np.ndarray, first: int, last: int) -> tuple[float, int, int, int]:
    """Minus the error of a straight line from `first` to `last`; then `first`, the point farthest off, and `last`."""
    offsets = points[first + 1 : last] - points[first]
    chord = points[last] - points[first]
    along = np.clip((offsets / chord).real, 0, 1) if chord else 0.0
    errors = np.abs(offsets - along * chord)
    return -float(errors.max()), first, first + 1 + int(errors.argmax()), last
