"""Path relinking as the crossover for a problem that is not ours: pymoo's travelling salesman.

python examples/relinking_on_tsp.py [SECONDS]
"""

import sys

from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.problems.single.traveling_salesman import create_random_tsp_problem

from spr.operators import PathRelinking

seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3

problem = create_random_tsp_problem(30, seed=1)
algorithm = GA(
    pop_size=20, sampling=PermutationRandomSampling(), crossover=PathRelinking(), mutation=InversionMutation()
)
result = minimize(problem, algorithm, ("time", seconds), seed=1)

print(f"Length: {result.F[0]:.1f}")
print("Tour:", *result.X)
