"""The `steps` of a problem's vehicles, or of a solution's routes."""

from collections.abc import Mapping, Sequence

from spr.io.vroom.labels import TASK_KINDS
from spr.io.vroom.values import Value
from spr.io.vroom.vehicles import GivenVehicle

KINDS = ("start", *TASK_KINDS, "break", "end")
_FOR_PLAN_MODE = ("service_at", "service_after", "service_before")


def kind_of(step: Value) -> str:
    """Return a step's type.

    Parameters
    ----------
    step
        A step of a vehicle or of a route.
    """
    if step["type"].raw not in KINDS:
        raise step["type"].wrong(f"one of {', '.join(KINDS)}")
    return step["type"].raw


def start_routes(
    vehicles: Sequence[GivenVehicle], customers: Mapping[tuple[str, int], int], warnings: list[str]
) -> list[list[int]]:
    """Return the customers in each vehicle's steps.

    Parameters
    ----------
    vehicles
        Those of the problem.
    customers
        Each task's number, by its type and its id. A shipment's delivery follows its pickup.
    warnings
        Takes whole messages.
    """
    planned: dict[int, Value] = {}
    routes = []
    for vehicle in vehicles:
        route: dict[int, Value] = {}
        for step in vehicle.value.elements_of("steps"):
            customer = _customer(step, vehicle, customers, warnings)
            if customer in planned:
                raise step.fault(f"this task is also at {planned[customer].path}", "List each task once.")
            if customer:
                route[customer] = planned[customer] = step
        _require_whole_shipments(route)
        routes.append(list(route))
    return routes


def _customer(
    step: Value, vehicle: GivenVehicle, customers: Mapping[tuple[str, int], int], warnings: list[str]
) -> int:
    """0 for a step that is no task."""
    step.note_unknown_keys(("type", "id", *_FOR_PLAN_MODE), "step")
    for key in _FOR_PLAN_MODE:
        if time := step.get(key):
            time.whole()
            warnings.append(time.message("it is for VROOM's plan mode, and solving does not keep to it"))
    kind = kind_of(step)
    if kind == "break" and step.id() not in (each.id for each in vehicle.breaks):
        raise step.fault("its vehicle has no break with this id", "Check the id.")
    if kind not in TASK_KINDS:
        return 0
    if (kind, step.id()) not in customers:
        raise step.fault(f"there is no {kind} with this id", "Check the id and the type.")
    return customers[kind, step.id()]


def _require_whole_shipments(route: Mapping[int, Value]) -> None:
    aboard = {}
    way_out = "List a shipment's pickup and then its delivery, for one vehicle."
    for customer, step in route.items():
        if kind_of(step) == "pickup":
            aboard[customer + 1] = step
        elif kind_of(step) == "delivery" and aboard.pop(customer, None) is None:
            raise step.fault("its pickup does not come before it", way_out)
    for step in aboard.values():
        raise step.fault("its delivery does not follow", way_out)
