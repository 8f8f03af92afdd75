"""Fits a fleet to a stop list: its places become nodes, and its capacities follow the list's quantities."""

import dataclasses
import math
from typing import Any

from spr.io.columns.sheet import Sheet
from spr.io.roster import Roster, place_fields
from spr.io.stops.bases import NO_DEPOT, Bases
from spr.io.stops.loads import Loads
from spr.io.stops.nodes import Added, Nodes, Spot
from spr.io.text import folded
from spr.io.vocabulary import cell_words, words_in
from spr.model.vehicle import Vehicle


def fitted_vehicles(roster: Roster, bases: Bases, nodes: Nodes, loads: Loads) -> list[Vehicle]:
    """Return the fleet's vehicles as the instance takes them.

    Parameters
    ----------
    roster
        The fleet.
    bases
        Where each vehicle starts and ends.
    nodes
        The order of the nodes.
    loads
        The quantities, with each vehicle's capacity in them.
    """
    fleet = []
    for number, (vehicle, spots) in enumerate(zip(roster.vehicles, bases.of_vehicles, strict=True)):
        fields: dict[str, Any] = place_fields(
            vehicle, {side: nodes.of_depots[spot] for side, spot in spots.items()}
        )
        amounts = [capacities[number] for capacities in loads.capacities]
        if len(amounts) > 1:
            limits = [math.inf if amount is None else amount for amount in amounts]
            fields["capacity"] = dict(zip(loads.names, limits, strict=True))
        else:
            fields["capacity"] = amounts[0] if amounts else None
        fleet.append(dataclasses.replace(vehicle, **fields))
    return fleet


def homes_among(spots: list[Spot], sheet: Sheet, roster: Roster | None) -> list[Spot]:
    """Return those that are no depot: places that only the fleet gives, and rows named as a home or after a driver.

    Parameters
    ----------
    spots
        The depots and homes.
    sheet
        The stop list, with its stops named.
    roster
        The fleet, if there is one.
    """
    if roster is None:
        return []
    drivers = {folded(vehicle.name) for vehicle in roster.vehicles}

    def is_home(spot: Spot) -> bool:
        name = spot.name if isinstance(spot, Added) else sheet.names[spot]
        words = words_in(name)
        if name != NO_DEPOT and not cell_words("depot").isdisjoint(words):
            return False
        if isinstance(spot, Added):
            return spot.is_home
        return folded(name) in drivers or not cell_words("dwelling").isdisjoint(words)

    return list(filter(is_home, spots))


def open_capacities(roster: Roster, loads: Loads, source: str) -> list[str]:
    """Return a warning for each quantity in which some vehicles have no limit, though nobody said so.

    Parameters
    ----------
    roster
        The fleet. The caller gives no capacity for all.
    loads
        The quantities, with each vehicle's capacity in them.
    source
        Names the stop list.
    """
    if loads.demands is not None and not loads.capacities and any(loads.are_handled(len(loads.demands))):
        return [
            f"{source}: {loads.names[0]!r} is a quantity with no capacity, so it limits nothing. "
            f"Give {roster.source} a column capacity, or give --capacity (inf for no limit)."
        ]
    warnings = []
    for name, amounts in zip(loads.names, loads.capacities, strict=False):
        if blank := [place for place, amount in zip(roster.places, amounts, strict=True) if amount is None]:
            more = f" and {len(blank) - 1:,} more" if blank[1:] else ""
            warnings.append(
                f"{blank[0]}{more}: it has no capacity in {name!r}, and so no limit. "
                "Give 0 if it takes none, or inf if there is no limit."
            )
    return warnings
