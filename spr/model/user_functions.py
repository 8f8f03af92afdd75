"""The functions that a user may pass, and how plain Python calls those of a route."""

import inspect
import math
from collections.abc import Callable, Sequence

import numpy as np

from spr.model.errors import SprError
from spr.model.metrics import Floats

Measure = Callable[[Floats], float]
# These take the array of a route's customers, and may take the vehicle's number after it.
RouteFunction = Callable[..., float]
Rule = Callable[..., bool]


def name_of(function: object) -> str:
    return getattr(function, "__name__", type(function).__name__)


def takes_vehicle(function: Callable[..., object]) -> bool:
    """Whether it has a second parameter with no default. One with a default is the user's own business."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return False
    positional = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
    required = [each for each in parameters if each.kind in positional and each.default is each.empty]
    return len(required) == 2


class OfRoute:
    """A user's function of a route, in its role: "cost", "workload", "excess" or "route rule"."""

    def __init__(self, function: RouteFunction, role: str) -> None:
        if not callable(function):
            raise SprError(
                f"The {role} must be a function of a route's customers, not {function!r}.\n"
                "Write it with `def`, and pass it without calling it."
            )
        self.function = function
        self.label = f"The {role} {name_of(function)!r}"
        self._takes_vehicle = takes_vehicle(function)

    def __call__(self, route: Sequence[int], vehicle: int = 0) -> float:
        customers = np.array(route, dtype=np.int32)
        return self.function(customers, vehicle) if self._takes_vehicle else self.function(customers)

    def number_for(self, route: Sequence[int], vehicle: int = 0) -> float:
        """Its result, or an error that names it."""
        try:
            value = float(self(route, vehicle))
        except Exception as fault:
            raise self.failure(route, f"raised {fault!r}") from fault
        if math.isnan(value):
            raise self.failure(route, "returned NaN")
        return value

    def failure(self, route: Sequence[int], cause: str) -> SprError:
        return SprError(
            f"{self.label} {cause} for the route {[int(customer) for customer in route]}.\n"
            "Make it return a number for every route of one customer or more, even one that breaks a limit. "
            "To forbid a route, return math.inf."
        )
