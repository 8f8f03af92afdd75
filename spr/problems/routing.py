"""An instance compiled with its rules and its idea of balance: what the split and the operators work on."""

import threading
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numba import types
from numpy.typing import ArrayLike, NDArray

from spr.jit.callbacks import compile_user_function
from spr.jit.spans import Floats, Ints, rows
from spr.kernel.archive import TIE
from spr.kernel.flatten import flatten
from spr.kernel.packing import pack, unpack
from spr.kernel.routes import Routes, new_routes
from spr.model.errors import SprError
from spr.model.evaluator import Evaluator
from spr.model.instance import Instance
from spr.model.solvable import require_solvable
from spr.model.user_functions import Measure, Rule
from spr.model.validation import count
from spr.problems import balance as seam
from spr.problems.decoding import all_splits, decode_rows, route_detour, score_plans
from spr.problems.edits import Score
from spr.problems.split import Labels, label_groups, new_labels

PAPER_LABELS = 25
# A split's work grows with the customers times the stops of a route. Fewer labels keep it from holding up a run.
EXTENSIONS_IN_A_SPLIT, FEWEST_LABELS = 1_000_000, 2


class Split(NamedTuple):
    routes: list[list[int]]
    cost: float
    balance: float


class Batch(NamedTuple):
    """Packed plans, and for each its cost, balance and violation."""

    plans: Ints
    scores: Floats

    @classmethod
    def blank(cls, size: int, customers: int) -> Self:
        return cls(np.empty((size, customers), dtype=np.int32), rows(Score, size))

    @classmethod
    def joined(cls, batches: Sequence["Batch"]) -> Self:
        return cls(*map(np.concatenate, zip(*batches, strict=True)))

    def take(self, which: Any) -> "Batch":
        return Batch(self.plans[which], self.scores[which])

    def feasible(self) -> "Batch":
        return self.take(self.scores[:, 2] == 0)


