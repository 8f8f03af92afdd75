"""Lengthens routes that have too little work by detours."""

from spr.jit.decorators import jit
from spr.kernel.data import Data, data_in_slot
from spr.kernel.routes import Routes, size_of
from spr.problems.balance import workload_per_cost, workload_per_distance
from spr.problems.pricing import Aim, price_change
from spr.problems.reordering import Lengthening, reorder

MOST_STRETCHING_MOVES = 4


@jit
def stretch_changed_routes(data: Data, routes: Routes, aim: Aim, price_limit: float) -> None:
    """Lengthen those below the band, if that can bring the rise in price within the limit."""
    rate = workload_per_cost(data)
    band = aim.band
    if band.lift * rate <= 1:
        return
    shortfall = 0.0
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        if size_of(routes, route):
            shortfall += max(band.low - routes.verdicts[route].workload, 0.0)
    most_saved = shortfall * (band.lift - 1 / rate)
    if shortfall == 0 or price_change(data, routes, aim) - most_saved >= price_limit:
        return
    for entry in range(routes.n_touched):
        route = routes.touched[entry]
        workload = routes.verdicts[route].workload
        own = data_in_slot(data, route)
        if workload < band.low and workload_per_cost(own):
            gain = workload_per_distance(own)
            pull = band.lift * workload_per_cost(own)
            target = Lengthening((band.low - workload) / gain, (band.high - workload) / gain, pull)
            reorder(data, routes, route, target, MOST_STRETCHING_MOVES)
