"""A vehicle with its driver, as a user describes it."""

import math
from collections.abc import Collection, Mapping
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import TypeAlias

from numpy.typing import ArrayLike

from spr.model import validation
from spr.model.errors import SprError
from spr.model.metrics import Metric

# A node, the name of a depot or a home, or coordinates. None is no place at all.
Place: TypeAlias = int | str | tuple[float, float] | None
WHERE_IT_STARTED = "start"


@dataclass(frozen=True, eq=False, repr=False)
class Vehicle:
    """One vehicle of `Instance(fleet=[...])`, with its driver. Only the name is needed.

    What it leaves open is taken from the instance: `capacity`, `max_duration`, `open_routes` and the travel.

    Parameters
    ----------
    name
        What the outputs call its route. No two vehicles share one.
    start
        Where it sets out: the node or the name of a depot, or the coordinates of a home. With None it starts
        at its first stop.
    end
        Likewise where it ends. By default that is where it started. With None it ends at its last stop.
    capacity
        What it carries: one number, or one for each of the instance's `quantities`, by name.
    shift
        (from, to): it sets out no earlier, and ends no later.
    max_duration, max_distance, max_stops
        Limits on its route.
    skills
        It may serve a stop only if it has all the skills that the stop needs.
    speed
        Distance per unit of time. It overrules the instance's travel times.
    distances, durations
        Square matrices of its own, over all the instance's nodes.
    fixed_cost
        What it costs to use it at all.
    cost_per_distance, cost_per_time
        What a unit of its route's distance costs, and a unit of its duration.
    share
        How much of a full workload is fair to it. A half-timer has 0.5.
    carried
        Work that it has done already, in the unit of the workload.

    Examples
    --------
    >>> Vehicle("Ann", capacity={"kg": 800, "pallets": 4}, shift=(480, 720), share=0.5)
    Vehicle('Ann')
    """

    name: str
    _: KW_ONLY
    start: Place = 0
    end: Place = WHERE_IT_STARTED
    capacity: float | Mapping[str, float] | None = None
    shift: tuple[float, float] | None = None
    max_duration: float | None = None
    max_distance: float | None = None
    max_stops: int | None = None
    skills: Collection[str] = ()
    speed: float | None = None
    distances: ArrayLike | Metric | None = None
    durations: ArrayLike | Metric | None = None
    fixed_cost: float = 0.0
    cost_per_distance: float = 1.0
    cost_per_time: float = 0.0
    share: float = 1.0
    carried: float = 0.0

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise SprError(f'A vehicle needs a name, as in Vehicle("Ann"), not {self.name!r}.')
        try:
            checked = _checked_fields(self)
        except SprError as fault:
            raise SprError(f"Vehicle {self.name!r}: {fault}") from None
        for field, value in checked.items():
            object.__setattr__(self, field, value)

    def __repr__(self) -> str:
        return f"Vehicle({self.name!r})"


def _checked_fields(vehicle: Vehicle) -> dict[str, object]:
    fields: dict[str, object] = {"skills": validation.labels(vehicle.skills, "skills")}
    for name in ("fixed_cost", "cost_per_distance", "cost_per_time"):
        fields[name] = _amount(getattr(vehicle, name), name)
    for name in ("max_duration", "max_distance"):
        if getattr(vehicle, name) is not None:
            fields[name] = validation.limit(getattr(vehicle, name), name)
    if vehicle.max_stops is not None:
        fields["max_stops"] = validation.count(vehicle.max_stops, "max_stops")
    if vehicle.speed is not None:
        fields["speed"] = _above_zero(vehicle.speed, "speed")
        if vehicle.durations is not None:
            raise SprError("speed and durations both give its travel times. Give one of them.")
    if vehicle.share == 0:
        raise SprError("its share is 0. Give a share above 0, or leave it out of the fleet.")
    fields["share"] = _above_zero(vehicle.share, "share")
    if not isinstance(vehicle.carried, Real) or not math.isfinite(vehicle.carried):
        raise SprError(f"carried must be a finite number, not {vehicle.carried!r}.")
    fields["carried"] = float(vehicle.carried)
    if isinstance(vehicle.capacity, Mapping):
        fields["capacity"] = {
            str(quantity): _capacity(value, f"its capacity in {quantity}")
            for quantity, value in vehicle.capacity.items()
        }
    elif vehicle.capacity is not None:
        fields["capacity"] = _capacity(vehicle.capacity, "capacity")
    if vehicle.shift is not None:
        fields["shift"] = _shift(vehicle.shift)
    return fields


def _amount(value: object, what: str) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise SprError(f"{what} must be a finite number, 0 or more, not {value!r}.")
    return float(value)


def _above_zero(value: object, what: str) -> float:
    if not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise SprError(f"{what} must be a finite number above 0, not {value!r}.")
    return float(value)


def _capacity(value: object, what: str) -> float:
    """0 is a van that takes none of a quantity, and infinity one without a limit."""
    if not isinstance(value, Real) or not float(value) >= 0:
        raise SprError(f"{what} must be a number, 0 or more, not {value!r}.")
    return float(value)


def _shift(given: tuple[float, float]) -> tuple[float, float]:
    try:
        begins, ends = map(float, given)
    except (TypeError, ValueError):
        raise SprError(f"shift must be two times, as in (480, 1020), not {given!r}.") from None
    if not 0 <= begins < ends:
        raise SprError(f"{begins:g} to {ends:g} is no shift. It starts at 0 or later, and ends after that.")
    return begins, ends
