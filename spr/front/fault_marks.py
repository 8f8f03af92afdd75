"""Places each fault of a plan at the row of its route sheet that it concerns."""

from collections import Counter

from spr.front.itinerary import Step, itinerary
from spr.front.roster import route_label, schedules
from spr.model.faults import Fault, broken_rules
from spr.model.instance import Instance
from spr.model.plan import Plan

NOT_SERVED = "it must be served"  # the mark of a stop that is left out, but may not be

# These show only once the route is over. Any other fault of a whole route goes to its first row.
_AT_THE_END = ("duration", "shift", "distance", "driving")


def fault_marks(instance: Instance, plan: Plan) -> list[list[str]]:
    """For each route, a text for each step of its `itinerary`: its faults, or nothing.

    Parameters
    ----------
    instance
        The instance.
    plan
        Any plan of it.
    """
    times_served = Counter(customer for route in plan.routes for customer in route)
    routes_of_vehicle = Counter(plan.vehicles)
    marks = []
    for place, driven in enumerate(schedules(instance, plan)):
        steps = itinerary(instance, driven)
        texts: list[list[str]] = [[] for _ in steps]
        broken = broken_rules(instance, driven)
        for fault in broken:
            texts[_row_of(fault, steps)].append(fault.text)
        for row, step in enumerate(steps):
            if step.node and times_served[step.node] > 1:
                texts[row].append(f"{instance.describe(step.node)} is served {times_served[step.node]} times")
        name = instance.driver(driven.vehicle).name
        if routes_of_vehicle[plan.vehicles[place]] > 1:
            texts[0].append(f"{name} has {routes_of_vehicle[driven.vehicle]} routes")
        elif not instance.fleet and place >= (instance.n_vehicles or len(plan.routes)):
            texts[0].append(f"the fleet has only {instance.n_vehicles} vehicles")
        if not broken:  # what else the evaluator found, such as a forbidden detour
            prefix = f"{name or f'route {route_label(instance, plan, place)}'}: "
            texts[0] += [fault.removeprefix(prefix) for fault in plan.faults if fault.startswith(prefix)]
        if place == 0 and instance.use_all_vehicles and len(routes_of_vehicle) < (instance.n_vehicles or 0):
            texts[0].append(f"all {instance.n_vehicles} vehicles must be used")
        marks.append(["; ".join(dict.fromkeys(each)) for each in texts])
    return marks


def _row_of(fault: Fault, steps: list[Step]) -> int:
    for row, step in enumerate(steps):
        if fault.rest is not None and step.rest == fault.rest:
            return row
        if fault.node is not None and step.node == fault.node and step.activity not in ("start", "end"):
            return row
    return len(steps) - 1 if fault.kind in _AT_THE_END else 0
