"""A route rule of your own: food and chemicals never share a vehicle.

python examples/separate_goods.py [SECONDS]
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pymoo.optimize import minimize

from spr import SPR, VRPRB, Front, read_instance

seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3
instance = read_instance(Path(__file__).with_name("sample.vrp"))

# The rule is compiled, so its data is a NumPy array: one entry a node, the depot first.
OTHER, FOOD, CHEMICALS = 0, 1, 2
goods = np.random.default_rng(1).choice([OTHER, FOOD, CHEMICALS], instance.n_customers + 1)


def keeps_goods_apart(route: NDArray[np.int32]) -> bool:
    food = chemicals = False
    for customer in route:
        food |= goods[customer] == FOOD
        chemicals |= goods[customer] == CHEMICALS
    return not (food and chemicals)


problem = VRPRB(instance, rule=keeps_goods_apart)
front = Front.from_result(minimize(problem, SPR(), ("time", seconds), seed=1))

plan = front.pick()
print(plan)
for route in plan.routes:
    print(*(f"{customer}{('', 'F', 'C')[goods[customer]]}" for customer in route))
