"""What the second pass over a sheet finds, whatever the workbook's format."""

from dataclasses import dataclass, field
from typing import NamedTuple

Place = tuple[int, int]  # row and column, from 0


class Merge(NamedTuple):
    """A merged cell.

    Parameters
    ----------
    top, left
        Its first row and column, from 0.
    bottom, right
        Its last row and column.
    """

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Looks:
    """How a sheet differs from its bare values.

    Attributes
    ----------
    faults
        The text of each error cell and of each formula with no saved value.
    shown
        The text of each number whose format says more than its value, such as 007.
    merges
        The merged cells.
    hidden_rows
        The rows that are hidden by hand or by a filter, counted from 0.
    """

    faults: dict[Place, str] = field(default_factory=dict)
    shown: dict[Place, str] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
