"""One price for a route, from both seams: its distance, its penalties, and its strain on the balance."""

from spr.jit.decorators import inline, jit
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.kernel.routes import Routes
from spr.kernel.segments import Segment
from spr.problems.balance import Band, workload_of
from spr.problems.rules import RULE_BROKEN, Penalties, penalised_cost

# So high that no saving pays for a broken rule, while less broken still beats more broken.
HARD = 1e7


class Aim(Struct):
    """What a search is after."""

    penalties: Penalties
    band: Band
    fewest_routes: int
    most_routes: int


def strict_aim(data: Data) -> Aim:
    """The least distance, with every rule kept."""
    hard = HARD * data.short_edge
    penalties = Penalties(load=hard / (data.demand.mean() or 1), time=HARD / data.pace, rule=hard)
    return Aim(
        penalties=penalties, band=Band(), fewest_routes=data.fewest_routes, most_routes=data.most_routes
    )


@inline
def price(data: Data, aim: Aim, route: Segment) -> float:
    """The price of a route in use, but for the user's own rule."""
    band, workload = aim.band, workload_of(data, route)
    strain = band.pull * max(workload - band.high, 0.0) + band.lift * max(band.low - workload, 0.0)
    return penalised_cost(data, aim.penalties, route) + strain


@inline
def price_floor(data: Data, aim: Aim, route: Segment) -> float:
    """The least that the price can be once more distance is added to this route."""
    strain = aim.band.pull * max(workload_of(data, route) - aim.band.high, 0.0)
    return penalised_cost(data, aim.penalties, route) + strain


@inline
def full_price(data: Data, aim: Aim, route: Segment, faults: int) -> float:
    if route.stops == 0:
        return 0.0
    return price(data, aim, route) + (aim.penalties.rule if faults & RULE_BROKEN else 0.0)


@jit
def price_change(data: Data, routes: Routes, aim: Aim) -> float:
    """How much dearer the plan has become since the last commit."""
    change = 0.0
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        change += full_price(data, aim, routes.totals[route], routes.verdicts[route].faults)
        change -= full_price(data, aim, routes.old_totals[entry], routes.old_verdicts[entry].faults)
    return change


@jit
def floor_change(data: Data, routes: Routes, aim: Aim) -> float:
    """The least that `price_change` can come to once more customers are put in."""
    change = 0.0
    for entry in range(routes.n_touched):
        change += price_floor(data, aim, routes.totals[routes.touched[entry]])
        change -= full_price(data, aim, routes.old_totals[entry], routes.old_verdicts[entry].faults)
    return change
