"""What a user's move is given: a view of the plan, and random numbers.

Each method is written once. It runs as it stands in plain Python, and numba compiles it into a user's move.
"""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numba.extending import overload_method
from numpy.typing import NDArray

from spr.jit.spans import Floats, Ints
from spr.jit.structs import Struct

# The generator of Park and Miller (1993). Its products fit 63 bits, so Python and compiled code agree.
MODULUS = 2**31 - 1
MULTIPLIER = 48271

Kind = TypeVar("Kind", bound=type[Struct])


def _with_compiled_methods(kind: Kind) -> Kind:
    for name, method in vars(kind).items():
        if inspect.isfunction(method) and not name.startswith("_"):
            _compile_as_method(kind, method)
    return kind


def _compile_as_method(kind: type[Struct], method: Callable[..., Any]) -> None:
    @overload_method(type(kind._numba_type_), method.__name__, strict=False)
    @functools.wraps(method)
    def choose(receiver: Any, *args: Any, **kwargs: Any) -> Callable[..., Any] | None:
        return method if receiver == kind._numba_type_ else None


@_with_compiled_methods
class PlanView(Struct, frozen=True):
    """The plan that a move is to change. Routes count from 0 and customers from 1.

    The arrays that it returns are the move's own, to sort or change.

    Attributes
    ----------
    n_customers
        How many customers there are.
    """

    n_customers: int
    # The rest is the kernel's own state, of which only the methods make sense.
    count: Ints
    row_width: int
    visits: Ints
    row_of_customer: Ints
    row_of_route: Ints
    route_of_row: Ints
    workloads: Floats
    nearest: Ints
    n_nearest: int
    vehicle_of_row: Ints

    def n_routes(self) -> int:
        """How many routes the plan has."""
        return self.count[0]

    def route_of(self, customer: int) -> int:
        """The number of the route that serves `customer`, or -1 if the plan leaves it out."""
        if not 1 <= customer <= self.n_customers:
            raise IndexError("route_of takes a customer, from 1 to plan.n_customers")
        row = self.row_of_customer[customer]
        return self.route_of_row[row] if row >= 0 else -1

    def route(self, number: int) -> NDArray[np.int32]:
        """The customers of the route with this `number`, in driving order."""
        if not 0 <= number < self.count[0]:
            raise IndexError("route takes a route's number, from 0 to plan.n_routes() - 1")
        first = self.row_of_route[number] * self.row_width + 1
        size = 0
        while self.visits[first + size] != 0:
            size += 1
        customers = np.empty(size, np.int32)
        kept = 0
        for position in range(size):
            customers[kept] = self.visits[first + position]
            kept += 1 if customers[kept] <= self.n_customers else 0  # else it is a reload
        return customers[:kept]

    def workload(self, number: int) -> float:
        """The fair workload of the route with this `number`."""
        if not 0 <= number < self.count[0]:
            raise IndexError("workload takes a route's number, from 0 to plan.n_routes() - 1")
        return self.workloads[number]

    def vehicle(self, number: int) -> int:
        """The place in the fleet of the vehicle of the route with this `number`, or of one just like it."""
        if not 0 <= number < self.count[0]:
            raise IndexError("vehicle takes a route's number, from 0 to plan.n_routes() - 1")
        return self.vehicle_of_row[self.row_of_route[number]]

    def neighbours(self, customer: int) -> NDArray[np.int32]:
        """The `customer` itself, then up to 60 others that are in a route, the nearest first."""
        if not 1 <= customer <= self.n_customers:
            raise IndexError("neighbours takes a customer, from 1 to plan.n_customers")
        customers = np.empty(self.n_nearest + 1, np.int32)
        customers[0] = customer
        size = 1
        for rank in range(self.n_nearest):
            customers[size] = self.nearest[customer * self.n_nearest + rank]
            size += 1 if self.row_of_customer[customers[size]] >= 0 else 0
        return customers[:size]


@_with_compiled_methods
class RandomNumbers(Struct):
    """Random numbers that follow from the run's seed. The methods are named as in NumPy's `Generator`."""

    state: int = 1

    def random(self) -> float:
        """A number between 0 and 1."""
        self.state = self.state * MULTIPLIER % MODULUS
        return self.state / MODULUS

    def integers(self, low: int, high: int | None = None) -> int:
        """A whole number from `low` to `high - 1`. Without `high`, from 0 to `low - 1`."""
        if high is None:
            first, stop = 0, low
        else:
            first, stop = low, high
        if stop <= first:
            raise ValueError("integers has no number to choose from")
        return first + int(self.random() * (stop - first))
