"""Holds the plans of a file against the plain evaluator."""

import dataclasses
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spr.front.cells import cell_text
from spr.front.objectives import Objectives
from spr.front.roster import schedules
from spr.io.plans.given import Given
from spr.io.plans.reading import same_stops
from spr.io.plans.stated_cost import explanation, is_true
from spr.io.plans.vroom import wrong_vroom_cost
from spr.model.errors import SprError
from spr.model.evaluator import MEASURES, Evaluator
from spr.model.fairness import fair_workloads
from spr.model.instance import Instance
from spr.model.left_out import missed_prizes
from spr.model.metrics import KnownLegs, Matrix
from spr.model.plan import Plan


class Finding(NamedTuple):
    """What the check found of one plan.

    Parameters
    ----------
    plan
        The plan, with its true figures and its faults.
    misreports
        Where its file says something untrue of it.
    remark
        Why a cost that its file states is right, though it looks wrong.
    """

    plan: Plan
    misreports: list[str]
    remark: str | None = None


def audit(given: Sequence[Given], instance: Instance, asked: Objectives, stated: Objectives) -> list[Finding]:
    """Score each plan, and compare what its file says of it.

    Parameters
    ----------
    given
        The plans of a file.
    instance
        The instance whose stops are meant.
    asked
        The objectives to score by.
    stated
        The objectives that the file's figures are of.
    """
    evaluator = Evaluator(
        instance,
        "duration" if asked.own_workload else asked.workload,
        asked.balance if asked.balance in MEASURES else "range",
        # Without the user's functions, nobody can tell which orders are cheaper and allowed.
        detour_of=(lambda route: 0.0) if stated.has_route_function else None,
    )
    figures = ["cost", "detour"]
    if asked.workload == stated.workload:
        figures += ["balance", "workloads"] if asked.balance == stated.balance else ["workloads"]
    findings: list[Finding] = []
    for one in given:
        plan = _with_labels(evaluator.evaluate(one.routes, one.vehicles), one.labels)
        if one.saved:
            plan = _with_trusted_figures(plan, one.saved, instance, asked, stated)
            if stated.has_route_function and plan.detour and not instance.detours:
                plan = dataclasses.replace(plan, faults=(*plan.faults, "it has detours, which are forbidden"))
        misreports = list(_wrong_cost(one, plan, instance))
        remark = None
        if misreports and one.cost is not None and not instance.is_plain:
            remark = explanation(one.cost, plan, instance)
        if remark:
            misreports = []
        findings.append(Finding(plan, [*misreports, *_wrong_figures(one, plan, figures)], remark))
    for place in _dominated([one.saved for one in given if one.saved]):
        findings[place].misreports.append("another plan of the front is as cheap and as well balanced")
    return findings


def with_saved_times(instance: Instance, saved: Instance, source: str) -> Instance:
    """Take the service times that --service-time gave the front: one for all, or for those without.

    Parameters
    ----------
    instance
        The instance as it was read now.
    saved
        The instance in the front.
    source
        Names the file in messages.
    """
    times = instance.service_times.copy()
    saved_times = saved.service_times[: saved.n_customers + 1]
    times[same_stops(saved, instance, source)] = saved_times
    if np.ptp(saved_times[1:]):
        times = np.where(instance.service_times > 0, instance.service_times, times)
    return instance.replace(service_times=times)


def with_saved_carried(instance: Instance, saved: Instance) -> Instance:
    """Take the carried work that the front was solved with: --next-fleet may since have added that day's.

    Parameters
    ----------
    instance
        The instance as it was read now.
    saved
        The instance in the front.
    """
    if not instance.fleet or not saved.fleet:
        return instance
    carried = {vehicle.name: vehicle.carried for vehicle in saved.fleet}
    fleet = [
        dataclasses.replace(each, carried=carried.get(each.name, each.carried)) for each in instance.fleet
    ]
    return instance.replace(fleet=fleet)


def require_same_travel(instance: Instance, saved: Instance, source: str) -> None:
    """Refuse to check a front that was solved on a matrix against straight lines.

    Parameters
    ----------
    instance
        The instance as it was read now.
    saved
        The instance in the front.
    source
        Names the file in messages.
    """
    for name in ("distances", "durations"):
        if isinstance(getattr(saved, name), KnownLegs) and not isinstance(getattr(instance, name), Matrix):
            raise SprError(
                f"{source}: this front was solved with a matrix of {name}, which it does not hold.\n"
                "Give the same --distances, --durations or --osrm."
            )


def _with_trusted_figures(
    plan: Plan, saved: Plan, instance: Instance, asked: Objectives, stated: Objectives
) -> Plan:
    """A user's own functions are not saved, so their values are taken on trust. Their totals are not."""
    if stated.own_cost:
        cost = (
            math.fsum([*saved.costs, missed_prizes(instance, plan.unserved)]) if saved.costs else saved.cost
        )
        plan = dataclasses.replace(plan, cost=cost, costs=saved.costs)
    if stated.has_route_function:
        plan = dataclasses.replace(plan, detour=saved.detour)
    if asked.own_workload:
        plan = dataclasses.replace(plan, workloads=saved.workloads)
    if asked.balance not in MEASURES:
        return dataclasses.replace(plan, balance=saved.balance if asked == stated else math.inf)
    if asked.own_workload and (fair := fair_workloads(instance, plan.vehicles, saved.workloads)):
        return dataclasses.replace(plan, balance=float(MEASURES[asked.balance](np.array([*fair.values()]))))
    return plan


def _with_labels(plan: Plan, labels: Sequence[str]) -> Plan:
    if not labels:
        return plan
    faults = (re.sub(r"^route (\d+)", lambda k: f"route {labels[int(k[1]) - 1]}", f) for f in plan.faults)
    return dataclasses.replace(plan, faults=tuple(faults))


def _wrong_cost(given: Given, plan: Plan, instance: Instance) -> Iterator[str]:
    if given.cost is not None and not is_true(given.cost, plan.cost):
        yield f"its cost is stated as {given.cost}, but is {_exactly(plan.cost)}"
    if given.vroom_cost is not None:
        yield from wrong_vroom_cost(given.vroom_cost, plan, instance)
    if given.distance is not None:
        distance = math.fsum(driven.distance for driven in schedules(instance, plan))
        if not is_true(given.distance, distance):
            yield f"its distance is stated as {given.distance}, but is {_exactly(distance)}"


def _wrong_figures(given: Given, plan: Plan, figures: list[str]) -> Iterator[str]:
    for figure in figures if given.saved and plan.feasible else ():
        pairs = zip(np.ravel(getattr(given.saved, figure)), np.ravel(getattr(plan, figure)), strict=True)
        for k, (stated, true) in enumerate(pairs, 1):
            # Where two shortcuts save the same, the one taken first decides how much can be saved in all.
            both_detour = figure == "detour" and stated > 0 and true > 0
            if not both_detour and not math.isclose(stated, true, rel_tol=1e-9, abs_tol=1e-6):
                what = f"route {k}'s workload" if figure == "workloads" else f"its {figure}"
                yield f"{what} is stated as {_exactly(stated)}, but is {_exactly(true)}"
                break


def _dominated(plans: Sequence[Plan]) -> Iterator[int]:
    best = math.inf
    for place in sorted(range(len(plans)), key=lambda place: (plans[place].cost, plans[place].balance)):
        if plans[place].balance >= best:
            yield place
        best = min(best, plans[place].balance)


def _exactly(value: float) -> str:
    return cell_text(round(float(value), 6))
