"""A plan in VROOM's output format: whole seconds and metres, with costs rounded as VROOM rounds them."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from spr.io.travel import KM_IN
from spr.io.vroom.labels import Labels, Record, without_blanks
from spr.model.driver import waypoints
from spr.model.faults import Fault, broken_rules
from spr.model.instance import Instance
from spr.model.metrics import Floats
from spr.model.plan import Plan
from spr.model.schedule import Schedule, cost_of, schedule
from spr.model.timing import TakenBreak
from spr.model.trips import is_reload, loads_aboard

_TOTALS = ("cost", "setup", "service", "duration", "waiting_time", "priority")
_CAUSES = {
    "capacity": "load",
    "window": "delay",
    "shift": "delay",
    "break": "missing_break",
    "shipment": "precedence",
    "stops": "max_tasks",
    "driving": "max_travel_time",
    "distance": "max_distance",
}
_SLACK = 1e-4  # above the error of counting in minutes, and below VROOM's hundredth of a second


def solution_of(instance: Instance, plan: Plan) -> Record:
    """Return the document that VROOM would write for a plan's routes.

    Parameters
    ----------
    instance
        Any instance.
    plan
        One of its plans, with legs that all may be driven.
    """
    writer = _Writer(instance)
    routes = [
        writer.route(schedule(instance, visits, vehicle), vehicle)
        for vehicle, visits in sorted(zip(plan.vehicles, plan.visits, strict=True))
    ]
    summary: Record = {key: sum(route[key] for route in routes) for key in _TOTALS}
    summary |= {"routes": len(routes), "unassigned": len(plan.unserved)}
    summary |= writer.handled([customer for route in plan.routes for customer in route])
    if writer.has_distances:
        summary["distance"] = sum(route["distance"] for route in routes)
    violations = [violation for route in routes for violation in route["violations"]]
    summary |= {"violations": violations, "computing_times": {"loading": 0, "solving": 0, "routing": 0}}
    unassigned = [writer.labels.task(customer) | writer.labels.place(customer) for customer in plan.unserved]
    return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}


def _violations(faults: Sequence[Fault]) -> list[Record]:
    """Only a plan that `spr check` writes can have any. A rule that VROOM lacks goes by spr's name."""
    return [{"cause": _CAUSES.get(fault.kind, fault.kind), "description": fault.text} for fault in faults]


def _down(value: float) -> int:
    return math.floor(value + _SLACK)


def _nearest(value: float) -> int:
    return _down(value + 0.5)


