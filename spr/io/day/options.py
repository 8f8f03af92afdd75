"""Applies the caller's options about the working day to what a file says."""

import math
from typing import Any

import numpy as np

from spr.io.day.breaks import check_breaks_apply, usual_breaks
from spr.io.day.clock import Clock, require_time
from spr.io.day.reloads import give_reload_depots, usual_reloads
from spr.io.day.windows import follow_the_night, join_hours_of_depots, warn_of_narrow_windows
from spr.io.draft import Draft
from spr.io.request import Notes, Request
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.metrics import Floats
from spr.model.units import clock as clock_text


def day_fields(draft: Draft, request: Request, notes: Notes) -> dict[str, Any]:
    """Return the fields of `Instance` that docs/days.md describes.

    Parameters
    ----------
    draft
        What the file says, with its units settled. Its windows and its fleet may change.
    request
        The caller's options.
    notes
        Takes the warnings.
    """
    join_hours_of_depots(draft, notes)
    clock = Clock(draft, request.start_time)
    follow_the_night(draft, clock, notes)
    reloads = usual_reloads(request.reloads, draft)
    give_reload_depots(draft, reloads)
    loading_time = _length(request.loading_time, "--loading-time", clock)
    return {
        "more_windows": draft.more_windows,
        "shipments": draft.shipments,
        "release_times": draft.release_times,
        "setup_times": stop_times("setup", request.setup_time, draft, notes),
        "breaks": usual_breaks(request.breaks, draft, clock) if request.breaks else (),
        "reloads": reloads,
        "loading_time": draft.loading_time if loading_time is None else loading_time,
        "margin": _length(request.margin, "--margin", clock) or 0.0,
        "start_time": clock.start_time,
    }


def stop_times(kind: str, option: float | str | None, draft: Draft, notes: Notes) -> Floats:
    """Return each node's service time or setup time. In a stop list, the option fills only the blanks.

    Parameters
    ----------
    kind
        "service" or "setup".
    option
        What the caller gives.
    draft
        What the file says.
    notes
        Takes the warnings.
    """
    given = _length(option, f"--{kind}-time", Clock(draft, None))
    times = getattr(draft, f"{kind}_times")
    if times is None or (given is not None and not draft.stop_list):
        times = np.full(len(draft.places), np.nan)
    elif given is not None and not np.isnan(times[1 : draft.n_customers + 1]).any():
        notes.warnings.append(f"--{kind}-time is not used: every stop has a {kind} time of its own.")
    filled: Floats = np.nan_to_num(times, nan=given or 0.0)
    filled[draft.depots] = 0
    return filled


def check_the_day(instance: Instance, draft: Draft, notes: Notes) -> None:
    """Name each rule of the day that would have no effect, or not the one that is meant.

    Parameters
    ----------
    instance
        The instance as read.
    draft
        What its file says.
    notes
        Takes the warnings.
    """
    check_breaks_apply(instance, draft, notes)
    warn_of_narrow_windows(instance, draft, notes)
    drivers = instance.drivers
    reloading = any(driver.max_reloads for driver in drivers)
    if not reloading and any(vehicle.loading_time for vehicle in instance.fleet or ()):
        notes.warnings.append(
            "The fleet's loading times are not used: they are those of a reload. Add --reloads."
        )
    has_limit = any(min(driver.capacities) < math.inf for driver in drivers)
    if reloading and not has_limit and instance.release_times is None:
        notes.warnings.append("No vehicle will reload, as none has a capacity. Give --capacity.")
    first = min(driver.opens for driver in drivers)
    if instance.start_time is not None and first > instance.start_time:
        notes.warnings.append(
            f"--start-time is before the depot opens or any shift starts, so routes set out from "
            f"{clock_text(first, instance.time_unit)}."
        )


def _length(value: float | str | None, flag: str, clock: Clock) -> float | None:
    if value is None:
        return None
    if not isinstance(value, str):
        return require_time(value, flag)
    try:
        return clock.length(value)
    except SprError as fault:
        raise SprError(f"{flag}: {fault}.") from None
