"""Settles where distances and travel times come from, and their units."""

import math
from numbers import Real

import numpy as np

from spr.io.draft import Draft
from spr.io.matrices.reading import read_matrix
from spr.io.osrm.roads import road_matrices
from spr.io.request import Notes, Request
from spr.model import validation
from spr.model.errors import SprError
from spr.model.metrics import Euclidean, Floats, GreatCircle, Matrix
from spr.model.units import MINUTES_IN, has_time_unit, number

DEFAULT_SPEED_KMH = 40.0
KM_IN = {"m": 0.001, "km": 1.0, "mi": 1.609344}
_ROUNDINGS = {
    "none": "exact",
    "nearest": "rounded to the nearest whole number",
    "truncate1": "cut off at one decimal",
    "up": "rounded up",
    "down": "rounded down",
}


def add_travel(draft: Draft, request: Request, notes: Notes) -> None:
    """Give a draft its distances, travel times and units.

    Parameters
    ----------
    draft
        What the file says.
    request
        The caller's options.
    notes
        Takes the warnings, and what was understood.
    """
    if request.osrm:
        _from_osrm(draft, request, request.osrm, notes)
    else:
        _add_distances(draft, request, notes)
        _add_durations(draft, request, notes)
    if draft.stop_list:
        _require_time_unit(draft, request)
        _settle_windows(draft, notes)
        notes.understood["Units"] = (
            f"distance in {draft.distance_unit or 'plain numbers'}, "
            f"time in {'minutes' if draft.time_unit else 'plain numbers'}"
        )
        if request.rounding not in (None, "none") and not isinstance(draft.distances, Euclidean):
            notes.warnings.append("--round is not used: it is for distances between x, y points.")
    if request.speed is not None and draft.durations is not None:
        notes.warnings.append("--speed is not used: the travel times are given.")


def _frozen(values: Floats) -> Matrix:
    values.flags.writeable = False
    return Matrix(values)


def _from_osrm(draft: Draft, request: Request, url: str, notes: Notes) -> None:
    if request.distances or request.durations:
        raise SprError("--osrm gives both distances and times.\nDrop it, or --distances and --durations.")
    if not draft.geographic:
        raise SprError(
            f"{draft.source}: --osrm needs lat and lon columns.\nAdd them, or name them with --column."
        )
    metres, seconds = road_matrices(url, draft, notes)
    draft.distances, draft.durations = _frozen(metres / 1000), _frozen(seconds / 60)
    draft.distance_unit, draft.time_unit = "km", "min"


def _add_distances(draft: Draft, request: Request, notes: Notes) -> None:
    unit = request.distance_unit
    if request.distances:
        values, unit = read_matrix(request.distances, "distances", unit, draft, request, notes)
        if unit is None and not request.durations and _is_timed(draft, request):
            raise SprError(
                f"{request.distances}: travel times follow from its distances, so their unit matters.\n"
                "Give --distance-unit m, km or mi; or none, if a leg's time is its distance."
            )
        if unit == "m":
            values, unit = np.divide(values, 1000, out=values), "km"
        draft.distances = _frozen(values)
        notes.understood["Distances"] = str(request.distances)
    elif draft.stop_list and draft.coordinates is not None:
        points = validation.coordinates(draft.coordinates, draft.geographic)
        draft.distances = Euclidean(points, request.rounding or "none")
        if draft.geographic:
            if unit not in (None, "km"):
                notes.warnings.append("--distance-unit is not used: great circles are in km.")
            draft.distances, unit = GreatCircle(points), "km"
            notes.understood["Distances"] = "great circle, as the crow flies"
    if isinstance(draft.distances, Euclidean):
        notes.understood["Distances"] = f"straight lines, {_ROUNDINGS[draft.distances.rounding]}"
    draft.distance_unit = unit if unit in KM_IN else ""


def _add_durations(draft: Draft, request: Request, notes: Notes) -> None:
    if request.durations:
        values, unit = read_matrix(
            request.durations, "durations", request.duration_unit, draft, request, notes
        )
        if unit is None and _is_timed(draft, request):
            raise SprError(
                f"{request.durations}: the unit of its times is not known.\n"
                "Give --duration-unit s, min or h; or none, if all times are plain numbers in one unit."
            )
        if draft.stop_list and unit in MINUTES_IN:
            values *= MINUTES_IN[unit]
            draft.time_unit = "min"
        draft.durations = _frozen(values)
        notes.understood["Times"] = str(request.durations)
        if draft.distances is None:
            draft.distances, draft.distance_unit = draft.durations, draft.time_unit
            notes.understood["Distances"] = "none are given, so the cost is the travel time"
    elif draft.stop_list and (draft.distance_unit or request.speed is not None):
        speed = DEFAULT_SPEED_KMH if request.speed is None else request.speed
        if not isinstance(speed, Real) or not 0 < speed < math.inf:
            raise SprError(f"--speed must be a number above 0, not {speed!r}.")
        draft.speed, draft.time_unit = speed / 60 / KM_IN.get(draft.distance_unit, 1.0), "min"
        notes.understood["Times"] = f"at {number(speed)} {'km/h' if draft.distance_unit else 'units an hour'}"


def _is_timed(draft: Draft, request: Request) -> bool:
    in_file = (draft.service_times, draft.setup_times, draft.time_windows, draft.release_times)
    times = (*in_file, *_timed_options(request), request.speed)
    return draft.stop_list and any(time is not None for time in times)


def _timed_options(request: Request) -> list[object]:
    breaks = request.breaks if isinstance(request.breaks, list | tuple) else [request.breaks]
    lengths = (request.max_duration, request.service_time, request.setup_time, request.loading_time)
    return [*lengths, request.margin, request.start_time, *breaks]


def _settle_windows(draft: Draft, notes: Notes) -> None:
    doubts = draft.time_doubts
    if draft.time_unit:
        if doubts.error_in_minutes:
            raise SprError(doubts.error_in_minutes)
        notes.warnings += doubts.warnings_in_minutes
        return
    if doubts.plain_windows is not None:
        draft.time_windows = doubts.plain_windows
        draft.more_windows = doubts.plain_more_windows
        notes.understood.pop("Windows", None)
    if doubts.plain_release_times is not None:
        draft.release_times = doubts.plain_release_times
    if doubts.warning_in_plain_numbers:
        notes.warnings.append(doubts.warning_in_plain_numbers)


def _require_time_unit(draft: Draft, request: Request) -> None:
    options = [option for option in _timed_options(request) if isinstance(option, str)]
    if not draft.time_unit and (draft.clock_times or any(map(has_time_unit, options))):
        way_out = "--distance-unit m, km or mi, or --speed in units of distance an hour"
        raise SprError(
            f"{draft.source}: some times are in hours or minutes, but travel is in plain numbers.\n"
            f"Give {'--duration-unit s, min or h' if request.durations else way_out}."
        )
