"""What the operators that change routes have in common."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core.mutation import Mutation

from spr.jit.decorators import load_as_needed
from spr.model.errors import SprError
from spr.problems.batch import Batch
from spr.problems.routing import Routing, RoutingProblem


def routing_of(problem: RoutingProblem) -> Routing:
    if not isinstance(getattr(problem, "routing", None), Routing):
        raise SprError(
            f"{type(problem).__name__} has no `routing`. This operator needs a VRPRB, or a problem that "
            "offers `routing`, `decode` and `encode`: see spr.problems.RoutingProblem."
        )
    return problem.routing


def max_extra_cost_of(problem: object) -> float | None:
    return getattr(problem, "max_extra_cost", None)


class RouteOperator(Mutation):
    """A pymoo mutation that works on plans. SPR calls `improve` directly, and so saves the encoding."""

    # Whether `improve` is compiled, so that it counts its own work, and whether it draws random numbers.
    compiled = True
    repeatable = True

    def __init__(self, prob: float = 1.0) -> None:
        super().__init__(prob=prob)
        load_as_needed()

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        raise NotImplementedError

    def _do(self, problem: RoutingProblem, X: NDArray[Any], *args: Any, **kwargs: Any) -> NDArray[Any]:
        batch = routing_of(problem).scored(map(problem.decode, X))
        improved = self.improve(problem, batch, kwargs["random_state"])
        return np.array([problem.encode(problem.routing.forms.routes(plan)) for plan in improved.plans])
