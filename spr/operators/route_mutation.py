"""Makes an operator of a plain Python function."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from spr.model.errors import SprError
from spr.model.user_functions import name_of
from spr.operators.base import RouteOperator
from spr.problems.batch import Batch
from spr.problems.plan_forms import NotAPlanError
from spr.problems.routing import RoutingProblem

Change = Callable[[Any, list[list[int]], np.random.Generator], Sequence[Sequence[int]]]


class RouteMutation(RouteOperator):
    """A mutation made of a plain Python function.

    Parameters
    ----------
    change
        `change(problem, routes, random_state)` returns new routes. They need not be feasible, or better.
        With a fleet, route k is vehicle k's, and is empty if that is not in use.
    prob
        The chance that a plan is mutated.
    """

    compiled = False
    repeatable = False

    def __init__(self, change: Change, *, prob: float = 1.0) -> None:
        super().__init__(prob)
        self.change = change

    def improve(self, problem: RoutingProblem, batch: Batch, random_state: np.random.Generator) -> Batch:
        changed = [
            self.change(problem, problem.routing.forms.routes(plan), random_state) for plan in batch.plans
        ]
        try:
            return problem.routing.scored(changed)
        except (NotAPlanError, TypeError) as fault:
            name = name_of(self.change)
            raise SprError(f"The operator {name!r} must return a list of routes. {fault}") from None
