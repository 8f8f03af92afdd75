"""Who drives what in a plan, as every output lists it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

from spr.front.known_schedules import known_schedule
from spr.model.driver import Driver
from spr.model.fairness import fair_workloads
from spr.model.instance import Instance
from spr.model.plan import Plan, Route
from spr.model.schedule import Schedule


@dataclass(frozen=True, repr=False)
class LabelledPlan(Plan):
    """A plan from a file, whose routes keep what the file calls them.

    Parameters
    ----------
    labels
        One for each route. A fleet's vehicles go by their own names.
    """

    labels: tuple[str, ...] = ()


def labelled(plan: Plan, labels: Sequence[str]) -> Plan:
    """The plan with its routes' labels, unless some are missing or alike: a sheet would then read back wrongly.

    Parameters
    ----------
    plan
        Any plan.
    labels
        What its file calls its routes.
    """
    if len({label.casefold() for label in labels}) != len(plan.routes):
        return plan
    figures = {field.name: getattr(plan, field.name) for field in fields(Plan)}
    return LabelledPlan(**figures, labels=tuple(labels))


def route_label(instance: Instance, plan: Plan, place: int) -> str | int:
    """What the column Route holds: the vehicle's name, or else the route's label or its number.

    Parameters
    ----------
    instance
        The instance.
    plan
        One of its plans.
    place
        The route's place in the plan, from 0.
    """
    if name := instance.driver(plan.vehicles[place]).name:
        return name
    if not isinstance(plan, LabelledPlan):
        return place + 1
    label = plan.labels[place]
    is_number = label.isdecimal() and len(label) < 10 and str(int(label)) == label
    return int(label) if is_number else label


class Duty(NamedTuple):
    """One vehicle's part in a plan.

    Parameters
    ----------
    title
        The vehicle's name, or else "Route 3".
    driver
        The vehicle.
    place
        Its route's place in the plan, from 0. None if it is idle.
    workload
        That of its route, or 0.
    fair
        What balance is measured on: (carried + workload) / share.
    """

    title: str
    driver: Driver
    place: int | None
    workload: float
    fair: float


def roster(instance: Instance, plan: Plan) -> list[Duty]:
    """A duty for each route of a plan, in its order, then one for each idle vehicle that counts in the balance.

    Parameters
    ----------
    instance
        The instance.
    plan
        One of its plans.
    """
    duties = []
    for place, (vehicle, workload) in enumerate(zip(plan.vehicles, plan.workloads, strict=True)):
        driver = instance.driver(vehicle)
        label = route_label(instance, plan, place)
        title = label if isinstance(label, str) else f"Route {label}"
        duties.append(Duty(title, driver, place, workload, driver.fair(workload)))
    in_use = set(plan.vehicles)
    for vehicle, fair in fair_workloads(instance, plan.vehicles, plan.workloads).items():
        if vehicle not in in_use:
            driver = instance.driver(vehicle)
            duties.append(Duty(driver.name or f"Vehicle {vehicle + 1}", driver, None, 0.0, fair))
    return duties


def driven_routes(plan: Plan) -> list[tuple[Route, int]]:
    """The visits of each route of a plan, with its vehicle.

    Parameters
    ----------
    plan
        Any plan.
    """
    return list(zip(plan.visits, plan.vehicles, strict=True))


def distinct_routes(instance: Instance, plan: Plan) -> list[tuple[Route, int]]:
    """The same, but identical vehicles all have the number 0, so that plans are seen to share their routes.

    Parameters
    ----------
    instance
        The instance.
    plan
        One of its plans.
    """
    return [(route, instance.driver(vehicle).number) for route, vehicle in driven_routes(plan)]


def schedules(instance: Instance, plan: Plan) -> list[Schedule]:
    """Each route of a plan, driven by its own vehicle.

    Parameters
    ----------
    instance
        The instance.
    plan
        One of its plans.
    """
    return [known_schedule(instance, route, vehicle) for route, vehicle in distinct_routes(instance, plan)]


def path_of(driver: Driver, route: Route) -> list[int]:
    """The nodes of a route from its vehicle's start to its end, where it has them.

    Parameters
    ----------
    driver
        The vehicle.
    route
        Its visits.
    """
    return [node for node in (driver.start, *route, driver.end) if node is not None]


def stop_title(instance: Instance, node: int) -> str:
    """What a list of stops calls one.

    Parameters
    ----------
    instance
        The instance.
    node
        A customer, a depot or a home.
    """
    if instance.names:
        return instance.names[node]
    if 1 <= node <= instance.n_customers:
        return f"Customer {node}"
    return f"Depot {node}" if node else "Depot"