class Routing:
    """`balance` and `rule` may be functions of your own; `labels` caps the split's labels at each customer."""

    def __init__(
        self,
        instance: Instance,
        *,
        workload: str = "duration",
        balance: str | Measure = "range",
        rule: Rule | None = None,
        labels: int | None = None,
    ) -> None:
        if not isinstance(instance, Instance):
            raise SprError(f"Expected an Instance, not {type(instance).__name__}. Use read_instance(path).")
        Evaluator(instance, workload, balance)  # refuses unknown names
        require_solvable(instance)
        self.instance, self.workload, self.balance, self.rule = instance, workload, balance, rule
        self.n_customers = instance.n_customers
        self._compile()
        extensions = self.n_customers * self.data.most_stops / 2 * label_groups(self.data)
        scaled = max(min(int(EXTENSIONS_IN_A_SPLIT / extensions), PAPER_LABELS), FEWEST_LABELS)
        self.labels = scaled if labels is None else count(labels, "labels")

    def _compile(self) -> None:
        measure = rule = None
        if callable(self.balance):
            takes = "the array of the routes' workloads, and return a number"
            measure = compile_user_function(self.balance, types.float64, "balance measure", takes)
        if self.rule is not None:
            takes = "the array of one route's customers, and return True if the route is allowed"
            rule = compile_user_function(self.rule, types.int32, "route rule", takes)
        self._user_functions = (measure, rule)
        self._local = threading.local()
        self.data = flatten(
            self.instance,
            workload=seam.WORKLOAD_CODES[self.workload],
            measure=seam.CUSTOM if callable(self.balance) else seam.MEASURE_CODES[self.balance],
            custom_measure=measure.address if measure else 0,
            rule=rule.address if rule else 0,
        )

    def split(self, tour: ArrayLike) -> list[Split]:
        """The feasible, non-dominated ways to cut a giant tour of customers 1..n into routes, cheapest first."""
        plans, scores = self.split_packed(self._checked_tour(tour)).feasible()
        splits: list[Split] = []
        for index in np.lexsort((scores[:, 1], scores[:, 0])):
            if not splits or scores[index, 1] < splits[-1].balance:
                splits.append(Split(unpack(plans[index]), *scores[index, :2].tolist()))
        return splits

    def evaluator(self) -> Evaluator:
        """Forbidden detours are looked for by the plain evaluator itself; allowed ones only need measuring."""
        quick = self._detour_of if self.instance.detours else None
        return Evaluator(self.instance, self.workload, self.balance, self.rule, detour_of=quick)

    def _detour_of(self, route: Sequence[int]) -> float:
        if len(route) > self.data.most_stops:
            raise SprError(f"A route may have {self.data.most_stops} stops at most on this instance.")
        return route_detour(self.data, self.routes, pack([route]))

    # What follows is for spr's own operators, which pass plans in packed form.

    def split_packed(self, tour: Ints) -> Batch:
        batch = Batch.blank(self.split_labels.limit, self.n_customers)
        return batch.take(slice(all_splits(self.data, self.routes, self.split_labels, tour, *batch)))

    def decode_packed(self, permutations: Ints) -> Batch:
        batch = Batch.blank(len(permutations), self.n_customers)
        decode_rows(self.data, self.routes, self.split_labels, permutations, *batch)
        return batch

    def scored(self, plans: Iterable[Iterable[Sequence[int]]]) -> Batch:
        """Check, pack and score plans. One that the fleet cannot hold is cut anew."""
        packed = np.array([self._packed(routes) for routes in plans], dtype=np.int32)
        return self.rescored(packed.reshape(-1, self.n_customers))

    def rescored(self, plans: Ints) -> Batch:
        batch = Batch(plans.copy(), rows(Score, len(plans)))
        score_plans(self.data, self.routes, *batch)
        return batch

    def _packed(self, routes: Iterable[Sequence[int]]) -> Ints:
        used = [route for route in routes if len(route)]
        tour = self._checked_tour([customer for route in used for customer in route])
        if len(used) > self.data.most_routes or max(map(len, used)) > self.data.most_stops:
            return self.split_packed(tour).plans[0]
        return pack(used)

    def checked_packed(self, plans: Ints) -> Ints:
        """Packed plans from outside. Compiled code checks no index, so they must fit its rows."""
        for plan in plans:
            if not np.array_equal(self._packed(unpack(plan)), plan):
                raise SprError("A plan does not fit the fleet.")
        return plans

    def _checked_tour(self, tour: ArrayLike) -> Ints:
        given = np.asarray(tour)
        if not np.array_equal(np.sort(given, axis=None), np.arange(1, self.n_customers + 1)):
            raise SprError(
                f"A tour or a plan must hold each customer 1 to {self.n_customers} once, and no 0."
            )
        return given.astype(np.int32).ravel()

    @property
    def routes(self) -> Routes:
        """This thread's own working plan."""
        if not hasattr(self._local, "routes"):
            self._local.routes = new_routes(self.data)
        return self._local.routes

    @property
    def split_labels(self) -> Labels:
        if not hasattr(self._local, "labels"):
            self._local.labels = new_labels(self.data, self.labels, self.balance_tie)
        return self._local.labels

    @property
    def effort(self) -> int:
        """The ticks of work that this thread has done."""
        return self.routes.effort + self.split_labels.effort

    @cached_property
    def cost_per_workload(self) -> float:
        """About how much distance one unit of workload stands for."""
        per_stop = {"duration": self.data.short_edge * self.data.pace, "stops": 1.0}
        per_stop |= {"distance": self.data.short_edge, "load": float(self.instance.demands[1:].mean()) or 1.0}
        return self.data.short_edge / per_stop[self.workload]

    @property
    def balance_tie(self) -> float:
        """Balances closer than this count as equal. A user's measure may be of any size, so it gets little."""
        return 1e-12 if callable(self.balance) else TIE * self.data.short_edge / self.cost_per_workload

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {
            key: value
            for key, value in vars(self).items()
            if key not in ("data", "_local", "_user_functions")
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._compile()


class RoutingProblem(Protocol):
    """What a pymoo problem offers so that spr's samplings and route operators work on it."""

    routing: Routing

    def decode(self, x: NDArray[Any]) -> Sequence[Sequence[int]]:
        """The routes that one row of X stands for."""

    def encode(self, routes: Sequence[Sequence[int]]) -> NDArray[Any]:
        """A row of X for these routes."""
