"""One price for a route: its cost, its penalties, and its strain on the balance."""

import math

from spr.jit.decorators import inline, jit
from spr.jit.structs import Struct
from spr.kernel.data import Data, data_in_slot
from spr.kernel.editions import WITH_DAY, WITH_FLEET
from spr.kernel.routes import Routes, Verdict
from spr.kernel.segments import Segment
from spr.kernel.shipments import delivery_of
from spr.problems.balance import idle_workload, workload_of
from spr.problems.band import Band, rising_strain, strain
from spr.problems.rules import Penalties, limit_penalty, verdict_penalty
from spr.problems.verdicts import cost_at_rates

# In small changes of cost. So high that no saving pays for a broken rule, while less broken beats more broken.
HARD = 1e7


class Aim(Struct):
    """What a search is after."""

    penalties: Penalties
    band: Band
    fewest_routes: int
    most_routes: int
    prize_factor: float = 1.0
    tries_all_gaps: bool = True  # or in a long route only those beside a customer's neighbours
    shortfall_price: float = math.inf  # infinite once a plan is known that serves all
    rules_are_hard: bool = False  # a stop is left out rather than break one


@inline
def price(data: Data, aim: Aim, route: Segment, verdict: Verdict) -> float:
    if route.stops == 0:
        return strain(aim.band, verdict.workload) if WITH_FLEET and data.count_idle else 0.0
    penalty = limit_penalty(data, aim.penalties, route) + verdict_penalty(aim.penalties, route, verdict)
    return verdict.cost + penalty + strain(aim.band, verdict.workload)


@inline
def quick_price(data: Data, aim: Aim, route: Segment) -> float:
    """The price of a route in use, unless it is forbidden. Only for `data.monotone`."""
    penalty = limit_penalty(data, aim.penalties, route)
    return cost_at_rates(data, route.distance, route) + penalty + strain(aim.band, workload_of(data, route))


@inline
def price_floor(data: Data, aim: Aim, route: Segment) -> float:
    """The least that the price can be once more distance is added to this route. Only for `data.monotone`."""
    if WITH_FLEET and route.stops == 0:
        return rising_strain(aim.band, idle_workload(data)) if data.count_idle else 0.0
    penalty = limit_penalty(data, aim.penalties, route)
    return (
        cost_at_rates(data, route.distance, route)
        + penalty
        + rising_strain(aim.band, workload_of(data, route))
    )


@inline
def price_of_leaving_out(data: Data, aim: Aim, customer: int) -> float:
    if not (WITH_FLEET and data.is_optional[customer]):
        return math.inf
    delivery = delivery_of(data.shipments, customer)
    if data.shortfalls[customer]:
        return aim.shortfall_price * (
            data.shortfalls[customer] + (data.shortfalls[delivery] if delivery else 0.0)
        )
    return aim.prize_factor * (data.prizes[customer] + data.prizes[delivery])


@inline
def _left_out_change(routes: Routes, aim: Aim) -> float:
    if not WITH_FLEET:
        return 0.0
    change = aim.prize_factor * routes.prize_change
    if routes.shortfall != routes.old_shortfall:  # its price may be infinite
        change += aim.shortfall_price * (routes.shortfall - routes.old_shortfall)
    return change


@jit
def price_change(data: Data, routes: Routes, aim: Aim) -> float:
    """How much dearer the plan has become since the last commit."""
    change = _left_out_change(routes, aim)
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        own = data_in_slot(data, route)
        change += price(own, aim, routes.totals[route], routes.verdicts[route])
        change -= price(own, aim, routes.old_totals[entry], routes.old_verdicts[entry])
    return change


@jit
def floor_change(data: Data, routes: Routes, aim: Aim) -> float:
    """The least that `price_change` can come to once more customers are put in. Only for `data.monotone`."""
    change = _left_out_change(routes, aim)
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        own = data_in_slot(data, route)
        if WITH_DAY:
            verdict = routes.verdicts[route]
            change += verdict.cost + rising_strain(aim.band, verdict.workload)
            change += limit_penalty(own, aim.penalties, routes.totals[route])
        else:
            change += price_floor(own, aim, routes.totals[route])
        change -= price(own, aim, routes.old_totals[entry], routes.old_verdicts[entry])
    return change
