"""How far and how long each leg is for each profile: by its matrices, else by OSRM, else by the great circle."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spr.io import limits
from spr.io.draft import Draft
from spr.io.osrm.roads import road_matrices
from spr.io.request import Notes, Request
from spr.io.text import quoted
from spr.io.travel import DEFAULT_SPEED_KMH
from spr.io.vroom.locations import Location
from spr.io.vroom.matrices import Matrices
from spr.io.vroom.values import Value
from spr.io.vroom.vehicles import DEFAULT_COSTS, GivenVehicle
from spr.model import amounts
from spr.model.errors import SprError
from spr.model.fleet import most_own_matrices
from spr.model.metrics import GreatCircle, Matrix, Metric
from spr.model.units import number

_IN_ONE_UNIT = {"durations": 60, "distances": 1000, "costs": 1}  # seconds in a minute, metres in a km


class Profile(NamedTuple):
    """Travel in minutes and km. Where no distances are known, `distances` is `durations`."""

    distances: Metric
    durations: Metric | None  # None where they follow from the draft's speed
    costs: Metric | None


def add_profiles(
    draft: Draft,
    given: Mapping[str, Mapping[str, Value]],
    vehicles: Sequence[GivenVehicle],
    locations: Sequence[Location],
    request: Request,
    notes: Notes,
) -> dict[str, Profile]:
    """Return the profiles in use. The first one's travel, and the units, go to the draft.

    Parameters
    ----------
    draft
        The nodes, with their coordinates.
    given
        The file's matrices.
    vehicles
        Those of the problem.
    locations
        One for each node.
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    """
    own = {vehicle.profile: given.get(vehicle.profile, {}) for vehicle in vehicles}
    _require_room(own, draft)
    _require_agreement(own, vehicles)
    matrices = Matrices(locations)
    read = {
        name: {kind: matrices.read(value, _IN_ONE_UNIT[kind]) for kind, value in kinds.items()}
        for name, kinds in own.items()
    }
    has_distances = all("distances" in kinds for kinds in own.values())
    untimed = [name for name, kinds in own.items() if "durations" not in kinds]
    need = None if has_distances else _need_of_roads(own, vehicles, request)
    notes.understood["Distances"] = "the file's" if has_distances else "none are given, only travel times"
    distances = durations = None
    if need:
        _require_coordinates(locations, need)
        distances, durations = _roads(draft, matrices, untimed, request, notes)
    if request.speed is not None and (request.osrm or not untimed):
        notes.warnings.append("--speed is not used: the travel times are given.")
    profiles = {
        name: Profile(
            kinds.get("distances") or distances or kinds["durations"],
            kinds.get("durations") or durations,
            kinds.get("costs"),
        )
        for name, kinds in read.items()
    }
    draft.distances, draft.durations, _ = profiles[vehicles[0].profile]
    draft.distance_unit = "km" if has_distances or need else "min"
    draft.time_unit = "min"
    return profiles


def longest_leg(profile: Profile, speed: float) -> float:
    """Return seconds that no leg exceeds.

    Parameters
    ----------
    profile
        One that `add_profiles` gave.
    speed
        The draft's.
    """
    if isinstance(profile.durations, Matrix):
        values = profile.durations.values
        return 60 * float(values.max(where=np.isfinite(values), initial=0.0))
    assert isinstance(profile.distances, GreatCircle)
    from_first = profile.distances.between(0, np.arange(len(profile.distances.points)))
    return 60 * 2 * float(from_first.max()) / speed


def _require_room(own: Mapping[str, Mapping[str, Value]], draft: Draft) -> None:
    count = sum(map(len, own.values()))
    if not count:
        return
    limits.require_customers(draft.n_customers, draft.source, matrix=True)
    nodes = len(draft.places)
    most = most_own_matrices(nodes)
    if count > most:
        raise SprError(
            f"{draft.source}, matrices: the vehicles use {count}, and with {nodes:,} tasks and depots spr takes "
            f"{most}.\nLet like vehicles share a profile, each with its speed_factor."
        )


def _require_agreement(own: Mapping[str, Mapping[str, Value]], vehicles: Sequence[GivenVehicle]) -> None:
    with_distances = [kinds["distances"] for kinds in own.values() if "distances" in kinds]
    for vehicle in vehicles:
        kinds = own[vehicle.profile]
        if "distances" in kinds and "durations" not in kinds:
            raise kinds["distances"].fault("there are no durations beside it", "Add them, as VROOM asks.")
        if with_distances and "distances" not in kinds:
            raise vehicle.value.fault(
                f"its profile {quoted(vehicle.profile)} has no distances, though there is {with_distances[0].path}",
                "Give distances for every profile, or for none.",
            )
        if "costs" in kinds and vehicle.costs["per_hour"] != DEFAULT_COSTS["per_hour"]:
            raise vehicle.value["costs"]["per_hour"].fault(
                f"{kinds['costs'].path} already says what its legs cost", "Leave out one of the two."
            )


def _need_of_roads(
    own: Mapping[str, Mapping[str, Value]], vehicles: Sequence[GivenVehicle], request: Request
) -> str | None:
    """Why the matrices, which have no distances, do not suffice."""
    for vehicle in vehicles:
        if "durations" not in own[vehicle.profile]:
            return f"the profile {quoted(vehicle.profile)} of {vehicle.value.place} has no durations matrix"
        if vehicle.costs["per_km"] and "costs" not in own[vehicle.profile]:
            return f"{vehicle.value['costs']['per_km'].place} has no distances matrix"
    return "--osrm is given" if request.osrm else None


def _require_coordinates(locations: Sequence[Location], need: str) -> None:
    for location in locations:
        if location.point is None:
            raise location.holder.fault(
                f"it has no {location.key}, which is needed since {need}",
                "Give every place its coordinates, or add the matrix.",
            )
        if not location.is_on_earth:
            raise location.holder[location.key].wrong("[longitude, latitude], in degrees and in that order")


def _roads(
    draft: Draft, matrices: Matrices, untimed: Sequence[str], request: Request, notes: Notes
) -> tuple[Metric, Metric | None]:
    assert draft.coordinates is not None
    if len(untimed) > 1:
        notes.warnings.append(
            f"{draft.source}: the profiles {', '.join(map(quoted, untimed[:5]))} have no matrices, so they "
            "travel alike. Give each its matrices, or its vehicles a speed_factor."
        )
    if request.osrm:
        # Whole metres and seconds, as VROOM takes them.
        metres, seconds = (np.floor(values + 0.5) for values in road_matrices(request.osrm, draft, notes))
        if not untimed:
            notes.understood["Times"] = "the file's, in place of OSRM's"
        return matrices.shared(metres / 1000), matrices.shared(seconds / 60) if untimed else None
    speed = DEFAULT_SPEED_KMH if request.speed is None else amounts.above_zero(request.speed, "--speed")
    draft.speed = speed / 60
    notes.understood["Distances"] = "great circle, as the crow flies"
    times = f", and travel times at {number(speed)} km/h" if untimed else ""
    notes.warnings.append(
        f"{draft.source}: for want of matrices, distances are as the crow flies{times}. Give --osrm URL for roads."
    )
    return GreatCircle(draft.coordinates), None
