"""What a route would be with one more customer. `data` is that of the route's vehicle."""

from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.backhauls import added_disorder
from spr.kernel.data import Data, distance
from spr.kernel.editions import WITH_FLEET
from spr.kernel.loads import overload_with
from spr.kernel.routes import Routes, append, customers_of, leg_row, legs_of, size_of, visits_of
from spr.kernel.segments import Segment, earliest_end, join, join_over, visit, widened, with_overload


class Gaps(NamedTuple):
    first: int
    stop: int


class NewLegs(NamedTuple):
    """To a customer in a gap, and on from it."""

    inward: float
    onward: float
    added: float  # to the route's distance


@inline
def new_legs(data: Data, routes: Routes, route: int, gap: int, customer: int) -> NewLegs:
    visits = visits_of(routes, route)
    inward = distance(data, visits[gap], customer)
    onward = distance(data, customer, visits[gap + 1])
    return NewLegs(inward, onward, inward + onward - legs_of(routes, route)[gap])


@inline
def timely_gaps(data: Data, routes: Routes, route: int, customer: int, lateness: float) -> Gaps:
    """Outside these, the route would be later than that in all, even if travel took no time."""
    customers = customers_of(routes, route)
    if not data.timed:
        return Gaps(0, len(customers) + 1)
    least_due = data.opens[customer] + data.service[customer] - lateness  # of the stop after it
    most_ready = data.closes[customer] + lateness  # of the stop before it
    first = 0
    last = len(customers)
    # Along a route that is in time both times rise, so strides of halving length get near the two bounds.
    stride = len(customers) // 2 if routes.totals[route].lateness <= data.lateness_allowed else 0
    while stride > 1:
        if (
            first + stride <= len(customers)
            and routes.tails[customers[first + stride - 1]].latest < least_due
        ):
            first += stride
        if last >= stride and earliest_end(routes.heads[customers[last - stride]]) > most_ready:
            last -= stride
        stride = (stride + 1) // 2
    while first < len(customers) and routes.tails[customers[first]].latest < least_due:
        first += 1
    last = max(last, first)
    while last > first and earliest_end(routes.heads[customers[last - 1]]) > most_ready:
        last -= 1
    return Gaps(first, last + 1)


@jit
def may_follow(data: Data, routes: Routes, origin: int, destination: int) -> bool:
    """Whether the route up to the one customer is in time for the route from the other. A depot counts as in time."""
    routes.effort += 10
    if not (origin and destination):
        return True
    return join(data, routes.heads[origin], routes.tails[destination]).lateness <= data.lateness_allowed


@inline
def totals_with(data: Data, routes: Routes, route: int, gap: int, customer: int, legs: NewLegs) -> Segment:
    """Its totals, were the customer in this gap."""
    visits = visits_of(routes, route)
    if data.timed:
        head = routes.heads[visits[gap]] if visits[gap] else visit(data, 0)
        tail = routes.tails[visits[gap + 1]] if visits[gap + 1] else visit(data, 0)
        totals = join_over(data, join_over(data, head, legs.inward, visit(data, customer)), legs.onward, tail)
    else:
        totals = widened(data, routes.totals[route], customer, legs.added)
    if WITH_FLEET and data.loading_matters:
        row = leg_row(data, routes, route, gap)
        disorder = routes.disorders[route] + added_disorder(
            data.backhauls, visits[gap], customer, visits[gap + 1]
        )
        return with_overload(totals, disorder + overload_with(data.loads, routes.peaks, row, row, customer))
    return totals


@inline
def least_totals_with(data: Data, routes: Routes, route: int, customer: int) -> Segment:
    """Totals that no gap can better."""
    totals = widened(data, routes.totals[route], customer, 0.0)
    if WITH_FLEET and data.loading_matters:
        first_leg = leg_row(data, routes, route, 0)
        last_leg = leg_row(data, routes, route, size_of(routes, route))
        return with_overload(totals, overload_with(data.loads, routes.peaks, first_leg, last_leg, customer))
    return totals


@jit
def customers_with(routes: Routes, route: int, gap: int, customer: int) -> Ints:
    """Its customers, in `routes.draft`."""
    customers = customers_of(routes, route)
    append(routes.draft, 0, customers[0:gap])
    routes.draft[gap] = customer
    size = append(routes.draft, gap + 1, customers[gap : len(customers)])
    return routes.draft[0:size]


@jit
def customers_without(routes: Routes, route: int, position: int) -> Ints:
    """Likewise, without the one at this position."""
    customers = customers_of(routes, route)
    append(routes.draft, 0, customers[0:position])
    size = append(routes.draft, position, customers[position + 1 : len(customers)])
    return routes.draft[0:size]
