"""A driver's break, as a user describes it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from spr.model import amounts
from spr.model.errors import SprError
from spr.model.windows import ANY_TIME, Window, Windows, checked_windows, earliest_start, lateness

MOST_BREAKS = 20  # of one vehicle


@dataclass(frozen=True)
class Break:
    """A rest between two stops or on the way. It counts towards its route's duration.

    Parameters
    ----------
    length
        How long it lasts.
    windows
        (earliest, latest) for its start, or a list of those.
    always
        Whether every route takes it. Otherwise a route needs none if it is over by the time that the first
        window opens, or starts once the last has closed.
    max_load
        The most that may be aboard meanwhile: one number, or one for each of the instance's `quantities`, by name.
    name
        What the outputs call it.

    Examples
    --------
    >>> Break(30, (690, 810)).windows
    ((690.0, 810.0),)
    """

    length: float
    windows: Sequence[Window] | Window
    _: KW_ONLY
    always: bool = False
    max_load: float | Mapping[str, float] | None = None
    name: str = ""

    def __post_init__(self) -> None:
        windows = checked_windows(self.windows, "A break's windows") or ANY_TIME
        object.__setattr__(self, "windows", windows)
        object.__setattr__(self, "length", amounts.amount(self.length, "A break's length"))
        object.__setattr__(self, "max_load", amounts.capacities(self.max_load, "A break's max_load"))


@dataclass(frozen=True)
class Rest:
    """A `Break` within its instance."""

    length: float
    windows: Windows
    always: bool
    max_loads: tuple[float, ...]  # one for each quantity
    name: str


def checked_breaks(given: object) -> tuple[Break, ...]:
    """Return them in the order in which they are taken: as listed if any is `always`, and else by time."""
    breaks = [given] if isinstance(given, Break) else given
    if not isinstance(breaks, Sequence) or not all(isinstance(each, Break) for each in breaks):
        raise SprError(f"breaks must be a list such as [Break(30, (690, 810))], not {given!r}.")
    if len(breaks) > MOST_BREAKS:
        raise SprError(f"There are {len(breaks)} breaks, and spr takes {MOST_BREAKS} for a vehicle at most.")
    if not any(each.always for each in breaks):
        breaks = sorted(breaks, key=lambda each: each.windows[0])
    time = 0.0
    for number, each in enumerate(breaks, 1):
        start = earliest_start(each.windows, time)
        if lateness(each.windows, start):
            raise SprError(
                f"Break {number} cannot start in time, since those before it last until {time:g} at least.\n"
                "List the breaks in their order, with room for each."
            )
        time = start + each.length
    return tuple(breaks)


def rest_of(each: Break, quantities: Sequence[str]) -> Rest:
    """Match a break's `max_load` to the instance's quantities."""
    given = math.inf if each.max_load is None else each.max_load
    known = ", ".join(quantities) or "demands, which have no name"
    if isinstance(given, Mapping):
        if unknown := given.keys() - set(quantities):
            raise SprError(f"A break has a max_load in {min(unknown)!r}.\nThe stops have {known}.")
        max_loads = tuple(given.get(name, math.inf) for name in quantities) or (math.inf,)
    elif given < math.inf and len(quantities) > 1:
        raise SprError(f"A break's max_load is one number, but the stops have {known}.\nGive a dict by name.")
    else:
        max_loads = (given,) * max(len(quantities), 1)
    return Rest(each.length, checked_windows(each.windows, "windows"), each.always, max_loads, each.name)
