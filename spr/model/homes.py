"""Makes nodes of the homes that vehicles give as coordinates."""

import dataclasses
import math
from typing import Any

import numpy as np

from spr.model import validation
from spr.model.errors import SprError
from spr.model.metrics import Euclidean, GreatCircle
from spr.model.vehicle import Place, Vehicle

# What a home has in each field that holds an entry for each node
_AT_A_HOME: dict[str, object] = {
    "demands": 0.0,
    "pickups": 0.0,
    "service_times": 0.0,
    "time_windows": (0.0, math.inf),
    "prizes": math.inf,
    "priorities": 0.0,
    "skills": frozenset(),
    "allowed_vehicles": None,
    "more_windows": (),
    "setup_times": 0.0,
    "release_times": 0.0,
}


def is_coordinates(place: Place) -> bool:
    """Whether a vehicle's place is given as a point.

    Parameters
    ----------
    place
        Its start or its end.
    """
    return isinstance(place, tuple | list | np.ndarray)


def with_homes(fields: dict[str, Any]) -> dict[str, Any]:
    """Return the fields that change when the fleet's points become further depots.

    Parameters
    ----------
    fields
        All those of an instance. They are checked, but for the fleet.
    """
    node_at: dict[tuple[float, ...], int] = {}
    titles: list[str] = []
    first_home = len(fields["demands"])

    def node_of(place: Place, vehicle: Vehicle, role: str) -> Place:
        if not is_coordinates(place):
            return place
        point = _checked_point(place, vehicle, fields)
        if point not in node_at:
            node_at[point] = first_home + len(node_at)
            titles.append(f"{vehicle.name}'s {role}")
        return node_at[point]

    fleet = [
        dataclasses.replace(
            each, start=node_of(each.start, each, "start"), end=node_of(each.end, each, "end")
        )
        for each in fields["fleet"]
    ]
    return {"fleet": fleet} | _with_nodes(fields, np.array(list(node_at)), titles)


def _checked_point(place: Any, vehicle: Vehicle, fields: dict[str, Any]) -> tuple[float, ...]:
    on_coordinates = isinstance(fields["distances"], Euclidean | GreatCircle) and fields["durations"] is None
    if not on_coordinates:
        raise SprError(
            f"Vehicle {vehicle.name!r} has the coordinates {place!r} for a place, but travel comes from a matrix.\n"
            "Add the place as the matrix's last row and column, count it in further_depots, and give its node."
        )
    try:
        return tuple(validation.coordinates([place], fields["geographic"])[0].tolist())
    except SprError:
        raise SprError(
            f"Vehicle {vehicle.name!r}: {place!r} is no point. Give its two coordinates."
        ) from None


def _with_nodes(fields: dict[str, Any], points: np.ndarray, titles: list[str]) -> dict[str, Any]:
    homes = len(points)
    metric = fields["distances"]
    changed: dict[str, Any] = {
        "further_depots": fields["further_depots"] + homes,
        "distances": dataclasses.replace(metric, points=np.vstack([metric.points, points])),
        "columns": {title: (*cells, *[""] * homes) for title, cells in fields["columns"].items()},
    }
    if fields["coordinates"] is not None:
        changed["coordinates"] = np.vstack([fields["coordinates"], points])
    if fields["names"] is not None:
        changed["names"] = (*fields["names"], *titles)
    if fields["places"] is not None:
        changed["places"] = (*fields["places"], *titles)
    for name, blank in _AT_A_HOME.items():
        values = fields[name]
        if isinstance(values, np.ndarray):
            changed[name] = np.concatenate([values, np.full((homes, *values.shape[1:]), blank)])
        elif values is not None:
            changed[name] = (*values, *[blank] * homes)
    return changed
