"""Matches a matrix's labels to the stops. Several orders may share one place."""

import re
from collections.abc import Sequence

import numpy as np

from spr.io.columns.choices import option
from spr.io.columns.titles import read_title
from spr.io.draft import Draft
from spr.io.request import Notes
from spr.io.text import folded, quoted
from spr.model.errors import SprError, refuse


def loosely(label: str) -> str:
    """Return a label as it is compared. Spreadsheets turn 007 into 7 and 7 into 7.0, and people retype names.

    Parameters
    ----------
    label
        A stop's name or id, or a label of a matrix.
    """
    whole = re.fullmatch(r"(\d+)(?:[.,]0{1,2})?", label)
    return (whole[1].lstrip("0") or "0") if whole else folded(label)


def _counts_off(labels: Sequence[str], nodes: int) -> bool:
    return len(labels) == nodes and any(set(labels) == set(map(str, range(k, k + nodes))) for k in (0, 1))


def mostly_known(labels: Sequence[str], draft: Draft) -> bool:
    """Return whether cells are labels of the stops, and not values.

    Parameters
    ----------
    labels
        The first row or column of a table.
    draft
        The stops.
    """
    wanted = set(map(loosely, labels))
    known = {loosely(label) for way in draft.labels for label in way if label}
    places = max((len(set(way)) for way in draft.labels), default=len(draft.places))
    if 2 * len(known & wanted) > min(len(labels), places) or _counts_off(labels, len(draft.places)):
        return True
    others = ({loosely(label) for label in way} for way in draft.other_labels.values())
    return any(len(way) > 1 and way <= wanted for way in others)


class Locator:
    """Finds the stops among a matrix's labels: by name or id, or else by another column, such as a postcode.

    Parameters
    ----------
    draft
        The stops.
    source
        The matrix's file, for messages.
    notes
        Takes the warnings.

    Attributes
    ----------
    found
        Each node's place in the matrix, once it is known. Orders at one place have the same.
    """

    def __init__(self, draft: Draft, source: str, notes: Notes) -> None:
        self.draft, self._source, self._notes = draft, source, notes
        self.found = list(draft.positions)

    def locate(self, labels: Sequence[str], what: str) -> list[int]:
        """Return where each node is among the labels. Labels of other places are passed over.

        Parameters
        ----------
        labels
            The matrix's labels.
        what
            What they label, for messages: "row", "column" or "leg".
        """
        self.found = _locate(labels, self.draft, self._source, what, self._notes)
        return self.found


def _locate(labels: Sequence[str], draft: Draft, source: str, what: str, notes: Notes) -> list[int]:
    nodes = len(draft.places)
    found = next(filter(None, (_places(way, labels, source, what) for way in draft.labels)), None)
    by_column = {title: _places(way, labels, source, what) for title, way in draft.other_labels.items()}
    others = {title: places for title, places in by_column.items() if places and len(set(places)) > 1}
    if found is None and others:
        title = next(iter(others))
        found = others[title]
        notes.understood["Places"] = f"looked up in the matrix by {quoted(title)}"
    if found is not None:
        _warn_of_rivals(found, others, source, notes)
        _warn_of_namesakes(found, draft, source, notes)
        return found

    numbered = any(2 * sum(loosely(label).isdecimal() for label in way) >= nodes for way in draft.labels)
    if not numbered and _counts_off(labels, nodes):
        by_number = sorted(range(nodes), key=lambda place: int(labels[place]))
        return [by_number[position] for position in draft.positions]
    known = set(map(loosely, labels))
    missing = [
        [node for node, label in enumerate(way) if loosely(label) not in known]
        for way in [*draft.labels, *draft.other_labels.values()]
    ]
    refuse(
        [
            f"{source}: it has no {what} for the stop in {draft.places[node]}."
            for node in min(filter(None, missing), key=len, default=range(nodes))
        ],
        "Label it with the stops' names or ids, or name the column that holds its labels with "
        f"--column place=HEADER. They start {', '.join(map(quoted, labels[:3]))}.",
    )
    raise AssertionError("some node is missing")


def _places(way: Sequence[str], labels: Sequence[str], source: str, what: str) -> list[int] | None:
    """Each node's place among the labels, if every node has one."""
    for same in (str, loosely):
        places: dict[str, list[int]] = {}
        for place, label in enumerate(labels):
            places.setdefault(same(label), []).append(place)
        keys = list(map(same, way))
        # Only one node may be blank, and no two may become one by being compared loosely.
        if all(key in places for key in keys) and keys.count("") < 2 and len(set(keys)) == len(set(way)):
            if twice := [key for key in keys if len(places[key]) > 1]:
                raise SprError(f"{source}: {quoted(twice[0])} labels more than one {what}.\nKeep one.")
            return [places[key][0] for key in keys]
    return None


def _warn_of_rivals(found: list[int], others: dict[str, list[int]], source: str, notes: Notes) -> None:
    """Orders numbered 1, 2, 3 match a matrix of places numbered 1, 2, 3 by chance."""
    for title, places in others.items():
        if places != found and "plan" not in read_title(title).ideas:
            notes.warnings.append(
                f"{source}: its labels also match the column {title!r}, which is not used to look the stops up. "
                f"To use it, give {option('place', title)}; to pass over it, {option('info', title)}."
            )


def _warn_of_namesakes(found: list[int], draft: Draft, source: str, notes: Notes) -> None:
    """Two branches of a shop share a name, and not a place."""
    if draft.coordinates is None or draft.names is None:
        return
    first: dict[tuple[int, str], int] = {}
    for node, key in enumerate(zip(found, draft.names, strict=True)):
        other = first.setdefault(key, node)
        if not np.array_equal(draft.coordinates[other], draft.coordinates[node]):
            notes.warnings.append(
                f"{source}: {draft.places[other]} and {draft.places[node]} share one of its places, though "
                "their coordinates differ. If they are two places, give each its own label."
            )
            return
