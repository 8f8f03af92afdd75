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
        The customers of each route, in the instance's numbers, with the node of a depot for each reload.
    labels
        What the file calls its routes.
    cost
        The cost as a .sol file states it, to so many decimals.
    saved
        What a saved front states.
    cancelled
        The stops that it names and the instance lacks, where they are passed over.
    vehicles
        Each route's place in the instance's fleet. None where there is no fleet.
    absent
        The vehicles that it names and the fleet lacks, where their routes are passed over.
    distance
        The distance, where a .sol file states it because its cost is a user's function.
    vroom_cost
        The cost as a solution in VROOM's format states it.
    """

    routes: list[list[int]]
    labels: Sequence[str] = ()
    cost: Decimal | None = None
    saved: Plan | None = None
    cancelled: Sequence[str] = ()
    vehicles: Sequence[int] | None = None
    absent: Sequence[str] = ()
    distance: Decimal | None = None
    vroom_cost: float | None = None
