"""An instance compiled with its rules and its objectives: what the split and the operators work on."""

import math
import threading
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spr.jit.decorators import load_kernel
from spr.jit.spans import Floats, Ints, rows
from spr.kernel.archive import TIE, Archive
from spr.kernel.flatten import flatten, with_slack
from spr.kernel.flatten_fleet import FlatFleet, flatten_fleet
from spr.kernel.routes import Routes, new_routes
from spr.model.errors import SprError
from spr.model.evaluator import Evaluator
from spr.model.instance import Instance
from spr.model.solvable import require_solvable
from spr.model.user_functions import Measure, RouteFunction, Rule
from spr.model.validation import count
from spr.problems.band import Band
from spr.problems.batch import SHORTFALL, VIOLATION, Batch
from spr.problems.decoding import all_splits, decode_rows, measure_detours, score_plans
from spr.problems.edits import Score
from spr.problems.labels import Labels, extensions_of, label_groups, new_labels
from spr.problems.objectives import COST, Objectives
from spr.problems.plan_forms import PlanForms
from spr.problems.pricing import HARD, Aim
from spr.problems.rules import Penalties
from spr.problems.scales import scales_of, shortfall_price

PAPER_LABELS = 25
# A split's work grows with the customers times the stops of a route. Fewer labels keep it from holding up a run.
EXTENSIONS_IN_A_SPLIT = 1_000_000
FEWEST_LABELS = 2
OWN_MEASURE_TIE = 1e-12  # a user's measure may be of any size


class Split(NamedTuple):
    routes: list[list[int]]
    cost: float
    balance: float


