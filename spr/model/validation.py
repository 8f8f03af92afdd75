"""Turns what a caller gave for an instance into checked, read-only values."""

import math
import re
from collections.abc import Collection, Sized
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from spr.model.errors import SprError, refuse
from spr.model.metrics import Floats


def count(value: object, what: str, least: int = 1) -> int:
    """Return a whole number.

    Parameters
    ----------
    value
        What the caller gave.
    what
        Its name, for a message.
    least
        The least that is allowed.
    """
    if not isinstance(value, Real) or not least <= float(value) < math.inf or float(value) % 1:
        raise SprError(f"{what} must be a whole number, {least} or more, not {value!r}.")
    return int(value)  # type: ignore[call-overload]


def coordinates(given: ArrayLike, geographic: bool) -> Floats:
    """Return points as a read-only array of two columns.

    Parameters
    ----------
    given
        What the caller gave.
    geographic
        Whether they are (latitude, longitude).
    """
    points = numbers(given, "coordinates")
    if points.ndim != 2 or points.shape[1] != 2:
        raise SprError(f"coordinates have shape {points.shape}. Give two numbers a node, the depot first.")
    limits = (90, 180) if geographic else (1e100, 1e100)
    refuse(
        [
            f"coordinates, node {node}: {tuple(points[node].tolist())} is missing or out of range."
            for node in np.flatnonzero(~(np.abs(points) <= limits).all(axis=1))
        ],
        "Give (latitude, longitude) in degrees." if geographic else "Give two finite numbers.",
    )
    return frozen(points)


def matrix(given: ArrayLike, what: str) -> Floats:
    """Return a read-only square, with 0 on its diagonal and infinity for each leg that no plan may use.

    Parameters
    ----------
    given
        What the caller gave.
    what
        Its name, for a message.
    """
    values = numbers(given, what)
    if values.ndim != 2 or values.shape[0] != values.shape[1]:
        raise SprError(f"{what} have shape {values.shape}. Give a square matrix, the depot first.")
    np.fill_diagonal(values, 0.0)
    values[np.isnan(values)] = np.inf
    if (values < 0).any():
        origin, destination = np.unravel_index(np.argmin(values), values.shape)
        raise SprError(
            f"{what}, from node {origin} to node {destination}: {values[origin, destination]:g} is negative."
            "\nGive 0 or more, or infinity for a leg that no plan may use."
        )
    values[values >= least_stand_in(values)] = np.inf
    return frozen(values)


def least_stand_in(values: Floats) -> float:
    """Return the least value that stands for "no road", as 999999999 does, or infinity if none does.

    Size alone can't tell, since real legs may be in millimetres: a stand-in lies far above the real legs.
    The less it looks like a number that someone chose, the farther above them it must lie.

    Parameters
    ----------
    values
        A matrix.
    """
    large = np.unique(values[(values >= 99_999) & (values < np.inf)])
    if not large.size:
        return math.inf
    below = np.append(values.max(where=values < 99_999, initial=0.0), large[:-1])
    apart = (large >= 1e15) | ((large >= 1e8) & (large / 1e5 >= below) & (below > 0))
    least = float(large[apart].min(initial=np.inf))
    for k in reversed(range(int(np.searchsorted(large, least)))):
        value = float(large[k])
        if re.fullmatch(r"9+\.(0|9+)", repr(value)) or value in (2**31 - 1, 2**32 - 1):
            far_above = value >= 2 * below[k]
        elif re.fullmatch(r"10{6,}\.0", repr(value)):
            far_above = value >= 100 * below[k] > 0
        else:
            break
        if far_above:
            least = value
    return least


