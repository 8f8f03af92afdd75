"""The reloads of a plan that is read. In its routes, each is the node of a depot."""

import warnings
from collections.abc import Iterable

from spr.io.plans.given import CANCELLED
from spr.model.instance import Instance
from spr.model.trips import is_reload


def may_reload(instance: Instance) -> bool:
    """Whether any vehicle may.

    Parameters
    ----------
    instance
        Any instance.
    """
    return any(driver.max_reloads for driver in instance.drivers)


def driven_visits(nodes: Iterable[int], instance: Instance, source: str) -> list[int]:
    """A route without its cancelled stops, and without any depot that does not lie between two stops.

    Parameters
    ----------
    nodes
        The route as a file has it.
    instance
        The instance whose stops are meant.
    source
        Names the file in messages.
    """
    visits: list[int] = []
    depot = None
    for node in nodes:
        if node == CANCELLED:
            continue
        if is_reload(instance, node):
            depot = node if visits else None
            continue
        if depot is not None and may_reload(instance):
            visits.append(depot)
        elif depot is not None:
            warnings.warn(
                f"{source}: its reloads are passed over, since no vehicle may reload. Add --reloads if they may.",
                stacklevel=2,
            )
        visits.append(node)
        depot = None
    return visits


def same_depot(saved: Instance, node: int, instance: Instance) -> int:
    """The instance's node for a depot of a saved front: by its name, else by its place among the depots.

    Parameters
    ----------
    saved
        The instance in the front.
    node
        One of its depots.
    instance
        The instance as it was read now. Its first depot stands in for one that it lacks.
    """
    if saved.names and instance.names:
        return next((depot for depot in instance.depots if instance.names[depot] == saved.names[node]), 0)
    return dict(zip(saved.depots, instance.depots, strict=False)).get(node, 0)
