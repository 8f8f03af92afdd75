"""A new problem, cost against the number of vehicles, that reuses spr's split and operators.

python examples/cost_against_vehicles.py [SECONDS]
"""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize

from spr import Instance
from spr.operators import NearestNeighbourSampling, PathRelinking, RuinAndRecreate
from spr.problems import Routing


def vehicles(workloads: NDArray[np.float64]) -> float:
    return len(workloads)


class CostAgainstVehicles(ElementwiseProblem):
    """A row of X is a giant tour. `routing`, `decode` and `encode` are all that the operators ask for."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(n_var=instance.n_customers, n_obj=2, xl=1, xu=instance.n_customers)
        # The split and the operators trade cost against whatever stands in for balance.
        self.routing = Routing(instance, balance=vehicles)

    def decode(self, x: NDArray[Any]) -> list[list[int]]:
        return self.routing.split(x)[0].routes

    def encode(self, routes: Sequence[Sequence[int]]) -> NDArray[Any]:
        return np.concatenate(routes)

    def _evaluate(self, x: NDArray[Any], out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        cheapest = self.routing.split(x)[0]
        out["F"] = [cheapest.cost, len(cheapest.routes)]


seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 3

# Drivers who need not come back make the two objectives pull apart: more of them drive less.
generator = np.random.default_rng(1)
points = np.vstack([[0, 0], generator.uniform(-50, 50, (30, 2))])
problem = CostAgainstVehicles(Instance.from_coordinates(points, demands=1, capacity=15, open_routes=True))

algorithm = NSGA2(
    pop_size=20, sampling=NearestNeighbourSampling(), crossover=PathRelinking(), mutation=RuinAndRecreate()
)
result = minimize(problem, algorithm, ("time", seconds), seed=1)

for cost, fleet in np.unique(result.F.round(1), axis=0):
    print(f"{fleet:.0f} vehicles: cost {cost}")
