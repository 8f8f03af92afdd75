"""A front: the plans of which none is both cheaper and better balanced than another."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, overload

from spr.front import choice, front_file
from spr.front.amounts import counted
from spr.front.causes import likely_causes
from spr.front.origin import InputFile, now
from spr.front.wording import Wording, extra_cost
from spr.model.atomic import PathLike
from spr.model.errors import SprError, refuse
from spr.model.instance import Instance
from spr.model.left_out import serving_most
from spr.model.plan import Plan
from spr.model.version import __version__

if TYPE_CHECKING:
    from pymoo.core.result import Result


@dataclass(frozen=True, eq=False, repr=False)
class Front(Sequence[Plan]):
    """Feasible, non-dominated plans, cheapest first.

    `Front.from_result` and `Front.load` make one. It is a sequence of its plans.

    Parameters
    ----------
    plans
        Feasible plans in any order. The dominated ones are dropped, and under `serve_most` those that serve less.
    instance
        The instance that they serve.
    settings
        The objectives' names and the other settings of the run: `cost`, `workload`, `balance`, `seed` and so on.
    start
        Today's plan, where the search was given one.
    version
        The version of spr that solved it.
    inputs
        The files that `spr solve` read.
    solved_at
        When the run ended: by default now. None for a saved front that does not say.
    causes
        Why stops are left out, as a saved front states it. Ask `left_out`, which works out any that are missing.
    roads
        The course of legs along the roads: an encoded polyline by (from node, to node). Only maps use it.
    """

    plans: Sequence[Plan]
    instance: Instance
    settings: Mapping[str, Any] = field(default_factory=dict)
    start: Plan | None = None
    version: str = __version__
    inputs: Sequence[InputFile] = ()
    solved_at: datetime.datetime | None = field(default_factory=now)
    causes: Mapping[int, str] = field(default_factory=dict)
    roads: Mapping[tuple[int, int], str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.plans:
            raise SprError("A front needs at least one plan.")
        refuse([f"A front holds only feasible plans, but {f}." for plan in self.plans for f in plan.faults])
        object.__setattr__(self, "plans", tuple(_non_dominated(serving_most(self.instance, self.plans))))

    @classmethod
    def from_result(cls, result: "Result") -> "Front":
        """The front of any pymoo result on a `VRPRB`, each plan checked by the plain evaluator.

        Parameters
        ----------
        result
            What `pymoo.optimize.minimize` returned.
        """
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

        Parameters
        ----------
        plan
            A number from the tables, where 1 is the cheapest.
        max_extra_cost
            A fraction (0.02 for 2%). Gives the best balance at that price.
        max_balance
            Gives the cheapest plan that keeps to it.
        """
        words = Wording(self.instance, self.settings)
        return self[choice.wished(self, words, plan, max_extra_cost, max_balance)]

    def better_than(self, plan: Plan) -> list[Plan]:
        """The plans that beat another, such as `front.start`: better on one count, no worse on the other.

        Parameters
        ----------
        plan
            The plan to beat.
        """
        return [self[place] for place in choice.beating(self, plan)]

    def left_out(self, plan: Plan | None = None) -> dict[int, str]:
        """The customers that a plan leaves out, each with the likely cause.

        Parameters
        ----------
        plan
            One of the front's plans. By default the suggested one.

        Examples
        --------
        >>> front.left_out()
        {17: 'the vehicles that could serve it are full'}
        """
        if plan is None:
            plan = self.pick()
        elif plan not in self:
            raise SprError(
                f"{plan!r} is not a plan of this front. Give one such as front[0] or front.pick()."
            )
        return {customer: self._all_causes[customer] for customer in plan.unserved}

    @cached_property
    def _all_causes(self) -> dict[int, str]:
        return likely_causes([self.pick(), *self], self.instance, self.causes)

    def records(self) -> list[dict[str, Any]]:
        """One row a plan, as `pandas.DataFrame` takes them.

        With a fleet, `vehicles` names each route's vehicle. Where stops may be left out, `left_out` counts them.
        """
        suggested = self.pick()
        records = []
        for number, plan in enumerate(self, 1):
            record: dict[str, Any] = {
                "plan": number,
                "cost": plan.cost,
                "extra_cost": extra_cost(plan, self[0]),
                "balance": plan.balance,
                "routes": len(plan.routes),
                "detour": plan.detour,
                "suggested": plan is suggested,
            }
            if self.instance.fleet:
                record["vehicles"] = tuple(self.instance.driver(vehicle).name for vehicle in plan.vehicles)
            if self.instance.optional.any():
                record["left_out"] = len(plan.unserved)
            records.append(record)
        return records

    def save(self, path: PathLike) -> None:
        """Save the front as JSON, with all that the reports need.

        Parameters
        ----------
        path
            The file. It is written whole or not at all.
        """
        fields = {name: getattr(self, name) for name in front_file.Contents._fields}
        fields["causes"] = self._all_causes
        front_file.write(front_file.Contents(**fields), path)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Load a saved front. One whose plans don't add up, or break its own rules, raises `SprError`.

        Parameters
        ----------
        path
            A file that `spr solve --out` or `Front.save` wrote.
        """
        return cls(**front_file.read(path)._asdict())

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
