"""Remembers the schedules of a day's routes. Loading a front works them all out, and its report needs them again."""

from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from spr.model.instance import Instance
from spr.model.plan import Route
from spr.model.schedule import Schedule, schedule

MOST_VISITS = 250_000  # that are remembered for one instance, to bound the memory


@dataclass
class _Memory:
    schedules: dict[tuple[Route, int], Schedule] = field(default_factory=dict)
    visits: int = 0


_MEMORIES: WeakKeyDictionary[Instance, _Memory] = WeakKeyDictionary()


def known_schedule(instance: Instance, route: Route, vehicle: int) -> Schedule:
    """`schedule`, worked out only once where the rules of a day make it slow.

    Parameters
    ----------
    instance
        The instance. What is remembered of it goes when it does.
    route
        The route's visits.
    vehicle
        Its vehicle's place in the fleet.
    """
    if not instance.has_day_rules:
        return schedule(instance, route, vehicle)
    memory = _MEMORIES.setdefault(instance, _Memory())
    if (route, vehicle) in memory.schedules:
        return memory.schedules[route, vehicle]
    driven = schedule(instance, route, vehicle)
    if memory.visits + len(route) <= MOST_VISITS:
        memory.schedules[route, vehicle] = driven
        memory.visits += len(route)
    return driven
