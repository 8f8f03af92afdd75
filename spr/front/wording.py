"""A front's figures in the input's units, worded alike in the terminal, the report and the exports."""

import math

from spr.front.amounts import bare_amount, counted, percent, with_unit
from spr.front.itinerary import Tightest
from spr.front.objectives import Objectives, Settings, shown_name
from spr.front.roster import stop_title
from spr.model.instance import Instance
from spr.model.plan import Plan
from spr.model.tolerance import exceeds
from spr.model.units import number

_ENDS = {"stops": ("busiest", "quietest"), "work": ("busiest", "quietest"), "load": ("fullest", "emptiest")}
_WORKLOADS = {"stops": "number of stops", "work": "driving and service"}
_MEASURES = {
    "range": "the gap between the {most} and the {least} route",
    "max": "the {most} route's {workload}",
    "std": "the standard deviation of the routes' {workload}",
    "mad": "the mean absolute deviation of the routes' {workload}",
    "sum": "the total {workload}",
}
_FAIR_MEASURES = {
    "range": "the gap between the highest and the lowest fair workload",
    "max": "the highest fair workload",
    "std": "the standard deviation of the fair workloads",
    "mad": "the mean absolute deviation of the fair workloads",
    "sum": "the total of the fair workloads",
}


def extra_cost(plan: Plan, cheapest: Plan) -> float:
    """How much more a plan costs than the cheapest, as a fraction of the size of the cheapest cost.

    Parameters
    ----------
    plan
        Any plan.
    cheapest
        The front's cheapest plan.
    """
    if cheapest.cost > 0:
        return plan.cost / cheapest.cost - 1
    if cheapest.cost < 0:
        return 1 - plan.cost / cheapest.cost
    return math.copysign(math.inf, plan.cost) if plan.cost else 0.0


def in_percent(cheapest: Plan) -> bool:
    """Whether extra cost is shown in percent. A user's cost may be 0 or less, and then a share says nothing.

    Parameters
    ----------
    cheapest
        The front's cheapest plan.
    """
    return cheapest.cost > 0


