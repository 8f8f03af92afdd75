"""A plan as a file gives it, before anything is checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from spr.model.plan import Plan

CANCELLED = -1  # in place of the number of a stop that the instance no longer has


@dataclass(frozen=True)
class Given:
    """One plan of a file.

    Parameters
    ----------
    routes
        The customers of each route, in the instance's numbers.
    labels
        What the file calls its routes.
    cost
        The distance as a .sol file states it, to so many decimals.
    saved
        What a saved front states.
    cancelled
        The stops that it names and the instance lacks, where they are passed over.
    """

    routes: list[list[int]]
    labels: Sequence[str] = ()
    cost: Decimal | None = None
    saved: Plan | None = None
    cancelled: Sequence[
        str
    ] = ()  # the stops that it names and the instance lacks, where they are passed over
