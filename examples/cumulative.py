"""The cumulative VRP: a cost of your own, the sum of the customers' waiting times.

python examples/cumulative.py [SECONDS]
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pymoo.optimize import minimize

from spr import SPR, VRPRB, Front, read_instance

seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3
# With no limit on the fleet, each customer would get a vehicle.
instance = read_instance(Path(__file__).with_name("sample.vrp"), vehicles=8)

# The function is compiled, so its data is a NumPy array: a row and a column a node, the depot first.
nodes = np.arange(instance.n_customers + 1)
legs = instance.distance(nodes[:, None], nodes)


def waiting_time(route: NDArray[np.int32]) -> float:
    clock = total = 0.0
    previous = 0
    for customer in route:
        clock += legs[previous, customer]
        total += clock
        previous = customer
    return total


problem = VRPRB(instance, cost=waiting_time)
front = Front.from_result(minimize(problem, SPR(), ("time", seconds), seed=1))

print(front)
print("Mean wait in the cheapest plan:", round(front[0].cost / instance.n_customers, 1))
