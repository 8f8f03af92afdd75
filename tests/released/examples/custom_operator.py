"""An operator of your own, in plain Python, beside one of spr's.

python examples/custom_operator.py [SECONDS]
"""

import sys
from pathlib import Path

import numpy as np
from pymoo.optimize import minimize

from spr import SPR, VRPRB, Front, read_instance
from spr.operators import ImproveRoutes


def hand_over_a_stop(
    problem: VRPRB, routes: list[list[int]], random_state: np.random.Generator
) -> list[list[int]]:
    """Move a customer from the route with most stops to the one with fewest. It need not fit there."""
    busiest, idlest = max(routes, key=len), min(routes, key=len)
    idlest.append(busiest.pop(random_state.integers(len(busiest))))
    return routes


seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3

problem = VRPRB(read_instance(Path(__file__).with_name("sample.vrp")), workload="stops")
algorithm = SPR(local_searches=[hand_over_a_stop, ImproveRoutes()])
front = Front.from_result(minimize(problem, algorithm, ("time", seconds), seed=1))

for plan in front:
    print(f"cost {plan.cost:.1f}, stops", *sorted(map(len, plan.routes)))
