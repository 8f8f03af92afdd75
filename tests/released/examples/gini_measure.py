"""A balance measure of your own: the Gini coefficient of the routes' durations.

python examples/gini_measure.py [SECONDS]
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pymoo.optimize import minimize

from spr import SPR, VRPRB, Front, read_instance


def gini(workloads: NDArray[np.float64]) -> float:
    """0 if all routes work alike, and near 1 if one does all the work."""
    differences = 0.0
    for one in workloads:
        for other in workloads:
            differences += abs(one - other)
    return differences / (2 * len(workloads) * workloads.sum())


seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3

problem = VRPRB(read_instance(Path(__file__).with_name("sample.vrp")), balance=gini)
front = Front.from_result(minimize(problem, SPR(), ("time", seconds), seed=1))

for name, plan in (("Cheapest", front[0]), ("Suggested", front.pick()), ("Fairest", front[-1])):
    print(f"{name}: cost {plan.cost:.1f}, Gini {plan.balance:.4f}")
