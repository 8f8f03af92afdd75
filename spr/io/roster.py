"""What is known of a fleet before the stops are read. It tells a stop list which rows and columns count."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from spr.io.columns.choices import numbered
from spr.io.columns.quantities import Quantity
from spr.model.vehicle import Vehicle

_RELOAD = "reload depot"


class Base(NamedTuple):
    """Where a vehicle starts or ends, as the fleet gives it.

    Parameters
    ----------
    name
        A row of the stop list, a label of a matrix, or coordinates as text.
    point
        Its coordinates.
    """

    name: str = ""
    point: tuple[float, float] | None = None


class Capacity(NamedTuple):
    """What the vehicles carry of one quantity.

    Parameters
    ----------
    title
        The header of its column, or its key in a `Vehicle`.
    quantity
        What it counts, and in which unit.
    amounts
        One for each vehicle. None where it is left open.
    is_sure
        Whether it is plainly a capacity. "Max flowers" is one only if the stops have flowers.
    """

    title: str
    quantity: Quantity
    amounts: list[float | None]
    is_sure: bool = True


@dataclass(kw_only=True)
class Roster:
    """A fleet, before it is fitted to the stops.

    Parameters
    ----------
    source
        Names the fleet in messages.
    vehicles
        The vehicles, with their names and skills. Those of a table get their other fields later.
    places
        Where each stands in the source: "drivers.csv, row 3 (Ann)".
    bases
        For each, its "start", its "end" and its `reload_bases`, where they have yet to be looked up.
    capacities
        One for each quantity.
    geographic
        Whether its points are (latitude, longitude). None if it does not say.
    is_table
        Whether it comes from a table, in which a start of 0 is a blank cell.
    """

    source: str
    vehicles: list[Vehicle]
    places: list[str]
    bases: list[dict[str, Base]]
    capacities: list[Capacity] = field(default_factory=list)
    geographic: bool | None = None
    is_table: bool = False


def reload_bases(bases: Sequence[Base]) -> dict[str, Base]:
    """Return a vehicle's reload depots as `Roster.bases` holds them, by what a message calls each.

    Parameters
    ----------
    bases
        The depots, as the fleet gives them.
    """
    return {numbered(_RELOAD, place): base for place, base in enumerate(bases)}


def place_fields(vehicle: Vehicle, places: Mapping[str, object]) -> dict[str, Any]:
    """Return the fields of `Vehicle` that its places give.

    Parameters
    ----------
    vehicle
        The vehicle. It keeps the reload depots that it gives as nodes.
    places
        What each of its bases has turned out to be.
    """
    fields: dict[str, Any] = {side: place for side, place in places.items() if not side.startswith(_RELOAD)}
    if found := [place for side, place in places.items() if side.startswith(_RELOAD)]:
        fields["reload_at"] = [*(place for place in vehicle.reload_at if not isinstance(place, str)), *found]
    return fields
