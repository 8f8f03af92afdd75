"""The drivers' sheets, printed by a real browser."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest

from spr.model.breaks import Break
from spr.model.vehicle import Vehicle
from tests.report.day_samples import deliveries
from tests.report.samples import HOSTILE

PAPER_PIXELS = round(182 / 25.4 * 96)  # A4 between its margins
HEBREW = ["אלף 1", "בית 2", "גימל 3", "مخبز النور 4", "\u202ereversed 5", "דלת 6"]


def pages_in(pdf):
    return len(re.findall(rb"/Type /Page\b", pdf))


def on_paper(page):
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PAPER_PIXELS, "height": 900})


def test_a_route_of_15_stops_with_addresses_and_notes_takes_one_page_under_its_driver_and_date(show):
    fleet = [
        Vehicle(name, capacity={"kg": 2000, "pallets": 33}, breaks=[Break(30, (540, 600))])
        for name in ("Ann", "Bo")
    ]
    loads = {"demands": {"kg": 125, "pallets": 2}, "pickups": {"kg": 10, "pallets": 1}}
    front = deliveries([f"Bakery and lunchroom {k}" for k in range(30)], fleet=fleet, **loads)
    page, _ = show(front)
    assert page.input_value("#day") == front.solved_at.date().isoformat()
    page.fill("#day", "2031-03-04")
    assert [pages_in(page.pdf(format=paper)) for paper in ("A4", "Letter")] == [2, 2]
    assert page.locator("#sheets h2").all_text_contents() == ["Ann", "Bo"]
    assert re.fullmatch("Tuesday,? 4 March 2031", page.locator("#sheets time").first.text_content())
    assert page.locator("#sheets td.windows").all_text_contents()[1:5] == ["", "08:00-18:00"] * 2
    for title, column in front.instance.columns.items():
        assert f"{title} {column[3]}" in page.locator("#sheets td.notes").nth(3).text_content()


def test_a_route_that_no_type_fits_on_a_page_runs_on_in_the_usual_size(show):
    page, _ = show(deliveries([f"Shop {k}" for k in range(50)], routes=1))
    assert pages_in(page.pdf(format="A4")) > 1
    assert page.locator("#sheets article").evaluate("sheet => getComputedStyle(sheet).fontSize") == "12px"


def test_each_stop_links_to_its_coordinates_whatever_it_is_called(show):
    front = deliveries([*HOSTILE, 'x" href="javascript:alert(1)', "&destination=0,0#"], routes=1)
    page, _ = show(front)
    page.click("#routes summary")
    page.wait_for_selector("#routes table.steps")
    pdf = page.pdf()
    for table in ("#routes", "#sheets"):
        links = page.locator(f"{table} a").evaluate_all("links => links.map(link => link.href)")
        points = [
            list(map(float, parse_qs(urlsplit(link).query)["destination"][0].split(","))) for link in links
        ]
        assert points == front.instance.coordinates[[0, *front[0].routes[0], 0]].tolist()
        assert page.locator(f"{table} td.stop").all_text_contents()[:-1] == list(front.instance.names)
    assert all(link.startswith("https://") and link.encode() in pdf for link in links)


def test_right_to_left_names_keep_their_order(show):
    page, _ = show(deliveries(HEBREW, routes=1, warnings=[f"{HEBREW[0]}, {HEBREW[1]}: both are hidden."]))
    # Where each name's letters are drawn, however the page marks them up.
    edges = """(line, names) => {
        const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
        const boxes = [];
        while (texts.nextNode()) for (const name of names) {
            const [range, at] = [new Range(), texts.currentNode.data.indexOf(name)];
            if (at < 0) continue;
            range.setStart(texts.currentNode, at);
            range.setEnd(texts.currentNode, at + name.length);
            boxes.push(range.getBoundingClientRect());
        }
        return boxes.flatMap((box) => [box.left, box.right]);
    }"""
    for line, names in (("#routes summary", 6), ("#warnings li", 2)):
        found = page.locator(line).evaluate(edges, HEBREW)
        assert len(found) == 2 * names and found == sorted(found)


@pytest.mark.parametrize("name", ["A" * 400, "Long name " * 40, "長" * 200], ids=["word", "words", "Chinese"])
def test_a_long_name_keeps_to_its_column_on_a_phone_and_on_paper(show, name):
    front = deliveries(["Inn", name, *HEBREW], routes=1, fleet=[Vehicle(name[:150].strip())])
    page, _ = show(front, width=360)
    page.click("#routes summary")
    page.wait_for_selector("#routes table.steps")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    on_paper(page)
    assert page.evaluate("document.documentElement.scrollWidth") == PAPER_PIXELS
    assert page.evaluate(
        "[...document.querySelectorAll('#sheets td')].every(td => td.scrollWidth <= td.clientWidth)"
    )
    assert pages_in(page.pdf(format="A4")) == 1
