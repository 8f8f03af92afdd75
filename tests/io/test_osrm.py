"""Against the real osrm-routed. A stand-in gives only the faults that the real one won't."""

import json
import time

import httpx
import numpy as np
import pytest

from spr import read_instance
from spr.io.osrm import client
from tests.io.forms import all_legs, refusal
from tests.io.osrm_town import FLEET, STEP, STOPS, corner
from tests.io.servers import serving

pytestmark = pytest.mark.usefixtures("cache")


def test_the_table_of_121_stops_agrees_with_the_route_service(osrm):
    instance = read_instance(STOPS, osrm=osrm, **FLEET)
    for a, b in [(0, 120), (120, 0), (57, 58), (58, 57), (110, 3), (3, 110), (105, 117)]:
        ends = ";".join(f"{STOPS[k]['lon']},{STOPS[k]['lat']}" for k in (a, b))
        route = httpx.get(f"{osrm}/route/v1/driving/{ends}").json()["routes"][0]
        assert instance.distance(a, b) == pytest.approx(route["distance"] / 1000, rel=0.01)
        assert instance.travel_time(a, b) == pytest.approx(route["duration"] / 60, rel=0.01)
    assert instance.distance(57, 58) == pytest.approx(STEP * 111.3 * np.cos(np.radians(48)), rel=0.01)
    assert instance.distance(58, 57) > 5 * instance.distance(57, 58)


def test_tiles_that_are_too_big_are_halved_and_the_cache_outlives_the_server(osrm, start_osrm, cache):
    whole = all_legs(read_instance(STOPS, osrm=osrm, **FLEET))
    with start_osrm("--max-table-size", "30") as strict:
        assert np.array_equal(all_legs(read_instance(STOPS, osrm=strict, **FLEET)), whole)
    assert np.array_equal(all_legs(read_instance(STOPS, osrm=strict, **FLEET)), whole)
    for tile in cache.rglob("*.tile"):
        tile.write_bytes(tile.read_bytes()[:-8] + b"damaged!")
    assert np.array_equal(all_legs(read_instance(STOPS, osrm=osrm, **FLEET)), whole)


@pytest.mark.parametrize("last", [[STOPS[100]], [STOPS[100], STOPS[100] | {"name": "Upstairs"}]])
def test_a_last_tile_of_one_place_is_answered(osrm, last):
    whole = all_legs(read_instance(STOPS, osrm=osrm, **FLEET))
    legs = all_legs(read_instance(STOPS[:100] + last, osrm=osrm, **FLEET))
    assert np.array_equal(legs[:101, :101], whole[:101, :101])


def test_stops_at_one_address_are_no_distance_apart(osrm):
    assert read_instance([corner(0, 0), corner(3, 3), corner(3, 3)], osrm=osrm, **FLEET).distance(1, 2) == 0


def test_an_unreachable_stop_is_named(osrm):
    stops = [*STOPS[:3], {"name": "Island", **corner(5, 55)}]
    assert "row 4 (Island): it is unreachable" in refusal(stops, osrm=osrm, **FLEET)


def test_a_stop_far_from_any_road_is_named(osrm, start_osrm):
    swapped = [*STOPS[:3], {"name": "Swapped", "lat": 11, "lon": 48}]
    assert "row 4 (Swapped): the nearest road is" in refusal(swapped, osrm=osrm, **FLEET)
    with start_osrm("--default-radius", "1000") as strict:
        assert "row 4 (Swapped): OSRM finds no road" in refusal(swapped, osrm=strict, **FLEET)
    with pytest.warns(UserWarning, match=r"row 4 \(Field\): the nearest road is 0.7 km away"):
        read_instance([*STOPS[:3], {"name": "Field", **corner(-1, 3)}], osrm=osrm, **FLEET)


TABLE = {"code": "Ok", "sources": [{"distance": 0}] * 2, "durations": [[0, 60], [120, 0]]}
GOOD = 200, json.dumps(TABLE | {"distances": [[0, 500], [-0.1, 0]]}).encode()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(client, "PAUSES_SECONDS", (0, 0, 0))


def test_a_busy_server_is_asked_again(impatient):
    replies = iter([(503, b""), None, (429, b""), GOOD])
    with serving(lambda path: next(replies)) as (url, _):
        assert all_legs(read_instance(STOPS[:2], osrm=url, **FLEET)).tolist() == [[0, 0.5], [0, 0]]


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        ((500, b""), "HTTP 500, after 4 tries", 4),
        (None, "can't be reached", 4),
        ((200, b"<html>"), "not an OSRM table", 1),
        ((200, json.dumps(TABLE | {"distances": [[0]]}).encode()), "not an OSRM table", 1),
        ((414, b""), "even one leg too big", 3),
    ],
)
def test_a_faulty_server_is_given_up_on_without_showing_its_password(impatient, reply, cause, tries):
    with serving(lambda path: reply) as (url, asked):
        message = refusal(STOPS[:2], osrm=url.replace("//", "//user:secret@"), **FLEET)
    assert (cause in message, "secret" in message, len(asked)) == (True, False, tries)


def test_a_silent_server_times_out(impatient, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT_SECONDS", 0.02)
    with serving(lambda path: time.sleep(1)) as (url, _):
        assert "does not answer in time" in refusal(STOPS[:2], osrm=url, **FLEET)


def test_osrm_needs_an_address_and_degrees():
    assert "that is no address" in refusal(STOPS[:2], osrm="127.0.0.1", **FLEET)
    assert "needs lat and lon" in refusal([{"x": 0, "y": 0}] * 2, osrm="127.0.0.1", **FLEET)
