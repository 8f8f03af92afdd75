"""The course of the roads, from the real osrm-routed. A stand-in passes requests on, counts them and fails."""

import json
import re
from itertools import pairwise

import httpx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spr import Front, SprError, read_instance
from spr.front.roads import decoded, encoded, is_polyline
from spr.io.exports import write_plan
from spr.io.osrm import client, lines, with_roads
from spr.io.osrm.simplify import MOST_POINTS, TOLERANCE_METRES, simplified
from tests.io.osrm_town import FLEET, STOPS
from tests.io.servers import serving
from tests.report.samples import front_of, grid, run_spr

pytestmark = pytest.mark.usefixtures("road_cache")

SOME_STOPS = STOPS[::10]


@pytest.fixture
def front(osrm):
    return front_of(read_instance(SOME_STOPS, osrm=osrm, depot="0/0", detours=True, **FLEET), 3, 12)


@pytest.fixture
def relay(osrm):
    with httpx.Client() as onward:
        yield lambda path: (200, onward.get(osrm + path).content)


def legs_in(plans):
    return {leg for plan in plans for route in plan.routes for leg in pairwise([0, *route, 0])}


def metres_off(points, line):
    """How far the farthest of some (lat, lon) lies from a line, near 48 degrees north."""
    points, line = (np.array(each) * (111_195, 111_195 * np.cos(np.radians(48))) for each in (points, line))
    starts, steps = line[:-1], np.diff(line, axis=0)
    offsets = points[:, None] - starts
    along = np.clip((offsets * steps).sum(axis=2) / np.maximum((steps**2).sum(axis=1), 1e-9), 0, 1)
    return np.linalg.norm(offsets - along[..., None] * steps, axis=2).min(axis=1).max()


def test_geojson_of_a_saved_front_runs_where_osrm_drives_the_route(front, osrm, tmp_path):
    with_roads(front, osrm).save(tmp_path / "front.json")
    assert json.loads((tmp_path / "front.json").read_text())["format"] == 2
    write_plan(Front.load(tmp_path / "front.json"), tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    for route, feature in zip(front.pick().routes, features, strict=False):
        theirs = []
        for leg in pairwise([0, *route, 0]):
            ends = ";".join(f"{SOME_STOPS[node]['lon']},{SOME_STOPS[node]['lat']}" for node in leg)
            answer = httpx.get(f"{osrm}/route/v1/driving/{ends}?overview=full&geometries=geojson").json()
            theirs += answer["routes"][0]["geometry"]["coordinates"]
        ours, theirs = np.fliplr(feature["geometry"]["coordinates"]), np.fliplr(theirs)
        assert max(metres_off(ours, theirs), metres_off(theirs, ours)) < TOLERANCE_METRES


def test_each_distinct_leg_is_fetched_once_and_then_comes_from_the_cache(front, relay, road_cache):
    with serving(relay) as (url, asked):
        url += "/table/v1/bike?generate_hints=false"
        roads = with_roads(front, url).roads
        assert set(roads) == legs_in(front) and len(asked) == len(roads)
        assert all(path.startswith("/route/v1/bike/") for path in asked)
        assert with_roads(front, url).roads == roads and len(asked) == len(roads)
        (road_cache / "lines.sqlite").write_bytes(b"damaged" * 100)
        for _ in range(2):
            assert with_roads(front, url).roads == roads and len(asked) == 2 * len(roads)


def test_a_large_front_gets_the_roads_of_its_suggested_and_its_cheapest_plan(front, osrm, monkeypatch):
    monkeypatch.setattr(lines, "MOST_LEGS", len(legs_in(front)) - 1)
    assert set(with_roads(front, osrm).roads) == legs_in([front.pick(), front[0]]) != legs_in(front)


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (None, "can't be reached"),
        ((404, b"<html>"), "not an OSRM route"),
        ((200, b'{"code": "Ok", "routes": []}'), "not an OSRM route"),
        ((200, b'{"code": "Ok", "routes": [{"geometry": "<b>"}]}'), "not an OSRM route"),
        ((400, b'{"code": "NoRoute"}'), "finds no way"),
        ((400, b'{"code": "InvalidService"}'), "OSRM answers InvalidService"),
    ],
)
def test_a_server_that_fails_on_the_way_leaves_the_legs_that_it_gave(front, relay, reply, cause, monkeypatch):
    monkeypatch.setattr(client, "PAUSES_SECONDS", ())
    monkeypatch.setattr(lines, "CONNECTIONS", 1)
    with (
        serving(lambda path: relay(path) if len(asked) <= 3 else reply) as (url, asked),
        pytest.warns(UserWarning, match=f"as straight lines.*{cause}") as caught,
    ):
        drawn = with_roads(front, url.replace("//", "//user:secret@"))
    assert len(drawn.roads) == 3 and drawn.plans == front.plans and "secret" not in str(caught[0].message)