class Routing:
    """The rules that spr's operators keep, and the objectives that they aim for.

    Parameters
    ----------
    instance
        The customers, the travel between them, and the limits.
    cost, workload, balance, excess, rule, labels
        As `VRPRB` takes them.
    """

    ticks_of_a_split = 0  # of the last one

    def __init__(
        self,
        instance: Instance,
        *,
        cost: RouteFunction | None = None,
        workload: str | RouteFunction = "duration",
        balance: str | Measure = "range",
        excess: RouteFunction | None = None,
        rule: Rule | None = None,
        labels: int | None = None,
    ) -> None:
        if not isinstance(instance, Instance):
            raise SprError(f"Expected an Instance, not {type(instance).__name__}. Use read_instance(path).")
        Evaluator(instance, workload, balance, rule, cost=cost, excess=excess)  # refuses unknown names
        require_solvable(instance)
        self.instance = instance
        self.n_customers = instance.n_customers
        self.cost = cost
        self.workload = workload
        self.balance = balance
        self.excess = excess
        self.rule = rule
        self._compile()
        extensions = extensions_of(self.data) * label_groups(self.data)
        scaled = max(min(int(EXTENSIONS_IN_A_SPLIT / extensions), PAPER_LABELS), FEWEST_LABELS)
        self.labels = scaled if labels is None else count(labels, "labels")

    def _compile(self) -> None:
        self._local = threading.local()
        instance = self.instance
        longest_array = max(self.n_customers, instance.n_vehicles or 0 if instance.idle_counts else 0)
        workload = self.workload
        if workload == "work" and instance.time_windows is None and not instance.has_day_rules:
            workload = "duration"  # nobody waits
        self.objectives = Objectives(
            2 * longest_array, self.cost, workload, self.balance, self.excess, self.rule
        )
        fields = self.objectives.fields()
        on_a_day = instance.has_day_rules or workload == "work"
        if instance.is_plain and not on_a_day:
            flat = FlatFleet(flatten(instance, **fields), [])
        else:
            flat = flatten_fleet(instance, self.objectives.tell_vehicles_apart, on_a_day, **fields)
        self.data = flat.data
        self.forms = PlanForms(instance, self.data)
        self.scales = scales_of(instance, self.data, self.objectives)
        for data in (self.data, *flat.kinds):
            data.cost_scale = self.scales.cost  # type: ignore[misc]  # no compiled code has read it yet
        self.shortfall_price = shortfall_price(instance, self.scales)
        load_kernel(edition=self.data.edition)

    def split(self, tour: ArrayLike) -> list[Split]:
        """The feasible, non-dominated ways to cut a giant tour into routes, cheapest first.

        With a fleet, a plan has a route for each vehicle in turn, and an empty one for those not in use.

        Parameters
        ----------
        tour
            The customers 1 to n in any order.
        """
        batch = self.split_packed(self.forms.checked_tour(tour)).feasible()
        splits: list[Split] = []
        for index in np.lexsort((batch.balances, batch.costs)):
            cost, balance = batch.points[index].tolist()
            if not splits or balance < splits[-1].balance:
                splits.append(Split(self.forms.routes(batch.plans[index]), cost, balance))
        return splits

    def evaluator(self, allow_detours: bool = False) -> Evaluator:
        """The plain evaluator for these rules and objectives.

        Parameters
        ----------
        allow_detours
            Whether a detour is no fault, whatever the instance says.
        """
        instance = self.instance.replace(detours=True) if allow_detours else self.instance
        # The kernel may measure an allowed detour, but has no say on a forbidden one. Looking for that asks
        # a user's cost about thousands of orders, which would take minutes in plain Python.
        detours_of = self._detours_of if self.instance.detours and not allow_detours else None
        cost = self.cost if detours_of else self.objectives.compiled(COST)
        return Evaluator(
            instance,
            self.workload,
            self.balance,
            self.rule,
            cost=cost,
            excess=self.excess,
            detours_of=detours_of,
        )

    def _detours_of(self, routes: Sequence[Sequence[int]], vehicle: int) -> list[float]:
        if max(map(len, routes)) > self.data.most_stops:
            raise SprError(f"A route may have {self.data.most_stops} stops at most on this instance.")
        detours = np.empty(len(routes))
        measure_detours(self.data, self.routes, self.forms.of_one_vehicle(routes, vehicle), detours)
        return detours.tolist()

    # What follows is for spr's own operators, which pass plans in packed form.

    def split_packed(self, tour: Ints) -> Batch:
        batch = Batch.blank(self.split_labels.limit, self.n_customers)
        ticks_before = self.effort
        n_splits = all_splits(self.data, self.routes, self.split_labels, tour, *batch)
        self.ticks_of_a_split = self.effort - ticks_before
        self.objectives.report_failures()
        return batch.take(slice(n_splits))

    def decode_packed(self, permutations: Ints) -> Batch:
        batch = Batch.blank(len(permutations), self.n_customers)
        decode_rows(self.data, self.routes, self.split_labels, permutations, *batch)
        self.objectives.report_failures()
        return batch

    def scored(self, plans: Iterable[Iterable[Sequence[int]]]) -> Batch:
        """Check, pack and score plans. One that the fleet cannot hold is cut anew."""
        packed = np.array([self._packed(routes) for routes in plans], dtype=np.int32)
        return self.rescored(packed.reshape(-1, self.n_customers))

    def rescored(self, plans: Ints) -> Batch:
        batch = Batch(plans.copy(), rows(Score, len(plans)))
        score_plans(self.data, self.routes, *batch)
        self.objectives.report_failures()
        return batch

    def _packed(self, routes: Iterable[Sequence[int]]) -> Ints:
        listed = list(routes)
        tour = self.forms.tour(listed)
        plan = self.forms.packed(listed, tour)
        return self.split_packed(tour).plans[0] if plan is None else plan

    def checked_packed(self, plans: Ints) -> Ints:
        """Packed plans from outside, such as a checkpoint's."""
        for plan in plans:
            self.forms.require_fit(plan)
        return plans

    def objective_values(self, scores: Floats) -> Floats:
        """pymoo's F. Where the most stops are to be served, a plan that serves fewer is worse in both."""
        return scores[..., :VIOLATION] + self.shortfall_price * scores[..., SHORTFALL:]

    def new_archive(self, capacity: int, max_extra_cost: float | None = None) -> Archive:
        limit = math.inf if max_extra_cost is None else max_extra_cost
        return Archive.empty(self.n_customers, capacity, limit, self.balance_tie, self.scales.cost)

    def strict_aim(self) -> Aim:
        """The least cost, with every rule kept."""
        data = self.data
        hard = HARD * self.scales.cost
        penalties = Penalties(
            load=hard / (data.demand.mean() or 1),
            time=hard / (data.short_edge * data.pace),
            rule=hard,
            excess=hard / self.scales.excess,
        )
        return Aim(
            penalties=penalties,
            band=Band(),
            fewest_routes=data.fewest_routes,
            most_routes=data.most_routes,
            shortfall_price=self.shortfall_price,
        )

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
    def fewest_possible_routes(self) -> int:
        """As far as the stops that must be served and the capacities tell."""
        instance = self.instance
        load = instance.delivered[~instance.optional, 0].sum()
        capacities = [with_slack(each.capacities[0]) * (1 + each.max_reloads) for each in instance.drivers]
        capacities.sort(reverse=True)
        if instance.fleet:
            needed = 1 + int(np.searchsorted(np.cumsum(capacities), load))
        else:
            needed = math.ceil(load / capacities[0])
        return max(self.data.fewest_routes, needed, 1)

    @property
    def cost_per_workload(self) -> float:
        """About how much cost one unit of workload stands for."""
        return self.scales.cost / self.scales.workload

    @property
    def balance_tie(self) -> float:
        """Balances closer than this count as equal."""
        return OWN_MEASURE_TIE if callable(self.balance) else TIE * self.scales.workload

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self

    def __getstate__(self) -> dict[str, Any]:
        compiled = ("data", "objectives", "scales", "forms", "_local")
        return {key: value for key, value in vars(self).items() if key not in compiled}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"cost": None, "excess": None} | state)  # a pickle may be older than these
        self._compile()


class RoutingProblem(Protocol):
    """What a pymoo problem offers so that spr's samplings and route operators work on it.

    Attributes
    ----------
    routing
        The rules that the operators keep, and the objectives that they aim for.
    """

    routing: Routing

    def decode(self, x: NDArray[Any]) -> Sequence[Sequence[int]]:
        """The routes that the row `x` of X stands for."""

    def encode(self, routes: Sequence[Sequence[int]]) -> NDArray[Any]:
        """A row of X for these `routes`."""
