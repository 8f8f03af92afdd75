"""Who drives what in a plan, as every output lists it."""

from typing import NamedTuple

from spr.model.driver import Driver
from spr.model.fairness import fair_workloads
from spr.model.instance import Instance
from spr.model.plan import Plan, Route
from spr.model.schedule import Schedule, schedule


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
        duties.append(
            Duty(driver.name or f"Route {place + 1}", driver, place, workload, driver.fair(workload))
        )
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
    return [schedule(instance, route, vehicle) for route, vehicle in driven_routes(plan)]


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


def stop_title(instance: Instance, customer: int) -> str:
    """What a list of stops calls one.

    Parameters
    ----------
    instance
        The instance.
    customer
        Its number.
    """
    return instance.names[customer] if instance.names else f"Customer {customer}"
