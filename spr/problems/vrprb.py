"""The vehicle routing problem with route balancing, as a pymoo problem."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pymoo.core.problem import Problem

from spr.front.front import Front
from spr.jit.decorators import load_kernel
from spr.jit.spans import Ints
from spr.kernel.packing import unpack
from spr.model.errors import SprError, refuse
from spr.model.instance import Instance
from spr.model.plan import Plan
from spr.model.tolerance import exceeds
from spr.model.user_functions import Measure, Rule
from spr.problems.encoding import encode, permutations_of
from spr.problems.routing import Routing

# For operators, a near miss will do: the tour is the same, and only its cuts differ.
QUICK_ATTEMPTS = 3


class VRPRB(Problem):
    """Minimise the total distance and the imbalance between routes.

    A row of X is a permutation of 0..n: a giant tour, and a 0 whose place chooses one of the tour's splits.
    `max_extra_cost=0.1` keeps to plans within 10% of the cheapest. `detours=None` leaves that to the instance.
    """

    def __init__(
        self,
        instance: Instance,
        *,
        workload: str = "duration",
        balance: str | Measure = "range",
        detours: bool | None = None,
        rule: Rule | None = None,
        max_extra_cost: float | None = None,
        labels: int | None = None,
    ) -> None:
        if max_extra_cost is not None and not (isinstance(max_extra_cost, Real) and max_extra_cost >= 0):
            raise SprError(f"max_extra_cost must be a share such as 0.1 for 10%, not {max_extra_cost!r}.")
        if detours is not None and isinstance(instance, Instance):  # `Routing` refuses anything else
            instance = instance.replace(detours=detours)
        self.instance = instance
        self.routing = Routing(self.instance, workload=workload, balance=balance, rule=rule, labels=labels)
        self.max_extra_cost = None if max_extra_cost == math.inf else max_extra_cost
        n = instance.n_customers
        super().__init__(n_var=n + 1, n_obj=2, n_ieq_constr=int(self._may_be_infeasible()), xl=0, xu=n)
        load_kernel()

    def _may_be_infeasible(self) -> bool:
        """Whether some tour may have no feasible split. None does if every customer can have its own route."""
        instance, customers = self.instance, range(1, self.instance.n_customers + 1)
        if (instance.vehicles or math.inf) < len(customers) or instance.use_all_vehicles or self.routing.rule:
            return True
        return bool(self.routing.scored([[[customer] for customer in customers]]).scores[0, 2])

    def _evaluate(self, X: NDArray[Any], out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        scores = self.routing.decode_packed(self._permutations(X)).scores
        out["F"] = scores[:, :2]
        if self.n_ieq_constr:
            out["G"] = scores[:, 2:]

    def _permutations(self, X: ArrayLike) -> Ints:
        if np.shape(X)[-1:] != (self.n_var,):
            raise SprError(
                f"A row of X needs {self.n_var} entries: 0 and each customer. It has shape {np.shape(X)}."
            )
        return permutations_of(X)

    def split(self, tour: ArrayLike) -> list[Plan]:
        """The non-dominated plans of a giant tour of customers 1..n, cheapest first."""
        evaluator = self.routing.evaluator()
        return [evaluator.evaluate(split.routes) for split in self.routing.split(tour)]

    def decode(self, x: ArrayLike) -> list[list[int]]:
        """The routes that one row of X stands for."""
        return unpack(self.routing.decode_packed(self._permutations(x)).plans[0])

    def encode(self, routes: Sequence[Sequence[int]]) -> NDArray[np.int64]:
        """A row of X for these routes, or else for the split of their tour that is most like them."""
        plans, scores = self.routing.scored([routes])
        return encode(self.routing, plans[0], scores[0], QUICK_ATTEMPTS).row.astype(np.int64)

    @property
    def cost_ratio(self) -> float:
        return math.inf if self.max_extra_cost is None else 1 + self.max_extra_cost

    @property
    def settings(self) -> dict[str, Any]:
        balance, rule = self.routing.balance, self.routing.rule
        return {
            "workload": self.routing.workload,
            "balance": f"custom:{_name_of(balance)}" if callable(balance) else balance,
            "rule": rule and _name_of(rule),
            "max_extra_cost": self.max_extra_cost,
            "labels": self.routing.labels,
        }

    def front_of(self, result: Any) -> Front:
        """What `Front.from_result` calls."""
        algorithm = result.algorithm
        settings = result.data.get("spr") or {
            "algorithm": type(algorithm).__name__.lower() if algorithm else None,
            "seed": getattr(algorithm, "seed", None),
        }
        best = result.opt if result.opt is not None else getattr(algorithm, "opt", None)
        return self.checked_front(map(self.routes_of, () if best is None else best), settings)

    def routes_of(self, individual: Any) -> list[list[int]]:
        """An individual's routes: the plan that travels with it, or else what its X decodes to."""
        plan = individual.get("plan")
        return self.decode(individual.X) if plan is None else unpack(plan)

    def checked_front(self, plans: Iterable[Sequence[Sequence[int]]], settings: Mapping[str, Any]) -> Front:
        evaluator = self.routing.evaluator()
        checked = [evaluator.evaluate(routes) for routes in plans]
        if not any(plan.feasible for plan in checked):
            faults = min((plan.faults for plan in checked), key=len, default=())
            refuse(
                ["No feasible plan was found." + " The nearest breaks these rules:" * bool(faults), *faults],
                "Search for longer, or loosen the limits: more vehicles, more capacity, more time.",
            )
        if not any(math.isfinite(plan.balance) for plan in checked):
            raise SprError(
                f"The balance measure {_name_of(self.routing.balance)!r} gave no finite number for any plan.\n"
                "Check that it copes with one route, and with workloads that are all 0."
            )
        limit = min(plan.cost for plan in checked) * (1 + (self.max_extra_cost or 0))
        kept = [plan for plan in checked if self.max_extra_cost is None or not exceeds(plan.cost, limit)]
        return Front(kept, self.instance, self.settings | dict(settings))


def _name_of(function: Any) -> str:
    return getattr(function, "__name__", type(function).__name__)
