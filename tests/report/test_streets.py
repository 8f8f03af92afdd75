"""Roads from the real osrm-routed, and tiles from a server on loopback, in a real browser."""

import dataclasses
import io
import math
import re

import numpy as np
import pytest
from matplotlib.image import imread, imsave

from spr import Front, Instance, SprError, read_instance
from spr.front.roads import legs_of
from spr.io.osrm import with_roads
from spr.model.evaluator import Evaluator
from spr.report import write_report
from tests.io.osrm_town import FLEET, STOPS
from tests.io.servers import serving
from tests.report.samples import HOSTILE, front_of, grid, run_spr
from tests.report.test_page import FRONT, stops_on_map

pytestmark = pytest.mark.usefixtures("road_cache")

TILES_LOADED = "Promise.all([...document.images].map((tile) => tile.decode()))"


def pieces_on_map(page):
    """The step in pixels of each straight piece of the routes."""
    paths = page.locator("#map .legs, #map .ends").evaluate_all(
        "all => all.map(one => one.getAttribute('d'))"
    )
    lines = [
        np.array(re.findall(r"([-\d.]+),([-\d.]+)", leg), dtype=float) for leg in "".join(paths).split("M")
    ]
    return np.vstack([np.diff(line, axis=0) for line in lines[1:]])


def test_routes_follow_the_streets_and_are_as_long_as_osrm_says(osrm, show):
    instance = read_instance(STOPS[::10], osrm=osrm, depot="0/0", detours=True, **FLEET)
    front = with_roads(front_of(instance, 2, 10), osrm)
    page, _ = show(front)
    for place in (0, len(front) - 1):
        page.locator("#slider").fill(str(place + 1))
        pieces = pieces_on_map(page)
        assert np.abs(pieces).min(axis=1).max() < 0.5  # every street runs north or east
        north = instance.coordinates[list(front[place].routes[0]), 0]
        km_per_pixel = 111.2 * np.ptp(north) / np.ptp(stops_on_map(page, 0)[:, 1])
        assert np.hypot(*pieces.T).sum() * km_per_pixel == pytest.approx(front[place].cost, rel=0.01)
        assert page.is_hidden("#road-note")

    legs = legs_of(instance, [front.pick()])
    page, _ = show(dataclasses.replace(front, roads={leg: front.roads[leg] for leg in legs[2:]}))
    assert page.inner_text("#road-note").endswith(f"2 of {len(legs)} legs.")


def tile_of(latitude, longitude, zoom):
    """By the usual formula for slippy maps."""
    radians = math.radians(latitude)
    down = (1 - math.log(math.tan(radians) + 1 / math.cos(radians)) / math.pi) / 2
    return (longitude + 180) / 360 * 2**zoom, down * 2**zoom


def green_tile(path):
    picture = io.BytesIO()
    imsave(picture, np.full((4, 4, 3), (0, 255, 0), dtype=np.uint8), format="png")
    return 200, picture.getvalue()


def assert_tiles_lie_under_the_stops(page, front):
    """Each stop is drawn on the tile, and at the place in it, that its coordinates give."""
    corner = page.locator("#map").bounding_box()
    tiles = page.locator("#tiles img").evaluate_all(
        "all => all.map(one => [one.src, one.getBoundingClientRect()])"
    )
    boxes = {tuple(map(int, re.search(r"/(\d+)/(\d+)/(\d+)\.png", src).groups())): box for src, box in tiles}
    (zoom,) = {key[0] for key in boxes}
    seen = 0
    for k, route in enumerate(front.pick().routes):
        for customer, (x, y) in zip(route, stops_on_map(page, k), strict=True):
            if 0 < x < corner["width"] and 0 < y < corner["height"]:
                across, down = tile_of(*front.instance.coordinates[customer], zoom)
                box = boxes[zoom, int(across), int(down)]
                spot = (box["x"] + across % 1 * box["width"], box["y"] + down % 1 * box["height"])
                assert (corner["x"] + x, corner["y"] + y) == pytest.approx(spot, abs=1)
                seen += 1
    assert seen
    return zoom


def across_the_date_line():
    instance = Instance.from_coordinates([(-16.8, 179.9), (-16.7, -179.9), (-16.9, 179.8)], geographic=True)
    return Front([Evaluator(instance).evaluate([[1, 2]])], instance)


