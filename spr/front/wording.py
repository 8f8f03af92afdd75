"""A front's figures in the input's units, worded alike in the terminal, the report and the exports."""

import math
from collections.abc import Mapping
from typing import Any

from spr.model.instance import Instance
from spr.model.metrics import Euclidean, GreatCircle
from spr.model.plan import Plan
from spr.model.units import number, span

_ROUNDINGS = {
    "none": "exact (not rounded)",
    "nearest": "rounded to the nearest whole number",
    "truncate1": "cut off at one decimal",
    "up": "rounded up",
    "down": "rounded down",
}
_ENDS = {"stops": ("busiest", "quietest"), "load": ("fullest", "emptiest")}
_WORKLOADS = {"stops": "number of stops"}
_MEASURES = {
    "range": "the gap between the {most} and the {least} route",
    "max": "the {most} route's {workload}",
    "std": "the standard deviation of the routes' {workload}",
    "mad": "the mean absolute deviation of the routes' {workload}",
}


def percent(share: float) -> str:
    if not math.isfinite(share):
        return "far"
    return "under 0.01%" if 0 < share < 5e-5 else f"{100 * share:,.{2 if 0 < share < 0.001 else 1}f}%"


def counted(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def extra_cost(plan: Plan, cheapest: Plan) -> float:
    """How much more a plan costs than the cheapest, as a fraction."""
    if cheapest.cost:
        return plan.cost / cheapest.cost - 1
    return math.inf if plan.cost else 0.0


class Wording:
    def __init__(self, instance: Instance, settings: Mapping[str, Any]) -> None:
        self.instance = instance
        self.workload_name: str = settings.get("workload") or "duration"
        self.measure_name: str = settings.get("balance") or "range"
        self.ends = _ENDS.get(self.workload_name, ("longest", "shortest"))
        self.cost_name = "travel time" if instance.distance_unit == "min" else "distance"
        units = {"duration": instance.time_unit, "distance": instance.distance_unit}
        self.workload_unit = units.get(self.workload_name, "")
        # Nothing is known of the unit of a user's own measure.
        self.balance_unit = self.workload_unit if self.measure_name in _MEASURES else ""

    def distance(self, value: float) -> str:
        return _amount(value, self.instance.distance_unit)

    def duration(self, value: float) -> str:
        return _amount(value, self.instance.time_unit)

    def workload(self, value: float) -> str:
        if self.workload_name == "stops":
            return f"{number(value)} stop{'' if value == 1 else 's'}"
        return _amount(value, self.workload_unit)

    def balance(self, value: float) -> str:
        if self.measure_name in _MEASURES or not math.isfinite(value):
            return self.workload(value)
        return f"{value:.4g}" if abs(value) < 100 else number(value)

    def titled(self, what: str, unit: str) -> str:
        """The title of an axis or a column."""
        return what[0].upper() + what[1:] + (f" ({unit})" if unit else "")

    @property
    def measure(self) -> str:
        """What the balance is, as a phrase."""
        most, least = self.ends
        workload = _WORKLOADS.get(self.workload_name, self.workload_name)
        if self.measure_name not in _MEASURES:
            return f"the measure {self.measure_name.removeprefix('custom:')} of the routes' {workload}"
        return _MEASURES[self.measure_name].format(most=most, least=least, workload=workload)

    def setup(self) -> dict[str, str]:
        """What the figures rest on."""
        metric, measure = self.instance.distances, self.measure
        if isinstance(metric, Euclidean):
            distances = f"straight lines, {_ROUNDINGS[metric.rounding]}"
        else:
            distances = "great circles, in km" if isinstance(metric, GreatCircle) else "from a matrix"
        if self.measure_name == "range":
            measure += f", by {_WORKLOADS.get(self.workload_name, self.workload_name)}"
        return {
            "Distances": distances + ("; no return to the depot" if self.instance.open_routes else ""),
            "Detours": "allowed" if self.instance.detours else "forbidden",
            "Balance": measure,
        }

    def figures(self, plan: Plan) -> str:
        detour = f", detours of {self.distance(plan.detour)}" if plan.detour else ""
        return (
            f"{self.cost_name} {self.distance(plan.cost)}, balance {self.balance(plan.balance)}, "
            f"{counted(len(plan.routes), 'route')}{detour}"
        )

    def trade(self, plan: Plan, cheapest: Plan) -> str:
        """What a plan buys, and at what price, in a sentence."""
        before, after = self.balance(cheapest.balance), self.balance(plan.balance)
        if plan is cheapest:
            return f"In the cheapest plan, {self.measure} is {before}."
        change = f"falls from {before} to {after}" if before != after else f"stays at about {before}"
        return f"For {percent(extra_cost(plan, cheapest))} more {self.cost_name}, {self.measure} {change}."


def _amount(value: float, unit: str) -> str:
    if not math.isfinite(value):
        return "unknown"
    if unit == "min":
        return span(value, unit)
    if 0 < value < 0.005:
        return f"{value:.1g} {unit}".strip()
    return f"{number(round(value, 1) if unit and value >= 10 else value)} {unit}".strip()
