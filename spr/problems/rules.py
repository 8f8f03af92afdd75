"""The first seam: whether a route is allowed, and what it costs when it is not."""

from spr.jit.callbacks import call_user
from spr.jit.decorators import inline
from spr.jit.spans import Ints
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.kernel.segments import Segment

# Far apart, so that the sum of all routes' faults counts each kind by itself.
OVERLOADED, OVERTIME, RULE_BROKEN = 1, 1 << 20, 1 << 40


class Penalties(Struct):
    """What a search that lets rules be broken charges for a unit of each."""

    load: float
    time: float
    rule: float


@inline
def overload(data: Data, route: Segment) -> float:
    return max(route.load - data.capacity, 0.0)


@inline
def overtime(data: Data, route: Segment) -> float:
    late = max(route.lateness - data.lateness_allowed, 0.0) if data.timed else 0.0
    return max(route.duration - data.max_duration, 0.0) + late


@inline
def breaks_rule(data: Data, customers: Ints) -> bool:
    """Whether the user's own rule forbids the route. Unlike the built-in ones, it needs the customers."""
    return data.rule != 0 and len(customers) > 0 and not call_user(data.rule, customers) > 0


@inline
def faults_of(data: Data, route: Segment, customers: Ints) -> int:
    faults = OVERLOADED if overload(data, route) > 0 else 0
    faults |= OVERTIME if overtime(data, route) > 0 else 0
    return faults | (RULE_BROKEN if route.distance >= data.blocked or breaks_rule(data, customers) else 0)


@inline
def any_with(summed_faults: int, kind: int) -> bool:
    return summed_faults & kind * (OVERTIME - 1) != 0


@inline
def is_hopeless(data: Data, head: Segment) -> bool:
    """Whether no route that starts like this is allowed."""
    too_much = overload(data, head) > 0 or overtime(data, head) > 0
    return too_much or head.distance >= data.blocked or head.stops > data.most_stops


@inline
def penalised_cost(data: Data, penalties: Penalties, route: Segment) -> float:
    """The distance and the penalties, but for `penalties.rule`."""
    return route.distance + penalties.load * overload(data, route) + penalties.time * overtime(data, route)


@inline
def violation(data: Data, route: Segment, faults: int) -> float:
    """How far a route is from being allowed, in shares of the limits."""
    shares = overload(data, route) / data.capacity + overtime(data, route) / (1 + route.duration)
    return shares + (1.0 if faults & RULE_BROKEN else 1e-6 if faults else 0.0)
