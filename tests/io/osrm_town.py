"""A small town, and the real osrm-routed on loopback to serve its roads."""

import os
import socket
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

SIDE, STEP = 11, 0.006
FLEET = {"max_duration": "8h"}


def corner(row, column):
    return {"lat": round(48 + row * STEP, 6), "lon": round(11 + column * STEP, 6)}


STOPS = [{"name": f"{r}/{c}", **corner(r, c)} for r in range(SIDE) for c in range(SIDE)]


def street_map():
    """A grid whose inner east-west streets are one-way eastward, and an island like it to the east of it."""
    nodes, ways = [], []
    for island in (0, 1):
        ids = np.arange(SIDE * SIDE).reshape(SIDE, SIDE) + 1 + island * SIDE * SIDE
        for (row, column), node in np.ndenumerate(ids):
            nodes.append(
                '<node id="{}" lat="{lat}" lon="{lon}"/>'.format(node, **corner(row, column + 50 * island))
            )
        streets = [(line, 0 < row < SIDE - 1) for row, line in enumerate(ids)] + [
            (line, False) for line in ids.T
        ]
        for line, one_way in streets:
            tags = f'<tag k="highway" v="residential"/><tag k="oneway" v="{"yes" if one_way else "no"}"/>'
            ways.append(
                f'<way id="{len(ways) + 1}">' + "".join(f'<nd ref="{n}"/>' for n in line) + f"{tags}</way>"
            )
    return "\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *nodes, *ways, "</osm>"])


@pytest.fixture(scope="session")
def start_osrm(tmp_path_factory):
    home = next(Path(__file__).parents[2].glob(".venv-osrm/lib/*/site-packages/osrm"), None)
    if home is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("needs OSRM: run .ci/install-osrm")
    town = tmp_path_factory.mktemp("osrm") / "town.osm"
    town.write_text(street_map())
    graph = town.with_suffix(".osrm")
    # OSRM moves a stop on a small island to the main network, unless no island counts as small.
    extract = ("extract", "-p", home / "share/profiles/car.lua", "--small-component-size", "5", town)
    for tool, *arguments in (extract, ("contract", graph)):
        subprocess.run([home / f"bin/osrm-{tool}", "-t", "1", *arguments], check=True, capture_output=True)

    @contextmanager
    def start(*options):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        command = [home / "bin/osrm-routed", graph, "-t", "1", "-i", "127.0.0.1", "-p", str(port), *options]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert any("waiting for requests" in line for line in server.stdout), "OSRM did not start"
                # It logs every request, and would stop once the pipe is full.
                threading.Thread(target=server.stdout.read, daemon=True).start()
                yield f"http://127.0.0.1:{port}"
            finally:
                server.kill()

    return start


@pytest.fixture(scope="session")
def osrm(start_osrm):
    with start_osrm() as url:
        yield url


@pytest.fixture
def road_cache(tmp_path, monkeypatch):
    """An empty cache for OSRM's answers, and no proxy. Unlike `cache`, it keeps the compiled code."""
    for module in ("roads", "line_cache"):
        monkeypatch.setattr(f"spr.io.osrm.{module}.cache_folder", lambda name: tmp_path / name)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return tmp_path / "osrm"
