"""Where detours are forbidden, a scored plan has its routes in the shortest orders that can be found."""

import itertools

import numpy as np
import pytest
from pytest import approx

from spr import SPR, VRPRB
from spr.model.evaluator import Evaluator
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule
from spr.problems import Routing
from tests.cases import town
from tests.oracles import front_of, routes_in
from tests.rounds import KINDS, a_round


def shortened(routing, route):
    batch = routing.scored([[route]])
    (order,) = routing.forms.routes(batch.plans[0])
    return order


def shortest_tour(instance):
    """By Held and Karp's recursion."""
    nodes = np.arange(instance.n_customers + 1)
    legs = instance.driver(0).distance(nodes[:, None], nodes)
    paths = {(frozenset(), 0): 0.0}
    for _ in nodes[1:]:
        longer = {}
        for (seen, last), length in paths.items():
            for node in set(nodes[1:].tolist()) - seen:
                key = (seen | {node}, node)
                longer[key] = min(longer.get(key, np.inf), length + legs[last, node])
        paths = longer
    return min(length + legs[last, 0] for (_, last), length in paths.items())


@pytest.mark.parametrize("kind", ["plane", "grid", "one-way", "open", "own roads"])
@pytest.mark.parametrize("stops", [2, 9, 10, 12])
def test_a_short_route_gets_its_shortest_order(kind, stops):
    instance, route = a_round(kind, stops, 1)
    order = shortened(Routing(instance), route)
    assert schedule(instance, order).distance == approx(shortest_tour(instance))


@pytest.mark.parametrize("kind", ["windows", "day"])
@pytest.mark.parametrize("seed", range(4))
def test_a_short_route_gets_the_shortest_order_that_its_windows_allow(kind, seed):
    instance, route = a_round(kind, 6, seed)
    driven = [schedule(instance, order) for order in itertools.permutations(route)]
    least = min(each.distance for each in driven if not schedule_faults(instance, each))
    plan = Evaluator(instance).evaluate([shortened(Routing(instance), route)])
    assert plan.feasible and plan.cost == approx(least)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("stops", [9, 25, 150, 300])
def test_the_evaluator_finds_no_detour_in_a_shortened_route_and_it_stays_as_it_is(kind, stops):
    instance, route = a_round(kind, stops, 2)
    order = shortened(Routing(instance), route)
    assert Evaluator(instance).evaluate([order]).faults == ()
    assert shortened(Routing(instance), order) == order


@pytest.mark.parametrize("kind", KINDS)
def test_the_kernel_sees_a_detour_in_a_long_route_just_where_the_evaluator_does(kind):
    instance, route = a_round(kind, 90, 3)
    order = shortened(Routing(instance), route)
    allowing = instance.replace(detours=True)
    quick, plain = Routing(allowing).evaluator(), Evaluator(allowing)
    assert quick.evaluate([route]).detour > 0
    for old, new in np.random.default_rng(1).integers(0, 90, (6, 2)):
        moved = list(order)
        moved.insert(new if old % 2 else max(old - 1, 0), moved.pop(old))
        assert (quick.evaluate([moved]).detour > 0) == (plain.evaluate([moved]).detour > 0)


def test_what_is_remembered_from_other_runs_changes_neither_the_front_nor_the_work_counted():
    problem = VRPRB(town(40, capacity=70, detours=False))
    runs = []
    for seed in (1, 2, 1):
        effort = problem.routing.effort
        front = front_of(problem, SPR(effort=0.03), seed=seed)
        runs.append((routes_in(front), problem.routing.effort - effort))
    assert runs[0] == runs[2] != runs[1]


def test_lkh_shortens_no_route_of_a_front():
    pytest.importorskip("elkai")
    from benchmarks.honest import cut_by_lkh

    instance = town(60, capacity=110, detours=False)
    routes = {route for plan in front_of(VRPRB(instance), SPR(effort=0.05)) for route in plan.routes}
    assert max(map(len, routes)) > 15
    assert max(cut_by_lkh(instance, route) for route in routes) < 0.001


def test_listing_all_partitions_gives_the_front_of_all_plans():
    from benchmarks.honest import against_exact, exact_front
    from benchmarks.instances import load
    from tests import oracles

    instance = load("three-6-1")
    exact = exact_front(instance)
    assert exact == approx(oracles.exact_front(VRPRB(instance, detours=False)))
    assert against_exact(exact, np.vstack([exact[1:], exact[0] - 1, exact[0] + 1])) == (
        len(exact),
        len(exact) - 1,
        1,
    )