@pytest.mark.parametrize("front", [FRONT, across_the_date_line()], ids=["town", "date line"])
def test_tiles_lie_where_they_belong_under_their_attribution(front, show):
    credit = " ".join(HOSTILE)
    with serving(green_tile) as (url, asked):
        page, _ = show(front, tiles=url + "/{z}/{x}/{y}.png?key=a&b=</script>", attribution=credit)
        zoom = assert_tiles_lie_under_the_stops(page, front)
        page.evaluate(TILES_LOADED)
        red, green, blue = imread(io.BytesIO(page.locator("#map").screenshot()))[3, 3, :3]
        assert green > max(red, blue) + 0.1
        assert (page.text_content("#attribution"), page.locator("#attribution *").count()) == (credit, 0)
        assert len(asked) == len(set(asked)) == page.locator("#tiles img").count()
        if front is FRONT:
            page.click("#map-in")
            assert assert_tiles_lie_under_the_stops(page, front) == zoom + 1
            page.evaluate(TILES_LOADED)


def test_the_page_may_load_images_from_the_tile_server_alone_and_says_when_it_gives_none(browser, tmp_path):
    load = "(src) => new Promise((done) => Object.assign(new Image(), {src, onload: done, onerror: done}))"
    page = browser.new_page()
    with serving(lambda path: (404, b"")) as (url, asked), serving(green_tile) as (other, asked_of_other):
        write_report(FRONT, tmp_path / "plain.html")
        page.goto((tmp_path / "plain.html").as_uri())
        page.evaluate(load, url + "/0/0/0.png")
        assert not asked
        write_report(FRONT, tmp_path / "tiled.html", tiles=url + "/{z}/{x}/{-y}.png")
        page.goto((tmp_path / "tiled.html").as_uri())
        page.evaluate(load, other + "/0/0/0.png")
        page.wait_for_selector("#tile-note")
        assert not asked_of_other
    zoom = int(asked[0].split("/")[1])
    across, down = map(int, tile_of(*FRONT.instance.coordinates[0], zoom))
    assert f"/{zoom}/{across}/{2**zoom - 1 - down}.png" in asked
    assert page.inner_text("#attribution") == "Map from 127.0.0.1"
    page.close()


@pytest.mark.parametrize(
    ("tiles", "cause"),
    [
        ("127.0.0.1/{z}/{x}/{y}.png", "no http or https address"),
        ("javascript:alert(1)//{z}/{x}/{y}", "no http or https address"),
        ("http://127.0.0.1;script-src */{z}/{x}/{y}", "no http or https address"),
        ("http://*/{z}/{x}/{y}", "no http or https address"),
        ("http://127.0.0.1/{z}/{x}.png?key=secret", "lacks {y}"),
        ("http://127.0.0.1/{z}/{x}/{y}?key={key}", "can't fill in {key}"),
        ("http://me:secret@127.0.0.1/{z}/{x}/{y}", "holds a password"),
        (None, "Add --tiles"),
    ],
)
def test_tiles_that_the_page_could_not_show_are_refused(tiles, cause, tmp_path):
    with pytest.raises(SprError, match=re.escape(cause)) as refusal:
        write_report(FRONT, tmp_path / "report.html", tiles=tiles, attribution="Us")
    assert "secret" not in str(refusal.value) and not (tmp_path / "report.html").exists()


def test_the_commands_take_tiles_and_refuse_them_before_any_search(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    tiles = ("--tiles", "http://127.0.0.1:9/{z}/{x}/{y}.png")
    FRONT.save("front.json")
    assert run_spr(capsys, "report", "front.json", *tiles, "--attribution", "Our survey")[0] == 0
    assert ">Our survey<" in (tmp_path / "report.html").read_text()
    front_of(grid()).save("front.json")
    assert "needs stops with lat and lon" in run_spr(capsys, "report", "front.json", *tiles)[2]
    (tmp_path / "stops.csv").write_text("name,lat,lon\nDepot,52,5\nInn,52.1,5\n")
    assert "Add --report" in run_spr(capsys, "solve", "stops.csv", "--vehicles", "1", *tiles)[2]
