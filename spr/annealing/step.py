"""One annealing step: change the plan, offer it to the archive if it is feasible, then keep it or undo it."""

import math

from spr.annealing.move_table import STEP_TICKS, charge_move, next_move
from spr.annealing.offering import offer
from spr.annealing.offspring import keep_if_cheapest
from spr.annealing.ruin import ruin
from spr.annealing.walker import Chain, Walker
from spr.jit.decorators import inline, jit
from spr.kernel.archive import TIE, forget_gains
from spr.kernel.data import Data
from spr.kernel.editions import WITH_DAY
from spr.kernel.random import exponential, uniform
from spr.kernel.routes import Routes, size_of
from spr.kernel.writing import commit, undo
from spr.moves.crossing import uncross_around
from spr.moves.greedy_insertion import recreate
from spr.moves.own_move import FAILED
from spr.moves.stretching import stretch_changed_routes
from spr.problems.balance import balance_of_extremes, extremes_suffice, workload_per_cost
from spr.problems.band import is_relaxed
from spr.problems.detours import remove_detours_just_made, remove_forbidden_detours
from spr.problems.edits import plan_balance
from spr.problems.pricing import price_change

# A step is given up once it is this many small changes of cost past being accepted. One just past may suit the archive.
GRACE = 0.5
# The local search may win back more than that.
GRACE_TO_UNCROSS = 1.5
GRACE_TO_UNCROSS_UNDER_A_PULL = 1.0


@inline
def _least_possible_balance(data: Data, routes: Routes, walker: Walker) -> float:
    """Two routes are enough to turn most plans away, without a pass over all."""
    if not (extremes_suffice(data) and size_of(routes, walker.lightest) and size_of(routes, walker.heaviest)):
        return -math.inf
    least = routes.verdicts[walker.lightest].workload
    greatest = routes.verdicts[walker.heaviest].workload
    return balance_of_extremes(data, least, greatest)


@jit
def _price_rise(data: Data, routes: Routes, walker: Walker) -> float:
    rise = price_change(data, routes, walker.aim)
    if walker.weight:
        rise += walker.weight * (plan_balance(data, routes) - walker.balance)
    return rise


@inline
def _may_uncross(data: Data, walker: Walker) -> bool:
    """The local search knows no weight."""
    return not WITH_DAY and data.cost_is_distance and not walker.weight


@inline
def _grace(data: Data, walker: Walker, chain: Chain) -> float:
    if not _may_uncross(data, walker):
        return GRACE * data.cost_scale
    return (GRACE_TO_UNCROSS_UNDER_A_PULL if chain.pull else GRACE_TO_UNCROSS) * data.cost_scale


@inline
def _recreate(
    data: Data, routes: Routes, walker: Walker, chain: Chain, n_loose: int, routes_before: int, limit: float
) -> bool:
    band = walker.aim.band
    # A lift above the price of distance would reward the worst place for each customer.
    rate = workload_per_cost(data)
    lift = band.lift
    if rate and not is_relaxed(band):
        band.lift = min(band.pull, uniform(walker.random) / rate)
    price_limit = limit + walker.weight * abs(walker.balance) + _grace(data, walker, chain)
    whole = recreate(
        data, routes, walker.aim, walker.random, n_loose, routes_before, chain.scatter, price_limit
    )
    band.lift = lift
    return whole and routes.count >= walker.aim.fewest_routes


@inline
def _is_worth_uncrossing(data: Data, routes: Routes, walker: Walker, chain: Chain, limit: float) -> bool:
    """Most steps end far too dear, or on the plan that they began with."""
    if not _may_uncross(data, walker):
        return False
    rise = price_change(data, routes, walker.aim)
    return abs(rise) > TIE * data.cost_scale and rise < limit + _grace(data, walker, chain)


@inline
def _is_worth_keeping(
    data: Data, routes: Routes, walker: Walker, chain: Chain, move: int, temperature: float
) -> bool:
    """Make the move, and leave the plan changed."""
    aim = walker.aim
    routes_before = routes.count
    limit = temperature * exponential(walker.random)
    n_loose = ruin(data, routes, walker, chain, move)
    if n_loose == FAILED:
        walker.moves.failed = move
        return False
    if routes.n_touched + n_loose == 0:
        return False
    if not _recreate(data, routes, walker, chain, n_loose, routes_before, limit):
        return False
    if not WITH_DAY and _is_worth_uncrossing(data, routes, walker, chain, limit):
        uncross_around(data, routes, aim, routes.loose[0:n_loose])
    if data.detours:
        stretch_changed_routes(data, routes, aim, limit)
    elif (chain.pull or chain.weight) and _price_rise(data, routes, walker) < limit:
        remove_detours_just_made(data, routes)
    if walker.has_whole_plan:
        offer(data, routes, walker.archive, _least_possible_balance(data, routes, walker))
    if chain.breeding:
        keep_if_cheapest(data, routes, walker)
    return routes.count >= aim.fewest_routes and _price_rise(data, routes, walker) < limit


@inline
def _give_up_detours(data: Data, routes: Routes, walker: Walker) -> None:
    """The chain's plan is fair only by an order that the archive shortens. It would keep coming back to that."""
    remove_forbidden_detours(data, routes)
    commit(routes)
    if walker.weight:
        walker.balance = plan_balance(data, routes)


@jit
def step(data: Data, routes: Routes, walker: Walker, chain: Chain, temperature: float) -> None:
    archive = walker.archive
    forget_gains(archive)
    effort_before = routes.effort
    routes.order_memory.found_old_detour = False
    move = next_move(walker.moves)
    if _is_worth_keeping(data, routes, walker, chain, move, temperature):
        commit(routes)
        if walker.weight:
            walker.balance = plan_balance(data, routes)
    else:
        undo(data, routes)
        if routes.order_memory.found_old_detour and chain.pull + chain.weight > 0:
            _give_up_detours(data, routes, walker)
    routes.effort += STEP_TICKS
    ticks = routes.effort - effort_before
    charge_move(walker.moves, move, ticks, archive.n_admitted, archive.hypervolume_gained)
