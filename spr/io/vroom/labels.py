"""What a solution calls the tasks, the vehicles and the breaks. A problem's own are kept in `Instance.source`."""

from typing import Any

from spr.io.vroom.values import LARGEST_ID, Value
from spr.model.instance import Instance

Record = dict[str, Any]

FORMAT = "vroom"
TASK_KINDS = ("job", "pickup", "delivery")
LONGEST_IN_TITLE = 60


def title(kind: str, own_id: int, description: str) -> str:
    """Return the name of a task or a vehicle, such as "Job 17: Bakery".

    Parameters
    ----------
    kind
        "job", "pickup", "delivery" or "vehicle".
    own_id, description
        As the file has them.
    """
    words = " ".join(description.split())
    if len(words) > LONGEST_IN_TITLE:
        words = words[: LONGEST_IN_TITLE - 3] + "..."
    return f"{kind.capitalize()} {own_id}" + (f": {words}" if words else "")


def without_blanks(**keys: Any) -> Record:
    """Return the keys that have a value: VROOM leaves the others out.

    Parameters
    ----------
    **keys
        Any keys.
    """
    return {key: value for key, value in keys.items() if value not in (None, "", [])}


class Labels:
    """Those of a VROOM problem. Any other instance has its numbers as ids, and its names as descriptions.

    Parameters
    ----------
    instance
        Any instance.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.are_vrooms = instance.source.get("format") == FORMAT
        # A saved front may be damaged, so this is read as carefully as any file.
        self._source = Value(dict(instance.source), instance.name or "The instance", "source")
        self._nodes = self._source["nodes"].elements() if self.are_vrooms else []
        if self.are_vrooms and len(self._nodes) != len(instance.demands):
            raise self._source["nodes"].fault("they are not those of the instance", "Read the problem again.")

    @property
    def origin(self) -> int:
        """The second that the instance's time 0 stands for."""
        return self._source["origin"].whole() if self.are_vrooms else 0

    @property
    def has_windows(self) -> bool:
        """Whether the problem has any window or break. VROOM rounds costs in another way if it has none."""
        return self._source["has_windows"].raw is True

    @property
    def has_loads(self) -> bool:
        """Whether the instance counts any quantity."""
        if self.are_vrooms:
            return self._source["quantities"].whole() > 0
        return bool(self._instance.demands.any() or self._instance.picked_up.any())

    def place(self, node: int) -> Record:
        """Return a node's `location` and `location_index`, as far as it has them."""
        instance = self._instance
        if self.are_vrooms:
            point = self._nodes[node].get("location")
            index = self._nodes[node].get("location_index")
            return without_blanks(
                location=point and list(point.point()), location_index=index and index.whole()
            )
        if instance.coordinates is None:
            return {"location_index": node}
        point = instance.coordinates[node].tolist()
        return {"location": point[::-1] if instance.geographic else point}

    def task(self, customer: int) -> Record:
        """Return a customer's `type`, `id` and `description`."""
        if self.are_vrooms:
            node = self._nodes[customer]
            return {"type": node.text_of("type"), **_identity(node)}
        instance = self._instance
        kind = "job"
        if customer in instance.shipment_of:
            kind = "pickup" if customer == instance.shipment_of[customer][0] else "delivery"
        return without_blanks(type=kind, id=customer, description=instance.names and instance.names[customer])

    def vehicle(self, vehicle: int) -> Record:
        """Return the `id` and the `description` of one of `plan.vehicles`."""
        if own := self._own_vehicle(vehicle):
            return _identity(own)
        return without_blanks(id=vehicle + 1, description=self._instance.driver(vehicle).name)

    def rest(self, vehicle: int, number: int) -> Record:
        """Return the `id` and the `description` of a vehicle's break, which counts from 0."""
        own = self._own_vehicle(vehicle)
        if own and number < len(breaks := own.elements_of("breaks")):
            return _identity(breaks[number])
        return without_blanks(id=number + 1, description=self._instance.driver(vehicle).breaks[number].name)

    def _own_vehicle(self, vehicle: int) -> Value | None:
        return self._source["vehicles"].get(self._instance.driver(vehicle).name) if self.are_vrooms else None


def _identity(value: Value) -> Record:
    return without_blanks(id=value["id"].whole(LARGEST_ID), description=value.text_of("description"))
