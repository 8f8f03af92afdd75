"""Runs chains of annealing steps: cools them, and moves their band."""

import math
from typing import Annotated

from spr.annealing.levelling import RELAXED_LIFT, keep_if_best, offer_levels
from spr.annealing.move_table import NO_MOVE, start_clocks
from spr.annealing.offspring import cross, hand_in_offspring
from spr.annealing.ruin import survey
from spr.annealing.steering import Broken, floor_load_penalty, steer
from spr.annealing.step import step
from spr.annealing.walker import Chain, Progress, Walker
from spr.jit.decorators import entry, inline, jit
from spr.jit.spans import Ints, Rows
from spr.kernel.data import Data
from spr.kernel.editions import WITH_FLEET, WITH_SHORTENING
from spr.kernel.random import below
from spr.kernel.routes import UNROUTED, Routes, counted_workloads, heaviest_route, size_of
from spr.kernel.writing import commit, store_plan
from spr.moves.closing import close_shortest_route
from spr.moves.new_route import any_free_slot
from spr.problems.balance import MAX, SUM, workload_per_cost
from spr.problems.band import band_width, cap_band, hang_band, place_band
from spr.problems.decoding import plan_at
from spr.problems.edits import insert, load_plan, plan_balance, remove_string
from spr.problems.rules import FORBIDDEN, IN_EXCESS, OVERLOADED, OVERTIME, any_with

ROUND = 32  # steps between adjustments of the temperature and the penalties
ROUND_TICKS = 2_000_000  # or fewer steps, on routes so long that each takes a while
# For each route, between passes over all routes: so a step's cost does not grow with them.
SURVEY_TICKS = 1000

NOVEL_HEAT = 0.6  # in small changes of cost: a chain that started hotter ends on a plan unlike its first
FIRST_SAMPLED_TENTH = 8  # of such a chain: before it, the routes are too rough to be of use
# A hanging band has narrowed by this much of the way at the start, and at this speed from then on.
HANGING_HEAD_START, HANGING_SPEED = 0.05, 1.25
OVERRATED_SHARE = 0.5  # of a chain, by the end of which prizes count for what they are


@jit
def _round(data: Data, routes: Routes, walker: Walker, chain: Chain, temperature: float) -> None:
    steps = overloaded = overtime = in_excess = forbidden = 0
    stop = routes.effort + ROUND_TICKS
    while steps < ROUND and routes.effort < stop and walker.moves.failed == NO_MOVE:
        step(data, routes, walker, chain, temperature)
        steps += 1
        overloaded += 1 if any_with(routes.faults, OVERLOADED) else 0
        overtime += 1 if any_with(routes.faults, OVERTIME) else 0
        in_excess += 1 if any_with(routes.faults, IN_EXCESS) else 0
        forbidden += 1 if any_with(routes.faults, FORBIDDEN) else 0
    steer(
        routes,
        walker,
        chain,
        Broken(overloaded / steps, overtime / steps, in_excess / steps, forbidden / steps),
    )


@jit
def _move_band(data: Data, routes: Routes, walker: Walker, chain: Chain, width: float, done: float) -> None:
    band = walker.aim.band
    workloads = counted_workloads(data, routes)
    band.pull = chain.pull * chain.pull_growth**done
    band.lift = band.pull
    if len(workloads) == 0:
        return
    if data.measure == MAX:
        cap_band(band, width, workloads, walker.aim.most_routes)
    elif chain.hanging:
        narrowed = min(HANGING_HEAD_START + HANGING_SPEED * done, 1.0)
        hang_band(band, width * chain.share ** (narrowed - 1), workloads)
    elif chain.relaxed:
        lift = min(RELAXED_LIFT / workload_per_cost(data), band.pull)
        place_band(band, width, workloads, lift / band.pull)
        if done <= chain.relaxed:
            band.lift = lift
    else:
        place_band(band, width, workloads, 1.0)
    routes.effort += 10 * routes.count


