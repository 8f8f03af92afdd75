"""Cost against lateness: a second objective that adds up over the routes.

python examples/lateness.py [SECONDS]
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pymoo.optimize import minimize

from spr import SPR, VRPRB, Front, read_instance

seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3
instance = read_instance(Path(__file__).with_name("sample.vrp"))

nodes = np.arange(instance.n_customers + 1)
legs = instance.travel_time(nodes[:, None], nodes)
promised = legs[0] + np.random.default_rng(1).uniform(5, 80, len(nodes))


def lateness(route: NDArray[np.int32]) -> float:
    clock = total = 0.0
    previous = 0
    for customer in route:
        clock += legs[previous, customer]
        total += max(clock - promised[customer], 0.0)
        previous = customer
    return total


problem = VRPRB(instance, workload=lateness, balance="sum")
front = Front.from_result(minimize(problem, SPR(front_size=10), ("time", seconds), seed=1))

for plan in front:
    print(f"distance {plan.cost:7.1f}, lateness {plan.balance:6.1f}, {len(plan.routes)} routes")
