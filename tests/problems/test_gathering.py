"""Where detours are forbidden, orders at one place go in one visit."""

from itertools import groupby

import numpy as np
import pytest

from spr import SPR, VRPRB, Instance
from spr.nsga2 import nsga2
from tests.oracles import front_of

METHODS = {
    "default": (lambda: SPR(effort=0.05), None),
    "paper": (lambda: SPR.paper(restarts=1), None),
    "nsga2": (lambda: nsga2(pop_size=10), ("n_gen", 4)),
}
PLACE_OF = [0, 1, 1, 1, 1, 1, 1, 2, 3, 3, 4, 5, 6, 6, 6, 7]  # for the depot and each order


def orders(**details):
    places = np.random.default_rng(3).uniform(0, 100, (8, 2))
    fleet = {"vehicles": 3, "use_all_vehicles": True, "service_times": 20, "detours": False}
    return Instance.from_coordinates(places[PLACE_OF], 1, **fleet | details)


def visits_in(plan):
    return [place for route in plan.routes for place, _ in groupby(route, PLACE_OF.__getitem__)]


@pytest.mark.parametrize(("make", "termination"), METHODS.values(), ids=METHODS)
def test_each_place_is_visited_once(make, termination):
    for plan in front_of(VRPRB(orders()), make(), termination):
        assert sorted(visits_in(plan)) == [1, 2, 3, 4, 5, 6, 7]


def test_a_place_with_more_orders_than_a_vehicle_holds_is_visited_twice():
    for plan in front_of(VRPRB(orders(capacity=5, vehicles=4)), SPR(effort=0.05)):
        assert visits_in(plan).count(1) >= 2


def test_where_detours_are_allowed_a_place_may_be_shared_for_balance():
    front = front_of(VRPRB(orders(detours=True)), SPR(effort=0.05))
    assert any(len(visits_in(plan)) > 7 for plan in front)
