"""Gives a front the course of its legs along the roads, for the report's map and for GeoJSON."""

import dataclasses
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from spr.front.amounts import counted
from spr.front.front import Front
from spr.front.roads import Leg, decoded, encoded, legs_of
from spr.io.osrm.client import fetch_line, point_texts, shown
from spr.io.osrm.line_cache import Ends, load_lines, store_lines
from spr.io.osrm.simplify import simplified
from spr.model.errors import SprError, import_extra

MOST_LEGS = 5000  # a front with more gets the roads of its suggested and its cheapest plan only
CONNECTIONS = 4


def with_roads(front: Front, url: str, on_progress: Callable[[int, int], None] | None = None) -> Front:
    """A copy of a front whose maps follow the roads. Its plans and figures stay as they are.

    If the server fails, this gives a warning and no error. The legs that are missing are then drawn straight.

    Parameters
    ----------
    front
        A front whose stops have latitudes and longitudes.
    url
        The address of an OSRM server.
    on_progress
        Called with the number of legs fetched so far, and the number to fetch.

    Examples
    --------
    >>> with_roads(front, "http://localhost:5000").save("front.json")
    """
    instance = front.instance
    if instance.coordinates is None or not instance.geographic:
        raise SprError("Roads need stops with lat and lon, and these have none.\nDrop --osrm.")
    points = point_texts(instance.coordinates)
    ends = {leg: (points[leg[0]], points[leg[1]]) for leg in _wanted_legs(front)}
    lines = load_lines(url, ends.values())
    lines |= {pair: "" for pair in ends.values() if pair[0] == pair[1]}
    missing = [pair for pair in dict.fromkeys(ends.values()) if pair not in lines]
    fetched: dict[Ends, str] = {}
    cause = f"{shown(url)}: OSRM finds no way."
    try:
        _fetch_into(fetched, url, missing, on_progress)
    except SprError as failure:
        cause = str(failure)
    finally:
        store_lines(url, fetched)
    lines |= fetched
    roads = {**front.roads, **{leg: lines[pair] for leg, pair in ends.items() if pair in lines}}
    if straight := len(ends.keys() - roads.keys()):
        warnings.warn(
            f"Maps show {straight:,} of {counted(len(ends), 'leg')} as straight lines. {cause}", stacklevel=2
        )
    return dataclasses.replace(front, roads=roads)


def _wanted_legs(front: Front) -> list[Leg]:
    """Those of the suggested plan come first, in case the server fails on the way."""
    foremost = [front.pick(), front[0]]
    legs = legs_of(front.instance, [*foremost, *front])
    return legs if len(legs) <= MOST_LEGS else legs_of(front.instance, foremost)


def _fetch_into(
    lines: dict[Ends, str], url: str, legs: Sequence[Ends], on_progress: Callable[[int, int], None] | None
) -> None:
    httpx = import_extra("httpx", "osrm", "--osrm")
    with httpx.Client(follow_redirects=True) as client:
        pool = ThreadPoolExecutor(CONNECTIONS)
        try:
            answers = pool.map(partial(fetch_line, client, url), legs)
            for done, (ends, line) in enumerate(zip(legs, answers, strict=True), 1):
                if line is not None:
                    lines[ends] = encoded(simplified(np.array(decoded(line))).tolist())
                if on_progress:
                    on_progress(done, len(legs))
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
