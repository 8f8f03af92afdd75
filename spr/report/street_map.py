"""The street map beneath the routes: where its tiles come from, and whom it credits."""

import re
from typing import NamedTuple

from spr.model.errors import SprError
from spr.model.instance import Instance

# The origin goes into the page's content security policy, so it may hold nothing but a host and a port.
_ADDRESS = re.compile(
    r"(?P<origin>https?://(?P<host>[a-z0-9-]+(\.[a-z0-9-]+)*)(:[0-9]{1,5})?)[/?]\S*", re.I | re.A
)
_PLACEHOLDER = re.compile(r"\{[^{}]*\}")
_WAY_OUT = "Write it like http://localhost:8080/{z}/{x}/{y}.png, in quotes."


class StreetMap(NamedTuple):
    """A source of map tiles.

    Parameters
    ----------
    template
        A tile's address, with {z}, {x} and either {y} or {-y}.
    origin
        Its scheme, host and port: the one place from which the page may load images.
    attribution
        Plain text, shown on the map.
    """

    template: str
    origin: str
    attribution: str


def checked_street_map(tiles: str | None, attribution: str | None, instance: Instance) -> StreetMap | None:
    """The street map that was asked for, if any. Refuses one that the page could not show.

    Parameters
    ----------
    tiles, attribution
        As `write_report` takes them.
    instance
        The instance to be drawn on it.
    """
    if tiles is None:
        if attribution is not None:
            raise SprError("--attribution credits a street map, but there is none.\nAdd --tiles URL.")
        return None
    # Templates written for Leaflet have {s} for one of several equal servers, and {r} for sharper tiles.
    template = tiles.strip().replace("{s}", "a").replace("{r}", "")
    if re.match(r"\w+://[^/?]*@", template):
        raise SprError(
            "--tiles: the address holds a password, which every reader of the page would get.\n"
            "Give an address without one."
        )
    shown = tiles.partition("?")[0]  # a key stays out of logs
    address = _ADDRESS.fullmatch(template)
    if not address:
        raise SprError(f"--tiles {shown}: that is no http or https address of tiles.\n{_WAY_OUT}")
    placeholders = set(_PLACEHOLDER.findall(template.replace("{-y}", "{y}")))
    if missing := [name for name in ("{z}", "{x}", "{y}") if name not in placeholders]:
        raise SprError(f"--tiles {shown}: it lacks {' and '.join(missing)}.\n{_WAY_OUT}")
    if unknown := placeholders - {"{z}", "{x}", "{y}"}:
        raise SprError(f"--tiles {shown}: spr can't fill in {min(unknown)}.\nWrite its value in its place.")
    if instance.coordinates is None or not instance.geographic:
        raise SprError("--tiles needs stops with lat and lon, and these have none.\nDrop it, or add them.")
    return StreetMap(template, address["origin"], attribution or _usual_credit(address["host"].lower()))


def _usual_credit(host: str) -> str:
    if host == "openstreetmap.org" or host.endswith(".openstreetmap.org"):
        return "© OpenStreetMap contributors"
    return f"Map from {host}"
