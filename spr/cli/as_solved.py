"""Reads an instance under the options that a saved front was solved with, so that `spr check` need not repeat them."""

import dataclasses
import math
from typing import Any

import numpy as np

from spr.cli.instance_options import InstanceOptions
from spr.front.front_file import Contents
from spr.io.plans.audit import require_same_travel, with_saved_carried, with_saved_times
from spr.io.plans.reading import same_stops
from spr.io.request import Notes
from spr.io.travel import KM_IN
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.metrics import Euclidean


def instance_of_front(
    file: str, options: InstanceOptions, saved: Contents, source: str, notes: Notes
) -> Instance:
    """Read the instance as it was read for the front, but for the options given now.

    Parameters
    ----------
    file
        The stop list, the instance file or the benchmark's name.
    options
        The options given now.
    saved
        What the front's file says.
    source
        Names that file in messages.
    notes
        Takes what else the reading has found.
    """
    own = _options_of(saved.instance) | _day_options_of(saved.instance)
    unset: dict[str, Any] = {  # each value has the type of its own option
        name: value for name, value in own.items() if getattr(options, name) == getattr(InstanceOptions, name)
    }
    takes_saved_breaks = bool(saved.instance.breaks and not options.breaks)
    as_solved = dataclasses.replace(options, **unset)
    instance = as_solved.read(file, to_solve=False, notes=notes, with_day=not takes_saved_breaks)
    if saved.instance.fleet and not instance.fleet:
        raise SprError(
            f"{source}: this front was solved for a fleet.\nGive the same --fleet or --fleet-sheet."
        )
    require_same_travel(instance, saved.instance, source)
    instance = with_saved_carried(instance, saved.instance)
    if takes_saved_breaks:
        instance = _with_saved_breaks(instance, saved.instance)
    if saved.instance.setup_times is not None and options.setup_time is None:
        instance = _with_saved_setups(instance, saved.instance, source)
    return with_saved_times(instance, saved.instance, source) if options.service_time is None else instance


def _options_of(instance: Instance) -> dict[str, object]:
    own = {
        name: getattr(instance, name) for name in ("vehicles", "use_all_vehicles", "open_routes", "detours")
    }
    if not instance.is_plain:
        own |= {name: getattr(instance, name) for name in ("serve_most", "count_idle", "backhauls")}
    if instance.capacity < math.inf:
        own["capacity"] = instance.capacity
    if instance.max_duration < math.inf:
        own["max_duration"] = instance.max_duration
    if isinstance(instance.distances, Euclidean):
        own |= {"rounding": instance.rounding, "distance_unit": instance.distance_unit or None}
    if instance.time_unit and instance.durations is None:
        own["speed"] = 60 * instance.speed * KM_IN.get(instance.distance_unit, 1.0)
    return own


def _day_options_of(instance: Instance) -> dict[str, object]:
    own: dict[str, object] = {"margin": instance.margin or None, "start_time": instance.start_time}
    # These options overrule the vehicles of a benchmark file. If those still have their own, none was given.
    of_a_file = () if instance.fleet_table else instance.fleet or ()
    if instance.reloads and all(vehicle.reloads is None for vehicle in of_a_file):
        own |= {"reloads": True} if instance.reloads == math.inf else {"max_reloads": int(instance.reloads)}
    if instance.loading_time and all(vehicle.loading_time is None for vehicle in of_a_file):
        own["loading_time"] = instance.loading_time
    return own


def _with_saved_breaks(instance: Instance, saved: Instance) -> Instance:
    """A vehicle on a night shift has the common breaks as its own, a day later."""
    if not instance.fleet or not saved.fleet:
        return instance.replace(breaks=saved.breaks)
    breaks = {vehicle.name: vehicle.breaks for vehicle in saved.fleet}
    fleet = [
        dataclasses.replace(each, breaks=breaks.get(each.name)) if each.breaks is None else each
        for each in instance.fleet
    ]
    return instance.replace(breaks=saved.breaks, fleet=fleet)


def _with_saved_setups(instance: Instance, saved: Instance, source: str) -> Instance:
    """Fill in what --setup-time gave the stops that have none of their own."""
    assert saved.setup_times is not None
    times = np.zeros(len(instance.demands))
    times[same_stops(saved, instance, source)] = saved.setup_times[: saved.n_customers + 1]
    if instance.setup_times is not None:
        times = np.where(instance.setup_times > 0, instance.setup_times, times)
    return instance.replace(setup_times=times)