class Wording:
    """Names and figures for one front.

    Parameters
    ----------
    instance
        It gives the units.
    settings
        The front's settings, which name its objectives.
    """

    def __init__(self, instance: Instance, settings: Settings) -> None:
        self.instance = instance
        self.objectives = objectives = Objectives.of(settings)
        self.distance_name = "travel time" if instance.distance_unit == "min" else "distance"
        self.cost_name = shown_name(objectives.cost, "cost") if objectives.own_cost else self.distance_name
        if not instance.cost_is_distance:
            self.cost_name = "cost"
        # Whether a fair workload is anything other than the route's own.
        self.has_shares = any(driver.share != 1 or driver.carried for driver in instance.drivers)
        self.workload_name = shown_name(objectives.workload, "workload")
        self.ends = _ENDS.get(objectives.workload, ("longest", "shortest"))
        if objectives.own_workload or self.has_shares:
            self.ends = ("highest", "lowest")
        self.is_total = objectives.balance == "sum"  # then the second objective is no matter of fairness

        # Nothing is known of the unit of a user's own function.
        self.cost_unit = (
            "" if objectives.own_cost or not instance.cost_is_distance else instance.distance_unit
        )
        units = {
            "duration": instance.time_unit,
            "work": instance.time_unit,
            "distance": instance.distance_unit,
        }
        self.workload_unit = units.get(objectives.workload, "")
        self.balance_unit = self.workload_unit if objectives.balance in _MEASURES else ""

    def distance(self, value: float) -> str:
        """A distance, with its unit.

        Parameters
        ----------
        value
            The amount, in the instance's units.
        """
        return with_unit(value, self.instance.distance_unit)

    def duration(self, value: float) -> str:
        """A length of time, with its unit.

        Parameters
        ----------
        value
            The amount, in the instance's units.
        """
        return with_unit(value, self.instance.time_unit)

    def cost(self, value: float) -> str:
        """A cost, with its unit if it has one.

        Parameters
        ----------
        value
            The amount, in the instance's units.
        """
        return bare_amount(value) if self.objectives.own_cost else with_unit(value, self.cost_unit)

    def detour(self, value: float) -> str:
        """A detour: a distance, whatever the vehicles' rates, or else a value of the user's cost function.

        Parameters
        ----------
        value
            The amount, in the instance's units.
        """
        return bare_amount(value) if self.objectives.own_cost else self.distance(value)

    def workload(self, value: float) -> str:
        """A route's workload, with its unit if it has one.

        Parameters
        ----------
        value
            The amount, in the instance's units.
        """
        if self.objectives.own_workload:
            return bare_amount(value)
        if self.objectives.workload == "stops":
            return f"{number(value)} stop{'' if value == 1 else 's'}"
        return with_unit(value, self.workload_unit)

    def balance(self, value: float) -> str:
        """A plan's balance, with its unit if it has one.

        Parameters
        ----------
        value
            The amount, in the instance's units.
        """
        return self.workload(value) if self.objectives.balance in _MEASURES else bare_amount(value)

    def extra(self, plan: Plan, cheapest: Plan) -> str:
        """How much more a plan costs than the cheapest. Today's plan may cost less, and gets a minus.

        Parameters
        ----------
        plan
            Any plan.
        cheapest
            The front's cheapest plan.
        """
        sign = "-" if plan.cost < cheapest.cost else ""
        if in_percent(cheapest):
            return sign + percent(abs(extra_cost(plan, cheapest)))
        return sign + self.cost(abs(plan.cost - cheapest.cost))

    def titled(self, what: str, unit: str = "") -> str:
        """The title of an axis or a column. A function's name keeps its spelling.

        Parameters
        ----------
        what
            What is shown, in lower case.
        unit
            Its unit, if it has one.
        """
        is_function = any(f"custom:{what.partition(' ')[0]}" == setting for setting in self.objectives)
        title = what if is_function else what[0].upper() + what[1:]
        return f"{title} ({unit})" if unit else title

    @property
    def balance_name(self) -> str:
        """The second objective, in a word or three."""
        if self.is_total:
            return f"total {self.workload_name}"
        if self.objectives.own_workload:
            return f"{shown_name(self.objectives.balance, 'measure')} of {self.workload_name}"
        return "balance"

    @property
    def better_balance(self) -> str:
        """What the dearer plans buy, as in "a better balance"."""
        return f"lower {self.balance_name}" if self.is_total else "better balance"

    @property
    def far_end(self) -> str:
        """The label of a front's last plan."""
        return f"least {self.workload_name}" if self.is_total else "most balanced"

    @property
    def measure(self) -> str:
        """What the balance is, as a phrase."""
        balance, workload = self.objectives.balance, self.workload_phrase
        if balance not in _MEASURES:
            measured = "fair workloads" if self.has_shares else f"routes' {workload}"
            return f"the measure {balance.removeprefix('custom:')} of the {measured}"
        if self.has_shares:
            return _FAIR_MEASURES[balance]
        if self.objectives.own_workload and balance == "range":
            return f"the gap between the highest and the lowest {workload}"
        most, least = self.ends
        return _MEASURES[balance].format(most=most, least=least, workload=workload)

    @property
    def workload_phrase(self) -> str:
        """What the workload is, as a phrase."""
        return _WORKLOADS.get(self.objectives.workload, self.workload_name)

    def own_figures(self, plan: Plan) -> dict[str, tuple[float, ...]]:
        """Each route's cost and workload, where no other column shows them, under the title of a column.

        Parameters
        ----------
        plan
            One of the front's plans.
        """
        figures = {}
        if not self.instance.cost_is_distance:
            figures["Cost"] = plan.costs
        elif self.objectives.own_cost and len(plan.costs) == len(plan.routes):
            figures[f"Cost: {self.cost_name}"] = plan.costs
        if self.objectives.own_workload:
            figures[f"Workload: {self.workload_name}"] = plan.workloads
        return figures

    def tightest(self, stop: Tightest | None) -> str:
        """A route's tightest stop, as in "Mill, 4 min to spare". Empty if it has none.

        Parameters
        ----------
        stop
            What `tightest_stop` gives.
        """
        if stop is None:
            return ""
        verdict = "late" if exceeds(-stop.slack, 0.0) else "to spare"
        return f"{stop_title(self.instance, stop.customer)}, {self.duration(abs(stop.slack))} {verdict}"

    def figures(self, plan: Plan) -> str:
        """A plan's cost, balance, routes and detours, as a phrase.

        Parameters
        ----------
        plan
            Any plan.
        """
        detour = f", detours of {self.detour(plan.detour)}" if plan.detour else ""
        has_left_out = plan.unserved and not self.instance.is_plain
        left_out = f", {counted(len(plan.unserved), 'stop')} left out" if has_left_out else ""
        return (
            f"{self.cost_name} {self.cost(plan.cost)}, {self.balance_name} {self.balance(plan.balance)}, "
            f"{counted(len(plan.routes), 'route')}{left_out}{detour}"
        )

    def trade(self, plan: Plan, cheapest: Plan) -> str:
        """What a plan buys, and at what price, in a sentence.

        Parameters
        ----------
        plan
            One of the front's plans.
        cheapest
            The front's cheapest plan.
        """
        before, after = self.balance(cheapest.balance), self.balance(plan.balance)
        if plan is cheapest:
            return f"In the cheapest plan, {self.measure} is {before}."
        change = f"falls from {before} to {after}" if before != after else f"stays at about {before}"
        return f"For {self.extra(plan, cheapest)} more {self.cost_name}, {self.measure} {change}."
