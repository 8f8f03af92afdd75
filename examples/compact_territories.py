"""Cost against compact territories, with a limit on their size that the search can find its way back to.

python examples/compact_territories.py [SECONDS]
"""

import math
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pymoo.optimize import minimize

from spr import SPR, VRPRB, Front, read_instance

seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3
instance = read_instance(Path(__file__).with_name("sample.vrp"))

x, y = instance.coordinates.T.copy()
MOST_STOPS = 10


def scatter(route: NDArray[np.int32]) -> float:
    """The sum of the customers' distances from the middle of their territory."""
    middle_x = middle_y = total = 0.0
    for customer in route:
        middle_x += x[customer] / len(route)
        middle_y += y[customer] / len(route)
    for customer in route:
        total += math.sqrt((x[customer] - middle_x) ** 2 + (y[customer] - middle_y) ** 2)
    return total


def stops_too_many(route: NDArray[np.int32]) -> float:
    return max(len(route) - MOST_STOPS, 0)


problem = VRPRB(instance, workload=scatter, balance="sum", excess=stops_too_many, max_extra_cost=0.3)
front = Front.from_result(minimize(problem, SPR(front_size=10), ("time", seconds), seed=1))

for plan in front:
    print(f"distance {plan.cost:7.1f}, scatter {plan.balance:6.1f}, {len(plan.routes)} territories")
