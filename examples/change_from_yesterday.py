"""Cost against change from yesterday's plan: what does each new leg save?

python examples/change_from_yesterday.py [SECONDS]
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pymoo.optimize import minimize

from spr import SPR, VRPRB, Front, read_instance

seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3
instance = read_instance(Path(__file__).with_name("sample.vrp"))

# Yesterday the drivers went round the depot like the hand of a clock.
offsets = instance.coordinates[1:] - instance.coordinates[0]
by_angle = 1 + np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))
yesterday = VRPRB(instance).split(by_angle)[0].routes

known = np.zeros((instance.n_customers + 1,) * 2, dtype=bool)
for old in yesterday:
    known[[0, *old], [*old, 0]] = True
known |= known.T


def new_legs(route: NDArray[np.int32]) -> int:
    count = previous = 0
    for customer in route:
        count += 0 if known[previous, customer] else 1
        previous = customer
    return count + (0 if known[previous, 0] else 1)


problem = VRPRB(instance, workload=new_legs, balance="sum")
front = Front.from_result(minimize(problem, SPR(start=yesterday, front_size=10), ("time", seconds), seed=1))

for plan in reversed(front):
    print(f"{plan.balance:2.0f} new legs: distance {plan.cost:.1f}")
