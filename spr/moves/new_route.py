"""Puts an order in a route of its own, with the free vehicle that suits it best."""

from spr.jit.decorators import inline, jit
from spr.kernel.data import Data, data_in_slot, distance, n_kinds
from spr.kernel.day_notes import charge_scratch
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.random import Random, below
from spr.kernel.routes import Routes, free_slot_of_kind
from spr.kernel.whole_route import whole_route
from spr.moves.place import NOWHERE, Place, in_gap, nowhere
from spr.problems.balance import idle_workload
from spr.problems.band import strain
from spr.problems.pricing import Aim, price
from spr.problems.verdicts import judge, judging_ticks


@inline
def any_free_slot(data: Data, routes: Routes, random: Random) -> int:
    """The fleet must have a vehicle left."""
    if WITH_FLEET:
        return routes.order[routes.count + below(random, data.slots - routes.count)]
    return routes.order[routes.count]


@inline
def _idle_price(data: Data, aim: Aim) -> float:
    return strain(aim.band, idle_workload(data)) if WITH_FLEET and data.count_idle else 0.0


@inline
def _is_too_dear(data: Data, aim: Aim, customer: int, price_to_beat: float) -> bool:
    least_cost = data.fixed_cost + data.distance_rate * distance(data, 0, customer)
    return data.monotone and least_cost - _idle_price(data, aim) >= price_to_beat


@jit
def _price_alone(data: Data, routes: Routes, aim: Aim, customer: int) -> float:
    routes.draft[0] = customer
    visits = routes.draft[0:1]
    if WITH_DAY and data.shipments.delivery_of[customer]:
        routes.draft[1] = data.shipments.delivery_of[customer]
        visits = routes.draft[0:2]
    totals = whole_route(data, routes.scratch, visits)
    charge_scratch(routes)
    routes.effort += (40 if WITH_FLEET else 10) + judging_ticks(data, 1)
    return price(data, aim, totals, judge(data, totals, visits)) - _idle_price(data, aim)


@inline
def place_alone(data: Data, routes: Routes, aim: Aim, customer: int, price_to_beat: float) -> Place:
    """Nowhere, if it is plain that the price cannot be beaten. The fleet must have a vehicle left."""
    if not WITH_FLEET:
        if _is_too_dear(data, aim, customer, price_to_beat):
            return nowhere()
        return in_gap(routes.order[routes.count], 0, _price_alone(data, routes, aim, customer))
    best = nowhere()
    n_free = data.slots - routes.count
    by_kind = 1 < n_kinds(data) < n_free  # whichever there are fewer of. Of one kind, any will do.
    for index in range(min(n_kinds(data), n_free)):
        slot = data.kind_starts[index] if by_kind else routes.order[routes.count + index]
        own = data_in_slot(data, slot)
        routes.effort += 8
        if _is_too_dear(own, aim, customer, min(price_to_beat, best.price)):
            continue
        if by_kind:
            slot = free_slot_of_kind(data, routes, index)
        if slot != NOWHERE:
            rise = _price_alone(own, routes, aim, customer)
            if rise < best.price:
                best = in_gap(slot, 0, rise)
    return best
