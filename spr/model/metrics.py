"""How far it is from one node to another. Each metric answers for whole arrays of nodes at once."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spr.model.errors import SprError

Floats: TypeAlias = NDArray[np.float64]
Rounding = Literal["none", "nearest", "truncate1", "up", "down"]

EARTH_RADIUS_KM = 6371.0088


@dataclass(frozen=True, eq=False)
class Euclidean:
    """Straight lines on a plane.

    Parameters
    ----------
    points
        A row of (x, y) for each node.
    rounding
        How each distance is rounded.
    """

    points: Floats
    rounding: Rounding = "none"

    def __post_init__(self) -> None:
        if self.rounding not in get_args(Rounding):
            raise SprError(f"Unknown rounding {self.rounding!r}. Use one of {', '.join(get_args(Rounding))}.")

    def between(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Return the value of each leg.

        Parameters
        ----------
        origins, destinations
            Nodes, or arrays of nodes that broadcast against each other.
        """
        offset = self.points[np.asarray(origins)] - self.points[np.asarray(destinations)]
        return rounded(np.sqrt(offset[..., 0] ** 2 + offset[..., 1] ** 2), self.rounding)


@dataclass(frozen=True, eq=False)
class GreatCircle:
    """Kilometres over the globe, as the crow flies.

    Parameters
    ----------
    points
        A row of (latitude, longitude) in degrees for each node.
    """

    points: Floats

    def between(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Return the value of each leg.

        Parameters
        ----------
        origins, destinations
            Nodes, or arrays of nodes that broadcast against each other.
        """
        start = np.radians(self.points[np.asarray(origins)])
        end = np.radians(self.points[np.asarray(destinations)])
        half = np.sin((end - start) / 2) ** 2
        haversine = half[..., 0] + np.cos(start[..., 0]) * np.cos(end[..., 0]) * half[..., 1]
        return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


@dataclass(frozen=True, eq=False)
class Matrix:
    """A value for each leg.

    Parameters
    ----------
    values
        From row to column. Infinity marks a leg that no plan may use.
    """

    values: Floats

    def between(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Return the value of each leg.

        Parameters
        ----------
        origins, destinations
            Nodes, or arrays of nodes that broadcast against each other.
        """
        return self.values[np.asarray(origins), np.asarray(destinations)]


@dataclass(frozen=True, eq=False)
class KnownLegs:
    """What a saved front keeps of a matrix: the legs that its plans use. Any other leg is infinite.

    Parameters
    ----------
    values
        By (origin, destination).
    """

    values: Mapping[tuple[int, int], float]

    def between(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Return the value of each leg.

        Parameters
        ----------
        origins, destinations
            Nodes, or arrays of nodes that broadcast against each other.
        """
        starts, ends = np.broadcast_arrays(origins, destinations)
        legs = zip(starts.ravel().tolist(), ends.ravel().tolist(), strict=True)
        return np.array([self.values.get(leg, np.inf) for leg in legs], dtype=float).reshape(starts.shape)


Metric: TypeAlias = Euclidean | GreatCircle | Matrix | KnownLegs


def rounded(exact: Floats, rounding: Rounding) -> Floats:
    """Return distances rounded as a benchmark set asks.

    Parameters
    ----------
    exact
        The distances.
    rounding
        "nearest" takes halves up, and "truncate1" cuts off after one decimal.
    """
    if rounding == "nearest":
        return np.floor(exact + 0.5)
    if rounding == "truncate1":
        return np.floor(exact * 10) / 10
    if rounding == "up":
        return np.ceil(exact)
    if rounding == "down":
        return np.floor(exact)
    return exact
