"""Whether a route keeps the built-in rules, and what it costs when it does not."""

from spr.jit.decorators import inline
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.kernel.editions import WITH_FLEET
from spr.kernel.routes import Verdict
from spr.kernel.segments import Segment

# The kinds of fault lie this far apart, so that the sum of all routes' faults counts each kind by itself.
FAULT_SPACING = 1 << 16
OVERLOADED = 1
OVERTIME = FAULT_SPACING
FORBIDDEN = FAULT_SPACING**2  # by a blocked leg, a stop that does not suit the vehicle, or a user's function
IN_EXCESS = FAULT_SPACING**3  # by a user's function

LEAST_VIOLATION = 1e-6


class Penalties(Struct):
    """What a search that lets rules be broken charges for a unit of each."""

    load: float
    time: float
    rule: float
    excess: float


@inline
def overload(data: Data, route: Segment) -> float:
    """Stops above a vehicle's limit count as load too."""
    over = max(route.load - data.capacity, 0.0)
    if WITH_FLEET:
        over += route.overload + max(route.stops - data.max_stops, 0.0) * data.mean_load
    return over


@inline
def overtime(data: Data, route: Segment) -> float:
    """Distance above a vehicle's limit counts as the time that it takes."""
    late = max(route.lateness - data.lateness_allowed, 0.0) if data.timed else 0.0
    if WITH_FLEET:
        late += max(route.distance - data.max_distance, 0.0) * data.pace
    return max(route.duration - data.max_duration, 0.0) + late


@inline
def has_misfits(route: Segment) -> bool:
    return WITH_FLEET and route.misfits > 0


@inline
def built_in_faults(data: Data, route: Segment) -> int:
    faults = OVERLOADED if overload(data, route) > 0 else 0
    faults |= OVERTIME if overtime(data, route) > 0 else 0
    faults |= FORBIDDEN if route.distance >= data.blocked or has_misfits(route) else 0
    return faults


@inline
def any_with(summed_faults: int, kind: int) -> bool:
    return summed_faults // kind % FAULT_SPACING != 0


@inline
def is_hopeless(data: Data, head: Segment) -> bool:
    """Whether no route that starts like this is allowed."""
    too_much = overload(data, head) > 0 or overtime(data, head) > 0 or has_misfits(head)
    return too_much or head.distance >= data.blocked or head.stops > data.most_stops


@inline
def limit_penalty(data: Data, penalties: Penalties, route: Segment) -> float:
    """The penalties that a route's totals tell."""
    penalty = penalties.load * overload(data, route) + penalties.time * overtime(data, route)
    return penalty + penalties.rule * route.misfits if WITH_FLEET else penalty


@inline
def verdict_penalty(penalties: Penalties, route: Segment, verdict: Verdict) -> float:
    """The penalties that only its verdict tells."""
    forbidden = verdict.faults & FORBIDDEN != 0 and not has_misfits(route)
    return penalties.excess * verdict.excess + (penalties.rule if forbidden else 0.0)


@inline
def violation(data: Data, route: Segment, verdict: Verdict) -> float:
    """How far a route is from being allowed: in shares of the limits, and in a user's own excess."""
    if not verdict.faults:
        return 0.0
    room = (
        data.mean_load + route.load if WITH_FLEET else data.capacity
    )  # a vehicle's own may be 0, or infinite
    shares = overload(data, route) / room + overtime(data, route) / (1 + route.duration)
    return shares + route.misfits + verdict.excess + (1.0 if verdict.faults & FORBIDDEN else LEAST_VIOLATION)
