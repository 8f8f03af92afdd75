"""The compiled side of breeding: a chain crosses two plans, and keeps the cheapest plan that it meets."""

import math

from spr.annealing.walker import Chain, Walker
from spr.jit.decorators import inline, jit
from spr.kernel.archive import TIE
from spr.kernel.data import Data
from spr.kernel.editions import WITH_FLEET
from spr.kernel.routes import Routes
from spr.kernel.writing import commit, store_plan, undo
from spr.moves.grafting import Source, graft_routes
from spr.moves.greedy_insertion import recreate
from spr.problems.decoding import plan_at
from spr.problems.edits import is_feasible


@jit
def cross(data: Data, routes: Routes, walker: Walker, chain: Chain) -> None:
    """Graft some of the mate's routes onto the plan in hand, whatever that costs."""
    aim = walker.aim
    routes_before = routes.count
    source = Source(int(chain.mate), int(chain.centre), int(chain.copied_routes))
    n_loose = graft_routes(data, routes, aim, walker.donors, walker.random, source)
    whole = recreate(data, routes, aim, walker.random, n_loose, routes_before, 0.0, math.inf)
    if whole and routes.count >= aim.fewest_routes:
        commit(routes)
    else:
        undo(data, routes)


@inline
def keep_if_cheapest(data: Data, routes: Routes, walker: Walker) -> None:
    if routes.cost + TIE * abs(routes.cost) >= walker.offspring_cost or not is_feasible(data, routes):
        return
    if WITH_FLEET and routes.shortfall > walker.archive.shortfall:
        return
    walker.offspring_cost = routes.cost
    store_plan(routes, plan_at(data, walker.offspring, walker.n_offspring))


@inline
def hand_in_offspring(walker: Walker) -> None:
    """As a chain stops: its plan, if it has kept one, stays in its row."""
    if walker.offspring_cost < math.inf:
        walker.n_offspring += 1
    walker.offspring_cost = math.inf
