"""Finds the stops that seem misplaced."""

import numpy as np

from spr.io.columns.choices import option
from spr.io.draft import Draft
from spr.io.request import Notes
from spr.model.metrics import Euclidean, Floats, GreatCircle

# A stop is far if it is this many times as far from the middle as the others, and no short drive away.
_TIMES_AS_FAR, _SHORT_DRIVE_KM = 8, 50


def warn_of_strays(draft: Draft, axes: tuple[str, str] | None, notes: Notes) -> None:
    """Warn of each stop that lies far from the others, and of x and y that look like degrees.

    Parameters
    ----------
    draft
        The stops, with their coordinates if they have any.
    axes
        The titles of its x and y columns; None if one column holds both.
    notes
        Takes the warnings.
    """
    points = draft.coordinates
    if points is None:
        return
    middle = np.quantile(points, 0.5, axis=0, method="lower")

    def from_middle(places: Floats) -> Floats:
        metric = (GreatCircle if draft.geographic else Euclidean)(np.vstack([middle, places]))
        return metric.between(0, np.arange(1, len(places) + 1))

    away = from_middle(points)
    ranked = np.sort(away)[max(1, 2 * len(away) // 3 - 1) :]
    jumps = ranked[1:] > _TIMES_AS_FAR * ranked[:-1]
    jumps &= ranked[1:] > _SHORT_DRIVE_KM if draft.geographic else ranked[:-1] > 0
    if jumps.any():
        least, swapped = ranked[1:][jumps][0], from_middle(points[:, ::-1])
        cases = []
        for node in np.flatnonzero(away >= least).tolist():
            far = f"{away[node]:,.0f} km" if draft.geographic else "far"
            hint = " Are its coordinates swapped?" if swapped[node] < least / _TIMES_AS_FAR else ""
            where = "{:g}, {:g}".format(*points[node])
            cases.append(f"{draft.place(node)}: at {where}, it is {far} from the other stops.{hint}")
        notes.warn_of(cases)
    if (
        not draft.geographic
        and np.abs(points).max() <= 180
        and 0 < 10 * np.ptp(points, axis=0).max() < abs(middle).max()
    ):
        way_out = "head their column 'lon, lat' or 'lat, lon'"
        if axes:
            way_out = f"give {option('lon', axes[0])} {option('lat', axes[1])}"
        notes.warnings.append(f"{draft.source}: x and y look like degrees. If they are, {way_out}.")