@jit
def _fit_fleet(data: Data, routes: Routes, walker: Walker) -> None:
    """Close or open routes until there are as many as the chain wants."""
    aim = walker.aim
    while routes.count > aim.most_routes and close_shortest_route(data, routes, aim):
        commit(routes)
    aim.fewest_routes = min(aim.fewest_routes, data.nodes - 1 - routes.n_left_out)
    while routes.count < aim.fewest_routes:
        donor = heaviest_route(routes)
        while size_of(routes, donor) < 2:
            donor = routes.order[below(walker.random, routes.count)]
        size = size_of(routes, donor)
        new_route = any_free_slot(data, routes, walker.random)
        for index in range(remove_string(data, routes, donor, size // 2, size)):
            insert(data, routes, new_route, index, routes.loose[index])
        commit(routes)


@inline
def _set_aim(walker: Walker, chain: Chain, progress: Progress) -> None:
    """After cost alone, for now."""
    aim = walker.aim
    aim.tries_all_gaps = False
    aim.fewest_routes = int(chain.fewest_routes)
    aim.most_routes = int(chain.most_routes)
    aim.penalties.load = progress.load_penalty
    aim.penalties.time = progress.time_penalty
    aim.penalties.rule = progress.rule_penalty
    aim.penalties.excess = progress.excess_penalty
    aim.band.low = -math.inf
    aim.band.high = math.inf
    aim.band.pull = aim.band.lift = aim.band.slope = aim.band.curve = 0.0


@jit
def _aim_to_serve_most(data: Data, routes: Routes, walker: Walker) -> None:
    """Until a plan is known that serves all, breaking a rule must cost more than leaving out any stop."""
    aim = walker.aim
    aim.rules_are_hard = walker.archive.shortfall > 0 or routes.shortfall > 0
    aim.shortfall_price = walker.strict.shortfall_price if aim.rules_are_hard else math.inf
    if not aim.rules_are_hard:
        return
    weight = 1.0
    for customer in range(data.nodes):
        weight = max(weight, data.shortfalls[customer])
    hardness = max(weight * aim.shortfall_price / data.cost_scale, 1.0)
    strict = walker.strict.penalties
    aim.penalties.load = hardness * strict.load
    aim.penalties.time = hardness * strict.time
    aim.penalties.rule = hardness * strict.rule
    aim.penalties.excess = hardness * strict.excess


@inline
def _aim_at_balance(data: Data, routes: Routes, walker: Walker, chain: Chain, width: float) -> None:
    band = walker.aim.band
    walker.weight = walker.balance = 0.0
    if data.measure == SUM:
        band.slope = chain.weight
    elif chain.weight:
        walker.weight = chain.weight
        walker.balance = plan_balance(data, routes)
    if chain.pull and data.measure != MAX:
        band.low = routes.workloads[0] - width / 2  # from where `place_band` starts to slide it


@inline
def _sample(data: Data, routes: Routes, walker: Walker, chain: Chain, before: float, now: float) -> None:
    """Keep the plan of a hot chain, as it passes from one of its last tenths to the next."""
    tenth = int(10 * now)
    if tenth < FIRST_SAMPLED_TENTH or tenth == int(10 * before) or chain.hot <= NOVEL_HEAT * data.cost_scale:
        return
    if walker.n_samples * (data.nodes - 1) < len(walker.samples):
        store_plan(routes, plan_at(data, walker.samples, walker.n_samples))
        walker.n_samples += 1


@inline
def _load(data: Data, routes: Routes, walker: Walker, plan: Ints) -> None:
    """A plan that ends in zeros has only one region's routes. The other customers are then in none."""
    size = len(plan)
    while plan[size - 1] == 0:
        size -= 1
    walker.has_whole_plan = size == len(plan)
    for customer in range(1, data.nodes):
        routes.route_of[customer] = UNROUTED
    load_plan(data, routes, plan[0:size])


@inline
def _must_stop(routes: Routes, walker: Walker, stop: float) -> bool:
    return routes.effort >= stop or walker.stop_flag[0] != 0 or walker.moves.failed != NO_MOVE


@jit
def _run(
    data: Data, routes: Routes, walker: Walker, chain: Chain, progress: Progress, plan: Ints, stop: int
) -> Progress:
    """Run the chain until it ends or the effort reaches `stop`."""
    origin = routes.effort - progress.spent
    _load(data, routes, walker, plan)
    width = progress.width
    if progress.spent == 0:
        width = band_width(data, counted_workloads(data, routes), chain.share)
    _set_aim(walker, chain, progress)
    if WITH_FLEET and walker.strict.shortfall_price:
        _aim_to_serve_most(data, routes, walker)
    _fit_fleet(data, routes, walker)
    if chain.copied_routes and progress.spent == 0:
        cross(data, routes, walker, chain)
    _aim_at_balance(data, routes, walker, chain, width)
    stretching = data.detours and chain.pull > 0 and data.measure != MAX and workload_per_cost(data) > 0
    start_clocks(data, walker.moves, walker.random, chain.grafting, stretching)
    next_survey = 0
    while True:
        done = min((routes.effort - origin) / chain.length, 1.0)
        if routes.effort >= next_survey:
            if chain.pull:
                _move_band(data, routes, walker, chain, width, done)
            if not WITH_SHORTENING and chain.relaxed:
                keep_if_best(data, routes, walker, width)
            survey(routes, walker)
            floor_load_penalty(data, routes, walker)
            next_survey = routes.effort + SURVEY_TICKS * routes.count
        if WITH_FLEET:
            walker.aim.prize_factor = 1 + chain.overrating * max(1 - done / OVERRATED_SHARE, 0.0)
        _round(data, routes, walker, chain, chain.hot * (chain.cold / chain.hot) ** done)
        _sample(data, routes, walker, chain, done, (routes.effort - origin) / chain.length)
        if _must_stop(routes, walker, min(stop, origin + chain.length)):
            break
    store_plan(routes, plan)
    hand_in_offspring(walker)
    if not WITH_SHORTENING:
        offer_levels(data, routes, walker)
    spent = routes.effort - origin
    if walker.aim.rules_are_hard:  # it has learnt nothing about penalties
        _set_aim(walker, chain, progress)
    penalties = walker.aim.penalties
    return Progress(spent, width, penalties.load, penalties.time, penalties.rule, penalties.excess)


@entry
def run_chains(
    data: Data,
    routes: Routes,
    walker: Walker,
    chains: Annotated[Rows, Chain],
    progress: Annotated[Rows, Progress],
    plans: Ints,
    quota: int,
) -> None:
    """Run the chains in turn, each from its plan, until `quota` is spent. Their progress and plans are updated."""
    stop = routes.effort + quota
    for index in range(len(chains)):
        plan = plan_at(data, plans, index)
        progress[index] = _run(data, routes, walker, chains[index], progress[index], plan, stop)
        if _must_stop(routes, walker, stop):
            break
    walker.stop_flag[0] = 1
