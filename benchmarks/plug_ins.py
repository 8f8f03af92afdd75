"""Moves, local searches and costs as a user would write them."""

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from spr import VRPRB, Instance
from spr.moves import PlanView, RandomNumbers

IDLE_SECONDS = 0.05


def strings(plan: PlanView, customer: int, random: RandomNumbers) -> list[int]:
    """One string from each of a few routes near the customer."""
    taken = []
    ruined = [-1]
    n_strings = random.integers(1, 4)
    longest = 3 if random.random() < 0.3 else 9
    for neighbour in plan.neighbours(customer):
        number = plan.route_of(neighbour)
        if number in ruined:
            continue
        route = plan.route(number)
        size = random.integers(1, min(len(route), longest) + 1)
        position = 0
        while route[position] != neighbour:
            position += 1
        first = random.integers(max(position - size + 1, 0), min(position, len(route) - size) + 1)
        for each in route[first : first + size]:
            taken.append(each)
        ruined.append(number)
        if len(ruined) > n_strings:
            break
    return taken


def nobody(plan: PlanView, customer: int, random: RandomNumbers) -> NDArray[np.int32]:
    return np.empty(0, np.int32)


def idle(problem: VRPRB, routes: list[list[int]], random_state: np.random.Generator) -> list[list[int]]:
    time.sleep(IDLE_SECONDS)
    return routes


def sum_of_arrivals(instance: Instance) -> Callable[[NDArray[np.int32]], float]:
    nodes = np.arange(instance.n_customers + 1)
    legs = instance.distance(nodes[:, None], nodes)

    def arrivals(route: NDArray[np.int32]) -> float:
        clock = total = 0.0
        previous = 0
        for customer in route:
            clock += legs[previous, customer]
            total += clock
            previous = customer
        return total

    return arrivals
