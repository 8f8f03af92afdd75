"""One price for a route: its cost, its penalties, and its strain on the balance."""

from spr.jit.decorators import inline, jit
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.kernel.routes import Routes, Verdict
from spr.kernel.segments import Segment
from spr.problems.balance import workload_of
from spr.problems.band import Band, rising_strain, strain
from spr.problems.rules import Penalties, limit_penalty, verdict_penalty

# In small changes of cost. So high that no saving pays for a broken rule, while less broken beats more broken.
HARD = 1e7


class Aim(Struct):
    """What a search is after."""

    penalties: Penalties
    band: Band
    fewest_routes: int
    most_routes: int


@inline
def price(data: Data, aim: Aim, route: Segment, verdict: Verdict) -> float:
    if route.stops == 0:
        return 0.0
    penalty = limit_penalty(data, aim.penalties, route) + verdict_penalty(aim.penalties, verdict)
    return verdict.cost + penalty + strain(aim.band, verdict.workload)


@inline
def quick_price(data: Data, aim: Aim, route: Segment) -> float:
    """The price of a route in use, unless it is forbidden. Only for `data.monotone`."""
    penalty = limit_penalty(data, aim.penalties, route)
    return route.distance + penalty + strain(aim.band, workload_of(data, route))


@inline
def price_floor(data: Data, aim: Aim, route: Segment) -> float:
    """The least that the price can be once more distance is added to this route. Only for `data.monotone`."""
    penalty = limit_penalty(data, aim.penalties, route)
    return route.distance + penalty + rising_strain(aim.band, workload_of(data, route))


@jit
def price_change(data: Data, routes: Routes, aim: Aim) -> float:
    """How much dearer the plan has become since the last commit."""
    change = 0.0
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        change += price(data, aim, routes.totals[route], routes.verdicts[route])
        change -= price(data, aim, routes.old_totals[entry], routes.old_verdicts[entry])
    return change


@jit
def floor_change(data: Data, routes: Routes, aim: Aim) -> float:
    """The least that `price_change` can come to once more customers are put in. Only for `data.monotone`."""
    change = 0.0
    for entry in range(routes.n_touched):
        change += price_floor(data, aim, routes.totals[routes.touched[entry]])
        change -= price(data, aim, routes.old_totals[entry], routes.old_verdicts[entry])
    return change
