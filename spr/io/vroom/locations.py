"""Where tasks and vehicles are: at coordinates, at an index of the matrices, or both."""

from dataclasses import dataclass

from spr.io.vroom.values import Point, Value


@dataclass(frozen=True)
class Location:
    """A task's place, or a vehicle's start or end."""

    holder: Value  # the task or the vehicle
    key: str  # "location", "start" or "end"
    point: Point | None
    index: int | None

    def identity(self, has_matrices: bool) -> int | Point:
        """Return what is equal for locations that VROOM takes for one."""
        if has_matrices and self.index is not None:
            return self.index
        if not has_matrices and self.point is not None:
            return self.point
        if has_matrices:
            raise self.holder.fault(
                f"it has no {self.key}_index", "With matrices, every place needs its index."
            )
        raise self.holder[f"{self.key}_index"].fault(
            "the file has no matrices", f"Add them, or give coordinates as {self.key}."
        )

    @property
    def is_on_earth(self) -> bool:
        """Whether it has coordinates that can be a longitude and a latitude."""
        return self.point is not None and abs(self.point[0]) <= 180 and abs(self.point[1]) <= 90


def location_of(holder: Value, key: str) -> Location | None:
    """Return the location that a key and its index give, if either is there.

    Parameters
    ----------
    holder
        A task or a vehicle.
    key
        "location", "start" or "end".
    """
    point = holder.get(key)
    index = holder.get(f"{key}_index")
    if point is None and index is None:
        return None
    return Location(holder, key, point.point() if point else None, index.whole() if index else None)
