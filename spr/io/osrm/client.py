"""Asks an OSRM server for one tile of its table, or for the course of one leg."""

import re
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from spr.front.roads import is_polyline
from spr.model.errors import SprError
from spr.model.metrics import Floats

if TYPE_CHECKING:
    from httpx import Client, Response

TIMEOUT_SECONDS = 60.0
PAUSES_SECONDS = (0.5, 1.0, 2.0)  # before each retry
_BUSY = (408, 429, 500, 502, 503, 504)


class Tile(NamedTuple):
    """A part of the table, with a row for each origin.

    Parameters
    ----------
    metres, seconds
        The way to each destination; NaN where there is none.
    snaps
        The metres from each origin to its road.
    """

    metres: Floats
    seconds: Floats
    snaps: Floats


class TooBigError(Exception):
    """The server takes only smaller tables."""


class NoRoadError(Exception):
    """OSRM has no road for a point.

    Parameters
    ----------
    point
        The point, as "lon,lat".
    """

    def __init__(self, point: str) -> None:
        self.point = point


def shown(url: str) -> str:
    """A server's address without any password or key.

    Parameters
    ----------
    url
        The server's address, as --osrm gives it.
    """
    return re.sub(r"//[^/]*@", "//", url.partition("?")[0])


def point_texts(coordinates: Floats) -> list[str]:
    """Points as OSRM takes them: "lon,lat".

    Parameters
    ----------
    coordinates
        A row of (latitude, longitude) for each.
    """
    return [f"{lon:.6f},{lat:.6f}" for lat, lon in coordinates]


def fetch_tile(client: "Client", url: str, origins: list[str], destinations: list[str]) -> Tile:
    """Ask for the ways from some points to others.

    Parameters
    ----------
    client
        An open HTTP client.
    url
        The server's address, as --osrm gives it.
    origins, destinations
        The points, each as "lon,lat".
    """
    points = list(dict.fromkeys(origins + destinations))
    index = {point: str(k) for k, point in enumerate(points)}
    if len(points) == 1:  # OSRM refuses a table of one coordinate, but takes the same one twice
        points *= 2
    sources, targets = (";".join(index[point] for point in side) for side in (origins, destinations))
    query = f"annotations=duration,distance&generate_hints=false&sources={sources}&destinations={targets}"
    response = _get(client, _address(url, "table", points, query), url)
    if response.status_code in (413, 414, 431):
        raise TooBigError
    try:
        answer = response.json()
        code, message = answer["code"], str(answer.get("message", ""))
        if code == "Ok":
            metres, seconds = (np.array(answer[key], dtype=float) for key in ("distances", "durations"))
            snaps = np.array([waypoint["distance"] for waypoint in answer["sources"]], dtype=float)
            if not metres.shape == seconds.shape == (*snaps.shape, len(destinations)) or len(snaps) != len(
                origins
            ):
                raise ValueError("the table has another shape")
            return Tile(metres, seconds, snaps)
    except (ValueError, KeyError, TypeError):
        raise SprError(
            f"{shown(url)}: its answer (HTTP {response.status_code}) is not an OSRM table of distances and "
            "durations.\nGive --osrm the address of osrm-routed, such as http://localhost:5000."
        ) from None
    if code == "TooBig":
        raise TooBigError
    if (
        code == "NoSegment"
        and (named := re.search(r"coordinate (\d+)", message))
        and int(named[1]) < len(points)
    ):
        raise NoRoadError(points[int(named[1])])
    raise _refusal(url, code, message)


def fetch_line(client: "Client", url: str, ends: Sequence[str]) -> str | None:
    """Ask for the course of one leg, as an encoded polyline. None if no road joins its ends.

    Parameters
    ----------
    client
        An open HTTP client.
    url
        The server's address, as --osrm gives it.
    ends
        The origin and the destination, each as "lon,lat".
    """
    query = "overview=full&geometries=polyline&generate_hints=false"
    response = _get(client, _address(url, "route", ends, query), url)
    try:
        answer = response.json()
        code, message = answer["code"], str(answer.get("message", ""))
        if code == "Ok":
            line = answer["routes"][0]["geometry"]
            if not is_polyline(line):
                raise ValueError("the geometry has another form")
            return line
    except (ValueError, LookupError, TypeError):
        raise SprError(
            f"{shown(url)}: its answer (HTTP {response.status_code}) is not an OSRM route.\n"
            "Check that the server offers the route service beside the table."
        ) from None
    if code in ("NoRoute", "NoSegment"):
        return None
    raise _refusal(url, code, message)


def _address(url: str, service: str, points: Sequence[str], query: str) -> str:
    """`url` may go on to a service and a profile, as in /table/v1/bike, and may have a query of its own."""
    base, _, extra = url.partition("?")
    server, *profile = re.split("/(?:table|route)/v1/", base.rstrip("/"), maxsplit=1)
    path = f"{service}/v1/{profile[0] if profile else 'driving'}/{';'.join(points)}"
    return f"{server}/{path}?{query}&{extra}" if extra else f"{server}/{path}?{query}"


def _refusal(url: str, code: object, message: str) -> SprError:
    return SprError(f"{shown(url)}: OSRM answers {code}: {message[:200]}\nCheck the server and its map.")


def _get(client: "Client", address: str, url: str) -> "Response":
    import httpx  # an extra, which whoever made the client has found

    for pause in (0.0, *PAUSES_SECONDS):
        time.sleep(pause)
        try:
            response = client.get(address, timeout=httpx.Timeout(TIMEOUT_SECONDS, connect=5))
        except (httpx.InvalidURL, httpx.UnsupportedProtocol, UnicodeError):
            raise SprError(
                f"--osrm {shown(url)}: that is no address.\nWrite it like http://localhost:5000."
            ) from None
        except httpx.TimeoutException:
            cause = "it does not answer in time"
        except httpx.HTTPError as fault:
            cause = f"it can't be reached ({fault})"
        else:
            if response.status_code not in _BUSY:
                return response
            cause = f"it answers HTTP {response.status_code}"
    raise SprError(
        f"{shown(url)}: {cause}, after {len(PAUSES_SECONDS) + 1} tries.\n"
        "Check that osrm-routed is running there."
    )
