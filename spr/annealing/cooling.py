"""Runs chains of annealing steps: cools them, moves their band, and steers their penalties."""

import math
from typing import Annotated

from spr.annealing.step import Chain, Walker, step, survey
from spr.jit.decorators import entry, inline, jit
from spr.jit.spans import Ints, Rows
from spr.kernel.data import Data
from spr.kernel.random import below
from spr.kernel.routes import Routes, commit, size_of, store_plan
from spr.moves.closing import close_shortest_route
from spr.moves.insertion import extreme_route
from spr.problems.balance import band_width, hang_band, place_band
from spr.problems.edits import insert, load_plan, plan_balance, remove_string
from spr.problems.pricing import HARD
from spr.problems.rules import OVERLOADED, OVERTIME, RULE_BROKEN, any_with

ROUND = 32  # steps between adjustments of the temperature and the penalties
ROUND_TICKS = 2_000_000  # or fewer steps, on routes so long that each takes a while
SURVEY_TICKS = (
    1000  # for each route, between passes over all routes: so a step's cost does not grow with them
)
FEASIBLE_SHARE = 0.5  # of the steps, for each kind of rule
PENALTY_STEP = 1.15
NOVEL_HEAT = 0.6  # in short edges: a chain that started hotter ends on a plan unlike its first
FIRST_SAMPLED_TENTH = 8  # of such a chain: before it, the routes are too rough to be of use
STEP_TICKS = 300  # what a step costs beside the work that its parts count


@inline
def _steered(penalty: float, strict: float, broken_share: float) -> float:
    penalty *= PENALTY_STEP ** (broken_share - (1 - FEASIBLE_SHARE))
    return min(max(penalty, strict / HARD / 100), strict)


@inline
def _sample(routes: Routes, walker: Walker, customers: int) -> None:
    start = walker.n_samples * customers
    if start < len(walker.samples):
        store_plan(routes, walker.samples[start : start + customers])
        walker.n_samples += 1


@jit
def _round(data: Data, routes: Routes, walker: Walker, chain: Chain, temperature: float) -> None:
    steps = overloaded = overtime = rule_broken = 0
    stop = routes.effort + ROUND_TICKS
    while steps < ROUND and routes.effort < stop:
        step(data, routes, walker, chain, temperature)
        steps += 1
        overloaded += any_with(routes.faults, OVERLOADED)
        overtime += any_with(routes.faults, OVERTIME)
        rule_broken += any_with(routes.faults, RULE_BROKEN)
    walker.steps += steps
    routes.effort += STEP_TICKS * steps
    penalties, strict = walker.aim.penalties, walker.strict.penalties
    penalties.load = _steered(penalties.load, strict.load, overloaded / steps)
    penalties.time = _steered(penalties.time, strict.time, overtime / steps)
    # A user's rule says only yes or no, so there is no way back from deep inside what it forbids.
    penalties.rule = _steered(penalties.rule, strict.rule, 1.0 if rule_broken else 0.45)


@jit
def _move_band(
    data: Data, routes: Routes, walker: Walker, chain: Chain, width: float, progress: float
) -> None:
    band, workloads = walker.aim.band, routes.workloads[0 : routes.count]
    band.pull = band.lift = chain.pull * chain.pull_growth**progress
    if chain.hanging:
        hang_band(data, band, width * chain.share ** (min(1.25 * progress + 0.05, 1.0) - 1), workloads)
    else:
        place_band(data, band, width, workloads)
    routes.effort += 10 * routes.count


@jit
def _fit_fleet(data: Data, routes: Routes, walker: Walker) -> None:
    """Close or open routes until there are as many as the chain wants."""
    aim = walker.aim
    while routes.count > aim.most_routes and close_shortest_route(data, routes, aim):
        commit(routes)
    while routes.count < aim.fewest_routes:
        donor = extreme_route(routes, 1.0)
        while size_of(routes, donor) < 2:
            donor = routes.order[below(walker.random, routes.count)]
        size, new = size_of(routes, donor), routes.order[routes.count]
        for index in range(remove_string(data, routes, donor, size // 2, size, 0)):
            insert(data, routes, new, index, routes.loose[index])
        commit(routes)


@jit
def _run(data: Data, routes: Routes, walker: Walker, chain: Chain, plan: Ints, stop: int) -> Chain:
    """Run the chain until it ends or the effort reaches `stop`, and return it as it then stands."""
    aim, origin = walker.aim, routes.effort - chain.spent
    aim.fewest_routes, aim.most_routes = int(chain.fewest_routes), int(chain.most_routes)
    penalties = aim.penalties
    penalties.load, penalties.time, penalties.rule = (
        chain.load_penalty,
        chain.time_penalty,
        chain.rule_penalty,
    )
    load_plan(data, routes, plan)
    width = chain.width if chain.spent else band_width(data, routes.workloads[0 : routes.count], chain.share)
    aim.band.low, aim.band.high, aim.band.pull, aim.band.lift = 0.0, math.inf, 0.0, 0.0
    _fit_fleet(data, routes, walker)
    walker.balance = plan_balance(data, routes) if chain.weight else 0.0
    aim.band.low = max(routes.workloads[0] - width / 2, 0.0) if chain.pull else 0.0
    next_survey = 0
    while True:
        progress = min((routes.effort - origin) / chain.length, 1.0)
        if routes.effort >= next_survey:
            if chain.pull:
                _move_band(data, routes, walker, chain, width, progress)
            survey(routes, walker)
            next_survey = routes.effort + SURVEY_TICKS * routes.count
        _round(data, routes, walker, chain, chain.hot * (chain.cold / chain.hot) ** progress)
        tenth = int(10 * (routes.effort - origin) / chain.length)
        if (
            tenth > max(int(10 * progress), FIRST_SAMPLED_TENTH - 1)
            and chain.hot > NOVEL_HEAT * data.short_edge
        ):
            _sample(routes, walker, len(plan))
        if routes.effort >= min(stop, origin + chain.length) or walker.bell[0]:
            break
    store_plan(routes, plan)
    return Chain(
        chain.length, routes.effort - origin, chain.hot, chain.cold, chain.share, width, chain.pull,
        chain.pull_growth, chain.hanging, chain.weight, chain.removal, chain.scatter, chain.grafting,
        chain.fewest_routes, chain.most_routes, penalties.load, penalties.time, penalties.rule,
    )  # fmt: skip


@entry
def run_chains(
    data: Data, routes: Routes, walker: Walker, chains: Annotated[Rows, Chain], plans: Ints, quota: int
) -> None:
    """Run the chains in turn, each from its plan, until `quota` is spent. Both are updated in place."""
    n, stop = data.nodes - 1, routes.effort + quota
    for index in range(len(chains)):
        chains[index] = _run(data, routes, walker, chains[index], plans[index * n : (index + 1) * n], stop)
        if routes.effort >= stop or walker.bell[0]:
            break
    walker.bell[0] = 1
