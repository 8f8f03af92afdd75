"""Find the trade-off between distance and balance, and choose a plan.

python examples/quick_start.py [SECONDS]
"""

import sys
from pathlib import Path

from pymoo.optimize import minimize

from spr import SPR, VRPRB, Front, read_instance

seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3

problem = VRPRB(read_instance(Path(__file__).with_name("sample.vrp")))
result = minimize(problem, SPR(), ("time", seconds), seed=1)
front = Front.from_result(result)
front.save("front.json")

fair = front.pick(max_extra_cost=0.05)
print("Cheapest:", front[0])
print("Fairest within 5%:", fair)
for route, duration in zip(fair.routes, fair.workloads, strict=True):
    print(f"{duration:7.1f} ", *route)
