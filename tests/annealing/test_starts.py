import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import SPR, VRPRB, Instance
from spr.annealing.rounds import current_round
from spr.annealing.savings import savings_routes
from tests.cases import seeds
from tests.oracles import front_of


def textbook_savings(instance):
    customers = range(1, instance.n_customers + 1)
    routes = {customer: [customer] for customer in customers}

    def saving(pair):
        return instance.distance(0, pair[0]) + instance.distance(0, pair[1]) - instance.distance(*pair)

    for one, other in sorted(
        ((a, b) for a in customers for b in customers if a < b), key=saving, reverse=True
    ):
        first, second = routes[one], routes[other]
        first = first if first[-1] == one else first[::-1]
        second = second if second[0] == other else second[::-1]
        at_ends = routes[one] is not routes[other] and (first[-1], second[0]) == (one, other)
        if at_ends and instance.demands[first + second].sum() <= instance.capacity:
            routes |= dict.fromkeys(first + second, first + second)
    return routes.values()


@settings(max_examples=15)
@given(seed=seeds, customers=st.integers(1, 25))
def test_savings_give_the_routes_of_clarke_and_wright(seed, customers):
    generator = np.random.default_rng(seed)
    instance = Instance.from_coordinates(
        generator.random((customers + 1, 2)), generator.integers(1, 9, customers), 25
    )

    def undirected(routes):
        return {tuple(min(route, route[::-1])) for route in routes}

    assert undirected(savings_routes(VRPRB(instance).routing)) == undirected(textbook_savings(instance))


def test_rounds_follow_each_other_and_fill_the_run():
    routing = VRPRB(Instance.from_coordinates(np.random.default_rng(1).random((101, 2)))).routing
    horizon, spent, lengths = 6.4e10, 0.0, []
    while spent < horizon:
        now = current_round(routing, horizon, spent)
        assert now.spent == 0
        lengths.append(now.length)
        spent += now.length
    assert lengths == [1e9, 7e9, 5.6e10]


def test_the_longest_route_round_a_ring_is_shortest_with_equal_arcs():
    angles = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    ring = np.vstack([(0, 0), np.column_stack([np.cos(angles), np.sin(angles)])])
    fairest = front_of(VRPRB(Instance.from_coordinates(ring, vehicles=6), balance="max"), SPR(effort=0.03))[
        -1
    ]
    assert list(map(len, fairest.routes)) == [20] * 6
