"""A plan as a file gives it, before anything is checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from spr.model.plan import Plan

CANCELLED = -1  # in place of the number of a stop that the instance no longer has


@dataclass(frozen=True)
class Given:
    routes: list[list[int]]
    labels: Sequence[str] = ()  # what the file calls its routes
    cost: Decimal | None = None  # as a .sol file states it, to so many decimals
    saved: Plan | None = None  # what a saved front states
    cancelled: Sequence[
        str
    ] = ()  # the stops that it names and the instance lacks, where they are passed over