def test_solve_saves_the_front_before_it_asks_for_roads(relay, osrm, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = [f"Stop {k},{stop['lat']},{stop['lon']}" for k, stop in enumerate(SOME_STOPS[:6])]
    (tmp_path / "stops.csv").write_text("\n".join(["name,lat,lon", *rows]))
    solve = (
        "solve",
        "stops.csv",
        "--vehicles",
        2,
        "--effort",
        0.01,
        "--workers",
        1,
        "--report",
        "report.html",
    )
    plans_saved = []

    def tables_only(path):
        if path.startswith("/table"):
            return relay(path)
        plans_saved.append(len(Front.load(tmp_path / "front.json")))
        return 404, b""

    with serving(tables_only) as (url, _):
        status, _, errors = run_spr(capsys, *solve, "--osrm", url)
    assert status == 0 and "as straight lines" in errors and plans_saved[0] == len(Front.load("front.json"))
    assert '"roads":null' in (tmp_path / "report.html").read_text()
    assert run_spr(capsys, "report", "front.json", "--osrm", osrm)[0] == 0
    assert '"roads":{"0,' in (tmp_path / "report.html").read_text()
    assert run_spr(capsys, *solve, "--osrm", osrm)[0] == 0
    assert set(Front.load("front.json").roads) == legs_in(Front.load("front.json"))


def test_roads_need_degrees(osrm):
    with pytest.raises(SprError, match="lat and lon"):
        with_roads(front_of(grid()), osrm)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"to": [99]}, "ends at no stop"),
        ({"to": [1, 2]}, "differ in number"),
        ({"lines": ["_p~iF"]}, "no encoded polyline"),
        ({"lines": [None]}, "no encoded polyline"),
        ({"lines": 3}, "not iterable"),
    ],
)
def test_damaged_roads_in_a_saved_front_are_refused(front, change, cause, tmp_path):
    front.save(tmp_path / "front.json")
    saved = json.loads((tmp_path / "front.json").read_text())
    saved["roads"] = {"from": [0], "to": [1], "lines": ["??"]} | change
    (tmp_path / "front.json").write_text(json.dumps(saved))
    with pytest.raises(SprError, match=f"damaged: .*{re.escape(cause)}"):
        Front.load(tmp_path / "front.json")


@given(st.lists(st.tuples(st.integers(-9_000_000, 9_000_000), st.integers(-18_000_000, 18_000_000))))
def test_a_polyline_gives_its_points_back(points):
    line = [(north / 1e5, east / 1e5) for north, east in points]
    assert is_polyline(encoded(line)) and decoded(encoded(line)) == line


@given(st.integers(0, 10**6), st.integers(2, 300), st.booleans())
def test_a_simplified_road_keeps_its_ends_and_its_course(seed, points, is_loop):
    steps = np.random.default_rng(seed).normal(0, 5e-5, (points, 2))
    line = np.array([48, 11]) + np.cumsum(steps, axis=0)
    if is_loop:
        line[-1] = line[0]
    kept = simplified(line)
    assert np.array_equal(kept[[0, -1]], line[[0, -1]]) and len(kept) <= MOST_POINTS
    assert len(kept) == MOST_POINTS or metres_off(line, kept) < 1.01 * TOLERANCE_METRES
    assert len(simplified(np.linspace(line[0], line[1], points))) == 2
