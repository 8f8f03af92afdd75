"""Gives a VRPLIB or Solomon file a fleet in place of its identical vehicles."""

import dataclasses
from typing import Any

from spr.io.draft import Draft
from spr.io.roster import Roster, place_fields
from spr.io.text import quoted
from spr.model.errors import SprError


def add_to_benchmark(draft: Draft, roster: Roster) -> None:
    """Give a draft the fleet. The file's capacity and duration limit hold where a vehicle has none.

    Parameters
    ----------
    draft
        What the file says.
    roster
        The fleet.
    """
    if draft.fleet is not None:
        raise SprError(f"{draft.source}: it lists vehicles of its own.\nLeave --fleet out.")
    if len(roster.capacities) > 1:
        titles = " and ".join(quoted(capacity.title) for capacity in roster.capacities)
        raise SprError(f"{roster.source}: it has {titles}, but {draft.source} has one demand.\nKeep one.")
    fleet = []
    for number, vehicle in enumerate(roster.vehicles):
        fields: dict[str, Any] = (
            {"capacity": roster.capacities[0].amounts[number]} if roster.capacities else {}
        )
        places = {}
        for side, base in roster.bases[number].items():
            if base.point is None and base.name.lower() not in ("depot", draft.labels[0][0]):
                raise SprError(
                    f"{roster.places[number]}: its {side} {quoted(base.name)} is not the depot of {draft.source}.\n"
                    f"Leave it blank, or give {'x and y' if side in ('start', 'end') else 'depot'}."
                )
            places[side] = base.point or 0
        fleet.append(dataclasses.replace(vehicle, **fields, **place_fields(vehicle, places)))
    draft.fleet = fleet
    draft.vehicles = None