class _Writer:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.labels = Labels(instance)
        self.has_distances = instance.distance_unit != "min"
        self.has_loads = self.labels.has_loads
        self.seconds_in_unit = 60 if instance.time_unit == "min" else 1
        self.metres_in_unit = 1000 * KM_IN[instance.distance_unit] if instance.distance_unit in KM_IN else 1

    def route(self, driven: Schedule, vehicle: int) -> Record:
        steps = list(self._with_totals(self._steps(driven, vehicle)))
        label = self.labels.vehicle(vehicle)
        customers = [node for node in driven.route if not is_reload(self.instance, node)]
        priorities = self.instance.priorities
        route = {
            **without_blanks(vehicle=label["id"], description=label.get("description")),
            "cost": self._cost(driven, steps[-1]["duration"]),
            **self.handled(customers),
            **{key: sum(step[key] for step in steps) for key in ("setup", "service", "waiting_time")},
            "duration": steps[-1]["duration"],
            "priority": 0 if priorities is None else int(priorities[customers].sum()),
        }
        if self.has_distances:
            route["distance"] = steps[-1]["distance"]
        return route | {"steps": steps, "violations": _violations(broken_rules(self.instance, driven))}

    def handled(self, customers: Sequence[int]) -> Record:
        """What is delivered and picked up. A shipment counts as both."""
        if not self.has_loads:
            return {}
        instance = self.instance
        shipped = np.maximum(instance.shipped[customers], 0).sum(axis=0)
        delivery = _amount(instance.delivered[customers].sum(axis=0) + shipped)
        pickup = _amount(instance.picked_up[customers].sum(axis=0) + shipped)
        return {"delivery": delivery, "amount": delivery, "pickup": pickup}

    def _steps(self, driven: Schedule, vehicle: int) -> Iterator[Record]:
        instance = self.instance
        driver = instance.driver(vehicle)
        visits = driven.route
        nodes = waypoints(visits)
        legs = driver.distance(nodes[:-1], nodes[1:])
        so_far = np.cumsum([0, *legs])
        loads = loads_aboard(instance, visits)
        ends = driven.ends

        first = visits[0] if driver.start is None else driver.start
        time = driven.departure
        yield {
            "type": "start",
            **self.labels.place(first),
            **self._state(time, time, time, time, loads[0], 0),
        }
        for leg in range(len(legs)):
            for taken in (each for each in driven.breaks if each.leg == leg):
                share = taken.driven / driven.drives[leg] if taken.driven else 0.0
                yield self._break(taken, vehicle, loads[leg], so_far[leg] + share * legs[leg])
            if leg < len(visits):
                start = driven.starts[leg]
                times = driven.arrivals[leg], start, start + driven.setups[leg], ends[leg]
                state = self._state(*times, loads[leg + 1], so_far[leg + 1])
                yield self._visit(driven, leg) | self.labels.place(visits[leg]) | state
        last = visits[-1] if driver.end is None else driver.end
        time = driven.arrivals[-1]
        yield {
            "type": "end",
            **self.labels.place(last),
            **self._state(time, time, time, time, loads[-1], so_far[-1]),
        }

    def _break(self, taken: TakenBreak, vehicle: int, load: Floats, distance: float) -> Record:
        state = self._state(taken.arrival, taken.start, taken.start, taken.end, load, distance)
        return {"type": "break", **self.labels.rest(vehicle, taken.number), **state}

    def _visit(self, driven: Schedule, index: int) -> Record:
        node = driven.route[index]
        if not is_reload(self.instance, node):
            task = self.labels.task(node)
            return task | {"job": task["id"]}
        # VROOM has no reloads. As a break, one keeps the times right and is taken for no task.
        number = len(self.instance.driver(driven.vehicle).breaks) + index
        return {
            "type": "break",
            "id": number,
            "description": "Reload",
            "reload": self.instance.depots.index(node),
        }

    def _state(
        self, arrival: float, start: float, ready: float, end: float, load: Floats, distance: float
    ) -> Record:
        """The moments are rounded, and not the lengths between them, so that no error adds up along a route."""
        rounded = _down if self.labels.are_vrooms else _nearest
        arrival, start, ready, end = (
            rounded(time * self.seconds_in_unit) for time in (arrival, start, ready, end)
        )
        state: Record = {
            "arrival": self.labels.origin + arrival,
            "waiting_time": start - arrival,
            "setup": ready - start,
            "service": end - ready,
        }
        if self.has_loads:
            state["load"] = _amount(load)
        if self.has_distances:
            state["distance"] = _nearest(distance * self.metres_in_unit)
        return state

    @staticmethod
    def _with_totals(steps: Iterator[Record]) -> Iterator[Record]:
        """Add the travel time so far: all the time between the steps."""
        travel = 0
        left = None
        for step in steps:
            travel += 0 if left is None else step["arrival"] - left
            left = step["arrival"] + step["waiting_time"] + step["setup"] + step["service"]
            yield step | {"duration": travel, "violations": []}

    def _cost(self, driven: Schedule, travel_seconds: int) -> int:
        instance = self.instance
        cost = cost_of(instance, driven)
        if not self.labels.are_vrooms:
            if not instance.cost_is_distance:
                return _nearest(cost)
            return _nearest(cost * (self.metres_in_unit if self.has_distances else self.seconds_in_unit))
        # VROOM rounds the cost of the tasks and that of the travel each by itself.
        driver = instance.driver(driven.vehicle)
        for_travel = driver.cost_per_length * driven.length
        for_the_rest = _down(cost - for_travel)
        if driver.costs is not None or not self.labels.has_windows:
            return for_the_rest + _down(for_travel)
        for_time = driver.cost_per_driving_time * travel_seconds / 60
        return for_the_rest + _nearest(for_time + driver.cost_per_distance * driven.distance)


def _amount(values: Floats) -> list[float]:
    """Whole numbers where they are whole. To round half a pallet would be untrue."""
    rounded = (round(value, 6) for value in values.tolist())
    return [int(value) if value.is_integer() else value for value in rounded]
