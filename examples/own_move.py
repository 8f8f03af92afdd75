"""A ruin move of your own beside spr's, and the table of what each has earned.

python examples/own_move.py [SECONDS]
"""

import sys
from pathlib import Path

import pandas as pd
from pymoo.optimize import minimize

from spr import SPR, VRPRB, read_instance
from spr.moves import PlanView, RandomNumbers, default_moves


def nearest_customers(plan: PlanView, customer: int, random: RandomNumbers) -> list[int]:
    """Take out the customer and a few of the nearest, but none from the route with the least work."""
    lightest = 0
    for number in range(plan.n_routes()):
        if plan.workload(number) < plan.workload(lightest):
            lightest = number
    nearest = plan.neighbours(customer)[: random.integers(2, 12)]
    return [each for each in nearest if plan.route_of(each) != lightest]


seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3

problem = VRPRB(read_instance(Path(__file__).with_name("sample.vrp")))
result = minimize(problem, SPR(moves=[*default_moves(), nearest_customers]), ("time", seconds), seed=1)

table = pd.DataFrame(result.parts)
print(table.round(3).to_string(index=False))
