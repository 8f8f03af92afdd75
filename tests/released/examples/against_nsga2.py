"""SPR against NSGA-II, on one problem and in equal time. Writes fronts.png.

python examples/against_nsga2.py [SECONDS]
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize

from spr import SPR, VRPRB, Front, read_instance
from spr.nsga2 import nsga2
from spr.report import plot_fronts

seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3

problem = VRPRB(read_instance(Path(__file__).with_name("sample.vrp")))
algorithms = {
    "SPR": SPR(),
    "NSGA-II, spr's operators": nsga2(),
    "NSGA-II, pymoo's operators": NSGA2(
        sampling=PermutationRandomSampling(), crossover=OrderCrossover(), mutation=InversionMutation()
    ),
}

fronts = {}
for name, algorithm in algorithms.items():
    fronts[name] = Front.from_result(minimize(problem, algorithm, ("time", seconds), seed=1))
    print(f"{name}: {fronts[name]}")

plot_fronts(fronts)
plt.savefig("fronts.png", dpi=150)
