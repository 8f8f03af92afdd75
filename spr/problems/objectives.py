"""What a problem minimises and what else it forbids, with a user's functions compiled."""

import math
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from spr.jit.callbacks import Callback, Compiled, compile_array_function
from spr.model.errors import SprError
from spr.model.user_functions import Measure, OfRoute, RouteFunction, Rule, name_of, takes_vehicle
from spr.problems.balance import MEASURE_CODES, OWN_MEASURE, OWN_WORKLOAD, WORKLOAD_CODES

COST, WORKLOAD, EXCESS, RULE, MEASURE = "cost", "workload", "excess", "route rule", "balance measure"

_OF_A_ROUTE = "the array of one route's customers, and the vehicle's number if you need it, and return"
_TAKES = {
    COST: f"{_OF_A_ROUTE} a number",
    WORKLOAD: f"{_OF_A_ROUTE} a number",
    EXCESS: f"{_OF_A_ROUTE} a number: 0 if the route is allowed",
    RULE: f"{_OF_A_ROUTE} True if the route is allowed",
    MEASURE: "one argument: the array of the routes' workloads, and return a number",
}


class Objectives:
    """`longest_array` is the most that a function is given. The other arguments are those of `VRPRB`."""

    def __init__(
        self,
        longest_array: int,
        cost: RouteFunction | None,
        workload: str | RouteFunction,
        balance: str | Measure,
        excess: RouteFunction | None,
        rule: Rule | None,
    ) -> None:
        given = {COST: cost, WORKLOAD: workload, EXCESS: excess, RULE: rule, MEASURE: balance}
        self._functions = {role: function for role, function in given.items() if callable(function)}
        self._compiled = {role: _compile(function, role) for role, function in self._functions.items()}
        self._callbacks = {role: self._callback(role, longest_array) for role in given}
        self._workload_code = OWN_WORKLOAD if callable(workload) else WORKLOAD_CODES[workload]
        self._measure_code = OWN_MEASURE if callable(balance) else MEASURE_CODES[balance]
        self._warned: set[str] = set()

    def _callback(self, role: str, longest_array: int) -> Callback:
        if role not in self._compiled:
            return Callback(address=0, failed_on=np.zeros(0))
        return Callback(address=self._compiled[role].address, failed_on=np.zeros(longest_array))

    def fields(self) -> dict[str, Any]:
        """Its part of the kernel's `Data`."""
        given = self._functions.keys()
        return {
            "workload": self._workload_code,
            "measure": self._measure_code,
            "own_cost": self._callbacks[COST],
            "own_workload": self._callbacks[WORKLOAD],
            "own_excess": self._callbacks[EXCESS],
            "own_rule": self._callbacks[RULE],
            "own_measure": self._callbacks[MEASURE],
            "n_route_functions": len(given - {MEASURE}),
            "cost_is_distance": COST not in given,
            "monotone": not given & {COST, WORKLOAD, EXCESS},
        }

    @property
    def tell_vehicles_apart(self) -> bool:
        """Whether some function of a route takes the vehicle's number."""
        return any(takes_vehicle(function) for role, function in self._functions.items() if role != MEASURE)

    def compiled(self, role: str) -> RouteFunction | None:
        """The user's function in this role, at the speed at which the kernel calls it."""
        return self._compiled[role].function if role in self._compiled else None

    def report_failures(self) -> None:
        """Compiled code only notes that a function gave no number. Call this after it, to tell the user."""
        for role, function in self._functions.items():
            callback = self._callbacks[role]
            if not callback.n_failed_on or role in self._warned:
                continue
            argument = callback.failed_on[: callback.n_failed_on].copy()
            callback.n_failed_on = 0
            if role in (RULE, MEASURE):
                self._warn(role, function, argument)
                continue
            route = argument.astype(int).tolist()
            # Plain Python shows the line that failed. It may not fail at all where compiled code does.
            plain = OfRoute(getattr(function, "py_func", function), role)
            plain.number_for(route, callback.failed_with)
            OfRoute(self._compiled[role].function, role).number_for(route, callback.failed_with)
            raise plain.failure(route, "gave a number only at the second try")

    def _warn(self, role: str, function: Callable[..., Any], argument: np.ndarray) -> None:
        """These two may fail now and then: the search passes over that route or plan."""
        if role == RULE:
            argument = argument.astype(np.int32)
            rule = OfRoute(self._compiled[role].function, role)
            cause = _cause_of_failure(partial(rule, vehicle=self._callbacks[role].failed_with), argument)
            effect = "Such routes count as forbidden. Make it return True or False for every route."
        else:
            cause = _cause_of_failure(self._compiled[role].function, argument)
            effect = "Such plans are left out. Make it return a number for any workloads, even a single one."
        if cause:
            self._warned.add(role)
            message = f"The {role} {name_of(function)!r} {cause} for {argument.tolist()}. {effect}"
            warnings.warn(message, stacklevel=1)


def _cause_of_failure(function: Callable[[Any], float], argument: np.ndarray) -> str | None:
    try:
        return "returned NaN" if math.isnan(function(argument.copy())) else None
    except Exception as fault:
        return f"raised {fault!r}"


def _compile(function: Callable[..., Any], role: str) -> Compiled:
    if isinstance(function, type):
        raise SprError(
            f"The {role} must be a function, not the class {function.__name__}. Write it with `def`."
        )
    if role == MEASURE:
        return compile_array_function(function, np.float64, False, role, _TAKES[role])
    return compile_array_function(function, np.int32, takes_vehicle(function), role, _TAKES[role])
