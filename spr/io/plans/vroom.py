"""A plan in VROOM's format: the routes of a solution, or the steps of a problem's vehicles."""

import math
from collections.abc import Iterator

from spr.io.plans.given import CANCELLED, Given
from spr.io.plans.names import Names
from spr.io.plans.reloads import driven_visits
from spr.io.plans.vehicles import by_name, by_number
from spr.io.text import quoted
from spr.io.vroom.labels import TASK_KINDS, Labels, Record
from spr.io.vroom.solution import solution_of
from spr.io.vroom.steps import kind_of
from spr.io.vroom.values import LARGEST_ID, Value
from spr.model.instance import Instance
from spr.model.plan import Plan


def read_vroom_plan(record: Record, instance: Instance, source: str, skip_cancelled: bool) -> Given:
    """The plan in a solution or a problem. Its times and its breaks are worked out anew.

    Parameters
    ----------
    record
        The whole file.
    instance
        The instance whose stops and vehicles are meant.
    source
        Names the file in messages.
    skip_cancelled
        Whether to pass over tasks and vehicles that the instance lacks. Otherwise they are refused.
    """
    document = Value(record, source)
    if document.whole_of("code"):
        error = quoted(document.text_of("error"))
        raise document.fault(f"it holds no solution, but VROOM's error {error}", "Give another file.")
    is_solution = document.get("routes") is not None or document.get("vehicles") is None
    if is_solution and document.get("routes") is None:
        raise document.fault(
            "this JSON is not a saved front, nor in VROOM's format", "Give a front, or a solution."
        )
    stops = _Stops(instance, skip_cancelled)
    routes = []
    owners = []
    for route in document["routes" if is_solution else "vehicles"].elements():
        own_id = route["vehicle" if is_solution else "id"].whole(LARGEST_ID)
        steps = route["steps"].elements() if is_solution else route.elements_of("steps")
        nodes = [node for step in steps for node in stops.nodes_of(step)]
        if visits := driven_visits(nodes, instance, source):
            routes.append(visits)
            owners.append((own_id, route.text_of("description")))
    if not is_solution and not routes and not stops.cancelled:
        raise document.fault("this is a problem whose vehicles have no steps", "Give a solution of it.")
    summary = document.get("summary")
    cost = summary["cost"].number() if summary and summary.get("cost") else None
    given = Given(routes, [str(own_id) for own_id, _ in owners], cancelled=stops.cancelled, vroom_cost=cost)
    return _with_vehicles(given, owners, stops.labels, instance, source, skip_cancelled)


def wrong_vroom_cost(stated: float, plan: Plan, instance: Instance) -> Iterator[str]:
    """Yield a fault if a solution's cost is not that of its routes, but for rounding.

    Parameters
    ----------
    stated
        The cost in its summary.
    plan
        Its plan, with the true figures.
    instance
        Its instance.
    """
    if not math.isfinite(plan.cost + sum(plan.workloads)):
        return
    true = solution_of(instance, plan)["summary"]["cost"]
    slack = 0.0
    for driver in map(instance.driver, plan.vehicles):
        if driver.speed_factor != 1:
            # VROOM cuts each moment down to a second, so the time that it prices moves with the breaks' places.
            slack += 1 + driver.cost_per_driving_time / 60 * (2 + 2 * len(driver.breaks))
        elif not math.isclose(plan.cost, true) and Labels(instance).are_vrooms:
            slack += 1  # its plan mode and its solving mode round differently
    if abs(stated - true) > slack:
        yield f"its cost is stated as {stated:.15g}, but is {true}"


class _Stops:
    """Finds tasks by type and id. In another input than VROOM's, ids are only row numbers, so names come first."""

    def __init__(self, instance: Instance, skip_cancelled: bool) -> None:
        self.labels = Labels(instance)
        self.cancelled: list[str] = []
        self._instance = instance
        self._skip_cancelled = skip_cancelled
        tasks = {customer: self.labels.task(customer) for customer in range(1, instance.n_customers + 1)}
        self._by_id = {(task["type"], task["id"]): customer for customer, task in tasks.items()}
        self._names = Names(instance.names) if instance.names and not self.labels.are_vrooms else None
        self._taken: set[int] = set()

    def nodes_of(self, step: Value) -> Iterator[int]:
        """The customer or the reload of a step, if it is either."""
        kind = kind_of(step)
        depots = self._instance.depots
        if kind == "break" and step.get("reload"):
            yield depots[step["reload"].whole(len(depots) - 1)]
        if kind not in TASK_KINDS:
            return
        # Old solutions have the id under "job" alone.
        own_id = step["job"].whole(LARGEST_ID) if step.get("job") and not step.get("id") else step.id()
        description = step.text_of("description")
        customer = self._by_id.get((kind, own_id))
        what = f"{kind} {own_id}"
        if self._names and description:
            customer = self._named(self._names, description, customer)
            what = description
        if customer is None and not self._skip_cancelled:
            raise step.fault(f"the instance has no stop {quoted(what)}", "Check that the plan belongs to it.")
        if customer is None:
            self.cancelled.append(what)
        yield CANCELLED if customer is None else customer

    def _named(self, names: Names, name: str, hint: int | None) -> int | None:
        """Of several stops of one name, such as a customer's orders, each is taken once."""
        alike = [node for node in names.find(name) if 1 <= node <= self._instance.n_customers]
        free = [node for node in alike if node not in self._taken]
        if not self._skip_cancelled:
            free = free or alike  # the evaluator then reports it as served twice
        customer = hint if hint in free else next(iter(free), None)
        self._taken.add(customer or 0)
        return customer


def _with_vehicles(
    given: Given,
    owners: list[tuple[int, str]],
    labels: Labels,
    instance: Instance,
    source: str,
    skip_absent: bool,
) -> Given:
    if not instance.fleet:
        return given
    if labels.are_vrooms:
        known = {labels.vehicle(driver.number)["id"]: driver.name for driver in instance.drivers}
        names = [known.get(own_id, f"Vehicle {own_id}") for own_id, _ in owners]
    elif all(description for _, description in owners):
        names = [description for _, description in owners]
    else:
        return by_number(given, [own_id for own_id, _ in owners], instance, source)
    return by_name(given, names, instance, source, skip_absent)
