"""The vehicle routing problem with route balancing, as a pymoo problem."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pymoo.core.individual import Individual
from pymoo.core.problem import Problem
from pymoo.core.result import Result

from spr.front.front import Front
from spr.jit.spans import Ints
from spr.model.errors import SprError, refuse
from spr.model.instance import Instance
from spr.model.left_out import serving_most
from spr.model.plan import Plan
from spr.model.solvable import SERVE_MOST
from spr.model.tolerance import LIMIT_TOLERANCE
from spr.model.user_functions import Measure, RouteFunction, Rule, name_of
from spr.problems.encoding import encode, permutations_of
from spr.problems.routing import Routing

# For operators, a near miss will do: the tour is the same, and only its cuts differ.
QUICK_ATTEMPTS = 3


class VRPRB(Problem):
    """Minimise a plan's cost and the imbalance between its routes.

    A row of X is a permutation of 0..n: a giant tour, and a 0 whose place chooses one of the tour's splits.

    A function of a route takes the array of its customers, numbered 1 to n, in driving order and without the
    depot. It may take the vehicle's place in the fleet as a second parameter. numba compiles it: see docs/variants.md.
    Where vehicles reload, each reload stands among a route's customers as the node of its depot.

    Parameters
    ----------
    instance
        The customers, the travel between them, and the limits.
    cost
        A function of a route that gives its cost, in place of its distance.
    workload
        What is compared between routes: "duration", "distance", "stops", "load", "work", or a function of a route.
    balance
        What makes one number of the workloads: "range", "max", "std", "mad", "sum", or a function of their
        array. Lower is better.
    excess
        A function of a route that gives how far it is from being allowed: 0 if it is.
    rule
        A function of a route that gives whether it is allowed. An `excess` guides the search better.
    detours
        Whether a route may be in an order that simple moves would make cheaper. None leaves it to the instance.
    max_extra_cost
        0.1 keeps to plans within 10% of the cheapest.
    labels
        The most labels that the split keeps at each customer. None is 25, or fewer on large instances.

    Examples
    --------
    >>> instance = Instance.from_coordinates([(0, 0), (0, 3), (4, 0)], demands=1, capacity=1)
    >>> VRPRB(instance).split([1, 2])
    [Plan(cost=14.00, balance=2.00, 2 routes)]
    """

    def __init__(
        self,
        instance: Instance,
        *,
        cost: RouteFunction | None = None,
        workload: str | RouteFunction = "duration",
        balance: str | Measure = "range",
        excess: RouteFunction | None = None,
        rule: Rule | None = None,
        detours: bool | None = None,
        max_extra_cost: float | None = None,
        labels: int | None = None,
    ) -> None:
        if max_extra_cost is not None and not (isinstance(max_extra_cost, Real) and max_extra_cost >= 0):
            raise SprError(f"max_extra_cost must be a share such as 0.1 for 10%, not {max_extra_cost!r}.")
        if detours is not None and isinstance(instance, Instance):  # `Routing` refuses anything else
            instance = instance.replace(detours=detours)
        self.instance = instance
        self.routing = Routing(
            instance, cost=cost, workload=workload, balance=balance, excess=excess, rule=rule, labels=labels
        )
        self.max_extra_cost = None if max_extra_cost == math.inf else max_extra_cost
        n = instance.n_customers
        super().__init__(n_var=n + 1, n_obj=2, n_ieq_constr=int(self._may_be_infeasible()), xl=0, xu=n)

    def _may_be_infeasible(self) -> bool:
        """Whether some tour may have no feasible split. None does if every customer can have its own route."""
        routing = self.routing
        data = routing.data
        if data.most_routes < routing.n_customers or self.instance.use_all_vehicles or self.instance.fleet:
            return True
        if routing.rule or routing.excess:
            return True
        customers = range(1, routing.n_customers + 1)
        each_alone = list({self.instance.shipment_of.get(customer, (customer,)) for customer in customers})
        return bool(routing.scored([each_alone]).violations[0])

    def _evaluate(self, X: NDArray[Any], out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        batch = self.routing.decode_packed(self._permutations(X))
        out["F"] = self.routing.objective_values(batch.scores)
        if self.n_ieq_constr:
            out["G"] = batch.violations[:, None]

    def _permutations(self, X: ArrayLike) -> Ints:
        if np.shape(X)[-1:] != (self.n_var,):
            raise SprError(
                f"A row of X needs {self.n_var} entries: 0 and each customer. It has shape {np.shape(X)}."
            )
        return permutations_of(X)

    def split(self, tour: ArrayLike) -> list[Plan]:
        """The non-dominated plans of a giant tour, cheapest first.

        Parameters
        ----------
        tour
            The customers 1 to n in any order.
        """
        evaluator = self.routing.evaluator()
        return [evaluator.evaluate(split.routes) for split in self.routing.split(tour)]

    def decode(self, x: ArrayLike) -> list[list[int]]:
        """The routes that one row of X stands for. With a fleet, each vehicle has one, which may be empty.

        Parameters
        ----------
        x
            A permutation of 0 to n, or n + 1 random keys.
        """
        return self.routing.forms.routes(self.routing.decode_packed(self._permutations(x)).plans[0])

    def encode(self, routes: Sequence[Sequence[int]]) -> NDArray[np.int64]:
        """A row of X for a plan, or else for the split of its tour that is most like it.

        Parameters
        ----------
        routes
            The customers of each route, in driving order. With a fleet, route k is vehicle k's.
        """
        plans, scores = self.routing.scored([routes])
        return encode(self.routing, plans[0], scores[0], QUICK_ATTEMPTS).row.astype(np.int64)

    @property
    def settings(self) -> dict[str, Any]:
        """What a front records of the problem. Functions go by their names."""
        routing = self.routing
        settings = {
            "workload": _setting(routing.workload),
            "balance": _setting(routing.balance),
            "rule": routing.rule and name_of(routing.rule),
            "max_extra_cost": self.max_extra_cost,
            "labels": routing.labels,
        }
        if routing.cost:
            settings["cost"] = _setting(routing.cost)
        if routing.excess:
            settings["excess"] = name_of(routing.excess)
        return settings

    def front_of(self, result: Result) -> Front:
        """What `Front.from_result` calls."""
        algorithm = result.algorithm
        settings = result.data.get("spr") or {
            "algorithm": type(algorithm).__name__.lower() if algorithm else None,
            "seed": getattr(algorithm, "seed", None),
        }
        best = result.opt if result.opt is not None else getattr(algorithm, "opt", None)
        return self.checked_front(map(self.routes_of, () if best is None else best), settings)

    def routes_of(self, individual: Individual) -> list[list[int]]:
        """An individual's routes: the plan that travels with it, or else what its X decodes to."""
        plan = individual.get("plan")
        return self.decode(individual.X) if plan is None else self.routing.forms.routes(plan)

    def checked_front(self, plans: Iterable[Sequence[Sequence[int]]], settings: Mapping[str, Any]) -> Front:
        """The front of these `plans`, each scored by the plain evaluator, with these further `settings`."""
        evaluator = self.routing.evaluator()
        checked = [evaluator.evaluate(routes) for routes in plans]
        if not any(plan.feasible for plan in checked):
            faults = min((plan.faults for plan in checked), key=len, default=())
            heading = "No feasible plan was found."
            if faults:
                heading += " The nearest breaks these rules:"
            way_out = "Search for longer, or loosen the limits: more vehicles, more capacity, more time."
            refuse([heading, *faults], way_out if self.instance.serve_most else f"{way_out} {SERVE_MOST}")
        if not any(math.isfinite(plan.balance) for plan in checked):
            raise SprError(
                f"The balance measure {name_of(self.routing.balance)!r} gave no finite number for any plan.\n"
                "Check that it copes with one route, and with workloads that are all 0."
            )
        best = list(serving_most(self.instance, checked))
        kept = [plan for plan in best if not self._costs_too_much(plan, best)]
        return Front(kept, self.instance, self.settings | dict(settings))

    def _costs_too_much(self, plan: Plan, plans: list[Plan]) -> bool:
        if self.max_extra_cost is None:
            return False
        cheapest = min(each.cost for each in plans)
        extra_allowed = (self.max_extra_cost + LIMIT_TOLERANCE) * abs(cheapest) + LIMIT_TOLERANCE
        return plan.cost - cheapest > extra_allowed


def _setting(choice: str | Callable[..., float]) -> str:
    return f"custom:{name_of(choice)}" if callable(choice) else choice
