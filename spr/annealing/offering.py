"""The one way from the plan in hand into an archive."""

import math

from spr.jit.decorators import jit
from spr.kernel.archive import Archive, admit, admits, serve_more
from spr.kernel.data import Data
from spr.kernel.editions import WITH_FLEET
from spr.kernel.routes import Routes
from spr.kernel.writing import store_plan
from spr.problems.detours import remove_forbidden_detours
from spr.problems.edits import is_feasible, plan_balance, score


@jit
def offer(data: Data, routes: Routes, archive: Archive, least_balance: float) -> None:
    """`least_balance` is a bound that turns most plans away without a pass over all routes."""
    if not is_feasible(data, routes):
        return
    if WITH_FLEET and routes.shortfall != archive.shortfall:
        if routes.shortfall > archive.shortfall or plan_balance(data, routes) == math.inf:
            return
        serve_more(archive, routes.shortfall)
    if not admits(archive, routes.cost, least_balance):
        return
    if not admits(archive, routes.cost, plan_balance(data, routes)):
        return
    remove_forbidden_detours(data, routes)
    exact = score(data, routes)
    if exact.violation == 0 and admits(archive, exact.cost, exact.balance):
        store_plan(routes, admit(archive, exact.cost, exact.balance))
        routes.effort += 100 + archive.size
