"""Where each vehicle of a fleet reloads, if it does not say: at its own depot, and never at a home."""

import dataclasses
from typing import Any

from spr.io.draft import Draft
from spr.io.request import Request
from spr.model.amounts import most_reloads
from spr.model.errors import SprError, refuse
from spr.model.vehicle import Vehicle


def give_reload_depots(draft: Draft, usual: float) -> None:
    """Name the depots of each vehicle that reloads: its start, or else its end, or else all.

    Parameters
    ----------
    draft
        The stops; its fleet changes.
    usual
        How often a vehicle may reload if it does not say.
    """
    if draft.fleet is None:
        return
    depots = [node for node in draft.depots if node not in draft.homes]
    fleet = []
    faults = []
    for vehicle in draft.fleet:
        reloads = usual if vehicle.reloads is None else vehicle.reloads
        if reloads and not vehicle.reload_at:
            if not depots:
                faults.append(f"{draft.source}: {vehicle.name} may reload, but there are only homes.")
            fleet.append(dataclasses.replace(vehicle, reload_at=_own_depot(vehicle, depots) or depots))
        else:
            fleet.append(vehicle)
    refuse(
        faults, "Add a row for the depot, or give the fleet a column reload at, with its name or coordinates."
    )
    draft.fleet = fleet


def usual_reloads(given: object, draft: Draft) -> float:
    """Return how often a vehicle may reload. The caller's word overrules that of a benchmark file.

    Parameters
    ----------
    given
        What the caller says: None, True, False or a number.
    draft
        What the file says.
    """
    if given is None:
        return draft.reloads
    try:
        return most_reloads(given or 0)
    except SprError:
        raise SprError(f"--max-reloads must be a whole number, 0 or more, not {given!r}.") from None


def overrule_own_fleet(draft: Draft, request: Request) -> None:
    """Take from a benchmark file's vehicles what the caller says of reloads, so that the options hold.

    Parameters
    ----------
    draft
        What the file says; its fleet may change.
    request
        The caller's options.
    """
    changes: dict[str, Any] = {}
    if request.reloads is not None:
        changes["reloads"] = None
    if request.loading_time is not None:
        changes["loading_time"] = None
    if request.reloads == 0:
        changes |= {"reload_at": (), "loading_time": None}
        draft.loading_time = 0.0
    if draft.fleet and draft.has_own_fleet:
        draft.fleet = [dataclasses.replace(vehicle, **changes) for vehicle in draft.fleet]


def _own_depot(vehicle: Vehicle, depots: list[int]) -> list[int]:
    return [place for place in (vehicle.start, vehicle.end) if isinstance(place, int) and place in depots][:1]