def per_node(given: ArrayLike, nodes: int, what: str, further_depots: int = 0) -> Floats:
    """Return a read-only amount for each node.

    Parameters
    ----------
    given
        One value for all customers, one for each customer, or one for each node.
    nodes
        The number of nodes, with the depot.
    what
        Its name, for a message.
    further_depots
        How many of the last nodes are depots or homes.
    """
    values = numbers(given, what)
    customers = nodes - 1 - further_depots
    if values.ndim == 0 or values.shape == (customers,):
        values = np.concatenate([[0.0], np.broadcast_to(values, customers), np.zeros(further_depots)])
    if values.ndim != 1:
        raise SprError(f"{what} have shape {values.shape}. Give one number for each node.")
    require_length(values, nodes, what)
    refuse(
        [f"{what}, node {node}: {values[node]:g} is not allowed." for node in _not_amounts(values)],
        "Give a finite number, 0 or more.",
    )
    if values[0]:
        raise SprError(f"{what}: the depot, which comes first, has {values[0]:g}. Give it 0.")
    refuse(
        [
            f"{what}: node {node} has {values[node]:g}."
            for node in range(customers + 1, nodes)
            if values[node]
        ],
        "It is a depot or a home. Give it 0.",
    )
    return frozen(values)


def _not_amounts(values: Floats) -> list[int]:
    return np.flatnonzero(~np.isfinite(values) | (values < 0)).tolist()


def time_windows(given: ArrayLike, nodes: int) -> Floats:
    """Return a read-only (earliest, latest) for each node.

    Parameters
    ----------
    given
        What the caller gave.
    nodes
        The number of nodes, with the depot.
    """
    windows = numbers(given, "time_windows")
    if windows.shape != (nodes, 2):
        raise SprError(f"time_windows have shape {windows.shape}. Give (earliest, latest) for {nodes} nodes.")
    broken = {*_not_amounts(windows[:, 0]), *np.flatnonzero(~(windows[:, 0] <= windows[:, 1])).tolist()}
    refuse(
        [
            f"time_windows, node {n}: {windows[n, 0]:g} to {windows[n, 1]:g} is no window."
            for n in sorted(broken)
        ],
        "A window starts at 0 or later, and does not end before it starts.",
    )
    return frozen(windows)


def limit(value: object, what: str) -> float:
    """Return a number above 0.

    Parameters
    ----------
    value
        What the caller gave. None is no limit.
    what
        Its name, for a message.
    """
    if value is None:
        return math.inf
    if not isinstance(value, Real) or not float(value) > 0:
        raise SprError(f"{what} must be a number above 0, not {value!r}.")
    return float(value)


def texts(cells: Collection[object], nodes: int, what: str) -> tuple[str, ...]:
    """Return a text for each node.

    Parameters
    ----------
    cells
        What the caller gave.
    nodes
        The number of nodes, with the depot.
    what
        Its name, for a message.
    """
    require_length(cells, nodes, what)
    return tuple(map(str, cells))


def labels(given: object, what: str) -> frozenset[str]:
    """Return a set of names. One name by itself is a set of one, and None is the empty set.

    Parameters
    ----------
    given
        What the caller gave.
    what
        Its name, for a message.
    """
    if given is None:
        return frozenset()
    if isinstance(given, str | Integral):
        return frozenset([str(given)] if given != "" else [])
    if not isinstance(given, Collection) or not all(isinstance(each, str | Integral) for each in given):
        raise SprError(f"{what} must be a name or a list of names, not {given!r}.")
    return frozenset(map(str, given))


def messages(given: object) -> tuple[str, ...]:
    """Return an instance's warnings.

    Parameters
    ----------
    given
        What the caller gave.
    """
    if not isinstance(given, list | tuple) or not all(isinstance(message, str) for message in given):
        raise SprError(f"warnings must be a list of texts, not {given!r}.")
    return tuple(given)


def require_length(values: Sized, nodes: int, what: str) -> None:
    """Refuse a sequence that does not have one entry for each node.

    Parameters
    ----------
    values
        The sequence.
    nodes
        The number of nodes, with the depot.
    what
        Its name, for a message.
    """
    if len(values) != nodes:
        raise SprError(f"{what} have {len(values)} entries. Give {nodes}: the depot, then each customer.")


def numbers(given: ArrayLike, what: str) -> Floats:
    """Return a new array of floats.

    Parameters
    ----------
    given
        What the caller gave.
    what
        Its name, for a message.
    """
    try:
        return np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError) as fault:
        raise SprError(f"{what} must be numbers, in rows of equal length: {fault}") from None


def frozen(values: Floats) -> Floats:
    """Return the array, read-only.

    Parameters
    ----------
    values
        An array that nobody else holds.
    """
    values.flags.writeable = False
    return values
