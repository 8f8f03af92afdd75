"""A front: the plans of which none is both cheaper and better balanced than another."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self, overload

from spr.front import choice, front_file
from spr.front.wording import counted, extra_cost
from spr.model.atomic import PathLike
from spr.model.errors import SprError, refuse
from spr.model.instance import Instance
from spr.model.plan import Plan
from spr.model.version import __version__


@dataclass(frozen=True, eq=False, repr=False)
class Front(Sequence[Plan]):
    """Feasible, non-dominated plans, cheapest first."""

    plans: Sequence[Plan]
    instance: Instance
    settings: Mapping[str, Any] = field(default_factory=dict)  # workload, balance, algorithm, seed, ...
    start: Plan | None = None  # today's plan, where the search was given one
    version: str = __version__

    def __post_init__(self) -> None:
        if not self.plans:
            raise SprError("A front needs at least one plan.")
        refuse([f"A front holds only feasible plans, but {f}." for plan in self.plans for f in plan.faults])
        object.__setattr__(self, "plans", tuple(_non_dominated(self.plans)))

    @classmethod
    def from_result(cls, result: Any) -> "Front":
        """The front of any pymoo result on a `VRPRB`, each plan checked by the plain evaluator."""
        if not hasattr(result.problem, "front_of"):
            raise SprError(
                f"Front.from_result needs a result on a VRPRB, not {type(result.problem).__name__}."
            )
        return result.problem.front_of(result)

    def pick(
        self,
        *,
        plan: int | None = None,
        max_extra_cost: float | None = None,
        max_balance: float | None = None,
    ) -> Plan:
        """Choose as `spr pick` does; with no wish, the suggested plan.

        `plan` is a number from the tables, where 1 is the cheapest. `max_extra_cost` is a fraction (0.02 for
        2%), and gives the best balance at that price. `max_balance` gives the cheapest plan that keeps to it.
        """
        return self[choice.wished(self, plan, max_extra_cost, max_balance)]

    def better_than(self, plan: Plan) -> list[Plan]:
        """The plans that beat another, such as `front.start`: better on one count, no worse on the other."""
        return [self[place] for place in choice.beating(self, plan)]

    def records(self) -> list[dict[str, Any]]:
        """One row a plan, as `pandas.DataFrame` takes them."""
        suggested = self.pick()
        return [
            {
                "plan": number,
                "cost": plan.cost,
                "extra_cost": extra_cost(plan, self[0]),
                "balance": plan.balance,
                "routes": len(plan.routes),
                "detour": plan.detour,
                "suggested": plan is suggested,
            }
            for number, plan in enumerate(self, 1)
        ]

    def save(self, path: PathLike) -> None:
        front_file.write(self, path)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        return front_file.read(cls, path)

    @overload
    def __getitem__(self, index: int) -> Plan: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Plan]: ...
    def __getitem__(self, index: int | slice) -> Plan | Sequence[Plan]:
        return self.plans[index]

    def __len__(self) -> int:
        return len(self.plans)

    def __repr__(self) -> str:
        first, last = self[0], self[-1]
        return (
            f"Front({self.instance.name!r}, {counted(len(self), 'plan')}, "
            f"cost {first.cost:.2f} to {last.cost:.2f}, balance {first.balance:.2f} to {last.balance:.2f})"
        )


def _non_dominated(plans: Iterable[Plan]) -> Iterable[Plan]:
    best = math.inf
    for plan in sorted(plans, key=lambda plan: (plan.cost, plan.balance)):
        if plan.balance < best:
            best = plan.balance
            yield plan
