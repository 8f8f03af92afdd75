"""Road distances and times between the stops, from an OSRM server, tile by tile."""

import hashlib
import io
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

from spr.io import limits
from spr.io.cache import cache_folder
from spr.io.draft import Draft
from spr.io.osrm.client import NoRoadError, Tile, TooBigError, fetch_tile, point_texts, shown
from spr.io.request import Notes
from spr.model.atomic import write_atomically
from spr.model.errors import SprError, import_extra, refuse
from spr.model.metrics import Floats

TILE = 100  # osrm-routed's default limit
CACHE_DAYS = 7  # nothing tells when the server's map has changed
DOUBTFUL_SNAP_METRES, WRONG_SNAP_METRES = 250, 5000


def road_matrices(url: str, draft: Draft, notes: Notes) -> tuple[Floats, Floats]:
    """Metres and seconds, with infinity where there is no way.

    Parameters
    ----------
    url
        The server's address, as --osrm gives it.
    draft
        The stops, with their coordinates.
    notes
        Takes the progress, the warnings and what was understood.
    """
    limits.require_customers(len(draft.places) - 1, draft.source, matrix=True)
    httpx = import_extra("httpx", "osrm", "--osrm")
    assert draft.coordinates is not None
    points = point_texts(draft.coordinates)
    metres, seconds = np.empty((2, len(points), len(points)))
    parts = [slice(start, start + TILE) for start in range(0, len(points), TILE)]
    # The tiles on the diagonal come first: they show every misplaced stop before the long wait.
    pairs = [(part, part) for part in parts] + [(a, b) for a in parts for b in parts if a != b]
    snaps = np.zeros(len(points))
    with httpx.Client(follow_redirects=True) as client:
        tiles = _Tiles(url, partial(fetch_tile, client, url))
        for done, (rows, columns) in enumerate(pairs, 1):
            notes.on_progress(done - 1, len(pairs))
            try:
                tile = tiles.get(points[rows], points[columns])
            except NoRoadError as fault:
                raise SprError(
                    f"{draft.place(points.index(fault.point))}: OSRM finds no road near it.\n"
                    "Check its coordinates, and that the server's map covers it."
                ) from None
            metres[rows, columns], seconds[rows, columns], snaps[rows] = tile
            if done == len(parts):
                _check_snaps(snaps, draft, notes)
    blocked = np.isnan(metres) | np.isnan(seconds)
    _require_roads(blocked, draft)
    for values in (metres, seconds):
        np.maximum(values, 0.0, out=values)  # OSRM gives tiny negative distances between close stops
        values[blocked] = np.inf
        np.fill_diagonal(values, 0.0)
    kept = f", as kept in {cache_folder('osrm')}" if tiles.from_cache else ""
    notes.understood["Distances"] = f"roads, with their travel times, from {shown(url)}{kept}"
    return metres, seconds


class _Tiles:
    def __init__(self, url: str, fetch: Callable[[list[str], list[str]], Tile]) -> None:
        self._url, self._fetch = url, fetch
        self._refused_size = TILE * TILE + 1
        self.from_cache = False

    def get(self, origins: list[str], destinations: list[str]) -> Tile:
        key = hashlib.sha256(repr((self._url, origins, destinations)).encode()).hexdigest()
        path = cache_folder("osrm") / f"{key}.tile"
        if (tile := _load(path)) is not None:
            self.from_cache = True
            return tile
        tile = self._halving(origins, destinations)
        # A stop far from any road may mean the wrong map, whose answers must not outlive it.
        if tile.snaps.max() <= WRONG_SNAP_METRES:
            _store(path, tile)
        return tile

    def _halving(self, origins: list[str], destinations: list[str]) -> Tile:
        size = len(origins) * len(destinations)
        if size < self._refused_size:
            with suppress(TooBigError):
                return self._fetch(origins, destinations)
            self._refused_size = size
        if size == 1:
            raise SprError(f"{shown(self._url)}: it finds even one leg too big.\nRaise its --max-table-size.")
        if len(origins) > len(destinations):
            half = len(origins) // 2
            upper, lower = (self._halving(part, destinations) for part in (origins[:half], origins[half:]))
            return Tile(*map(np.concatenate, zip(upper, lower, strict=True)))
        half = len(destinations) // 2
        left, right = (self._halving(origins, part) for part in (destinations[:half], destinations[half:]))
        return Tile(
            np.hstack([left.metres, right.metres]), np.hstack([left.seconds, right.seconds]), left.snaps
        )


def _load(path: Path) -> Tile | None:
    with suppress(OSError):
        content = path.read_bytes()
        fresh = time.time() - path.stat().st_mtime < CACHE_DAYS * 86_400
        if fresh and hashlib.sha256(content[32:]).digest() == content[:32]:
            stream = io.BytesIO(content[32:])
            return Tile(*(np.load(stream) for _ in Tile._fields))
    return None


def _store(path: Path, tile: Tile) -> None:
    stream = io.BytesIO()
    for values in tile:
        np.save(stream, values)
    with suppress(OSError, SprError):  # without a cache, the next run only takes longer
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, hashlib.sha256(stream.getvalue()).digest() + stream.getvalue())


def _check_snaps(snaps: Floats, draft: Draft, notes: Notes) -> None:
    def beyond(metres: float) -> list[str]:
        return [
            f"{draft.place(node)}: the nearest road is {snaps[node] / 1000:,.1f} km away."
            for node in np.flatnonzero(snaps > metres).tolist()
        ]

    refuse(
        beyond(WRONG_SNAP_METRES),
        "Check that lat and lon are not swapped, and that OSRM's map covers the stop.",
    )
    notes.warn_of(beyond(DOUBTFUL_SNAP_METRES))


def _require_roads(blocked: np.ndarray, draft: Draft) -> None:
    no_way_there = np.logical_and.reduce(blocked[draft.depots])
    no_way_back = blocked[:, draft.depots].all(axis=1) & (not draft.open_routes)
    cut_off = np.flatnonzero(no_way_there | no_way_back).tolist()
    refuse(
        [
            f"{draft.place(node)}: it is unreachable: no road leads "
            f"{'there from' if no_way_there[node] else 'from there to'} {'a' if draft.further_depots else 'the'} depot."
            for node in cut_off
        ],
        "Move the stop to a road that vehicles can use, or leave it out.",
    )
