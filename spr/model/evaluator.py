"""The plain evaluator: the last word on what a plan costs and whether it is feasible."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from spr.model.detour import detour, detour_by_cost
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.plan import Plan, Route
from spr.model.schedule import schedule, schedule_faults
from spr.model.user_functions import Measure, OfRoute, RouteFunction, Rule

WORKLOADS = ("duration", "distance", "stops", "load")
MEASURES: dict[str, Measure] = {
    "range": lambda workloads: workloads.max() - workloads.min(),
    "max": lambda workloads: workloads.max(),
    "std": lambda workloads: workloads.std(),
    "mad": lambda workloads: np.abs(workloads - workloads.mean()).mean(),
    "sum": lambda workloads: workloads.sum(),
}


class _Verdict(NamedTuple):
    cost: float
    workload: float
    detour: float
    faults: list[str]


class Evaluator:
    """Scores plans of one instance. It remembers routes, since a front's plans share most of theirs.

    Parameters
    ----------
    instance
        The customers, the travel between them, and the limits.
    workload, balance, rule, cost, excess
        As `VRPRB` takes them. Functions are called as they are, without compiling them.
    detour_of
        A quicker way to measure a route's detour, if there is one.
    """

    def __init__(
        self,
        instance: Instance,
        workload: str | RouteFunction = "duration",
        balance: str | Measure = "range",
        rule: Rule | None = None,
        *,
        cost: RouteFunction | None = None,
        excess: RouteFunction | None = None,
        detour_of: Callable[[Route], float] | None = None,
    ) -> None:
        if not callable(workload) and workload not in WORKLOADS:
            raise SprError(
                f"Unknown workload {workload!r}. Use one of {', '.join(WORKLOADS)}, or a function."
            )
        if not callable(balance) and balance not in MEASURES:
            raise SprError(f"Unknown balance {balance!r}. Use one of {', '.join(MEASURES)}, or a function.")
        self._instance = instance
        self._workload = OfRoute(workload, "workload") if callable(workload) else workload
        self._measure = balance if callable(balance) else MEASURES[balance]
        self._rule = None if rule is None else OfRoute(rule, "route rule")
        self._cost = None if cost is None else OfRoute(cost, "cost")
        self._excess = None if excess is None else OfRoute(excess, "excess")
        self._detour_of = detour_of or self._detour
        self._verdicts: dict[Route, _Verdict] = {}

    def evaluate(self, routes: Iterable[Sequence[int]]) -> Plan:
        """Score a plan. What is wrong with it is listed in its `faults`.

        Parameters
        ----------
        routes
            The customers of each route, in driving order. Empty routes are passed over.
        """
        used = tuple(tuple(map(int, route)) for route in routes if len(route))
        faults = self._coverage_faults(used) + self._fleet_faults(len(used))
        verdicts = [self._verdict(route) for route in used]
        faults += [f"route {k}: {fault}" for k, verdict in enumerate(verdicts, 1) for fault in verdict.faults]
        costs = tuple(verdict.cost for verdict in verdicts)
        workloads = tuple(verdict.workload for verdict in verdicts)
        measurable = used and all(map(math.isfinite, workloads))
        return Plan(
            routes=used,
            cost=math.fsum(costs) if all(map(math.isfinite, costs)) else math.inf,
            balance=float(self._measure(np.array(workloads))) if measurable else math.inf,
            workloads=workloads,
            detour=math.fsum(verdict.detour for verdict in verdicts),
            faults=tuple(faults),
            costs=costs if self._cost else (),
        )

    def _coverage_faults(self, routes: tuple[Route, ...]) -> list[str]:
        customers = range(1, self._instance.n_customers + 1)
        served = [customer for route in routes for customer in route]
        if sorted(served) == list(customers):
            return []
        visits, name = Counter(served), self._instance.describe
        if strangers := sorted(visits.keys() - customers):
            raise SprError(
                f"The plan visits customer {strangers[0]}, but the instance has customers 1 to {len(customers)}."
                "\nCheck that the plan belongs to this instance."
            )
        return [
            f"{name(c)} is served {visits[c]} times" if visits[c] else f"{name(c)} is not served"
            for c in customers
            if visits[c] != 1
        ]

    def _fleet_faults(self, used: int) -> list[str]:
        vehicles = self._instance.vehicles
        if vehicles is not None and used > vehicles:
            return [f"it has {used} routes, but the fleet has only {vehicles} vehicles"]
        if self._instance.use_all_vehicles and used != vehicles:
            return [f"it has {used} routes, but all {vehicles} vehicles must be used"]
        return []

    def _verdict(self, route: Route) -> _Verdict:
        if route in self._verdicts:
            return self._verdicts[route]
        driven = schedule(self._instance, route)
        faults = schedule_faults(self._instance, driven) + self._custom_faults(route)
        saving = self._detour_of(route) if not faults else 0.0
        if saving and not self._instance.detours:
            faults.append(f"it has a detour of {saving:g}, and detours are forbidden")
        cost = self._cost.number_for(route) if self._cost else driven.distance
        if isinstance(self._workload, OfRoute):
            workload = self._workload.number_for(route)
        else:
            workload = float(getattr(driven, self._workload))
        self._verdicts[route] = _Verdict(cost, workload, saving, faults)
        return self._verdicts[route]

    def _custom_faults(self, route: Sequence[int]) -> list[str]:
        faults = []
        if self._rule and not self._rule(route):
            faults.append("it breaks the custom route rule")
        if self._excess and (excess := self._excess.number_for(route)) > 0:
            faults.append(f"its custom excess is {excess:g}")
        for name, function in (("cost", self._cost), ("workload", self._workload)):
            if isinstance(function, OfRoute) and math.isinf(function.number_for(route)):
                faults.append(f"its custom {name} is infinite")
        return faults

    def _detour(self, route: Route) -> float:
        if self._cost:
            return detour_by_cost(route, self._cost.number_for, self._allowed)
        return detour(self._instance, route, self._allowed)

    def _allowed(self, route: Sequence[int]) -> bool:
        """Whether a cheaper order of a feasible route is feasible too."""
        instance = self._instance
        # A shorter order keeps the built-in limits, unless there are windows or separate times.
        may_take_longer = self._cost or instance.time_windows is not None or instance.durations is not None
        if may_take_longer and schedule_faults(instance, schedule(instance, route)):
            return False
        return not self._custom_faults(route)
