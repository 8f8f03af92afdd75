"""A vehicle with its driver, as a user describes it."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import TypeAlias

from numpy.typing import ArrayLike

from spr.model import amounts, validation
from spr.model.breaks import Break, checked_breaks
from spr.model.errors import SprError
from spr.model.metrics import Metric

# A node, the name of a depot or a home, or coordinates. None is no place at all.
Place: TypeAlias = int | str | tuple[float, float] | None
WHERE_IT_STARTED = "start"
RATES = ("fixed_cost", "cost_per_distance", "cost_per_time", "cost_per_driving_time", "cost_per_service_time")


@dataclass(frozen=True, eq=False, repr=False)
class Vehicle:
    """One vehicle of `Instance(fleet=[...])`, with its driver. Only the name is needed.

    What it leaves open is taken from the instance: its limits, its breaks, its reloads and the travel.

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
    max_duration, max_driving_time, max_distance, max_stops
        Limits on its route.
    skills
        It may serve a stop only if it has all the skills that the stop needs.
    speed
        Distance per unit of time. It overrules the instance's travel times.
    speed_factor
        Divides its travel times, wherever they come from.
    distances, durations
        Square matrices of its own, over all the instance's nodes.
    service_times, setup_times
        Times of its own at the stops, in the form of the instance's.
    breaks
        Its `Break`s.
    reloads
        How often it may go back to a depot for more. True is any number of times.
    reload_at
        The depots where it may, as nodes or names. The default is node 0. Naming any allows reloads.
    loading_time
        What each reload takes.
    fixed_cost
        What it costs to use it at all.
    cost_per_distance, cost_per_time
        What a unit of its route's distance costs, and a unit of its duration.
    cost_per_driving_time, cost_per_service_time
        What those two parts of its duration cost besides. Service includes setup and loading.
    costs
        A square matrix of what each leg costs besides.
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
    breaks: Sequence[Break] | None = None
    reloads: float | None = None
    reload_at: Sequence[int | str] = ()
    loading_time: float | None = None
    max_driving_time: float | None = None
    speed_factor: float = 1.0
    service_times: ArrayLike | None = None
    setup_times: ArrayLike | None = None
    cost_per_driving_time: float = 0.0
    cost_per_service_time: float = 0.0
    costs: ArrayLike | Metric | None = None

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
    for name in RATES:
        fields[name] = amounts.amount(getattr(vehicle, name), name)
    for name in ("max_duration", "max_driving_time", "max_distance"):
        if getattr(vehicle, name) is not None:
            fields[name] = validation.limit(getattr(vehicle, name), name)
    if vehicle.max_stops is not None:
        fields["max_stops"] = validation.count(vehicle.max_stops, "max_stops")
    if vehicle.speed is not None:
        fields["speed"] = amounts.above_zero(vehicle.speed, "speed")
        if vehicle.durations is not None:
            raise SprError("speed and durations both give its travel times. Give one of them.")
    if vehicle.share == 0:
        raise SprError("its share is 0. Give a share above 0, or leave it out of the fleet.")
    fields["share"] = amounts.above_zero(vehicle.share, "share")
    if not isinstance(vehicle.carried, Real) or not math.isfinite(vehicle.carried):
        raise SprError(f"carried must be a finite number, not {vehicle.carried!r}.")
    fields["carried"] = float(vehicle.carried)
    fields["capacity"] = amounts.capacities(vehicle.capacity, "its capacity")
    if vehicle.shift is not None:
        fields["shift"] = _shift(vehicle.shift)
    return fields | _checked_day_fields(vehicle)


def _checked_day_fields(vehicle: Vehicle) -> dict[str, object]:
    depots = vehicle.reload_at
    fields: dict[str, object] = {
        "speed_factor": amounts.above_zero(vehicle.speed_factor, "speed_factor"),
        "reload_at": tuple(depots) if isinstance(depots, list | tuple) else (depots,),
    }
    if vehicle.breaks is not None:
        fields["breaks"] = checked_breaks(vehicle.breaks)
    if vehicle.reloads is not None:
        fields["reloads"] = amounts.most_reloads(vehicle.reloads)
    if vehicle.loading_time is not None:
        fields["loading_time"] = amounts.amount(vehicle.loading_time, "loading_time")
    return fields


def _shift(given: tuple[float, float]) -> tuple[float, float]:
    try:
        begins, ends = map(float, given)
    except (TypeError, ValueError):
        raise SprError(f"shift must be two times, as in (480, 1020), not {given!r}.") from None
    if not 0 <= begins < ends:
        raise SprError(f"{begins:g} to {ends:g} is no shift. It starts at 0 or later, and ends after that.")
    return begins, ends
