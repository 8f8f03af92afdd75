"""The plain evaluator: the last word on what a plan costs and whether it is feasible."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from spr.model.bulk import Totals, feasible_totals, has_base_rules_only
from spr.model.detour import Detours, detour_by_cost
from spr.model.errors import SprError
from spr.model.fairness import fair_workloads
from spr.model.faults import schedule_faults
from spr.model.instance import Instance
from spr.model.left_out import missed_prizes
from spr.model.plan import Plan, Route
from spr.model.schedule import Schedule, cost_of, schedule
from spr.model.trips import broken_shipments, customers_among, reloads_among
from spr.model.user_functions import Measure, OfRoute, RouteFunction, Rule

WORKLOADS = ("duration", "distance", "stops", "load", "work")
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
        Another way to measure a route's detour.
    detours_of
        Or one that takes several routes at once, and their vehicle.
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
        detours_of: Callable[[Sequence[Route], int], list[float]] | None = None,
    ) -> None:
        if not callable(workload) and workload not in WORKLOADS:
            raise SprError(
                f"Unknown workload {workload!r}. Use one of {', '.join(WORKLOADS)}, or a function."
            )
        if not callable(balance) and balance not in MEASURES:
            raise SprError(f"Unknown balance {balance!r}. Use one of {', '.join(MEASURES)}, or a function.")
        self._instance = instance
        self._customers = frozenset(range(1, instance.n_customers + 1))
        self._workload = OfRoute(workload, "workload") if callable(workload) else workload
        self._measure = balance if callable(balance) else MEASURES[balance]
        self._rule = None if rule is None else OfRoute(rule, "route rule")
        self._cost = None if cost is None else OfRoute(cost, "cost")
        self._excess = None if excess is None else OfRoute(excess, "excess")
        self._detours = Detours(instance)
        self._detour_of = detour_of
        self._detours_of = detours_of or self._detours_one_by_one
        self._with_reloads = any(driver.max_reloads for driver in instance.drivers)
        own_rules = rule is not None or cost is not None or excess is not None
        self._totals_suffice = has_base_rules_only(instance) and workload in Totals._fields and not own_rules
        self._verdicts: dict[tuple[Route, int], _Verdict] = {}

    def evaluate(self, routes: Iterable[Sequence[int]], vehicles: Iterable[int] | None = None) -> Plan:
        """Score a plan. What is wrong with it is listed in its `faults`.

        Parameters
        ----------
        routes
            The customers of each route, in driving order. Empty routes are passed over. Where vehicles may
            reload, the node of a depot among them is a reload, as in `plan.visits`.
        vehicles
            Each route's place in the fleet, as in `plan.vehicles`. Without them, a fleet's plan must list
            a route for each vehicle in turn, with an empty one for those not in use.
        """
        instance = self._instance
        used, drivers = self._in_use(list(routes), vehicles)
        customers = used
        reloads: tuple[tuple[tuple[int, int], ...], ...] = ()
        if self._with_reloads:
            customers = tuple(customers_among(instance, route) for route in used)
            reloads = tuple(reloads_among(instance, route) for route in used)
        unserved, faults = self._coverage(used)
        faults += self._fleet_faults(drivers)
        verdicts = self._verdicts_of(used, drivers)
        for number, (vehicle, verdict) in enumerate(zip(drivers, verdicts, strict=True), 1):
            for fault in verdict.faults:
                faults.append(f"{instance.driver(vehicle).name or f'route {number}'}: {fault}")
        costs = tuple(verdict.cost for verdict in verdicts)
        workloads = tuple(verdict.workload for verdict in verdicts)
        return Plan(
            routes=customers,
            cost=math.fsum([*costs, missed_prizes(instance, unserved)])
            if all(map(math.isfinite, costs))
            else math.inf,
            balance=self._balance(drivers, workloads),
            workloads=workloads,
            detour=math.fsum(verdict.detour for verdict in verdicts),
            faults=tuple(faults),
            costs=costs if self._cost or not instance.cost_is_distance else (),
            vehicles=drivers,
            unserved=unserved,
            reloads=reloads if any(reloads) else (),
        )

    def _in_use(
        self, routes: list[Sequence[int]], vehicles: Iterable[int] | None
    ) -> tuple[tuple[Route, ...], tuple[int, ...]]:
        used = tuple(tuple(map(int, route)) for route in routes if len(route))
        fleet = self._instance.fleet
        if fleet is None:
            return used, tuple(range(len(used)))
        numbers = list(range(len(fleet)) if vehicles is None else vehicles)
        if len(numbers) != len(routes) or not all(number in range(len(fleet)) for number in numbers):
            raise SprError(
                f"It is not clear which of the {len(fleet)} vehicles drive these {len(routes)} routes.\n"
                "Give each route's place in the fleet, as in evaluate(plan.routes, plan.vehicles), "
                "or list a route for each vehicle, with [] for those not in use."
            )
        return used, tuple(int(number) for number, route in zip(numbers, routes, strict=True) if len(route))

    def _coverage(self, routes: tuple[Route, ...]) -> tuple[tuple[int, ...], list[str]]:
        """The customers left out, and the faults."""
        instance = self._instance
        customers = range(1, instance.n_customers + 1)
        depots = set(instance.depots if self._with_reloads else ())
        served = list(chain.from_iterable(routes))
        if depots:
            served = [node for node in served if node not in depots]
        if len(served) == len(customers) and not self._customers.difference(served):
            return (), []
        visits = Counter(served)
        if strangers := sorted(visits.keys() - customers):
            raise SprError(
                f"The plan visits customer {strangers[0]}, but the instance has customers 1 to {len(customers)}."
                "\nCheck that the plan belongs to this instance."
            )
        faults = []
        for customer in customers:
            if visits[customer] > 1:
                faults.append(f"{instance.describe(customer)} is served {visits[customer]} times")
            elif not visits[customer] and not instance.optional[customer]:
                faults.append(f"{instance.describe(customer)} is not served")
        return tuple(customer for customer in customers if not visits[customer]), faults

    def _fleet_faults(self, vehicles: tuple[int, ...]) -> list[str]:
        instance = self._instance
        size = instance.n_vehicles
        used = len(vehicles)
        if len(set(vehicles)) < used:
            repeats = Counter(vehicles).items()
            return [
                f"{instance.driver(each).name} has {count} routes" for each, count in repeats if count > 1
            ]
        if size is not None and used > size:
            return [f"it has {used} routes, but the fleet has only {size} vehicles"]
        if instance.use_all_vehicles and used != size:
            return [f"it has {used} routes, but all {size} vehicles must be used"]
        return []

    def _balance(self, vehicles: tuple[int, ...], workloads: tuple[float, ...]) -> float:
        fair = list(fair_workloads(self._instance, vehicles, workloads).values())
        if not fair:
            return math.inf if self._instance.is_plain else 0.0  # else every stop may have been left out
        return float(self._measure(np.array(fair))) if all(map(math.isfinite, fair)) else math.inf

    def _verdicts_of(self, routes: tuple[Route, ...], vehicles: tuple[int, ...]) -> list[_Verdict]:
        if not self._totals_suffice:
            return list(map(self._verdict, routes, vehicles))
        known = [self._verdicts.get((route, 0)) for route in routes]
        self._judge_together([route for route, verdict in zip(routes, known, strict=True) if not verdict])
        return [verdict or self._verdict(route, 0) for route, verdict in zip(routes, known, strict=True)]

    def _judge_together(self, routes: list[Route]) -> None:
        """Far quicker than one by one. A route that breaks a limit is left to `_verdict`, which says how."""
        feasible = list(feasible_totals(self._instance, routes)) if routes else []
        if not feasible:
            return
        savings = self._detours_of([totals.route for totals in feasible], 0)
        for totals, saving in zip(feasible, savings, strict=True):
            workload = float(getattr(totals, str(self._workload)))
            verdict = _Verdict(totals.distance, workload, saving, self._detour_faults(saving))
            self._verdicts[totals.route, 0] = verdict

    def _detour_faults(self, saving: float) -> list[str]:
        if saving and not self._instance.detours:
            return [f"it has a detour of {saving:g}, and detours are forbidden"]
        return []

    def _verdict(self, route: Route, vehicle: int) -> _Verdict:
        vehicle = self._instance.driver(vehicle).number
        if known := self._verdicts.get((route, vehicle)):
            return known
        driven = schedule(self._instance, route, vehicle)
        faults = schedule_faults(self._instance, driven) + self._custom_faults(route, vehicle)
        saving = self._detours_of([route], vehicle)[0] if not faults else 0.0
        faults += self._detour_faults(saving)
        if isinstance(self._workload, OfRoute):
            workload = self._workload.number_for(route, vehicle)
        else:
            workload = float(getattr(driven, self._workload))
        self._verdicts[route, vehicle] = _Verdict(self._cost_of(driven), workload, saving, faults)
        return self._verdicts[route, vehicle]

    def _cost_of(self, driven: Schedule) -> float:
        own_cost = self._cost.number_for(driven.route, driven.vehicle) if self._cost else None
        return cost_of(self._instance, driven, own_cost)

    def _custom_faults(self, route: Sequence[int], vehicle: int) -> list[str]:
        faults = []
        if self._rule and not self._rule(route, vehicle):
            faults.append("it breaks the custom route rule")
        if self._excess and (excess := self._excess.number_for(route, vehicle)) > 0:
            faults.append(f"its custom excess is {excess:g}")
        for name, function in (("cost", self._cost), ("workload", self._workload)):
            if isinstance(function, OfRoute) and math.isinf(function.number_for(route, vehicle)):
                faults.append(f"its custom {name} is infinite")
        return faults

    def _detours_one_by_one(self, routes: Sequence[Route], vehicle: int) -> list[float]:
        if self._detour_of:
            return list(map(self._detour_of, routes))
        return [self._detour(route, vehicle) for route in routes]

    def _detour(self, route: Route, vehicle: int) -> float:
        allowed = partial(self._may_change, vehicle)
        driver = self._instance.driver(vehicle)
        if self._cost:
            return detour_by_cost(driver, route, partial(self._cost.number_for, vehicle=vehicle), allowed)
        return self._detours.of(driver, route, allowed)

    def _may_change(self, vehicle: int, route: Sequence[int], shorter: Sequence[int]) -> bool:
        """Whether a shorter order of a feasible route is feasible too, and costs no more."""
        instance = self._instance
        driver = instance.driver(vehicle)
        if any(broken_shipments(instance, shorter)):  # far quicker to see than by a schedule
            return False
        # It keeps the built-in rules, unless there are windows, separate times, pickups or a day's rules.
        timed = instance.time_windows is not None or driver.durations is not None
        if self._cost or timed or instance.pickups is not None or instance.has_day_rules:
            driven = schedule(instance, shorter, vehicle)
            if schedule_faults(instance, driven):
                return False
            paid_by_time = driver.cost_per_time or driver.cost_per_service_time
            if paid_by_time and self._cost_of(driven) > self._cost_of(schedule(instance, route, vehicle)):
                return False
        return not self._custom_faults(shorter, vehicle)
