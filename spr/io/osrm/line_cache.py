"""Keeps the course of each leg between runs. There are thousands of them, so they share one SQLite file."""

import hashlib
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress

from spr.front.roads import is_polyline
from spr.io.cache import cache_folder
from spr.io.osrm.roads import CACHE_DAYS

Ends = tuple[str, str]  # of a leg, each as "lon,lat"

_FAILURES = (OSError, sqlite3.Error)  # without a cache, the next run only takes longer


def load_lines(url: str, legs: Iterable[Ends]) -> dict[Ends, str]:
    """The polylines that this server lately gave for any of the legs.

    Parameters
    ----------
    url
        The server's address, as --osrm gives it.
    legs
        The legs to look up.
    """
    lines = {}
    with suppress(*_FAILURES), _database() as database:
        for ends in legs:
            row = database.execute("SELECT line FROM lines WHERE key = ?", [_key(url, ends)]).fetchone()
            if row and is_polyline(row[0]):
                lines[ends] = row[0]
    return lines


def store_lines(url: str, lines: Mapping[Ends, str]) -> None:
    """Keep polylines for later runs.

    Parameters
    ----------
    url
        The server's address, as --osrm gives it.
    lines
        What it gave for each leg.
    """
    rows = [(_key(url, ends), line, time.time()) for ends, line in lines.items()]
    with suppress(*_FAILURES), _database() as database:
        database.executemany("INSERT OR REPLACE INTO lines VALUES (?, ?, ?)", rows)


def _key(url: str, ends: Ends) -> bytes:
    """A digest, since the address may hold a password."""
    return hashlib.sha256(repr((url, ends)).encode()).digest()


@contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    path = cache_folder("osrm") / "lines.sqlite"
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with closing(sqlite3.connect(path)) as database, database:
            database.execute(
                "CREATE TABLE IF NOT EXISTS lines (key BLOB PRIMARY KEY, line TEXT, stored REAL)"
            )
            database.execute("DELETE FROM lines WHERE stored < ?", [time.time() - CACHE_DAYS * 86_400])
            yield database
    except sqlite3.OperationalError:  # locked by another run, or read-only
        raise
    except sqlite3.DatabaseError:  # damaged: the next use starts afresh
        path.unlink()
        raise
