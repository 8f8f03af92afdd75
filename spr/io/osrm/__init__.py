"""Real roads, from an OSRM server."""

from spr.io.osrm.lines import with_roads

__all__ = ["with_roads"]
