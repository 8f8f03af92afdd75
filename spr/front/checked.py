"""A plan that was made or changed by hand, and so may break rules."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property

from spr.front.causes import likely_causes
from spr.front.fault_marks import NOT_SERVED
from spr.front.front import Front
from spr.model.atomic import PathLike
from spr.model.errors import SprError


@dataclass(frozen=True, eq=False, repr=False)
class CheckedPlan(Front):
    """One plan, which may break rules, in the form that the exports and the report take.

    `plan.faults` lists them, `spr.front.fault_marks` places them, and `left_out` also has the stops that
    had to be served. Its figures are infinite if it uses a leg that no plan may use.
    """

    def __post_init__(self) -> None:
        if len(self.plans) != 1:
            raise SprError(f"A checked plan is one plan, not {len(self.plans)}.")

    @cached_property
    def _all_causes(self) -> dict[int, str]:
        plan = self[0]
        optional = tuple(customer for customer in plan.unserved if self.instance.optional[customer])
        causes = likely_causes([dataclasses.replace(plan, unserved=optional)], self.instance, self.causes)
        return {customer: causes.get(customer, NOT_SERVED) for customer in plan.unserved}

    def save(self, path: PathLike) -> None:
        """Refuse, unless the plan is feasible: a saved front holds no others.

        Parameters
        ----------
        path
            The file.
        """
        if self[0].faults:
            raise SprError(f"{path}: a saved front holds only feasible plans, but {self[0].faults[0]}.")
        super().save(path)
