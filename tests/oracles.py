"""Slow and obvious answers to hold the solver against. They use the plain evaluator, never the kernel."""

import inspect
import itertools
import math
import warnings

import numpy as np
from pymoo.optimize import minimize
from pytest import approx

from spr import Front
from spr.model.evaluator import MEASURES
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule

CLOSE = 1e-6


def non_dominated(points):
    """Cheapest first. Figures that differ by rounding error alone count as equal."""
    front = []
    for cost, balance in sorted(map(tuple, points)):
        if not front or balance < front[-1][1] - CLOSE:
            if front and cost < front[-1][0] + CLOSE:
                front.pop()
            front.append((cost, balance))
    return np.array(front).reshape(-1, 2)


def points_of(plans):
    return np.array([(plan.cost, plan.balance) for plan in plans]).reshape(-1, 2)


def all_cuts(tour):
    tour = list(map(int, tour))
    for cuts in itertools.product((False, True), repeat=len(tour) - 1):
        ends = [0, *itertools.compress(range(1, len(tour)), cuts), len(tour)]
        yield [tour[start:end] for start, end in itertools.pairwise(ends)]


def partitions(items):
    if not items:
        yield []
        return
    for size in range(len(items)):
        for others in itertools.combinations(items[1:], size):
            for rest in partitions([item for item in items[1:] if item not in others]):
                yield [(items[0], *others), *rest]


def exact_front(problem):
    """The front of every plan there is: each partition of the customers, with each route in each order.

    Without detours, only a route's shortest allowed orders count.
    """
    instance, routing = problem.instance, problem.routing
    measure = routing.balance if callable(routing.balance) else MEASURES[routing.balance]
    customers, most = list(range(1, instance.n_customers + 1)), instance.vehicles or math.inf
    allowed, orders, points = {}, {}, set()
    for size in range(1, len(customers) + 1):
        for route in itertools.permutations(customers, size):
            if worth := worth_of(problem, route):
                allowed[route] = worth
    least = {}
    for route, (cost, _) in allowed.items():
        least[frozenset(route)] = min(cost, least.get(frozenset(route), math.inf))
    for route, (cost, _) in allowed.items():
        if instance.detours or cost - CLOSE * abs(cost) / 1000 <= least[frozenset(route)]:
            orders.setdefault(tuple(sorted(route)), []).append(route)
    place_of = places_of(instance)
    for groups in partitions(customers):
        if len(groups) > most or (instance.use_all_vehicles and len(groups) != most):
            continue
        for routes in itertools.product(*(orders.get(group, ()) for group in groups)):
            if not (place_of and has_a_needless_visit(instance, routes, place_of, allowed.get)):
                costs, workloads = zip(*map(allowed.get, routes), strict=True)
                points.add((sum(costs), measure(np.array(workloads))))
    front = non_dominated(points)
    if problem.max_extra_cost is not None and len(front):
        front = front[front[:, 0] <= front[0, 0] + problem.max_extra_cost * abs(front[0, 0]) + CLOSE]
    return front


def worth_of(problem, route):
    """The cost and the workload of a route, or None if it is not allowed."""
    instance, routing = problem.instance, problem.routing
    driven = schedule(instance, route)

    def ask(function):
        parameters = inspect.signature(function).parameters
        return function(np.array(route, dtype=np.int32), *[0] * (len(parameters) - 1))

    if schedule_faults(instance, driven) or (routing.rule and not ask(routing.rule)):
        return None
    if routing.excess and ask(routing.excess) > 0:
        return None
    cost = ask(routing.cost) if routing.cost else driven.distance
    workload = ask(routing.workload) if callable(routing.workload) else getattr(driven, routing.workload)
    return (cost, float(workload)) if math.isfinite(cost + workload) else None


def places_of(instance):
    """Each customer's place, if detours are forbidden and some customers share one."""
    nodes = np.arange(instance.n_customers + 1)
    legs = instance.distance(nodes[:, None], nodes)
    place_of = {customer: (*legs[customer], *legs[:, customer]) for customer in nodes[1:].tolist()}
    return None if instance.detours or len(set(place_of.values())) == len(place_of) else place_of


def has_a_needless_visit(instance, routes, place_of, worth):
    """Whether one visit could be moved next to another at its place, within the rules and at no more cost."""
    visits = [[tuple(run) for _, run in itertools.groupby(route, place_of.get)] for route in routes]
    fewest = instance.vehicles if instance.use_all_vehicles else 1
    may_lose_a_route = len(routes) > fewest or len(set(place_of.values())) >= fewest
    cost = sum(worth(tuple(route))[0] for route in routes)
    for moved, host in itertools.permutations(itertools.chain(*visits), 2):
        if place_of[moved[0]] != place_of[host[0]]:
            continue
        for joined in (moved + host, host + moved):
            changed = {moved: (), host: joined}
            new = [sum((changed.get(visit, visit) for visit in route), ()) for route in visits]
            worths = [worth(route) for route in new if route]
            allowed = all(worths) and (may_lose_a_route or all(new))
            if allowed and sum(each[0] for each in worths) <= cost + 1e-9:
                return True
    return False


def neighbours(route):
    """Every route that one 2-opt move, or one move of up to three consecutive stops, leads to."""
    for first, stop in itertools.combinations(range(len(route) + 1), 2):
        string, rest = route[first:stop], route[:first] + route[stop:]
        yield route[:first] + string[::-1] + route[stop:]
        if len(string) <= 3:
            yield from (rest[:gap] + string + rest[gap:] for gap in range(len(rest) + 1))


def solved(problem, algorithm, termination=None, seed=1, **more):
    """A pymoo result, and whether spr warned that its X does not reproduce it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        warnings.simplefilter("error", RuntimeWarning)
        result = minimize(problem, algorithm, termination, seed=seed, **more)
    return result, any("X alone does not reproduce" in str(each.message) for each in caught)


def front_of(problem, algorithm, termination=None, seed=1):
    return Front.from_result(solved(problem, algorithm, termination, seed)[0])


def routes_in(front):
    return [plan.routes for plan in front]


def assert_rightly_scored(problem, routes, objectives, feasible=True):
    """The plain evaluator agrees on feasibility and, for a feasible plan, on the cost and the balance."""
    plan = problem.routing.evaluator().evaluate(routes)
    assert sorted(itertools.chain(*routes)) == list(range(1, problem.instance.n_customers + 1))
    assert plan.feasible == bool(feasible), plan.faults
    if feasible:
        assert tuple(objectives) == approx((plan.cost, plan.balance), abs=CLOSE)


def assert_sound(problem, result, warned=False):
    """Every plan of a result is feasible and rightly scored, and its row of X gives it again."""
    for individual, objectives in zip(result.opt, result.F, strict=True):
        assert_rightly_scored(problem, problem.routes_of(individual), objectives)
    if not warned:
        assert problem.evaluate(result.X, return_values_of=["F"]) == approx(result.F, abs=CLOSE)
