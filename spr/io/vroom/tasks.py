"""The jobs and the shipments of a problem, in the file's own units."""

from dataclasses import dataclass

from spr.io import limits
from spr.io.vroom.locations import Location, location_of
from spr.io.vroom.values import Value, Window, require_distinct_ids

HIGHEST_PRIORITY = 100
_STEP_KEYS = (
    "id",
    "description",
    "location",
    "location_index",
    "setup",
    "service",
    "setup_per_type",
    "service_per_type",
    "time_windows",
)
_JOB_KEYS = (*_STEP_KEYS, "amount", "delivery", "pickup", "skills", "priority")
_SHIPMENT_KEYS = ("pickup", "delivery", "amount", "skills", "priority")


@dataclass(frozen=True)
class Task:
    """A job, or one end of a shipment."""

    value: Value
    kind: str  # "job", "pickup" or "delivery"
    id: int
    description: str
    location: Location
    windows: list[Window]
    setup: dict[str, int]  # by type of vehicle, with the default under ""
    service: dict[str, int]
    skills: frozenset[str]
    priority: int
    delivery: list[int]  # a shipment's amount is that of its delivery alone
    pickup: list[int]


def read_tasks(problem: Value, quantities: int, warnings: list[str]) -> list[Task]:
    """Return the jobs, then each shipment's pickup and its delivery.

    Parameters
    ----------
    problem
        The whole file.
    quantities
        The length of every amount.
    warnings
        Takes whole messages.
    """
    jobs = problem.elements_of("jobs")
    shipments = problem.elements_of("shipments")
    if not jobs and not shipments:
        raise problem.fault("it has no tasks", "Add jobs or shipments.")
    limits.require_customers(len(jobs) + 2 * len(shipments), problem.source)
    tasks = [_job(job, quantities, warnings) for job in jobs]
    for shipment in shipments:
        tasks += _shipment(shipment, quantities)
    for kind in ("job", "pickup", "delivery"):
        require_distinct_ids(task.value for task in tasks if task.kind == kind)
    return tasks


def _job(job: Value, quantities: int, warnings: list[str]) -> Task:
    job.note_unknown_keys(_JOB_KEYS, "job")
    delivered = "delivery"
    if old_amount := job.get("amount"):
        if job.get("delivery") or job.get("pickup"):
            warnings.append(old_amount.message("as in VROOM, it is not used beside a delivery or a pickup"))
        else:
            delivered = "amount"
    return _task(job, "job", job, _amount(job, delivered, quantities), _amount(job, "pickup", quantities))


def _shipment(shipment: Value, quantities: int) -> list[Task]:
    shipment.note_unknown_keys(_SHIPMENT_KEYS, "shipment")
    for kind, other in (("pickup", "delivery"), ("delivery", "pickup")):
        if shipment.get(kind) is None:
            raise (shipment.get(other) or shipment).fault(
                f"the shipment has no {kind}", "Give it a pickup and a delivery, or make it a job."
            )
        shipment[kind].note_unknown_keys(_STEP_KEYS, "pickup or delivery")
    # A shipment has no id of its own.
    whole = shipment.called(f"pickup id {shipment['pickup'].id()}")
    nothing = [0] * quantities
    return [
        _task(shipment["pickup"], "pickup", whole, nothing, nothing),
        _task(shipment["delivery"], "delivery", whole, _amount(whole, "amount", quantities), nothing),
    ]


def _task(task: Value, kind: str, order: Value, delivery: list[int], pickup: list[int]) -> Task:
    """`order` is the job or the shipment, which holds the skills and the priority."""
    location = location_of(task, "location")
    if location is None:
        raise task.fault("it has no location", "Give it a location, or with matrices a location_index.")
    return Task(
        value=task,
        kind=kind,
        id=task.id(),
        description=task.text_of("description"),
        location=location,
        windows=task.windows(),
        setup=_by_type(task, "setup"),
        service=_by_type(task, "service"),
        skills=order.skills(),
        priority=order.whole_of("priority", most=HIGHEST_PRIORITY),
        delivery=delivery,
        pickup=pickup,
    )


def _amount(order: Value, key: str, quantities: int) -> list[int]:
    value = order.get(key)
    return value.amount(quantities) if value else [0] * quantities


def _by_type(task: Value, key: str) -> dict[str, int]:
    times = {"": task.whole_of(key)}
    if by_type := task.get(f"{key}_per_type"):
        if "" in by_type.own_keys():
            raise by_type.fault("one of its types is empty", f"Name the type, or give that time as {key}.")
        times |= {name: by_type[name].whole() for name in by_type.own_keys()}
    return times
