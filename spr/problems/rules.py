"""Whether a route keeps the built-in rules, and what it costs when it does not."""

from spr.jit.decorators import inline
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.kernel.routes import Verdict
from spr.kernel.segments import Segment

# The kinds of fault lie this far apart, so that the sum of all routes' faults counts each kind by itself.
FAULT_SPACING = 1 << 16
OVERLOADED = 1
OVERTIME = FAULT_SPACING
FORBIDDEN = FAULT_SPACING**2  # by a blocked leg or a user's function, with no hint of how far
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
    return max(route.load - data.capacity, 0.0)


@inline
def overtime(data: Data, route: Segment) -> float:
    late = max(route.lateness - data.lateness_allowed, 0.0) if data.timed else 0.0
    return max(route.duration - data.max_duration, 0.0) + late


@inline
def built_in_faults(data: Data, route: Segment) -> int:
    faults = OVERLOADED if overload(data, route) > 0 else 0
    faults |= OVERTIME if overtime(data, route) > 0 else 0
    faults |= FORBIDDEN if route.distance >= data.blocked else 0
    return faults


@inline
def any_with(summed_faults: int, kind: int) -> bool:
    return summed_faults // kind % FAULT_SPACING != 0


@inline
def is_hopeless(data: Data, head: Segment) -> bool:
    """Whether no route that starts like this is allowed."""
    too_much = overload(data, head) > 0 or overtime(data, head) > 0
    return too_much or head.distance >= data.blocked or head.stops > data.most_stops


@inline
def limit_penalty(data: Data, penalties: Penalties, route: Segment) -> float:
    """The penalties that a route's totals tell."""
    return penalties.load * overload(data, route) + penalties.time * overtime(data, route)


@inline
def verdict_penalty(penalties: Penalties, verdict: Verdict) -> float:
    """The penalties that only its verdict tells."""
    return penalties.excess * verdict.excess + (penalties.rule if verdict.faults & FORBIDDEN else 0.0)


@inline
def violation(data: Data, route: Segment, verdict: Verdict) -> float:
    """How far a route is from being allowed: in shares of the limits, and in a user's own excess."""
    if not verdict.faults:
        return 0.0
    shares = overload(data, route) / data.capacity + overtime(data, route) / (1 + route.duration)
    return shares + verdict.excess + (1.0 if verdict.faults & FORBIDDEN else LEAST_VIOLATION)
